"""Instances in tables: cells and header words, with operations and setups beneath."""
