"""Save an instance as JSON, as a workbook or as FJSPLIB text."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fjsst.io import instance_json, workbook
from fjsst.io.limits import check_bytes
from fjsst.io.loader import FilePath
from fjsst.io.messages import located, quoted
from fjsst.io.reading import ReadingNote
from fjsst.io.text import fjsplib
from fjsst.model import InputError, Instance


class Format(NamedTuple):
    title: str
    dumps: Callable[[Instance], str | bytes]
    check: Callable[[Instance], None]  # refuses, at little cost, what `dumps` would refuse
    losses: Callable[[Instance], list[str]]

    def to_bytes(self, instance: Instance) -> bytes:
        content = self.dumps(instance)
        return content.encode() if isinstance(content, str) else content

    def warning(self, instance: Instance) -> str:
        """What a file would lose; "" if nothing."""
        lost = self.losses(instance)
        return f"{self.title} cannot hold {', '.join(lost)}. JSON holds everything." if lost else ""


FORMATS = {
    ".xlsx": Format("A workbook", workbook.dumps, workbook.check, workbook.losses),
    ".json": Format("JSON", instance_json.dumps, lambda _: None, lambda _: []),
    ".fjs": Format("FJSPLIB text", fjsplib.dumps, fjsplib.check, fjsplib.losses),
}


def write(instance: Instance, path: FilePath) -> None:
    """Save an instance in a file that `read` opens again.

    What the format cannot hold is raised as a `ReadingNote` warning, or refused where the file
    would describe a shop with other rules.

    Parameters
    ----------
    instance
        Any instance.
    path
        The file. Its ending chooses the format: .json, which holds everything, .xlsx, or .fjs or
        .txt for FJSPLIB text.

    Examples
    --------
    >>> import fjsst
    >>> fjsst.write(fjsst.load_sample("week"), "shop.json")
    """
    path = Path(path)
    with located(str(path)):
        suffix = path.suffix.lower()
        if (form := FORMATS.get(".fjs" if suffix in ("", ".txt") else suffix)) is None:
            raise InputError(f"The ending {quoted(suffix)} is unknown. Use {', '.join(FORMATS)}.")
        data = form.to_bytes(instance)
        check_bytes(len(data))
        if warning := form.warning(instance):
            warnings.warn(warning, ReadingNote, stacklevel=2)
        write_bytes(path, data)


def write_bytes(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"The file cannot be written: {error.strerror}.") from None
