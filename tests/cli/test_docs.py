"""The docs say what the command does."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from harness import CHECKER, MODELS, PNCYCLE, ROOT, Case, misfits

PAGES = [ROOT / "README.md", MODELS / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(Case):
    def test_console_examples_print_what_they_show(self):
        os.symlink(MODELS, self.folder / "models")
        examples = [example for page in PAGES for example in re.findall(
            r"^\$ (pncycle|pncycle-verify|autotools/run) ([a-z].*)\n((?:[^$`].*\n)*)", page.read_text(), re.M)]
        self.assertGreaterEqual(len(examples), 4)
        for program, command, shown in examples:
            done = self.call(*shlex.split(command), program=CHECKER if "verify" in program else PNCYCLE, status=int(": rejected: " in shown))
            self.assertRegex(done.out, r"\A" + re.escape(shown).replace(re.escape("...\n"), "(?:.*\n)*") + r"\Z")
        self.assertEqual((self.folder / "claims.svg").read_text(), (ROOT / "docs/claims.svg").read_text())

    def test_the_functions_for_the_paper_exist(self):
        for function, file in re.findall(r"`(\w+)\(\)`(?: in `(\S+)`)?", (ROOT / "docs/paper.md").read_text()):
            files = (ROOT / "plugin").glob(file or "pncycle*.h")
            self.assertIn(f" {function}(", "".join(path.read_text() for path in files))

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                titles = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else [""]
                self.assertIn(anchor, [re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title in titles], f"{page.name}: {path}")

    def test_the_schema_takes_old_reports_and_refuses_broken_ones(self):
        stored = [json.dumps(json.loads(path.read_text())).encode() for path in (ROOT / "tests/released").rglob("*.json")]
        if (faults := misfits(stored)) is None:
            self.skipTest("needs Python's jsonschema")
        self.assertEqual((faults, len(stored) > 4), ([], True))
        good = self.call("sound", MODELS / "orders.pnml", "--format", "json").stdout.strip()
        broken = [good.replace(old, new) for old, new in ((b'"stuck"', b'"struck"'), (b'"repeat": "1"', b'"repeat": 1'), (b'"no"', b'"never"'))]
        self.assertEqual(len(misfits(broken)), len(broken))

    def test_the_manual_names_every_method(self):
        methods = self.call("marking", "-", "--without", "?", status=2).err.split(" takes ")[1].split(",")[0].split("|")
        tables = (ROOT / "docs/marking.md").read_text().split("## Handing")[0] + (ROOT / "docs/every-run.md").read_text().split("## The methods")[1]
        tables += (ROOT / "docs/contest.md").read_text().split("## The methods")[1]
        tables += (ROOT / "docs/properties.md").read_text().split("## The methods")[1].split("## Reports")[0]
        self.assertEqual(re.findall(r"^\| `([a-z_-]+)` \|", tables, re.M), methods)

    def test_the_stated_size_of_the_checker_is_true(self):
        trusted = re.findall(r"^\| `(\S+)` \|", (ROOT / "docs/development.md").read_text().split("## The rest")[0], re.M)
        lines = {folder: sum(path.read_text().count("\n") for path in (ROOT / folder).glob("*.[ch]")) for folder in trusted}
        for page in "README.md", "docs/development.md":
            stated = re.search(r"about ([\d,]+) lines\D+([\d,]+\d)", (ROOT / page).read_text()).groups()
            for words, count in zip(stated, (lines["plugin/checker/rules"], sum(lines.values()))):
                self.assertAlmostEqual(int(words.replace(",", "")), count, delta=count / 20)

    def test_the_manual_page_has_every_command_and_option(self):
        manual = (ROOT / "docs/pncycle.1").read_text().replace("\\-", "-")
        for command in re.findall(r"^  ([a-z-]+(?: [a-z]+)?)  ", self.call("--help").out, re.M):
            for word in [command, *re.findall(r"--[a-z-]+", self.call(*command.split(), "--help").out)]:
                self.assertIn(word, manual)

    def test_help_keeps_an_option_apart_from_its_words(self):
        self.assertRegex(self.call("verify", "--help").out, r"query\s+the report must")

    def test_the_example_programs(self):
        built = Path(PNCYCLE).parent
        variables = {**os.environ, "PATH": f"{built}{os.pathsep}{os.environ['PATH']}"}
        for program in ([built / "docs/examples/cyclic"], [sys.executable, ROOT / "docs/examples/cyclic.py"]):
            out = subprocess.check_output([*program, MODELS / "workshop.pnml"], env=variables, text=True)
            self.assertEqual(out.split(), ["receive", "cancel"])
        out = subprocess.check_output([built / "docs/examples/sound", MODELS / "orders.pnml"], text=True)
        self.assertRegex(out, "(?s)^no\n.*fatal: Cancel unpaid order\nfire Pack goods x1\nleft over, with\n  1 in packed")

    def test_completion(self):
        for line, expected in (("ma", "marking"), ("check --su", "--support"), ("check --support i", "initial"), ("marking --without latt", "lattice"),
                               ("translate gr", "grammar"), ("translate lossy --to", "--to"), ("check mod", "")):
            script = f'. "$1"; COMP_WORDS=(pncycle {line}); COMP_CWORD={len(line.split())}; _pncycle "$2"; echo "${{COMPREPLY[*]}}"'
            out = subprocess.check_output(["bash", "-c", script, "-", ROOT / "plugin/cli/completion.bash", PNCYCLE], text=True)
            self.assertEqual(out.strip(), expected)
