"""The figures that only Learn draws."""
