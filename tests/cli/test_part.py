"""Coloured nets of which only a part is unfolded, against their plain unfolding."""

import json
import random
import xml.etree.ElementTree as ET
from collections import Counter

from harness import MODELS, Case, seeds
from symmetric import interpret, pnml, random_net, user
from test_coloured import FIRST, wide

DINNER = MODELS / "philosophers.pnml"
ONE = ("constant", "R", 1)
VAST = wide(10**9, "uvw") + f'<namedsort id="WW"><productsort>{user("W")}{user("W")}</productsort></namedsort>'
LAST = '<finiteintrangeconstant value="999999999"><finiteintrange start="1" end="1000000000"/></finiteintrangeconstant>'


def markable(marking, steps, side):
    marked, joined = set(marking), set()
    while more := {name for name, step in steps.items() if name not in joined and set(step[side]) <= marked}:
        joined |= more
        marked.update(*(steps[name][1 - side] for name in more))
    return joined


def flooded(places, guards, arcs, side):
    """The same net, with a transition that keeps the other direction from closing."""
    arc = ("flood", "sea", "u") if side else ("sea", "flood", "u")
    return pnml({**places, "sea": ("W", None)}, {**guards, "flood": None}, [*arcs, arc], VAST)


def bindings(report):
    return [binding for transition in report["coloured"] for binding in transition["bindings"]]


def vast_ring(back=("tuple", "v", "u")):
    """10^18 places and bindings, of which two can fire."""
    return pnml({"here": ("WW", ("tuple", LAST, LAST)), "there": ("WW", None)}, {"go": None, "back": None},
                [("here", "go", ("tuple", "u", "v")), ("go", "there", ("tuple", ("successor", "u"), "v")),
                 ("there", "back", ("tuple", ("successor", "u"), "v")), ("back", "here", back)], VAST)


class Properties(Case):
    def names(self, text):
        whole = ET.fromstring(self.call("unfold", "-", input=text).stdout)
        return {node.get("id"): node.findtext("{*}name/{*}text") or node.get("id") for node in whole.iterfind(".//{*}transition")}

    def test_matching_finds_just_the_markable_bindings_in_their_order(self):
        proper = Counter()
        for seed in seeds(400):
            net = random_net(random.Random(seed))
            (marking, steps), names = interpret(*net), self.names(pnml(*net))
            for side, direction in enumerate(["forward", "backward"]):
                with self.subTest((seed, direction)):
                    report = self.ask("check", "-", "--support", "initial", "--part", input=flooded(*net, side))
                    expected = markable(marking, steps, side)
                    self.assertEqual(report["certificate"]["exclusions"][0], {"rule": "markable", "direction": direction})
                    self.assertEqual(bindings(report), [key for key, name in names.items() if name in expected])
                    proper[direction] += 0 < len(expected) < len(steps)
        self.assertGreater(min(proper.values()), 40)

    def test_a_parts_report_is_that_of_the_whole_and_holds_for_its_file(self):
        for seed in seeds(100):
            model = self.save("model.pnml", pnml(*random_net(random.Random(seed))))
            self.call("unfold", model, "-o", "whole.pnml")
            for question in ["marking"], ["marking", "--transitions"], ["check"]:
                with self.subTest((seed, question)):
                    whole, part = self.ask(*question, model), self.ask(*question, model, "--part")
                    self.assertTrue(part["part"])
                    for field in "verdict", "cyclic", "net", "marking":
                        self.assertEqual(part.get(field), whole.get(field))
                    self.save("report", json.dumps(part))
                    self.call("verify", "whole.pnml", "report")
                    self.call("verify", model, "report", "--part", "--question", *question)

    def test_a_partitions_element_needs_only_its_own_members(self):
        high = ("constant", "Q", "high")
        model = pnml({"p": ("C", ("constant", "C", "c2"))}, {"t": None}, [("p", "t", high), ("t", "p", high)])
        self.assertEqual(self.ask("marking", "-", "--part", input=model)["verdict"], "yes")

    def test_ids_that_collide_are_numbered_as_in_the_whole(self):
        places = {"p": ("R", ONE), "p_1": ("D", None), "é q": ("C", None), "___q": ("C", FIRST), "7": ("D", None)}
        guards = {"t": None, "t_i1": None, "t_x0": None, "t_x0_": None}
        dot = ("constant", "D", "dot")
        arcs = [("p", "t", "i"), ("___q", "t", "x"), ("t", "é q", "x"), ("t", "p_1", dot), ("p_1", "t_i1", dot), ("t_i1", "7", dot),
                ("7", "t_x0", dot), ("t_x0", "p", "i"), ("é q", "t_x0_", "x"), ("t_x0_", "___q", "x")]
        model = self.save("model.pnml", pnml(places, guards, arcs))
        whole, part = (self.ask("marking", "--transitions", model, *options) for options in ([], ["--part"]))
        self.assertEqual((part["cyclic"], part["marking"]), (whole["cyclic"], whole["marking"]))
        self.assertTrue(any("." in key for key in part["cyclic"]) and any("." in key for key in part["marking"]))
        self.call("verify", model, self.save("report", json.dumps(part)), "--part")


