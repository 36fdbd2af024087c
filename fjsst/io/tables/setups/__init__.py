"""Setup times from lists and matrices."""
