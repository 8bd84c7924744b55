"""Runs every command-line test, or those named, on all cores, and ends with one line of counts."""

import multiprocessing
import sys
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

here = str(Path(__file__).resolve().parent)
sys.dont_write_bytecode = True
sys.path[:0] = [here, here + "/../bench"]


def flatten(suite):
    return [test for part in suite for test in flatten(part)] if isinstance(suite, unittest.TestSuite) else [suite]


def run(index):
    result = unittest.TestResult()
    unittest.TestSuite([tests[index]]).run(result)
    for test, trace in result.failures + result.errors:
        print(f"FAIL: {test}\n{trace}", flush=True)
    return "failed" if not result.wasSuccessful() else "skipped" if result.skipped else "passed"


loader = unittest.defaultTestLoader
tests = flatten(loader.loadTestsFromNames(sys.argv[1:]) if sys.argv[1:] else loader.discover(here))
with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
    outcomes = list(pool.map(run, range(len(tests))))
print(", ".join(f"{outcomes.count(word)} {word}" for word in ("passed", "failed", "skipped")))
sys.exit(1 if "failed" in outcomes or not tests else 0)
