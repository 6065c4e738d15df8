"""Networks, points, changes and routes, on the block in clients/integration/testdata."""

import gc
import math
import os
import tempfile
import unittest
import warnings
from pathlib import Path

import geopandas
import pandas
from grpc import StatusCode

from hammock_client import Client, Graph, HammockError, prepare

ROOT = Path(__file__).resolve().parents[3]
BLOCK = ROOT / "clients/integration/testdata/block.csv"
CORNERS = BLOCK.with_name("corners.csv")
TOWN = ROOT / "docs/examples/town.osm"
STOPS = pandas.read_csv(TOWN.with_name("stops.csv"))
INF = math.inf

# The first two share a place, a quarter along South Street. The third is halfway up the spur.
CUSTOMERS = pandas.DataFrame(
    {"name": ["ann", "bob", "cy"], "x": [25, 25, 150], "y": [-3, 4, 1], "demand": [7, 8, 9]}
)
CLOSE_SPUR = [{"edge_id": "spur", "closed": True}]


def setUpModule():
    global client, folder
    scratch = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(scratch.cleanup)
    folder = Path(scratch.name)
    common = {"edge_id": "id", "sums": ["length"], "weight": "time"}
    block = prepare(BLOCK, folder / "block", nodes=CORNERS, coordinates="planar", **common)
    town = prepare(TOWN, folder / "town", ways="car", directed=True, turns=True, **common)
    client = Client.local(networks={"block": block, "town": town})
    unittest.addModuleCleanup(client.close)


class Block:
    """Each test runs on the served block, and on an upload of it."""

    def test_a_rectangle_with_the_sums_of_the_fastest_paths(self):
        result = client.distances(
            self.graph, ["a", "c", "f"], sources=["c"], targets=["f", "a", "c"], sums=["length"]
        )
        self.assertEqual(result.to_numpy().tolist(), [[INF, 20, 0]])
        self.assertEqual(result.to_pandas("length").loc["c"].to_dict(), dict(f=INF, a=200, c=0))

    def test_points_keep_their_order_names_and_columns(self):
        result = client.distances(self.graph, ["a"], points=CUSTOMERS)
        row = result.to_pandas().loc["bob"].to_dict()
        self.assertEqual(list(row.items()), [("a", 2.5), ("ann", 0), ("bob", 0), ("cy", 9.5)])
        columns = ["demand", "snap_x", "snap_distance", "snap_edge_id"]
        self.assertEqual(
            result.points_frame()[columns].values.tolist(),
            [[7, 25, 3, "south"], [8, 25, 4, "south"], [9, 150, 1, "spur"]],
        )

    def test_points_may_snap_to_vertices(self):
        result = client.distances(self.graph, points={"p": (25, 1), "q": (90, 99)}, snap="vertex")
        self.assertEqual([place.vertex for place in result.placements], ["a", "c"])
        self.assertEqual(result.rows[0][1], 20)

    def test_a_far_point_gets_a_warning(self):
        with self.assertWarnsRegex(UserWarning, "moon"):
            result = client.distances(self.graph, ["a"], points=[("moon", 9000, 0)])
        self.assertTrue(result.placements[1].far)

    def test_changes_hold_for_one_call(self):
        def trip(*changes):
            return client.distances(self.graph, ["a", "c"], changes=changes).rows[0][1]

        self.assertEqual(trip({"edge_id": "south", "closed": True}), 50)
        self.assertEqual(trip({"edge_id": "south", "factor": 2}), 30)
        self.assertEqual(trip({"edge_id": "cut", "weight": 0}), 0)
        self.assertEqual(trip(), 20)
        with self.assertRaisesRegex(HammockError, "INVALID_ARGUMENT.*nowhere"):
            trip({"edge_id": "nowhere", "closed": True})

    def test_a_closure_names_those_that_it_cuts_off(self):
        with self.assertWarnsRegex(UserWarning, "cut off 'cy'"):
            result = client.distances(self.graph, CUSTOMERS, changes=pandas.DataFrame(CLOSE_SPUR))
        self.assertEqual(result.rows[0].tolist(), [0, 0, INF])

    def test_pairs_make_a_long_frame(self):
        pairs = [("cy", "ann"), ("ann", "bob")]
        frame = client.distances(self.graph, CUSTOMERS, pairs=pairs, sums="length").to_pandas()
        self.assertEqual(
            frame[["source", "target", "weight", "length", "target_demand"]].values.tolist(),
            [["cy", "ann", 9.5, 125, 7], ["ann", "bob", 0, 0, 8]],
        )

    def test_routes(self):
        result = client.routes(self.graph, pairs=[("a", "c"), ("a", "f")], sums=["length"])
        found, missing = result.to_geopandas().to_dict("records")
        self.assertEqual(list(found.pop("geometry").coords), [(0, 0), (100, 0), (100, 100)])
        self.assertEqual(
            found, dict(source="a", target="c", weight=20, edge_ids=["south", "east"], length=200)
        )
        self.assertEqual([missing[k] for k in ("weight", "edge_ids", "geometry")], [INF, [], None])

    def test_a_minor_on_points_with_a_change_is_verified(self):
        job = {"points": CUSTOMERS, "changes": [{"edge_id": "east", "factor": 3}]}
        result = client.reduce(self.graph, ["c"], max_distortion=1, sums=["length"], **job)
        minor, ann = result.to_networkx(), result.vertex_of["ann"]
        self.assertEqual([point["demand"] for point in minor.nodes[ann]["points"]], [7, 8])
        edge = minor.edges[ann, result.vertex_of["cy"]]
        self.assertEqual((edge["weight"], edge["length"], edge["geometry"].length), (9.5, 125, 125))
        self.assertEqual(edge["edge_ids"].count("spur"), 1)
        verdict = client.verify(self.graph, ["c"], minor, result.cluster_of, **job)
        self.assertEqual((verdict.valid, verdict.distortion), (True, 1), verdict)

    def test_goals(self):
        def reduce(**goal):  # The closures leave a star round b.
            changes = [{"edge_id": id, "closed": True} for id in ("north", "cut")]
            return client.reduce(self.graph, ["a", "c", "e"], changes=changes, **goal)

        def others(**goal):
            return set(reduce(**goal).vertices) - {"a", "c", "e"}

        self.assertEqual(others(max_distortion=1), {"b"})
        self.assertEqual(reduce(max_distortion=1).non_terminals_at_least, 1)
        self.assertEqual(others(max_non_terminals=1), {"b"})
        self.assertEqual(others(max_distortion=1, slack=100), set())
        self.assertEqual(others(max_distortion=1, pairs=[("a", "e")]), set())
        self.assertEqual(others(keep_edges=["west"]), {"d"})
        sparse = client.reduce(self.graph, ["a", "b", "c"], max_distortion=1, fewest_edges=True)
        self.assertEqual(len(sparse.edges), 2)


