"""Tabu memory: the machine arcs that recent moves broke may not be made again."""

from fjsst.kernels.arrays import Records
from fjsst.kernels.jit import inline
from fjsst.kernels.rng import below
from fjsst.kernels.state import Search


@inline
def expiry(search: Search) -> int:
    """The last iteration in which arcs broken now are tabu."""
    tenure = search.params.tenure
    return search.progress.iteration + tenure + below(search.rng, tenure + 1)


@inline
def make_tabu(search: Search, source: int, target: int, until: int) -> None:
    arcs, latest, kept = search.tabu_list
    arc = arcs[kept.stop & (len(arcs) - 1)]
    arc.source, arc.target, arc.until = source, target, until
    arc.earlier = latest[source]
    latest[source] = kept.stop
    kept.stop += 1
    kept.start = max(kept.start, kept.stop - len(arcs))


@inline
def _is_tabu_arc(search: Search, source: int, target: int) -> bool:
    arcs, latest, kept = search.tabu_list
    iteration, number = search.progress.iteration, latest[source]
    while number >= kept.start:
        arc = arcs[number & (len(arcs) - 1)]
        if arc.target == target and arc.until >= iteration:
            return True
        if arc.until + search.params.tenure < iteration:
            break  # all earlier arcs have expired too
        number = arc.earlier
    return False


@inline
def remember(search: Search, nodes: Records, operation: int, predecessor: int) -> None:
    """Make tabu the three arcs that putting `operation` after `predecessor` will break."""
    until = expiry(search)
    make_tabu(search, nodes[operation].machine_prev, operation, until)
    make_tabu(search, operation, nodes[operation].machine_next, until)
    make_tabu(search, predecessor, nodes[predecessor].machine_next, until)


@inline
def is_tabu(search: Search, nodes: Records, operation: int, predecessor: int) -> bool:
    """Whether putting `operation` after `predecessor` makes any tabu arc."""
    return (
        _is_tabu_arc(search, predecessor, operation)
        or _is_tabu_arc(search, operation, nodes[predecessor].machine_next)
        or _is_tabu_arc(search, nodes[operation].machine_prev, nodes[operation].machine_next)
    )
