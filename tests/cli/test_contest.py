"""deadlock, live and quasi-live: against complete exploration, on coloured nets, and as the contest asks them."""

import json
import os
import random
import subprocess
import xml.etree.ElementTree as ET
from collections import Counter

import oracle
import stress
from harness import CHECKER, MODELS, PNCYCLE, ROOT, Case, scale_timeouts, seeds
from symmetric import pnml, random_net
from test_forgeries import net_from
from test_part import vast_ring

QUESTIONS = "deadlock", "live", "quasi-live"
DINNER = MODELS / "philosophers.pnml"


def fired_from(net, state):
    return {name for edges in oracle.explore(net, state).values() for name, _ in edges}


class Properties(Case):
    @scale_timeouts
    def test_each_agrees_with_all_markings(self, scale):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(400)]
        seen = Counter()
        answers = [self.ask_each(question, nets, "--timeout", 0.5 * scale, "--jobs", 2, status=(0, 4)) for question in QUESTIONS]
        for net, deadlock, live, quasi_live in zip(nets, *answers):
            graph = oracle.explore(net, start := oracle.key(net.marking))
            self.assertEqual(deadlock["verdict"] == "yes", not all(graph.values()), net.pnml())
            self.assertEqual((quasi_live["dead"], quasi_live["undecided"]), ([t for t in net.rules if t not in fired_from(net, start)], []))
            if live["verdict"] != "unknown":
                self.assertEqual(live["verdict"] == "yes", all(fired_from(net, state) == set(net.rules) for state in graph), net.pnml())
            seen.update((report["command"], report["verdict"]) for report in (deadlock, live, quasi_live))
        self.assertLess(seen["live", "unknown"], len(nets) / 100)
        self.assertGreater(min(seen[question, verdict] for question in QUESTIONS for verdict in ("yes", "no")), len(nets) / 20)
        self.assertFalse(seen["deadlock", "unknown"])

    @scale_timeouts
    def test_a_descent_finds_no_deadlock_only_where_there_is_none(self, scale):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(200)]
        reports = self.ask_each("deadlock", nets, "--without", "choices,random-run,starving", "--timeout", 0.05 * scale,
                                "--jobs", 2, status=(0, 4))
        for net, report in zip(nets, reports):
            if report["verdict"] != "unknown":
                self.assertEqual(report["verdict"] == "no", all(oracle.explore(net, oracle.key(net.marking)).values()), net.pnml())
        self.assertGreater(sum("descent" in report.get("certificate", {}) for report in reports), len(nets) / 5)

    def test_a_closed_part_has_the_deadlocks_of_the_whole(self):
        for seed in seeds(40):
            model = self.save("model.pnml", pnml(*random_net(random.Random(seed))))
            part = self.ask("deadlock", model, "--part", "--timeout", 0.5, status=(0, 4))
            if part["verdict"] != "unknown":
                self.call("unfold", model, "-o", "whole.pnml")
                self.call("verify", "whole.pnml", self.save("report", json.dumps(part)))
                self.call("verify", model, "report", "--part")


class Answers(Case):
    def answer(self, question, text, *options):
        model = self.save("net", net_from(text).pnml())
        report = self.ask(question, model, *options)
        self.call(model, self.save("report", json.dumps(report)), "--question", question, program=CHECKER)
        return report, self.call(question, model, *options).out

    def test_a_live_net_need_not_come_back(self):
        report, text = self.answer("live", "q=2; t: p p > p q; u: p q > p p; w: q > p")
        self.assertEqual(report["verdict"], "yes")
        self.assertNotEqual(report["target"], report["marking"])
        self.assertIn("every run can reach the marking with", text)

    def test_a_no_says_which_transitions_stop_after_which_run_and_why(self):
        report, text = self.answer("live", "p=1; k=1; go: p > q; back: q > p; use: q k > q k; lose: k >")
        self.assertEqual((report["not_live"], report["certificate"]["run"][0]["fire"][-1]), (["use", "lose"], ["lose", "1"]))
        self.assertIn("use needs a token in k, which no run puts there from then on", text)

    def test_tokens_that_run_out_need_no_run(self):
        report, text = self.answer("live", f"p=1; fuel={10**30}; idle: p > p; burn: p fuel > p", "--without", "hunt,homing")
        self.assertEqual((report["not_live"], report["certificate"]["exclusions"][0]["rule"]), (["burn"], "ranking"))
        self.assertIn("burn can fire only finitely often: it uses up tokens of fuel", text)

    def test_dead_transitions_are_listed_beside_a_deadlock(self):
        report, text = self.answer("quasi-live", "i=1; left: i > a; right: i > b; both: a b > c; after: c >")
        self.assertEqual(report["dead"], ["both", "after"])
        self.assertIn("both needs a token in a and one in b, which no run puts there together", text)

    def test_only_a_dead_transition_survives_what_was_dropped(self):
        timed = net_from("p=1; t: p >; u: q > q").pnml().replace('<transition id="t"/>', '<transition id="t"><delay>1</delay></transition>')
        self.assertEqual([self.ask(question, "-", input=timed.encode(), status=(0, 4))["verdict"] for question in QUESTIONS],
                         ["unknown", "no", "no"])

    def test_a_report_says_which_budget_ran_out(self):
        report = self.ask("quasi-live", self.save("net", stress.counters(40, 3).pnml()), "--timeout", 0.001, status=4)
        self.assertEqual((report["verdict"], report["exhausted"]), ("unknown", "time"))

    def test_views(self):
        for model in MODELS / "orders.pnml", MODELS / "mutex.pnml", DINNER:
            for question in QUESTIONS:
                verdict = self.call(question, model).out.splitlines()[0].split(": ", 1)[1]
                self.save("report", json.dumps(report := self.ask(question, model)))
                for options in [f"--{question}"], ["--report", "report"]:
                    self.assertIn(verdict, self.call("draw", model, "--as", "html", *options).out)
                    block = ET.fromstring(self.call("annotate", model, *options).out).find(".//{*}cyclicity")
                    self.assertEqual((block.get("question"), block.get("answer")), (question, report["verdict"]))

    def test_an_annotation_says_why_a_transition_is_dead(self):
        model = self.save("net", net_from("p=1; t: p > p; u: p k > p k").pnml())
        for option in "--home", "--quasi-live":
            member = ET.fromstring(self.call("annotate", model, option).out).find(".//{*}member[@ref='u']")
            self.assertEqual(member.get("shown-reason"), "It can never occur: it needs a token in k, which no run puts there")


