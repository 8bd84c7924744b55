"""Times whole processes."""

from __future__ import annotations

import subprocess
import time
from dataclasses import dataclass


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def race(commands: list[list[str]], rounds: int, statuses: tuple[int, ...] = (0,)) -> list[Run]:
    """Runs the commands in turn, so that a busy machine slows them alike, and keeps each one's least
    time. A first, untimed round gives the output and the peak memory."""
    runs = []
    for command in commands:
        # A child of Python would inherit its peak memory, so GNU time stands in between.
        done = subprocess.run(["time", "-f", "%M", *command], capture_output=True, text=True, check=False)
        if done.returncode not in statuses:
            raise SystemExit(f"{' '.join(command)} exited with {done.returncode}: {done.stderr}")
        runs.append(Run(float("inf"), int(done.stderr.split()[-1]) * 1024 / 1e6, done.stdout))
    for _ in range(rounds):
        for command, run in zip(commands, runs):
            began = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
            run.seconds = min(run.seconds, time.perf_counter() - began)
    return runs


def once(command: list[str]) -> tuple[float, int]:
    """The time and the exit status of one run."""
    began = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    return time.perf_counter() - began, done.returncode
