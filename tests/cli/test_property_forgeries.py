"""For each condition on the certificates of bounded, stable and query, a forgery that only it stops."""

import json

from harness import Case
from test_forgeries import net_from, once, phase, vec

RING = "p=1; go: p > q; back: q > p; both: p q > r"
PUMP = "p=1; make: p > p q; use: q > r"
MARKABLE = {"rule": "markable", "direction": "forward"}
BARRED = {"rule": "barred", "direction": "forward", "bounds": [vec("p q r")]}


def at_most(weights, count):
    return {"sum": vec(weights), "most": str(count)}


def query(kind, formula, verdict, value=None, **certificate):
    return {"command": "query", "property": {"id": "x", "kind": kind, "formula": formula}, "verdict": verdict,
            "certificate": certificate, **({"value": value} if value else {})}


def refuted(formula, *steps, **parts):
    return query("EF", formula, "no", refutation={"prefix": "f.", "steps": steps, **parts})


def maximum(weights, verdict, value, run, markings=9):
    return query("MAX", {"sum": vec(weights)}, verdict, value, run=run, refutation={"markings": str(markings)})


def bounded(verdict, reached, most, runs, exclusions, **fields):
    return {"command": "bounded", "verdict": verdict, "reached": vec(reached), "most": vec(most),
            "certificate": {"runs": runs, "exclusions": exclusions}, **fields}


def stable(verdict, places, runs, exclusions, **fields):
    return {"command": "stable", "verdict": verdict, "stable": places.split(), "certificate": {"runs": runs, "exclusions": exclusions},
            **fields}


def dead(names, *exclusions):
    return {"command": "quasi-live", "verdict": "no", "dead": names.split(),
            "certificate": {"runs": [once("go back")], "exclusions": exclusions}}


def live(targets, tours, **proof):
    return {"command": "live", "verdict": "yes", "targets": [vec(target) for target in targets], "certificate": {"tours": tours, **proof}}


def dead_end(run, stuck, count):
    return {"command": "home", "verdict": "no", "stuck": vec(stuck), "certificate": {"run": once(run), "dead_end": str(count)}}


