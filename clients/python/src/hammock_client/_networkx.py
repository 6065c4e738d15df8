"""Turns a minor into a networkx graph that is like the input."""

import ast
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from . import _arrivals
from ._graph import Graph
from ._source import Attributes
from .v1.minor_pb2 import Path

if TYPE_CHECKING:
    from ._results import ReduceResult

# The minor remembers under this name where its weights are, for verify. That is
# no entry of `minor.graph`, which would end up in the user's files.
WEIGHT_NOTE = "_hammock_weight"
# The attributes that OSMnx adds up when it joins edges.
_SUMMED = "length", "travel_time"


def to_networkx(result: "ReduceResult", weight: str, split_arrivals: bool) -> Any:
    graph = result.graph
    minor = _empty_like(graph._attributes, graph.directed or result.report.directed)
    setattr(minor, WEIGHT_NOTE, weight)
    if result.crs is not None:
        minor.graph.setdefault("crs", result.crs)
    _add_vertices(minor, result)

    data: list[dict[str, Any]] = [{weight: length} for _, _, length in result.edges]
    for path, found in zip(result.paths, _along_paths(result)):
        for name, value in [*zip(result.report.obeyed.sums, path.sums), *found.items()]:
            data[path.minor_edge].setdefault(name, value)
    minor.add_edges_from((u, v, own) for (u, v, _), own in zip(result.edges, data))

    listed = [*graph.no_through, *map(graph._own_vertex, result.minor.no_through)]
    closed = [vertex for vertex in dict.fromkeys(listed) if vertex in minor]
    if split_arrivals:
        _arrivals.split(minor, closed)
    elif closed:
        minor.add_nodes_from(closed, no_through=True)
        _arrivals.warn_if_crossed(minor, closed, result._terminals.vertices(), weight)
    return minor


def _empty_like(kept: Attributes | None, directed: bool) -> Any:
    import networkx

    if kept and kept.multigraph:
        minor = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    else:
        minor = networkx.DiGraph() if directed else networkx.Graph()
    if kept:
        minor.graph.update(kept.graph)
        if "crs" in kept.graph:
            minor.graph["crs"] = _readable(kept.graph["crs"])
    return minor


def _add_vertices(minor: Any, result: "ReduceResult") -> None:
    graph, terminals = result.graph, result._terminals
    own, kept = graph._own_vertex, graph._attributes
    junctions = {own(split.vertex): own(split.junction) for split in result.minor.junctions}
    minor.add_nodes_from(result.vertices)
    for vertex, x, y in zip(result.vertices, result.minor.x, result.minor.y):
        if math.isfinite(x):
            minor.nodes[vertex].update(x=x, y=y)
    if kept:
        for vertex in result.vertices:
            minor.nodes[vertex].update(kept.vertices.get(junctions.get(vertex, vertex), {}))
    for vertex, junction in junctions.items():
        minor.nodes[vertex]["junction"] = junction
    for number, vertex in enumerate(terminals.vertices()):
        if record := terminals.record(number):
            minor.nodes[vertex].setdefault("points", []).append(record)


def _along_paths(result: "ReduceResult") -> Iterator[dict[str, Any]]:
    graph, kept = result.graph, result.graph._attributes
    if result.report.HasField("kernel"):
        yield from (_as_sent(graph, path) for path in result.paths)
        return
    trace = _tracer(graph, kept or Attributes())
    for path in result.paths:
        found = _along(graph, kept, path, trace) if kept else {}
        yield {"path": [graph.vertices[v] for v in path.vertices], **found}


def _as_sent(graph: Graph, path: Path) -> dict[str, Any]:
    """A kernel's edges may be parts of the input's, so only the server knows their attributes."""
    found: dict[str, Any] = {"path": [graph._own_vertex(id) for id in path.vertex_ids]}
    if path.edge_ids:
        found["edge_ids"] = [graph._own_edge(id) for id in path.edge_ids]
    if path.x:
        with suppress(ImportError):  # Without Shapely there is no type for a line.
            from ._geometry import line_string

            found["geometry"] = line_string(path.x, path.y)
    return found


def _readable(crs: Any) -> Any:
    """Old files of OSMnx have the text of a Python dict, which pyproj refuses."""
    if not (isinstance(crs, str) and crs.startswith("{'")):
        return crs
    try:
        settings = dict(ast.literal_eval(crs))
    except (SyntaxError, TypeError, ValueError):
        return crs
    return settings.get("init", settings) if set(settings) <= {"init", "no_defs"} else settings


def _tracer(graph: Graph, kept: Attributes) -> Callable[[Path], Any]:
    try:
        from ._geometry import Tracer
    except ImportError:  # Without Shapely there is no type for a line.
        return lambda _: None
    return Tracer(graph, kept).trace


def _along(
    graph: Graph, kept: Attributes, path: Path, trace: Callable[[Path], Any]
) -> dict[str, Any]:
    """The attributes that an edge of the minor gets from the edges of its path."""
    found: dict[str, Any] = {}
    if graph._keys is not None:
        found["keys"] = [graph.key(edge) for edge in path.edges]
    if kept.multigraph:
        found["edges"] = [(*graph.edge(edge)[:2], graph.key(edge)) for edge in path.edges]
    if not kept.edges:
        return found
    steps = [kept.edges[edge] for edge in path.edges]
    for name in _SUMMED:
        with suppress(KeyError, TypeError, ValueError):  # A part of a sum would mislead.
            found[name] = math.fsum(float(step[name]) for step in steps)
    if all("osmid" in step for step in steps):
        found["osmid"] = _ways(steps)
    line = trace(path)
    if line is not None:
        found["geometry"] = line
    return found


def _ways(steps: Sequence[Mapping[Any, Any]]) -> Any:
    """One id, or a list of several. OSMnx tells edges apart by them."""
    cells = (step["osmid"] for step in steps)
    ids = (id for cell in cells for id in (cell if isinstance(cell, list) else [cell]))
    distinct = list(dict.fromkeys(ids))
    return distinct[0] if len(distinct) == 1 else distinct
