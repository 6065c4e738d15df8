"""The caller's graph, numbered as the service numbers it."""

import reprlib
import warnings
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Protocol, TypeAlias

from . import _options, _source, _table
from ._details import Details, number, read_column
from ._edges import DEFAULT_WEIGHT, weighted_edges
from ._errors import invalid_argument
from ._ids import distinct_ids, text
from ._source import Attributes, Source, each

# Any, since callers read back vertices of whatever type they put in.
Vertex: TypeAlias = Any
Edges: TypeAlias = Iterable[Sequence[Any]]


class NetworkxGraph(Protocol):
    """What is used of a networkx graph, so that networkx need not be there."""

    @property
    def nodes(self) -> Any: ...

    @property
    def edges(self) -> Any: ...


class Table(Protocol):
    """A pandas DataFrame, or a GeoDataFrame."""

    def itertuples(self) -> Any: ...


class SparseMatrix(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self) -> Any: ...


class Graph:
    """A graph, ready to send. A vertex is any hashable object.

    Events and tables speak of vertices and edges by index: `vertices[i]` is
    vertex i, and `edge(i)` is edge i. Other messages name a vertex by its id,
    which `vertex` turns back into the object.
    """

    #: Whether each edge leads only from its source to its target.
    directed: bool = False
    #: The vertices at which a path may start or end, but which none may cross.
    no_through: Sequence[Vertex] = ()
    # The key of each edge of a multigraph, or the label of each row of a table.
    _keys: Sequence[Hashable] | None = None
    _attributes: Attributes | None = None
    _weight_name: Hashable = DEFAULT_WEIGHT
    # The name of the served network that this stands for, if it does.
    _network = ""

    def __init__(
        self,
        edges: Edges | NetworkxGraph | Table | SparseMatrix,
        vertices: Iterable[Hashable] = (),
        *,
        weight: str | int | None = DEFAULT_WEIGHT,
        directed: bool | None = None,
        no_through: Iterable[Hashable] = (),
        keep_attributes: bool | None = None,
        source: Hashable = None,
        target: Hashable = None,
        edge_id: Hashable = None,
        sums: Iterable[str] = (),
        turns: bool | Iterable[Any] | Table | None = None,
        coordinates: Mapping[Any, Sequence[float]] | None = None,
        crs: Any = None,
    ) -> None:
        """Numbers `vertices`, and then the other ends of `edges`.

        An edge is (source, target), which weighs 1, or (source, target, weight),
        or (source, target, attributes), with its weight under the key `weight`.
        If `weight` is None, every edge weighs 1. `edges` may also be:

        - A mapping from each (source, target) to its weight or attributes.
        - Any kind of networkx graph. All its nodes are vertices, and each arc
          and each parallel edge is an edge of its own.
        - A pandas table with a row for each edge. `source` and `target` name the
          columns of the ends, if they have no usual names.
        - A sparse matrix of SciPy. Each stored entry is an edge from its row to
          its column. `vertices` names the rows, which are otherwise numbers.

        With `directed`, an edge leads only from its source to its target, and
        no path crosses a vertex of `no_through`. An edge of an undirected
        networkx graph then becomes two arcs. Without it, an input that has
        directions gets a warning, unless `directed` is False.

        With `keep_attributes`, `ReduceResult.to_networkx` gives the minor the
        input's attributes and geometry. That is the default with `directed`,
        and for a table.

        Changes, turns and routes name an edge by its attribute `edge_id`, or else
        by its label in a table, or else as (source, target), with the key of a
        multigraph as a third item. `sums` are the attributes that a call may add up.

        With `directed` and `turns`, only legal trips count. A turn is a list of
        edges, which is forbidden, or a mapping or a table's row with "from", "to",
        and perhaps "via" and "cost". True lists none, and only limits turning round.

        Points need `coordinates`, from each vertex to (x, y), or else kept
        attributes "x" and "y". They are on a plane, unless `crs` says otherwise.
        """
        if keep_attributes is None:
            keep_attributes = bool(directed) or _table.is_table(edges)
        given = _hashable(vertices, "graph.vertices")
        read = read_source(
            edges, "graph.edges", weight, bool(directed), keep_attributes, given, (source, target)
        )
        if directed is None and read.one_way:
            warnings.warn(
                "the graph's directions are ignored, so distances may be too short; "
                "Graph(graph, directed=True) obeys them",
                stacklevel=2,
            )
        self.directed = bool(directed)
        self._keys, self._attributes, self._weight_name = read.keys, read.attributes, weight
        self._is_table = _table.is_table(edges)
        summed = _options.names(sums, "graph.sums")
        if edge_id is not None or summed:
            read.edges = list(read.edges)  # They are read again for each attribute.
        indexes: dict[Hashable, int] = {}
        for vertex in chain(given, read.vertices):
            indexes.setdefault(vertex, len(indexes))
        self._sources, self._targets = array("i"), array("i")
        self._weights = array("d")
        for u, v, length in weighted_edges(read.edges, "graph.edges", weight):
            self._sources.append(indexes.setdefault(u, len(indexes)))
            self._targets.append(indexes.setdefault(v, len(indexes)))
            self._weights.append(length)
        self._indexes = indexes
        #: The vertices, by index.
        self.vertices: Sequence[Vertex] = tuple(indexes)
        #: Their ids: str(vertex), with a suffix such as "#2" if that is taken.
        self.ids: Sequence[str] = distinct_ids(self.vertices)
        self.no_through = self._checked_no_through(no_through)
        if self.directed:
            self.no_through = tuple(dict.fromkeys([*self.no_through, *read.no_through]))
        self._details = details = Details(self, coordinates, crs)
        if edge_id is not None:
            details.given_ids = read_column(edges, read.edges, edge_id, "graph.edge_id")
        for name in summed:
            cells = read_column(edges, read.edges, name, "graph.sums")
            details.sums[name] = [number(cell, "graph.sums") for cell in cells]
        details.read_turns(turns)

    def edge(self, index: int) -> tuple[Vertex, Vertex, float]:
        """Returns the source, target and weight of the edge with this index."""
        source, target = self._sources[index], self._targets[index]
        return self.vertices[source], self.vertices[target], self._weights[index]

    def key(self, index: int) -> Hashable:
        """Returns the edge's key in a multigraph, its label in a table, or else None."""
        return None if self._keys is None else self._keys[index]

    def vertex(self, id: str) -> Vertex:
        """Returns the vertex with this id, or raises KeyError."""
        return self._by_id[id]

    def __repr__(self) -> str:
        return f"<Graph of {len(self.ids)} vertices and {len(self._weights)} edges>"

    @cached_property
    def _by_id(self) -> dict[str, Vertex]:
        return dict(zip(self.ids, self.vertices))

    def _own_vertex(self, id: str) -> Vertex:
        """A vertex that the server made, for a point or a turn, is just its id."""
        return self._by_id.get(id, id)

    def _own_edge(self, id: str) -> Hashable:
        return self._details.label(id)

    def _edge_ids(self, label: Any, field: str) -> Sequence[str]:
        return self._details.ids_of(label, field)

    def _checked_no_through(self, given: Iterable[Hashable]) -> Sequence[Vertex]:
        field = "graph.no_through"
        vertices = tuple(each(given, field, "vertices"))
        if vertices and not self.directed:
            raise invalid_argument(field, "it needs directed=True")
        for index, vertex in enumerate(vertices):
            self._known_id(vertex, f"{field}[{index}]")
        return vertices

    def _known_id(self, vertex: Hashable, field: str) -> str:
        check_hashable(vertex, field)
        if vertex in self._indexes:
            return self.ids[self._indexes[vertex]]
        message = f"{reprlib.repr(vertex)} is not a vertex of the graph"
        if str(vertex) in self._by_id:
            message += f", but {reprlib.repr(self.vertex(str(vertex)))} is"
        raise invalid_argument(field, message)

    def _claimed_id(self, vertex: Hashable) -> str:
        """Gives an unknown vertex an id that is not mistaken for a known one."""
        if vertex in self._indexes:
            return self.ids[self._indexes[vertex]]
        id = text(vertex)
        while id in self._by_id:
            id += "?"
        return id


