"""bounded, stable and query: answers against brute force, the two parsers, and each way to ask."""

import json
import operator
import random
from collections import Counter

import oracle
from harness import CHECKER, MODELS, Case, seeds
from test_forgeries import net_from

MUTEX, PROPERTIES = MODELS / "mutex.pnml", MODELS / "mutex-properties.xml"
RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">=": operator.ge, ">": operator.gt}
PRODUCER = "ready=1; make: ready > ready buffer; use: buffer >"


def make_formula(net, generator, depth=3):
    """Its text, and a function that evaluates it on a marking."""
    shape = generator.choice(["sum", "sum", "enabled"] + ["not", "and", "or"] * bool(depth))
    if shape == "sum":
        (left, right), weight, constant = generator.choices(list(net.marking), k=2), generator.randint(1, 3), generator.randint(0, 3)
        relation = generator.choice(list(RELATIONS))
        return (f"{weight} * {left} - {constant} {relation} {right}",
                lambda marking: RELATIONS[relation](weight * marking[left] - constant, marking[right]))
    if shape == "enabled":
        name = generator.choice(list(net.rules))
        return f"enabled({name})", lambda marking: all(marking[place] >= count for place, count in net.rules[name][0].items())
    (first, holds), (second, also) = make_formula(net, generator, depth - 1), make_formula(net, generator, depth - 1)
    if shape == "not":
        return f"not ({first})", lambda marking: not holds(marking)
    combine = all if shape == "and" else any
    return f"({first}) {shape} ({second})", lambda marking: combine([holds(marking), also(marking)])


def list_markings(net, max_tokens=float("inf")):
    return [Counter(dict(state)) for state in oracle.explore(net, oracle.key(net.marking), max_tokens)]


class BruteForce(Case):
    def test_formulas_on_bounded_nets(self):
        for seed in seeds(40):
            net, generator = oracle.tiny(seed, conservative=True), random.Random(seed)
            model, markings, place = self.save("net", net.pnml()), list_markings(net), generator.choice(list(net.marking))
            formulas = [make_formula(net, generator) for _ in range(4)]
            texts = [f"{kind} {text}" for text, _ in formulas for kind in ("EF", "AG")] + [f"MAX(2 * {place})"]
            expected = ["yes" if test(map(holds, markings)) else "no" for _, holds in formulas for test in (any, all)] + ["yes"]
            options = [word for text in texts for word in ("--formula", text)]
            done = self.call("query", model, *options, "--format", "json", *["--without", "enumeration"] * (seed % 2),
                             "--timeout", 3 if seed % 2 else 0, status=(0, 4) if seed % 2 else 0)
            reports = [json.loads(line) for line in done.out.splitlines()]
            self.assertEqual(len(reports), len(texts))
            for report, verdict in zip(reports, expected):
                self.assertIn(report["verdict"], (verdict, "unknown"), (seed, report))
            self.assertIn(reports[-1].get("value"), (str(2 * max(marking[place] for marking in markings)), None))
            self.save("reports", done.out)
            self.call(model, "--reports", "reports", "--question", "query", *options, program=CHECKER, status=done.returncode)

    def test_bounds_are_exact(self):
        nets = [oracle.tiny(seed, conservative=seed % 2) for seed in seeds(80)]
        for net, report in zip(nets, self.ask_each("bounded", nets)):
            for place in net.marking:
                reached = report["reached"].get(place, "0")
                self.assertEqual(reached, report["most"].get(place, "omega"))
                self.assertEqual(oracle.coverable(net, {place: 12 if reached == "omega" else int(reached) + 1}), reached == "omega")
                self.assertTrue(reached in ("0", "omega") or oracle.coverable(net, {place: int(reached)}))
            self.assertEqual(report["verdict"], "no" if "omega" in report["reached"].values() else "yes")

    def test_the_backward_search_covers_a_marking_without_a_candidate(self):
        others = [word for method in ("enumeration", "random-run", "distance", "counts", "descent") for word in ("--without", method)]
        done = self.call("query", self.save("net", net_from(PRODUCER).pnml()), "--formula", "EF buffer >= 5 and ready >= 1", *others,
                         "--format", "json")
        self.assertEqual(json.loads(done.out)["verdict"], "yes")

    def test_stable_places(self):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(60)]
        for net, report in zip(nets, self.ask_each("stable", nets)):
            expected = [place for place in net.marking if len({marking[place] for marking in list_markings(net)}) == 1]
            self.assertEqual((report["verdict"], report["stable"]), ("yes" if expected else "no", expected))


