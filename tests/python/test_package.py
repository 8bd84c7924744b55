"""The package, as its users call it. tests/cli/test_python.py sets up the environment."""

import copy
import doctest
import gc
import itertools
import json
import locale
import multiprocessing
import os
import pickle
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pncycle

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "models"
ORDERS = MODELS / "orders.pnml"


class Node:
    def __init__(self, name, label=None):
        self.name, self.label, self.properties = name, label, {}


class Arc:
    def __init__(self, source, target, **properties):
        self.source, self.target, self.weight, self.properties = source, target, 1, properties


class InhibitorArc(Arc):
    pass


class ResetArc(Arc):
    pass


def mined(seed=0, name=lambda word: word):
    """Shaped like pm4py's objects: a process in which `skip` forgets one branch."""
    words = "i a b c d o split x y skip join".split()
    random.Random(seed).shuffle(words)
    n = {word: Node(name(word)) for word in words}
    arcs = "i split,split a,split b,a x,x c,b y,y d,c join,d join,join o,a skip,skip o".split(",")
    places = {n[word] for word in "iabcdo"}
    net = SimpleNamespace(name="mined", places=places, transitions=set(n.values()) - places,
                          arcs={Arc(n[source], n[target]) for source, target in map(str.split, arcs)})
    return net, Counter({n["i"]: 1}), Counter({n["o"]: 1}), n


def endless():
    """Every run can come back, but no finite set of choices shows that."""
    return pncycle.from_dict({"rise": ({"p": 1}, {"p": 2}), "fall": ({"p": 2}, {"p": 1})}, {"p": 1})


