"""A mapping says what each table and column holds. A question offers changes to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fjsst.io import json_text
from fjsst.io.messages import listed, quoted
from fjsst.model import InputError

FORMAT = "fjsst-mapping"
VERSION = 1

IGNORE = ""
ANY_TABLE = "*"
# The values that each setting may have; () where it is free text.
SETTINGS = {
    "start_date": (),
    "time_unit": (),
    "date_order": ("day-first", "month-first"),
    "letter_case": ("ignore", "keep"),
    "setups_by": ("job", "operation", "family", "product", "name"),
}
_SYNONYMS = {"ignore": IGNORE, "step": "operation", "time": "duration", "flow shop": "routes"}


@dataclass(frozen=True)
class FileMapping:
    """Roles by table, roles by table and header, and settings. It need not be complete.

    In `columns`, a table goes by its name, by its role, or is `ANY_TABLE`. There a header may
    name its table too, as in "Orders:Qty".
    """

    tables: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)

    def __or__(self, later: "FileMapping") -> "FileMapping":
        columns = {
            table: {**self.columns.get(table, {}), **later.columns.get(table, {})}
            for table in {**self.columns, **later.columns}
        }
        return FileMapping(
            {**self.tables, **later.tables}, columns, {**self.settings, **later.settings}
        )

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "FileMapping":
        """Columns may be given by table, or just by header."""
        given = {"format_version": VERSION, **document}
        json_text.check_format(given, FORMAT, VERSION)
        if strangers := given.keys() - {"format", "format_version", "tables", "columns", *SETTINGS}:
            raise InputError(
                f"A mapping has no key {listed(sorted(strangers))}. Its keys are tables, columns, "
                f"{', '.join(SETTINGS)}."
            )
        columns: dict[str, dict[str, str]] = {}
        for key, value in json_text.field(given, "columns", dict, {}).items():
            table, roles = (key, value) if isinstance(value, Mapping) else (ANY_TABLE, {key: value})
            columns.setdefault(table, {}).update(_roles(roles))
        settings = {key: _setting(key, given[key]) for key in SETTINGS if given.get(key)}
        return cls(_roles(json_text.field(given, "tables", dict, {})), columns, settings)

    def to_dict(self) -> dict[str, Any]:
        columns = {table: _spelled(roles) for table, roles in self.columns.items() if roles}
        parts = {"tables": _spelled(self.tables), "columns": columns.pop(ANY_TABLE, {}) | columns}
        return {key: part for key, part in parts.items() if part} | dict(self.settings)

    @property
    def flags(self) -> str:
        """As options of the command line."""
        options = [("table", f"{name}={role}") for name, role in _spelled(self.tables).items()]
        for table, roles in self.columns.items():
            prefix = "" if table == ANY_TABLE else f"{table}:"
            options += [("column", f"{prefix}{h}={role}") for h, role in _spelled(roles).items()]
        options += [(key.replace("_", "-"), value) for key, value in self.settings.items()]
        return " ".join(f"--{option} {_shell_word(value)}" for option, value in options)

    @property
    def keyword(self) -> str:
        """As an argument of `fjsst.read`."""
        document = self.to_dict()
        if list(document) in (["columns"], ["start_date"]):
            ((key, value),) = document.items()
            return f"{key}={value!r}"
        return f"mapping={document!r}"


class Answer(NamedTuple):
    meaning: str
    change: FileMapping


class Question(NamedTuple):
    """What the files leave open. `column` is the one in doubt, if it is only one."""

    place: str
    text: str
    answers: tuple[Answer, ...]
    table: str = ""
    column: int | None = None

    def worded(self, for_python: bool) -> str:
        lines = [f"{self.place}: {self.text}"]
        for meaning, change in self.answers:
            option = f"{change.keyword}, or {change.flags}" if for_python else change.flags
            lines.append(f"  {meaning}: {option}")
        return "\n".join(lines)


def setting(meaning: str, key: str, value: str) -> Answer:
    return Answer(meaning, FileMapping(settings={key: value}))


def dumps(mapping: Mapping[str, Any]) -> str:
    """The JSON of a mapping's plain form."""
    return json_text.dump({"format": FORMAT, "format_version": VERSION, **mapping})


def _roles(given: Mapping[Any, Any]) -> dict[str, str]:
    roles = {}
    for name, value in given.items():
        text = json_text.expect(value, str, f"The role of {quoted(name)}")
        role = " ".join(text.casefold().replace("_", " ").replace("-", " ").split())
        roles[str(name)] = _SYNONYMS.get(role, role)
    return roles


def _spelled(roles: Mapping[str, str]) -> dict[str, Any]:
    return {name: role or "ignore" for name, role in roles.items()}


def _setting(key: str, value: object) -> str:
    if SETTINGS[key] and value not in SETTINGS[key]:
        raise InputError(f"The {key} is {' or '.join(SETTINGS[key])}, not {quoted(value)}.")
    return str(value)


def _shell_word(text: str) -> str:
    """Double quotes suit every shell, unless the text has what some expand inside them."""
    if any(mark in text for mark in '"$`\\!'):
        return "'" + text.replace("'", "'\\''") + "'"
    return text if text.replace("-", "").isalnum() else f'"{text}"'
