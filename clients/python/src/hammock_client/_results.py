"""The events of each RPC, joined.

A field that holds a message has the name of its event, and is empty if the
stream had no such event. Messages speak of vertices and edges by their indexes
in `graph`, or in the call's kernel if it has one. The properties speak of
the caller's own vertices.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message

from . import _summary
from ._graph import Graph, Vertex
from ._networkx import to_networkx
from ._points import Points
from ._terminals import Terminals
from .v1.decomposition_pb2 import Classes, DecomposeSummary, Ears, Hammocks, Tree
from .v1.graph_pb2 import CheckSummary, ClawedCycle, EdgeSet
from .v1.minor_pb2 import Assignment, Minor, Path, WorstPaths
from .v1.network_pb2 import Placement
from .v1.partition_pb2 import (
    Annuli,
    ChopSummary,
    CutPath,
    MovedBoundaries,
    Parts,
    PartitionSummary,
)
from .v1.reduction_pb2 import Report
from .v1.shortcut_pb2 import Centres, Supernodes

if TYPE_CHECKING:
    import networkx


def _table(kind: type[Message]) -> Any:
    """Declares a field that starts empty, and may be too long to print."""
    return field(default_factory=kind, repr=False)


class Joined:
    def _add(self, kind: str, chunk: Any) -> None:
        """Appends an event's lists to the field of its name, if there is one."""
        whole = vars(self).get(kind)
        if isinstance(whole, Message):
            whole.MergeFrom(chunk)


class _Described(Joined):
    """A whole result, which a notebook shows as a short table."""

    def describe(self) -> str:
        """Returns a short summary, for people."""
        return _summary.as_text(self._facts())

    def _repr_html_(self) -> str:
        return _summary.as_html(self._facts())

    def _facts(self) -> _summary.Facts:
        return _summary.of_message(vars(self)["summary"])


@dataclass(kw_only=True)
class Placed(_Described):
    """The result of a call that has terminals."""

    _terminals: Terminals = field(
        default_factory=lambda: Terminals(Graph(()), (), Points()), repr=False, compare=False
    )

    @property
    def placements(self) -> list[Placement]:
        """Where each terminal is, if the call has a network, points, changes or turns."""
        return self._terminals.placements

    def points_frame(self) -> Any:
        """Returns the caller's points as a table, with their own order and columns.

        It adds where each went: snap_x, snap_y, snap_distance, snap_vertex and
        snap_edge_id; whether that is `far`; and whether the changes `cut_off` it.
        """
        return self._terminals.points_frame()


@dataclass
class CheckResult(_Described):
    """Whether a graph is series-parallel, with a witness if it is not."""

    graph: Graph
    summary: CheckSummary = field(default_factory=CheckSummary)
    clawed_cycle: ClawedCycle = _table(ClawedCycle)

    @property
    def branch_vertices(self) -> tuple[Vertex, ...]:
        """The clawed cycle's root and its paths' ends, if there is one."""
        return tuple(map(self.graph.vertex, self.summary.branch_vertices))


@dataclass(kw_only=True)
class _Decomposition(Joined):
    tree: Tree = _table(Tree)
    classes: Classes = _table(Classes)
    hammocks: Hammocks = _table(Hammocks)


@dataclass
class DecomposeResult(_Decomposition, _Described):
    """A hammock decomposition."""

    graph: Graph
    summary: DecomposeSummary = field(default_factory=DecomposeSummary)
    base_tree: EdgeSet = _table(EdgeSet)
    redundant_edges: EdgeSet = _table(EdgeSet)
    ears: Ears = _table(Ears)


@dataclass(kw_only=True)
class _Chop(_Decomposition):
    annuli: Annuli = _table(Annuli)
    moved_boundaries: MovedBoundaries = _table(MovedBoundaries)


@dataclass
class ChopResult(_Chop, _Described):
    """A division into annuli."""

    graph: Graph
    summary: ChopSummary = field(default_factory=ChopSummary)
    cut_edges: EdgeSet = _table(EdgeSet)
    witness: CutPath = _table(CutPath)

    @cached_property
    def witness_vertices(self) -> list[Vertex]:
        """With `measure`, the short path that is cut `summary.most_cuts` times."""
        return [self.graph.vertices[vertex] for vertex in self.witness.vertices]

    @cached_property
    def annulus_of(self) -> dict[Vertex, int]:
        """The number of each vertex's annulus."""
        rows = zip(self.annuli.vertices, self.annuli.annuli)
        return {self.graph.vertices[vertex]: annulus for vertex, annulus in rows}


@dataclass
class Level(_Chop):
    """The chop of all the pieces of a partition that are still too wide."""

    width: float
    pieces: int
    #: How many of them have a K4 minor, and so are chopped without hammocks.
    plain_pieces: int


@dataclass(kw_only=True)
class _Partition(Joined):
    levels: list[Level] = field(default_factory=list)
    parts: Parts = _table(Parts)

    def _add(self, kind: str, chunk: Any) -> None:
        if kind == "level":
            self.levels.append(Level(chunk.width, chunk.pieces, chunk.plain_pieces))
        elif self.levels:
            self.levels[-1]._add(kind, chunk)
        super()._add(kind, chunk)