class Answers(unittest.TestCase):
    def test_each_question_gives_the_commands_reports(self):
        net = pncycle.read(ORDERS)
        for answer, line in (
                (net.check(support="all", sets=True, why="ship"), "check --support all --sets --why ship"),
                (net.marking({"placed": 2}), "marking --marking placed=2"),
                (net.marking(transitions=True, close=True), "marking --transitions --close"),
                (net.reversible("closed=1"), "reversible --to closed=1"), (net.home(close=True), "home --close"), (net.sound(), "sound"),
                (net.deadlock(), "deadlock"), (net.live(marking="placed=1"), "live --marking placed=1"), (net.quasi_live(), "quasi-live"),
                (net.sound(final=[{"closed": 1}, "paid=1"]), "sound --final closed=1 --or paid=1")):
            command = [os.environ["PNCYCLE"], *line.split(), str(ORDERS)]
            self.assertEqual(answer.report, json.loads(subprocess.check_output([*command, "--format", "json"])))
            self.assertEqual(f"{answer}\n", subprocess.check_output(command, text=True))
            self.assertEqual(net.verify(answer.report).verdict, answer.verdict)

    def test_values(self):
        vast = 10**5000
        answer = pncycle.from_dict({"make": ({}, {"p": 1}), 7: ({"p": vast}, {}), "spill": ({}, {"waste": 1})}).check()
        self.assertEqual((answer.cyclic, answer.start, list(answer.reasons)), (["make", 7], {}, ["spill"]))
        self.assertTrue(answer.run == [("make", vast), (7, 1)])
        self.assertIn("waste", answer.reasons["spill"])
        answer = pncycle.read(ORDERS.read_bytes()).sound()
        self.assertEqual((answer.stuck, answer.fate), ({"unpacked": 1, "closed": 1}, "left_over"))
        self.assertEqual(answer.suspects[0][:2], ("cancel", False))
        self.assertEqual(pncycle.read(ORDERS).sound(diagnosis=False).suspects, [])

    def test_cases(self):
        net = pncycle.read(ORDERS.with_name("copyshop.pnml"))
        self.assertTrue(net.sound(cases=1))
        for cases in 5, "any":
            answer = net.sound(cases=cases)
            self.assertEqual((answer.verdict, answer.cases), ("no", 2))
            net.verify(answer, question="sound", cases=cases)
            self.assertRaises(pncycle.Rejected, net.verify, answer, question="sound")
        self.assertRaises(pncycle.Error, net.sound, cases=0)

    def test_unknown_is_no_truth_value(self):
        answer = endless().home(timeout=0.1)
        self.assertEqual(answer.verdict, "unknown")
        self.assertIn("time", answer.reason)
        self.assertRaises(pncycle.Undecided, bool, answer)

    def test_verify_rejects(self):
        net = pncycle.read(ORDERS)
        report = net.sound().report
        net.verify(json.dumps(report), question="sound", expect="no")
        for forged, options in ({**report, "stuck": {}}, {}), (report, {"question": "home"}), (
                report, {"question": "sound", "expect": "yes"}), (report, {"question": "sound", "final": "paid=1"}):
            self.assertRaises(pncycle.Rejected, net.verify, forged, **options)

    def test_pictures_and_annotations(self):
        answer = pncycle.read(ORDERS).sound()
        self.assertEqual(answer.annotate(label=True),
                         subprocess.check_output([os.environ["PNCYCLE"], "annotate", "--report", "-", "--label", ORDERS],
                                                 input=json.dumps(answer.report).encode()))
        self.assertIn('class="halo"', answer._repr_svg_())
        self.assertIn('fill="#000"', pncycle.from_pm4py(*mined()[:3]).sound().draw())
        self.assertRaises(pncycle.Error, endless().check().annotate)

    def test_a_report_that_does_not_read_subprocesses(self):
        text = (ROOT / "tests/fuzz/subprocess.pnml").read_bytes().replace(b'<arc id="a7" source="y" target="o"/>', b"")
        text = text.replace(b'<arc id="a6" source="b" target="y"/>', b"")
        with warnings.catch_warnings(record=True):
            old = pncycle.read(text, ignore="subprocess").home(close=True, marking="i=2")
        self.assertEqual(pncycle.read(text).verify(old, question="home", close=True, marking="i=2").verdict, "yes")

    def test_a_repair(self):
        merging = {"split": ({"i": 1}, {"a": 1, "b": 1}), "x": ({"a": 1}, {"o": 1}), "y": ({"b": 1}, {"o": 1})}
        answer = pncycle.read(pncycle.from_dict(merging).pnml()).sound()
        self.assertEqual(answer.repair, "sound if x and y meet in a join before o")
        mended = pncycle.read(answer.repaired()).sound()
        self.assertEqual((mended.verdict, mended.repair), ("yes", None))

    def test_a_folded_net_is_unfolded_for_a_question_that_names_its_places(self):
        net = pncycle.read(MODELS / "philosophers.pnml", part=True)
        self.assertTrue(net.verify(net.marking().report).report["part"])
        self.assertEqual(net.marking({"thinking_1": 1}).verdict, "no")

    def test_failures_and_warnings(self):
        self.assertRaisesRegex(pncycle.Error, "U\\+0007", pncycle.from_dict, {"\a": ({}, {})})
        for call, code, line in ((lambda: pncycle.read("absent.pnml"), "unreadable", 0),
                                 (lambda: pncycle.read(b"<pnml>\n<"), "malformed", 2),
                                 (lambda: pncycle.read(ORDERS).marking("nowhere=1"), "usage", 0), (lambda: pncycle.read(7), "usage", 0),
                                 (lambda: pncycle.from_dict({"t": ({"p": 1.5}, {})}), "usage", 0),
                                 (lambda: pncycle.read(MODELS / "philosophers.pnml", max_arcs=5).home(), "limit", 0)):
            with self.assertRaises(pncycle.Error) as caught:
                call()
            again = pickle.loads(pickle.dumps(caught.exception))
            self.assertEqual((again.code, again.line), (code, line))
        with self.assertWarnsRegex(pncycle.ModelWarning, "philosophers.pnml.*colours are dropped") as caught:
            answer = pncycle.read(MODELS / "philosophers.pnml", underlying=True).marking()
        self.assertEqual((caught.filename, len(answer.assumptions), answer.carries_over), (__file__, 1, False))

    def test_the_manuals_examples(self):
        if not os.path.exists("models"):
            os.symlink(MODELS, "models")
        for page in ROOT / "README", ROOT / "docs/python.md":
            examples = doctest.DocTestParser().get_doctest(page.read_text().replace("```", "\n"), {}, page.name, None, 0)
            failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples, out=sys.stderr.write)
            self.assertEqual((failed, tried > 2), (0, True))


class Properties(unittest.TestCase):
    def test_bounds_stability_and_formulas(self):
        net = pncycle.read(MODELS / "mutex.pnml")
        self.assertEqual(net.bounded().bounds["lock"], (1, 1))
        self.assertFalse(net.bounded(0))
        self.assertEqual(net.stable(marking={"idle1": 1}).stable, ["idle1", "busy1", "lock", "busy2", "idle2"])
        self.assertEqual(net.query("MAX(idle1 + idle2)").value, 2)
        answers = net.query_each(["EF busy1 = 2"], properties=MODELS / "mutex-properties.xml")
        self.assertEqual([answer.verdict for answer in answers], ["no", "yes", "no", "yes"])
        net.verify(answers[1], question="query", formula="AG busy1 + busy2 <= 1", expect="yes")
        with self.assertRaises(pncycle.Rejected):
            net.verify(answers[1], question="query", formula="AG busy1 + busy2 <= 0")
        with self.assertRaisesRegex(pncycle.Error, "column 4"):
            net.query("EF nowhere = 1")


