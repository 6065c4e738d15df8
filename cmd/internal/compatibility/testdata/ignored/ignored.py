"""Usage: ignored.py ADDRESS

Prints the error of each job that a released server would misread, or "answered".
"""

import sys
from collections.abc import Callable

from hammock_client import Client, Graph, HammockError

ends, pairs = ["a", "b"], [("a", "b")]
arcs = [("a", "b", {"weight": 1, "id": "ab", "toll": 2})]
places = {"a": (0, 0), "b": (1, 0)}
graph = Graph(arcs, edge_id="id", sums=["toll"], coordinates=places)
closure = [{"edge_id": "ab", "closed": True}]
clusters = {"a": "a", "b": "b"}
with Client(sys.argv[1]) as client:
    jobs: list[Callable[[], object]] = [
        lambda: client.list_networks(),
        lambda: client.find_edges("city", "High Street"),
        lambda: client.distances("city", ends),
        lambda: client.distances(graph, ends, points=[(0.5, 0)]),
        lambda: client.distances(graph, points=[(0.5, 0)]),
        lambda: client.distances(graph, ends, changes=closure),
        lambda: client.distances(graph, ends, pairs=pairs),
        lambda: client.distances(graph, ends, sources=["b"]),
        lambda: client.distances(graph, ends, targets=["b"]),
        lambda: client.distances(graph, ends, sums=["toll"]),
        lambda: client.distances(Graph(arcs, directed=True, turns=True), ends),
        lambda: client.routes(graph, pairs=pairs),
        lambda: client.reduce("city", ends),
        lambda: client.reduce(graph, ends, pairs=pairs),
        lambda: client.reduce(graph, ends, max_distortion=1, slack=1),
        lambda: client.reduce(graph, ends, max_non_terminals=0),
        lambda: client.reduce(graph, ends, max_distortion=1, fewest_edges=True),
        lambda: client.reduce(graph, ends, keep_edges=["ab"]),
        lambda: client.verify(graph, ends, arcs, clusters, slack=1),
        lambda: client.verify(graph, ends, arcs, clusters, changes=closure),
    ]
    for job in jobs:
        try:
            job()
            print("answered")
        except HammockError as error:
            print(error)
