"""What Distances, Routes, Reduce and Verify share: where the trips are, and on which graph."""

import reprlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import chain
from typing import Any

from . import _options, _upload
from ._changes import read_changes
from ._errors import invalid_argument
from ._graph import Graph, GraphLike, ServedGraph, as_graph, check_hashable
from ._ids import text
from ._points import has_points, read_points
from ._source import each
from ._table import end_columns, is_table
from ._terminals import Terminals
from .v1 import network_pb2 as pb

_SNAPS = "edge", "vertex"


class Question:
    """Reads a call's arguments, and notes in `asked` what the server must say that it obeyed."""

    def __init__(
        self,
        graph: GraphLike | str,
        terminals: Any,
        points: Any,
        changes: Any,
        pairs: Any,
        describe: Callable[[str], pb.Network],
    ) -> None:
        self.graph: Graph = ServedGraph(graph) if isinstance(graph, str) else as_graph(graph)
        self._describe = describe
        ends = _read_pairs(pairs)
        if has_points(terminals):
            if points is not None:
                raise invalid_argument("terminals", "give a table of points only once")
            terminals, points = (), terminals
        vertices = list(each(terminals, "terminals", "vertices"))
        if not vertices and points is None:
            vertices = list(dict.fromkeys(chain(*ends)))
        places = read_points(() if points is None else points, len(vertices), self.crs)
        self.terminals = Terminals(self.graph, vertices, places)
        number = self.terminals.number
        self.pairs = [
            (number(source, f"pairs[{i}]"), number(target, f"pairs[{i}]"))
            for i, (source, target) in enumerate(ends)
        ]
        self._changes = read_changes(self.graph, () if changes is None else changes)
        self.asked = pb.Obeyed(
            network=self.graph._network,
            points=len(places.labels),
            changes=len(self._changes),
            turns=self.graph._details.obey_turns,
            pairs=len(self.pairs),
        )
        #: Whether Reduce and Verify work on a graph of the call's own.
        self.has_kernel = bool(
            self.graph._network or places.labels or self._changes or self.asked.turns
        )
        if self.has_kernel:
            self.need_details()
        if places.labels and not self.graph._network and not self.graph._details.places:
            message = "the graph has no coordinates: give Graph(..., coordinates=...)"
            raise invalid_argument("points", message)

    def need_details(self) -> None:
        self.asked.details = not self.graph._network

    def crs(self) -> Any:
        if not self.graph._network:
            return self.graph._details.crs
        network = self._describe(self.graph._network)
        if network.degrees and not network.crs.startswith("EPSG:"):
            return "EPSG:4326"
        return network.crs or None

    def snap(self, snap: Any, largest_component: Any) -> pb.SnapOptions | None:
        if not isinstance(snap, str) or snap not in _SNAPS:
            raise invalid_argument("options.snap", f"{snap!r} is not one of {', '.join(_SNAPS)}")
        options = _options.options(
            pb.SnapOptions, to_vertices=snap == "vertex", largest_component=largest_component
        )
        return options if self.asked.points else None

    def sums(self, given: Any) -> list[str]:
        names = _options.names(given, "options.sums")
        for name in names:
            if not self.graph._network and name not in self.graph._details.sums:
                message = f"the graph has no sum {name!r}: give Graph(..., sums=[{name!r}])"
                raise invalid_argument("options.sums", message)
            self.need_details()
        self.asked.sums.extend(names)
        return names

    def keep_edges(self, given: Any) -> dict[str, Any]:
        """Returns the field of ReduceOptions that names these edges."""
        at, graph = "options.keep_edges", self.graph
        labels = list(each(given, at, "edge ids"))
        if graph._network:
            self.asked.keep_edges = len(labels)
            return {"keep_edge_ids": [text(label) for label in labels]}
        edges = sorted({edge for label in labels for edge in graph._details.edges_of(label, at)})
        self.asked.keep_edges = len(edges)
        return {"keep_edges": edges}

    def requests(self, first: Any, rest: Sequence[Any] = ()) -> Iterator[Any]:
        """Returns all of the call's messages, after the `first`, which has its options."""
        kind, graph, points = type(first), self.graph, self.terminals.points
        messages = [
            pb.Point(name=text(label), x=x, y=y)
            for label, (x, y) in zip(points.labels, points.places)
        ]
        pairs = [pb.TerminalPair(source=source, target=target) for source, target in self.pairs]
        lists = chain(
            (kind(terminals=batch) for batch in _upload.id_batches(self.terminals.ids)),
            (kind(points=batch) for batch in _upload.message_batches(messages)),
            (kind(changes=batch) for batch in _upload.message_batches(self._changes)),
            (kind(pairs=batch) for batch in _upload.message_batches(pairs)),
            rest,
        )
        if graph._network:
            first.network = graph._network
            return chain([first], lists)
        details = _upload.detail_pieces(graph._details) if self.asked.details else []
        return chain(
            _upload.graph_requests(first, graph), (kind(graph=piece) for piece in details), lists
        )


def _read_pairs(given: Any) -> list[tuple[Hashable, Hashable]]:
    if given is None:
        return []
    if is_table(given):
        given = zip(*end_columns(given, "pairs"))
    pairs = []
    for index, pair in enumerate(each(given, "pairs", "pairs")):
        at = f"pairs[{index}]"
        ends = tuple(each(pair, at, "two terminals"))
        if len(ends) != 2:
            raise invalid_argument(at, f"{reprlib.repr(pair)} is not (source, target)")
        check_hashable(ends, at)
        pairs.append((ends[0], ends[1]))
    if not pairs:  # To the service, that would mean all.
        raise invalid_argument("pairs", "the list is empty")
    return pairs
