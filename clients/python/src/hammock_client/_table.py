"""Reads a pandas table with a row for each edge, without importing pandas."""

import warnings
from collections.abc import Hashable, Sequence
from itertools import repeat
from typing import Any

from ._edges import report_no_weights
from ._errors import invalid_argument
from ._source import Attributes, Source

_USUAL_ENDS = [
    ("source", "target"),
    ("u", "v"),
    ("from", "to"),
    ("src", "dst"),
    ("from_node", "to_node"),
    ("node1", "node2"),
    ("origin", "destination"),
]
# The columns that to_networkx follows along a path, beside the geometry.
_CARRIED = "length", "travel_time", "osmid"
_TWO_WAY = {"false", "no", "0", "0.0"}


def is_table(graph: Any) -> bool:
    return hasattr(type(graph), "itertuples")


def from_table(
    table: Any,
    ends: tuple[Hashable, Hashable],
    weight: Hashable,
    directed: bool,
    keep_attributes: bool,
    field: str,
) -> Source:
    # Columns are read one by one, since a row would turn whole ids into floats.
    sources, targets = (_ids(table, name, field) for name in _end_names(table, ends, field))
    source = Source(zip(sources, targets, repeat(1.0)), keys=table.index.tolist())
    if weight in table.columns:
        source.edges = zip(sources, targets, _column(table, weight, field).tolist())
    elif weight is not None and len(table):
        first_row = table.iloc[0].drop(list(_end_names(table, ends, field)), errors="ignore")
        report_no_weights(field, weight, first_row.to_dict())
    if "oneway" in table.columns:
        source.one_way = True
        if directed:
            _check_two_way_rows(sources, targets, _column(table, "oneway", field).tolist())
    if keep_attributes:
        source.attributes = _attributes(table, field)
    return source


def end_columns(table: Any, field: str) -> Sequence[Sequence[Hashable]]:
    """Returns the sources and the targets of a table of pairs."""
    names = _usual_ends(table)
    if not names:
        raise invalid_argument(field, f"name the columns source and target, not {_names(table)}")
    return [_ids(table, name, field) for name in names]


def _names(table: Any) -> list[Hashable]:
    """The columns, and the levels of the index, where OSMnx keeps the ends."""
    return [*table.columns, *(name for name in table.index.names if name is not None)]


def _usual_ends(table: Any) -> Sequence[Hashable]:
    by_text = {str(name).strip().lower(): name for name in reversed(_names(table))}
    for source, target in _USUAL_ENDS:
        if source in by_text and target in by_text:
            return by_text[source], by_text[target]
    return ()


def _end_names(table: Any, ends: tuple[Hashable, Hashable], field: str) -> Sequence[Hashable]:
    names = _names(table)
    if ends == (None, None):
        if usual := _usual_ends(table):
            return usual
    elif all(end in names for end in ends):
        return ends
    message = f"name the ends with Graph(table, source=..., target=...), from {names}"
    raise invalid_argument(field, message)


def _column(table: Any, name: Hashable, field: str) -> Any:
    if name not in table.columns:
        return table.index.get_level_values(name)
    column = table[name]
    if column.ndim != 1:
        raise invalid_argument(field, f"the table has more than one column {name!r}")
    return column


def _ids(table: Any, name: Hashable, field: str) -> Sequence[Hashable]:
    column = _column(table, name, field)
    missing = column.isna().tolist()
    if True in missing:
        row = missing.index(True)
        raise invalid_argument(f"{field}[{row}]", f"the row has nothing under {name!r}")
    ids: list[Hashable] = column.tolist()
    return ids


def _check_two_way_rows(
    sources: Sequence[Hashable], targets: Sequence[Hashable], one_way: Sequence[Any]
) -> None:
    arcs = set(zip(sources, targets))
    lonely = sum(
        str(cell).lower() in _TWO_WAY and (target, source) not in arcs
        for source, target, cell in zip(sources, targets, one_way)
    )
    if lonely:
        warnings.warn(
            f"each row is one arc, but {lonely} whose 'oneway' is false have no row "
            "for the way back; add those rows"
        )


def _attributes(table: Any, field: str) -> Attributes:
    columns = {name: _column(table, name, field) for name in _CARRIED if name in table.columns}
    geometry = getattr(table, "geometry", None)  # GeoPandas may call its column otherwise.
    if geometry is not None:
        columns["geometry"] = geometry
    crs = getattr(geometry, "crs", None)
    rows = zip(*(column.tolist() for column in columns.values()))
    edges = [dict(zip(columns, row)) for row in rows]
    return Attributes(graph={} if crs is None else {"crs": crs}, edges=edges)
