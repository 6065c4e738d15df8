"""Reads a minor for verify, wherever it has its weights."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any

from ._arrivals import departures
from ._edges import DEFAULT_WEIGHT, weighted_edges
from ._errors import invalid_argument
from ._graph import Graph, read_source
from ._networkx import WEIGHT_NOTE
from ._source import is_networkx
from ._table import is_table

_FIELD = "minor.edges"


def claimed_edges(
    graph: Graph, minor: Any, weight: Hashable
) -> Iterable[tuple[Hashable, Hashable, float]]:
    if isinstance(minor, Graph):
        return map(minor.edge, range(len(minor._weights)))
    if weight is None and is_table(minor):
        weight = _weight_name(graph, minor, minor.columns)
    edges = list(read_source(minor, _FIELD, weight, graph.directed).edges)
    if weight is None:
        weight = _weight_name(graph, minor, _attribute_names(edges))
    departure = departures(minor) if is_networkx(minor) else {}
    return ((u, departure.get(v, v), w) for u, v, w in weighted_edges(edges, _FIELD, weight))


def _attribute_names(edges: Sequence[Any]) -> Collection[Hashable]:
    last_items = (edge[2] for edge in edges if isinstance(edge, Sequence) and len(edge) == 3)
    return {name for item in last_items if hasattr(item, "keys") for name in item.keys()}


def _weight_name(graph: Graph, minor: Any, names: Collection[Hashable]) -> Hashable:
    """Takes the name that to_networkx was given, or the graph's, or the default."""
    likely = getattr(minor, WEIGHT_NOTE, None), graph._weight_name, DEFAULT_WEIGHT
    for name in likely:
        if name is not None and name in names:
            return name
    if len(names) and any(length != 1 for length in graph._weights):
        choices = ", ".join(sorted(map(repr, names)))
        message = f"cannot tell which attribute is the weight: give minor_weight, from {choices}"
        raise invalid_argument(_FIELD, message)
    return DEFAULT_WEIGHT
