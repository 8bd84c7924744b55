"""Every output of one answer makes the same claim, whether it was just found or stored."""

import json
import re
import xml.etree.ElementTree as ET

from harness import MODELS, Case, document

NET = """<place id="i"><initialMarking><text>1</text></initialMarking>{place}</place><place id="o"/>
<transition id="a">{transition}</transition>
<transition id="b"><priority><value>1</value></priority></transition>{more}
<arc id="x" source="i" target="a"/><arc id="y" source="a" target="o"/>
<arc id="z" source="i" target="b"/><arc id="w" source="b" target="o"/>"""
ARC = '<arc id="v" source="o" target="a"><type value="{}"/></arc>'

# Each feature: where it stands, the option that lets it be read, and whether it only takes runs away.
FEATURES = {
    "timed": ({"transition": "<delay/>"}, ["--ignore", "timed"], True),
    "priority": ({"transition": "<priority><value>2</value></priority>"}, ["--ignore", "priority"], True),
    "guard": ({"transition": "<condition><text>x &gt; 1</text></condition>"}, ["--ignore", "guard"], True),
    "inhibitor": ({"more": ARC.format("inhibitor")}, ["--ignore", "inhibitor"], True),
    "capacity": ({"place": "<capacity><value>3</value></capacity>"}, ["--ignore", "capacity"], True),
    "reset": ({"more": ARC.format("reset")}, ["--ignore", "reset"], False),
    "subprocess": ({"more": '<page id="a"><net id="inner"><transition id="misfit"/></net></page>'}, ["--ignore", "subprocess"], False),
}

# Each question, its verdict on that net, and whether a no survives a feature that only removes runs.
QUESTIONS = [
    ("check --support all", "no", True), ("check --support initial --close", "yes", True),
    ("marking", "no", True), ("marking --close", "yes", True),
    ("marking --transitions", "no", True), ("marking --transitions --close", "yes", True),
    ("reversible --to o=1", "no", True), ("reversible --to i=1", "yes", True),
    ("home", "no", False), ("home --close", "yes", False),
    ("sound --final o=2", "no", True), ("sound", "yes", False),
]


def net_with(**parts):
    return document(NET.format(**{"place": "", "transition": "", "more": "", **parts}))


class OneClaim(Case):
    def claims(self, model, options, question):
        """The verdict, and for each output whether it says that the verdict may not carry over."""
        report = self.ask(*question, model, *options)
        stored = model, self.save("report", json.dumps(report)), *options
        shown = model, "--report", "report", *options
        annotated = self.call("annotate", *shown).out
        return report, {
            "json": report.get("carries_over") is False,
            "headline": ": maybe; without its " in self.call(*question, model, *options).out.splitlines()[0],
            "contest": self.call(*question, model, *options, "--format", "mcc").out == "CANNOT_COMPUTE\n",
            "verify": "Proves       maybe; without its " in self.call("verify", *stored).out,
            "verify's json": self.ask("verify", *stored).get("carries_over") is False,
            "picture": "maybe; without its " in self.call("draw", *shown).out,
            "annotation": 'carries-over="false"' in annotated,
            "its words": "The verdict may not hold" in annotated}

    def holds_each_question(self, *features):
        for feature in features:
            parts, options, only_restricts = FEATURES[feature]
            model = self.save("net", net_with(**parts))
            for question, verdict, no_survives in QUESTIONS:
                report, doubts = self.claims(model, options, question.split())
                self.assertEqual((report["verdict"], report["net"]["ignored"]), (verdict, [feature]), question)
                survives = only_restricts and no_survives and verdict == "no"
                self.assertEqual(doubts, dict.fromkeys(doubts, not survives), (feature, question))

    def test_what_is_ignored(self):
        self.holds_each_question("timed", "priority", "guard", "subprocess")

    def test_what_is_dropped(self):
        self.holds_each_question("inhibitor", "capacity", "reset")

    def test_colours_and_nothing(self):
        for model, options, doubted in ((MODELS / "philosophers.pnml", ["--underlying"], True), (MODELS / "mutex.pnml", [], False)):
            for question in "marking", "home":
                doubts = self.claims(model, options, [question])[1]
                self.assertEqual(doubts, dict.fromkeys(doubts, doubted))

    def test_a_gate_is_told_of_a_verdict_that_does_not_carry_over(self):
        model = self.save("net", net_with(**FEATURES["priority"][0]))
        self.call("sound", model, "--ignore", "priority", "--format", "json", "-o", "report")
        self.call("verify", model, "report")
        for asked in ["sound", model], ["verify", model, "report", "--question", "sound"]:
            for expected in "yes", "no":
                self.assertIn("--ignore priority", self.call(*asked, "--expect", expected, status=4).err)
            asked += ["--ignore", "priority"]
            self.assertIn("--expect is met, but", self.call(*asked, "--expect", "yes").err)
            self.assertNotIn("--strict", self.call(*asked).err + self.call(*asked, "--expect", "no", status=1).err)
            for expected in [], ["--expect", "yes"], ["--expect", "no"]:
                self.assertIn("--strict refuses", self.call(*asked, "--strict", *expected, status=4).err)
        self.assertNotIn("--strict", self.call("marking", model, "--strict", "--expect", "no").err)
        self.call("marking", model, "--strict", "--expect", "yes", status=1)

    def test_the_bare_word_is_for_workflow_nets(self):
        for marking, is_classical in ("i=1", True), ("i=2", False):
            asked = self.save("net", net_with()), "--marking", marking
            self.call("sound", *asked, "--format", "json", "-o", "report")
            self.assertIs(self.ask("sound", *asked)["workflow_net"], is_classical)
            self.assertIs(self.ask("verify", "net", "report")["workflow_net"], is_classical)
            for words in self.call("sound", *asked).out.splitlines()[0], self.call("verify", "net", "report").out.splitlines()[1]:
                self.assertEqual("sound" in words.split(":", 1)[-1] or "sound:" in words, is_classical, words)
            block = ET.fromstring(self.call("annotate", *asked, "--sound").out).find(".//everyrun")
            self.assertEqual(block.get("workflow-net"), str(is_classical).lower())


