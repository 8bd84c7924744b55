"""What the command-line tests share. PNCYCLE names the command under test."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "models"
PNCYCLE = os.path.abspath(os.environ.get("PNCYCLE", "pncycle"))
CHECKER = PNCYCLE + "-verify"
SANITIZED = b"__asan_init" in Path(PNCYCLE).read_bytes()


def seeds(count):
    """ASan makes each process ten times as slow to start, so it gets half of a property test's cases."""
    return range(count // 2 if SANITIZED else count)


def scale_timeouts(test):
    """For a test that needs some work to be done before a short timeout. On a slow or busy machine it is repeated with longer ones."""
    def run_test(self):
        for scale in 1, 4, 16:
            try:
                return test(self, scale)
            except AssertionError:
                self.setUp()
        return test(self, 64)
    return run_test


def document(body, net='id="n"'):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<pnml>\n<net {net}>\n{body}\n</net>\n</pnml>\n'


def misfits(reports):
    """What the schema finds wrong with these lines; None if no Python here has jsonschema."""
    for python in sys.executable, "/usr/bin/python3":
        if os.path.exists(python):
            done = subprocess.run([python, "-B", ROOT / "tests/cli/schema.py"], input=b"\n".join(reports), capture_output=True)
            if b"No module named 'jsonschema'" not in done.stderr:
                return (done.stdout + done.stderr).decode().splitlines()
    return None


class Case(unittest.TestCase):
    """Of the reports that a class's tests see, one of each shape is held against the schema, except under ASan, to save time."""

    @classmethod
    def setUpClass(cls):
        cls.reports = {}

    @classmethod
    def tearDownClass(cls):
        if cls.reports and not SANITIZED and (faults := misfits(cls.reports.values())):
            raise AssertionError("\n".join(faults[:5]))

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def save(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def call(self, *arguments, status=0, program=PNCYCLE, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([program, *map(str, arguments)], stderr=subprocess.PIPE, timeout=300,
                              cwd=self.folder, **options)
        done.out, done.err = (done.stdout or b"").decode(errors="replace"), done.stderr.decode()
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,), done.err)
        for line in (done.stdout or b"").splitlines() if done.out.startswith('{"format": "pncycle-report/') else []:
            if len(line) < 50000 and line.endswith(b"}"):
                self.reports[frozenset(re.findall(rb'"(?:command|verdict|rule|code|fate)": "\w+"|"[a-z_]{4,}":', line))] = line
        return done

    def ask(self, *arguments, **options):
        return json.loads(self.call(*arguments, "--format", "json", **options).stdout)

    def ask_each(self, command, nets, *options, status=0):
        paths = [self.save(f"{i}.pnml", net.pnml()) for i, net in enumerate(nets)]
        lines = self.call(command, *paths, "--format", "json", *options, status=status).stdout.splitlines()
        self.assertEqual(len(lines), len(nets))
        return [json.loads(line) for line in lines]

    def refused(self, code, words, *arguments, **options):
        error = self.ask(*arguments, status=3, **options)["error"]
        self.assertEqual(error["code"], code, error)
        self.assertIn(words, error["message"])
        return error

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
