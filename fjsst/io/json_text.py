"""JSON text in and out, and typed access to its fields, for every JSON file of ours."""

import json
import re
from typing import Any, TypeVar

import numpy as np

from fjsst.io.limits import MAX_NESTING, check_bytes
from fjsst.io.messages import quoted
from fjsst.model import InputError, LimitError

T = TypeVar("T")

_KINDS = {str: "text", int: "a whole number", list: "a list", dict: "an object"}
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def parse(text: str) -> dict[str, Any]:
    """The object in `text`, within the limits on size and nesting."""
    check_bytes(len(text))
    _check_nesting(text)
    try:
        document = json.loads(text.removeprefix("\ufeff"), object_pairs_hook=_without_repeats)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: This is not valid JSON ({error.msg}). "
            "Correct it, or save the file again."
        ) from None
    except UnicodeEncodeError:
        raise InputError("A \\u escape stands for half a character. Remove it.") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError("A number has thousands of digits. Use a larger unit.") from None
    return expect(document, dict, "The JSON")


def dump(document: dict[str, Any]) -> str:
    """JSON that people can read: a line for each operation and each row of a matrix."""
    return _laid_out(document, "") + "\n"


def compact(document: dict[str, Any]) -> str:
    """JSON for programs alone, which is quicker to write and shorter."""
    return json.dumps(document, separators=(",", ":"), default=np.generic.item)


def expect(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind) or (kind is int and isinstance(value, bool)):
        raise InputError(f"{what} must be {_KINDS.get(kind, kind.__name__)}, not {quoted(value)}.")
    return value


def field(record: dict[str, Any], key: str, kind: type[T], default: T | None = None) -> T:
    """`record[key]`, which must be a `kind`. Without a default, the key is required."""
    if record.get(key) is not None:
        return expect(record[key], kind, f'"{key}"')
    if default is None:
        raise InputError(f'The key "{key}" is missing. Add it.')
    return default


def check_format(document: dict[str, Any], name: str, version: int) -> None:
    """Refuse another kind of file, or one newer than `version`."""
    if (found := document.get("format", name)) != name:
        raise InputError(
            f"This file has the format {quoted(found)}, where {name!r} is needed. "
            "Choose another file."
        )
    if not 1 <= (saved := field(document, "format_version", int)) <= version:
        raise InputError(
            f"The file has format version {saved}, and this fjsst reads up to version {version}. "
            "Upgrade fjsst."
        )


def _check_nesting(text: str) -> None:
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    steps = ((brackets == ord("[")) | (brackets == ord("{"))).view(np.int8) * 2 - 1
    # 8 bits suffice: the depth passes the limit before it can wrap around.
    if steps.cumsum(dtype=np.int8).max(initial=0) > MAX_NESTING:
        raise LimitError(f"The JSON is nested deeper than the limit of {MAX_NESTING} levels.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"The key {quoted(key)} appears twice in one object. Remove one.")
        record[key] = value
    return record


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and (not indent or any(map(_is_nested, value.values()))):
        lines = (f"{inner}{_inline(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and _is_nested(value):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in value) + f"\n{indent}]"
    return _inline(value)


def _is_nested(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_is_nested, value.values()))
    return isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)


def _inline(value: Any) -> str:
    separators = (",", ":") if isinstance(value, list) else (", ", ": ")
    return json.dumps(value, ensure_ascii=False, separators=separators, default=np.generic.item)
