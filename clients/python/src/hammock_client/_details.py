"""What a graph has beside its shape: edge ids, sums, coordinates and turns.

Only the calls that need them send them.
"""

import math
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._errors import invalid_argument
from ._ids import distinct_ids
from ._points import is_blank
from ._source import each
from ._table import is_table
from .v1.graph_pb2 import Turn

if TYPE_CHECKING:
    from ._graph import Graph

Place = tuple[float, float]


@dataclass
class Details:
    graph: "Graph"
    coordinates: Mapping[Hashable, Any] | None
    given_crs: Any
    #: The caller's id of each edge, if an attribute has them.
    given_ids: Sequence[Any] | None = None
    sums: dict[str, Sequence[float]] = field(default_factory=dict)
    obey_turns: bool = False
    turns: Sequence[Turn] = ()

    @cached_property
    def labels(self) -> Sequence[Hashable]:
        """What the caller knows each edge by."""
        graph = self.graph
        if self.given_ids is not None:  # OSMnx lists the ids of the ways that it has joined.
            return [tuple(id) if isinstance(id, list) else id for id in self.given_ids]
        if graph._is_table:
            return graph._keys or ()
        ends = [graph.edge(edge)[:2] for edge in range(len(graph._weights))]
        if graph._keys is None:
            return ends
        return [(*pair, key) for pair, key in zip(ends, graph._keys)]

    @cached_property
    def _id_of(self) -> dict[Hashable, str]:
        distinct = list(dict.fromkeys(self.labels))
        return dict(zip(distinct, distinct_ids(distinct)))

    @cached_property
    def _label_of(self) -> dict[str, Hashable]:
        return {id: label for label, id in self._id_of.items()}

    @cached_property
    def edge_ids(self) -> Sequence[str]:
        """The id of each edge, as it is sent."""
        return [self._id_of[label] for label in self.labels]

    def label(self, id: str) -> Hashable:
        return self._label_of[id]

    @cached_property
    def _edges_by_label(self) -> dict[Hashable, list[int]]:
        by_ends = self.given_ids is None and not self.graph._is_table
        found: dict[Hashable, list[int]] = {}
        label: Any
        for edge, label in enumerate(self.labels):
            names = {label}
            if self.given_ids is not None and isinstance(self.given_ids[edge], list):
                names.update(label)
            elif by_ends and not self.graph.directed:
                names.add((label[1], label[0], *label[2:]))
            for name in names:
                found.setdefault(name, []).append(edge)
        return found

    def edges_of(self, label: Any, at: str) -> Sequence[int]:
        try:
            return self._edges_by_label[tuple(label) if isinstance(label, list) else label]
        except (KeyError, TypeError):
            message = f"no edge has the id {reprlib.repr(label)}"
            if self.labels:
                message += f"; the first has {reprlib.repr(self.labels[0])}"
            raise invalid_argument(at, message) from None

    def ids_of(self, label: Any, at: str) -> Sequence[str]:
        return list(dict.fromkeys(self.edge_ids[edge] for edge in self.edges_of(label, at)))

    @cached_property
    def backward(self) -> Sequence[bool]:
        """OSMnx says which arcs run against their way. Otherwise the second of two does."""
        if not self.graph.directed:
            return ()
        seen, backward = set(), []
        for edge, arc in enumerate(zip(self.edge_ids, self.graph._sources, self.graph._targets)):
            stated = self._attribute(edge, "reversed")
            is_second = (arc[0], arc[2], arc[1]) in seen
            backward.append(stated if isinstance(stated, bool) else is_second)
            if not backward[-1]:
                seen.add(arc)
        return backward

    @property
    def crs(self) -> Any:
        kept = self.graph._attributes
        if self.given_crs is None and kept:
            return kept.graph.get("crs")
        return self.given_crs

    @property
    def degrees(self) -> bool:
        if self.crs is None:
            return False
        if "epsg:4326" in str(self.crs).lower():
            return True
        import pyproj

        return bool(pyproj.CRS.from_user_input(self.crs).is_geographic)

    @cached_property
    def places(self) -> Sequence[Place]:
        """The coordinates of each vertex, with NaN for one that has none. Empty if all do."""
        places = [self._place(vertex) for vertex in self.graph.vertices]
        return places if any(math.isfinite(x) for x, _ in places) else ()

    def _place(self, vertex: Hashable) -> Place:
        kept = self.graph._attributes
        try:
            if self.coordinates is not None:
                x, y = self.coordinates[vertex]
            else:
                data = kept.vertices[vertex] if kept else {}
                x, y = data["x"], data["y"]
            return float(x), float(y)
        except KeyError:
            return math.nan, math.nan
        except (TypeError, ValueError):
            message = f"the coordinates of {reprlib.repr(vertex)} are not two numbers"
            raise invalid_argument("graph.coordinates", message) from None

    @cached_property
    def bends(self) -> Sequence[tuple[int, float, float]]:
        """The inner points of the edges' lines, each line from its source to its target."""
        graph = self.graph
        edges = range(len(graph._weights)) if self.places else ()
        shaped = [edge for edge in edges if self._attribute(edge, "geometry") is not None]
        if not shaped:
            return ()
        from ._geometry import shape_of

        bends: list[tuple[int, float, float]] = []
        for edge in shaped:
            line = [point[:2] for point in shape_of(graph, edge, self._attribute(edge, "geometry"))]
            source = self.places[graph._sources[edge]]
            if line and math.dist(line[-1], source) < math.dist(line[0], source):
                line.reverse()
            bends += ((edge, x, y) for x, y in line[1:-1])
        return bends

    def _attribute(self, edge: int, name: str) -> Any:
        kept = self.graph._attributes
        return kept.edges[edge].get(name) if kept and kept.edges else None

    def read_turns(self, given: Any) -> None:
        self.obey_turns = given is not None and given is not False
        if self.obey_turns and not self.graph.directed:
            raise invalid_argument("graph.turns", "they need directed=True")
        if self.obey_turns and given is not True:
            listed = enumerate(records(given, "graph.turns", "turns"))
            self.turns = [self._turn(turn, f"graph.turns[{i}]") for i, turn in listed]

    def _turn(self, given: Any, at: str) -> Turn:
        turn = Turn()
        if isinstance(given, Mapping):
            if not is_blank(given.get("cost")):
                turn.cost = number(given["cost"], at)
            given = self._sequence(given, at)
        for label in each(given, at, "edge ids"):
            ids = self.ids_of(label, at)
            if len(ids) > 1:
                message = f"{reprlib.repr(label)} is in several lists of ids: give the whole list"
                raise invalid_argument(at, message)
            turn.edge_ids.append(ids[0])
        return turn

    def _sequence(self, row: Mapping[Any, Any], at: str) -> Sequence[Any]:
        if "from" not in row or "to" not in row:
            raise invalid_argument(at, "a turn has 'from' and 'to', and perhaps 'via' and 'cost'")
        via = row.get("via")
        if isinstance(via, str) and via not in self._edges_by_label:
            via = [self._label_of.get(id, id) for id in via.split()]
        if not isinstance(via, list):
            via = [] if is_blank(via) else [via]
        return [row["from"], *via, row["to"]]


def records(given: Any, at: str, what: str) -> Iterator[Any]:
    """Iterates over a list, or over the rows of a table."""
    if isinstance(given, Mapping):
        raise invalid_argument(at, f"give a list of {what}, not a mapping")
    return each(given.to_dict("records") if is_table(given) else given, at, what)


def number(cell: Any, at: str) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError, OverflowError):
        raise invalid_argument(at, f"{reprlib.repr(cell)} is not a number") from None


def read_column(given: Any, edges: Iterable[Any], name: Hashable, at: str) -> Sequence[Any]:
    """Returns an attribute that every edge must have."""
    if is_table(given):
        if name not in given.columns:
            raise invalid_argument(at, f"the table has no column {name!r}")
        cells = given[name].tolist()
    else:
        data = (edge[2] if len(edge) == 3 and hasattr(edge[2], "keys") else {} for edge in edges)
        cells = [attributes.get(name) for attributes in data]
    for index, cell in enumerate(cells):
        if is_blank(cell):
            raise invalid_argument(at, f"edge {index} has nothing under {name!r}")
    return list(cells)
