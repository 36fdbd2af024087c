"""Tabu memory: the machine arcs that recent moves broke may not be made again."""

from fjsst.kernels.arrays import Records
from fjsst.kernels.jit import inline
from fjsst.kernels.rng import below
from fjsst.kernels.state import Search


@inline
def expiry(search: Search) -> int:
    """The last iteration in which arcs broken now are tabu."""
    state = search.state[0]
    return state.iteration + state.tenure + below(search.rng, state.tenure + 1)


@inline
def forbid(search: Search, source: int, target: int, until: int) -> None:
    state = search.state[0]
    arc = search.arcs[state.arcs & (len(search.arcs) - 1)]
    arc.source, arc.target, arc.until = source, target, until
    arc.earlier = search.latest_arc[source]
    search.latest_arc[source] = state.arcs
    state.arcs += 1
    state.first_arc = max(state.first_arc, state.arcs - len(search.arcs))


@inline
def _forbidden(search: Search, source: int, target: int) -> bool:
    state = search.state[0]
    number = search.latest_arc[source]
    while number >= state.first_arc:
        arc = search.arcs[number & (len(search.arcs) - 1)]
        if arc.target == target and arc.until >= state.iteration:
            return True
        if arc.until + state.tenure < state.iteration:
            break  # all earlier arcs have expired too
        number = arc.earlier
    return False


@inline
def remember(search: Search, nodes: Records, operation: int, before: int) -> None:
    """Make tabu the three arcs that putting `operation` after `before` is about to break."""
    until = expiry(search)
    forbid(search, nodes[operation].machine_prev, operation, until)
    forbid(search, operation, nodes[operation].machine_next, until)
    forbid(search, before, nodes[before].machine_next, until)


@inline
def is_tabu(search: Search, nodes: Records, operation: int, before: int) -> bool:
    """Whether putting `operation` after `before` makes any tabu arc."""
    return (
        _forbidden(search, before, operation)
        or _forbidden(search, operation, nodes[before].machine_next)
        or _forbidden(search, nodes[operation].machine_prev, nodes[operation].machine_next)
    )