class Copies(unittest.TestCase):
    def test_a_net_can_be_looked_at(self):
        net = pncycle.read(ORDERS)
        self.assertEqual((len(net.places), len(net.transitions), len(net.arcs)), (6, 6, 14))
        self.assertEqual(net.name(net.sound().suspects[0].node), "Cancel unpaid order")
        self.assertEqual([arc.source for arc in net.arcs if arc.target == "ship"], ["paid", "packed"])
        net = pncycle.from_dict({7: ({"p": 2}, {("q",): 1})}, {"p": 10**30}, {("q",): 3})
        self.assertEqual(net.arcs, (("p", 7, 2), (7, ("q",), 1)))
        self.assertEqual((net.initial_marking, net.final_markings), ({"p": 10**30}, [{("q",): 3}]))
        self.assertIn("thinking_1", pncycle.read(MODELS / "philosophers.pnml", part=True).places)

    def test_pnml_keeps_every_answer(self):
        steps = {"prüfen": ({"i": 1}, {"p": 1}), "b": ({"p": 1}, {"o": 1})}
        for net in (pncycle.from_dict(steps, {"i": 1}, {"p": 1}), pncycle.from_pm4py(mined()[:3]),
                    pncycle.from_dict({"end": ({"i": 1}, {})}, {"i": 1}, {})):
            first = pncycle.read(net.pnml())
            for again in first, pncycle.read(first.pnml()):
                self.assertEqual(again.sound().verdict, net.sound().verdict)
                again.verify(net.sound(), question="sound")
                again.verify(net.home(close=True), question="home", close=True)
                self.assertEqual(again.check().draw().count('<rect x="-7"'), net.check().draw().count('<rect x="-7"'))
        self.assertEqual(pncycle.from_pm4py(mined()[:3]).pnml().count(b"$invisible$"), 5)
        renamed = pncycle.read(pncycle.from_dict({"a b": ({"1": 1}, {"2": 1})}, {"1": 1}, {"1": 1}).pnml())
        self.assertEqual([renamed.name(place) for place in renamed.final_markings[0]], ["1"])

    def test_a_verdict_that_may_not_hold_is_unknown(self):
        with warnings.catch_warnings(record=True):
            net, allowed = (pncycle.read(ROOT / "tests/released/b7fadd3/guarded.pnml", ignore=ignore) for ignore in ((), "guard"))
            for answer in net.home(close=True), pickle.loads(pickle.dumps(net.home(close=True))):
                self.assertEqual((answer.verdict, answer.report["verdict"], answer.cyclic, answer.run), ("unknown", "unknown", [], []))
                self.assertRaisesRegex(pncycle.Undecided, "--ignore guard", bool, answer)
                self.assertIn("without its guards, every run", str(answer))
                self.assertRegex(answer.annotate().decode(), 'answer="unknown".*without its guards')
        report = allowed.sound().report
        self.assertEqual((net.verify(report).verdict, net.verify(report).carries_over), ("yes", False))
        self.assertRaises(pncycle.Undecided, net.verify, report, question="sound", expect="yes")
        self.assertTrue(allowed.verify(report, question="sound", expect="yes"))

    def test_pnml_says_what_it_cannot_hold(self):
        with warnings.catch_warnings(record=True):
            net = pncycle.read(ROOT / "tests/dialects/prom-guard.pnml")
        self.assertRaisesRegex(pncycle.Error, "--ignore guard", net.pnml)
        self.assertWarnsRegex(pncycle.ModelWarning, "empty final", pncycle.from_dict({"t": ({"i": 1}, {"o": 1})}, {"i": 1}, {}).pnml)

    def test_nets_and_answers_are_pickled_and_copied(self):
        with tempfile.NamedTemporaryFile() as file:
            file.write(ORDERS.read_bytes())
            file.flush()
            net = pncycle.read(file.name)
        explained = net.sound()
        self.assertTrue(explained.suspects)
        for duplicate in copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value)):
            self.assertEqual(duplicate(net).sound().report, explained.report)
            for answer in net.sound(), explained, net.check(sets=True, why="ship"), net.live(), endless().home(timeout=0.05):
                again = duplicate(answer)
                self.assertEqual((str(again), again.report, again.run, again.suspects),
                                 (str(answer), answer.report, answer.run, answer.suspects))

    def test_a_pool_of_processes(self):
        with multiprocessing.Pool(2) as pool:
            outcomes = pool.map(pncycle.check_soundness, [mined(seed)[:3] for seed in range(3)])
        self.assertEqual([(is_sound, more["answer"].suspects[0].node.name) for is_sound, more in outcomes], [(False, "skip")] * 3)

    def test_a_no_is_explained_when_that_is_first_wanted(self):
        marking, asked = {"placed": 1}, mock.Mock(wraps=pncycle._library.C["ask"])
        with mock.patch.dict(pncycle._library.C, ask=asked):
            answer = pncycle.read(ORDERS).sound(marking=marking)
            calls, marking["placed"] = asked.call_count, 5
            self.assertEqual((bool(answer), answer.workflow_net, answer.carries_over, asked.call_count), (False, True, True, calls))
            self.assertEqual((answer.start, answer.fate), ({"placed": 1}, "left_over"))
            self.assertLessEqual(asked.call_count, 2)


