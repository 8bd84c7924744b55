"""The complete procedure and --transitions: against brute force, and against the other commands."""

import json
import random

import oracle
import stress
from harness import MODELS, Case, seeds
from test_forgeries import MUTEX, net_from
from test_marking import typed
from test_process import endless


def rules(report):
    return {step["rule"] + "+dead" * ("dead" in step) for step in report["certificate"].get("exclusions", [])}


class Transitions(Case):
    def test_bounded_nets_agree_with_exploration(self):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(300)]
        for net, report in zip(nets, self.ask_each("marking", nets, "--transitions")):
            self.assertEqual(set(report["cyclic"]), oracle.on_cycles(net, oracle.key(net.marking)))

    def test_unbounded_nets_agree_with_the_other_commands(self):
        nets, used = [stress.knot(seed) for seed in range(150)], set()
        for net, report, marking, bound in zip(nets, self.ask_each("marking", nets, "--transitions"), self.ask_each("marking", nets),
                                               self.ask_each("check", nets, "--support", "initial")):
            self.assertEqual((report["verdict"], report["undecided"]), (marking["verdict"], []))
            self.assertLessEqual(oracle.on_cycles(net, oracle.key(net.marking), 12), set(report["cyclic"]))
            self.assertLessEqual(set(report["cyclic"]), set(bound["cyclic"]))
            self.call("verify", self.save("net", net.pnml()), "-", input=json.dumps(report).encode())
            used |= rules(report)
        self.assertLessEqual({"barred", "siphon", "ranking"}, used)
        self.assertTrue(used & {"unfold", "unfold+dead"})

    def test_reversible_is_decided_on_unbounded_nets(self):
        for seed in seeds(60):
            net, pick = stress.knot(seed), random.Random(seed)
            target = oracle.key({place: max(0, tokens + pick.choice([0, 0, 1, -1])) for place, tokens in net.marking.items()})
            report = self.ask("reversible", self.save("net", net.pnml()), "--to", typed(target))
            self.call("verify", "net", "-", input=json.dumps(report).encode())

    def test_parity_is_an_invariant(self):
        path = self.save("net", net_from("p=1; up: > p p; down: p p >").pnml())
        self.assertEqual(self.ask("reversible", path, "--to", "")["certificate"]["modulus"], "2")
        self.assertIn("differ in p modulo 2", self.call("reversible", path, "--to", "").out)

    def test_mutual_exclusion_among_any_number_of_processes(self):
        net = net_from("x=1; y=1; spawn: > idle; one: idle x y > x first; two: idle x y > y second; "
                       "leave1: first > idle y; leave2: second > idle x")
        lossy = self.call("translate", "lossy", self.save("net", net.pnml()), "--to", "first=1,second=1").stdout
        self.assertEqual(self.ask("marking", "-", input=lossy)["verdict"], "no")

    def test_counters_within_counters_need_inner_phases(self):
        for depth in (2, 3):
            report = self.ask("marking", "--transitions", self.save("net", stress.counters(depth, 10**6).pnml()))
            self.assertEqual(len(report["cyclic"]), report["net"]["transitions"])
            self.call("verify", "net", "-", input=json.dumps(report).encode())
        self.assertTrue(any(isinstance(entry, dict) for phase in report["certificate"]["run"] for entry in phase["fire"]))

    def test_a_spent_budget_keeps_what_was_proved(self):
        content = endless().replace("</page>", '<transition id="idle"/><place id="x"/><transition id="dead"/><arc source="x" target="dead"/></page>')
        report = self.ask("marking", "--transitions", self.save("net", content), "--timeout", 1, status=4)
        self.assertEqual((report["verdict"], report["cyclic"], len(report["undecided"])), ("yes", ["idle"], 41))
        self.assertIn("--timeout", report["reason"])
        self.assertIn("41 of 43", self.call("verify", "net", "-", input=json.dumps(report).encode()).out)

    def test_why_says_which_of_the_two_it_is(self):
        for text, transition, words in ((MUTEX, "both", "both is never enabled: it needs"),
                                        ("p=1; stay: p > p; t: q > q", "t", "t is never enabled: it needs a token in q"),
                                        ("p=1; stay: p > p; t: p > q", "t", "t puts a token in q, which no cycle can empty again, so nothing leads back"),
                                        ("p=1; stay: p > p; t: p > q; u: q q > p p", "t", "so nothing leads back after it")):
            self.assertIn(words, self.call("marking", "--transitions", "--why", transition, self.save("net", net_from(text).pnml())).out)
        self.assertTrue(self.ask("marking", "--why", "take", MODELS / "batch.pnml")["why"]["cyclic"])