class ServedGraph(Graph):
    """Stands for a network that the server holds. Its vertices and edges are just their ids."""

    def __init__(self, name: str) -> None:
        if not name:
            raise invalid_argument("network", "its name is empty")
        super().__init__(())
        self._network = text(name)

    def vertex(self, id: str) -> Vertex:
        return id

    def __repr__(self) -> str:
        return f"<Graph: the network {self._network!r}>"

    def _known_id(self, vertex: Hashable, field: str) -> str:
        check_hashable(vertex, field)
        if isinstance(vertex, tuple):
            raise invalid_argument(field, f"{reprlib.repr(vertex)} is no id; points= takes places")
        return text(vertex)

    def _own_edge(self, id: str) -> Hashable:
        return id

    def _edge_ids(self, label: Any, field: str) -> Sequence[str]:
        return [text(label)]


GraphLike: TypeAlias = Graph | NetworkxGraph | Edges | Table | SparseMatrix


def as_graph(graph: GraphLike) -> Graph:
    return graph if isinstance(graph, Graph) else Graph(graph)


def as_undirected(graph: GraphLike, result: str) -> Graph:
    """Refuses directions here, since an older server would drop them unsaid."""
    graph = as_graph(graph)
    if graph.directed:
        message = f"{result} is defined only for an undirected graph"
        raise invalid_argument("graph.directed", message)
    return graph


def read_source(
    given: Any,
    field: str,
    weight: Hashable,
    directed: bool,
    keep_attributes: bool = False,
    vertices: Sequence[Hashable] = (),
    ends: tuple[Hashable, Hashable] = (None, None),
) -> Source:
    if _table.is_table(given):
        return _table.from_table(given, ends, weight, directed, keep_attributes, field)
    if ends != (None, None):
        raise invalid_argument(field, "source and target name columns, so they need a table")
    if _source.is_networkx(given):
        return _source.from_networkx(given, directed, keep_attributes)
    if _source.is_matrix(given):
        return _source.from_matrix(given, vertices, field)
    return _source.from_edges(given, field)


def check_hashable(vertex: Any, field: str) -> None:
    try:
        hash(vertex)
    except TypeError:
        message = f"{reprlib.repr(vertex)} is not hashable, so it is no vertex"
        raise invalid_argument(field, message) from None


def _hashable(vertices: Iterable[Hashable], field: str) -> Sequence[Hashable]:
    # A string is a list of one-letter vertices here.
    listed = list(vertices if isinstance(vertices, str) else each(vertices, field, "vertices"))
    for vertex in listed:
        check_hashable(vertex, field)
    return listed
