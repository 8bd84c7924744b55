"""Symmetric nets: the unfolding, the skeleton, and results in the modeller's terms."""

import json
import os
import random
import re
import subprocess
import xml.etree.ElementTree as ET
from collections import Counter

from harness import MODELS, PNCYCLE, ROOT, Case, document
from symmetric import SORTS, interpret, pnml, random_net, user

DINNER = MODELS / "philosophers.pnml"
FIRST = ("constant", "C", "c0")


def by_name(written):
    net = ET.fromstring(written)
    names = {node.get("id"): node.findtext("{*}name/{*}text") for node in net.iter() if node.tag.endswith(("}place", "}transition"))}
    marking = +Counter({names[p.get("id")]: int(p.findtext("{*}initialMarking/{*}text", "0")) for p in net.iterfind(".//{*}place")})
    steps = {names[t.get("id")]: [Counter(), Counter()] for t in net.iterfind(".//{*}transition")}
    for arc in net.iterfind(".//{*}arc"):
        ends = [names[arc.get("source")], names[arc.get("target")]]
        side = ends[0] in steps
        steps[ends[not side]][side][ends[side]] += int(arc.findtext("{*}inscription/{*}text", "1"))
    return marking, steps


def loop(term, guard=None, sort="C", declarations=""):
    return pnml({"s": (sort, None)}, {"t": guard}, [("s", "t", term)], declarations)


def wide(size, names):
    return f'<namedsort id="W"><finiteintrange start="1" end="{size}"/></namedsort>' + "".join(
        f'<variabledecl id="{v}">{user("W")}</variabledecl>' for v in names)


