"""sound and home, against complete exploration of bounded nets."""

import json
import os
import random
import subprocess
from collections import Counter

import oracle
import stress
from harness import MODELS, PNCYCLE, ROOT, Case, scale_timeouts, seeds
from test_forgeries import net_from


def explored(net, target):
    """The graph, the distance of each marking from the start, and the markings that reach the target."""
    start = oracle.key(net.marking)
    graph, distance = oracle.explore(net, start), {start: 0}
    for state in (queue := [start]):
        for _, after in graph[state]:
            if distance.setdefault(after, distance[state] + 1) > distance[state] and after not in queue:
                queue.append(after)
    reaching = {target} & set(graph)
    while more := {state for state, edges in graph.items() if state not in reaching and any(s in reaching for _, s in edges)}:
        reaching |= more
    return graph, distance, reaching


def process(seed):
    """A safe, block-structured process, and often one arc moved."""
    pick, net = random.Random(seed), stress.Net({"i": 1})

    def block(first, last, depth):
        a, b, c, d = (f"p{pick.getrandbits(30)}" for _ in range(4))
        kind = pick.choice(["step", "row", "choice", "loop", "both", "both"]) if depth else "step"
        steps, blocks = {"step": ([([first], [last])], []), "row": ([], [(first, a), (a, last)]), "choice": ([], [(first, last)] * 2),
                         "loop": ([([first], [a]), ([b], [a]), ([b], [last])], [(a, b)]),
                         "both": ([([first], [a, b]), ([c, d], [last])], [(a, c), (b, d)])}[kind]
        for takes, gives in steps:
            net.rule(f"t{len(net.rules)}", takes, gives)
        for ends in blocks:
            block(*ends, depth - 1)

    block("i", "o", 3)
    if seed % 4:
        name, inner = pick.choice(list(net.rules)), [p for p in net.places() if p not in "io"] or ["i"]
        takes, gives = net.rules[name]
        net.rule(name, *(([*takes, pick.choice(inner)], gives) if seed % 4 == 1 else (takes, [*gives][1:] or ["o"])))
    return net


def replayed(net, state, run):
    for name, count in (step for phase in run for step in phase["fire"]):
        for _ in range(int(count)):
            state = dict(oracle.steps(net, state))[name]
    return state


def state_of(tokens):
    return oracle.key({place: int(count) for place, count in tokens.items()})


class Properties(Case):
    def agrees(self, net, report, target):
        graph, distance, reaching = explored(net, target)
        self.assertEqual("suspects" in report, report["verdict"] == "no")
        if reaching == set(graph):
            dead = [t for t in net.rules if not any(name == t for edges in graph.values() for name, _ in edges)]
            self.assertEqual((report["dead"], report["verdict"]), (dead, "no" if dead and report["command"] == "sound" else "yes"))
            return "dead" if dead else "fine"
        stuck, diagnosis = state_of(report["stuck"]), report["diagnosis"]
        self.assertEqual(report["verdict"], "no")
        self.assertIn(stuck, set(graph) - reaching)
        end = replayed(net, stuck, diagnosis["run"])
        self.assertEqual(end, state_of(diagnosis["marking"]))
        later = oracle.explore(net, stuck)
        overshoots = {s for s in later if report["command"] == "sound" and not Counter(dict(target)) - Counter(dict(s))}
        self.assertLessEqual(set(diagnosis.get("dead", [])), set(net.rules) - {name for edges in graph.values() for name, _ in edges})
        moves = {s: [name for name, _ in edges if any(net.rules[name])] for s, edges in later.items()}
        self.assertTrue({"deadlock": not moves[end], "left_over": end in overshoots,
                         "livelock": all(moves.values()) and not overshoots}[diagnosis["fate"]])
        steps = [name for phase in report["certificate"]["run"] for name, count in phase["fire"] for _ in range(int(count))]
        if not any(not Counter(dict(target)) - Counter(dict(s)) and s != target for s in graph):
            self.assertEqual(len(steps), min(distance[s] for s in graph if s not in reaching))
            self.assertEqual(diagnosis.get("fatal"), steps[-1] if steps else None)
        return diagnosis["fate"]

    def test_home_agrees_with_exploration_and_with_the_cyclic_transitions(self):
        nets, seen = [oracle.tiny(seed, conservative=True) for seed in seeds(400)], set()
        for net, report, cycles in zip(nets, self.ask_each("home", nets), self.ask_each("marking", nets, "--transitions")):
            seen.add(self.agrees(net, report, oracle.key(net.marking)))
            graph = oracle.explore(net, oracle.key(net.marking))
            if report["verdict"] == "yes":
                self.assertEqual(cycles["cyclic"], [t for t in net.rules if t not in report["dead"]])
            elif all(name in cycles["cyclic"] for edges in graph.values() for name, _ in edges):
                self.assertTrue(cycles["cyclic"])
        self.assertEqual(seen, {"fine", "dead", "deadlock", "livelock"})

    def test_sound_agrees_with_exploration_and_with_the_closed_net(self):
        nets, seen = [process(seed) for seed in seeds(300)], set()
        for net, report, cycles in zip(nets, self.ask_each("sound", nets, "--final", "o=1"),
                                       self.ask_each("marking", nets, "--transitions", "--final", "o=1")):
            seen.add(self.agrees(net, report, (("o", 1),)))
            if "dead" in report:
                self.assertEqual(cycles["cyclic"], [t for t in [*net.rules, "restart"] if t not in report["dead"]])
        self.assertLessEqual({"fine", "deadlock", "left_over"}, seen)

    @scale_timeouts
    def test_unbounded_nets_get_answers_that_verify(self, scale):
        nets, verdicts = [stress.knot(seed) for seed in seeds(60)], Counter()
        for i, report in enumerate(self.ask_each("home", nets, "--timeout", 0.3 * scale, status=(0, 4))):
            verdicts[report["verdict"]] += 1
            if report["verdict"] != "unknown":
                self.call("verify", f"{i}.pnml", "-", "--question", "home", input=json.dumps(report).encode())
        self.assertGreater(verdicts["no"], len(nets) / 3)


