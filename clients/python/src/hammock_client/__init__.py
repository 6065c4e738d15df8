"""A client of Hammock, which shrinks a weighted graph to its terminals.

Start with `Client`. The schema's messages are in `hammock_client.v1`.
"""

from ._call import Call
from ._client import Client
from ._errors import HammockError, IncompleteStreamError
from ._graph import Graph
from ._prepare import prepare
from ._results import (
    CheckResult,
    ChopResult,
    DecomposeResult,
    Level,
    PartitionResult,
    ReduceResult,
    Round,
)
from ._trips import DistancesResult, RoutesResult

__all__ = [
    "Call",
    "CheckResult",
    "ChopResult",
    "Client",
    "DecomposeResult",
    "DistancesResult",
    "Graph",
    "HammockError",
    "IncompleteStreamError",
    "Level",
    "PartitionResult",
    "ReduceResult",
    "Round",
    "RoutesResult",
    "prepare",
]
