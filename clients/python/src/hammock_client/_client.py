"""The RPCs."""

import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import wraps
from itertools import chain
from typing import Any, Literal, ParamSpec, TypeVar

from google.protobuf.message import Message

from . import _chop, _options, _upload
from ._call import Call
from ._channel import File, bearer, is_local, open_channel, tls_credentials
from ._errors import invalid_argument
from ._graph import Graph, GraphLike, as_graph, as_undirected
from ._local import LocalServer
from ._results import (
    CheckResult,
    ChopResult,
    DecomposeResult,
    DistancesResult,
    PartitionResult,
    ReduceResult,
)
from .v1 import reduction_pb2, service_pb2 as pb
from .v1.decomposition_pb2 import DecomposeOptions
from .v1.graph_pb2 import CheckOptions
from .v1.partition_pb2 import ChopOptions, PartitionOptions
from .v1.service_pb2_grpc import HammockServiceStub
from .v1.verification_pb2 import Verdict, VerifyOptions

_METHODS = {
    "best": reduction_pb2.METHOD_BEST,
    "hammock": reduction_pb2.METHOD_HAMMOCK,
    "relaxed-voronoi": reduction_pb2.METHOD_RELAXED_VORONOI,
    "voronoi": reduction_pb2.METHOD_VORONOI,
    "shortcut": reduction_pb2.METHOD_SHORTCUT,
}

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _whole(
    start: Callable[_Arguments, Call[Any, _Result]]
) -> Callable[_Arguments, _Result]:
    """Makes the method that returns a result from the one that streams it."""

    @wraps(start, assigned=["__module__", "__doc__"])
    def wait(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with start(*args, **kwargs) as call:
            return call.result()

    wait.__name__ = start.__name__.removeprefix("stream_")
    wait.__qualname__ = f"Client.{wait.__name__}"
    signature = inspect.signature(start)
    result = signature.return_annotation.__args__[1]
    setattr(wait, "__signature__", signature.replace(return_annotation=result))
    return wait


class Client:
    """Calls one server. Threads may share it.

    Each RPC has two methods with the same arguments. One, such as `reduce`,
    returns the whole result. The other, such as `stream_reduce`, returns a
    `Call` that yields the events. A graph is a `Graph`, or anything that one can
    be made from. `timeout` is the call's deadline in seconds, and `progress`
    shows a bar on standard error. The other keywords are the fields of the RPC's
    options in the schema.
    """

    _server: LocalServer | None = None

    def __init__(
        self,
        address: str,
        *,
        tls: bool = False,
        ca_file: File | None = None,
        cert_file: File | None = None,
        key_file: File | None = None,
        server_name: str | None = None,
        token: str | None = None,
        token_without_tls: bool = False,
    ) -> None:
        """Prepares to call HOST:PORT, and connects at the first call.

        `tls` turns on TLS, as does each of the next four. `ca_file` holds the
        authorities to trust, in PEM, in place of gRPC's. `cert_file` and
        `key_file` are for mutual TLS. `server_name` is the name in the server's
        certificate, if that is not HOST. `token` is a bearer token, which goes
        beyond loopback in plain text only with `token_without_tls`.
        """
        if not isinstance(address, str):
            raise ValueError(f"the address must be a string, HOST:PORT, not {address!r}")
        credentials = None
        if tls or (ca_file, cert_file, key_file, server_name) != (None,) * 4:
            credentials = tls_credentials(ca_file, cert_file, key_file)
        if token and not (credentials or token_without_tls or is_local(address)):
            raise ValueError(
                f"the token would go to {address} in plain text: "
                "use TLS, or set token_without_tls"
            )
        self._metadata = [bearer(token)] if token else []
        self._channel = open_channel(address, credentials, server_name)
        self._service = HammockServiceStub(self._channel)

    @classmethod
    def local(cls, binary: File | None = None) -> "Client":
        """Starts a server of its own, which has no limits and no other user can call.

        It runs `binary`, or else the one of the package hammock-bin, or else the
        `hammock` on the PATH. The server ends with `close`, or with this process.
        """
        server = LocalServer(binary)
        client = cls(server.address, token=server.token)
        client._server = server
        return client

    def close(self) -> None:
        """Closes the connection, cancels the calls on it, and ends a local server."""
        self._channel.close()
        if self._server:
            self._server.stop()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def stream_check(
        self, graph: GraphLike, *, timeout: float | None = None
    ) -> Call[pb.CheckResponse, CheckResult]:
        """Tells whether a graph is series-parallel, with a witness if it is not."""
        result = CheckResult(as_graph(graph))
        first = pb.CheckRequest(options=CheckOptions(omit_vertices=True))
        stream = self._send(self._service.Check, first, result.graph, timeout)
        return Call(stream, result.graph, result, result._add, owner=self)

    def stream_decompose(
        self,
        graph: GraphLike,
        *,
        root: Hashable | None = None,
        ears: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.DecomposeResponse, DecomposeResult]:
        """Finds the hammock decomposition of a series-parallel graph.

        Any other graph fails with FAILED_PRECONDITION and its branch vertices.
        """
        result = DecomposeResult(as_undirected(graph, "the hammock decomposition"))
        options = _options.options(DecomposeOptions, omit_vertices=True, ears=ears)
        if root is not None:
            options.root = result.graph._known_id(root, "options.root")
        first = pb.DecomposeRequest(options=options)
        stream = self._send(self._service.Decompose, first, result.graph, timeout)
        return Call(stream, result.graph, result, result._add, owner=self)

    def stream_chop(
        self,
        graph: GraphLike,
        width: float,
        *,
        root: Hashable | None = None,
        decomposition: bool = False,
        rule: Literal["plain", "printed", "repaired"] = "repaired",
        offset: float | None = None,
        measure: bool = False,
        force_exact: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.ChopResponse, ChopResult]:
        """Cuts a series-parallel graph into annuli of about this width.

        `offset` is added to every depth, in place of the rule's own. With `measure`,
        the summary has `most_cuts`, and the result the path that shows it.
        Any other graph fails with FAILED_PRECONDITION and its branch vertices.
        """
        result = ChopResult(as_undirected(graph, "a chop"))
        options = _options.options(
            ChopOptions,
            omit_vertices=True,
            width=width,
            decomposition=decomposition,
            rule=_chop.rule(rule),
            offset=offset,
            measure=measure,
            force_exact=force_exact,
        )
        if root is not None:
            options.root = result.graph._known_id(root, "options.root")
        first = pb.ChopRequest(options=options)
        stream = self._send(self._service.Chop, first, result.graph, timeout)
        return Call(stream, result.graph, result, _chop.checked(options, result._add), owner=self)

    def stream_partition(
        self,
        graph: GraphLike,
        delta: float,
        *,
        measure: bool = False,
        force_exact: bool = False,
        omit_levels: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.PartitionResponse, PartitionResult]:
        """Splits any graph into connected parts of diameter at most delta."""
        result = PartitionResult(as_undirected(graph, "a scattering partition"))
        options = _options.options(
            PartitionOptions,
            omit_vertices=True,
            delta=delta,
            measure=measure,
            force_exact=force_exact,
            omit_levels=omit_levels,
        )
        first = pb.PartitionRequest(options=options)
        stream = self._send(self._service.Partition, first, result.graph, timeout)
        return Call(stream, result.graph, result, result._add, owner=self)

    def stream_reduce(
        self,
        graph: GraphLike,
        terminals: Iterable[Hashable],
        *,
        method: Literal["best", "hammock", "relaxed-voronoi", "voronoi", "shortcut"] = "best",
        max_distortion: float | None = None,
        effort: float = 1,
        seed: int = 0,
        time_limit: float | None = None,
        force_exact: bool = False,
        paths: bool = False,
        rounds: bool = False,
        details: bool = False,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.ReduceResponse, ReduceResult]:
        """Shrinks any graph to a minor on its terminals, and measures it.

        With `max_distortion`, the minor keeps enough other vertices to stay
        within it. After `time_limit` seconds the search returns its best so
        far, and the report has `timed_out`, and `trimmed` if that is only the
        trimmed graph. After `timeout` seconds, in contrast, the call fails.
        """
        if not isinstance(method, str) or method not in _METHODS:
            message = f"{method!r} is not one of {', '.join(_METHODS)}"
            raise invalid_argument("options.method", message)
        result = ReduceResult(as_graph(graph))
        options = _options.options(
            reduction_pb2.ReduceOptions,
            omit_vertices=True,
            method=_METHODS[method],
            max_distortion=max_distortion,
            effort=_options.effort(effort),
            seed=seed,
            time_limit=_options.time_limit(time_limit),
            force_exact=force_exact,
            paths=paths,
            rounds=rounds,
            details=details,
        )
        first = pb.ReduceRequest(options=options)
        batches = _upload.terminal_batches(result.graph, terminals)
        rest = (pb.ReduceRequest(terminals=batch) for batch in batches)
        stream = self._send(self._service.Reduce, first, result.graph, timeout, rest)
        return Call(stream, result.graph, result, result._add, progress=progress, owner=self)

    def stream_verify(
        self,
        graph: GraphLike,
        terminals: Iterable[Hashable],
        minor: GraphLike,
        assignment: Mapping[Any, Hashable],
        *,
        minor_weight: str | None = None,
        force_exact: bool = False,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.VerifyResponse, Verdict]:
        """Judges a minor made anywhere. An invalid one is a verdict, not an error.

        `assignment` maps each vertex to the kept vertex of its cluster.
        `minor_weight` names the attribute with the minor's weights. By default
        that is the one that `to_networkx` used, or the graph's, or "weight".
        """
        graph, verdict = as_graph(graph), Verdict()
        first = pb.VerifyRequest(options=_options.options(VerifyOptions, force_exact=force_exact))
        batches = _upload.terminal_batches(graph, terminals)
        rest = [
            *(pb.VerifyRequest(terminals=batch) for batch in batches),
            *_upload.assignment_requests(graph, assignment),
            *_upload.minor_requests(graph, minor, minor_weight),
        ]
        stream = self._send(self._service.Verify, first, graph, timeout, rest)

        def add(kind: str, event: Message) -> None:
            if kind == "summary":
                verdict.MergeFrom(event)

        return Call(stream, graph, verdict, add, progress=progress, owner=self)

    def stream_distances(
        self,
        graph: GraphLike,
        terminals: Iterable[Hashable],
        *,
        keep_rows: bool = True,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.DistancesResponse, DistancesResult]:
        """Gives the exact distance from each terminal to each, in the order given.

        Without `keep_rows` the rows are only in the events, so that the table
        need not fit in memory.
        """
        graph = as_graph(graph)
        batches = _upload.terminal_batches(graph, terminals)
        result = DistancesResult(graph, [graph.vertex(id) for id in chain(*batches)])
        first = pb.DistancesRequest()
        rest = (pb.DistancesRequest(terminals=batch) for batch in batches)
        stream = self._send(self._service.Distances, first, graph, timeout, rest)

        def add(kind: str, event: Message) -> None:
            if keep_rows or kind != "rows":
                result._add(kind, event)

        return Call(stream, graph, result, add, progress=progress, owner=self)

    check = _whole(stream_check)
    decompose = _whole(stream_decompose)
    chop = _whole(stream_chop)
    partition = _whole(stream_partition)
    reduce = _whole(stream_reduce)
    verify = _whole(stream_verify)
    distances = _whole(stream_distances)

    def _send(
        self,
        rpc: Any,
        first: Any,
        graph: Graph,
        timeout: float | None,
        rest: Iterable[Message] = (),
    ) -> Any:
        """Starts a call: `first`, which has the options, the graph, then `rest`."""
        timeout = _options.timeout(timeout)
        if self._server:
            self._server.check()
        first.graph.CopyFrom(_upload.graph_size(graph))
        pieces = (type(first)(graph=piece) for piece in _upload.graph_pieces(graph))
        requests: Iterator[Message] = chain([first], pieces, rest)
        return rpc(requests, timeout=timeout, metadata=self._metadata)
