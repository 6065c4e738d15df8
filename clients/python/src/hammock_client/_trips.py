"""The results of Distances and Routes, and their arrays and frames."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._errors import invalid_argument
from ._graph import Graph, Vertex
from ._question import Question
from ._results import Placed
from .v1.distances_pb2 import DistanceRow, DistancesOptions, DistancesSummary
from .v1.routes_pb2 import Route, RoutesSummary

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray


@dataclass(kw_only=True)
class _Trips(Placed):
    _pairs: Sequence[tuple[int, int]] = field(default=(), repr=False)

    @property
    def pairs(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs that were asked for."""
        labels = self._terminals.labels
        return [(labels[source], labels[target]) for source, target in self._pairs]

    def _long_frame(self, columns: Mapping[str, Sequence[Any]]) -> Any:
        """Has a row for each pair. The points' columns come last, as in source_demand."""
        import pandas

        frame = pandas.DataFrame(self.pairs, columns=["source", "target"])
        for name, cells in columns.items():
            frame[name] = pandas.Series(cells)
        records = [self._terminals.record(i) for i in range(len(self._terminals.labels))]
        names = dict.fromkeys(name for record in records for name in record)
        for side, end in enumerate(("source", "target")):
            for name in names:
                if str(name).lower() not in ("name", "geometry"):
                    frame[f"{end}_{name}"] = [records[pair[side]].get(name) for pair in self._pairs]
        return frame


@dataclass
class DistancesResult(_Trips):
    """The distances between terminals. Each is inf if there is no path, and so are its sums."""

    graph: Graph
    #: The call's vertices, and then the names of its points.
    terminals: list[Vertex] = field(repr=False)
    summary: DistancesSummary = field(default_factory=DistancesSummary)
    #: rows[i][j] is the distance from sources[i] to targets[j].
    rows: "list[array[float]]" = field(default_factory=list, repr=False)
    #: The terminal of each row, and of each column.
    sources: list[Vertex] = field(default_factory=list, repr=False)
    targets: list[Vertex] = field(default_factory=list, repr=False)
    #: For each sum that was asked for, a table like `rows`.
    sums: "dict[str, list[array[float]]]" = field(default_factory=dict, repr=False)
    #: With `pairs` there is no table, but a distance and sums for each pair.
    pair_distances: "array[float]" = field(default_factory=lambda: array("d"), repr=False)
    pair_sums: "dict[str, array[float]]" = field(default_factory=dict, repr=False)

    @classmethod
    def _awaiting(cls, question: Question, options: DistancesOptions) -> "DistancesResult":
        labels = question.terminals.labels
        result = cls(question.graph, labels, _terminals=question.terminals, _pairs=question.pairs)
        if question.pairs:
            result.pair_sums = {name: array("d") for name in options.sums}
        else:
            result.sources = [labels[i] for i in options.sources] or labels
            result.targets = [labels[i] for i in options.targets] or labels
            result.sums = {name: [] for name in options.sums}
        return result

    def _add(self, kind: str, chunk: Any) -> None:
        if kind == "rows":
            for piece in chunk.rows:
                self._add_piece(piece)
        elif kind == "pairs":
            self.pair_distances.extend(chunk.distances)
            for cells, piece in zip(self.pair_sums.values(), chunk.sums):
                cells.extend(piece.values)
        else:
            super()._add(kind, chunk)

    def _add_piece(self, piece: DistanceRow) -> None:
        starts_row = not self.rows or len(self.rows[-1]) >= len(self.targets)
        columns = piece.distances, *(cells.values for cells in piece.sums)
        for table, cells in zip((self.rows, *self.sums.values()), columns):
            if starts_row:
                table.append(array("d"))
            table[-1].extend(cells)

    def to_numpy(self, sum: str | None = None) -> "NDArray[numpy.float64]":
        """Returns a copy of the table, or of that of a sum. With pairs, it has one dimension."""
        import numpy

        cells: Any = self.pair_distances if self._pairs else self.rows
        if sum is not None:
            sums: Any = self.pair_sums if self._pairs else self.sums
            if sum not in sums:
                raise invalid_argument("sum", f"the call did not have sums=[{sum!r}]")
            cells = sums[sum]
        return numpy.array(cells, dtype=numpy.float64)

    def to_pandas(self, sum: str | None = None) -> Any:
        """Returns the table, or that of a sum, with the terminals as its labels.

        With pairs, it has a row for each, with the columns source, target, weight,
        the sums, and those of the points.
        """
        import pandas

        if self._pairs:
            return self._long_frame({"weight": self.pair_distances, **self.pair_sums})
        return pandas.DataFrame(
            self.to_numpy(sum),
            pandas.Index(self.sources, name="source", tupleize_cols=False),
            pandas.Index(self.targets, name="target", tupleize_cols=False),
        )


@dataclass
class RoutesResult(_Trips):
    """A shortest path for each pair. Where there is none, the weight is inf."""

    graph: Graph
    summary: RoutesSummary = field(default_factory=RoutesSummary)
    #: One for each of `pairs`.
    routes: list[Route] = field(default_factory=list, repr=False)
    #: The coordinate system of their lines, if it is known.
    crs: Any = None

    def _add(self, kind: str, chunk: Any) -> None:
        if kind != "routes":
            super()._add(kind, chunk)
            return
        for piece in chunk.routes:
            if not self.routes or self.routes[-1].pair != piece.pair:
                self.routes.append(Route())
            self.routes[-1].MergeFrom(piece)

    def to_pandas(self) -> Any:
        """Returns source, target, weight, edge_ids, the sums, and the columns of the points."""
        columns: dict[str, Sequence[Any]] = {
            "weight": [route.weight for route in self.routes],
            "edge_ids": [self._own_edges(route.edge_ids) for route in self.routes],
        }
        for i, name in enumerate(self.summary.obeyed.sums):
            columns[name] = [route.sums[i] if route.sums else route.weight for route in self.routes]
        return self._long_frame(columns)

    def to_geopandas(self) -> Any:
        """Returns the same as a GeoDataFrame. A pair with no route has no geometry."""
        import geopandas

        from ._geometry import line_string

        lines = geopandas.GeoSeries([line_string(route.x, route.y) for route in self.routes])
        return geopandas.GeoDataFrame(self.to_pandas(), geometry=lines, crs=self.crs)

    def _own_edges(self, ids: Iterable[str]) -> list[Hashable]:
        return [self.graph._own_edge(id) for id in ids]
