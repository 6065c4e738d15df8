"""A call's list of terminals: its vertices, and then its points."""

import reprlib
import warnings
from collections.abc import Hashable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

from ._errors import invalid_argument
from ._graph import Graph, check_hashable
from ._points import Points
from ._source import each
from ._summary import some
from .v1.network_pb2 import Placement


class Terminals:
    """Knows each by its label, which is the vertex itself or the point's name."""

    def __init__(self, graph: Graph, vertices: Sequence[Hashable], points: Points) -> None:
        self.graph, self.points = graph, points
        self.ids = [graph._known_id(v, f"terminals[{i}]") for i, v in enumerate(vertices)]
        own = vertices if graph._network else map(graph.vertex, self.ids)
        self.labels: list[Hashable] = [*own, *points.labels]
        #: As the server reports them, if the call has a network, points, changes or turns.
        self.placements: list[Placement] = []

    @cached_property
    def _numbers(self) -> dict[Hashable, int | None]:
        """None marks a label that two different terminals have."""
        places = [*self.ids, *self.points.places]
        numbers: dict[Hashable, int | None] = {}
        for number, label in enumerate(self.labels):
            first = numbers.setdefault(label, number)
            if first is not None and places[first] != places[number]:
                numbers[label] = None
        return numbers

    @cached_property
    def _takes_numbers(self) -> bool:
        return not any(isinstance(label, Integral) for label in self.labels)

    def number(self, label: Any, at: str) -> int:
        check_hashable(label, at)
        if label in self._numbers:
            number = self._numbers[label]
            if number is None:
                raise invalid_argument(at, f"several terminals are called {reprlib.repr(label)}")
            return number
        if self._takes_numbers and isinstance(label, Integral):
            if 0 <= int(label) < len(self.labels):
                return int(label)
        raise invalid_argument(at, f"{reprlib.repr(label)} is not one of the terminals or points")

    def chosen(self, labels: Any, at: str) -> list[int]:
        """Reads `sources` or `targets`. To the service, an empty list would mean all."""
        if labels is None:
            return []
        listed = enumerate(each(labels, at, "terminals"))
        numbers = [self.number(label, f"{at}[{i}]") for i, label in listed]
        if not numbers:
            raise invalid_argument(at, "the list is empty; None means all")
        return numbers

    def vertices(self) -> list[Hashable]:
        """The vertex of each, once Reduce has made one for each point."""
        ids = [place.vertex for place in self.placements] or self.ids
        return [self.graph._own_vertex(id) for id in ids]

    def record(self, number: int) -> dict[Any, Any]:
        """The caller's columns of a point. A vertex has none."""
        point = number - len(self.ids)
        return dict(self.points.records[point]) if point >= 0 else {}

    def warn(self) -> None:
        far = [place.warning for place in self.placements if place.far]
        if far:
            more = f"; {len(far) - 1:,} more are far off" if len(far) > 1 else ""
            warnings.warn(far[0] + more)
        cut = [self.labels[place.terminal] for place in self.placements if place.cut_off]
        if cut:
            warnings.warn(f"the changes cut off {some(cut, len(cut))} from the other terminals")

    def points_frame(self) -> Any:
        import pandas

        points = self.points
        frame = pandas.DataFrame(points.records) if points.table is None else points.table.copy()
        found = [self._snapped(place) for place in self.placements[len(self.ids):]]
        for column in found[0] if found else ():
            frame[column] = [row[column] for row in found]
        return frame

    def _snapped(self, place: Placement) -> dict[str, Any]:
        on_edge = place.HasField("edge") and place.edge_id
        on_vertex = place.HasField("vertex")
        return {
            "snap_x": place.x,
            "snap_y": place.y,
            "snap_distance": place.distance,
            "snap_vertex": self.graph._own_vertex(place.vertex) if on_vertex else None,
            "snap_edge_id": self.graph._own_edge(place.edge_id) if on_edge else None,
            "far": place.far,
            "cut_off": place.cut_off,
        }
