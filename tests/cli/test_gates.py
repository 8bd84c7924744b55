"""A build gate sees what was proved: exit codes, the question that a verifier states, and claims that no certificate covers."""

import json
import os

from harness import CHECKER, MODELS, Case
from symmetric import pnml
from test_features import GUARDED
from test_forgeries import net_from

# Only one of the three bindings of t can fire.
ONE_LIVE_BINDING = pnml({"p": ("C", ("constant", "C", "c0"))}, {"t": None}, [("p", "t", "x"), ("t", "p", "x")])


class Verifiers(Case):
    def verify(self, model, report, *options, status=0):
        """What both verifiers print."""
        path = self.save("report", json.dumps(report))
        results = self.call("verify", model, path, *options, status=status), self.call(model, path, *options, status=status,
                                                                                       program=CHECKER)
        return [result.out + result.err for result in results]

    def assert_said(self, expected, *arguments, **options):
        for output in self.verify(*arguments, **options):
            self.assertIn(expected, output)


class ExitCodes(Verifiers):
    def test_a_violation_outranks_an_unknown_model(self):
        unknown, broken = self.save("guarded", GUARDED), self.save("broken", "<")
        for models, status in ([unknown], 4), ([unknown, MODELS / "orders.pnml"], 1), ([broken, MODELS / "orders.pnml", unknown], 3):
            self.call("sound", *models, "--expect", "yes", status=status)
            self.save("sweep", self.call("sound", *models, "--format", "json", status=(3, 4)).out)
            if broken not in models:
                self.call(*models, "--reports", "sweep", "--question", "sound", "--expect", "yes", status=status, program=CHECKER)

    def test_a_violation_outranks_undecided_transitions(self):
        model = self.save("m", net_from("p=1; dead: q > q; open: p > p").pnml())
        common = {"format": "pncycle-report/1", "marking": {"p": "1"}, "undecided": ["open"]}
        exclusions = [{"rule": "siphon", "places": ["q"]}]
        report = common | {"command": "quasi-live", "verdict": "no", "dead": ["dead"],
                           "certificate": {"runs": [], "exclusions": exclusions}}
        self.verify(model, report, "--question", "quasi-live", "--expect", "yes", status=1)
        report = common | {"command": "marking", "verdict": "unknown", "cyclic": [], "certificate": {"run": [], "exclusions": exclusions}}
        for expected, status in ("all", 1), ("yes", 4):
            self.verify(model, report, "--question", "marking", "--transitions", "--expect", expected, status=status)

    def test_a_stored_unknown_is_exit_4(self):
        for command in "check", "marking", "reversible", "home", "sound", "deadlock", "live", "quasi-live":
            report = {"format": "pncycle-report/1", "command": command, "verdict": "unknown"}
            self.assert_said("proves nothing", MODELS / "mutex.pnml", report, status=4)
        self.assert_said("another command", MODELS / "mutex.pnml", report, "--question", "home", status=1)

    def test_expect_needs_question(self):
        self.assert_said("only with --question", MODELS / "mutex.pnml", {}, "--expect", "yes", status=2)

    def test_a_broken_line_fails_the_sweep(self):
        model = MODELS / "mutex.pnml"
        line = self.call("home", model, "--format", "json").out
        for broken in "no report", line[:40], "{}":
            self.save("sweep", f"{line}{broken}\n")
            for result in self.call("verify", model, "--reports", "sweep", status=3), self.call(model, "--reports", "sweep", status=3,
                                                                                                program=CHECKER):
                self.assertIn("sweep:2: ", result.err)
                self.assertIn("accepted", result.out)

    def test_a_stalled_sweep_obeys_the_timeout(self):
        os.mkfifo(self.folder / "fifo")
        read_end, write_end = os.pipe()
        self.addCleanup(os.close, read_end)
        self.addCleanup(os.close, write_end)
        for source in "-", "fifo":
            arguments = MODELS / "mutex.pnml", "--reports", source, "--timeout", 0.1
            self.call("verify", *arguments, stdin=read_end, status=4)
            self.call(*arguments, stdin=read_end, status=4, program=CHECKER)


