"""Instances and schedules in files, the generator and the samples."""

from fjsst.io.generator import GeneratorSettings, add_random_setups, generate
from fjsst.io.loader import File, load, read
from fjsst.io.reading import Reading, ReadingNote
from fjsst.io.samples import SAMPLES, load_sample
from fjsst.io.writer import write

__all__ = [
    "SAMPLES",
    "File",
    "GeneratorSettings",
    "Reading",
    "ReadingNote",
    "add_random_setups",
    "generate",
    "load",
    "load_sample",
    "read",
    "write",
]
