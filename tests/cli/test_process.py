"""pncycle as a subprocess: exit codes, budgets, signals and terminals."""

import json
import os
import pty
import resource
import signal
import subprocess
import time
import unittest

import stress
from harness import MODELS, PNCYCLE, ROOT, SANITIZED, Case, document, scale_timeouts

ENZYME, MUTEX = MODELS / "enzyme.pnml", MODELS / "mutex.pnml"


def endless():
    """The only cycle counts through 2^40 markings, and with a place for each bit it cannot be skipped."""
    net = stress.Net({f"zero{i}": 1 for i in range(40)})
    for i in range(41):
        ones, zeros = [f"one{k}" for k in range(i)], [f"zero{k}" for k in range(i)]
        net.rule(f"carry{i}", ones + [f"zero{i}"] * (i < 40), zeros + [f"one{i}"] * (i < 40))
    return net.pnml()


class Usage(Case):
    def test_mistakes_get_suggestions(self):
        for arguments, words in ((["chekc", ENZYME], "'check'"), (["check", ENZYME, "--suport=all"], "'--support'"),
                                 (["check", ENZYME, "--support", "inital"], "'initial'"), ([ENZYME], "pncycle check"),
                                 (["check", ENZYME, "--why", "bnid"], "'bind'"), (["translate", "gramar"], "'grammar'"),
                                 (["marking", MUTEX, "--marking", "lokc=1"], "'lock'"), (["reversible", MUTEX], "needs --to"),
                                 (["info", MUTEX, "--sets"], "does not take"), (["check"], "usage"), ([], "Commands:"),
                                 (["check", MUTEX, "--timeout", "soon"], "number"), (["check", MUTEX, "-o"], "needs a value")):
            done = self.call(*arguments, status=2)
            self.assertIn(words, done.err)
            self.assertEqual(done.out, "")

    def test_help_for_each_command(self):
        self.assertIn("--support", self.call("check", "--help").out)
        self.assertIn("translate lossy", self.call("translate", "-h").out)
        for command in ("marking", "reversible"):
            self.assertIn("EXPSPACE-complete", self.call(command, "--help").out)

    def test_expect_and_options_in_any_place(self):
        self.call("--expect", "yes", "check", ENZYME)
        self.call("check", "--expect=no", "--", ENZYME, status=1)

    def test_a_report_never_replaces_its_model(self):
        path = self.save("m.pnml", ENZYME.read_bytes())
        self.call("check", path, "-o", path, status=2)
        self.call("check", "absent.pnml", "-o", path, status=3)
        self.assertEqual(path.read_bytes(), ENZYME.read_bytes())


class Sweeps(Case):
    def test_a_failure_stops_nothing_and_the_highest_code_wins(self):
        done = self.call("check", ENZYME, "absent", MUTEX, "--expect", "yes", "--format", "json", "-o", "all", status=3)
        reports = [json.loads(line) for line in (self.folder / "all").read_text().splitlines()]
        self.assertEqual([r.get("verdict") or r["error"]["code"] for r in reports], ["yes", "unreadable", "no"])
        self.assertEqual(done.err, "pncycle: absent: cannot open: No such file or directory\n")

    def test_each_line_is_out_before_the_next_model_is_read(self):
        with subprocess.Popen([PNCYCLE, "check", ENZYME, "-", "--format", "mcc"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            self.assertRegex(process.stdout.readline(), b"^FORMULA enzyme-net-StructuralCyclicity TRUE TECHNIQUES ")
            self.assertIn(b" FALSE ", process.communicate(MUTEX.read_bytes())[0])

    def test_benchkit(self):
        self.save("model.pnml", MUTEX.read_bytes())
        for examination, coloured, expected in (("StructuralCyclicity", "FALSE", " FALSE "), ("InitialCyclicity", "FALSE", " TRUE "),
                                                ("StateSpace", "FALSE", "DO_NOT_COMPETE"), ("InitialCyclicity", "TRUE", " TRUE ")):
            self.save("iscolored", coloured + "\n")
            variables = {**os.environ, "PNCYCLE": PNCYCLE, "BK_EXAMINATION": examination, "BK_TIME_CONFINEMENT": "100",
                         "BK_MEMORY_CONFINEMENT": "4096"}
            out = subprocess.check_output(["sh", ROOT / "plugin/cli/BenchKit_head.sh.in"], cwd=self.folder, env=variables, text=True)
            self.assertIn(expected, out)


class Budgets(Case):
    @scale_timeouts
    def test_unknown_names_the_budget_and_the_way_on(self, scale):
        path = self.save("net.pnml", endless())
        for option, value in (("--timeout", 0.2 * scale), ("--memory", 60)):
            report = self.ask("marking", path, option, value, status=4)
            self.assertEqual((report["verdict"], "certificate" in report), ("unknown", False))
            for words in (option, "EXPSPACE-complete", "reduce"):
                self.assertIn(words, report["reason"])
        self.assertEqual(self.call("marking", path, "--timeout=0.1", "--format=mcc", status=4).out, "CANNOT_COMPUTE\n")

    @scale_timeouts
    def test_unknown_says_how_far_the_search_came(self, scale):
        arguments = ["marking", self.save("net.pnml", endless())]
        self.assertRegex(self.ask(*arguments, "--timeout", 0.5 * scale, status=4)["reason"],
                         r"after storing [1-9]\d* markings and ruling out every run of up to [1-9]")
        # Held up past its deadline, the process is ended by its timer and not by the search.
        with subprocess.Popen([PNCYCLE, *arguments, f"--timeout={2 * scale}"], stdout=subprocess.PIPE, text=True) as process:
            for pause, number in ((1, signal.SIGSTOP), (2.5, signal.SIGCONT)):
                time.sleep(pause * scale)
                process.send_signal(number)
            self.assertRegex(process.stdout.read(), r"after storing at least [1-9]\d* markings")
        self.assertEqual(process.returncode, 4)

    def test_the_timeout_holds_while_input_stalls(self):
        read, write = os.pipe()
        self.assertEqual(self.ask("check", "-", "--timeout", 0.1, stdin=read, status=4)["verdict"], "unknown")
        self.call("annotate", "-", "--timeout", 0.1, "-o", "out", stdin=read, status=4)
        self.assertEqual(self.files(), [])
        os.close(read)
        os.close(write)

    def test_the_timeout_holds_in_the_solver(self):
        path = self.save("net.pnml", stress.tangle(1500, 20).pnml())
        self.assertIn("--timeout", self.ask("check", path, "--timeout", 0.5, status=4)["reason"])

    @unittest.skipIf(SANITIZED, "ASan takes memory of its own")
    def test_memory_holds_within_a_tenth(self):
        for arguments in (["check", self.save("a", stress.chain(6000, 10**9).pnml())],
                          ["marking", self.save("b", endless())]):
            with subprocess.Popen([PNCYCLE, *arguments, "--memory", "50"], stdout=subprocess.DEVNULL) as process:
                peak = 0
                while process.poll() is None:
                    with open(f"/proc/{process.pid}/status") as status:
                        peak = max([peak] + [int(line.split()[1]) for line in status if line.startswith("VmHWM")])
            self.assertEqual(process.returncode, 4)
            self.assertLess(peak, 55 * 1024)

    @unittest.skipIf(SANITIZED, "ASan cannot start under a cap on address space")
    def test_running_out_under_a_cap_is_unknown(self):
        path = self.save("net.pnml", stress.chain(30000, 10**9).pnml())
        report = self.ask("check", path, status=4, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20,) * 2))
        self.assertIn("memory ran out", report["reason"])