class ServedTest(Block, unittest.TestCase):
    graph = "block"

    def test_the_networks_are_listed(self):
        block = client.list_networks()["block"]
        self.assertEqual((block.size.vertices, list(block.sums)), (7, ["length"]))
        self.assertEqual(client.distances("block", ["a"]).summary.digest, block.digest)

    def test_an_unknown_name_lists_the_known(self):
        with self.assertRaisesRegex(HammockError, "block.*town") as caught:
            client.distances("city", ["a"])
        self.assertEqual(caught.exception.code, StatusCode.NOT_FOUND)

    def test_edges_are_found_by_name(self):
        self.assertEqual(set(client.find_edges("block", "South Street")), {"south", "spur"})
        with self.assertWarnsRegex(UserWarning, "no edge"):
            self.assertEqual(client.find_edges("block", "Broadway"), {})

    def test_points_are_reprojected_and_routes_have_their_system(self):
        places = geopandas.points_from_xy(STOPS.lon, STOPS.lat, crs="EPSG:4326")
        projected = geopandas.GeoDataFrame(STOPS[["name"]], geometry=places).to_crs("EPSG:32632")
        table = client.distances("town", STOPS).to_pandas()
        pandas.testing.assert_frame_equal(client.distances("town", projected).to_pandas(), table)
        routes = client.routes("town", projected, pairs=[("Mill", "School")]).to_geopandas()
        self.assertEqual(routes.crs, "EPSG:4326")
        self.assertAlmostEqual(routes.weight[0], table.loc["Mill", "School"], places=3)


class UploadedTest(Block, unittest.TestCase):
    graph = Graph(
        pandas.read_csv(BLOCK),
        weight="time",
        edge_id="id",
        sums=["length"],
        coordinates={id: (x, y) for id, x, y in pandas.read_csv(CORNERS).values},
    )


class PrepareTest(unittest.TestCase):
    def test_a_local_server_takes_a_map(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Client.local(networks={"town": TOWN}) as local:
                self.assertTrue(0 < local.distances("town", STOPS).rows[0][1] < INF)
                arguments = local._server._process.args
        prepared = arguments[-1].rpartition("=")[2]
        del local
        gc.collect()
        self.assertFalse(os.path.exists(prepared))

    def test_a_warning_names_a_keyword(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            prepare(TOWN, folder / "out", ways="car")
        said = " ".join(str(warning.message) for warning in caught)
        self.assertIn("directed=True", said)
        self.assertNotIn("--", said)

    def test_an_error_names_a_keyword_and_leaves_the_users_text(self):
        gappy = folder / "gappy.csv"
        gappy.write_text("source,target,weight\na,b,1\nb,c,\n")
        for source, options, want in [
            (gappy, {}, "missing_weight="),
            (gappy, {"weight": "--turns"}, '"--turns"'),
            (BLOCK, {"no_such": 1}, "no option no_such$"),
            (BLOCK, {"weight": object()}, "weight: "),
            (folder / "absent.csv", {}, "absent.csv"),
        ]:
            with self.subTest(want), self.assertRaisesRegex(HammockError, want) as caught:
                prepare(source, folder / "bad", **options)
            self.assertEqual(caught.exception.code, StatusCode.INVALID_ARGUMENT)
        self.assertFalse((folder / "bad").exists())

    def test_a_damaged_network_is_refused_with_its_cause(self):
        (folder / "short").write_bytes((folder / "block").read_bytes()[:-9])
        with self.assertRaisesRegex(HammockError, "cut short"):
            Client.local(networks={"block": folder / "short"})
