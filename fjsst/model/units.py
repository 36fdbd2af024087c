"""The time units that a clock knows."""

MINUTE, HOUR, DAY, WEEK = 60, 3_600, 86_400, 604_800

UNIT_OF_WORD = {
    word: unit
    for unit, words in {
        "s": "s sec secs second seconds sekunden",
        "min": "min mins minute minutes minuten minutos",
        "h": "h hr hrs hour hours std stunden heures horas",
        "d": "d day days tage",
        "wk": "wk wks week weeks wochen",
    }.items()
    for word in words.split()
}
# "m" and "w" count only where a time unit is asked for: in a header they may be metres and watts.
_SECONDS = {"s": 1, "min": MINUTE, "m": MINUTE, "h": HOUR, "d": DAY, "wk": WEEK, "w": WEEK}


def unit_seconds(time_unit: str) -> int | None:
    """The length of a time unit, or None where it is not one that a clock knows."""
    word = time_unit.casefold().strip("()[]. ")
    return _SECONDS.get(UNIT_OF_WORD.get(word, word))
