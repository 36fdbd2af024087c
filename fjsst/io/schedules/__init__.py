"""Reading and writing schedules."""