class Unfolding(Case):
    def test_random_nets_unfold_as_an_interpreter_reads_them(self):
        outcomes = Counter()
        for seed in range(400):
            net = random_net(random.Random(seed))
            text = pnml(*net)
            with self.subTest(seed):
                marking, steps = interpret(*net)
                arcs = sum(len(side) for step in steps.values() for side in step)
                self.assertEqual(by_name(self.call("unfold", "-", "--max-arcs", arcs, input=text).stdout), (marking, steps))
                if arcs and seed % 4 == 0:
                    self.refused("limit", "--underlying", "info", "-", "--max-arcs", arcs - 1, input=text)
                skeleton = self.call("unfold", "-", "--underlying", input=text, status=(0, 3))
                outcomes[skeleton.returncode] += 1
                if skeleton.returncode:
                    self.assertIn("depends on the binding", skeleton.err)
                    continue
                plain = lambda tokens: Counter(name.split("(")[0] for name in tokens.elements())
                counted, shapes = by_name(skeleton.stdout)
                self.assertEqual(counted, plain(marking))
                for name, step in steps.items():
                    self.assertEqual(shapes[name[0]], [plain(side) for side in step])
        self.assertGreater(min(outcomes[0], outcomes[3]), 5, outcomes)

    def test_ids_are_readable_and_cannot_collide(self):
        net = pnml({"s": ("C", None), "s_0": ("D", None), "1 ä": ("B", None)}, {"t": None, "t_x1": None}, [("s", "t", "x")])
        written = ET.fromstring(self.call("unfold", "-", input=net).stdout)
        self.assertEqual([p.get("id") for p in written.iterfind(".//{*}place")], ["s_0.0", "s_1", "s_2", "s_0", "_1____false", "_1____true"])
        self.assertEqual(self.ask("check", "-", "--support", "all", input=net)["coloured"][0]["bindings"], ["t_x0", "t_x1.7", "t_x2"])

    def test_equalities_bind_and_partial_bindings_are_pruned(self):
        names = "klnsuv"
        guard = ("and", *(("or", ("equality", a, "v"), ("equality", "v", a)) for a in names[:-1]))
        self.assertEqual(self.ask("info", "-", input=loop("k", guard, "W", wide(20000, names)))["net"]["transitions"], 20000)

    def test_too_large_is_refused_before_it_is_built(self):
        net = loop(("add", "k", "l", "n"), None, "W", wide(100000, "kln"))
        self.refused("limit", "--underlying", "info", "-", input=net)
        self.assertEqual(self.ask("check", "-", "--underlying", input=net)["verdict"], "no")
        self.assertIn("--underlying", self.call("info", "-", "--memory", 300, input=loop(("add", "k", "l"), None, "W", wide(3000, "kl")), status=4).out)

    def test_the_skeleton_answers_a_no_by_itself(self):
        model = self.save("m", loop(("add", "k", "l", "n"), None, "W", wide(100000, "kln")))
        # Here neither direction closes, and the tokens only ever rise.
        rising = self.save("rising", pnml({"s": ("W", None), "z": ("W", None)}, {"make": None, "use": None, "drop": None},
                                          [("make", "s", "k"), ("s", "use", "k"), ("use", "s", ("add", "k", "l", "n")), ("z", "drop", "k")],
                                          wide(100000, "kln")))
        for net, *question in ([model, "check", "--support", "all"], [rising, "check"], [rising, "marking"], [rising, "marking", "--transitions"]):
            self.assertIn("too large to unfold", self.call(*question, net, "--max-arcs", 1000).out)
            done = self.call(*question, net, "--format", "json", "--max-arcs", 1000)
            report = json.loads(done.out)
            self.assertEqual((report["verdict"], report["net"]["ignored"], "skeleton" in done.err), ("no", ["coloured"], True))
            self.call("verify", net, self.save("r", done.out), "--expect", "no", "--question", *question)
        for question in ["check"], ["marking"], ["marking", "--transitions"]:
            self.call("verify", model, self.save("r", json.dumps(self.ask(*question, model, "--underlying"))), "--question", *question)
        self.refused("limit", "--max-arcs", "marking", model, "--marking", "")
        maybe = self.call("marking", DINNER, "--max-arcs", 5, status=3)
        self.assertEqual((maybe.out, maybe.err), ("", self.call("info", DINNER, "--max-arcs", 5, status=3).err))

    def test_ignore_drops_only_what_it_names(self):
        net = loop("x").replace(b"</net>", b'<arc source="s" target="t" type="inhibitor"/><arc source="s" target="t" type="reset"/></net>')
        for options in ([], ["--ignore", "reset"], ["--ignore", "capacity,inhibitor"]):
            self.assertNotIn("--underlying", self.refused("unsupported", "--ignore inhibitor,reset ", "info", "-", *options, input=net)["message"])
        read = self.ask("info", "-", "--ignore", "inhibitor,reset", input=net)["net"]
        self.assertEqual((read["transitions"], read["arcs"], read["ignored"]), (3, 3, ["inhibitor", "reset"]))
        self.assertIn("did you mean 'reset'", self.call("info", "-", "--ignore", "inhibitor,rest", status=2).err)

    def test_faults_are_refused_by_name_and_line(self):
        itself = '<namedoperator id="o"><def><useroperator declaration="o"/></def></namedoperator>'
        for code, words, line, net in [
                ("unsupported", "<listappend>", 6, loop("<listappend/>")),
                ("unsupported", "<string>", 4, document('<place id="p"><type><structure><string/></structure></type></place>').encode()),
                ("unsupported", "<integer>", 7, loop("x", None, "I", '<namedsort id="I"><integer/></namedsort>')),
                ("unsupported", "<condition> has no <structure>", 5, loop("x").replace(b'"t">', b'"t"><condition><text>x != y</text></condition>', 1)),
                ("malformed", "of the sort 'F', where 'C' is needed", 6, loop("f")),
                ("malformed", "a truth value", 5, loop("x", 1)),
                ("malformed", "'z', which is not declared", 6, loop("z")),
                ("malformed", "needs an enumeration or a range", 6, loop(("successor", "p"), None, "P")),
                ("malformed", "have no order", 5, loop("x", ("lessthan", "p", "p"))),
                ("malformed", "takes at most 1", 6, loop(("successor", "x", "y"))),
                ("malformed", "not in its range", 6, loop(("constant", "R", 3), None, "R")),
                ("malformed", "divides by zero", 6, loop(("numberof", ("div", 1, 0), "x"))),
                ("malformed", "defined by itself", 7, loop("x", None, "S", f'<namedsort id="S">{user("S")}</namedsort>')),
                ("malformed", "already used", 7, loop("x", None, "C", '<namedsort id="C"><dot/></namedsort>')),
                ("malformed", "has no <hlinscription>", 6, loop(None)),
                ("malformed", "has a variable", 4, pnml({"s": ("C", "x")}, {}, [])),
                ("limit", "nests more than", 7, loop('<useroperator declaration="o"/>', None, "C", itself))]:
            with self.subTest(words):
                self.assertEqual(self.refused(code, words, "info", "-", input=net)["line"], line)

    def test_what_the_standard_leaves_open_gets_a_warning(self):
        self.assertEqual(self.call("info", "-", input=loop(("subtract", "x", "y"), ("equality", "x", "y"))).err, "")
        done = self.call("unfold", "-", input=loop(("subtract", "x", "y")))
        self.assertRegex(done.err, ":6: warning: .*<subtract>.* stops at zero")
        steps = by_name(done.stdout)[1]
        self.assertEqual((steps["t(x=0,y=1)"][0], steps["t(x=1,y=1)"][0]), ({"s(0)": 1}, {}))
        done = self.call("unfold", "-", input=loop(("successor", "f"), None, "F"))
        self.assertIn("the first colour follows the last", done.err)
        takes = [next(iter(step[0])) for step in by_name(done.stdout)[1].values()]
        self.assertEqual(takes[-1:] + takes[:-1], [f"s({colour[1:]})" for colour in SORTS["F"]])

    def test_numbers_add_up_and_a_partition_may_name_its_sort_last(self):
        self.assertEqual(self.ask("info", "-", input=loop(("numberof", ("subtract", ("add", 1, 4), 2), FIRST)))["net"]["input_weight"], "3")
        first = loop(("constant", "Q", "low"))
        last = re.sub(rb"(<partition [^>]*>)(<usersort[^>]*>)(.*?)(</partition>)", rb"\1\3\2\4", first, flags=re.S)
        self.assertNotEqual(first, last)
        self.assertEqual(self.call("unfold", "-", input=last).out, self.call("unfold", "-", input=first).out)

    def test_editors_habits(self):
        def steps(net):
            return by_name(self.call("unfold", "-", input=net).stdout)[1]
        self.assertEqual(steps(loop(None, None, "D")), {"t": [{"s": 1}, {}]})
        self.assertEqual(steps(loop('<useroperator declaration="dot"/>', None, "dot")), {"t": [{"s": 1}, {}]})
        self.assertEqual(steps(loop(("tuple", FIRST))), {"t": [{"s(0)": 1}, {}]})
        self.assertEqual(steps(loop(("constant", "Q", "low"))), {"t": [{"s(0)": 1, "s(1)": 1}, {}]})
        self.assertEqual(steps(loop(FIRST).replace(b'id="a0"', b'id="a0" type="test" weight="0"')), {"t": [{"s(0)": 1}] * 2})
        self.assertEqual(steps(loop(FIRST).replace(b'name="0"', b'name="C"')), {"t": [{"s(c0)": 1}, {}]})
        self.assertEqual(steps(loop(("numberof", 10**30, FIRST)))["t"][0], {"s(0)": 10**30})


