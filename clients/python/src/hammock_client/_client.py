"""The RPCs."""

import inspect
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cache, wraps
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar

import grpc
from google.protobuf.message import Message

from . import _chop, _options, _upload
from ._call import Call
from ._channel import File, bearer, is_local, open_channel, tls_credentials
from ._errors import HammockError, from_rpc_error, invalid_argument, too_old
from ._graph import Graph, GraphLike, as_graph, as_undirected
from ._local import LocalServer
from ._question import Question
from ._results import CheckResult, ChopResult, DecomposeResult, PartitionResult, ReduceResult
from ._trips import DistancesResult, RoutesResult
from .v1 import reduction_pb2, service_pb2 as pb
from .v1.decomposition_pb2 import DecomposeOptions
from .v1.distances_pb2 import DistancesOptions
from .v1.graph_pb2 import CheckOptions
from .v1.network_pb2 import Network, Obeyed
from .v1.partition_pb2 import ChopOptions, PartitionOptions
from .v1.routes_pb2 import RoutesOptions
from .v1.service_pb2_grpc import HammockServiceStub
from .v1.verification_pb2 import Verdict, VerifyOptions

_METHODS = {
    "best": reduction_pb2.METHOD_BEST,
    "hammock": reduction_pb2.METHOD_HAMMOCK,
    "relaxed-voronoi": reduction_pb2.METHOD_RELAXED_VORONOI,
    "voronoi": reduction_pb2.METHOD_VORONOI,
    "shortcut": reduction_pb2.METHOD_SHORTCUT,
}

