"""Operation labels: their order within a job, and labels that hold both job and step."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress

from fjsst.model.times import format_time

DOTTED = re.compile(r"(\d+)[.,](\d{1,9})")

_WORD = r"(?:operation|oper|op|o|step|task|t)"
_JOINT = (
    re.compile(r"O[ _]?[({\[]?(?P<job>\d+)[ ,._-]+(?P<step>\d{1,9})[)}\]]?", re.I),
    re.compile(r"O_?(?P<job>\d)(?P<step>\d)", re.I),
    re.compile(rf"(?P<job>.*?\d){_WORD}(?P<step>\d{{1,9}})", re.I),
    re.compile(
        rf"\(?(?P<job>.+?)[ ,.:;_/|#–-]{{1,3}}(?:{_WORD}[ ._-]?)?(?P<step>\d{{1,9}})\)?", re.I
    ),
)
_TRAILING = re.compile(r"(.*?)(\d{1,9})")
_LEADING = re.compile(r"(\d{1,9})[ .:_)-]+(\D.*)")
_PACKED = re.compile(r"([A-Za-z]{0,3})(\d{2,6})", re.ASCII)
_LONGEST_LABEL = 200


def split_label(label: str, above: tuple[str, str] | None = None) -> tuple[str, str] | None:
    """The job and the step in "J1.2", "Flange-Op20" or "O1,2".

    Only the job and step `above` it tell whether O111 follows O110 or O102.
    """
    if re.fullmatch("O[₀-₉,]+", label):
        label = unicodedata.normalize("NFKC", label)
    if above and re.fullmatch(r"O\d{3,8}", label) and re.fullmatch(r"J\d{1,4}", above[0]):
        job, step = int(above[0][1:]), int(above[1])
        for pair in ((job, step), (job, step + 1), (job + 1, 1)):
            if label == "O{}{}".format(*pair):
                return f"J{pair[0]}", str(pair[1])
    for position, pattern in enumerate(_JOINT):
        if match := len(label) <= _LONGEST_LABEL and pattern.fullmatch(label):
            return ("J" if position < 2 else "") + match["job"], match["step"]
    return None


def split_labels(labels: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The job and the step of each label that has them."""
    pair = None
    for label in labels:
        if pair := split_label(label, pair):
            yield pair


def packed_labels(labels: Sequence[str]) -> list[tuple[str, str]]:
    """The job and the step of labels such as j0101; empty unless both count up without a gap."""
    matches = [match for label in labels if (match := _PACKED.fullmatch(label))]
    if len(matches) < max(len(labels), 3) or len({(m[1], len(m[2])) for m in matches}) > 1:
        return []
    for width in (2, 1, 3):
        steps: dict[int, set[int]] = {}
        for match in matches if len(matches[0][2]) > width else ():
            steps.setdefault(int(match[2][:-width]), set()).add(int(match[2][-width:]))
        first = {min(own) for own in steps.values()}
        counting = all(
            max(own) - min(own) == len(own) - 1 for own in (steps, *steps.values()) if own
        )
        stepped = len(steps) > 1 and any(len(own) > 1 for own in steps.values())
        if stepped and counting and first in ({0}, {1}) and min(steps) <= 1:
            if width == 1 and max(map(max, steps.values())) == 9:
                continue  # J01 to J19 just count on
            prefix = "J" if matches[0][1] in ("O", "o", "") else matches[0][1]
            return [(prefix + m[2][:-width], m[2][-width:]) for m in matches]
    return []


def step_label(text: str) -> str:
    """A number in one spelling, so that 010 and 10.0 are the same step."""
    return text if (number := step_number(text)) is None else format_time(number)


def step_number(label: str) -> float | None:
    if label[:1].isdigit():
        with suppress(ValueError):
            if (number := float(label.replace(",", "."))) < 1e15:
                return number
    return None


def numbered_steps(labels: Collection[str]) -> dict[str, tuple[float, str]] | None:
    """A number and a name for each of a job's steps: "10", "Op 10", "10 Drill" or "3.10"."""
    dotted = [match for label in labels if (match := DOTTED.fullmatch(label))]
    if len(dotted) == len(labels) and len({match[1] for match in dotted}) == 1:
        return {match[0]: (int(match[2]), match[0]) for match in dotted}
    numbers = {label: n for label in labels if (n := step_number(label)) is not None}
    if len(numbers) == len(labels):
        return {label: (number, "") for label, number in numbers.items()}
    short = [label for label in labels if len(label) <= _LONGEST_LABEL]
    leading = [match for label in short if (match := _LEADING.fullmatch(label))]
    if len(leading) == len(labels):
        return {match[0]: (int(match[1]), match[2]) for match in leading}
    trailing = [match for label in short if (match := _TRAILING.fullmatch(label))]
    prefixes = {match[1].casefold().strip() for match in trailing}
    if len(trailing) == len(labels) and len(prefixes) == 1:
        return {match[0]: (int(match[2]), "") for match in trailing}
    return None
