"""Compares whole pncycle processes with their peers, side by side, and prints Markdown tables."""

from __future__ import annotations

import argparse
import csv
import gzip
import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

import ablation
import peers
import shapes
import stress
from measure import Run, once, race

FLOOR = ["xmllint", "--sax", "--noout"]
FOLDERS = {"cover": "coverability questions, listed in an expected.tsv with the columns file and target",
           "workflows": "workflow nets", "coloured": "symmetric nets"}


def table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.pncycle: str = str(Path(options.pncycle).resolve())
        self.limit: float = options.limit
        self.scratch = scratch
        folder = Path(options.models)
        self.models = [self.unpacked(p) for p in sorted(folder.glob("*.pnml*"))] if options.models else []
        self.packed = sorted(folder.glob("*.pnml.gz")) if options.models else []
        self.folders: dict[str, str] = {name: getattr(options, name) for name in FOLDERS}
        self.metabolic = [self.unpacked(Path(options.metabolic))] if options.metabolic else []

    def unpacked(self, path: Path) -> Path:
        if path.suffix != ".gz":
            return path
        with gzip.open(path) as packed, open(self.scratch / path.stem, "wb") as plain:
            shutil.copyfileobj(packed, plain)
        return self.scratch / path.stem

    def saved(self, name: str, net: stress.Net) -> Path:
        path = self.scratch / f"{name}.pnml"
        path.write_text(net.pnml())
        return path

    def command(self, *arguments: object) -> list[str]:
        return [self.pncycle, *map(str, arguments), "--format", "json"]

    def reading(self) -> None:
        """Every model of the folder, against the floor."""
        questions = {"`check`": ["check"], "`check --support all`": ["check", "--support", "all"]}
        tiny = self.saved("ten", stress.chain(9))
        floor, ours = race([FLOOR + [str(tiny)], self.command("check", tiny)], rounds=100)
        rows = [["`check`, ten places", f"{floor.seconds * 1e3:.1f} ms", f"{ours.seconds * 1e3:.1f} ms",
                 f"{ours.seconds / floor.seconds:.2f}"]]
        runs = [race([FLOOR + [str(m)]] + [self.command(*q, m) for q in questions.values()], rounds=5) for m in self.models]
        sums = [sum(r.seconds for r in column) for column in zip(*runs)]
        rows += [[f"{name}, sum over {len(runs)} models", f"{sums[0]:.2f} s", f"{total:.2f} s", f"{total / sums[0]:.2f}"]
                 for name, total in zip(questions, sums[1:])]
        capped = ["sh", "-c", 'ulimit -v 4000000; exec "$@"', "-"]
        for name, pairs in (("`check` under `ulimit -v 4000000`", [[capped + FLOOR + [str(m)], capped + self.command("check", m)] for m in self.models]),
                            ("`check` on gzipped files", [[["sh", "-c", f'gzip -dc "$0" | {" ".join(FLOOR)} -', str(m)], self.command("check", m)]
                                                          for m in self.packed])):
            sums = [sum(r.seconds for r in column) for column in zip(*(race(pair, rounds=3) for pair in pairs))]
            rows += [[name, f"{sums[0]:.2f} s", f"{sums[1]:.2f} s", f"{sums[1] / sums[0]:.2f}"]] if sums else []
        table("Against reading the file", ["Work", "xmllint", "pncycle", "Ratio"], rows)

    def jobs(self) -> None:
        """One call for all models."""
        if self.models:
            usual, one, two = race([self.command("check", *self.models, *more) for more in ([], ["--jobs", 1], ["--jobs", 2])], rounds=3)
            alone, paired = race([["sh", "-c", f'printf "%s\\n" "$@" | xargs -n 1 -P {n} {" ".join(FLOOR)}', "-", *map(str, self.models)] for n in (1, 2)], rounds=3)
            table("A sweep", ["No `--jobs`", "`--jobs 1`", "`--jobs 2`", "Two over one", "The same for xmllint"],
                  [[*(f"{r.seconds:.2f} s" for r in (usual, one, two)), f"{two.seconds / one.seconds:.2f}", f"{paired.seconds / alone.seconds:.2f}"]])

    def shapes(self) -> None:
        """Time and memory at ten times the size, for ordinary shapes."""
        questions = [["check", "--support", "initial"], ["marking"], ["marking", "--transitions"], ["verify"], ["annotate"]]
        rows = []
        for shape, size in shapes.SIZES.items():
            paths = [self.saved(f"size{n}", shape(n)) for n in (size, 10 * size)]
            rows.append([f"{shape.__name__} {size}"])
            for question in questions:
                closing = ["--close"] * (shape is shapes.process and question != ["verify"])
                small, large = race([[self.pncycle, *question, str(path), *closing, *[f"{path}.json"] * (question == ["verify"]),
                                      *["--format", "json"] * (question != ["annotate"])] for path in paths], rounds=3)
                rows[-1].append(f"{large.seconds / small.seconds:.1f}, {large.megabytes / small.megabytes:.1f}")
                for path, run in zip(paths, (small, large)):
                    Path(f"{path}.json").write_text(run.output)
        table("Time and memory at ten times the size", ["Shape", *(f"`{' '.join(q)}`" for q in questions)], rows)

    def listed(self, folder: str) -> list[Path]:
        return sorted(Path(self.folders[folder]).glob("*.pnml*")) if self.folders[folder] else []

    def decide(self, title: str, commands: dict[str, list[str]]) -> None:
        runs = {name: once(command + ["--timeout", "10"]) for name, command in commands.items()}
        done = {name: seconds for name, (seconds, status) in runs.items() if status == 0}
        if done:
            slowest = max(done, key=lambda name: done[name])
            table(title, ["Decided in 10 s", "Median", "Slowest", "Not decided"],
                  [[f"{len(done)} of {len(runs)}", f"{statistics.median(done.values()):.2f} s", f"{done[slowest]:.2f} s ({slowest})",
                    ", ".join(name for name in runs if name not in done)]])

    def each(self) -> None:
        self.decide("`marking --transitions`", {m.stem: self.command("marking", "--transitions", m) for m in self.models})

    def workflows(self) -> None:
        self.decide("Workflow nets", {m.name: self.command("marking", "--close", "--transitions", m) for m in self.listed("workflows")})
        self.decide("`sound`", {m.name: self.command("sound", m) for m in self.listed("workflows")})
        nets = {"sound": stress.branches(1000), "with one fault": stress.branches(1000, faulty=700)}
        runs = race([self.command("sound", self.saved(f"wide{i}", net)) for i, net in enumerate(nets.values())], rounds=3)
        table("1,000 parallel branches", ["Net", "Time", "Peak memory", "Report"],
              [[name, f"{r.seconds:.2f} s", f"{r.megabytes:.0f} MB", f"{len(r.output) / 1e3:.0f} kB"] for name, r in zip(nets, runs)])

    def cases(self) -> None:
        """Processes whose steps share three clerks, and how `sound` grows with a process."""
        rows = []
        for width in 30, 200:
            nets = [self.saved(f"staffed{n}", shapes.staffed(shapes.process(width), n)) for n in (3, 1000, 1)]
            runs = race([self.command("sound", net, *["--cases", "any"] * (net == nets[-1])) for net in nets], rounds=3)
            rows.append([str(4 * width + 4), *(f"{r.seconds:.2f} s" for r in runs)])
        table("`sound` with shared clerks", ["Transitions", "3 cases", "1,000 cases", "`--cases any`"], rows)
        small, large = race([self.command("sound", self.saved(f"size{n}", shapes.blocks(n))) for n in (5000, 50000)], rounds=5)
        table("`sound` at ten times the size", ["blocks 5000", "Ratio"], [[f"{small.seconds:.2f} s", f"{large.seconds / small.seconds:.1f}"]])

    def home(self) -> None:
        self.decide("`home`", {m.stem: self.command("home", m) for m in self.models})

    def contest(self) -> None:
        for question in "deadlock", "live", "quasi-live":
            self.decide(f"`{question}`", {m.stem: [self.pncycle, question, str(m), "--format", "mcc"] for m in self.models})

    def lossy(self) -> dict[str, list[str]]:
        folder, commands = Path(self.folders["cover"]), {}
        for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t") if self.folders["cover"] else []:
            lossy = self.scratch / f"lossy{len(commands)}.pnml"
            subprocess.run([self.pncycle, "translate", "lossy", folder / row["file"], "--to", row["target"], "-o", lossy], check=True)
            commands[row["file"]] = self.command("marking", lossy)
        return commands

    def cover(self) -> None:
        self.decide("Coverability", self.lossy())

    def methods(self) -> None:
        """The ablation."""
        def doubling(size: int) -> stress.Net:
            return stress.chain(size, 2)

        questions = {f"covering in {name}": command for name, command in self.lossy().items()}
        nets = {m.stem: (m, stress.load(m), 100) for m in self.models}
        nets.update({f"knot {seed}": (self.saved(f"knot{seed}", stress.knot(seed)), stress.knot(seed), 6) for seed in range(600)})
        for shape, size in {**shapes.SIZES, doubling: 60}.items():
            asked = [self.saved(shape.__name__, shape(3 * size)), *["--close"] * (shape is shapes.process)]
            questions[f"`marking` {shape.__name__}"] = self.command("marking", *asked)
            questions[f"`--transitions` {shape.__name__}"] = self.command("marking", "--transitions", *asked)
        for name, (path, net, steps) in nets.items():
            there = self.scratch / f"there{len(questions)}.json"
            there.write_text(json.dumps(stress.walked(net, name, steps)))
            questions[f"`marking` {name}"] = self.command("marking", path)
            questions[f"`--transitions` {name}"] = self.command("marking", "--transitions", path)
            questions[f"`marking` {name} after a walk"] = self.command("marking", path, "--marking", f"@{there}")
            questions[f"`reversible` {name}"] = self.command("reversible", path, "--to", f"@{there}")
        table(f"Without some methods, on {len(questions)} questions",
              ["Methods", "Found something", "First answer lost", "Times halved", "Time saved in all"], ablation.ablate(questions))

    def coloured(self) -> None:
        """The worst ratios over the models with 10,000 to 2,000,000 arcs."""
        plain, ratios = self.scratch / "unfolded.pnml", []
        for model in self.listed("coloured"):
            info = subprocess.run(self.command("info", model, "--max-arcs", 2000000), capture_output=True, check=False)
            if info.returncode == 0 and json.loads(info.stdout)["net"]["arcs"] >= 10000:
                source = self.unpacked(model)
                subprocess.run([self.pncycle, "unfold", source, "-o", plain], check=True)
                ours, theirs, unfold, floor = race([self.command("check", source), self.command("check", plain),
                                                    [self.pncycle, "unfold", str(source), "-o", "/dev/null"], FLOOR + [str(plain)]], rounds=3)
                ratios.append((ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes, unfold.seconds / floor.seconds))
        names = ["Time of `check`, coloured over unfolded", "Its memory", "Time of `unfold` over xmllint's on its output"]
        table(f"{len(ratios)} coloured models", ["Ratio", "Median", "Worst"],
              [[name, f"{statistics.median(column):.2f}", f"{max(column):.2f}"] for name, column in zip(names, zip(*ratios))])

    def parts(self) -> None:
        """`marking` on every coloured model, and those that take over 1 s or 200 MB."""
        models = self.listed("coloured")
        runs = race([self.command("marking", "--timeout", 10, model) for model in models], rounds=1, statuses=(0, 4))
        if runs:
            decided = sum('"verdict": "unknown"' not in run.output for run in runs)
            table("`marking` on coloured models", ["Decided in 10 s", "From a part", "Median", "Slowest", "Most memory", "Over 1 s or 200 MB"],
                  [[f"{decided} of {len(runs)}", str(sum('"part": true' in run.output for run in runs)),
                    f"{statistics.median(run.seconds for run in runs):.2f} s", f"{max(run.seconds for run in runs):.2f} s",
                    f"{max(run.megabytes for run in runs):.0f} MB",
                    ", ".join(f"{m.name} ({r.seconds:.2f} s)" for m, r in zip(models, runs) if r.seconds > 1 or r.megabytes > 200)]])

    def largest(self) -> None:
        """Memory and annotating, on the largest model."""
        for model in sorted(self.models, key=lambda path: path.stat().st_size)[-1:]:
            commands = {"`check`": self.command("check", model),
                        "`check --support all`": self.command("check", "--support", "all", model),
                        "`annotate`": [self.pncycle, "annotate", str(model), "-o", str(self.scratch / "annotated")]}
            runs = race(list(commands.values()), rounds=5)
            table(f"{model.stem}, {model.stat().st_size / 1e6:.0f} MB", ["Work", "Time", "Ratio", "Peak memory"],
                  [[name, f"{r.seconds:.2f} s", f"{r.seconds / runs[1].seconds:.2f}", f"{r.megabytes:.0f} MB"]
                   for name, r in zip(commands, runs)])

    def solvers(self) -> None:
        """U(T), against solvers that get the linear program ready-made."""
        nets = {path.stem: stress.load(path) for path in self.metabolic}
        for family, *sizes in ((stress.automaton, (1000,), (5000,), (20000,)), (stress.tangle, (2000,), (100, 16)),
                               (stress.ranked, (400, 8)), (stress.stages, (1000,), (1000, 1)), (stress.islands, (8000,))):
            nets.update({" ".join([family.__name__, *map(str, size)]): family(*size) for size in sizes})
        nets.update({f"{m.stem} opened": stress.opened(stress.load(m)) for m in self.models if m.name.startswith("RERS")})
        rows = []
        for name, net in nets.items():
            (ours,) = race([self.command("check", "--support", "all", self.saved("net", net))], rounds=3)
            truth = len(json.loads(ours.output)["cyclic"])
            results = peers.solve_with_each(net, self.scratch, self.limit)
            rows.append([name, str(truth), f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB"] + [r.describe(truth, ours.seconds) for r in results])
        table("Against LP solvers", ["Net", "Size of U(T)", "pncycle", *peers.NAMES], rows)

    def scaling(self) -> None:
        """Ten times the size, and what verify then takes."""
        rows = []
        families: list[tuple[Callable[[int], stress.Net], int]] = [(stress.chain, 20000), (stress.grammar, 10000), (stress.ladder, 1000),
                                                                   (stress.islands, 2000)]
        for family, size in families:
            paths = [self.saved(f"size{n}", family(n)) for n in (size, 10 * size)]
            small, large = race([self.command("check", path) for path in paths], rounds=5)
            rows.append([f"{family.__name__} {size}", f"{small.seconds:.2f} s", f"{large.seconds / small.seconds:.1f}",
                         f"{large.megabytes / small.megabytes:.1f}", f"{len(large.output) / len(small.output):.1f}",
                         self.verify_ratio(paths[1], large)])
        table("At ten times the size", ["Net", "Time before", "Time", "Memory", "Report", "`verify` / `check` (without parsing the report)"], rows)

    def verify_ratio(self, model: Path, checked: Run) -> str:
        """A report of an unknown format is parsed and then rejected, which times the reading alone."""
        report, unknown = self.scratch / "report.json", self.scratch / "unknown.json"
        report.write_text(checked.output)
        unknown.write_text(checked.output.replace("pncycle-report/1", "other", 1))
        commands = [("check", model), ("verify", model, report), ("verify", model, unknown), ("info", model)]
        check, verify, parse, info = (r.seconds for r in race([self.command(*c) for c in commands], rounds=5, statuses=(0, 1)))
        return f"{verify / check:.2f} ({(verify - parse + info) / check:.2f})"

    def marking(self) -> None:
        """One marking, for every model of the folder."""
        ratios, decided, slowest = [], 0, (0.0, "")
        for model in self.models:
            floor, ours = race([FLOOR + [str(model)], self.command("marking", "--timeout", 10, model)], rounds=3, statuses=(0, 4))
            ratios.append(ours.seconds / floor.seconds)
            decided += not re.search(r'"verdict": "unknown"', ours.output)
            slowest = max(slowest, (ours.seconds, model.stem))
        if ratios:
            table("One marking", ["Decided in 10 s", "Median ratio to xmllint", "Slowest"],
                  [[f"{decided} of {len(ratios)}", f"{statistics.median(ratios):.2f}", f"{slowest[0]:.2f} s ({slowest[1]})"]])


def main() -> None:
    parts = ["reading", "largest", "solvers", "scaling", "shapes", "jobs", "marking", "each", "home", "cases", "contest", *FOLDERS, "parts", "methods"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pncycle")
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; all by default")
    parser.add_argument("--models", default="", help="a folder of .pnml or .pnml.gz files")
    parser.add_argument("--metabolic", default="", help="one more model for the solvers")
    for name, what in FOLDERS.items():
        parser.add_argument(f"--{name}", default="", help=f"a folder of {what}")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each peer")
    options = parser.parse_intermixed_args()
    if not (shutil.which("xmllint") and shutil.which("time")) or not set(options.parts) <= set(parts):
        sys.exit(f"needs xmllint and GNU time (Debian: libxml2-utils, time), and parts among {parts}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for part in options.parts or parts:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
