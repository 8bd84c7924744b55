"""No output claims more than was checked."""

import json

import stress
from harness import MODELS, Case, document


def gate(tokens):
    net = stress.Net({"p": tokens})
    net.rule("t", "pp", "pp")
    return net.pnml()


class Verify(Case):
    def test_a_changed_initial_marking_is_noticed(self):
        report = self.ask("marking", self.save("m", gate(2)))
        self.save("m", gate(1))
        self.assertIn("now differs in 'p'", self.call("verify", "m", self.save("r", json.dumps(report)), status=1).out)
        del report["marking_source"]
        self.assertRegex(self.call("verify", "m", self.save("r", json.dumps(report))).err, "warning: .* differs .* 'p'")
        self.call("marking", "m", "--marking", "p=2", "--format", "json", "-o", "r")
        self.assertEqual(self.call("verify", "m", "r").err, "")

    def test_a_chosen_marking_is_chosen_again(self):
        def process(marking, final=""):
            net = stress.Net(marking)
            net.rule("a", "i", "p")
            net.rule("b", "p", "o")
            return net.pnml().replace("</net>", final + "</net>")

        ends_early = '<finalmarkings><marking><place idref="p"><text>1</text></place></marking></finalmarkings>'
        for question in ["sound"], ["marking", "--close"], ["check", "--close"], ["home", "--close"]:
            self.call(*question, self.save("m", process("")), "--format", "json", "-o", "r")
            self.assertEqual(self.call("verify", "m", "r").err, "")
            self.assertIn("initial marking", self.call("verify", self.save("m", process("p")), "r", status=1).out)
            self.assertIn("final marking", self.call("verify", self.save("m", process("", ends_early)), "r", status=1).out)
        report = self.ask("sound", self.save("m", process("")))
        self.assertEqual((report["marking_source"], report.pop("target_source")), ("place", "place"))
        self.save("r", json.dumps(report | {"marking_source": "given"}))  # as release 1.2 wrote it
        self.assertEqual(self.call("verify", "m", "r").err, "")
        self.assertIn("warning: the report's marking differs", self.call("verify", self.save("m", process("p")), "r").err)

    def test_an_unknown_has_no_certificate(self):
        for command, more in ("check", {}), ("home", {}), ("quasi-live", {}):
            report = self.save("report", json.dumps({"format": "pncycle-report/1", "command": command, "verdict": "unknown", **more}))
            for options in [], ["--question", command]:
                self.assertIn("proves nothing", self.call("verify", MODELS / "mutex.pnml", report, *options, status=4).out)

    def test_a_script_can_pin_the_question(self):
        self.call("reversible", self.save("m", gate(2)), "--to", "p=3", "--format", "json", "-o", "to")
        self.call("check", "m", "--support", "all", "--format", "json", "-o", "all")
        self.assertEqual(self.call("verify", "m", "to", "--marking", "p=2", "--to", "p=3").err, "")
        self.assertIn("about no marking", self.call("verify", "m", "all", "--marking", "p=2", status=1).out)
        self.call("verify", "m", "all", "--support", "all", "--expect", "yes", "--question", "check")
        for report, *pin in (("to", "--marking", "p=3"), ("to", "--to", "p=2"), ("to", "--support", "initial"),
                             ("all", "--support", "none"), ("all", "--marking", ""), ("all", "--to", "")):
            self.assertFalse(self.ask("verify", "m", report, *pin, status=1)["accepted"])

    def test_question_accepts_just_its_own_report(self):
        model = MODELS / "orders.pnml"
        questions = [line.split() for line in (
            "check", "check --support all", "check --support initial", "check --support initial --marking paid=1", "check --close",
            "marking", "marking --marking paid=1", "marking --transitions", "marking --close", "marking --close --transitions",
            "marking --final paid=1", "reversible --to placed=1", "reversible --to paid=1", "reversible --to paid=1 --marking paid=1")]
        for written in questions:
            self.call(*written, model, "--format", "json", "-o", "r")
            for asked in questions:
                done = self.call("verify", model, "r", "--question", *asked, status=int(asked != written))
                self.assertNotIn("warning", done.err)
            self.assertRegex(self.call("verify", model, "r").out, "Question +" + written[0])
            self.assertEqual(self.ask("verify", model, "r")["question"], written[0])
        for options in ("--close", "--question reversible", "--question marking --support all", "--question check --transitions"):
            self.call("verify", model, "r", *options.split(), status=2)
        self.call("check", model, "--format", "json", "-o", "r")
        self.assertIn("adds no transition", self.call("verify", model, "r", "--question", "check", "--close", status=1).out)
        self.call("verify", model, "r", "--question", "check", "--marking", "paid=1")  # without a support it plays no part

    def test_a_report_cannot_bring_its_own_transition_unnoticed(self):
        report = {"format": "pncycle-report/1", "command": "marking", "verdict": "yes", "marking": {"p": "1"},
                  "restart": {"id": "r", "takes": {}, "gives": {}}, "certificate": {"run": [{"repeat": "1", "fire": [["r", "1"]]}]}}
        files = self.save("m", gate(1)), self.save("r", json.dumps(report))
        self.assertEqual(self.call("verify", *files).err, "")
        self.assertRegex(self.call("verify", *files, "--marking", "p=1").err, "warning: .*adds the transition 'r'")
        self.assertIn("adds a transition", self.call("verify", *files, "--question", "marking", status=1).out)


class Wording(Case):
    def test_each_released_method_can_still_be_switched_off(self):
        released = ("lp_solve,structure,witness,flow,nearest,novel-steps,novel-pairs,novel-levels,state-equation,walk,tour,"
                    "local-search,backward,unfold,lattice")
        self.assertEqual(self.ask("marking", MODELS / "mutex.pnml", "--without", released)["verdict"], "yes")

    def test_sets_are_not_called_checked(self):
        self.assertIn("I+, I-, I, M(T) and the rounds are not checked", self.call("check", MODELS / "enzyme.pnml", "--sets").out)

    def test_a_transition_without_arcs_is_pointed_out(self):
        self.assertIn("no arcs", self.call("check", "-", input=document("<transition id='t'/>").encode()).out)
        self.assertNotIn("no arcs", self.call("check", MODELS / "enzyme.pnml").out)

    def test_witnesses_use_names(self):
        named = "<transition id='{}'><name><text>{}</text></name></transition>"
        content = document(named.format("id1", "Review") + named.format("id2", "tau") + named.format("id3", "tau"))
        self.assertIn("Witness      Review, tau (id2), tau (id3)\n", self.call("check", "-", input=content.encode()).out)

    def test_a_hint_leads_somewhere(self):
        self.assertIn("--support initial", self.call("check", self.save("m", gate(1))).out)
        self.assertRegex(self.call("check", self.save("m", gate(0))).out, "Next +--support all")
        leak = stress.Net({"p": 2})
        leak.rule("t", "pp", "p")
        self.assertNotIn("Next", self.call("check", self.save("m", leak.pnml())).out)

    def test_reduce_warns_of_any_large_number(self):
        for tokens, weight, to in ((1, 2**32 + 1, []), (2**31, 1, ["--to", ""])):
            net = stress.Net({"p": tokens})
            net.rule("t", {"p": weight}, ())
            self.assertIn("32 bits", self.call("reduce", self.save("m", net.pnml()), *to, "-o", "out").err)
