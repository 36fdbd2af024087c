"""What pages draw over a Gantt chart: moves, places, changes and differences."""
