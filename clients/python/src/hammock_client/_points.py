"""Reads points from lists, mappings and tables, and keeps the caller's columns."""

import math
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._errors import invalid_argument
from ._source import each
from ._table import is_table

_USUAL_COORDINATES = [
    ("x", "y"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("long", "lat"),
    ("longitude", "latitude"),
]
_FIELD = "points"


@dataclass
class Points:
    """Each list has an item for each point."""

    #: What the caller knows it by: its name, or else its label in a table, or else its number.
    labels: list[Hashable] = field(default_factory=list)
    places: list[tuple[float, float]] = field(default_factory=list)
    #: All that the caller said of it.
    records: list[Mapping[Any, Any]] = field(default_factory=list)
    #: The caller's table, if the points came in one.
    table: Any = None

    def add(self, label: Hashable, x: Any, y: Any, record: Mapping[Any, Any]) -> None:
        try:
            place = float(x), float(y)
            hash(label)
            if not all(map(math.isfinite, place)):
                raise ValueError("a coordinate is missing, or infinite")
        except (TypeError, ValueError, OverflowError) as cause:
            message = f"cannot read the point {reprlib.repr(label)}: {cause}"
            raise invalid_argument(f"{_FIELD}[{len(self.labels)}]", message) from None
        self.labels.append(label)
        self.places.append(place)
        self.records.append(record)


def has_points(given: Any) -> bool:
    """Tells a table or a GeoSeries from a list of vertices."""
    return is_table(given) or hasattr(type(given), "to_crs")


def read_points(given: Any, first_number: int, crs: Callable[[], Any]) -> Points:
    """`crs` gives the graph's coordinate system, or None. It may cost a call."""
    if has_points(given):
        return _from_table(given if is_table(given) else given.to_frame("geometry"), crs)
    points = Points()
    if isinstance(given, Mapping):
        for name, item in given.items():
            _add_item(points, name, item)
    else:
        for number, item in enumerate(each(given, _FIELD, "points"), first_number):
            _add_item(points, number, item)
    return points


def _add_item(points: Points, label: Hashable, item: Any) -> None:
    at = f"{_FIELD}[{len(points.labels)}]"
    if isinstance(item, Mapping):
        x, y = _coordinate_names(list(item), at)
        points.add(_label(item, label), item[x], item[y], item)
        return
    if hasattr(item, "x") and hasattr(item, "y"):  # as a point of Shapely has
        cells = [getattr(item, "name", label), item.x, item.y]
    else:
        cells = list(each(item, at, "coordinates"))
        if len(cells) == 2:
            cells.insert(0, label)
        elif len(cells) != 3 or not isinstance(cells[0], str):
            raise invalid_argument(at, f"{reprlib.repr(item)} is not (x, y) or (name, x, y)")
    points.add(cells[0], cells[1], cells[2], dict(zip(("name", "x", "y"), cells)))


def _from_table(table: Any, crs: Callable[[], Any]) -> Points:
    if hasattr(type(table), "to_crs"):
        xs, ys = _from_geometry(table.geometry, crs)
    else:
        xs, ys = (table[name].tolist() for name in _coordinate_names(list(table.columns), _FIELD))
    points = Points(table=table)
    for label, x, y, record in zip(table.index.tolist(), xs, ys, table.to_dict("records")):
        points.add(_label(record, label), x, y, record)
    return points


def _from_geometry(shapes: Any, crs: Callable[[], Any]) -> tuple[list[float], list[float]]:
    for row, shape in enumerate(shapes):
        if getattr(shape, "geom_type", None) != "Point" or shape.is_empty:
            raise invalid_argument(f"{_FIELD}[{row}]", "its geometry is not a point")
    wanted = None if shapes.crs is None else crs()
    if wanted is not None:
        shapes = shapes.to_crs(wanted)
    return shapes.x.tolist(), shapes.y.tolist()


def _coordinate_names(names: Sequence[Hashable], at: str) -> tuple[Hashable, Hashable]:
    by_text = {str(name).strip().lower(): name for name in names}
    found = [(by_text[x], by_text[y]) for x, y in _USUAL_COORDINATES if {x, y} <= set(by_text)]
    if not found:
        raise invalid_argument(at, f"name the coordinates x and y, or lon and lat, not {names}")
    if len(found) > 1:
        raise invalid_argument(at, f"the coordinates may be {found[0]} or {found[1]}: keep one")
    return found[0]


def _label(record: Mapping[Any, Any], otherwise: Hashable) -> Any:
    names = (cell for column, cell in record.items() if str(column).strip().lower() == "name")
    return next((name for name in names if not is_blank(name)), otherwise)


def is_blank(cell: Any) -> bool:
    """Whether a cell holds None, the empty text, NaN or the NA of pandas."""
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, str) and not cell)