class Trouble(Case):
    def test_a_full_disk_and_a_closed_pipe_are_no_success(self):
        read, write = os.pipe()
        os.close(read)
        with open("/dev/full", "wb") as full:
            for target in (full, write):
                for arguments in (["check", ENZYME], ["check", ENZYME, MUTEX], ["draw", ENZYME], ["--help"]):
                    self.call(*arguments, stdout=target, status=5)
        os.close(write)
        self.call("check", ENZYME, "-o", "absent/report", status=5)

    def test_a_failed_reduce_leaves_nothing(self):
        self.call("reduce", MUTEX, "-o", "deep/out", status=5, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
        self.assertEqual(self.files(), [])

    def test_a_closed_error_stream_does_not_spill_into_the_report(self):
        self.call("check", "absent", "--format", "json", "-o", "report", status=3, preexec_fn=lambda: os.close(2))
        self.assertEqual(json.loads((self.folder / "report").read_text())["error"]["code"], "unreadable")

    def test_a_signal_leaves_no_file(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            for models in (["-"], [ENZYME, "-"]):
                with subprocess.Popen([PNCYCLE, "check", *models, "-o", self.folder / "report"], stdin=subprocess.PIPE,
                                      preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
                    while not self.files():
                        time.sleep(0.01)
                    process.send_signal(number)
                    self.assertEqual(process.wait(), -number)
                self.assertEqual(self.files(), [])


class Terminals(Case):
    def on_terminal(self, *arguments, **variables):
        master, slave = pty.openpty()
        environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
        subprocess.run([PNCYCLE, *map(str, arguments)], stdout=slave, stderr=slave, env={**environment, "TERM": "xterm", **variables})
        os.close(slave)
        shown = b""
        try:
            while chunk := os.read(master, 65536):
                shown += chunk
        except OSError:
            os.close(master)
        return shown.decode()

    def test_colour_only_on_a_terminal_and_when_wanted(self):
        self.assertIn("\033[1;32mstructurally cyclic", self.on_terminal("check", ENZYME))
        self.assertNotIn("\033", self.on_terminal("check", ENZYME, NO_COLOR="1") + self.call("check", ENZYME).out)

    def test_progress_only_on_a_terminal(self):
        self.assertIn("[1/2]", self.on_terminal("info", ENZYME, MUTEX))
        self.assertEqual(self.call("info", ENZYME, MUTEX).err, "")
        self.assertRegex(self.on_terminal("marking", self.save("n", endless()), "--timeout", 1.5), r"n: [a-z ]+, 1 s")

    def test_control_characters_never_come_out_raw(self):
        path = self.save("a\033[2J.pnml", document('<transition id="t&#x9B;2J&#10;x"/>'))
        done = self.call("check", path, "--why", "t\x9b2J\nx")
        self.assertIn(r"a\u001B[2J.pnml", done.out)
        self.assertIn(r"t\u009B2J\u000Ax", done.out)
        shown = done.out + self.call("check", path, "--why", "\033", status=2).err + self.call("\033", status=2).err
        self.assertNotRegex(shown + self.call("check", path, "--format", "json").out, "[\033\x9b]")
