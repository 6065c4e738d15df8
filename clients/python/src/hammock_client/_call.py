"""A running call: its events, its end, and its result."""

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

import grpc
from google.protobuf.message import Message

from ._errors import HammockError, IncompleteStreamError, from_rpc_error, too_old
from ._graph import Graph
from ._progress import ProgressBar
from .v1.graph_pb2 import ClawedCycle
from .v1.network_pb2 import Obeyed

Event = TypeVar("Event", bound=Message)
Result = TypeVar("Result")

_REFUSALS = grpc.StatusCode.INVALID_ARGUMENT, grpc.StatusCode.UNIMPLEMENTED


class Call(Generic[Event, Result]):
    """A job that has been sent. Iterate for its events, as they are computed.

    `event.WhichOneof("event")` tells an event's kind. Leaving the loop early
    cancels the job, as does leaving a `with` block. A failure, a cancel and a
    stream without its summary all raise HammockError.
    """

    def __init__(
        self,
        stream: Any,
        graph: Graph,
        result: Result,
        add: Callable[[str, Any], None],
        *,
        progress: bool = False,
        owner: object = None,
        asked: Obeyed | None = None,
        is_old: Callable[[], bool] = bool,
    ) -> None:
        #: The graph that the events' indexes and ids refer to.
        self.graph = graph
        self._stream, self._result, self._add = stream, result, add
        self._clawed_cycle = ClawedCycle()
        self._has_summary = False
        self._bar = ProgressBar() if progress else None
        self._owner = owner  # A local server ends when nothing refers to it.
        # What the server has yet to confirm. Until it has, no event is passed on.
        self._unconfirmed = {} if asked is None else _fields(asked)
        self._is_old = is_old

    def __iter__(self) -> Iterator[Event]:
        if self._has_summary:
            return
        try:
            for event in self._stream:
                kind = event.WhichOneof("event")  # None from a newer schema
                if self._unconfirmed and kind != "progress":
                    self._confirm(event.obeyed)
                if kind == "summary":
                    self._check_mode(event.summary)
                if kind:
                    self._add(kind, getattr(event, kind))
                if kind == "progress" and self._bar:
                    self._bar.show(event.progress)
                if kind == "clawed_cycle":
                    self._clawed_cycle.MergeFrom(event.clawed_cycle)
                self._has_summary |= kind == "summary"
                yield event
        except grpc.RpcError as cause:
            raise self._explain(cause) from None
        finally:
            self.cancel()
            if self._bar:
                self._bar.erase()
        if not self._has_summary:
            message = "the stream ended without its summary"
            raise IncompleteStreamError(grpc.StatusCode.DATA_LOSS, message)

    def result(self) -> Result:
        """Waits for the events that are left, and returns all of them, joined."""
        for _ in self:
            pass
        return self._result

    def cancel(self) -> None:
        """Stops the job, unless it has ended. Any thread may call this."""
        self._stream.cancel()

    def __enter__(self) -> "Call[Event, Result]":
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()

    def _check_mode(self, summary: Any) -> None:
        if self.graph.directed and not summary.directed:
            raise too_old("ignored the graph's directions, so its answer would be wrong")

    def _confirm(self, obeyed: Obeyed) -> None:
        stated = _fields(obeyed)
        ignored = [name for name, value in self._unconfirmed.items() if stated.get(name) != value]
        if ignored:
            raise _ignoring(ignored)
        self._unconfirmed = {}

    def _explain(self, cause: grpc.RpcError) -> HammockError:
        error, claw = from_rpc_error(cause), self._clawed_cycle
        # An older server finds fault with what is left of the call.
        if self._unconfirmed and error.code in _REFUSALS and self._is_old():
            return _ignoring(list(self._unconfirmed))
        reset = error.code == grpc.StatusCode.CANCELLED and not self._stream.cancelled()
        if reset and self._stream.time_remaining() == 0:
            # At the deadline the server resets the stream, which may beat our timer.
            error = HammockError(grpc.StatusCode.DEADLINE_EXCEEDED, "Deadline Exceeded")
        paths = claw.first_path, claw.second_path, claw.third_path
        if error.branch_vertices and all(paths):
            # The status has ids, perhaps shortened. Indexes give the objects.
            branches = paths[0][0], *(path[-1] for path in paths)
            error.branch_vertices = tuple(self.graph.vertices[v] for v in branches)
            error.clawed_cycle = claw
        return error


def _fields(obeyed: Obeyed) -> dict[str, Any]:
    fields = {field.name: value for field, value in obeyed.ListFields()}
    return {name: list(value) if name == "sums" else value for name, value in fields.items()}


def _ignoring(names: list[str]) -> HammockError:
    # Details are sent only for the sake of something else.
    listed = ", ".join(name for name in names if name != "details") or "edge ids"
    return too_old(f"ignored the call's {listed}, so its answer would be wrong")
