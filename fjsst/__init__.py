"""Flexible job shop scheduling with sequence-dependent setup times."""

from fjsst._version import __version__

__all__ = ["__version__"]
