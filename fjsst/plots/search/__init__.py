"""Figures of a search: its convergence, and what the tenure does to it."""
