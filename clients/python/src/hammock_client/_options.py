"""Checks arguments, since protobuf and gRPC refuse one without naming it."""

import math
import reprlib
from numbers import Real
from typing import Any, TypeVar

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.duration_pb2 import Duration
from google.protobuf.message import Message

from ._errors import HammockError, invalid_argument
from ._ids import text
from ._source import each

_Options = TypeVar("_Options", bound=Message)

_EXPECTED = {
    FieldDescriptor.TYPE_BOOL: "True or False",
    FieldDescriptor.TYPE_DOUBLE: "a number",
    FieldDescriptor.TYPE_INT32: "a whole number below 2**31",
    FieldDescriptor.TYPE_UINT64: "a whole number from 0 to 2**64 - 1",
}
# Ten years. A longer time is no limit, and far longer ones overflow in gRPC.
_FOREVER = 10 * 365 * 24 * 3600
# It stands for an effort of 0, since to the service 0 means the default.
_LEAST_EFFORT = 1e-12


def options(kind: type[_Options], **given: Any) -> _Options:
    """Fills a message field by field. The server judges the values' ranges."""
    message: _Options = kind()
    for name, value in given.items():
        try:
            message.MergeFrom(kind(**{name: _plain(value)}))
        except (TypeError, ValueError, OverflowError):
            expected = _EXPECTED[message.DESCRIPTOR.fields_by_name[name].type]
            raise _refusal(f"options.{name}", expected, value) from None
    return message


def string(value: Any, field: str) -> str:
    if not isinstance(value, str):
        raise _refusal(field, "a string", value)
    return text(value)


def names(value: Any, field: str) -> list[str]:
    """Reads a list of distinct names, or a single one."""
    listed = [value] if isinstance(value, str) else list(each(value, field, "names"))
    if not all(isinstance(name, str) for name in listed):
        raise _refusal(field, "a list of names", value)
    return list(dict.fromkeys(listed))


def effort(value: Any) -> Any:
    return _LEAST_EFFORT if isinstance(value, Real) and not value else value


def time_limit(value: Any) -> Duration | None:
    field = "options.time_limit"
    seconds = _seconds(value, field)
    if seconds is None:
        return None
    if seconds < 0:
        raise _refusal(field, "0 or more seconds", value)
    duration = Duration()
    duration.FromNanoseconds(math.ceil(seconds * 1e9))  # Up, since 0 is no limit.
    return duration


def timeout(value: Any) -> float | None:
    seconds = _seconds(value, "timeout")
    return None if seconds is None else max(seconds, 0)


def _seconds(value: Any, field: str) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real) or value != value:
        raise _refusal(field, "a number of seconds", value)
    if value < -_FOREVER:
        return -_FOREVER
    return float(value) if value < _FOREVER else None


def _plain(value: Any) -> Any:
    """Unwraps a NumPy scalar, which only some versions of protobuf take."""
    return value.item() if getattr(value, "shape", None) == () else value


def _refusal(field: str, expected: str, value: Any) -> HammockError:
    return invalid_argument(field, f"it must be {expected}, not {reprlib.repr(value)}")
