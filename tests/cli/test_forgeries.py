"""For each condition of the checker, a forged certificate that only it stops, beside true ones that
it must let pass. tests/mutate.py shows that none is missing."""

import json

import stress
from harness import Case


def net_from(text):
    """Such as "p=1; use: p p > q", where a repeated place is a weight."""
    net = stress.Net()
    for item in text.split(";"):
        name, is_rule, arcs = item.strip().partition(":")
        if is_rule:
            net.rule(name, *(side.split() for side in arcs.split(">")))
        else:
            net.marking[name.split("=")[0]] = int(name.split("=")[1])
    return net


def vec(text):
    return {place: count or "1" for place, _, count in (word.partition("=") for word in text.split())}


def phase(repeat, *steps):
    return {"repeat": str(repeat), "fire": [entry for step in steps for entry in (
        [[name, count or "1"] for name, _, count in (word.partition("*") for word in step.split())]
        if isinstance(step, str) else [step])]}


def once(steps):
    return [phase(1, steps)] if steps else []


def siphon(places):
    return {"rule": "siphon", "places": places.split()}


def trap(places):
    return {"rule": "trap", "places": places.split()}


def ranking(weights):
    return {"rule": "ranking", "weights": vec(weights)}


def barred(bounds=(), markings=(), direction="forward"):
    return {"rule": "barred", "direction": direction, "bounds": [*map(vec, bounds)], "markings": [*map(vec, markings)]}


def unfold(views, forget="", dead=(), direction="forward", prefix="v"):
    return {"rule": "unfold", "direction": direction, "forget": forget.split(), "dead": [*map(vec, dead)],
            "markings": str(views), "prefix": prefix}


def check(cyclic, run, *steps, start="", support="none", **fields):
    return {"command": "check", "support": support, "verdict": "yes" if cyclic else "no", "cyclic": cyclic.split(),
            "certificate": {"start": vec(start), "run": once(run), "exclusions": steps}, **fields}


def cycle(*run):
    return {"command": "marking", "verdict": "yes", "certificate": {"run": run}}


def closure(markings, direction="forward"):
    return {"closure": {"direction": direction, "markings": str(markings)}}


def acyclic(ending, *steps):
    return {"command": "marking", "verdict": "no", "certificate": {"exclusions": steps, **ending}}


def sets(cyclic, run, *steps, undecided="", **fields):
    return {"command": "marking", "verdict": "yes" if cyclic else "unknown" if undecided else "no", "cyclic": cyclic.split(),
            "undecided": undecided.split(), "certificate": {"run": once(run), "exclusions": steps}, **fields}


def joined(target, run, back):
    return {"command": "reversible", "verdict": "yes", "target": vec(target), "certificate": {"run": once(run), "back": once(back)}}


def apart(target, ending, *steps, origin="marking"):
    return {"command": "reversible", "verdict": "no", "target": vec(target),
            "certificate": {"origin": origin, "exclusions": steps, **ending}}


def deadlock(verdict, **certificate):
    stuck = {"stuck": vec(certificate.pop("stuck"))} if "stuck" in certificate else {}
    return {"command": "deadlock", "verdict": verdict, **stuck, "certificate": certificate}


def quasi_live(verdict, runs, *steps, dead="", undecided=""):
    return {"command": "quasi-live", "verdict": verdict, "dead": dead.split(), "undecided": undecided.split(),
            "certificate": {"runs": [*map(once, runs)], "exclusions": steps}}


def live(target, runs, **certificate):
    return {"command": "live", "verdict": "yes", "target": vec(target), "certificate": {**certificate, "runs": [*map(once, runs)]}}


def not_live(stopped, run, stuck, *steps):
    return {"command": "live", "verdict": "no", "stuck": vec(stuck), "not_live": stopped.split(), "certificate": {"run": once(run), "exclusions": steps}}


def asked(final):
    return {"command": "home"} if final is None else {"command": "sound", "target": vec(final)}


def chosen(lists, final=None, dead="", verdict="yes", **fields):
    """The lists are separated by bars."""
    return {**asked(final), "verdict": verdict, "dead": dead.split(),
            "certificate": {"choices": [part.split() for part in lists.split("|")]}, **fields}


def descends(weights, *steps, runs=(), without=(), final=None, dead="", verdict="yes", **fields):
    return {**asked(final), "verdict": verdict, "dead": dead.split(), **fields,
            "certificate": {"descent": {"weights": vec(weights), "steps": steps}, "runs": [*map(once, runs)], "exclusions": without}}


def bound(weights):
    return {"bound": vec(weights)}


def box(least="", most=""):
    return {"least": vec(least), "most": vec(most)}


def stuck(run, marking, ending, *steps, final=None, origin="marking", **fields):
    return {**asked(final), "verdict": "no", "stuck": vec(marking),
            "certificate": {"run": once(run), "origin": origin, "exclusions": steps, **ending}, **fields}


def markable(direction):
    return {"rule": "markable", "direction": direction}


def ends(report, *finals, refutations=None):
    """The same report, with several final markings."""
    report = {**{key: value for key, value in report.items() if key != "target"}, "targets": [vec(final) for final in finals]}
    if refutations is not None:
        report["certificate"] = {"run": report["certificate"]["run"], "refutations": [report["certificate"]] * refutations}
    return report


def restart(takes, takes_source, gives_source, gives="i"):
    return {"id": "r", "takes": vec(takes), "gives": vec(gives), "takes_source": takes_source, "gives_source": gives_source}