class Results(Case):
    def test_text_groups_by_coloured_transition(self):
        out = self.call("marking", DINNER, "--transitions").out
        for words in "eat: 5 of 5 bindings cyclic", "leave: 0 of 1 binding cyclic", "eat(x=":
            self.assertIn(words, out)

    def test_why_takes_a_transition_or_a_binding(self):
        self.assertIn("0 of 1 binding", self.call("marking", DINNER, "--why", "leave").out)
        self.assertRegex(self.call("marking", DINNER, "--why", "leave_x5").out, r"Why.*leave\(x=5\)")

    def test_a_report_speaks_of_the_net_that_unfold_writes(self):
        report = self.save("report.json", json.dumps(self.ask("marking", DINNER, "--transitions")))
        self.call("unfold", DINNER, "-o", "plain.pnml")
        for model in DINNER, "plain.pnml":
            self.assertIn("accepted", self.call("verify", model, report).out)

    def test_annotate_and_draw_mark_the_coloured_net(self):
        annotated = self.call("annotate", DINNER, "--transitions").stdout
        self.assertEqual([m.get("ref") for m in ET.fromstring(annotated).iterfind(".//{*}member")], ["eat", "rest", "leave"])
        self.assertEqual(self.call("annotate", "-", "--strip", input=annotated).stdout, DINNER.read_bytes())
        picture = ET.fromstring(self.call("draw", DINNER, "--as", "svg").stdout)
        self.assertEqual(sum("transition" in node.get("class", "").split() for node in picture.iter()), 3)

    def test_a_yes_for_the_skeleton_is_only_a_maybe(self):
        self.assertIn("maybe", self.call("marking", DINNER, "--underlying").out)
        self.assertIn("CANNOT_COMPUTE", self.call("marking", DINNER, "--underlying", "--format", "mcc").out)

    def test_a_no_for_the_skeleton_carries_over(self):
        self.assertNotIn("carries_over", self.ask("check", DINNER, "--underlying"))

    def test_a_no_does_not_carry_over_a_subtraction_that_was_not_tried(self):
        # Only the last binding takes nothing, and so is a cycle.
        last = '<finiteintrangeconstant value="1000000000"><finiteintrange start="1" end="1000000000"/></finiteintrangeconstant>'
        model = self.save("m", loop(("subtract", "k", last), None, "W", wide(10**9, "k")))
        report = self.ask("check", model, "--underlying")
        self.assertEqual((report["verdict"], report["carries_over"]), ("no", False))
        self.assertIn("may not hold", self.call("verify", model, self.save("r", json.dumps(report)), "--underlying").out)
        timed = model.read_bytes().replace(b"</transition>", b"<delay>2</delay></transition>")
        self.assertIn("timing is ignored; colours", self.call("check", "-", "--underlying", input=timed).out)

    def test_benchkit_falls_back_on_the_skeleton(self):
        self.save("iscolored", "TRUE\n")
        for model, expected in (DINNER.read_bytes(), " TRUE "), (loop(("add", "k", "l"), None, "W", wide(100000, "kl")), " FALSE "):
            self.save("model.pnml", model)
            done = subprocess.run(["sh", ROOT / "plugin/cli/BenchKit_head.sh.in"], cwd=self.folder, capture_output=True, text=True,
                                  env={**os.environ, "PNCYCLE": PNCYCLE, "BK_EXAMINATION": "InitialCyclicity"})
            self.assertIn(expected, done.stdout)
