"""Cells that list several steps, or several machines with their times."""

import re

ARROW = re.compile(r"-+>|=>|>+|→|⇒|➔|➜")

_NAME = r"[^\s,;|/>→:=()\[\]{}'\"-][^,;|/>→:=()\[\]{}'\"]{0,80}?"
_UNIT = r"(?: ?(?:s|sec|mins?|h|hrs?|d)\b)?"
_TIME = rf"\d+(?:\.\d+)?{_UNIT}"
_PAIRS = [
    re.compile(rf"({_NAME}) ?[(\[] ?(\d+(?:[.,]\d+)?{_UNIT}) ?[)\]]"),  # Saw(4)
    re.compile(rf"['\"]?({_NAME})['\"]? ?[:=] ?({_TIME})"),  # Saw: 4
    re.compile(rf"[(\[] ?['\"]?({_NAME})['\"]? ?[,;] ?({_TIME}) ?[)\]]"),  # (Saw, 4)
]
_SPACED_PAIR = re.compile(rf"({_NAME}) ({_TIME})(?= ?(?:[,;|/]|$))")  # Saw 4
_BETWEEN = re.compile(r"[\s,;|/\[\]{}()–-]*")
_CHOICE = re.compile(r"[/|]|\bor\b")


def split_pairs(text: str, spaced: bool = False) -> list[tuple[str, str]]:
    """The machines and times in "Saw(4), Mill(6)", "Saw: 4; Mill: 6" or "[(0, 4), (1, 6)]".

    Empty for any other text. With `spaced`, "Saw 4" is a pair too, and not a machine's name.
    """
    text = re.sub(r"\bor\b", "/", ARROW.sub(";", text))
    for pattern in (*_PAIRS, *[_SPACED_PAIR] * spaced):
        if _BETWEEN.fullmatch(pattern.sub("", text)):
            return [(name.strip(), time) for name, time in pattern.findall(text)]
    return []


def split_steps(text: str) -> list[str]:
    """The steps of a route, by the strongest mark in it. A step may still list a choice."""
    if ARROW.search(text):
        parts = ARROW.split(text)
    elif ";" in text:
        parts = text.split(";")
    elif (pairs := split_pairs(text)) and not _CHOICE.search(text):
        parts = [f"{name}({time})" for name, time in pairs]
    else:
        bare = text[1:-1] if text[:1] + text[-1:] in ("[]", "()") else text
        mark = next((mark for mark in (",", " - ", "–", "-") if mark in bare), None)
        coded = re.fullmatch(r"(?:[A-Za-z]{0,3}[\d.]+ )+[A-Za-z]{0,3}[\d.]+", bare)
        parts = bare.split(mark) if mark or coded else [bare]
    return [step for part in parts if (step := part.strip(" '\""))]
