"""The rules of a chop, and the check that a server has obeyed its options."""

from collections.abc import Callable
from typing import Any

import grpc

from ._errors import HammockError, invalid_argument
from .v1 import partition_pb2 as pb

_RULES = {
    "plain": pb.CHOP_RULE_PLAIN,
    "printed": pb.CHOP_RULE_PRINTED,
    "repaired": pb.CHOP_RULE_UNSPECIFIED,
}


def rule(name: object) -> int:
    if not isinstance(name, str) or name not in _RULES:
        raise invalid_argument("options.rule", f"{name!r} is not one of {', '.join(_RULES)}")
    return _RULES[name]


def checked(asked: pb.ChopOptions, add: Callable[[str, Any], None]) -> Callable[[str, Any], None]:
    """Wraps add, so that it refuses the summary of a server that dropped an option."""

    def add_checked(kind: str, event: Any) -> None:
        ignored = _ignored(asked, event) if kind == "summary" else None
        if ignored:
            raise HammockError(
                grpc.StatusCode.UNIMPLEMENTED,
                f"the server ignored the option {ignored}, so its answer would be "
                "wrong: it needs a newer version of Hammock",
            )
        add(kind, event)

    return add_checked


def _ignored(asked: pb.ChopOptions, summary: pb.ChopSummary) -> str | None:
    if asked.rule != summary.rule:
        return "rule"
    if asked.HasField("offset") and not summary.HasField("offset"):
        return "offset"
    if asked.measure and not summary.HasField("most_cuts"):
        return "measure"
    return None
