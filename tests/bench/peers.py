"""The linear program whose optimum is the size of U(T), and solvers for it."""

from __future__ import annotations

import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from stress import Net

NAMES = ["esolver", "clp, dual", "clp, barrier"]


@dataclass
class Answer:
    seconds: float = 0
    optimum: float | None = None
    remark: str = ""

    def describe(self, truth: int, our_seconds: float) -> str:
        if not self.seconds:
            return self.remark
        timing = f"{self.seconds:.2f} s ({self.seconds / our_seconds:.1f}x)"
        if self.optimum is None:
            return f"{timing}, **{self.remark}**"
        return timing if abs(self.optimum - truth) < 1e-3 else f"{timing}, **wrong: {self.optimum:.6g}**"


def write_programs(net: Net, folder: Path) -> None:
    """Maximise the sum of s with C(s + r) = 0, 0 <= s <= 1 and r >= 0."""
    terms: dict[str, list[str]] = {}
    for i, (takes, gives) in enumerate(net.rules.values()):
        for place in {**takes, **gives}:
            if change := gives[place] - takes[place]:
                coefficient = f"{'-' if change < 0 else '+'} {abs(change)}"
                terms.setdefault(place, []).append(f" {coefficient} s{i} {coefficient} r{i}\n")
    columns = range(len(net.rules))
    objective = "".join(f" + s{i}\n" for i in columns)
    rows = [f" c{n}:{''.join(row)} = 0" for n, row in enumerate(terms.values())]
    bounds = [f" s{i} <= 1" for i in columns]
    (folder / "cplex.lp").write_text("\n".join([f"Maximize\n size:{objective}Subject To", *rows, "Bounds", *bounds, "End\n"]))


def solve(command: list[str], pattern: str, folder: Path, limit: float) -> Answer:
    if not shutil.which(command[0]):
        return Answer(remark="not installed")
    solution, began = folder / "solution", time.perf_counter()
    solution.write_text("")
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return Answer(limit, remark="timed out")
    seconds = time.perf_counter() - began
    if found := re.search(pattern, solution.read_text() + done.stdout):
        return Answer(seconds, abs(float(Fraction(found[1]))))
    if done.returncode < 0:
        return Answer(seconds, remark="crashed")
    claim = re.search(r"infeasible|unbounded|accuracy error", done.stdout, re.I)
    return Answer(seconds, remark=f"says {claim[0].lower()}" if claim else "no answer")


def solve_with_each(net: Net, folder: Path, limit: float) -> list[Answer]:
    write_programs(net, folder)
    return [solve(["esolver", "-L", "-O", "solution", "cplex.lp"], r"Value = (\S+)", folder, limit),
            *(solve(["clp", "cplex.lp", *method], r"Optimal objective (\S+)", folder, limit)
              for method in (["-dualsimplex"], ["-crossover", "off", "-barrier"]))]
