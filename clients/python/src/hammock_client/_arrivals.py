"""Makes a minor whose terminals may not be crossed true for any plain router."""

import warnings
from collections.abc import Collection, Hashable, Sequence
from itertools import count
from typing import Any

# The edges that the search for a shortened trip may scan, which takes about a second.
_MOST_WORK = 500_000


def split(minor: Any, closed: Collection[Hashable]) -> None:
    """Gives each closed vertex that could be crossed a second one, named as the command does."""
    for vertex in closed:
        if not (minor.in_degree(vertex) and minor.out_degree(vertex)):
            continue
        names = (f"{vertex} (arrival{f' {n}' if n > 1 else ''})" for n in count(1))
        arrival = next(name for name in names if name not in minor)
        place = {name: value for name, value in minor.nodes[vertex].items() if name in ("x", "y")}
        minor.add_node(arrival, arrival_of=vertex, **place)
        minor.nodes[vertex]["arrival"] = arrival
        entering = list(minor.in_edges(vertex, data=True))
        minor.remove_edges_from(edge[:2] for edge in entering)
        minor.add_edges_from((source, arrival, data) for source, _, data in entering)


def departures(minor: Any) -> dict[Hashable, Hashable]:
    """Maps each vertex that `split` added to its first."""
    marks = minor.nodes(data="arrival_of")
    return {arrival: vertex for arrival, vertex in marks if vertex not in (None, "")}


def warn_if_crossed(
    minor: Any, closed: Collection[Hashable], terminals: Sequence[Hashable], weight: str
) -> None:
    if _may_shorten(minor, set(closed), terminals, weight):
        warnings.warn(
            "networkx lets a path cross the vertices of no_through, so its distances may be "
            "too short; to_networkx(split_arrivals=True) prevents that",
            stacklevel=4,
        )


def _may_shorten(
    minor: Any, closed: set[Hashable], terminals: Sequence[Hashable], weight: str
) -> bool:
    import networkx

    if not any(minor.in_degree(vertex) and minor.out_degree(vertex) for vertex in closed):
        return False
    edges = minor.number_of_edges()
    for searches, source in enumerate(terminals):
        if searches * edges > _MOST_WORK:
            return True
        legal = networkx.restricted_view(minor, (), _exits(minor, closed - {source}))
        right = networkx.single_source_dijkstra_path_length(legal, source, weight=weight)
        plain = networkx.single_source_dijkstra_path_length(minor, source, weight=weight)
        for target in terminals:
            if target in plain and plain[target] * (1 + 1e-9) < right.get(target, float("inf")):
                return True
    return False


def _exits(minor: Any, vertices: Collection[Hashable]) -> Any:
    if minor.is_multigraph():
        return minor.out_edges(vertices, keys=True)
    return minor.out_edges(vertices)