class Words(Case):
    def said(self, command, text, *options, **more):
        return " ".join(self.call(command, self.save("net.pnml", net_from(text).pnml()), *options, **more).out.split())

    def test_each_fate_is_named(self):
        for text, *phrases in (
                ("i=1; good: i > a b; bad: i > a; join: a b > o", "ends in a deadlock", "Run bad", "before bad,", "join waits for ever for a token in b"),
                ("i=1; split: i > a b; x: a > o; y: b > o", "no run can finish properly", "Left over a token in o, beyond"),
                ("i=1; good: i > o; bad: i > a; x: a > b; y: b > a", "goes on for ever", "Livelock", "no classical workflow net"),
                ("i=1; good: i > o; bad: i > a; x: a > a b", "some run cannot finish", "b grows without bound, by repeating x"),
                ("i=1; x: i > a; y: i > b; u: a > o; v: b > o; both: a b > o", "1 step can never occur", "Never occur both")):
            for phrase in phrases:
                self.assertIn(phrase, self.said("sound", text, "--final", "o=1"))
        self.assertNotIn("classical", self.said("sound", "i=1; t: i > o"))
        self.assertIn("from just one token in i to just one in o", self.said("sound", "i=2; t: i > o"))

    def test_a_stuck_marking_without_a_certificate_is_unknown_at_once(self):
        said = self.said("sound", "i=1; t: i > o d; clear: d d >", "--final", "o=1", "--timeout", 0, status=4)
        self.assertIn("some run cannot finish, but no certificate can show that", said)

    def test_a_wide_process_has_a_linear_certificate_and_a_short_run(self):
        report = self.ask("sound", self.save("net.pnml", stress.branches(300).pnml()))
        self.assertEqual((report["verdict"], len(report["certificate"]["choices"])), ("yes", 603))
        report = self.ask("sound", self.save("net.pnml", stress.branches(300, faulty=200).pnml()))
        self.assertEqual([name for name, _ in report["certificate"]["run"][0]["fire"]], ["split", "begin200_0", "escape"])
        self.assertEqual(report["diagnosis"]["fatal"], "escape")

    def test_what_was_dropped_leaves_both_verdicts_open(self):
        inhibited = net_from("p=1; go: p > q; back: q > p").pnml().replace(
            "</page>", '<arc id="x" source="q" target="back"><type value="inhibitor"/></arc></page>')
        for model, option in ((self.save("net.pnml", inhibited), "--ignore=inhibitor"), (MODELS / "philosophers.pnml", "--underlying")):
            self.assertIn("maybe; without its ", self.call("home", model, option).out)
            self.assertIs(self.ask("home", model, option)["carries_over"], False)
            self.assertEqual(self.call("home", model, option, "--format", "mcc").out, "CANNOT_COMPUTE\n")
        self.refused("limit", "--max-arcs", "home", MODELS / "philosophers.pnml", "--max-arcs", 5)


class LikeTheOthers(Case):
    def test_verify_pins_the_question(self):
        model = MODELS / "orders.pnml"
        self.call("sound", model, "--format", "json", "-o", "report", "--expect", "yes", status=1)
        self.assertIn("not sound", self.call("verify", model, "report", "--question", "sound", "--expect", "no").out)
        self.call("verify", model, "report", "--question", "sound", "--final", "closed=1")
        for other in (["home"], ["sound", "--final", "paid=1"], ["sound", "--marking", "placed=2"]):
            self.call("verify", model, "report", "--question", *other, status=1)

    def test_a_closed_and_a_coloured_net(self):
        for arguments in ([MODELS / "orders.pnml", "--close"], [MODELS / "philosophers.pnml"]):
            self.call("home", *arguments, "--format", "json", "-o", "report")
            self.call("verify", *arguments, "report", "--question", "home")

    def test_the_contests_harness(self):
        self.save("model.pnml", net_from("p=1; go: p > q; back: q > p").pnml())
        line = subprocess.check_output(["sh", ROOT / "plugin/cli/BenchKit_head.sh.in"], cwd=self.folder, text=True,
                                       env={**os.environ, "PNCYCLE": PNCYCLE, "BK_EXAMINATION": "Reversibility"})
        self.assertRegex(line, r"^FORMULA generated-Reversibility TRUE ")
