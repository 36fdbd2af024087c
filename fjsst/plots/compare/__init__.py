"""Several schedules side by side, in the app and as an offline page."""
