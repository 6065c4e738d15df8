"""Usage: router.py stops GRAPH > TERMINALS
       router.py trips|legal-trips GRAPH TERMINALS MINOR PATHS [REPORT]

Routes cars with networkx, on a graph that it reads by itself, by the rules of
docs/streets.md: OpenStreetMap XML or OSMnx's GraphML. "stops" picks terminals. "trips"
prints the number of ordered pairs with a path, and their least and largest stretch in
the minor. "legal-trips" obeys turns too. With a report, the minor is a plain graph, in
which trips end at the report's arrivals.
"""

import csv
import json
import math
import random
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

import networkx as nx

STOPS = 60
EARTH_RADIUS = 6_371_008.8
LINKED = "motorway trunk primary secondary tertiary".split()
ROADS = {*LINKED, *(f"{road}_link" for road in LINKED)}
ROADS |= {"unclassified", "residential", "living_street", "service", "road"}
MODES = ["motorcar", "motor_vehicle", "vehicle"]
SIGNS = {"yes", "designated", "permissive"}
REFUSALS = set("no private permit restricted delivery emergency psv bus taxi".split())
NO_ROADS = {("area", "yes"), ("service", "emergency_access"), ("service", "bus")}
GATES = set("no entrance gate lift_gate swing_gate sliding_gate sally_port".split())
GATES |= {"cattle_grid", "toll_booth", "border_control", "height_restrictor"}
OPENINGS = {
    "bollard": {("bollard", "rising")},
    "kerb": {("kerb", "lowered"), ("kerb", "flush"), ("highway", "crossing")},
}

Tags = dict[str, str]
Place = tuple[float, float]
Row = dict[str, str]


@dataclass(eq=False)
class Arc:
    tail: str
    head: str
    way: str
    length: float


Trip = tuple[Arc, ...]


@dataclass
class Streets:
    leaving: dict[str, list[Arc]] = field(default_factory=lambda: defaultdict(list))
    barriers: set[str] = field(default_factory=set)
    forbidden: set[Trip] = field(default_factory=set)

    def arcs(self) -> Iterator[Arc]:
        return (arc for arcs in list(self.leaving.values()) for arc in arcs)


def metres(a: Place, b: Place) -> float:
    lon1, lat1, lon2, lat2 = map(math.radians, (*a, *b))
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    haversine = math.sin((lat2 - lat1) / 2) ** 2 + across
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(haversine))


def tags_of(element: ElementTree.Element) -> Tags:
    return {tag.attrib["k"]: tag.attrib["v"] for tag in element.iter("tag")}


def first_of(tags: Tags, keys: list[str]) -> str:
    return next((tags[key] for key in keys if key in tags), "")


def is_open(tags: Tags, side: str) -> bool:
    keys = [key for mode in [*MODES, "access"] for key in (f"{mode}:{side}", mode)]
    if first_of(tags, keys) in REFUSALS:
        return False
    signed = "highway" in tags and tags.get("motorcar") in SIGNS
    if not signed and (tags.get("highway") not in ROADS or NO_ROADS & tags.items()):
        return False
    oneway = first_of(tags, [*(f"oneway:{mode}" for mode in MODES), "oneway"])
    circles = tags.get("junction") in ("roundabout", "circular")
    if not oneway and (circles or tags["highway"] == "motorway"):
        oneway = "yes"
    against = ("-1", "reverse") if side == "forward" else ("yes", "true", "1")
    return oneway not in against


def stops_cars(tags: Tags) -> bool:
    access = first_of(tags, [*MODES, "access"])
    if access in REFUSALS or "barrier" not in tags:
        return access in REFUSALS
    if tags.get("locked") == "yes" and access not in SIGNS:
        return True
    opening = OPENINGS.get(tags["barrier"], set()) & tags.items()
    return not access and not opening and tags["barrier"] not in GATES


def add_restriction(streets: Streets, relation: ElementTree.Element) -> None:
    """Takes those via a node."""
    tags = tags_of(relation)
    kind = first_of(tags, [*(f"restriction:{mode}" for mode in MODES), "restriction"])
    excepted = set(tags.get("except", "").split(";"))
    if tags.get("type") != "restriction" or not kind or excepted & {*MODES}:
        return
    member = {m.attrib["role"]: m.attrib["ref"] for m in relation.iter("member")}
    exits = streets.leaving.get(member.get("via", ""), [])
    named = [arc for arc in exits if arc.way == member.get("to")]
    if kind.startswith("only_") and named:
        named = [arc for arc in exits if arc not in named]
    for entry in streets.arcs():
        if (entry.way, entry.head) == (member.get("from"), member.get("via")):
            streets.forbidden.update((entry, arc) for arc in named)