@dataclass
class PartitionResult(_Partition, _Described):
    """A division into connected parts, with the levels that lead to it."""

    graph: Graph
    summary: PartitionSummary = field(default_factory=PartitionSummary)

    @cached_property
    def part_of(self) -> dict[Vertex, int]:
        """The number of each vertex's part."""
        rows = zip(self.parts.vertices, self.parts.parts)
        return {self.graph.vertices[vertex]: part for vertex, part in rows}


@dataclass
class Round(_Partition):
    """One round of the hammock method, with levels, or of the shortcut method."""

    delta: float
    #: The shortcut method's cop decomposition, with its skeletons and buffers.
    supernodes: Supernodes = _table(Supernodes)
    #: The centre and the supernode of each of that method's parts.
    centres: Centres = _table(Centres)


@dataclass
class ReduceResult(Placed):
    """A minor, with its assignment and its report."""

    graph: Graph
    report: Report = field(default_factory=Report)
    minor: Minor = _table(Minor)
    assignment: Assignment = _table(Assignment)
    #: On request, a path in the input for each edge of the minor.
    paths: list[Path] = field(default_factory=list, repr=False)
    worst_paths: WorstPaths = _table(WorstPaths)
    rounds: list[Round] = field(default_factory=list, repr=False)
    #: With a network, points, changes or turns, the call works on a graph of its own, the
    #: kernel. These are the ids of its vertices, by the indexes that messages then have.
    kernel_ids: list[str] = field(default_factory=list, repr=False)
    #: The coordinate system of the minor's x and y, if it is known.
    crs: Any = field(default=None, repr=False)

    def _add(self, kind: str, chunk: Any) -> None:
        if kind == "vertices":
            self.kernel_ids.extend(chunk.ids)
        if kind == "round":
            self.rounds.append(Round(chunk.delta))
        elif self.rounds:
            self.rounds[-1]._add(kind, chunk)
        if kind == "paths":
            for path in chunk.paths:
                if not self.paths or self.paths[-1].minor_edge != path.minor_edge:
                    self.paths.append(Path())
                self.paths[-1].MergeFrom(path)
        super()._add("report" if kind == "summary" else kind, chunk)

    def _facts(self) -> _summary.Facts:
        return _summary.of_report(self.report)

    @cached_property
    def vertices(self) -> list[Vertex]:
        """The vertices of the minor."""
        return [self.graph._own_vertex(id) for id in self.minor.vertices]

    @cached_property
    def edges(self) -> list[tuple[Vertex, Vertex, float]]:
        """The edges of the minor, as (source, target, weight)."""
        vertex = self.graph._own_vertex
        edges = self.minor.edges
        return [(vertex(e.source), vertex(e.target), e.weight) for e in edges]

    @cached_property
    def cluster_of(self) -> dict[Vertex, Vertex]:
        """The kept vertex of each vertex that reaches a terminal."""
        vertices = [*map(self.graph._own_vertex, self.kernel_ids)] or self.graph.vertices
        rows = zip(vertices, self.assignment.clusters)
        return {vertex: vertices[cluster] for vertex, cluster in rows if cluster >= 0}

    @cached_property
    def vertex_of(self) -> dict[Hashable, Vertex]:
        """The minor's vertex for each terminal, and for each point by its name."""
        return dict(zip(self._terminals.labels, self._terminals.vertices()))

    @property
    def non_terminals_at_least(self) -> int | None:
        """With a budget: no minor that meets it keeps fewer other vertices."""
        has_bound = self.report.HasField("non_terminals_at_least")
        return self.report.non_terminals_at_least if has_bound else None

    @property
    def optimum_at_least(self) -> float | None:
        """A distortion that no terminal-only minor beats. None with a budget or directions."""
        return self.report.optimum_at_least if self.report.HasField("optimum_at_least") else None

    @property
    def forcing_terminals(self) -> list[Vertex]:
        """The terminals that force that bound."""
        return [self.graph._own_vertex(id) for id in self.report.forcing_terminals]

    def to_networkx(
        self, weight: str = "weight", *, split_arrivals: bool = False
    ) -> "networkx.Graph":
        """Returns the minor as a networkx graph on the caller's own vertices.

        An edge has its length in the attribute `weight`. If paths were asked
        for, its attribute "path" lists the vertices that it stands for.

        Where the `Graph` keeps attributes, the minor has those of the input and
        of its vertices, and is a multigraph if the input was. With paths, an
        edge then has "geometry", the "keys" and "edges" of its steps, and the
        "length", "travel_time" and "osmid" of OSMnx, as far as the input has them.
        With a kernel it has "geometry", "edge_ids" and the sums that were asked for,
        and a vertex has "x", "y", and the columns of its "points".

        networkx would let a path cross a vertex that has "no_through". With
        `split_arrivals` it cannot: such a vertex gets a second one, at which its
        trips end. That is its attribute "arrival". A vertex that stands for a part
        of a junction, because of turns, has the attribute "junction".
        """
        return to_networkx(self, weight, split_arrivals)
