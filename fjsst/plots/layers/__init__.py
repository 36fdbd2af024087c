"""The layers of the Gantt chart: each module turns a Scene into Plotly traces."""