def read_streets(name: str) -> Streets:
    streets = Streets()
    if name.endswith(".graphml"):
        for u, v, length in nx.read_graphml(name).edges(data="length"):
            streets.leaving[u].append(Arc(u, v, "", float(length)))
        return streets
    root = ElementTree.parse(name).getroot()
    nodes = {node.attrib["id"]: node for node in root.iter("node")}
    places = {
        v: (float(node.attrib["lon"]), float(node.attrib["lat"]))
        for v, node in nodes.items()
    }
    streets.barriers = {v for v, node in nodes.items() if stops_cars(tags_of(node))}
    for way in root.iter("way"):
        tags = tags_of(way)
        ids = [node.attrib["ref"] for node in way.iter("nd")]
        for side, line in ("forward", ids), ("backward", ids[::-1]):
            for u, v in zip(line, line[1:]):
                if u in places and v in places and is_open(tags, side):
                    length = metres(places[u], places[v])
                    streets.leaving[u].append(Arc(u, v, way.attrib["id"], length))
    for relation in root.iter("relation"):
        add_restriction(streets, relation)
    return streets


def ways_on(streets: Streets, last: Arc, legal: bool) -> list[Arc]:
    arcs = streets.leaving.get(last.head, [])
    if last.head in streets.barriers and any(arc.head != last.tail for arc in arcs):
        return []
    if not legal:
        return arcs
    arcs = [arc for arc in arcs if (last, arc) not in streets.forbidden]
    return [arc for arc in arcs if arc.head != last.tail] or arcs


def line_graph(streets: Streets, legal: bool) -> Any:
    """Has a vertex for each arc, and ("from", v) and ("to", v) for each vertex."""
    moves = nx.DiGraph()
    for arc in streets.arcs():
        moves.add_edge(("from", arc.tail), arc, weight=arc.length)
        moves.add_edge(arc, ("to", arc.head), weight=0)
        for after in ways_on(streets, arc, legal):
            moves.add_edge(arc, after, weight=after.length)
    return moves


def minor_graph(rows: list[Row], arrivals: dict[str, str] | None) -> Any:
    """Has the same ends as a line graph."""
    minor = nx.DiGraph()
    for row in rows:
        source, target, weight = row["source"], row["target"], float(row["weight"])
        minor.add_edge(("from", source), target, weight=weight)
        minor.add_edge(target, ("to", target), weight=0)
        if arrivals is not None or row.get("source_no_through") != "true":
            minor.add_edge(source, target, weight=weight)
    for terminal, arrival in (arrivals or {}).items():
        minor.add_edge(arrival, ("to", terminal), weight=0)
    return minor


def read_rows(name: str) -> list[Row]:
    with open(name, encoding="utf-8") as table:
        return list(csv.DictReader(table))


def trips_from(graph: Any, source: str, stops: list[str]) -> dict[str, float]:
    graph.add_node(("from", source))
    found = nx.single_source_dijkstra_path_length(graph, ("from", source))
    return {t: found["to", t] for t in stops if t != source and ("to", t) in found}


def stretches(moves: Any, stops: list[str], minor: Any) -> Iterator[float]:
    for source in stops:
        driven = trips_from(moves, source, stops)
        claimed = trips_from(minor, source, stops)
        for target in driven.keys() ^ claimed.keys():
            sys.exit(f"only one graph has a path from {source} to {target}")
        yield from (claimed[t] / length for t, length in driven.items() if length > 0)


def check_paths(streets: Streets, rows: list[Row], legal: bool) -> None:
    """The id of a split junction's vertex starts with that of its node."""
    node, taken = "", list[Arc]()
    for row in rows:
        last, node = node, re.sub(r"\D.*", "", row["vertex"])
        if row["step"] == "0":
            taken = []
        elif node != last:
            choices = [a for arc in taken for a in ways_on(streets, arc, legal)]
            choices = choices if taken else streets.leaving[last]
            taken = [arc for arc in choices if arc.head == node]
            if not taken:
                sys.exit(f"no car may go on from {last} to {node}")


def main(verb: str, graph: str, *files: str) -> None:
    streets = read_streets(graph)
    if verb == "stops":
        vertices = {v for arc in streets.arcs() for v in (arc.tail, arc.head)}
        chosen = random.Random(1).sample(sorted(vertices), STOPS)
        print("\n".join(sorted({*chosen, *(streets.barriers & vertices)})))
        return
    terminals, arcs, paths, *report = files
    with open(terminals, encoding="utf-8") as lines:
        stops = lines.read().split()
    arrivals = None
    if report:
        with open(report[0], encoding="utf-8") as text:
            arrivals = json.load(text).get("arrivals") or {}
    legal = verb == "legal-trips"
    check_paths(streets, read_rows(paths), legal)
    minor = minor_graph(read_rows(arcs), arrivals)
    found = list(stretches(line_graph(streets, legal), stops, minor))
    print(len(found), min(found), max(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