class Claims(Verifiers):
    def test_the_question_is_stated_whatever_its_source(self):
        model = self.save("m", net_from("i=0; a: i > o o").pnml())
        report = self.ask("sound", model, "--marking", "i=1", "--final", "o=2")
        del report["target_source"]
        self.assert_said("from a token in i (not the model's initial marking), to 2 tokens in o", model,
                         report | {"marking_source": "place"})
        self.assert_said("from the final marking with no token (as given)", model, self.ask("quasi-live", model, "--final", ""))

    def test_a_long_marking_is_stated_whole(self):
        places = [f"p{i}" for i in range(12)]
        model = self.save("m", net_from(f"p0=0; t: {' '.join(places)} >").pnml())
        marking = ",".join(f"{place}=1" for place in places)
        self.assert_said(marking, model, self.ask("deadlock", model, "--marking", marking))

    def test_what_was_left_out_is_stated(self):
        model = self.save("m", GUARDED)
        self.assert_said("guards are ignored", model, self.ask("sound", model, "--ignore", "guard"))

    def test_the_count_of_cases_is_that_of_the_run(self):
        model = MODELS / "copyshop.pnml"
        report = self.ask("sound", model, "--cases", "any")
        self.verify(model, report)
        for count in "1", "7":
            self.assert_said("number of cases in the run", model, report | {"cases": report["cases"] | {"count": count}}, status=1)
        model = self.save("m", net_from("i=1; a: i > o").pnml())
        report = self.ask("sound", model, "--cases", "any")
        self.assert_said("no run gets stuck", model, report | {"cases": report["cases"] | {"count": "0"}}, status=1)

    def test_lists_that_no_certificate_covers(self):
        model = self.save("m", net_from("p=1; t: p > p").pnml())
        claims = {"cyclic": [], "dead": ["t"], "not_live": ["t"], "stuck": {}, "undecided": ["t"]}
        for question in "check", "home", "deadlock", "live", "quasi-live":
            report = self.ask(question, model)
            for key in claims.keys() - report.keys():
                self.assert_said(f"does not cover `{key}`", model, report | {key: claims[key]}, status=1)

    def test_the_verdict_about_coloured_transitions_is_derived(self):
        model = self.save("m", ONE_LIVE_BINDING)
        for question in ["quasi-live"], ["live"], ["sound", "--final", "p_0=1"]:
            report = self.ask(*question, model, "--expect", "yes")
            self.assertEqual((report["verdict"], report["unfolding_verdict"]), ("yes", "no"))
            self.verify(model, report, "--question", *question, "--expect", "yes")
            self.verify(model, report, "--question", *question, "--expect", "no", status=1)
            self.assert_said("the certificate implies `yes`", model, report | {"verdict": "no"}, status=1)
            self.call("unfold", model, "-o", "unfolded")
            self.verify("unfolded", report, status=1)
        self.assertNotIn("Never occur", self.call("sound", model, "--final", "p_0=1").out)

    def test_a_coloured_yes_of_live_needs_its_own_proof(self):
        model = self.save("m", ONE_LIVE_BINDING)
        report = self.ask("live", model)
        self.assert_said("fires 't'", model, report | {"certificate": report["certificate"] | {"runs": []}}, status=1)
        self.assert_said("disagree", model, report | {"not_live": report["not_live"][:1]}, status=1)
        self.assert_said("has no certificate", model, report | {"unfolding_verdict": "unknown"}, status=1)
        del report["target"]
        self.assert_said("implies `unknown`", model, report, status=1)
        self.verify(model, report | {"verdict": "unknown"}, status=4)


class Remarks(Case):
    def print_answer(self, text, *arguments, status=0):
        return self.call(*arguments, self.save("m", net_from(text).pnml()), status=status).out

    def test_the_place_that_runs_out_is_named(self):
        net = "worker=1; fuel=1000000; start: worker fuel > busy; stop: busy > worker; wait: worker > worker"
        text = self.print_answer(net, "live", "--without", "hunt,homing")
        self.assertRegex(text, "start .*uses up tokens of fuel.*\n.*stop .*steps that use up tokens of fuel")
        self.assertIn("it lowers ", self.print_answer("p=1000000; q=0; a: p p > q; b: q > p", "live", "--without", "hunt,homing"))
        self.call("live", "m", "--without", "hunt,homing", "--format", "json", "-o", "report")
        self.assertNotIn("never fire again", self.call("draw", "m", "--report", "report", "--as", "html").out)

    def test_a_marking_that_enables_steps_is_not_called_stuck(self):
        page = self.print_answer("p=1; leave: p > q; spin: q > q", "draw", "--home", "--as", "html")
        self.assertIn("The run that cannot come back", page)
        self.assertNotRegex(page, "gets stuck|is stuck")

    def test_a_shortage_has_its_numbers(self):
        self.assertIn("t needs 2 tokens in p, which has 1", self.print_answer("p=1; t: p p > q", "deadlock"))

    def test_info_and_sound_agree_on_workflow_nets(self):
        self.assertIn("is a workflow net", self.print_answer("i=1; a: i > o", "info"))
        self.assertNotIn("workflow net", self.print_answer("i=1; clerk=1; a: i clerk > o clerk", "info"))

    def test_an_empty_net_is_called_empty(self):
        self.assertIn("the net is empty", self.print_answer("p=0", "live"))

    def test_the_contest_line_names_only_what_was_used(self):
        for question, techniques in ("check", "TOPOLOGICAL"), ("deadlock", "EXPLICIT STUBBORN_SETS"):
            self.assertRegex(self.print_answer("p=1; t: p > p", question, "--format", "mcc"),
                             f"TECHNIQUES {techniques} SEQUENTIAL_PROCESSING$")
