"""Use what version 2 added, with the server at argv[1]."""

import sys

from hammock_client import Client, Graph

ring = [("a", "b", 1), ("b", "c", 2), ("c", "a", 4)]
terminals = ["a", "b", "c"]

with Client(sys.argv[1]) as client:
    for closed in "", "b":
        graph = Graph(ring, directed=True, no_through=list(closed))
        rows = client.distances(graph, terminals).rows
        print("from a:", *(f"{min(cell, 99):g}" for cell in rows[0]))
    graph = Graph(ring, directed=True)
    result = client.reduce(graph, ["a", "c"], max_distortion=1, paths=True)
    print("arcs:", *sorted(f"{u}{v}={weight:g}" for u, v, weight in result.edges))
    if client.verify(graph, ["a", "c"], result.edges, result.cluster_of).valid:
        print("verify: valid")
    report = client.reduce(ring, terminals, method="shortcut").report
    print(f"shortcut: optimum at least {report.optimum_at_least:g}")
