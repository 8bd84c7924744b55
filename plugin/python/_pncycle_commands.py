"""The commands that pip installs. They become the programs in the package, without loading its library."""

import os
import sys


def _become(name: str) -> None:
    program = os.path.join(os.path.dirname(__file__), "pncycle", "bin", name)
    os.execv(program, [program, *sys.argv[1:]])


def pncycle() -> None:
    _become("pncycle")


def verify() -> None:
    _become("pncycle-verify")