class Vast(Case):
    def setUp(self):
        super().setUp()
        self.model = self.save("model.pnml", vast_ring())

    def test_a_report_that_closes_the_net_needs_the_whole(self):
        model = MODELS / "philosophers.pnml"
        self.call("marking", model, "--final", "thinking_1=1", "--format", "json", "-o", "report")
        self.call("verify", model, "report", "--part")
        # Without the added transition nothing fires, and so the part would lack t.
        model = self.save("m", pnml({"p": ("C", None)}, {"t": None}, [("p", "t", "x")]))
        steps = [{"rule": "markable", "direction": "forward"}, {"rule": "trap", "places": ["p_0"]}]
        forged = {"format": "pncycle-report/1", "command": "check", "support": "none", "verdict": "no", "cyclic": [],
                  "restart": {"id": "again", "takes": {}, "gives": {"p_0": "1"}},
                  "certificate": {"start": {}, "run": [], "exclusions": steps}}
        self.assertIn("not a trap", self.call("verify", model, self.save("report", json.dumps(forged)), "--part", status=1).err)

    def test_a_deadlock_needs_only_the_part_that_can_fire(self):
        self.call("deadlock", MODELS / "philosophers.pnml", "--format", "json", "-o", "report")
        self.assertIn("Part ", self.call("verify", MODELS / "philosophers.pnml", "report", "--part").out)

    def test_what_a_part_answers_verifies_and_shows(self):
        for question in ["marking"], ["marking", "--transitions"], ["check"], ["check", "--support", "initial"]:
            report = self.ask(*question, self.model)
            self.assertEqual((report["part"], report["verdict"]), (True, "no" if question == ["check"] else "yes"))
            self.assertLess(report["net"]["transitions"], 3)
            self.assertIn("Part ", self.call(*question, self.model).out)
            self.save("report", json.dumps(report))
            self.call("verify", self.model, "report", "--question", *question)
            self.assertIn(" unfolded. ", self.call("draw", self.model, "--report", "report").out)

    def test_an_annotation_claims_no_class_that_the_part_leaves_open(self):
        for question, verdict, kind in (["marking"], "unknown", "unknown"), (["marking", "--transitions"], "no", "initial"):
            self.save("report", json.dumps(self.ask(*question, self.model)))
            block = ET.fromstring(self.call("annotate", self.model, "--report", "report").out).find(".//{*}cyclicity")
            classes = {member.get("class") for member in block.iterfind("{*}member")}
            self.assertEqual((block.get("part"), block.get("verdict"), classes), ("true", verdict, {kind}))

    def test_a_class_has_the_reason_that_it_has_in_the_whole(self):
        def reasons(*options):
            self.save("report", json.dumps(self.ask("marking", "--transitions", DINNER, *options)))
            block = ET.fromstring(self.call("annotate", DINNER, "--report", "report", *options).out)
            return [member.get("reason") for member in block.iterfind(".//{*}member")]

        eat, rest, _ = reasons()
        self.assertIn("needs a token", eat)
        self.assertEqual(reasons("--part"), [eat, rest, None])  # a part cannot settle the class of `leave`

    def test_a_question_that_needs_the_whole_names_those_that_do_not(self):
        for question in ["home"], ["check", "--support", "all"], ["marking", "--marking", ""], ["unfold"]:
            self.assertIn("`marking` needs only a part", self.call(*question, self.model, status=3).err)
        self.assertIn("needs the whole net", self.call("check", DINNER, "--support", "all", "--part", status=2).err)

    def test_forgeries(self):
        true = self.ask("marking", "--transitions", self.model)
        no = {**true, "verdict": "no", "cyclic": [], "certificate": {**true["certificate"], "run": []}}
        bare = {key: value for key, value in no.items() if key not in ("cyclic", "undecided")}
        plain = {key: value for key, value in true.items() if key not in ("cyclic", "undecided")}
        for report, complaint in (
                (no, "neither fired nor excluded"),
                ({**no, "certificate": {"run": [], "exclusions": []}}, "more than the part"),
                ({**no, "command": "check", "support": "all", "certificate": {**no["certificate"], "start": {}}}, "more than the part"),
                ({**bare, "command": "reversible", "target": {}, "certificate": {**no["certificate"], "origin": "marking"}},
                 "about more than the part"),
                ({**no, "net": {"ignored": [7, "timed"]}}, "neither fired nor excluded"),
                ({**plain, "command": "live", "target": true["marking"], "certificate": {"choices": [[]], "runs": []}},
                 "nothing about every run"),
                ({**plain, "command": "deadlock", "stuck": true["marking"], "certificate": {"run": []}}, "enables a transition"),
                ({**plain, "command": "home", "dead": [], "certificate": {"choices": [[]]}}, "nothing about every run"),
                ({**plain, "command": "sound", "target": true["marking"], "dead": [], "certificate": {"choices": [[]]}},
                 "nothing about every run"),
                ({**true, "marking": {true["cyclic"][0]: "1"}}, "no place of this net"),
                ({**true, "cyclic": ["go_u0_v0"]}, "no transition of this net"),
                ({**true, "marking": {"here_1_1": "1"}}, "differs|lacks|enough|not enabled|tokens")):
            self.assertRegex(self.call("verify", self.model, self.save("report", json.dumps(report)), status=1).err, complaint)

    def test_a_report_need_not_say_how_much_to_unfold(self):
        marking = self.ask("marking", self.model)
        there = {**marking, "command": "reversible", "target": marking["marking"], "certificate": {**marking["certificate"], "back": []}}
        for report in marking, there, self.ask("check", self.model):
            self.call("verify", self.model, self.save("report", json.dumps({**report, "part": False, "net": {"ignored": ["timed"]}})))
        for question in ["home"], ["quasi-live"], ["marking", "--marking", ""], ["marking", "--final", ""], ["reversible", "--to", ""]:
            self.call("verify", DINNER, self.save("report", json.dumps(self.ask(*question, DINNER))), "--part")

    def test_a_part_is_held_to_the_limit_on_arcs(self):
        self.save("report", json.dumps(self.ask("marking", "--transitions", self.model)))
        self.call("verify", self.model, "report", "--max-arcs", 4)
        self.assertIn("even a part", self.call("verify", self.model, "report", "--max-arcs", 3, status=3).err)

    def test_a_binding_that_fails_its_guard_is_no_transition(self):
        report = self.ask("marking", DINNER, "--part")
        report["certificate"]["run"] = [{"repeat": "1", "fire": [["leave_x2", "1"]]}]
        self.assertIn("no transition", self.call("verify", DINNER, self.save("report", json.dumps(report)), "--part", status=1).err)

    def test_a_part_that_never_ends_is_unknown(self):
        self.save("model.pnml", vast_ring(("tuple", ("successor", "u"), ("successor", "v"))))
        self.assertEqual(self.ask("marking", self.model, "--timeout", 0.5, status=4)["verdict"], "unknown")