FLOW = "a: i > p; b: p > o"
RING = "p=1; go: p > q; back: q > p"
OPEN = "make: > p; use: p >"
LINE = "p=1; a: p > q; b: q > r; c: r > s; d: s > p"
DRAIN = "p=3; down: p p > p; up: > p"
PAIRS = "p=1; up: > p p; down: p p >"
MUTEX = "a=1; b=1; lock=1; ina: a lock > A; outa: A > a lock; inb: b lock > B; outb: B > b lock; both: A B > A B"
SAFE = "ina outa inb outb"
LEAK = "p=1; stay: p > p; fall: p > q; grow: q > q r; eat: q r > q"
COUNTER = "p=1; go: p > q n; back: q > p; eat: q n > q"

FORKED = "p=1; z=0; x: p > o; y: p > q"
TWO = "a=1; b=1; x: a > A; y: b > B; end: A B > o"

ONE_TOKEN = bound("p q"), bound("p=-1 q=-1")
CROWD = "i=9; split: i > a b; join: a b > o"
CASES_STAY = bound("i a o"), bound("i=-1 a=-1 o=-1")
TWINS = bound("a b=-1"), bound("a=-1 b")
DETOUR = "p=1; go: p > q; on: q > r; back: r > p"
THREE = bound("p q r"), bound("p=-1 q=-1 r=-1")
SPILL = "p=1; more: p > p p; less: p p > p"
HALVES = "p=4; go: p p > q; back: q > p p"


def crowd(*steps):
    return descends("i=3 a b", *steps, runs=["split join"], final="o=9")


def ring(*steps, **fields):
    return descends("q", *steps, **{"runs": ["go back"], **fields})


