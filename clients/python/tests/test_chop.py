"""The rules of a chop. TestPythonSuite in clients/integration starts the servers."""

import os
import unittest

from hammock_client import Client, HammockError, _chop
from hammock_client.v1.partition_pb2 import CHOP_RULE_PLAIN, ChopOptions, ChopSummary

FAN = [("hub", v, 48001 if v % 3 == 2 else 47999) for v in range(1, 32)]
FAN += [(v - 1, v, 3) for v in range(2, 32)]


class ChopTest(unittest.TestCase):
    def setUp(self):
        self.client = Client(os.environ["PLAIN_SERVER"])
        self.addCleanup(self.client.close)

    def test_each_rule_has_its_witness(self):
        for rule, cuts in [("plain", 20), ("printed", 19), ("repaired", 0)]:
            result = self.client.chop(FAN, 24000, rule=rule, offset=0, measure=True)
            annuli = [result.annulus_of[v] for v in result.witness_vertices]
            self.assertEqual(sum(a != b for a, b in zip(annuli, annuli[1:])), cuts)
            self.assertIn(f"Most cuts: {cuts}", result.describe())
        self.assertIn("Rule: plain", self.client.chop(FAN, 1, rule="plain").describe())

    def test_a_bad_option_is_named(self):
        for name, value in [("rule", "fuzzy"), ("offset", "far"), ("offset", float("nan"))]:
            with self.assertRaisesRegex(HammockError, name):
                self.client.chop(FAN, 1, **{name: value})

    def test_a_dropped_option_is_refused(self):
        for name, value in [("rule", CHOP_RULE_PLAIN), ("offset", 0), ("measure", True)]:
            add = _chop.checked(ChopOptions(**{name: value}), lambda *_: None)
            with self.assertRaisesRegex(HammockError, f"ignored the option {name}"):
                add("summary", ChopSummary())
