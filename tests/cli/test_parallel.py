"""--jobs, and the parser's second thread. .ci/run also runs these under ThreadSanitizer."""

import gzip
import os
import signal
import subprocess

import shapes
from harness import MODELS, PNCYCLE, Case, document

LARGE = shapes.philosophers(3000).pnml().encode()
END = b"</page>"


class SecondThread(Case):
    def alike(self, content, *options, status):
        """--jobs 1 keeps to one thread."""
        path = self.save("model", content)
        one, two = (self.call("info", path, "--format", "json", *options, *more, status=status) for more in (["--jobs", 1], []))
        self.assertEqual((one.out, one.err), (two.out, two.err))
        return two

    def test_the_net_and_the_warnings_are_the_same(self):
        extras = ('<!-- a -- b -->\n<place id="a&amp;b" bonus="3">\n<initialMarking> <text> <![CDATA[1]]>2 </text> </initialMarking></place>'
                  f'<transition id="{"t" * 60000}" comment="{"c" * 300000}"/>' + "<x/>" * 100000).encode()
        for content in LARGE.replace(END, extras + END), gzip.compress(LARGE.replace(END, extras + END)):
            done = self.alike(content, status=0)
            self.assertIn('"tokens": "6012"', done.out)
            self.assertEqual(done.err.count("warning"), 2)

    def test_faults_are_the_same(self):
        for fault in [b"<a></b>", b"&unknown;", b"\xff", b"<place/>", b"<a>" * 2000,
                      b'<place id="p"><initialMarking><text>1<!----> <!---->2</text></initialMarking></place>']:
            for content in LARGE.replace(END, fault + END), LARGE.replace(b"<place", fault + b"<place", 1):
                self.alike(content, status=3)
        self.assertIn("entity", self.alike(b'<!DOCTYPE pnml [<!ENTITY e "x">]>' + LARGE, status=3).err)
        self.alike(LARGE[:-9], status=3)
        self.assertIn("--max-size", self.alike(gzip.compress(LARGE), "--max-size", 1, status=3).err)

    def test_an_earlier_fault_wins_over_damage_that_was_read_ahead(self):
        packed = gzip.compress(LARGE.replace(b'<transition id="left0"', b"<transition id=", 1)[:LARGE.index(b"<transition") + 150000], 0)
        self.assertIn("malformed XML", self.alike(packed[:-1000], status=3).err)

    def test_a_budget_ends_both_threads(self):
        self.call("check", self.save("model", LARGE), "--timeout", 1e-9, status=4)


class Jobs(Case):
    def test_output_keeps_the_order_of_the_arguments(self):
        models = [self.save("large", LARGE), "missing", self.save("warns", document('<place id="p" bonus="3"/>')), *MODELS.glob("*.pnml")]
        for form in "text", "json":
            runs = [self.call("check", "--support", "all", "--format", form, *models, *jobs, status=3) for jobs in ([], ["--jobs", 3], ["--jobs", 999])]
            self.assertEqual(len({(run.out, run.err) for run in runs}), 1)
        self.call("info", *models, "--jobs", 2, "-o", "out", "--format", "json", status=3)
        self.assertEqual(len((self.folder / "out").read_text().splitlines()), len(models))

    def test_models_are_worked_on_at_once_each_with_its_budget(self):
        for name in "first", "second":
            os.mkfifo(self.folder / name)
        with subprocess.Popen([PNCYCLE, "check", "first", "second", "--jobs", "2", "--format", "mcc"], cwd=self.folder, stdout=subprocess.PIPE) as process:
            self.save("second", (MODELS / "mutex.pnml").read_bytes())
            self.save("first", (MODELS / "enzyme.pnml").read_bytes())
            self.assertRegex(process.communicate()[0], b"enzyme.* TRUE .*\n.*mutex.* FALSE ")
        out = self.call("check", "first", MODELS / "enzyme.pnml", "--jobs", 2, "--timeout", 1, "--format", "mcc", status=4).out
        self.assertRegex(out, "^CANNOT_COMPUTE\n.* TRUE ")

    def test_a_terminal_shows_progress_and_a_count(self):
        ours, theirs = os.openpty()
        self.call("check", MODELS / "enzyme.pnml", MODELS / "mutex.pnml", "missing", "--jobs", 2, status=3,
                  preexec_fn=lambda: os.dup2(theirs, 2), env={**os.environ, "TERM": "xterm"})
        os.close(theirs)
        shown = b""
        while b"failed" not in shown:
            shown += os.read(ours, 4096)
        os.close(ours)
        self.assertIn(b"[0/3]", shown)
        self.assertIn(b"3 models: 1 yes, 1 no, 0 unknown, 1 failed", shown)

    def test_an_interrupt_leaves_no_process_and_no_file(self):
        for name in "first", "second":
            os.mkfifo(self.folder / name)
        with subprocess.Popen([PNCYCLE, "check", "first", "second", "--jobs", "2", "-o", "out"], cwd=self.folder, start_new_session=True) as process:
            with open(self.folder / "first", "w"), open(self.folder / "second", "w"):
                process.terminate()
                self.assertEqual(process.wait(), -signal.SIGTERM)
                self.assertRaises(ProcessLookupError, os.killpg, process.pid, 0)
        self.assertEqual(self.files(), ["first", "second"])

    def test_the_number_is_whole_and_positive(self):
        for number in 0, 1.5, "many":
            self.call("check", MODELS / "enzyme.pnml", "--jobs", number, status=2)
