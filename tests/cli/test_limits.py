"""A hostile report ends within its budget, and a weight that the hash cannot see costs no answer."""

import json
import resource
import unittest

import stress
from harness import SANITIZED, Case

PRIME = 4294967329587127757
BIG = "9" * 100000


def net_of(marking, **rules):
    net = stress.Net(marking)
    for name, (takes, gives) in rules.items():
        net.rule(name, takes, gives)
    return net


def refusal(exclusions, takes=None, gives=None):
    return {"command": "marking", "verdict": "no", "marking": {"a": "1"}, "restart": {"id": "r", "takes": takes or {}, "gives": gives or {"b": "1"}},
            "certificate": {"exclusions": exclusions, "closure": {"direction": "forward", "markings": "2000000"}}}


def unfolding(prefix="v", **more):
    return {"rule": "unfold", "direction": "forward", "forget": [], "markings": "2000000", "prefix": prefix, **more}


def hostile():
    """Each is a net, and a report of under 2 MB."""
    small = net_of("a", t=("a", "b"))
    swing = net_of({"a": 100000}, t=("a", "b"), u=("b", "a"))
    wide = net_of("a", t=("", [f"p{i}" for i in range(1000)]))
    nested = ["t", "1"]
    for _ in range(300):
        nested = {"repeat": "9" * 5000, "fire": [nested]}
    many = {"marking": {"a": "100000"}, "restart": {"id": "r", "takes": {}, "gives": {}}}
    return {"digits": (small, refusal([], gives={"b": BIG})),
            "prefix": (swing, refusal([unfolding("v" * 60000)]) | many),
            "phases": (wide, {"command": "marking", "verdict": "yes", "marking": {}, "certificate": {"run": [nested]}}),
            "dead": (net_of("a", t=("a", "b"), u=(["p0", "p1"], ["p0", "p1", "p2"])), refusal([unfolding(dead=[{"p0": str(i + 1), "p1": str(60000 - i), "p2": "omega", "b": "omega"} for i in range(30000)])])),
            "bounds": (small, refusal([{"rule": "barred", "direction": "forward", "bounds": [{"b": "1"}] * 100000}], takes={"b": BIG})),
            "steps": (net_of("a", **{f"t{i}": ("a", {"a": 1, "b": i * i + 1}) for i in range(1000)}), refusal([]))}


class Limits(Case):
    @unittest.skipIf(SANITIZED, "ASan cannot run under a limit on memory")
    def test_a_short_report_ends_within_its_budget(self):
        for name, (net, report) in hostile().items():
            with self.subTest(name):
                text = json.dumps({"format": "pncycle-report/1", **report})
                self.assertLess(len(text), 2 << 20)
                outcome = self.ask("verify", self.save("m", net.pnml()), self.save("r", text), "--timeout", 0.5, "--memory", 200,
                                   status=4, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (3 << 29, 3 << 29)))
                self.assertRegex(outcome["reason"], "--timeout|--memory")

    def test_only_a_limit_that_is_given_bounds_a_reports_digits(self):
        repeat = "1" + "0" * 2100000
        report = {"format": "pncycle-report/1", "command": "marking", "verdict": "yes", "marking": {},
                  "certificate": {"run": [{"repeat": repeat, "fire": [["t", "1"]]}]}}
        files = self.save("m", net_of("", t=("", "")).pnml()), self.save("r", json.dumps(report))
        self.assertTrue(self.ask("verify", *files)["accepted"])
        self.refused("limit", "--max-digits", "verify", *files, "--max-digits", 100000)

    def test_phases_past_the_parsers_depth_are_past_a_limit(self):
        def nested(depth):
            run = '{"repeat": "1", "fire": [' * depth + '["t", "1"]' + "]}" * depth
            return self.save("r", '{"format": "pncycle-report/1", "command": "marking", "verdict": "yes", "marking": {}, '
                             f'"certificate": {{"run": [{run}]}}}}')

        model = self.save("m", net_of("", t=("", "")).pnml())
        self.call("verify", model, nested(1020), "--max-depth", 5000)
        self.refused("limit", "cannot raise", "verify", model, nested(1100), "--max-depth", 5000)

    def test_weights_that_the_hash_cannot_see(self):
        for weight in (PRIME, 3 * PRIME, PRIME ** 2):
            ring = net_of({"a": weight}, t=({"a": weight}, {"b": weight}), u=({"b": weight}, {"c": weight}), v=({"c": weight}, {"a": weight}))
            stuck = net_of({"a": 2 * weight}, t=({"a": weight}, {"b": weight}), u=({"b": 3 * weight}, {"a": 3 * weight}))
            for net, verdict in ((ring, "yes"), (stuck, "no")):
                for question in (["marking"], ["marking", "--transitions"], ["reversible", "--to", f"b={net.marking['a']}"]):
                    self.assertEqual(self.ask(*question, self.save("m", net.pnml()))["verdict"], verdict)
