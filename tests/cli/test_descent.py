"""Descents, against complete exploration and on nets that are too large for that."""

import json
import random
from collections import Counter

import oracle
import shapes
import stress
from harness import Case, scale_timeouts, seeds
from shapes import staffed
from test_every_run import explored, process
from test_forgeries import net_from

NO_CHOICES = "--without", "choices"


def truth(net, target):
    """Whether every run can reach the target, and the transitions that never fire."""
    graph, _, reaching = explored(net, oracle.key(target))
    return len(reaching) == len(graph), [t for t in net.rules if all(t != name for edges in graph.values() for name, _ in edges)]


class Properties(Case):
    @scale_timeouts
    def test_a_descent_agrees_with_all_markings(self, scale):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(300)]
        kinds = Counter()
        for net, report in zip(nets, self.ask_each("home", nets, *NO_CHOICES, "--timeout", 0.05 * scale, "--jobs", 2, status=(0, 4))):
            if report["verdict"] != "unknown":
                comes_back, dead = truth(net, net.marking)
                self.assertEqual(report["verdict"] == "yes", comes_back, net.pnml())
                if comes_back:
                    self.assertEqual(report["dead"], [t for t in dead if t not in report.get("undecided", ())])
                    kinds.update(["descent", *(min(step) for step in report["certificate"]["descent"]["steps"])])
        self.assertGreater(kinds["descent"], len(nets) / 10)
        self.assertLessEqual({"bound", "least"}, set(kinds))

    def test_no_descent_passes_on_a_net_with_a_stuck_marking(self):
        """Each sound process is changed in one arc or one token, and its report is offered again."""
        outcomes = Counter()
        for seed in seeds(60):
            pick, net = random.Random(seed), process(4 * seed)
            if len(net.rules) > 14:
                continue
            net.marking["i"] = 2
            report = self.ask("sound", "-", *NO_CHOICES, input=net.pnml().encode())
            for _ in range(4):
                changed, name = process(4 * seed), pick.choice(list(net.rules))
                changed.marking["i"] = 2
                sides, side = list(changed.rules[name]), pick.randrange(2)
                moved = pick.choice(list(sides[side]))
                sides[side] = sides[side] - Counter([moved]) + Counter([pick.choice(net.places())])
                changed.rule(name, *sides)
                accepted = self.ask("verify", self.save("net", changed.pnml()), "-", input=json.dumps(report).encode(),
                                    status=(0, 1))["accepted"]
                outcomes[accepted] += 1
                if accepted:
                    self.assertEqual(truth(changed, {"o": 2}), (True, []), changed.pnml())
        self.assertGreater(min(outcomes[True], outcomes[False]), 3)


class Large(Case):
    def descent(self, command, net, *options):
        model = self.save("net", net.pnml())
        report = self.ask(command, model, *options)
        self.assertEqual((report["verdict"], report["dead"]), ("yes", []))
        self.call("verify", model, self.save("report", json.dumps(report)), "--question", command)
        return report["certificate"]["descent"]

    def test_the_number_of_cases_does_not_matter(self):
        sizes = [len(self.descent("sound", staffed(shapes.process(30), cases))["steps"]) for cases in (30, 1000, 10**6)]
        self.assertLess(max(sizes), 2 * min(sizes))

    def test_the_text_says_why(self):
        self.assertIn("Why ", self.call("sound", self.save("net", staffed(shapes.process(30), 30).pnml())).out)

    def test_an_unbounded_net_that_always_comes_back(self):
        self.descent("home", net_from("p=1; make: p > p a b; on: a > c; use: b c >"), *NO_CHOICES)

    def test_what_only_a_trap_or_a_run_shows(self):
        steps = self.descent("home", net_from("p=1; go: p > q r; more: r > r r; less: r r > r; back: q r > p; drop: p r > p"),
                             *NO_CHOICES)["steps"]
        self.assertIn({"trap": ["p", "r"]}, steps)
        steps = self.descent("home", net_from("p=1; k=1; go: p > q; lift: k > h; back: q h > p l; lower: l > k; skip: h > l"),
                             *NO_CHOICES)["steps"]
        self.assertTrue(any("run" in step for step in steps))

    def test_without_lp_solve_and_with_long_numbers(self):
        self.descent("sound", staffed(shapes.process(6), 50), "--without", "lp_solve,choices")
        self.descent("sound", net_from(f"i={10**30}; split: i > a b; join: a b > o"))

    def test_steps_that_never_occur_are_proved_so(self):
        net = staffed(shapes.process(12), 40)
        net.rule("greedy", ["clerk0", "clerk0"], ["clerk0", "clerk0"])
        report = self.ask("sound", self.save("net", net.pnml()))
        self.assertEqual((report["verdict"], report["dead"], "descent" in report["certificate"]), ("no", ["greedy"], True))

    def test_bounds_that_drive_each_other_up_do_not_stop_the_search(self):
        self.descent("sound", staffed(shapes.process(6), 1), *NO_CHOICES)

    @scale_timeouts
    def test_steps_may_stay_undecided(self, scale):
        model = self.save("net", net_from("p=1; go: p > q; back: q > p").pnml())
        for question, verdict in (["sound", "--final", "p=1"], "unknown"), (["home"], "yes"):
            report = self.ask(*question, model, "--without", "choices,lead,random-run,starving,in-turn,occurrence", "--timeout", 2 * scale,
                              status=4)
            self.assertEqual((report["verdict"], report["dead"], report["undecided"]), (verdict, [], ["go", "back"]))
            self.assertIn("Undecided", self.call("verify", model, self.save("report", json.dumps(report)),
                                                 status=4 if verdict == "unknown" else 0).out)
            self.assertIn("not shown to occur", self.call("draw", model, "--report", "report", status=4).out)

    def test_narrowing_that_does_not_end_is_no_rejection(self):
        model = self.save("net", net_from("p=1; stay: p > p; both: > a b").pnml())
        steps = [{"bound": {"a": "1", "b": "-1", "p": "-1"}}, {"bound": {"a": "-1", "b": "1"}}, {"most": {"p": "0"}}]
        report = {"format": "pncycle-report/1", "command": "home", "verdict": "yes", "marking": {"p": "1"}, "dead": [],
                  "certificate": {"descent": {"weights": {}, "steps": steps}, "runs": [], "exclusions": []}}
        self.call("verify", model, self.save("report", json.dumps(report)), "--timeout", 0.2, "--memory", 200, status=4)

    def test_philosophers_starve(self):
        net = stress.Net({f"{kind}{i}": 1 for i in range(150) for kind in ("thinks", "fork")})
        for i in range(150):
            forks = f"fork{i}", f"fork{(i + 1) % 150}"
            for side, (first, second) in enumerate([forks, forks[::-1]]):
                net.rule(f"take{side}.{i}", [f"thinks{i}", first], [f"has{side}.{i}"])
                net.rule(f"eat{side}.{i}", [f"has{side}.{i}", second], [f"eats{i}"])
            net.rule(f"rest{i}", [f"eats{i}"], [f"thinks{i}", *forks])
        report = self.ask("home", self.save("net", net.pnml()), "--without", "descent")
        self.assertEqual((report["verdict"], report["diagnosis"]["fate"]), ("no", "deadlock"))