# The net, the report, and the words of the rejection or None. The marking is the net's own.
CASES = {
    "descent": [
        (RING, ring(*ONE_TOKEN), None),
        (RING, ring(*ONE_TOKEN, box("p=7")), None),
        (RING, ring(ONE_TOKEN[0]), "without a way down"),
        (RING, ring(ONE_TOKEN[1]), "without a way down"),
        (RING, descends("", *ONE_TOKEN, runs=["go back"]), "without a way down"),
        ("p=1; go: p > q", descends("q=-1 p=-2", *ONE_TOKEN, runs=["go"]), "negative weight"),
        (RING + "; leak: p > ", ring(*ONE_TOKEN), "'leak' raises the bound"),
        (RING + "; make: > q", ring(*ONE_TOKEN), "'make' raises the bound"),
        (RING + "; leak: z p > ", ring(*ONE_TOKEN, without=[siphon("z")], dead="leak"), None),
        (RING + "; make: > z", ring(*ONE_TOKEN, runs=["go back make"]), "without a way down"),
        (RING + "; z=1", ring(*ONE_TOKEN), "without a way down"),
        (RING + "; z=1", ring(*ONE_TOKEN, bound("z"), bound("z=-1")), None),
        (RING + "; idle: z > y", ring(*ONE_TOKEN, without=[siphon("z y")], dead="idle"), None),
        (RING, ring(ONE_TOKEN[0], {"trap": ["p", "q"]}), None),
        (RING, ring(ONE_TOKEN[0], {"trap": ["p"]}), "not a trap"),
        (RING + "; leak: z p >", ring(ONE_TOKEN[0], {"trap": ["p", "q"]}, without=[siphon("z")], dead="leak"), None),
        (RING + "; off: q > r", ring({"trap": ["r"]}), "starts empty"),
        (DETOUR, descends("r", *THREE, runs=["go on back"]), "without a way down"),
        (DETOUR, descends("q r", *THREE, {"run": once("on back")}, runs=["go on back"]), None),
        (DETOUR, descends("q r", *THREE, {"run": once("on")}), "does not lower"),
        (DETOUR, descends("q r", *THREE, {"run": once("on*2 back")}), "without a way down"),
        (DETOUR, descends("q r", *THREE, {"run": [phase(2, "on back")]}), "without a way down"),
        (DETOUR, descends("q r", *THREE, {"run": once("back on")}), "without a way down"),
        (SPILL, descends("p", {"trap": ["p"]}, runs=["more less"]), None),
        (HALVES, descends("q", bound("p q=2"), bound("p=-1 q=-2"), runs=["go back"]), None),
        (HALVES, descends("", bound("p q=2"), box("q=3"), box("p=3 q")), "without a way down"),
        (HALVES, descends("", bound("p q=2"), box("q=2")), "step 1: the box is not refuted"),
        (HALVES, descends("", bound("p=-1 q=-2"), box(most="p=1 q=1"), box(most="p=2 q=1")), "step 2: the box is not refuted"),
        (HALVES, descends("", bound("p=-1 q=-2"), box(most="p=0")), "not refuted"),
        (CROWD, crowd(*CASES_STAY, *TWINS, box("a")), None),
        (CROWD, crowd(*CASES_STAY, *TWINS), "without a way down"),
        (CROWD, crowd(*CASES_STAY, TWINS[1], box("a")), "not refuted"),
        (CROWD, crowd(box("a=2", "a=1"), box("a", "a=1")), "step 1: the box is not refuted"),
        (CROWD, crowd(box("a b"), box("a")), "step 1: the box is not refuted"),
        (CROWD, crowd({}), "not refuted"),
        (CROWD, crowd(box(most="a=-1")), "negative count"),
        (CROWD, crowd(box(most="a=x")), "decimal strings"),
        (CROWD, crowd(box("nowhere")), "no place"),
        (CROWD, crowd({"least": []}), "not an object"),
        (CROWD, crowd([]), "not an object"),
        (CROWD, crowd({**bound("a b=-1"), "least": {}}), "two kinds"),
        (CROWD, crowd({"hunch": {}}), "`run` is missing"),
        (FORKED, ends(descends("p", bound("p o q"), bound("p=-1 o=-1 q=-1"), box("o"), runs=["x", "y"], final=""), "o", "q"), None),
        (FORKED, descends("p", bound("p o q"), bound("p=-1 o=-1 q=-1"), runs=["x", "y"], final="o"), "without a way down"),
    ],
    "occurrence": [
        (RING, ring(*ONE_TOKEN, runs=["go", "back"]), "lacks tokens"),
        (RING, ring(*ONE_TOKEN, runs=["go"]), "`undecided` and the runs disagree about 'back'"),
        (RING, ring(*ONE_TOKEN, runs=["go"], undecided=["back"]), None),
        (RING, ring(*ONE_TOKEN, undecided=["back"]), "`undecided` and the runs disagree"),
        (RING, ring(*ONE_TOKEN, runs=["go"], dead="back"), "`dead` and the exclusions disagree"),
        (RING, ring(*ONE_TOKEN, without=[siphon("q")]), "not a siphon"),
        (RING, ring(*ONE_TOKEN, verdict="no"), "contradicts"),
        (RING, ring(*ONE_TOKEN, stuck=vec("q")), "does not cover `stuck`"),
        (RING + "; idle: z >", ring(*ONE_TOKEN, without=[siphon("z")], undecided=["idle"]), "`dead` and the exclusions disagree"),
        (RING + "; idle: z >", ring(*ONE_TOKEN, without=[siphon("z")], dead="idle", final="p"), "contradicts"),
        (RING + "; idle: z >", ring(*ONE_TOKEN, without=[siphon("z")], dead="idle", final="p", verdict="no"), None),
        (RING, ring(*ONE_TOKEN, runs=["go"], undecided=["back"], final="p"), "contradicts"),
        (RING, ring(*ONE_TOKEN, runs=["go"], undecided=["back"], final="p", verdict="unknown"), None),
        ("p=1; go: p > q", descends("p", *ONE_TOKEN, without=[trap("q")], dead="go", final="q", verdict="no"), "not a trap"),
    ],
    "choices": [
        (RING, chosen("go|back"), None),
        (RING, chosen("go go|back"), None),
        (RING, chosen("go"), "has no choice"),
        (RING, chosen("go|back|go"), "has no marking"),
        (RING, chosen("go|go back"), "is not enabled"),
        (RING, chosen("", dead="go back"), "leaves out"),
        (RING, chosen("go|", dead="back"), "without a way"),
        (RING, chosen("go|back", dead="back"), "disagree"),
        (RING, chosen("go|back", verdict="no"), "contradicts"),
        (RING, chosen("go|back", stuck={}), "does not cover `stuck`"),
        (RING, {**chosen(""), "certificate": {"choices": ["go"]}}, "needs lists"),
        (RING + "; never: z > p", chosen("go|back"), "disagree"),
        (RING + "; never: z > p", chosen("go|back", dead="never"), None),
        (RING + "; never: z > p", chosen("go|back", dead="never", verdict="no"), "contradicts"),
        (RING + "; never: z > p", chosen("go|back", "q", dead="never"), "contradicts"),
        (RING + "; never: z > p", chosen("go|back", "q", dead="never", verdict="no"), None),
        (RING + "; z=0", chosen("go|back", "z"), "without a way"),
        (RING + "; spoil: > z", chosen("go|back", dead="spoil"), "leaves out"),
        (RING + "; z=1; spoil: z >", chosen("go|back", "q z", dead="spoil", verdict="no"), "leaves out"),
        (TWO, chosen("x|y|end|", "o"), None),
        (TWO, chosen("x y|y|x|end|", "o"), None),
        (TWO, chosen("x|y|end|", "o", verdict="no"), "contradicts"),
        *((TWO + more, chosen("x|y|end|", "o", dead=dead, verdict="no"), complaint) for more, dead, complaint in (
            ("; u: a > z", "u", "not persistent"),  # both lower a
            ("; u: a b > z a b", "u", "not persistent"),  # only the chosen one does
            ("; u: a B > z", "u", "not persistent"),  # y can enable it first
            ("; u: a B B > z", "u", "not persistent"),
            ("; u: a B C > z; v: b > b C", "u v", "choice 0 is not persistent"),
            ("; u: a C > z; v: B > C", "u v", "choice 0 is not persistent"),
            ("; u: a z > z", "u", None),  # nothing raises z
            ("; u: a A > z", "u", None),  # only the chosen one raises A
            ("; u: a B z > z", "u", None),
            ("; u: a b b > z", "u", None),  # y lowers b, and does not raise it
            ("; u: a z > z; v: z > z z", "u v", None))),
        # a raise counts once, and only for an input that lacks tokens
        ("a=1; b=1; c=1; x: a > A; y: b > B; w: c > B; end: A B B > o; u: a B z > z", chosen("x|y|w|end|", "o", dead="u", verdict="no"), None),
        ("a=1; b=1; B=1; x: a > A; y: b > B; end: A B B > o; u: a B z > z", chosen("x|y|end|", "o", dead="u", verdict="no"), None),
        # a place that the chosen one only reads
        ("k=1; a=1; b=1; x: a k > A k; y: b k > B k", chosen("x|y|", "A B k"), None),
        ("k=1; a=1; x: a k > A k; y: k > B", chosen("x|y|", "A B"), "not persistent"),
        ("k=1; a=1; x: a k > A k; y: k > B; u: k z > k z; v: k > k", chosen("x y|y v|", "A B", dead="u", verdict="no"), "not persistent"),
        ("a=1; b=1; x: a > A; w: a > A; y: b > B; u: a z > z", chosen("x w|y|", "A B", dead="u", verdict="no"), None),
    ],
    "stuck markings": [
        (LEAK, stuck("fall", "q", {"invariant": vec("p")}, ranking("p=-1")), None),
        ("p=1; fall: p > q", stuck("fall", "q", closure(0)), None),
        ("p=1; fall: p > q", stuck("", "q", closure(0)), "wrong number of tokens"),
        ("p=1; fall: p > q", stuck("", "p", closure(9)), "reaches itself"),
        ("p=1; fall: p > q", stuck("fall", "q", closure(0), verdict="yes"), "needs `choices`"),
        ("p=1; fall: p > q", stuck("fall", "q", closure(0), dead=[]), "does not cover `dead`"),
        (RING, stuck("go", "q", closure(9)), "holds the marking"),
        ("p=1; good: p > o; bad: p > q", stuck("bad", "q", closure(0), final="o"), None),
        ("p=1; a: p > q; b: q > o", stuck("a", "q", closure(9), final="o"), "holds the marking"),
        # true of the net alone, in which nothing leads back from o
        ("p=1; a: p > q; b: q > o", stuck("a", "q", {"invariant": vec("o")}, ranking("o"), final="o"), "lowers the ranking"),
        ("p=1; a: p > q; b: q > o", stuck("a", "q", closure(0), final="o", origin="target"), "holds the marking"),
    ],
    "markable": [
        (LEAK, acyclic(closure(0), markable("forward")), "holds the marking"),
        ("p=1; a: p > q; b: q z > p z", acyclic(closure(1), markable("forward")), None),
        ("p=1; a: p > q; b: q z > p z", acyclic(closure(0), markable("backward")), None),
        ("p=1; a: p > q; b: q z > p z", acyclic(closure(0), markable("forward")), "more"),
        ("p=1; a: p > q; b: q z > p z", acyclic(closure(1), markable("sideways")), "direction"),
        (RING + "; no: z q > z p", sets("go back", "go back", markable("forward")), None),
        (RING + "; no: z q > z p; give: > z", sets("go back", "go back", markable("forward"), ranking("z")), "neither fired"),
        (RING + "; no: z q > z p; give: > z", sets("go back", "go back", ranking("z"), markable("forward")), None),
        (RING + "; both: p q > p q", sets("go back", "go back", markable("forward")), "neither fired"),
    ],
    "several ends": [
        (FORKED, ends(chosen("x y||", "o"), "o", "q"), None),
        (FORKED, ends(chosen("x y||", "o"), "z", "q", "o", "o"), None),
        (FORKED, ends(chosen("x y||", "o"), "o", "z"), "without a way"),
        (FORKED + "; on: q > o", ends(chosen("x y||", "o", dead="on", verdict="no"), "o", "q"), "leaves out"),
        (FORKED, ends(chosen("x y||", "o")), "lists no marking"),
        (FORKED, {**ends(chosen("x y||", "o"), "o", "q"), "target": vec("o")}, "has both"),
        (FORKED, ends(stuck("y", "q", closure(0), final="o"), "o", "z", refutations=2), None),
        (FORKED, ends(stuck("y", "q", closure(0), final="o"), "o", "z", refutations=1), "lacks a refutation"),
        (FORKED, ends(stuck("y", "q", closure(0), final="o"), "o", "z"), "refutations"),
        (FORKED, ends(stuck("y", "q", closure(0), final="o"), "o", "q", refutations=2), "reaches itself"),
        (FORKED + "; on: q > z", ends(stuck("y", "q", closure(9), final="o"), "o", "z", refutations=2), "holds the marking"),
    ],
    "chosen markings": [
        *((net, chosen("a|b|", "o", marking=vec("i"), marking_source=start, target_source=end), complaint) for net, start, end, complaint in (
            (FLOW, "place", "place", None),
            (FLOW, "model", "place", "initial marking, but that now differs"),
            ("i=1;" + FLOW, "place", "model", None),
            ("p=1;" + FLOW, "place", "place", "initial marking, but that now differs"),
            ("p=1;" + FLOW, "given", "place", None),
            ("i=1; k=1;" + FLOW, "given", "place", None))),
        *((FLOW + more, chosen("a|b|", "o", dead="c", verdict="no", marking=vec("i"), marking_source=start, target_source=end), complaint)
          for more, start, end, complaint in (
            ("; c: j > p", "place", "place", "initial marking, but now the net has 2 source"),
            ("; c: j > p", "given", "place", None),
            ("; c: z > z x", "place", "place", "final marking, but now the net has 2 sink"),
            ("; c: z > z x", "place", "model", "final marking, but now the net has 2 sink"),
            ("; c: z > z x", "place", "given", None),
            ("; c: o z > z x", "place", "place", "final marking, but that now differs"))),
        *((net, {**check("", "", siphon("i p o k")), "restart": restart(takes, end, start)}, complaint) for net, takes, end, start, complaint in (
            ("k=0;" + FLOW, "o", "place", "place", None),
            ("k=1;" + FLOW, "o", "place", "place", "initial marking, but that now differs"),
            ("k=1;" + FLOW, "o", "place", "given", None),
            ("k=0;" + FLOW, "p", "place", "place", "final marking, but that now differs"),
            ("k=0;" + FLOW, "p", "given", "place", None),
            (FLOW + "; c: p > k", "k", "place", "place", "2 sink"),
            (FLOW + "; c: p > k", "o", "place", "place", "2 sink"))),
        ("i=1; k=1;" + FLOW, {**check("", "", siphon("i p o k")), "restart": restart("o", "place", "model", "i k")}, None),
        (RING, sets("go back", "go back", marking=vec("p=2"), target_source="place", marking_source="given"), None),
        (OPEN + "; p=1", check("make use", "make use", marking_source="model"), None),
        (RING, sets("go back", "go back", marking_source="chosen"), "unknown value"),
    ],
    "fields": [
        (RING, {**cycle(*once("go back")), "format": "pncycle-report/2"}, "`format`"),
        (RING, {"command": "marking", "verdict": "yes"}, "has no `certificate`"),
        (RING, {"command": "marking", "verdict": "unknown"}, "proves nothing"),
        (OPEN, {**cycle(*once("make use")), "marking": []}, "not an object"),
        (RING, {**cycle(*once("go back")), "marking": vec("p=omega")}, "decimal strings"),
        (LEAK, sets("stay", "stay", {**unfold(1), "dead": [{"q": 1}]}), "decimal strings"),
        (RING, sets("go back", "go back", unfold(2, prefix=None)), "`prefix`"),
        *((FLOW, {**check("", "", siphon("i p o")), "restart": {**restart("o", "place", "place"), "id": name}}, "needs an id")
          for name in (None, "", "a", "p")),
        # only `sound` has `targets`
        (RING, {**joined("q", "go", "back"), "targets": [vec("p")]}, None),
        ("p=1; fall: p > q", stuck("fall", "q", closure(0), targets=[vec("q")]), None),
    ],
    "runs": [
        (RING, cycle(*once("go back")), None),
        (RING, cycle(), "the run is empty"),
        (RING, cycle(*once("go")), "wrong number of tokens"),
        (RING, cycle(*once("back go")), "lacks tokens"),
        (RING, cycle(*once("go back go*0")), "a count is below 1"),
        (RING, cycle(*once("go back"), phase(0, "go back")), "`repeat` is below 1"),
        ("a=1; b=1; c=0; t: a b c > a b c", cycle(*once("t")), "lacks tokens"),
        ("a=0; b=0; c=1; t: c >", cycle(*once("t")), "wrong number of tokens"),
        ("a=1; b=1; c=1; t: a b c > a b c", cycle(*once("t t t")), None),
        (DRAIN, cycle(*once("down*2 up*2")), None),
        (DRAIN, cycle(*once("down*3 up*3")), "lacks tokens"),
        ("p=0; grow: p > p p; down: p >", cycle(*once("grow*3 down*3")), "lacks tokens"),
        (DRAIN, cycle(phase(2, "down"), phase(2, "up")), None),
        (DRAIN, cycle(phase(3, "down"), phase(3, "up")), "lacks tokens"),
        ("p=0; grow: p > p p; down: p >", cycle(phase(3, "grow"), phase(3, "down")), "lacks tokens"),
        (DRAIN, cycle(phase(1, "up*4", phase(3, phase(2, "down")), "up*2")), None),
        (DRAIN, cycle(phase(1, "up*3", phase(3, phase(2, "down")), "up*3")), "lacks tokens"),
        (DRAIN, cycle(phase(2, phase(2, "down"), "up"), phase(2, "up")), "lacks tokens"),
        (DRAIN, cycle(phase(9, phase(2, "down"), phase(1, "up"), phase(1, phase(1, "up")))), None),
        ("a=2; b=2; c=2; t: a b c c > c; u: > a b c", cycle(phase(2, "t"), phase(2, "u")), "lacks tokens"),
        (RING, joined("q", "go", "back"), None),
        (RING, joined("q", "", "back"), "`run` ends"),
        (RING, joined("q", "go", ""), "`back` ends"),
    ],
    "sets": [
        (OPEN, check("make use", "make use"), None),
        (OPEN, check("", ""), "neither fired nor excluded"),
        (OPEN, check("make", "make use"), "disagree"),
        (OPEN, check("use make", "make use"), "document order"),
        (OPEN, check("make use", "make use", verdict="no"), "contradicts"),
        (OPEN, check("make use", "make use", verdict="unknown"), "does not cover `cyclic`"),
        ("t: p > p", check("", "", siphon("p")), None),
        ("t: p > p", check("", "", siphon("p"), verdict="yes"), "contradicts"),
        ("t: p > p", check("t", "", siphon("p"), verdict="no"), "disagree"),
        ("t: p > p", check("t", "t", start="p"), "outside the support"),
        ("t: p > p", check("t", "t", start="p", support="all"), None),
        ("p=1; t: >", check("t", "t", start="p=-1", support="all"), "negative"),
        ("t: p > p", check("", "", barred(markings=["p"])), "`check` has no"),
        ("a: >; b: >; c: >", check("a b", "a b"), "neither fired nor excluded"),
        (RING, sets("go back", "go back"), None),
        (RING, sets("", "", undecided="go back"), None),
        (RING, sets("", "", undecided="go back", verdict="no"), "contradicts"),
        (RING, sets("", "", undecided="go"), "neither fired nor excluded"),
        (RING, sets("go back", "go back", undecided="go"), "is fired or excluded"),
        (RING + "; t: x > x", sets("go back", "go back", siphon("x"), undecided="t"), "is fired or excluded"),
        (RING + "; t: x > x", sets("go back", "go back", undecided="t"), None),
        (RING, sets("go back", "go back", marking=vec("p=2"), marking_source="model"), "now differs"),
        (RING, sets("go back", "go back", marking=vec("p=2"), marking_source="given"), None),
        (RING, sets("go back", "go back", marking_source="model"), None),
        (RING, sets("go back", "go back", marking=vec("p q=-1")), "negative"),
    ],
    "siphons, traps and rankings": [
        (RING, sets("", "", siphon("q p")), "may hold tokens"),
        ("a=0; b=0; c=1; t: c > c", sets("", "", siphon("a b c")), "may hold tokens"),
        (RING, sets("", "", siphon("q"), ranking("q")), "not a siphon"),
        (RING, sets("", "", trap("q"), ranking("p")), "not a trap"),
        ("t: > p", check("", "", trap("p")), None),
        ("t: > p; u: p > p", check("", "", siphon("p"), ranking("p")), "not a siphon"),
        ("t: > p; u: p >", check("", "", ranking("p"), siphon("p")), "lowers the ranking"),
        ("t: > p; u: p k > k", check("", "", siphon("k"), ranking("p")), None),
        ("t: > p; u: p > p", check("", "", ranking("p")), "neither fired nor excluded"),
        ("t: a > b; u: > a; w: b >", check("", "", ranking("a b=2"), siphon("a b")), "lowers the ranking"),
    ],
    "closures": [
        ("p=1; a: p > q; b: q > r", acyclic(closure(2)), None),
        ("p=1; a: p > q; b: q > r; c: p > r; d: r > q", acyclic(closure(2)), None),
        ("p=1; a: p > q; b: q > r", acyclic(closure(1)), "more than the stated"),
        ("p=1; a: p > q; b: q > r", acyclic(closure(0, "backward")), None),
        ("p=1; a: p > q", acyclic(closure(-1)), "negative"),
        ("p=1; a: p > q", acyclic({}), "no `closure`"),
        ("p=1; a: p > q", acyclic(closure(0), trap("q")), None),
        ("p=1; a: p > q; b: q q > p p", acyclic(closure(1)), None),
        (LINE, acyclic(closure(9)), "holds the marking"),
        (LINE, acyclic(closure(9, "backward")), "holds the marking"),
        ("p=1; a: p > q; b: p > r; c: p > p", acyclic(closure(9)), "holds the marking"),
        ("p=1; c: p > p; a: p > q; b: p > r", acyclic(closure(9)), "holds the marking"),
        ("p=1; q=1; r=1; a: p > x; b: q > y; c: r > r", acyclic(closure(99)), "holds the marking"),
        ("p=0; t: >", acyclic(closure(9)), "holds the marking"),
        ("p=1; a: p > q", apart("q", closure(0), origin="target"), None),
        ("p=1; a: p > q", apart("q", closure(9)), "holds the marking"),
        ("p=1; a: p > q", apart("p", closure(9)), "reaches itself"),
    ],
    "deadlock": [
        ("p=1; t: p > q", deadlock("yes", run=once("t"), stuck="q"), None),
        ("p=1; t: p > q", deadlock("yes", run=[], stuck="q"), "end"),
        ("p=1; t: p > q; idle: >", deadlock("yes", run=once("t"), stuck="q"), "enables a transition"),
        ("p=1; t: p > q", deadlock("unknown", run=once("t"), stuck="q"), "does not cover `stuck`"),
        (RING, deadlock("no", choices=[["go"], ["back"]]), None),
        ("p=1; t: p > q", deadlock("no", choices=[["t"], []]), "choice 1 is empty"),
        ("p=1; t: p > p; u: p >", deadlock("no", choices=[["t"]]), "not persistent"),
        ("p=1; k=1; t: p > p; u: k >", deadlock("no", choices=[["t"]]), None),
        (RING, deadlock("no", descent={"steps": [{"trap": ["p", "q"]}]}), None),
        (RING, deadlock("no", descent={"steps": []}), "without a way down"),
        ("p=1; go: p > q", deadlock("no", descent={"steps": [{"trap": ["p", "q"]}]}), "without a way down"),
        ("t: > p", deadlock("no", descent={"steps": []}), None),
        ("p=1; q=1; t: p q > p p q q", deadlock("no", descent={"steps": [bound("p=-1"), bound("q=-1")]}), None),
        ("p=1; t: p >", deadlock("no", descent={"weights": vec("p"), "steps": [{"run": once("t")}]}), "does not lower"),
    ],
    "quasi-live": [
        (RING, quasi_live("yes", ["go back"]), None),
        (RING, quasi_live("unknown", ["go"], undecided="back"), None),
        (RING, quasi_live("yes", ["go"]), "`undecided` and the runs disagree"),
        (RING, quasi_live("no", ["go back"]), "contradicts"),
        ("p=1; t: p > q; u: k >", quasi_live("no", ["t"], siphon("k"), dead="u"), None),
        ("p=1; t: p > q; u: k >", quasi_live("no", ["t"], {"rule": "markable", "direction": "forward"}, dead="u"), None),
        ("p=1; t: p > q; u: p p > q", quasi_live("no", ["t"], barred(["p"]), dead="u"), None),
        ("p=1; t: p > q", quasi_live("no", [], trap("q"), dead="t"), "does not look forward"),
        ("p=1; t: p > q", quasi_live("no", [], ranking("p=-1"), dead="t"), "does not look forward"),
        ("p=1; t: p > q", quasi_live("no", [], barred(["q"], direction="backward"), dead="t"), "does not look forward"),
        ("p=1; t: p > q", quasi_live("no", [], unfold(2), dead="t"), "does not look forward"),
    ],
    "live": [
        (RING, live("p", ["go back"], choices=[["go"], ["back"]]), None),
        (RING, live("q", ["back go"], choices=[["go"], ["back"]]), None),
        (RING, live("q", ["go back"], choices=[["go"], ["back"]]), "go"),
        (RING, live("p", ["go"], choices=[["go"], ["back"]]), "fires 'back'"),
        ("p=1; t: p > q; u: q > q", live("q", ["u"], choices=[["t"], ["u"]]), "fires 't'"),
        ("p=1; t: p > q; u: q > q", live("p", ["t u"], choices=[["t"], ["u"]]), "without a way to the target"),
        ("p=1; t: p > q; u: q > q", live("p", ["t u"], descent={"weights": {}, "steps": []}), "without a way down"),
        ("p=1; t: p > q; u: q > q", not_live("t", "t", "q", siphon("p")), None),
        ("p=1; t: p > q; u: q > q", not_live("t", "", "q", siphon("p")), "end"),
        ("p=1; t: p > q; u: q > q", not_live("t", "", "p", siphon("p")), "may hold tokens"),
        ("p=1; t: p > q; u: q > q", not_live("t u", "t", "q", siphon("p")), "disagree about 'u'"),
        ("p=1; t: p > q; u: q > q", not_live("t", "", "p", ranking("p=-1")), None),
        ("p=1; t: p > q; u: q > q", not_live("t", "", "p", ranking("p=-1"), ranking("p=-1")), "does not look forward"),
        ("p=1; t: p > p q", not_live("t", "", "p", ranking("q")), "does not look forward"),
        ("p=1; t: p > p q", not_live("t", "", "p", trap("q")), "does not look forward"),
        ("p=1; t: p > p q", not_live("t", "", "p", {"rule": "markable", "direction": "backward"}), "does not look forward"),
        (RING, not_live("", "", "p"), "is empty"),
        ("p=1; t: p p > p", not_live("t", "", "p"), None),
    ],
    "invariants": [
        (RING, apart("q=2", {"invariant": vec("p q")}), None),
        (RING, apart("q", {"invariant": vec("p q")}), "does not separate"),
        ("p=1; up: > p; down: p k > k", apart("", {"invariant": vec("p")}, siphon("k")), "changes the invariant"),
        ("p=1; up: k > p k; down: p >", apart("", {"invariant": vec("p")}, siphon("k")), "changes the invariant"),
        ("p=1; a: >; b: >; up: > p; down: p >", apart("", {"invariant": vec("p")}), "changes the invariant"),
        ("p=1; up: k > p k", apart("", {"invariant": vec("p")}, siphon("k")), None),
        (PAIRS, apart("", {"invariant": vec("p"), "modulus": "2"}), None),
        (PAIRS, apart("p=3", {"invariant": vec("p"), "modulus": "2"}), "does not separate"),
        (PAIRS, apart("p=3", {"invariant": vec("p"), "modulus": "4"}), "changes the invariant"),
        (PAIRS, apart("", {"invariant": vec("p"), "modulus": "-2"}), "below 2"),
    ],
    "barred": [
        (MUTEX, sets(SAFE, SAFE, barred(["A B lock"])), None),
        (MUTEX, sets(SAFE, SAFE, barred(["A B lock"], direction="backward")), None),
        (MUTEX, sets(SAFE, SAFE, barred(markings=["A B", "A lock", "B lock", "A=2", "B=2", "lock=2"])), None),
        (MUTEX, sets(SAFE, SAFE, barred(["a A", "b B"], ["A B", "A lock", "B lock", "lock=2"])), None),
        (MUTEX, sets(SAFE, SAFE, barred(["a A", "b B"], ["A B", "A lock", "lock=2"])), "leads into a barred marking"),
        (MUTEX, sets(SAFE, SAFE, barred(["a A", "b B"])), "neither fired nor excluded"),
        (RING, sets("", "", barred(["q"])), "raises a bound"),
        (RING, sets("", "", barred(["q"], direction="backward")), "raises a bound"),
        ("p=1; a=0; b=0; go: p > q; back: q > p", sets("", "", barred(["a", "b", "q"])), "raises a bound"),
        ("p=1; t: p > q", sets("", "", barred(["q"], direction="backward")), None),
        ("p=1; t: p >; u: p p > p p", sets("", "", barred(["p"]), ranking("p=-1")), None),
        ("p=1; t: p > q k", sets("", "", barred(markings=["q", "p k"])), "leads into a barred marking"),
        ("p=1; t: q > q q", sets("", "", barred(["q"])), None),
        ("p=1; t: k > k q; u: q > q", sets("", "", siphon("k"), barred(["q"], ["q"])), None),
        ("p=1; t: p > p q; u: q > q", sets("", "", ranking("q"), barred(["q"], ["q"])), None),
        ("p=2; t: p > p", sets("", "", barred(["p=-1"])), "negative weight"),
        ("p=1; t: p > p", sets("", "", barred(markings=["p=-1"])), "negative count"),
        ("p=1; t: p > p", sets("", "", barred(markings=["p"])), "the origin is barred"),
        ("p=1; t: p > p", sets("", "", barred(markings=[""])), "the origin is barred"),
        ("p=1; t: p > p", sets("", "", barred(["p"])), "neither fired nor excluded"),
        ("p=1; t: p > p", sets("", "", barred(markings=["p=2"])), "neither fired nor excluded"),
        ("p=1; t: p p > p p; u: p p p > p p p", sets("", "", barred(markings=["p=3", "p=2"])), None),
        ("p=1; t: p p > p p; u: p p p > p p p", sets("", "", barred(markings=["p=2", "p=3"])), None),
        ("p=1; q=0; t: p > p", sets("", "", barred(markings=["p q"])), "neither fired nor excluded"),
        (RING, sets("", "", barred(markings=["q"])), "leads into a barred marking"),
        ("p=1; a=0; b=0; go: p > q; back: q > p", sets("", "", barred(markings=["a", "b", "q"])), "leads into a barred marking"),
    ],
    "unfold": [
        (RING, sets("go back", "go back", unfold(2)), None),
        (RING, sets("go back", "go back", unfold(1)), "more than the stated"),
        (RING, sets("", "", unfold(2)), "neither fired nor excluded"),
        (LINE, sets("", "", unfold(4, direction="backward")), "neither fired nor excluded"),
        (RING + "; off: q > r; on: r > s", sets("go back", "go back", unfold(4)), None),
        (RING + "; off: q > r", acyclic(closure(9), unfold(3)), "holds the marking"),
        (LEAK, sets("stay", "stay", unfold(1, dead=["q r=omega"])), None),
        (LEAK, sets("stay", "stay", unfold(1, direction="backward")), None),
        (LEAK, sets("stay", "stay", unfold(2, forget="r")), None),
        (LEAK, sets("stay", "stay", unfold(1, forget="r", dead=["q"])), None),
        (LEAK, sets("stay", "stay", unfold(1, dead=["q r=7"])), "leads out of `dead`"),
        (LEAK, sets("stay", "stay", unfold(1, forget="r", dead=["q r"])), "forgotten place"),
        (LEAK, sets("stay", "stay", unfold(1, dead=["q r=-2"])), "negative"),
        ("p=1; t: p > q; u: q q > p", sets("", "", unfold(1, dead=["q"])), None),
        ("p=1; t: p > q; u: q k > p k", sets("", "", siphon("k"), unfold(1, forget="k", dead=["q"])), None),
        ("p=1; t: p > q; u: q k > p k", sets("", "", unfold(1, forget="k", dead=["q"])), "leads out of `dead`"),
        ("p=1; t: p > q; u: q q > p", sets("", "", unfold(1, dead=["q=omega"])), "leads out of `dead`"),
        ("p=1; t: p > q; u: x > x y; w: y > y", sets("", "", unfold(1, dead=["q", "x y=omega", "x y=5"])), None),
        ("p=1; t: p > q; u: x > y", sets("", "", unfold(1, dead=["q", "x=omega", "x=5 y=omega"])), "leads out of `dead`"),
        ("p=1; t: p > q; u: > p", sets("", "", unfold(9, dead=["q=omega"])), "leads out of `dead`"),
        ("p=1; t: p > q; u: q > p; a=0; b=0", sets("", "", unfold(1, dead=["a", "b", "q"])), "leads out of `dead`"),
        (RING, sets("", "", unfold(2, dead=["p", "q"])), "the origin's view is dead"),
        ("p=0; t: >", sets("", "", unfold(1, dead=[""])), "the origin's view is dead"),
        ("v0=1; t: v0 > v0", sets("t", "t", unfold(1, forget="v0")), "id of a forgotten one"),
        ("v0=1; t: v0 > v0", sets("t", "t", unfold(1)), None),
        (COUNTER, sets("go back eat", "go eat back", unfold(2, forget="n")), None),
        (COUNTER, sets("", "", unfold(2, forget="n"), siphon("p")), "no place"),
        (COUNTER, sets("", "", unfold(2, forget="n"), siphon("v0 v1")), "may hold tokens"),
        ("p=1; go: p > q n; back: q > p", sets("", "", unfold(2, forget="n"), ranking("n"), siphon("v1")), None),
        ("p=1; go: p > q n; back: q > p", sets("", "", unfold(2, forget="n", direction="backward"), ranking("n"), siphon("v1")), None),
        ("p=1; go: p > q n; back: q > p", sets("", "", unfold(2, forget="n"), unfold(2, direction="backward", prefix="w")), None),
        ("n=1; t: n > n", sets("", "", unfold(1, forget="n"), siphon("n")), "may hold tokens"),
        ("p=2; a: p > q; b: q > p", sets("", "", unfold(3), barred(markings=["v2"])), "leads into a barred marking"),
        ("p=2; a: p > q n; b: q > p", sets("", "", unfold(3, forget="n"), ranking("v1=-1 v2=-1 n")), "neither fired nor excluded"),
        (RING + "; off: q > r", apart("r", {}, unfold(3)), None),
        (RING + "; x=0", apart("x", {}, unfold(2)), None),
        (RING + "; x=0", apart("x", {}, unfold(2), unfold(2, prefix="w")), None),
        (RING + "; x=0", apart("x", {}, unfold(2), unfold(1, forget="v0 v1", prefix="w")), None),
        (RING, apart("q", {}, unfold(2)), "no `closure`"),
        (RING, apart("q", closure(9), unfold(2)), "holds the marking"),
        ("p=1; go: p > q n; back: q n > p", apart("q", {"invariant": vec("n v1=-1")}, unfold(2, forget="n")), None),
        ("p=1; go: p > q n; back: q n > p", apart("q n", {"invariant": vec("n v1=-1")}, unfold(2, forget="n")), "does not separate"),
    ],
}


