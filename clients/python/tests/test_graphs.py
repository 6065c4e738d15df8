"""What a graph may be. TestPythonSuite in clients/integration starts the servers."""

import itertools
import math
import os
import pickle
import subprocess
import sys
import unittest
import warnings

import grpc
import networkx as nx

from hammock_client import Client, Graph, HammockError
from hammock_client.v1 import reduction_pb2, verification_pb2


class Anonymous:
    def __str__(self):
        return "same"


class GraphTest(unittest.TestCase):
    def setUp(self):
        self.client = Client(os.environ["PLAIN_SERVER"])
        self.addCleanup(self.client.close)

    def distance(self, graph, source, target):
        (edge,) = self.client.reduce(graph, [source, target]).edges
        self.assertCountEqual(edge[:2], [source, target])
        return edge[2]

    def test_each_form_of_edge(self):
        edges = [("a", "b"), ["b", "c", 0], ("c", "d", "2.5"), ("d", "e", {"weight": 4})]
        self.assertEqual(self.distance(edges, "a", "e"), 7.5)
        self.assertEqual(self.distance(iter(edges), "a", "e"), 7.5)
        self.assertEqual(self.distance({("a", "b"): 2, ("b", "c"): 3}, "a", "c"), 5)

    def test_each_kind_of_networkx_graph(self):
        for kind in nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph:
            with self.subTest(kind.__name__):
                graph = kind()
                graph.add_weighted_edges_from([(0, 1, 9), (0, 1, 2), (2, 1, 3), (1, 1, 1)])
                self.assertEqual(self.distance(Graph(graph, directed=False), 0, 2), 5)
                # A multigraph's view of its edges ends each with a key, not a weight.
                self.assertEqual(self.distance(graph.edges, 0, 2), 5)

    def test_ignored_directions_are_not_silent(self):
        graph = nx.DiGraph([(0, 1), (2, 1)])
        with self.assertWarnsRegex(UserWarning, "directed=True"):
            result = self.client.reduce(graph, [0, 2])
        self.assertIs(type(result.to_networkx()), nx.Graph)
        self.assertEqual(result.edges[0][2], 2)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            Graph(graph, directed=False)
            Graph(graph.to_undirected())

    def test_distances_keep_the_order_and_the_repeats(self):
        graph = Graph([(1, "1", 2), ("1", (), 3)], ["alone"])
        terminals = [(), 1, "alone", ()]
        result = self.client.distances(graph, iter(terminals))
        far = math.inf
        table = [[0, 5, far, 0], [5, 0, far, 5], [far, far, 0, far], [0, 5, far, 0]]
        self.assertEqual(result.terminals, terminals)
        self.assertEqual(result.to_numpy().tolist(), table)
        self.assertEqual(result.summary.unreachable_cells, 6)
        call = self.client.stream_distances(graph, terminals, keep_rows=False)
        rows = [list(row.distances) for event in call for row in event.rows.rows]
        self.assertEqual((rows, call.result().rows), (table, []))

    def test_directed_distances(self):
        ring = nx.cycle_graph(4, nx.DiGraph)
        for graph, no_through, table in [
            (ring, [], [[0, 1], [3, 0]]),
            (ring, [2], [[0, 1], [math.inf, 0]]),
            (ring.to_undirected(), [], [[0, 1], [1, 0]]),
        ]:
            sent = Graph(graph, directed=True, no_through=no_through)
            self.assertEqual(self.client.distances(sent, [0, 1]).to_numpy().tolist(), table)

    def test_a_directed_graph_comes_back_as_its_own_kind(self):
        for kind in nx.DiGraph, nx.MultiDiGraph:
            graph = kind()
            graph.add_weighted_edges_from([(0, 1, 9), (0, 1, 2), (1, 2, 3), (2, 0, 7)])
            sent = Graph(graph, directed=True)
            result = self.client.reduce(sent, [0, 2], paths=True)
            minor = result.to_networkx()
            self.assertIs(type(minor), kind)
            arcs = {(u, v): data for u, v, data in minor.edges(data=True)}
            there, back = {"weight": 5, "path": [0, 1, 2]}, {"weight": 7, "path": [2, 0]}
            if kind is nx.MultiDiGraph:
                there["keys"], back["keys"] = [1, 0], [0]
                there["edges"], back["edges"] = [(0, 1, 1), (1, 2, 0)], [(2, 0, 0)]
            self.assertEqual(arcs, {(0, 2): there, (2, 0): back})
            self.assertTrue(result.report.directed)
            self.assertTrue(self.client.verify(sent, [0, 2], minor, result.cluster_of).valid)
            wrong = self.client.verify(sent, [0, 2], minor.reverse(), result.cluster_of)
            self.assertFalse(wrong.valid)

    def test_directions_are_refused_where_they_mean_nothing(self):
        graph = Graph([(0, 1)], directed=True)
        for call, field in [
            (lambda: self.client.decompose(graph), "graph.directed"),
            (lambda: self.client.chop(graph, 1), "graph.directed"),
            (lambda: self.client.partition(graph, 1), "graph.directed"),
            (lambda: Graph([(0, 1)], no_through=[0]), "graph.no_through"),
            (lambda: Graph([(0, 1)], directed=True, no_through=[2]), "graph.no_through[0]"),
        ]:
            with self.assertRaises(HammockError) as caught:
                call()
            self.assertEqual(caught.exception.field, field)

    def test_isolated_nodes(self):
        graph = nx.Graph()
        graph.add_nodes_from(["kept", "stray"])
        nx.add_path(graph, "abc")
        result = self.client.reduce(graph, ["a", "c", "kept"])
        minor = result.to_networkx()
        self.assertCountEqual(minor.nodes, ["a", "c", "kept"])
        self.assertEqual(list(nx.isolates(minor)), ["kept"])
        self.assertCountEqual(result.cluster_of, ["a", "b", "c", "kept"])
        self.assertEqual(result.report.unassigned_vertices, 1)

    def test_nodes_come_back_as_the_same_objects(self):
        nodes = [1, "1", "1#2", (1, 2), "(1, 2)", Anonymous(), Anonymous(), "", "é"]
        nodes += ["\ud800", "\\ud800", tuple(range(5000)), tuple(range(5001)), 1.5]
        graph = nx.path_graph(nodes)
        result = self.client.reduce(graph, nodes, paths=True)
        minor = result.to_networkx()
        self.assertCountEqual(map(id, minor), map(id, nodes))
        self.assertEqual(set(map(frozenset, minor.edges)), set(map(frozenset, graph.edges)))
        self.assertEqual(result.graph.ids[1:3], ["1", "1#2"])
        self.assertTrue(self.client.verify(graph, nodes, minor, result.cluster_of).valid)

    def test_to_networkx_has_weights_and_paths(self):
        graph = nx.grid_2d_graph(6, 6)
        for number, (u, v) in enumerate(graph.edges):
            graph.edges[u, v]["length"] = 1 + number % 7
        corners = list(itertools.product([0, 5], repeat=2))
        sent = Graph(graph, weight="length")
        result = self.client.reduce(sent, corners, max_distortion=1, paths=True)
        minor = result.to_networkx(weight="length")
        for u, v in itertools.combinations(corners, 2):
            self.assertEqual(
                nx.shortest_path_length(minor, u, v, "length"),
                nx.shortest_path_length(graph, u, v, "length"),
            )
        for u, v, data in minor.edges(data=True):
            self.assertEqual({data["path"][0], data["path"][-1]}, {u, v})
            self.assertEqual(nx.path_weight(graph, data["path"], "length"), data["length"])

    def test_missing_weights_are_not_silent(self):
        graph = nx.Graph([(0, 1, {"length": 5}), (1, 2)])
        with self.assertWarnsRegex(UserWarning, "1 of 2 edges"):
            self.assertEqual(self.distance(Graph(graph, weight="length"), 0, 2), 6)
        with self.assertRaisesRegex(HammockError, "no edge has the attribute 'km'"):
            Graph(graph, weight="km")
        graph.remove_edge(1, 2)
        with self.assertWarnsRegex(UserWarning, "each weighs 1.*such as 'length'"):
            self.assertEqual(self.distance(graph, 0, 1), 1)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertEqual(self.distance(Graph(graph, weight=None), 0, 1), 1)
            Graph(nx.Graph([(0, 1, {"name": "High Street", "lit": True})]))

    def test_bad_input_names_its_field(self):
        good = [(1, 2), (2, 3)]
        for edges, terminals, field in [
            (good + ["ab"], [1], "graph.edges[2]"),
            (good + [(1,)], [1], "graph.edges[2]"),
            (good + [(1, 2, 3, 4)], [1], "graph.edges[2]"),
            (good + [(1, 2, "far")], [1], "graph.edges[2]"),
            (good + [(1, 2, None)], [1], "graph.edges[2]"),
            (good + [([], 2)], [1], "graph.edges[2]"),
            (good + [{"source": 1, "target": 2}], [1], "graph.edges[2]"),
            (good + [(1, 2, -1)], [1], "graph.edges[2]"),
            (good + [(1, 2, float("nan"))], [1], "graph.edges[2]"),
            (good, [1, "3"], "terminals[1]"),
            (good, "13", "terminals"),
            (good, [], "terminals"),
            (good, 1, "terminals"),
            (good, [1, [3]], "terminals[1]"),
            (b"streets.csv", [1], "graph.edges"),
        ]:
            with self.subTest(edge=edges[-1], terminals=terminals):
                with self.assertRaises(HammockError) as caught:
                    self.client.reduce(edges, terminals)
                self.assertEqual(caught.exception.code, grpc.StatusCode.INVALID_ARGUMENT)
                self.assertEqual(caught.exception.field, field)

    def test_an_adjacency_list_is_not_taken_for_edges(self):
        self.assertRaisesRegex(HammockError, "cannot read", Graph, {"ab": {"cd": {}}})

    def test_a_claimed_stranger_is_not_taken_for_a_vertex(self):
        claim = [(1, 2)], {1: 1, "2": 2}
        verdict = self.client.verify([(1, 2)], [1, 2], *claim)
        self.assertEqual(verdict.fault.kind, verification_pb2.FAULT_KIND_UNKNOWN_VERTEX)

    def test_verify_finds_the_weights_of_a_minor(self):
        star, leaves = [(0, 1, 10), (0, 2, 20), (0, 3, 30)], [1, 2, 3]
        lengths = nx.Graph()
        lengths.add_weighted_edges_from(star, "length")
        for graph in Graph(star), Graph(lengths, weight="length"):
            result = self.client.reduce(graph, leaves)

            def distortion(minor, **options):
                verdict = self.client.verify(graph, leaves, minor, result.cluster_of, **options)
                self.assertTrue(verdict.valid, verdict.fault)
                return verdict.distortion

            for name in "weight", "length", "km":
                self.assertEqual(distortion(result.to_networkx(name)), 1.4)
            self.assertEqual(distortion(Graph(result.edges)), 1.4)
            self.assertEqual(distortion(result.to_networkx().copy()), 1.4)
            foreign = result.to_networkx("km").copy()
            self.assertEqual(distortion(foreign, minor_weight="km"), 1.4)
            for form in foreign, list(foreign.edges(data=True)):
                self.assertRaisesRegex(HammockError, "minor_weight, from 'km'", distortion, form)
        own = result.to_networkx("length").copy()
        nx.set_edge_attributes(own, 1, "weight")
        self.assertEqual(distortion(own), 1.4)

    def test_the_bound_names_its_terminals(self):
        star, leaves = nx.star_graph(3), [1, 2, 3]
        result = self.client.reduce(star, leaves)
        self.assertEqual(result.optimum_at_least, 2)
        self.assertCountEqual(result.forcing_terminals, leaves)
        self.assertIn("Optimum: this minor is optimal", result.describe())
        for result in (
            self.client.reduce(star, leaves, max_distortion=1.5),
            self.client.reduce(Graph(star, directed=True), leaves),
        ):
            self.assertEqual((result.optimum_at_least, result.forcing_terminals), (None, []))
            self.assertNotIn("Optimum", result.describe())

    def test_rounds_of_the_shortcut_method(self):
        grid = nx.grid_2d_graph(12, 12)
        result = self.client.reduce(grid, list(grid)[::29], method="shortcut", rounds=True)
        self.assertEqual(result.report.method, reduction_pb2.METHOD_SHORTCUT)
        self.assertIn(result.report.width, [1, 2, 3])
        self.assertGreater(len(result.rounds), 1)
        for round in result.rounds:
            supernodes, parts = round.supernodes, round.parts
            skeletons = list(supernodes.skeleton_vertices)
            self.assertCountEqual([*skeletons, *supernodes.buffer_vertices], parts.vertices)
            self.assertLessEqual(set(round.centres.vertices), set(skeletons))
            self.assertEqual(len(round.centres.vertices), len(set(parts.parts)))
        self.assertTrue(any(round.supernodes.parents for round in result.rounds))

    def test_tables_by_vertex(self):
        path = nx.path_graph(10)
        annulus_of = self.client.chop(path, 5, root=9).annulus_of
        outwards = [annulus_of[v] for v in reversed(range(10))]
        self.assertEqual(outwards, sorted(outwards))
        self.assertLess(outwards[0], outwards[-1])
        self.assertEqual(self.client.decompose(path, root=0).tree.vertices[0], 0)
        part_of = self.client.partition(path, 0.5).part_of
        self.assertCountEqual(part_of, path)
        self.assertCountEqual(part_of.values(), range(10))
        k4 = self.client.check(nx.complete_graph(4))
        self.assertCountEqual(k4.branch_vertices, range(4))

    def test_results_can_cross_processes(self):
        result = pickle.loads(pickle.dumps(self.client.reduce([(1, 2, 3)], [1, 2])))
        self.assertEqual(result.edges, [(1, 2, 3)])

    def test_other_libraries_are_optional(self):
        program = """
import os, sys
sys.modules.update(dict.fromkeys(["networkx", "numpy", "pandas", "scipy", "shapely"]))
from hammock_client import Client
print(Client(os.environ["PLAIN_SERVER"]).reduce([(1, 2, 3)], [1, 2]).edges)
"""
        printed = subprocess.check_output([sys.executable, "-B", "-c", program])
        self.assertEqual(printed, b"[(1, 2, 3.0)]\n")