class Pm4py(unittest.TestCase):
    def test_each_feature_is_assumed_as_in_a_file(self):
        def priority(level):
            return SimpleNamespace(get_priority=lambda: level)

        def stochastic(level):
            return f'><toolspecific tool="StochasticPetriNet" version="0.2"><property key="priority">{level}</property></toolspecific'

        def outcome(make):
            with warnings.catch_warnings(record=True) as said:
                warnings.simplefilter("always")
                try:
                    answer = make().sound()
                except pncycle.Error as error:
                    return error.code, error.features
            return answer.verdict, answer.assumptions, answer.carries_over, len(said)

        transitions = [({"guard": guard}, f' guard="{guard}"', {}, "") for guard in ("x", "true", " TRUE ", "")]
        transitions += [({"stochastic_distribution": priority(1)}, stochastic(1), {"stochastic_distribution": priority(k)}, stochastic(k))
                        for k in (1, 2)]
        arcs = [(Arc, {}, "normal"), (Arc, {"arctype": "Inhibitor"}, "inhibitor"), (Arc, {"arctype": "reset"}, "reset"),
                (type("Own", (InhibitorArc,), {}), {}, "inhibitor"), (type("Own", (ResetArc,), {}), {"arctype": "normal"}, "reset")]
        for (first, in_first, second, in_second), (kind, properties, word), ignore in itertools.product(
                transitions, arcs, ([], ["inhibitor", "reset"])):
            i, o, a, b = map(Node, "ioab")
            a.properties, b.properties = first, second
            net = SimpleNamespace(name="n", places={i, o}, transitions={a, b},
                                  arcs={Arc(i, a), Arc(a, o), Arc(i, b), Arc(b, o), kind(i, b, **properties)})
            text = (f'<pnml><net id="n"><place id="i"/><place id="o"/><transition id="a"{in_first}></transition>'
                    f'<transition id="b"{in_second}></transition><arc source="i" target="b"><arctype><text>{word}</text></arctype></arc>'
                    + "".join(f'<arc source="{s}" target="{t}"/>' for s, t in ("ia", "ao", "ib", "bo")) + "</net></pnml>")
            self.assertEqual(outcome(lambda: pncycle.from_pm4py(net, ignore=ignore)),
                             outcome(lambda: pncycle.read(text.encode(), ignore=ignore)), text)

    def test_markings_and_arguments_that_are_not_the_usual(self):
        net, initial, final, nodes = mined()
        net.arcs.add(Arc(nodes["b"], nodes["skip"]))
        self.assertIs(pncycle.check_soundness((net, initial, final))[0], True)
        self.assertIs(pncycle.check_soundness(net, Counter(), Counter())[0], True)
        self.assertIs(pncycle.check_soundness(net, initial, None)[0], True)
        self.assertRaisesRegex(pncycle.Error, "one token", pncycle.check_soundness, net, initial + initial, final + final)
        self.assertRaisesRegex(pncycle.Error, "not Node.*convert_to_petri_net", pncycle.check_soundness, Node("bpmn"), initial, final)

    def test_the_answer_names_its_objects(self):
        net, initial, final, nodes = mined()
        is_sound, details = pncycle.check_soundness(net, initial, final)
        self.assertIs(is_sound, False)
        self.assertIs(details["answer"].suspects[0].node, nodes["skip"])
        self.assertLessEqual(set(details["answer"].stuck), net.places)
        net.arcs.add(Arc(nodes["b"], nodes["skip"]))
        self.assertIs(pncycle.check_soundness(net, initial, final)[0], True)
        net.transitions.add(Node("idle"))
        self.assertIs(pncycle.check_soundness(net, initial, final)[0], False)

    def test_the_same_net_gives_the_same_report_whatever_its_names(self):
        for name in str, len, lambda word: "", lambda word: object(), frozenset, lambda word: "x" + "_2" * (word == "a"):
            reports = {json.dumps(pncycle.from_pm4py(*mined(seed, name)[:3]).sound().report) for seed in range(10)}
            self.assertEqual(len(reports), 1)

    def test_an_inhibitor_arc_is_refused_or_assumed_away(self):
        net, initial, final, nodes = mined()
        net.arcs.add(Arc(nodes["b"], nodes["skip"], arctype="inhibitor"))
        with self.assertRaises(pncycle.Error) as caught:
            pncycle.from_pm4py(net, initial, final)
        self.assertEqual((caught.exception.code, caught.exception.features), ("unsupported", ["inhibitor"]))
        with self.assertWarnsRegex(pncycle.ModelWarning, "from 'b' to 'skip'"):
            dropped = pncycle.from_pm4py(net, initial, final, ignore="inhibitor")
        self.assertEqual(dropped.sound().assumptions, ["inhibitor arcs are dropped"])


