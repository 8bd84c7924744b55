"""What each method of the questions about markings is needed for, at the default budget."""

from __future__ import annotations

import json
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from itertools import combinations

NOTICEABLE = 1  # seconds; a method must halve a longer time than this


@dataclass
class Outcome:
    seconds: float  # of the processor
    open: int  # the undecided transitions, or 1 for another `unknown`
    finders: set[str]


def ask(command: list[str], without: tuple[str, ...] = ()) -> Outcome:
    began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([*command, "--statistics", *(f"--without={method}" for method in without)], capture_output=True, text=True, check=False)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - began
    if done.returncode not in (0, 4):
        sys.exit(f"{' '.join(command)} exited with {done.returncode}: {done.stderr}")
    undecided = len(json.loads(done.stdout).get("undecided") or [None]) if done.returncode else 0
    return Outcome(seconds, undecided, set(re.findall(r"(\S+) +\d+ units of work .* found [1-9]", done.stderr)) - {"fixpoint"})


def worth(methods: tuple[str, ...], questions: dict[str, list[str]], usual: dict[str, Outcome]) -> tuple[bool, list[str]]:
    """Asks again where one of the methods found something, until an answer is lost. Elsewhere they only cost time."""
    helped = sorted((name for name in questions if usual[name].finders & {*methods}), key=lambda name: usual[name].seconds)
    lost, halved, saved = "", {}, 0.0
    for name in helped:
        before, after = usual[name], ask(questions[name], methods)
        if after.open > before.open:
            lost = name
            break
        saved += after.seconds - before.seconds
        if after.seconds > max(2 * before.seconds, NOTICEABLE):
            halved[f"{name}, {after.seconds:.1f} s to {before.seconds:.2f} s"] = after.seconds
    row = [" and ".join(f"`{method}`" for method in methods), str(len(helped)), lost,
           "; ".join(sorted(halved, key=lambda words: -halved[words])[:3]), "" if lost else f"{saved:.1f} s"]
    print(*row, sep=" | ", file=sys.stderr, flush=True)
    return bool(lost or halved), row


def ablate(questions: dict[str, list[str]]) -> list[list[str]]:
    """Each method by itself. Those that neither win an answer nor halve a time may cover for each other, so they go in pairs too."""
    usual = {name: ask(command) for name, command in questions.items()}
    singles = {method: worth((method,), questions, usual) for method in sorted(set().union(*(outcome.finders for outcome in usual.values())))}
    doubtful = [method for method, (earns, _) in singles.items() if not earns]
    return [row for _, row in singles.values()] + [worth(pair, questions, usual)[1] for pair in combinations(doubtful, 2)]
