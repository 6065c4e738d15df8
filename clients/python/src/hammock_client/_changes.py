"""Reads the changes of one call. They have the columns of a file of changes."""

import reprlib
from collections.abc import Mapping
from typing import Any

from ._details import number, records
from ._errors import invalid_argument
from ._graph import Graph
from ._points import is_blank
from .v1 import network_pb2 as pb

_KINDS = "closed", "factor", "weight"
_DIRECTIONS = {
    "both": pb.DIRECTION_UNSPECIFIED,
    "forward": pb.DIRECTION_FORWARD,
    "backward": pb.DIRECTION_BACKWARD,
}


def read_changes(graph: Graph, given: Any) -> list[pb.Change]:
    changes: list[pb.Change] = []
    for index, row in enumerate(records(given, "changes", "changes")):
        at = f"changes[{index}]"
        if not isinstance(row, Mapping) or is_blank(row.get("edge_id")):
            raise invalid_argument(at, f"{reprlib.repr(row)} is no mapping with an 'edge_id'")
        fields = _fields({name: cell for name, cell in row.items() if not is_blank(cell)}, at)
        if fields:
            ids = graph._edge_ids(row["edge_id"], at)
            changes += (pb.Change(edge_id=id, **fields) for id in ids)
    return changes


def _fields(row: Mapping[Any, Any], at: str) -> dict[str, Any]:
    """Returns none for a row that only says that its edge is not closed."""
    if row.get("closed", False) not in (True, False):
        raise invalid_argument(at, f"'closed' is True or False, not {reprlib.repr(row['closed'])}")
    fields: dict[str, Any] = {"closed": True} if row.get("closed") else {}
    fields |= {kind: number(row[kind], at) for kind in _KINDS[1:] if kind in row}
    if len(fields) > 1 or not any(kind in row for kind in _KINDS):
        raise invalid_argument(at, "a change has one of 'closed', 'factor' and 'weight'")
    direction = str(row.get("direction", "both"))
    if direction not in _DIRECTIONS:
        raise invalid_argument(at, f"{direction!r} is not one of {', '.join(_DIRECTIONS)}")
    return fields and {**fields, "direction": _DIRECTIONS[direction]}
