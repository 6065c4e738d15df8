"""How calls end. TestPythonSuite in clients/integration starts the servers."""

import inspect
import itertools
import math
import os
import pickle
import threading
import unittest
from contextlib import contextmanager
from pathlib import Path

import numpy
from grpc import StatusCode

from hammock_client import Client, HammockError, IncompleteStreamError
from hammock_client.v1.service_pb2 import DESCRIPTOR

EDGE = [("a", "b", 2)]
RPCS = DESCRIPTOR.services_by_name["HammockService"].methods
JOBS = [rpc for rpc in RPCS if "options" in rpc.input_type.fields_by_name]
CREDENTIALS = Path(os.environ["CREDENTIALS"])
TOKEN = (CREDENTIALS / "token").read_text()
TRUST = {"ca_file": CREDENTIALS / "ca.pem", "server_name": "hammock"}


def identity(name):
    cert, key = CREDENTIALS / f"{name}.pem", CREDENTIALS / f"{name}.key"
    return {"cert_file": cert, "key_file": key}


def script(client, name, **options):
    return client.stream_reduce([(name, name)], [name], **options)


class CallTest(unittest.TestCase):
    def connect(self, server, **options):
        client = Client(os.environ[f"{server}_SERVER"], **options)
        self.addCleanup(client.close)
        return client

    @contextmanager
    def fails(self, code):
        with self.assertRaises(HammockError) as caught:
            yield caught
        self.assertEqual(caught.exception.code, code, caught.exception)

    def assert_cancelled(self, call):
        with self.fails(StatusCode.CANCELLED):
            call.result()
        script(self.connect("SCRIPTED"), "idle", timeout=60).result()

    def test_every_option_of_the_schema_is_a_keyword(self):
        # The client has the ids already, and keep_edges takes them.
        unneeded = {"omit_vertices", "with_ids", "send_kernel", "keep_edge_ids"}
        for rpc in JOBS:
            options = rpc.input_type.fields_by_name["options"].message_type
            keywords = inspect.signature(getattr(Client, rpc.name.lower())).parameters
            self.assertLessEqual(set(options.fields_by_name) - set(keywords), unneeded, rpc.name)

    def test_events_then_result(self):
        call = self.connect("PLAIN").stream_reduce(EDGE, ["a", "b"], time_limit=60.5)
        kinds = [event.WhichOneof("event") for event in call]
        self.assertIn("minor", kinds)
        self.assertEqual(kinds[-1], "summary")
        self.assertEqual(call.result().edges, EDGE)

    def test_split_paths_and_unknown_events(self):
        paths = script(self.connect("SCRIPTED"), "split").result().paths
        self.assertEqual([list(path.vertices) for path in paths], [[0, 1, 2], [2, 3]])

    def test_a_stream_without_its_summary(self):
        call = script(self.connect("SCRIPTED"), "cut")
        self.assertRaises(IncompleteStreamError, list, call)
        self.assertRaises(IncompleteStreamError, call.result)

    def test_deadline(self):
        for timeout in 0, -1, -math.inf, *[0.01] * 30:
            with self.fails(StatusCode.DEADLINE_EXCEEDED):
                script(self.connect("SCRIPTED"), "stall", timeout=timeout).result()

    def test_leaving_the_loop_cancels(self):
        call = script(self.connect("SCRIPTED"), "stall")
        for _ in call:
            break
        self.assert_cancelled(call)

    def test_leaving_the_block_cancels(self):
        with script(self.connect("SCRIPTED"), "stall") as call:
            pass
        self.assert_cancelled(call)

    def test_cancel_and_close_from_another_thread(self):
        client = self.connect("SCRIPTED")
        for closes in False, True:
            call = script(client, "stall")
            with self.fails(StatusCode.CANCELLED):
                for _ in call:
                    threading.Thread(target=client.close if closes else call.cancel).start()
            self.assert_cancelled(call)

    def test_a_limit_is_named_in_mid_upload(self):
        client = self.connect("LIMITED")
        with self.fails(StatusCode.RESOURCE_EXHAUSTED) as caught:
            client.check((i, i + 1) for i in range(200_000))
        self.assertEqual(caught.exception.limit, "max-edges")
        self.assertIsNone(caught.exception.retry_after)
        self.assertTrue(client.check(EDGE).summary.series_parallel)

    def test_retry_advice(self):
        with self.fails(StatusCode.RESOURCE_EXHAUSTED) as caught:
            script(self.connect("SCRIPTED"), "busy").result()
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.limit, error.retry_after), ("max-queue", 1.5))
        self.assertEqual(str(error), "RESOURCE_EXHAUSTED: busy")

    def test_bad_options(self):
        client = self.connect("PLAIN")
        for field, call in {
            "width": lambda: client.chop(EDGE, 0),
            "delta": lambda: client.partition(EDGE, -1),
            "root": lambda: client.decompose(EDGE, root="z"),
            "method": lambda: client.reduce(EDGE, ["a"], method="fast"),
            "max_distortion": lambda: client.reduce(EDGE, ["a"], max_distortion=0),
        }.items():
            with self.fails(StatusCode.INVALID_ARGUMENT) as caught:
                call()
            self.assertEqual(caught.exception.field, f"options.{field}")

    def test_every_argument_that_cannot_be_sent_is_named(self):
        client = self.connect("PLAIN")
        good = {
            "graph": EDGE,
            "terminals": ["a"],
            "width": 1,
            "delta": 1,
            "minor": [],
            "assignment": {"a": "a"},
            "pairs": [("a", "a")],
        }
        for rpc in JOBS:
            call = getattr(client, rpc.name.lower())
            names = set(inspect.signature(call).parameters)
            given = {name: good[name] for name in names & set(good)}
            for name in names - {"progress", "keep_rows", "keep_routes", "minor_weight"}:
                with self.subTest(rpc=rpc.name, argument=name):
                    with self.fails(StatusCode.INVALID_ARGUMENT) as caught:
                        call(**{**given, name: object()})
                    self.assertIn(name, caught.exception.field.split("."))

    def test_numbers_out_of_range_are_named(self):
        client = self.connect("PLAIN")
        for name, values in {
            "seed": [-1, 2**64, 1.5, math.inf, "7"],
            "effort": [-1, math.nan, 10**400],
            "max_distortion": [math.inf, math.nan],
            "time_limit": [-1, -math.inf, math.nan, "60"],
            "timeout": [math.nan, "60"],
        }.items():
            for value in values:
                with self.subTest(name, value=value):
                    with self.fails(StatusCode.INVALID_ARGUMENT) as caught:
                        client.reduce(EDGE, ["a"], **{name: value})
                    self.assertEqual(caught.exception.field.removeprefix("options."), name)

    def test_an_endless_time_is_no_limit(self):
        client = self.connect("PLAIN")
        for seconds in math.inf, 1e12, 1e300, 10**400:
            result = client.reduce(EDGE, ["a", "b"], time_limit=seconds, timeout=seconds)
            self.assertEqual((result.edges, result.report.timed_out), (EDGE, False))

    def test_a_tiny_time_is_not_rounded_to_no_limit(self):
        ring = [(i, (i + step) % 99) for i in range(99) for step in (1, 7)]
        result = self.connect("PLAIN").reduce(ring, range(0, 99, 5), time_limit=1e-12)
        self.assertTrue(result.report.timed_out)

    def test_numpy_scalars_are_options(self):
        options = {"seed": numpy.int64(3), "paths": numpy.True_, "timeout": numpy.float32(60)}
        self.assertEqual(len(self.connect("PLAIN").reduce(EDGE, ["a", "b"], **options).paths), 1)

    def test_branch_vertices(self):
        branches = [1, "1", (2, 3), "long" * 500]
        with self.fails(StatusCode.FAILED_PRECONDITION) as caught:
            self.connect("PLAIN").decompose(itertools.combinations(branches, 2))
        self.assertCountEqual(caught.exception.branch_vertices, branches)
        self.assertEqual(len(caught.exception.clawed_cycle.edges), 6)

    def test_good_credentials(self):
        for server, options in {
            "TOKEN": {"token": TOKEN},
            "TLS": TRUST,
            "MUTUAL": {**TRUST, **identity("client"), "token": TOKEN},
        }.items():
            result = self.connect(server, **options).reduce(EDGE, ["a", "b"])
            self.assertEqual(result.edges, EDGE)

    def test_bad_credentials_on_every_rpc(self):
        refused, unreachable = StatusCode.UNAUTHENTICATED, StatusCode.UNAVAILABLE
        for server, options, code in [
            ("TOKEN", {}, refused),
            ("TOKEN", {"token": "wrong"}, refused),
            ("MUTUAL", {**TRUST, "token": TOKEN}, refused),
            ("MUTUAL", {**TRUST, **identity("client")}, refused),
            ("MUTUAL", {**TRUST, **identity("stranger"), "token": TOKEN}, unreachable),
            ("TLS", {}, unreachable),
            ("TLS", {"server_name": "hammock"}, unreachable),
            ("TLS", {**TRUST, "server_name": "other"}, unreachable),
            ("PLAIN", {"tls": True}, unreachable),
        ]:
            client = self.connect(server, **options)
            for rpc, *arguments in [
                [client.check],
                [client.decompose],
                [client.chop, 1],
                [client.partition, 1],
                [client.reduce, ["a"]],
                [client.verify, ["a"], [], {"a": "a"}],
            ]:
                with self.subTest(server=server, options=options, rpc=rpc.__name__):
                    with self.fails(code):
                        rpc(EDGE, *arguments)

    def test_a_token_stays_off_plain_networks(self):
        # The same server, by a target that is not known to be loopback.
        address = "ipv4:" + os.environ["TOKEN_SERVER"]
        self.assertRaisesRegex(ValueError, "plain text", Client, address, token=TOKEN)
        with Client(address, token=TOKEN, token_without_tls=True) as client:
            self.assertEqual(client.check(EDGE).summary.components, 1)

    def test_bad_settings(self):
        for message, options in {
            "printable": {"token": "two words"},
            "both": {"cert_file": CREDENTIALS / "client.pem"},
            "no PEM certificate": {"ca_file": CREDENTIALS / "token"},
        }.items():
            self.assertRaisesRegex(ValueError, message, self.connect, "TLS", **options)
        self.assertRaisesRegex(ValueError, "address", Client, 50051)
