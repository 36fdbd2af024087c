"""Searches, bounds and experiments: Python drivers over the kernels."""
