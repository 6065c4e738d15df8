"""Cuts a job into messages of a size that every server and proxy takes.

gRPC runs these generators in a thread of its own and hides their errors, so
whatever can fail is done before the call, by the functions that return lists.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from google.protobuf.message import Message

from ._claim import claimed_edges
from ._details import Details
from ._errors import invalid_argument
from ._graph import Graph, GraphLike, check_hashable
from .v1 import graph_pb2
from .v1.minor_pb2 import Minor
from .v1.service_pb2 import VerifyRequest
from .v1.verification_pb2 import Membership, PackedMemberships

_PIECE_BYTES = 256 << 10
# The most that the encoding adds to an item's ids.
_ITEM_BYTES = 24

_Item = TypeVar("_Item")
_Message = TypeVar("_Message", bound=Message)


def _batches(
    items: Iterable[_Item], size: Callable[[_Item], int]
) -> Iterator[list[_Item]]:
    batch: list[_Item] = []
    room = _PIECE_BYTES
    for item in items:
        batch.append(item)
        room -= size(item) + _ITEM_BYTES
        if room <= 0:
            yield batch
            batch, room = [], _PIECE_BYTES
    if batch:
        yield batch


def _slices(rows: int, row_bytes: int) -> Iterator[slice]:
    step = _PIECE_BYTES // row_bytes
    return (slice(start, start + step) for start in range(0, rows, step))


def _parts(column: Sequence[_Item], row_bytes: int) -> Iterator[Sequence[_Item]]:
    return (column[rows] for rows in _slices(len(column), row_bytes))


def id_batches(ids: Iterable[str]) -> Iterator[list[str]]:
    return _batches(ids, lambda id: len(id.encode()))


def message_batches(messages: Iterable[_Message]) -> Iterator[list[_Message]]:
    return _batches(messages, lambda message: int(message.ByteSize()))


def graph_requests(first: Any, graph: Graph) -> Iterator[Any]:
    """Sent in the `first` request, the size gets a job that is too big refused at once."""
    size = graph_pb2.GraphSize(vertices=len(graph.ids), edges=len(graph._weights))
    first.graph.CopyFrom(graph_pb2.Graph(size=size, directed=graph.directed))
    return chain([first], (type(first)(graph=piece) for piece in _graph_pieces(graph)))


def _graph_pieces(graph: Graph) -> Iterator[graph_pb2.Graph]:
    for ids in _batches(map(str.encode, graph.ids), len):
        packed = graph_pb2.PackedGraph(id_text=b"".join(ids), id_lengths=map(len, ids))
        yield graph_pb2.Graph(packed=packed)
    for rows in _slices(len(graph._weights), 16):
        packed = graph_pb2.PackedGraph(
            sources=graph._sources[rows],
            targets=graph._targets[rows],
            weights=graph._weights[rows],
        )
        yield graph_pb2.Graph(packed=packed)
    closed = (graph.ids[graph._indexes[vertex]] for vertex in graph.no_through)
    for batch in id_batches(closed):
        yield graph_pb2.Graph(no_through=batch)


def detail_pieces(details: Details) -> list[graph_pb2.Graph]:
    column = graph_pb2.GraphDetails
    columns = [column(degrees=details.degrees)]
    columns += (column(edge_ids=ids) for ids in id_batches(details.edge_ids))
    columns += (column(backward=cells) for cells in _parts(details.backward, 1))
    for name, values in details.sums.items():
        parts = (graph_pb2.SumColumn(name=name, values=cells) for cells in _parts(values, 8))
        columns += (column(sums=[part]) for part in parts)
    for places in _parts(details.places, 16):
        x, y = zip(*places)
        columns.append(column(x=x, y=y))
    for bends in _parts(details.bends, 20):
        edges, x, y = zip(*bends)
        columns.append(column(bend_edges=edges, bend_x=x, bend_y=y))
    return [
        graph_pb2.Graph(obey_turns=details.obey_turns),
        *(graph_pb2.Graph(details=piece) for piece in columns),
        *(graph_pb2.Graph(turns=batch) for batch in message_batches(details.turns)),
    ]


def minor_requests(graph: Graph, minor: GraphLike, weight: str | None) -> list[VerifyRequest]:
    name = graph._claimed_id
    edges = (
        graph_pb2.Edge(source=name(source), target=name(target), weight=length)
        for source, target, length in claimed_edges(graph, minor, weight)
    )
    batches = message_batches(edges)
    return [VerifyRequest(minor=Minor(edges=batch)) for batch in batches]


def assignment_requests(
    graph: Graph, assignment: Mapping[Hashable, Hashable], has_kernel: bool
) -> list[VerifyRequest]:
    """With a kernel all goes by id, since the indexes are not the graph's."""
    if not hasattr(assignment, "items"):
        raise invalid_argument("assignment", "give a mapping from each vertex to its cluster")
    indexes, name = graph._indexes, graph._claimed_id
    vertices, clusters, unknown = [], [], []
    for vertex, cluster in assignment.items():
        check_hashable(cluster, "assignment")
        if not has_kernel and vertex in indexes and cluster in indexes:
            vertices.append(indexes[vertex])
            clusters.append(indexes[cluster])
        else:  # It has no index, and the verdict must name it.
            unknown.append(Membership(vertex=name(vertex), cluster=name(cluster)))
    tables = (
        PackedMemberships(vertices=vertices[rows], clusters=clusters[rows])
        for rows in _slices(len(vertices), 8)
    )
    batches = message_batches(unknown)
    return [
        *(VerifyRequest(packed_assignment=table) for table in tables),
        *(VerifyRequest(assignment=batch) for batch in batches),
    ]