TWO = {"not": at_most("p q", 1)}
SUM = {"bound": vec("f.1")}
INVARIANT = {"bound": vec("p q r")}
NO_WEIGHTS = {"weights": {}, "steps": []}
MARKED = {"weights": {}, "steps": [{"bound": vec("p=-1")}]}
CASES = [
    (RING, query("EF", at_most("p", 0), "yes", run=once("go")), None),
    (RING, query("EF", at_most("p", 0), "yes", run=[]), "does not decide the formula"),
    (RING, query("AG", at_most("q", 0), "no", run=once("go back")), "does not decide the formula"),
    (RING, query("EF", {"enabled": ["back"]}, "yes", run=once("back")), "lacks tokens"),
    (PUMP, query("EF", at_most("q=-1", -5), "yes", run=[phase("omega", "make")]), "`repeat`"),
    (RING, query("EF", {**at_most("p", 1), "and": []}, "yes", run=[]), "exactly one kind"),
    (RING, query("EF", at_most("p", 1), "yes", "7", run=[]), "does not cover `value`"),
    (RING, query("EF", TWO, "no", refutation={"markings": "2"}), None),
    (RING, query("EF", TWO, "no", refutation={"markings": "1"}), "more than the stated"),
    (RING, query("EF", at_most("p", 0), "no", refutation={"markings": "2"}), "satisfies the formula"),
    (RING, query("EF", at_most("p", 0), "no", refutation={"markings": "9", "forget": ["p"]}), "which the formula reads"),
    (RING, query("EF", {"enabled": ["back"]}, "no", refutation={"markings": "9", "forget": ["q"]}), "which the formula reads"),
    (PUMP, query("AG", at_most("p", 1), "yes", refutation={"markings": "1", "forget": ["q", "r"]}), None),
    (RING, refuted(TWO, SUM), None),
    (RING, refuted(TWO), "do not refute"),
    (RING, refuted({"not": at_most("q", 0)}, SUM), "raises the bound"),
    (RING, refuted(at_most("q=-1", -1)), "do not refute"),
    (RING, refuted({"not": at_most("p q", 0)}, SUM), "do not refute"),
    (RING, refuted({"and": [TWO["not"]]}, {"bound": vec("f.0")}), "weighs a flag"),
    (RING, refuted(TWO, {"trap": ["p", "f.1"]}), "no place"),
    (RING, refuted(TWO, {"bound": vec("f.0")}), "no place"),
    (RING, refuted(TWO, {"bound": vec("f.01")}), "no place"),
    (RING, refuted(TWO, {"bound": vec("f.2")}), "no place"),
    (RING, refuted(TWO, SUM, prefix="p"), "starts no id"),
    (RING, refuted({"enabled": ["both"]}, INVARIANT), None),
    (RING, refuted({"enabled": ["both", "go"]}, INVARIANT), "do not refute"),
    (RING, refuted({"or": [{"enabled": ["both"]}, {"and": []}]}, INVARIANT), "do not refute"),
    (RING, refuted({"and": [{"enabled": ["both"]}, {"and": []}]}, INVARIANT), None),
    (RING, refuted({"not": {"enabled": ["go"]}}, INVARIANT), "do not refute"),
    (RING, refuted({"enabled": ["both"]}, uncoverable=[vec("p q")], exclusions=[BARRED]), None),
    (RING, refuted({"enabled": ["back"]}, uncoverable=[vec("q")], exclusions=[BARRED]), "leave the probe"),
    (RING, refuted({"enabled": ["back"]}, exclusions=[{"rule": "trap", "places": ["r"]}]), "does not look forward"),
    (RING, maximum("q=2", "yes", "2", once("go")), None),
    (RING, maximum("q=2", "yes", "3", once("go")), "not the sum"),
    (RING, maximum("q=2", "yes", "0", []), "satisfies the formula"),
    (RING, maximum("q=-1", "yes", "0", []), "is negative"),
    (RING, maximum("q", "no", "omega", once("go")), "exactly if a pump"),
    (RING, maximum("q", "no", "omega", [phase("omega", "go")]), "a pump lowers 'p'"),
    (RING, query("MAX", at_most("q", 0), "yes", "1", run=once("go"), refutation={"markings": "2"}), "not just a `sum`"),
    (PUMP, maximum("r", "no", "omega", [phase("omega", "make"), phase("omega", "use*3")]), None),
    (PUMP, maximum("r", "no", "omega", [phase("omega", "make")]), "exactly if a pump"),
    (PUMP, maximum("q", "no", "1", [phase("omega", "make")]), "not the sum"),
    (PUMP, maximum("q", "no", "omega", [phase(1, phase("omega", "make"))]), "`repeat`"),
    (RING, bounded("yes", "p q", "p q r=0", [once("go")], [BARRED, MARKABLE]), None),
    (RING, bounded("yes", "p q", "p q r=0", [once("go")], [{"rule": "explored", "markings": "2"}]), None),
    (RING, bounded("yes", "p", "p q=0 r=0", [], [BARRED, MARKABLE]), "leave the probe"),
    (RING, bounded("yes", "p q", "p q r", [], [BARRED]), "`reached` and the runs disagree"),
    (RING, bounded("yes", "p q", "p q", [once("go")], [BARRED]), "contradicts"),
    (RING, bounded("unknown", "p q", "p q", [once("go")], [BARRED]), "accepted"),
    (RING, bounded("yes", "p", "p=2 q r", [], [BARRED], limit="1"), "contradicts"),
    (RING, bounded("no", "p", "", [], [], limit="1"), "contradicts"),
    (RING, bounded("no", "p", "", [], [], limit="0"), None),
    (RING, bounded("no", "p", "p=-1", [], [], limit="0"), "negative count"),
    (PUMP, bounded("no", "p q=6 r=3", "", [[phase(3, "make*2"), phase(3, "use")]], [], limit="5"), None),
    (PUMP, bounded("no", "p q=4 r=3", "", [[phase(3, "make*2 use")]], [], limit="3"), None),
    (PUMP, bounded("no", "p q=omega", "", [[phase("omega", "make")]], []), None),
    (PUMP, bounded("no", "p q=omega", "", [once("make")], []), "`reached` and the runs disagree"),
    (RING, stable("yes", "r", [], [BARRED]), None),
    (RING, stable("yes", "r", [], []), "`stable` is not"),
    (RING, stable("no", "", [once("go")], []), "contradicts `stable`"),
    (PUMP, stable("no", "p", [once("make use")], []), "contradicts `stable`"),
    ("p=1; go: p > q", stable("no", "", [once("go")], []), None),
    (RING, stable("yes", "r", [], [BARRED], unfolding_verdict="no"), "`unfolding_verdict` contradicts"),
    (RING, dead("both", {"rule": "explored", "markings": "2"}), None),
    (RING, dead("both", {"rule": "explored", "markings": "9", "forget": ["p", "r"]}), "more than the stated"),
    (RING, dead("both", {"rule": "facts", "steps": [INVARIANT, {"least": vec("p q")}]}), None),
    (RING, dead("both", {"rule": "facts", "steps": [{"least": vec("p q")}]}), "not refuted"),
    (RING, dead("both", {"rule": "facts", "steps": [INVARIANT, {"least": vec("p q=2")}]}), "disagree about 'both'"),
    (RING, dead("both", {"rule": "facts", "steps": [INVARIANT, {"least": vec("p q"), "most": vec("r=0")}]}), "disagree about 'both'"),
    (RING, dead("both", {"rule": "facts", "steps": [{"bound": vec("p")}]}), "raises the bound"),
    (PUMP, live(["p"], [[once("make use")]], descent=MARKED), None),
    (PUMP, live(["p"], [[once("make use")]], descent=NO_WEIGHTS), "without a way down"),
    (PUMP, live(["p", "q"], [[once("make use")], [once("use")]], descent=MARKED), "fires 'make'"),
    (PUMP, live(["p", "q"], [[once("make use")]], descent=NO_WEIGHTS), "for each of `targets`"),
    ("p=2; stay: p > p", live(["p"], [[once("stay")]], choices=[["stay"]]), None),
    ("p=2; stay: p > p", live(["p=3"], [[once("stay")]], choices=[["stay"]]), "without a way to the target"),
    ("p=1; fall: p > q", dead_end("fall", "q", 0), None),
    ("p=1; fall: p > q", dead_end("", "p", 9), "is a target"),
    (RING, dead_end("go", "q", 9), "holds the marking"),
]


class Forgeries(Case):
    def test_each_forgery_is_stopped_by_its_condition(self):
        for text, report, complaint in CASES:
            net = net_from(text)
            full = {"format": "pncycle-report/1", "marking": {place: str(count) for place, count in net.marking.items()}, **report}
            outcome = self.ask("verify", self.save("net", net.pnml()), "-", input=json.dumps(full).encode(), status=(0, 1, 4))
            with self.subTest(net=text, report=report):
                self.assertIn(complaint or "accepted", outcome.get("reason", "accepted"))