class Process(unittest.TestCase):
    def test_ctrl_c_ends_a_question_without_a_budget(self):
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        self.assertRaises(KeyboardInterrupt, endless().home, timeout=0, memory=0)
        while threading.active_count() > 1:
            time.sleep(0.01)

    def test_threads_share_a_net(self):
        net = pncycle.read(ORDERS)
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(set(pool.map(lambda _: str(net.sound()), range(40))), {str(net.sound())})

    def test_any_order_of_collection(self):
        for order in itertools.permutations(range(3)):
            held = [pncycle.read(ORDERS)]
            held += [held[0].home(close=True), held[0].verify(held[0].home(close=True))]
            held[order[0]].cycle = held[order[0]]
            for index in order:
                held[index] = None
                gc.collect()
                for answer in filter(lambda value: value is not None, held[1:]):
                    self.assertIn("come back", str(answer))

    @unittest.skipIf("asan" in os.environ.get("LD_PRELOAD", ""), "ASan's own locks do not survive a fork")
    def test_a_child_is_forked_while_a_thread_is_in_lp_solve(self):
        pick = random.Random(1)
        net = pncycle.from_dict({f"t{k}": tuple({p: pick.randint(1, 9) for p in pick.sample(range(100), 3)} for _ in "io")
                                 for k in range(400)})
        is_over = threading.Event()

        def ask():
            while not is_over.is_set():
                net.check(support="all")

        thread = threading.Thread(target=ask)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(is_over.set)
        for _ in range(6):
            time.sleep(0.03)
            child = multiprocessing.get_context("fork").Process(target=net.check, kwargs={"support": "all"}, daemon=True)
            child.start()
            child.join(60)
            self.assertEqual(child.exitcode, 0)

    def test_what_a_failing_dot_said(self):
        with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, PATH=folder):
            self.assertRaisesRegex(pncycle.Error, "install the package graphviz", endless().check().draw)
            Path(folder, "dot").write_text("#!/bin/sh\necho no plugin >&2\nexit 3\n")
            Path(folder, "dot").chmod(0o755)
            self.assertRaisesRegex(pncycle.Error, "status 3: no plugin", endless().check().draw)

    def test_a_turkish_locale(self):
        with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, LOCPATH=folder):
            if subprocess.run(f"localedef -i tr_TR -f UTF-8 {folder}/tr", shell=True, capture_output=True).returncode:
                self.skipTest("needs the package locales")
            self.addCleanup(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
            locale.setlocale(locale.LC_ALL, "tr")
        text = ('<?xml version="1.0" encoding="iso-8859-9"?><PNML><NET ID="n"><PLACE ID="ı"><INITIALMARKING><TEXT>2</TEXT></INITIALMARKING>'
                '</PLACE><TRANSITION ID="t"/><ARC SOURCE="ı" TARGET="t" TYPE="Inhibitor"/></NET></PNML>')
        with self.assertWarnsRegex(pncycle.ModelWarning, "inhibitor"):
            self.assertEqual(pncycle.read(text.encode("iso-8859-9"), ignore="inhibitor").initial_marking, {"ı": 2})

    def test_a_missing_library_is_explained(self):
        done = subprocess.run([sys.executable, "-c", "import pncycle"], env={**os.environ, "PNCYCLE_LIBRARY": "/absent.so"},
                              capture_output=True, text=True)
        self.assertRegex(done.stderr, "ImportError: pncycle needs libpncycle .*make install")
