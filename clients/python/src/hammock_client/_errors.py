"""The errors of a call, with the server's details as attributes."""

from collections.abc import Hashable
from contextlib import suppress

import grpc
from google.protobuf import any_pb2
from google.protobuf.message import DecodeError

from .internal import status_pb2
from .v1.graph_pb2 import ClawedCycle

_FAILURES = {code.value[0]: code for code in grpc.StatusCode if code.value[0]}


class HammockError(Exception):
    """A call that failed. A detail that does not apply is None or empty."""

    #: The field of the request at fault, such as "graph.edges[7]".
    field: str | None = None
    #: The server's limit that refused the job, such as "max-edges".
    limit: str | None = None
    #: The seconds after which the same job may succeed.
    retry_after: float | None = None
    #: The four branch vertices of a graph that is not series-parallel.
    branch_vertices: tuple[Hashable, ...] = ()
    #: The whole witness of that, in indexes.
    clawed_cycle: ClawedCycle | None = None

    def __init__(self, code: grpc.StatusCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code.name}: {self.message}"


class IncompleteStreamError(HammockError):
    """A stream ended with no error and no summary. Its code is DATA_LOSS."""


def invalid_argument(field: str, message: str) -> HammockError:
    """Refuses input that cannot be sent, as the server refuses the rest."""
    error = HammockError(grpc.StatusCode.INVALID_ARGUMENT, f"{field}: {message}")
    error.field = field
    return error


def too_old(what: str) -> HammockError:
    message = f"the server {what}: it needs a newer version of Hammock"
    return HammockError(grpc.StatusCode.UNIMPLEMENTED, message)


def from_rpc_error(cause: grpc.RpcError) -> HammockError:
    error = HammockError(cause.code(), cause.details() or "")
    trailers = dict(cause.trailing_metadata() or ())
    with suppress(DecodeError):  # Damaged details must not hide the error itself.
        sent = status_pb2.Status.FromString(trailers.get("grpc-status-details-bin", b""))
        # A proxy may reset the stream after a refusal in mid-upload. gRPC then
        # reports the reset, and the server's status survives only here.
        if sent.code in _FAILURES:
            error = HammockError(_FAILURES[sent.code], sent.message)
        for detail in sent.details:
            _add_detail(error, detail)
    return error


def _add_detail(error: HammockError, detail: any_pb2.Any) -> None:
    match detail.type_url.rpartition("/")[2]:
        case "google.rpc.BadRequest":
            fields = status_pb2.BadRequest.FromString(detail.value).field_violations
            error.field = fields[0].field if fields else None
        case "google.rpc.QuotaFailure":
            limits = status_pb2.QuotaFailure.FromString(detail.value).violations
            error.limit = limits[0].subject if limits else None
        case "google.rpc.RetryInfo":
            delay = status_pb2.RetryInfo.FromString(detail.value).retry_delay
            error.retry_after = delay.seconds + delay.nanos / 1e9
        case "google.rpc.PreconditionFailure":
            failure = status_pb2.PreconditionFailure.FromString(detail.value)
            error.branch_vertices = tuple(v.subject for v in failure.violations)