class StoredReports(Case):
    ORDERS = MODELS / "orders.pnml"

    def test_a_stored_report_looks_like_the_answer_itself(self):
        for question, options in (("sound", "--sound"), ("home --close", "--home --close"), ("check", ""),
                                  ("marking --transitions --close", "--transitions --close")):
            report = self.ask(*question.split(), self.ORDERS)
            self.save("report", json.dumps(report))
            for view in "annotate", "draw --as html", "draw":
                stored = self.call(*view.split(), self.ORDERS, "--report", "report").out
                self.assertEqual("Not checked" in stored, "diagnosis" in report)
                if view == "annotate" or "diagnosis" not in report:
                    self.assertEqual(re.sub('&#10;Not checked[^"]*| diagnosis="unchecked"', "", stored),
                                     self.call(*view.split(), self.ORDERS, *options.split()).out)

    def test_no_view_passes_off_a_diagnosis_as_verified(self):
        report = self.ask("sound", self.ORDERS)
        self.assertIn("work left over", self.call("verify", self.ORDERS, self.save("report", json.dumps(report))).out)
        for claim in {"hopeless": True}, {"fate": "livelock"}, {"fate": "deadlock", "run": [], "marking": report["stuck"]}:
            self.save("report", json.dumps(report | {"diagnosis": report["diagnosis"] | claim}))
            for view in "verify report", "annotate --report report", "draw --report report", "draw --as svg --report report":
                command, *options = view.split()
                shown = self.call(command, self.ORDERS, *options).out
                self.assertIn("Not checked", shown)
                self.assertIn("not sound: some run " + ("finishes with work left over" if "hopeless" in claim else "cannot finish"), shown)

    def test_a_deadlock_is_not_shown_as_work_left_over(self):
        model = self.save("net",
                          net_with(more='<place id="p"/><arc id="v" source="b" target="p"/>').replace('"b" target="o"', '"b" target="p"'))
        report = self.ask("sound", model, "--final", "o=1")
        self.assertEqual(report["diagnosis"]["fate"], "deadlock")
        report["diagnosis"]["fate"] = "left_over"
        self.assertIn("cannot finish", self.call("verify", model, self.save("report", json.dumps(report))).out)

    def test_a_report_that_does_not_verify_writes_nothing(self):
        report = self.ask("sound", self.ORDERS)
        self.save("false", json.dumps(report | {"stuck": {"closed": "1"}}))
        self.save("true", json.dumps(report))
        for view in "annotate", "draw":
            self.assertIn("false: ", self.call(view, self.ORDERS, "--report", "false", "-o", "out", status=1).err)
            self.call(view, self.ORDERS, "--report", "true", "--home", "-o", "out", status=1)
            self.call(view, self.ORDERS, "--report", "true", "-o", "true", status=2)
            self.call(view, self.ORDERS, "--report", "true", "--close", status=2)
        self.assertEqual(self.files(), ["false", "true"])

    def test_a_diagnosis_that_does_not_fire_is_not_shown(self):
        report = self.ask("sound", self.ORDERS)
        report["diagnosis"]["marking"] = {"placed": "7"}
        self.assertIn("cannot finish", self.call("draw", self.ORDERS, "--report", self.save("report", json.dumps(report))).out)
