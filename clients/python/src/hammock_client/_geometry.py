"""The line that a path follows on the map. This module needs Shapely."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

from shapely import errors, geometry, ops, wkt

from ._errors import invalid_argument
from ._graph import Graph, Vertex
from ._source import Attributes
from .v1.minor_pb2 import Path

Point: TypeAlias = tuple[float, ...]
Line: TypeAlias = Sequence[Point]


class Tracer:
    """Joins the edges' "geometry", or else their ends' "x" and "y", as OSMnx has them."""

    def __init__(self, graph: Graph, attributes: Attributes) -> None:
        self._graph, self._attributes = graph, attributes
        self._lines: dict[int, Line] = {}

    def trace(self, path: Path) -> Any:
        """Returns a LineString from source to target, or None if a step has no place."""
        vertices = [self._graph.vertices[vertex] for vertex in path.vertices]
        lines = [self._line(edge, start) for edge, start in zip(path.edges, vertices)]
        if not lines or not all(lines):
            return None
        places = [self._place(vertex) for vertex in vertices]
        points: list[Point] = []
        for step, line in enumerate(lines):
            # A line may be drawn against its edge, so its neighbours decide.
            before = places[step] or points[-1:]
            after = places[step + 1] or _ends(lines[step + 1:step + 2])
            if _gaps(before, line[::-1], after) < _gaps(before, line, after):
                line = line[::-1]
            points += line[1:] if points and points[-1][:2] == line[0][:2] else line
        dimensions = min(map(len, points))
        return geometry.LineString([point[:dimensions] for point in points])

    def _line(self, edge: int, start: Vertex) -> Line:
        source, target, _ = self._graph.edge(edge)
        if edge not in self._lines:
            shape = shape_of(self._graph, edge, self._attributes.edges[edge].get("geometry"))
            line = shape or [*self._place(source), *self._place(target)]
            self._lines[edge] = line if len(line) > 1 else []
        return self._lines[edge] if source == start else self._lines[edge][::-1]

    def _place(self, vertex: Vertex) -> Sequence[Point]:
        """Returns the vertex's one point, or none."""
        data = self._attributes.vertices.get(vertex, {})
        try:
            point = float(data["x"]), float(data["y"])
        except (KeyError, TypeError, ValueError):
            return []
        return [point] if all(map(math.isfinite, point)) else []


def shape_of(graph: Graph, edge: int, shape: Any) -> Line:
    """Returns the points of an edge's "geometry", or none if that is no line."""
    # networkx reads the lines in a GraphML file as text.
    if isinstance(shape, str) and shape.upper().startswith(("LINES", "MULTILINES")):
        try:
            shape = wkt.loads(shape)
        except errors.ShapelyError as cause:
            message = f"cannot read the geometry of {graph.edge(edge)[:2]}: {cause}"
            raise invalid_argument(f"graph.edges[{edge}]", message) from None
    if isinstance(shape, geometry.MultiLineString) and not shape.is_empty:
        shape = ops.linemerge(shape)
    if isinstance(shape, geometry.MultiLineString):
        return [point for part in shape.geoms for point in part.coords]
    return list(shape.coords) if isinstance(shape, geometry.LineString) else []


def line_string(xs: Sequence[float], ys: Sequence[float]) -> Any:
    """Returns a line that the server sent, or None. A trip of no length may have one point."""
    points = list(zip(xs, ys))
    return geometry.LineString(points * 2 if len(points) == 1 else points) if points else None


def _ends(lines: Sequence[Line]) -> Sequence[Point]:
    return [end for line in lines for end in (line[0], line[-1])]


def _gaps(before: Sequence[Point], line: Line, after: Sequence[Point]) -> float:
    """How far a line starts from the nearest of `before`, and ends from that of `after`."""
    return sum(
        min((math.dist(end[:2], point[:2]) for point in near), default=0)
        for end, near in ((line[0], before), (line[-1], after))
    )