class Commands(Case):
    def test_refutation_is_explained_by_an_invariant(self):
        text = self.call("query", MUTEX, "--formula", "AG busy1 + busy2 <= 1", "--without", "enumeration").out
        self.assertIn("busy1 + lock + busy2 is always 1", text)

    def test_unbounded_place_names_its_loop(self):
        model = self.save("net", net_from(PRODUCER).pnml())
        self.assertRegex(self.call("bounded", model).out, r"(?s)buffer grows without bound.*Repeat +make\n")
        self.assertEqual(self.ask("query", model, "--formula", "MAX(buffer)")["value"], "omega")
        self.assertEqual(self.ask("query", model, "--formula", "EF ready >= 2 and buffer >= 1")["verdict"], "no")

    def test_unbounded_net_is_live(self):
        for text in "make: > p", "p=1; double: p > p p", "ready=1; make: ready > ready buffer":
            model = self.save("net", net_from(text).pnml())
            self.call("live", model, "--format", "json", "-o", "report", "--expect", "yes")
            self.call("verify", model, "report", "--question", "live", "--expect", "yes")

    def test_contest_lines(self):
        lines = self.call("query", MUTEX, "--properties", PROPERTIES, "--format", "mcc").out.splitlines()
        self.assertEqual(sorted(line.split()[1:3] for line in lines), [["both-leave", "FALSE"], ["exclusion", "TRUE"], ["idle", "2"]])
        self.assertIn("FORMULA OneSafe TRUE", self.call("bounded", MUTEX, "--most", 1, "--format", "mcc").out)
        self.assertIn("FORMULA StableMarking FALSE", self.call("stable", MUTEX, "--format", "mcc").out)

    def test_coloured_places_count_all_their_tokens(self):
        model = MODELS / "philosophers.pnml"
        self.call("bounded", model, "--most", 1, "--format", "json", "-o", "report", "--expect", "no")
        self.assertEqual(json.loads((self.folder / "report").read_text())["command"], "query")
        self.call("verify", model, "report", "--question", "bounded", "--most", 1, "--expect", "no")
        self.call("verify", model, "report", "--question", "bounded", "--most", 2, status=1)
        self.call("stable", model, "--format", "json", "-o", "report")
        self.call("verify", model, "report", "--question", "stable")

    def test_verifiers_hold_reports_to_the_question(self):
        self.call("query", MUTEX, "--properties", PROPERTIES, "--format", "json", "-o", "all")
        self.call("query", MUTEX, "--formula", "AG lock <= 1", "--format", "json", "-o", "one")
        self.call("bounded", MUTEX, "--most", 2, "--format", "json", "-o", "two")
        self.call("bounded", MUTEX, "--format", "json", "-o", "any")
        for options, status in ((["--reports", "all", "--question", "query", "--properties", PROPERTIES], 0),
                                (["--reports", "all", "--question", "query", "--formula", "AG busy1 + busy2 <= 1"], 1),
                                (["one", "--question", "query", "--formula", "AG lock < 2", "--expect", "yes"], 0),
                                (["one", "--question", "query", "--formula", "AG lock <= 0"], 1),
                                (["one", "--question", "query", "--formula", "EF true", "--formula", "AG lock <= 1"], 0),
                                (["one", "--question", "query", "--formula", "EF true", "--formula", "AG lock <= 1", "--expect", "yes"], 1),
                                (["one", "--question", "bounded", "--most", 1], 1), (["two", "--question", "bounded", "--most", 2], 0),
                                (["two", "--question", "bounded", "--most", 1], 1), (["two", "--question", "bounded"], 1),
                                (["any", "--question", "bounded", "--most", 0], 1)):
            self.call("verify", MUTEX, *options, status=status)
            self.call(MUTEX, *options, program=CHECKER, status=status)

    def test_wrong_formula_gets_its_column(self):
        for text, message in (("AG bussy1 <= 1", "column 4: the net has no place 'bussy1'; did you mean 'busy1'?"),
                              ("AG lock <=", "column 11: expected a place or a number"), ("AG EF lock = 1", "CTL or LTL"),
                              ("AF lock = 1", "CTL or LTL"), ("EF (lock = 1", "expected ')'"), ("MAX(lock - busy1)", "positive weights"),
                              ("EF lock = 1 lock", "column 13"), ("lock = 1", "expected EF, AG or MAX")):
            self.assertIn(message, self.call("query", MUTEX, "--formula", text, status=2).err)
        self.assertIn("levels deep", self.call("query", MUTEX, "--formula", "EF " + "(" * 50000, status=3).err)
        self.call("query", MUTEX, "--formula", "MAX(lock)", "--expect", "yes", status=2)
        self.call("query", MUTEX, status=2)

    def test_wrong_property_file(self):
        text = PROPERTIES.read_text()
        for old, new, code, words in (("<place>busy2", "<place>busy3", "malformed", "no place 'busy3'"),
                                      ("finally>", "next>", "unsupported", "CTL or LTL"),
                                      ("</property-set>", "", "malformed", "malformed XML"),
                                      (">1<", ">one<", "malformed", "not an integer"), ("conjunction>", "xor>", "malformed", "<xor>")):
            self.refused(code, words, "query", MUTEX, "--properties", self.save("p.xml", text.replace(old, new)))
        self.call("query", MUTEX, "--properties", self.save("p.xml", text), "-o", "p.xml", status=2)

    def test_survival_under_a_feature_that_removes_runs(self):
        capacity = '<place id="lock"><capacity><text>1</text></capacity>'
        model = self.save("net", MUTEX.read_text().replace('<place id="lock">', capacity))
        allowed = ["--ignore", "capacity"]
        for command, survives in ((["query", "--formula", "AG lock <= 1"], True), (["query", "--formula", "MAX(lock)"], True),
                                  (["query", "--formula", "MAX(busy1)"], False), (["query", "--formula", "EF busy1 = 1"], False),
                                  (["query", "--formula", "EF enabled(leave1) and lock = 1"], False), (["stable"], False),
                                  (["bounded"], True), (["bounded", "--most", 0], False)):
            self.assertEqual(self.ask(*command, model, *allowed).get("carries_over", True), survives, command)
        self.assertNotIn("reached", self.ask("bounded", model, *allowed))

    def test_views(self):
        for options, words in ((["--bounded"], "no place ever has"), (["--stable"], "no stable place"),
                               (["--formula", "EF busy1 = 1"], "satisfies")):
            for command in ["annotate"], ["draw"], ["draw", "--as", "html"]:
                self.assertIn(words, self.call(*command, MUTEX, *options).out)
