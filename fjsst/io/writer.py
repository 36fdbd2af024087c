"""Save an instance in the format that a file's extension names."""

from pathlib import Path

from fjsst.io import fjsplib, instance_json
from fjsst.io.loader import FilePath
from fjsst.model import Instance


def write(instance: Instance, path: FilePath) -> None:
    path = Path(path)
    text = instance_json.dumps(instance) if path.suffix == ".json" else fjsplib.dumps(instance)
    path.write_text(text, encoding="utf-8")
