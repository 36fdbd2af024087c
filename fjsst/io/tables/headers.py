"""What a header says: its words, its unit, and the role that it suggests."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import lru_cache
from typing import NamedTuple

from fjsst.io.tables import words
from fjsst.io.tables.roles import PER_PIECE
from fjsst.model.units import UNIT_OF_WORD, unit_seconds

_EVERY_PHRASE = {
    phrase
    for vocabulary in (words.OPERATION_WORDS, words.SETUP_WORDS)
    for phrases in vocabulary.values()
    for phrase in phrases
}
# Headers without spaces or capitals, such as "workcenterid".
_JOINED = {
    phrase.replace(" ", "") + filler: f"{phrase} {filler}".strip()
    for phrase in sorted(_EVERY_PHRASE)
    for filler in ("", "id", "no", "nr", "name", "code", "number")
    if len(phrase + filler) > 3
    and len(phrase) > 1
    and phrase.replace(" ", "") + filler not in _EVERY_PHRASE
}
_PER = re.compile(r"(.*?)(?:/|\b(?:per|pro|je|por|par)\b) ?(\d*) ?([^\W\d]*)")
_COUNT = re.compile(r"(?:number|no|nr|num) of |(?:num|n|nb) \w+s$")
_NUMBERED = re.compile(r"(.*?) ?(?:\d+|\b[a-z])")


class Header(NamedTuple):
    words: tuple[str, ...]
    core: str  # without "ID", "no." and the like, the unit and what is in brackets
    unit: str
    per: str = ""  # PER_PIECE for "min/pc", "rate" for "pieces per hour"
    pieces: int = 1  # 100 for "hours per 100"

    def has(self, any_of: Set[str]) -> bool:
        return not any_of.isdisjoint(self.words)

    @property
    def is_count(self) -> bool:
        """Whether it is like "No. of machines", which names no machine."""
        return bool(_COUNT.match(" ".join(self.words)))

    @property
    def stem(self) -> str | None:
        """What comes before a last number or letter, as in "Oven 2"; None without one."""
        match = _NUMBERED.fullmatch(self.core)
        return match[1] if match else None


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    spaced = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d)|_",
        " ",
        unicodedata.normalize("NFKD", text[:200]),
    )
    plain = "".join(c for c in spaced.casefold() if not unicodedata.combining(c))
    plain = re.sub(r"\w+", lambda word: _JOINED.get(word[0], word[0]), plain)
    found = re.findall(r"\w+", plain)
    outside = re.findall(r"\w+", re.sub(r"[(\[].*?[)\]]", " ", plain))
    last = found[-1] if found else ""
    # A lone letter is a unit only in brackets or after a time: "Machine D" is not in days.
    timed = last not in outside or bool({"time", "duration", "setup", "wait"} & set(found))
    unit = UNIT_OF_WORD.get(last, "") if len(last) > 1 or timed else ""
    dropped = words.FILLERS | words.LINKS | ({last} if unit else set())
    # "Days" alone heads lengths of time, but "Day" a place in the calendar.
    bare = "time" if unit and last not in ("day", "week") else ""
    header = Header(tuple(found), " ".join(w for w in outside if w not in dropped) or bare, unit)
    return _with_ratio(header, plain)


def _with_ratio(header: Header, plain: str) -> Header:
    if not (ratio := _PER.match(plain)) or header.has(words.MONEY):
        return header
    above, count, below = re.findall(r"\w+", ratio[1]), ratio[2][:9], ratio[3]
    if below in words.PIECES or (count and not below):
        unit = header.unit or next(filter(None, map(UNIT_OF_WORD.get, reversed(above))), "")
        timed = unit or header.has(words.TIME_WORDS | {"run", "cycle"})
        if "setup" in above:
            return header._replace(per="setup per piece")  # which has no role, so it is asked about
        if timed and words.BEARS_ON_TIME.isdisjoint(above):
            return header._replace(unit=unit, per=PER_PIECE, pieces=int(count or 1) or 1)
    elif below in UNIT_OF_WORD and not count and not words.RATES.isdisjoint(above):
        return header._replace(unit=UNIT_OF_WORD[below], per="rate")
    return header


def unit_named(text: str) -> str:
    """The short name of a unit such as "Minutes"; empty for one that we cannot convert."""
    return UNIT_OF_WORD.get(text.casefold().strip("()[]. "), "")


def finest_unit(units: Iterable[str]) -> str:
    """The shortest of these units, so that converting the others adds no decimals."""
    return min(filter(None, units), key=lambda unit: unit_seconds(unit) or 0, default="")


@lru_cache(maxsize=64)
def conversion(own: str, target: str) -> float:
    """What turns times in one unit into another; 1 unless both are known."""
    seconds = [unit_seconds(unit) for unit in (own, target)]
    return seconds[0] / seconds[1] if seconds[0] and seconds[1] else 1


def known_words(texts: Iterable[str]) -> int:
    """How many different header words a row has."""
    return len({header_of(text).core for text in set(texts)} & _EVERY_PHRASE)


def assign_roles(headers: Sequence[str], vocabulary: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """The column of each role that some header suggests."""
    parsed = {column: header_of(text) for column, text in enumerate(headers) if text}
    columns: dict[str, int] = {}
    for loosely in (False, True):
        for role, phrases in vocabulary.items():
            if role in columns or (loosely and role not in words.LOOSE_ROLES):
                continue
            ranks = {
                column: rank
                for column, header in parsed.items()
                if (rank := _rank(header, role, phrases, loosely)) is not None
            }
            if ranks and not (loosely and len(ranks) > 1):
                columns[role] = min(ranks, key=ranks.__getitem__)
                del parsed[columns[role]]
    return columns


def _rank(header: Header, role: str, phrases: Sequence[str], loosely: bool) -> int | None:
    if (whole := " ".join(header.words)) in phrases:
        return phrases.index(whole)
    if header.per:
        return 0 if role == header.per else None
    if header.is_count:
        counts = header.has(words.PIECES) if role == "quantity" else role == "count"
        return len(phrases) if counts else None
    if header.core in phrases:  # "Job ID" is a better key than "Job name"
        return phrases.index(header.core) + len(phrases) * ("name" in header.words)
    if loosely:
        for phrase in phrases:
            if f" {phrase} " in f" {header.core} ":
                return None if _says_otherwise(header, role, phrase) else 0
    return None


def _says_otherwise(header: Header, role: str, phrase: str) -> bool:
    """Whether the words around a role's phrase make it something else, as in "Machine cost"."""
    others = set(header.core.split()) - set(phrase.split())
    if role in ("from", "to"):  # "From family" and "Next setup group" alike
        return bool(others & (words.MONEY | {"available", "valid"}))
    if others & (words.NOT_MACHINES - words.DESCRIPTIONS | words.FLAGS):
        return True
    if role in ("release", "due"):
        return False
    if role in ("duration", "setup"):
        moments = {"due", "release", "arrival", "ready", "delivery", "available", "idle", "unit"}
        return bool(others & (words.DESCRIPTIONS - {"average", "mean"} | moments))
    if role == "quantity":
        return bool(others & {"min", "max", "minimum", "maximum", "base", "stock", "remaining"})
    timed = bool(header.unit or others & words.TIME_WORDS - {"process"})
    neighbours = {*words.SETUP_WORDS["from"], *words.SETUP_WORDS["to"], "parent"}
    return timed or bool(others & (words.DESCRIPTIONS | neighbours))
