"""The Gantt chart. `chart` assembles it, and each layer turns a Scene into Plotly traces."""
