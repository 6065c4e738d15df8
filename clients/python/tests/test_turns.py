"""Legal trips, and minors that networkx gets right."""

import itertools
import random
import unittest
import warnings

import networkx
import pandas

from hammock_client import Client, Graph, HammockError

# The way from w to n turns left at the crossing x, or else goes round the block.
ARCS = [("w", "x"), ("x", "n"), ("x", "e"), ("e", "s"), ("s", "x")]
LEFT = [("w", "x"), ("x", "n")]


def plain_table(minor, terminals):
    def trip(source, target):
        end = minor.nodes[target].get("arrival", target)
        if source == target:
            return 0
        return networkx.shortest_path_length(minor, source, end, "weight")

    return [[trip(source, target) for target in terminals] for source in terminals]


class TurnTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = Client.local()
        cls.addClassCleanup(cls.client.close)

    def test_a_forbidden_turn_is_driven_round(self):
        result = self.client.routes(Graph(ARCS, directed=True, turns=[LEFT]), pairs=[("w", "n")])
        self.assertEqual(result.to_pandas().edge_ids[0], [ARCS[i] for i in (0, 2, 3, 4, 1)])
        self.assertTrue(result.summary.obeyed.turns)

    def test_a_table_of_turns_has_costs(self):
        arcs = pandas.DataFrame(ARCS, columns=["source", "target"], index=list("ABCDE"))
        turns = pandas.DataFrame({"from": ["A"], "to": ["B"], "cost": [0.5]})
        graph = Graph(arcs, weight=None, directed=True, turns=turns)
        self.assertEqual(self.client.distances(graph, ["w", "n"]).rows[0][1], 2.5)

    def test_bad_turns_are_named(self):
        self.assertRaisesRegex(HammockError, "directed", Graph, ARCS, turns=[LEFT])
        with self.assertRaisesRegex(HammockError, r"turns\[1\].*'n', 'w'"):
            Graph(ARCS, directed=True, turns=[LEFT, [("x", "n"), ("n", "w")]])

    def test_split_arrivals_give_networkx_the_legal_table(self):
        for seed in range(5):
            chance = random.Random(seed)
            streets = networkx.grid_2d_graph(5, 5).to_directed()
            for _, _, data in streets.edges(data=True):
                data["weight"] = chance.randint(1, 9)
            inner = chance.sample([*itertools.product(range(1, 4), repeat=2)], 4)
            lefts = [[((x - 1, y), (x, y)), ((x, y), (x, y + 1))] for x, y in inner]
            terminals = [(0, 0), (4, 4), *inner[:2]]
            graph = Graph(streets, directed=True, turns=lefts)
            result = self.client.reduce(graph, terminals, max_distortion=1)
            table = self.client.distances(graph, terminals).to_numpy().tolist()
            minor = result.to_networkx(split_arrivals=True)
            self.assertGreater(len(minor), len(result.vertices))
            self.assertEqual(plain_table(minor, terminals), table)
            verdict = self.client.verify(graph, terminals, minor, result.cluster_of)
            self.assertTrue(verdict.valid, verdict)

    def test_crossing_a_zone_gets_a_warning_only_where_it_shortens_a_trip(self):
        def reduce(bypass):
            arcs = [("a", "z", 1), ("z", "b", 1), ("a", "b", bypass), ("b", "a", 1)]
            graph = Graph(arcs, directed=True, no_through=["z"])
            return self.client.reduce(graph, ["a", "z", "b"], max_distortion=1)

        with self.assertWarnsRegex(UserWarning, "split_arrivals=True"):
            minor = reduce(5).to_networkx()
        read_again = self.client.distances(Graph(minor, directed=True), ["a", "b"])
        self.assertEqual(read_again.rows[0][1], 5)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            reduce(2).to_networkx()
            split = reduce(5).to_networkx(split_arrivals=True)
        self.assertEqual(plain_table(split, "azb")[0], [0, 1, 5])

    def test_an_effort_of_zero_is_not_the_default(self):
        chance = random.Random(1)
        grid = networkx.grid_2d_graph(12, 12)
        graph = Graph([(u, v, chance.uniform(1, 9)) for u, v in grid.edges])
        terminals = chance.sample(list(grid), 30)
        none, least, default = (
            self.client.reduce(graph, terminals, effort=effort).edges for effort in (0, 1e-12, 1)
        )
        self.assertEqual(none, least)
        self.assertNotEqual(none, default)
