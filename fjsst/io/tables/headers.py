"""The words that people put at the head of a column, and the role that each suggests."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from fjsst.model.clock import UNIT_OF_WORD, unit_seconds

_FILLERS = frozenset({"id", "no", "nr", "num", "number", "nummer", "code", "index", "idx", "name"})
_LINKS = frozenset({"in", "of", "the", "de", "on"})


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(phrase.strip() for phrase in text.split(","))


_MACHINE = _phrases(
    """machine, machines, eligible machines, eligible machine, resource, resources, work center,
    work centre, workcenter, workcentre, workstation, work station, station, equipment, mach, mc,
    wc, maschine, maschinen, arbeitsplatz, maquina, maszyna, macchina, poste, line"""
)
_TYPE = _phrases("machine type, machine group, resource group, resource type, slot, maschinentyp")

# Roles claim columns in this order, and each prefers its earlier phrases.
OPERATION_WORDS = {
    "job": _phrases(
        """job, jobs, work order, workorder, production order, shop order, wo, auftrag, order,
        auftragsnummer, zlecenie, zadanie, trabajo, orden, pedido, commande, ordre, commessa, lot,
        batch, part, item, product, workpiece"""
    ),
    "machine": _MACHINE + _TYPE,
    "duration": _phrases(
        """duration, processing time, process time, proc time, run time, runtime, operation time,
        op time, machining time, machine time, cycle time, processing, time, pt, dur, dauer,
        bearbeitungszeit, zeit, duree, temps, duracion, tiempo, czas, durata, tempo"""
    ),
    "operation": _phrases(
        """step, op seq, operation seq, operation sequence, op sequence, sequence, seq,
        operation order, op order, routing step, process step, operation, operations, op, oper,
        task, stage, position, pos, arbeitsgang, vorgang, schritt, operacja, operacion, etape,
        operazione, order, activity, process"""
    ),
    "name": _phrases(
        """operation name, op name, step name, task name, operation, op, task, activity, process,
        operation description, name"""
    ),
    "family": _phrases(
        """family, product family, setup family, job family, part family, setup group, setup class,
        product group, product type, familie, famille, familia, rodzina, group, material"""
    ),
    "release": _phrases(
        """release, release time, release date, released, ready, ready time, earliest start,
        arrival, arrival time, available, available from, freigabe, r j, rj"""
    ),
    "due": _phrases(
        "due, due time, due date, duedate, deadline, due by, termin, liefertermin, d j, dj"
    ),
}
SETUP_WORDS = {
    "from": _phrases(
        "from, previous, prev, predecessor, pred, preceding, before, source, von, vorganger, desde"
    ),
    "to": _phrases(
        "to, next, successor, succ, following, after, target, nach, nachfolger, vers, hasta"
    ),
    "setup": _phrases(
        """setup, setup time, set up, set up time, setups, changeover, changeover time,
        change over, change over time, rustzeit, przezbrojenie, time, duration, value, dauer,
        s ij, sij"""
    ),
    "machine": _MACHINE + _TYPE,
}
MACHINE_WORDS = {
    "type": _TYPE + _phrases("type, group, kind, class, category, pool, typ, gruppe"),
    "machine": (*_MACHINE, "name", "id"),
    "count": _phrases("count, quantity, qty, number, copies, units, anzahl"),
}
# Never a machine in a wide table, and never part of another role's header.
OTHER_WORDS = frozenset(
    _phrases(
        """cost, costs, price, quantity, qty, amount, priority, weight, total, sum, average, mean,
        note, notes, comment, comments, remark, remarks, description, customer, operator, status,
        operators, workers, pieces, setup, changeover, unnamed, size, menge, kosten, bemerkung,
        lead, margin, profit, penalty, demand"""
    )
)
_EVERY_PHRASE = {
    phrase
    for vocabulary in (OPERATION_WORDS, SETUP_WORDS)
    for phrases in vocabulary.values()
    for phrase in phrases
}


class Header(NamedTuple):
    words: tuple[str, ...]
    core: str  # without "ID", "no." and the like, the unit and what is in brackets
    unit: str


@lru_cache(maxsize=1024)
def header_of(text: str) -> Header:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", unicodedata.normalize("NFKD", text[:200]))
    plain = "".join(c for c in spaced.casefold() if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", plain)
    outside = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", plain))
    last = words[-1] if words else ""
    # A lone letter is a unit only in brackets or after a time: "Machine D" is not in days.
    timed = last not in outside or bool({"time", "duration", "setup"} & set(words))
    unit = UNIT_OF_WORD.get(last, "") if len(last) > 1 or timed else ""
    core = [
        w for w in outside if w not in _FILLERS and w not in _LINKS and not (unit and w == last)
    ]
    # "Days" alone heads lengths of time, but "Day" a place in the calendar.
    bare = "time" if unit and last not in ("day", "week") else ""
    return Header(tuple(words), " ".join(core) or bare, unit)


def unit_named(text: str) -> str:
    """ "min" for "Minutes"; "" for a unit that we cannot convert."""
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
            if role in columns or (loosely and role in ("name", "family")):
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
    if loosely:
        if role != "setup" and OTHER_WORDS.intersection(header.words):
            return None
        return 0 if any(f" {phrase} " in f" {header.core} " for phrase in phrases) else None
    if (whole := " ".join(header.words)) in phrases:
        return phrases.index(whole)
    if header.core in phrases:  # "Job ID" is a better key than "Job name"
        return phrases.index(header.core) + len(phrases) * ("name" in header.words)
    return None