class Forgeries(Case):
    def verify(self, text, report, *options, status):
        net = net_from(text)
        whole = {"format": "pncycle-report/1", "marking": {p: str(n) for p, n in net.marking.items()}, **report}
        return self.ask("verify", self.save("net", net.pnml()), "-", *options, input=json.dumps(whole).encode(), status=status)

    def test_each_forgery_is_stopped_by_its_condition(self):
        for text, report, complaint in (case for group in CASES.values() for case in group):
            outcome = self.verify(text, report, status=(4, 1) if report.get("verdict") == "unknown" else (0, 1))
            self.assertIn(complaint or "accepted", outcome.get("reason", "accepted"), (text, report))

    def test_the_solvers_own_answer_passes(self):
        report = self.ask("marking", "-", input=net_from(RING).pnml().encode())
        self.assertTrue(self.verify(RING, report, status=0)["accepted"])

    def test_the_answer_about_a_whole_net_needs_no_markable(self):
        report = self.ask("check", "-", input=net_from(RING).pnml().encode())
        self.assertEqual([step["rule"] for step in report["certificate"]["exclusions"]], ["siphon"])

    def test_work_is_bounded_by_the_limits(self):
        deep = phase(1, "go back")
        for _ in range(11):  # deeper than the net's XML, which has the same limit
            deep = phase(2, deep)
        for text, report, option, least in (("p=1; a: p > q; b: q > r", acyclic(closure(10**30)), "--max-closure", 2),
                                            (RING, sets("go back", "go back", unfold(10**30), unfold(9, prefix="w")), "--max-closure", 4),
                                            (RING, sets("go back", "go back", barred(markings=["p=2", "q=2", "p q"])), "--max-closure", 3),
                                            (LEAK, sets("stay", "stay", unfold(1, dead=["q r=omega"])), "--max-closure", 2),
                                            (RING, chosen("go|back"), "--max-closure", 2),
                                            (RING, cycle(deep), "--max-depth", 12),
                                            (RING, cycle(phase("9" * 40, "go back")), "--max-digits", 2)):
            self.verify(text, report, option, least, status=0)
            self.assertIn(option, self.verify(text, report, option, least - 1, status=3)["error"]["message"])
