"""Lets Graphviz lay out a net that has no positions."""

from __future__ import annotations

import ctypes
import subprocess

from ._library import Sink

SECONDS = 5


class Graphviz:
    """The library may ask for two kinds of layout, since one can fail where the other works. A slow one is no failure."""

    def __init__(self) -> None:
        self.failure = ""  # why there is no layout so far

    def lay_out(self, _: int, dot: int, size: int, plain: Sink) -> bool:
        try:
            done = subprocess.run(["dot", "-Tplain"], input=ctypes.string_at(dot, size), capture_output=True, timeout=SECONDS)
        except subprocess.TimeoutExpired:
            return True
        except OSError as error:
            self.failure = f"the net has no positions, and Graphviz's `dot` cannot be run: {error}; install the package graphviz"
            return True
        if done.returncode == 0 and done.stdout:
            self.failure = ""
            return bool(plain.write(plain.data, done.stdout, len(done.stdout)))
        said = done.stderr.decode(errors="replace").strip()
        self.failure = f"Graphviz's `dot` gave no layout, and ended with status {done.returncode}" + (said and f": {said}")
        return True
