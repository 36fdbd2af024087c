"""Jobs and their operations from a table."""
