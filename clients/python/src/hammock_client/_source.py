"""What a graph is made from: a list, a mapping, networkx or a SciPy matrix.

None of those libraries is imported. Their objects are known by their methods.
"""

import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._errors import invalid_argument


@dataclass
class Attributes:
    """What the input has beside its shape, for the minor to take over."""

    multigraph: bool = False
    graph: Mapping[Any, Any] = field(default_factory=dict)
    vertices: Mapping[Hashable, Mapping[Any, Any]] = field(default_factory=dict)
    #: By index. It is empty if the edges have none.
    edges: Sequence[Mapping[Any, Any]] = ()


@dataclass
class Source:
    """An input of any kind, as edges that `weighted_edges` can read."""

    edges: Iterable[Any]
    vertices: Iterable[Hashable] = ()
    #: Whether it has directions, which an undirected job would lose.
    one_way: bool = False
    #: What the input calls each edge, where its ends do not tell.
    keys: Sequence[Hashable] | None = None
    attributes: Attributes | None = None
    #: The vertices that the input itself says no path may cross.
    no_through: Sequence[Hashable] = ()


def each(items: Any, field: str, what: str) -> Iterator[Any]:
    """Iterates over an argument that must be a collection of `what`."""
    if isinstance(items, (str, bytes)):
        raise invalid_argument(field, f"give a list of {what}, not a string")
    try:
        iterator: Iterator[Any] = iter(items)
    except TypeError:
        message = f"give a list of {what}, not {reprlib.repr(items)}"
        raise invalid_argument(field, message) from None
    return iterator


def from_edges(edges: Any, field: str) -> Source:
    if callable(getattr(edges, "edges", None)):
        return Source(edges.edges(data=True), getattr(edges, "nodes", ()))
    if isinstance(edges, Mapping):
        # A key that is no pair, as in an adjacency list, is left to be refused.
        return Source(
            (*key[:2], value) if isinstance(key, tuple) else {key: value}
            for key, value in edges.items()
        )
    return Source(each(edges, field, "edges"))


def is_networkx(graph: Any) -> bool:
    return all(hasattr(type(graph), name) for name in ("is_multigraph", "to_directed"))


def from_networkx(graph: Any, directed: bool, keep_attributes: bool) -> Source:
    one_way = graph.is_directed()
    if directed and not one_way:
        graph = graph.to_directed(as_view=True)
    source = Source(graph.edges(data=True), graph.nodes, one_way)
    if directed:
        marks = graph.nodes(data="no_through")
        source.no_through = [vertex for vertex, mark in marks if str(mark).lower() in ("true", "1")]
    if graph.is_multigraph():
        source.keys = [key for _, _, key in graph.edges(keys=True)]
    if keep_attributes:
        source.attributes = Attributes(
            graph.is_multigraph(),
            dict(graph.graph),
            dict(graph.nodes(data=True)),
            [data for _, _, data in source.edges],
        )
    return source


def is_matrix(graph: Any) -> bool:
    return hasattr(type(graph), "tocoo")


def from_matrix(matrix: Any, names: Sequence[Hashable], field: str) -> Source:
    """Takes each stored entry for an edge, even a zero, as scipy.sparse.csgraph does."""
    size = matrix.shape[0]
    if matrix.shape != (size, size):
        raise invalid_argument(field, f"the matrix is not square: its shape is {matrix.shape}")
    names = names or range(size)
    if not len(names) == len(set(names)) == size:
        message = f"the matrix needs {size} distinct names, one for each row"
        raise invalid_argument("graph.vertices", message)
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    if matrix.format == "bsr":  # Its zeros only fill its blocks.
        entries.eliminate_zeros()
    one_way = (entries != entries.T).nnz > 0
    entries = entries.tocoo()
    sources = (names[row] for row in entries.row.tolist())
    targets = (names[column] for column in entries.col.tolist())
    return Source(zip(sources, targets, entries.data.tolist()), names, one_way)