Snap: TypeAlias = Literal["edge", "vertex"]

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

    `distances`, `routes`, `reduce` and `verify` share these:

    - The graph may be the name of a network that the server holds.
    - `points` are more terminals: a list of (x, y), of (name, x, y) or of
      mappings; a mapping from names to (x, y); or a table with x and y, lon and
      lat, or a geometry. A table may also stand in the place of `terminals`. They
      `snap` to the nearest edge or vertex, perhaps of the `largest_component`.
    - `changes` are mappings, or the rows of a table, with "edge_id", one of
      "closed", "factor" and "weight", and perhaps "direction".
    - `pairs` are (source, target), or a table with those columns. They name a
      terminal by its vertex, and a point by its "name", or else by its label in its
      table, or else by its number. With no terminals, they bring their own.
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
    def local(
        cls, binary: File | None = None, *, networks: Mapping[str, File] | None = None
    ) -> "Client":
        """Starts a server of its own, which has no limits and no other user can call.

        It runs `binary`, or else the one of the package hammock-bin, or else the
        `hammock` on the PATH. The server ends with `close`, or with this process.
        It holds the `networks`, which map names to files. A file that `prepare`
        did not write is prepared first, with no options.
        """
        server = LocalServer(binary, networks)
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
        graph: GraphLike | str,
        terminals: Iterable[Hashable] = (),
        *,
        points: Any = None,
        snap: Snap = "edge",
        largest_component: bool = False,
        changes: Any = None,
        pairs: Any = None,
        method: Literal["best", "hammock", "relaxed-voronoi", "voronoi", "shortcut"] = "best",
        max_distortion: float | None = None,
        slack: float = 0,
        max_non_terminals: int | None = None,
        fewest_edges: bool = False,
        keep_edges: Iterable[Hashable] = (),
        effort: float = 1,
        seed: int = 0,
        time_limit: float | None = None,
        force_exact: bool = False,
        paths: bool = False,
        sums: Iterable[str] = (),
        omit_assignment: bool = False,
        rounds: bool = False,
        details: bool = False,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.ReduceResponse, ReduceResult]:
        """Shrinks any graph to a minor on its terminals, and measures it.

        With `max_distortion`, the minor keeps enough other vertices to stay
        within it. With `pairs`, no other pair has a promise. `keep_edges` lists
        edge ids, and `sums` implies `paths`.

        After `time_limit` seconds the search returns its best so far, and the
        report has `timed_out`, and `trimmed` if that is only the trimmed graph.
        After `timeout` seconds, in contrast, the call fails.
        """
        if not isinstance(method, str) or method not in _METHODS:
            message = f"{method!r} is not one of {', '.join(_METHODS)}"
            raise invalid_argument("options.method", message)
        question = self._question(graph, terminals, points, changes, pairs, timeout)
        summed = question.sums(sums)
        confirmed = {
            "slack": slack,
            "max_non_terminals": max_non_terminals,
            "fewest_edges": fewest_edges,
            "omit_assignment": omit_assignment,
        }
        question.asked.MergeFrom(_options.options(Obeyed, **confirmed))
        options = _options.options(
            reduction_pb2.ReduceOptions,
            omit_vertices=not question.has_kernel or question.asked.omit_assignment,
            snap=question.snap(snap, largest_component),
            method=_METHODS[method],
            max_distortion=max_distortion,
            effort=_options.effort(effort),
            seed=seed,
            time_limit=_options.time_limit(time_limit),
            force_exact=force_exact,
            paths=True if summed else paths,
            sums=summed,
            rounds=rounds,
            details=details,
            **confirmed,
            **question.keep_edges(keep_edges),
        )
        result = ReduceResult(question.graph, crs=question.crs(), _terminals=question.terminals)
        requests = question.requests(pb.ReduceRequest(options=options))
        return self._ask(
            self._service.Reduce, question, requests, result, result._add, progress, timeout
        )

    def stream_verify(
        self,
        graph: GraphLike | str,
        terminals: Iterable[Hashable],
        minor: GraphLike,
        assignment: Mapping[Any, Hashable],
        *,
        points: Any = None,
        snap: Snap = "edge",
        largest_component: bool = False,
        changes: Any = None,
        pairs: Any = None,
        slack: float = 0,
        minor_weight: str | None = None,
        force_exact: bool = False,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.VerifyResponse, Verdict]:
        """Judges a minor made anywhere. An invalid one is a verdict, not an error.

        `assignment` maps each vertex to the kept vertex of its cluster.
        `minor_weight` names the attribute with the minor's weights. By default
        that is the one that `to_networkx` used, or the graph's, or "weight".
        Give the points and changes that `reduce` had.
        """
        question = self._question(graph, terminals, points, changes, pairs, timeout)
        options = _options.options(
            VerifyOptions,
            force_exact=force_exact,
            slack=slack,
            snap=question.snap(snap, largest_component),
        )
        question.asked.slack = options.slack
        claim = [
            *_upload.assignment_requests(question.graph, assignment, question.has_kernel),
            *_upload.minor_requests(question.graph, minor, minor_weight),
        ]
        verdict = Verdict()

        def add(kind: str, event: Message) -> None:
            if kind == "summary":
                verdict.MergeFrom(event)

        requests = question.requests(pb.VerifyRequest(options=options), claim)
        return self._ask(self._service.Verify, question, requests, verdict, add, progress, timeout)

    def stream_distances(
        self,
        graph: GraphLike | str,
        terminals: Iterable[Hashable] = (),
        *,
        points: Any = None,
        snap: Snap = "edge",
        largest_component: bool = False,
        changes: Any = None,
        pairs: Any = None,
        sources: Iterable[Hashable] | None = None,
        targets: Iterable[Hashable] | None = None,
        sums: Iterable[str] = (),
        keep_rows: bool = True,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.DistancesResponse, DistancesResult]:
        """Gives the exact distance from each terminal to each, in the order given.

        `sources` and `targets` choose the rows and the columns. With `pairs`
        there is no table. `sums` are added up along the same shortest paths.

        Without `keep_rows` the rows are only in the events, so that the table
        need not fit in memory.
        """
        question = self._question(graph, terminals, points, changes, pairs, timeout)
        options = DistancesOptions(
            sources=question.terminals.chosen(sources, "options.sources"),
            targets=question.terminals.chosen(targets, "options.targets"),
            sums=question.sums(sums),
            snap=question.snap(snap, largest_component),
        )
        question.asked.sources, question.asked.targets = len(options.sources), len(options.targets)
        result = DistancesResult._awaiting(question, options)
        add = result._add if keep_rows else _dropping(result._add, "rows", "pairs")
        requests = question.requests(pb.DistancesRequest(options=options))
        return self._ask(
            self._service.Distances, question, requests, result, add, progress, timeout
        )

    def stream_routes(
        self,
        graph: GraphLike | str,
        terminals: Iterable[Hashable] = (),
        *,
        pairs: Any,
        points: Any = None,
        snap: Snap = "edge",
        largest_component: bool = False,
        changes: Any = None,
        sums: Iterable[str] = (),
        omit_geometry: bool = False,
        omit_edge_ids: bool = False,
        edges: bool = False,
        keep_routes: bool = True,
        progress: bool = False,
        timeout: float | None = None,
    ) -> Call[pb.RoutesResponse, RoutesResult]:
        """Gives a shortest path for each pair, in order, with its edge ids, sums and line.

        Without `keep_routes` they are only in the events, so that they need not
        fit in memory.
        """
        question = self._question(graph, terminals, points, changes, pairs, timeout)
        question.need_details()
        options = _options.options(
            RoutesOptions,
            sums=question.sums(sums),
            snap=question.snap(snap, largest_component),
            omit_geometry=omit_geometry,
            omit_edge_ids=omit_edge_ids,
            edges=edges,
        )
        crs = None if omit_geometry else question.crs()
        result = RoutesResult(
            question.graph, crs=crs, _terminals=question.terminals, _pairs=question.pairs
        )
        add = result._add if keep_routes else _dropping(result._add, "routes")
        requests = question.requests(pb.RoutesRequest(options=options))
        return self._ask(self._service.Routes, question, requests, result, add, progress, timeout)

    check = _whole(stream_check)
    decompose = _whole(stream_decompose)
    chop = _whole(stream_chop)
    partition = _whole(stream_partition)
    reduce = _whole(stream_reduce)
    verify = _whole(stream_verify)
    distances = _whole(stream_distances)
    routes = _whole(stream_routes)

    def list_networks(self, *, timeout: float | None = None) -> dict[str, Network]:
        """Describes the networks that the server holds, by name."""
        response = self._unary(self._service.ListNetworks, pb.ListNetworksRequest(), timeout)
        return {network.name: network for network in response.networks}

    def find_edges(
        self, network: str, name: str, *, timeout: float | None = None
    ) -> dict[str, str]:
        """Finds a street by its name. Returns the ids of its edges, each with its full name."""
        request = pb.FindEdgesRequest(
            network=_options.string(network, "network"), name=_options.string(name, "name")
        )
        response = self._unary(self._service.FindEdges, request, timeout)
        if response.left_out:
            warnings.warn(f"{response.left_out:,} more edges match {name!r}", stacklevel=2)
        if not response.edges:  # Or closing the street would do nothing, in silence.
            warnings.warn(f"no edge of {network!r} has the name {name!r}", stacklevel=2)
        return {edge.edge_id: edge.name for edge in response.edges}

    def _question(
        self, graph: Any, terminals: Any, points: Any, changes: Any, pairs: Any, timeout: Any
    ) -> Question:
        @cache
        def describe(name: str) -> Network:
            # The call itself is refused for an unknown name.
            return self.list_networks(timeout=timeout).get(name, Network())

        return Question(graph, terminals, points, changes, pairs, describe)

    def _ask(
        self,
        rpc: Any,
        question: Question,
        requests: Iterator[Message],
        result: _Result,
        add: Callable[[str, Any], None],
        progress: bool,
        timeout: float | None,
    ) -> Call[Any, _Result]:
        """Starts a call that has terminals."""

        def add_with_places(kind: str, chunk: Any) -> None:
            add(kind, chunk)
            if kind == "placements":
                question.terminals.placements.extend(chunk.placements)
            elif kind == "summary":
                question.terminals.warn()

        return Call(
            self._start(rpc, requests, timeout),
            question.graph,
            result,
            add_with_places,
            progress=progress,
            owner=self,
            asked=question.asked,
            is_old=lambda: self._is_old(timeout),
        )

    def _is_old(self, timeout: float | None) -> bool:
        try:
            self.list_networks(timeout=timeout)
        except HammockError as error:
            return bool(error.code == grpc.StatusCode.UNIMPLEMENTED)
        return False

    def _unary(self, rpc: Any, request: Message, timeout: float | None) -> Any:
        try:
            return self._start(rpc, request, timeout)
        except grpc.RpcError as cause:
            if cause.code() == grpc.StatusCode.UNIMPLEMENTED:
                raise too_old("cannot hold networks") from None
            raise from_rpc_error(cause) from None

    def _send(self, rpc: Any, first: Message, graph: Graph, timeout: float | None) -> Any:
        """Starts a call that has only options, which are in `first`, and a graph."""
        return self._start(rpc, _upload.graph_requests(first, graph), timeout)

    def _start(self, rpc: Any, requests: Any, timeout: float | None) -> Any:
        timeout = _options.timeout(timeout)
        if self._server:
            self._server.check()
        return rpc(requests, timeout=timeout, metadata=self._metadata)


def _dropping(add: Callable[[str, Any], None], *kinds: str) -> Callable[[str, Any], None]:
    return lambda kind, chunk: None if kind in kinds else add(kind, chunk)
