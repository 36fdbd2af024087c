"""docs/api.md, made from the docstrings of the public API. Rewrite it with: make docs"""

import dataclasses
import inspect
import pkgutil
import re
from functools import cached_property
from pathlib import Path

import fjsst

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
INTRODUCTION = """# API reference

Everything here keeps working from release to release; other modules may change. The examples
assume `import fjsst`. [Library and command line](library.md) is the guided way in.

<!-- Made from the docstrings by `make docs`. Edit those, not this page. -->
"""
BEYOND_THE_TOP_LEVEL = (
    "fjsst.io.load",
    "fjsst.experiments.Batch",
    "fjsst.experiments.run_batch",
    "fjsst.experiments.markdown_report",
    "fjsst.experiments.rows_file.RowsFile",
)


def public():
    """Functions first, then classes, then errors, each by its full name."""
    names = [f"fjsst.{name}" for name in fjsst.__all__ if name != "__version__"]
    found = {name: pkgutil.resolve_name(name) for name in (*names, *BEYOND_THE_TOP_LEVEL)}
    return dict(sorted(found.items(), key=lambda item: _group(*item)))


def is_error(target):
    return inspect.isclass(target) and issubclass(target, Exception)


def _group(name, target):
    if name in BEYOND_THE_TOP_LEVEL:
        return 3, "Files in memory, and experiments"
    if is_error(target):
        return 2, "Errors and warnings"
    return (1, "Classes") if inspect.isclass(target) else (0, "Functions")


def sections(target):
    """A numpydoc docstring's text by heading; the opening text has the heading ""."""
    opening, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(target) or "", flags=re.M)
    return {"": opening.strip()} | {
        heading: text.strip("\n") for heading, text in zip(rest[::2], rest[1::2], strict=True)
    }


def entries(text):
    """The names and meanings in a section such as Parameters. Types are left to the signature."""
    found = re.findall(r"^(\S[^:\n]*?)(?: ?:.*)?$((?:\n(?: +.*)?)*)", text, flags=re.M)
    return {names: " ".join(meaning.split()) for names, meaning in found}


def parameters(target):
    found = () if is_error(target) else inspect.signature(target).parameters.values()
    return [parameter for parameter in found if not parameter.name.startswith("_")]


def _signature(name, target, skip=()):
    bare = [p.replace(annotation=p.empty) for p in parameters(target) if p.name not in skip]
    text = re.sub(r"<class '([\w.]+)'>", r"\1", str(inspect.Signature(bare)))
    return name if is_error(target) else name + text


def _members(target):
    """The methods and properties that have a docstring, apart from those that count in ticks."""
    for name, member in vars(target).items():
        found = getattr(target, name, None)
        if name.startswith("_") or name.endswith("_ticks") or dataclasses.is_dataclass(found):
            continue
        if isinstance(member, property | cached_property):
            title = name
        elif inspect.isroutine(found):
            title = _signature(name, found, skip=("self",))
        else:
            continue
        if summary := sections(found)[""]:
            yield title, " ".join(summary.split("\n\n")[0].split())


def _table(heading, rows):
    lines = [f"| `{name}` | {meaning.replace('|', '&#124;')} |" for name, meaning in rows]
    return "\n".join([f"| {heading} | Meaning |", "| --- | --- |", *lines]) if lines else ""


def _entry(name, target):
    parts = sections(target)
    yield f"### {name.removeprefix('fjsst.')}"
    yield f"```text\n{_signature(name, target)}\n```"
    for heading, text in parts.items():
        if heading in ("Parameters", "Attributes"):
            yield _table(heading[:-1], entries(text).items())
        elif heading in ("Returns", "Raises", "Warns"):
            told = (f"`{kind}`. {meaning}".strip() for kind, meaning in entries(text).items())
            yield f"{heading} {' '.join(told)}"
        elif heading != "Examples":
            yield text
    if inspect.isclass(target) and not is_error(target):
        yield _table("Member", _members(target))
    if "Examples" in parts:
        yield f"```pycon\n{parts['Examples']}\n```"


def page():
    blocks, group = [INTRODUCTION.strip()], None
    for name, target in public().items():
        if _group(name, target) != group:
            group = _group(name, target)
            blocks.append(f"## {group[1]}")
        blocks += filter(None, _entry(name, target))
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
