"""pncycle-verify is `pncycle verify` without the rest."""

import json
import os
from pathlib import Path

from harness import CHECKER, MODELS, PNCYCLE, Case
from test_views import FEATURES, net_with

ORDERS = MODELS / "orders.pnml"


class Checker(Case):
    def line(self, *arguments, status=0):
        """Both programs must end alike."""
        self.call("verify", *arguments, status=status)
        lines = self.call(*arguments, status=status, program=CHECKER).out.splitlines()
        self.assertEqual(len(lines), status != 2)
        return "".join(lines)

    def test_it_holds_no_solver(self):
        for word in b"pnc_cone_solve", b"make_lp", b"pnc_search_step", b"Graphviz as a child":
            self.assertNotIn(word, Path(CHECKER).read_bytes())
        self.assertIn(b"pnc_cone_solve", Path(PNCYCLE).read_bytes())

    def test_its_line_says_what_was_proved(self):
        start = "a token in 'order placed' (not the model's initial marking)"
        final = "a token in 'order closed' (the only sink place)"
        for question, claim in (("sound", f"`sound` says no, from {start}, to {final}"),
                                ("home --close", f"`home --close` says no, from {start}; the added transition restart "
                                                 f"leads from the final marking with {final} to {start}"),
                                ("check --support all", "`check --support all` says no"),
                                ("reversible --marking paid=2 --to paid=2",
                                 "`reversible` says yes, from 2 tokens in paid (not the model's initial marking), to 2 tokens in paid")):
            self.call(*question.split(), ORDERS, "--format", "json", "-o", "report")
            self.assertEqual(self.line(ORDERS, "report", "--question", *question.split()), f"{ORDERS}: accepted: {claim}")

    def test_it_ends_as_the_command_does(self):
        report = self.ask("sound", ORDERS)
        self.save("true", json.dumps(report))
        self.save("false", json.dumps(report | {"verdict": "yes"}))
        self.save("cut", json.dumps(report)[:50])
        for arguments in ["false"], ["true", "--question", "home"], ["true", "--question", "sound", "--expect", "yes"], [
                "true", "--marking", ""]:
            self.assertIn(": rejected: ", self.line(ORDERS, *arguments, status=1))
        for arguments in [ORDERS, "cut"], [ORDERS, "missing"], ["true", "true"], [ORDERS, "true", "--max-depth", 2]:
            self.assertIn(": not checked: ", self.line(*arguments, status=3))
        for arguments in [ORDERS], [ORDERS, "true", "--close"], [ORDERS, "true", "--question", "home", "--to", ""], [ORDERS, "true",
                                                                                                                     "--sets"]:
            self.line(*arguments, status=2)
        self.assertIn("--question", self.call("--help", program=CHECKER).out)

    def test_a_verdict_that_may_not_hold_is_called_so(self):
        model = self.save("a\nb", net_with(**FEATURES["inhibitor"][0]))
        self.call("sound", model, "--ignore", "inhibitor", "--format", "json", "-o", "report")
        self.line(model, "report", status=3)
        self.assertIn("may not hold", self.line(model, "report", "--ignore", "inhibitor"))
        self.line(model, "report", "--ignore", "inhibitor", "--strict", status=4)

    def test_a_read_that_blocks_ends_with_the_budget(self):
        os.mkfifo(self.folder / "silent")
        self.assertIn(": not checked: the time budget", self.line(ORDERS, "silent", "--timeout", 0.1, status=4))
