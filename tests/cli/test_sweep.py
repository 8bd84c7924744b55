"""A sweep is one call each way: tables, and verify --reports."""

import csv
import gzip
import io
import json
import shutil

from harness import CHECKER, MODELS, Case

NAMES = ["mutex.pnml", "orders.pnml", "enzyme.pnml"]


class Sweep(Case):
    def setUp(self):
        super().setUp()
        for name in NAMES:
            shutil.copy(MODELS / name, self.folder)
        self.lines = self.call("deadlock", *NAMES, "--format", "json").out.splitlines()

    def outcomes(self, lines, *options, status):
        self.save("sweep", "\n".join(lines))
        alone = self.call(*NAMES, "--reports", "sweep", *options, status=status, program=CHECKER).out.splitlines()
        reports = self.call("verify", *NAMES, "--reports", "sweep", "--jobs", 2, "--format", "json", *options,
                            status=status).out.splitlines()
        accepted = [json.loads(report).get("accepted", False) for report in reports]
        self.assertEqual([line.startswith(f"{name}: accepted") for name, line in zip(NAMES, alone)], accepted)
        return accepted

    def test_lines_may_stand_in_any_order_and_form(self):
        sorted_keys = [json.dumps({"inner": {"model": NAMES[0]}, "says": "model", **json.loads(line)}, sort_keys=True)
                       for line in self.lines]
        self.assertEqual(self.outcomes(["", " ", *sorted_keys[::-1]], "--question", "deadlock", status=0), [True] * 3)
        self.call("verify", *NAMES, "--reports", "-", input=gzip.compress("\r\n".join(self.lines).encode()))

    def test_a_model_needs_its_own_line(self):
        self.assertEqual(self.outcomes(self.lines[1:], status=1), [False, True, True])
        self.assertEqual(self.outcomes([self.lines[1].replace(NAMES[1], NAMES[0]), *self.lines[1:]], status=1), [False, True, True])
        self.assertEqual(self.outcomes([*self.lines, self.lines[0], self.lines[1].replace('"yes"', '"no"')], status=1), [True, False, True])
        self.assertEqual(self.outcomes(self.lines, "--question", "live", status=1), [False] * 3)

    def test_a_line_about_another_file_is_not_followed(self):
        self.assertEqual(self.outcomes([*self.lines, self.lines[0].replace(NAMES[0], "absent.pnml")], status=0), [True] * 3)

    def test_a_fault_names_the_sweep_and_the_line(self):
        self.assertEqual(self.outcomes([*self.lines[:2], self.lines[2][:-5]], status=3), [True, True, False])
        self.assertIn("sweep:3: not one JSON object", self.call("verify", *NAMES, "--reports", "sweep", status=3).err)
        for arguments in ["absent.json"], ["--reports", "absent.json"]:
            self.refused("unreadable", "absent.json: ", "verify", NAMES[0], *arguments)

    def test_a_table_has_a_row_for_each_model(self):
        hostile = self.save('=1+"1", x.pnml', (MODELS / "orders.pnml").read_bytes()).name
        table = self.call("quasi-live", NAMES[0], hostile, "absent", "--format", "csv", "--jobs", 2, status=3).out
        first, second, third = csv.DictReader(io.StringIO(table))
        self.assertEqual([first[key] for key in ("model", "verdict", "carries_over", "transitions", "dead", "cyclic")],
                         [NAMES[0], "yes", "true", "4", "0", ""])
        self.assertGreater(float(first["seconds"]) + int(first["peak_mb"]), 0)
        self.assertEqual((second["model"], third["verdict"], None in third), ("'" + hostile, "error", False))
        self.assertIn("No such file", third["message"])

    def test_a_gate_can_want_every_transition(self):
        for question in ["check"], ["marking", "--transitions"]:
            self.call(*question, NAMES[2], "--expect", "yes")
            self.call(*question, NAMES[2], "--expect", "all", status=1)
            self.save("report", self.call(*question, NAMES[2], "--format", "json").out)
            self.call(NAMES[2], "report", "--expect", "all", "--question", *question, status=1, program=CHECKER)
        self.call("marking", "--transitions", NAMES[0], "--expect", "all")
        self.call("home", NAMES[0], "--expect", "all", status=2)

    def test_a_report_names_its_version(self):
        self.assertEqual(f"pncycle {json.loads(self.lines[0])['version']}\n", self.call("--version").out)

    def test_a_verified_report_has_a_contest_line(self):
        self.save("report", self.lines[0])
        self.assertIn("FORMULA ReachabilityDeadlock FALSE", self.call("verify", NAMES[0], "report", "--format", "mcc").out)
        self.assertEqual(self.call("verify", NAMES[1], "report", "--format", "mcc", status=1).out, "CANNOT_COMPUTE\n")
        self.assertNotIn("mcc", self.call("info", "--help").out)