class Lines(Case):
    def benchkit(self, examination, model, is_coloured):
        self.save("model.pnml", model)
        self.save("iscolored", "TRUE\n" if is_coloured else "FALSE\n")
        variables = {**os.environ, "PNCYCLE": PNCYCLE, "BK_EXAMINATION": examination, "BK_TIME_CONFINEMENT": "20"}
        return subprocess.check_output(["sh", ROOT / "plugin/cli/BenchKit_head.sh.in"], cwd=self.folder, text=True, env=variables,
                                       stderr=subprocess.PIPE).split()

    def test_the_line_has_the_examination_as_its_id(self):
        for examination, verdict in ("ReachabilityDeadlock", "FALSE"), ("Liveness", "TRUE"), ("QuasiLiveness", "TRUE"):
            words = self.benchkit(examination, (MODELS / "mutex.pnml").read_bytes(), False)
            self.assertEqual((words[:4], words[-1]), (["FORMULA", examination, verdict, "TECHNIQUES"], "SEQUENTIAL_PROCESSING"))
            self.assertNotIn("UNFOLDING_TO_PT", words)

    def test_a_dead_binding_does_not_refute_the_coloured_net(self):
        model = pnml({"p": ("C", ("constant", "C", "c0"))}, {"t": None}, [("p", "t", "x"), ("t", "p", "x")])
        for question in "quasi-live", "live":
            report = self.ask(question, "-", input=model)
            self.assertEqual((report["verdict"], report["unfolding_verdict"]), ("yes", "no"))
        self.assertRegex(self.call("quasi-live", "-", input=model).out, "(?s)^-: quasi-live: .*Unfolding +not quasi-live")
        words = self.benchkit("QuasiLiveness", model, True)
        self.assertEqual((words[2], "UNFOLDING_TO_PT" in words), ("TRUE", True))
        self.assertEqual(self.benchkit("Liveness", model, True)[2], "TRUE")

    def test_a_deadlock_behind_a_dead_binding_does(self):
        model = pnml({"p": ("C", ("constant", "C", "c0"))}, {"t": None}, [("p", "t", "x")])
        self.assertEqual(self.benchkit("Liveness", model, True)[2], "FALSE")

    def test_a_transition_without_a_binding_is_dead(self):
        model = pnml({"p": ("C", ("all", "C"))}, {"t": None, "u": ("inequality", "x", "x")},
                     [("p", "t", "x"), ("t", "p", "x"), ("p", "u", "x")])
        report = self.ask("live", "-", input=model)
        self.assertEqual((report["verdict"], report["unfolding_verdict"]), ("no", "yes"))
        self.assertEqual([self.benchkit(examination, model, True)[2] for examination in ("Liveness", "QuasiLiveness")], ["FALSE"] * 2)

    def test_a_net_that_is_too_large_to_unfold(self):
        self.assertEqual(self.benchkit("ReachabilityDeadlock", vast_ring(), True)[2], "FALSE")
        self.assertEqual(self.benchkit("Liveness", vast_ring(), True), ["CANNOT_COMPUTE"])
