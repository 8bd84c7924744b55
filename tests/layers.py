"""Checks that includes run only down the layers, and that no files call each other in a circle."""

from __future__ import annotations

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# A folder sees itself and the layers before it, but no other folder of its own layer.
LAYERS = [["base"], ["net"], ["checker/rules", "pnml/colour"], ["pnml/read"], ["checker/reader"],
          ["net/util"], ["pnml/write"], ["linear", "output/result"], ["core", "output/report"],
          ["search", "output/render"], ["questions"]]
# What the programs' folders see beside the public header.
PROGRAMS = {"cli/common": ("base", "checker/rules", "checker/reader"), "cli": ("base", "cli/common", "output/result"),
            "checker": ("cli/common", "checker/rules", "checker/reader")}
LEVEL = {folder: level for level, layer in enumerate(LAYERS) for folder in layer}
NO_CODE = re.compile(r"""/\*.*?\*/|"(\\.|[^"\\])*"|'(\\.|[^'\\])'""", re.S)  # comments, strings and characters


def folder_of(path: str) -> str:
    """A subfolder that is no layer counts as its parent."""
    folder = path.removeprefix("plugin/").rpartition("/")[0]
    return folder if folder in LEVEL or folder in PROGRAMS else folder.partition("/")[0]


def may_include(user: str, used: str) -> bool:
    if used in ("", user):
        return True
    if user in PROGRAMS or used in PROGRAMS or not user:
        return used in PROGRAMS.get(user, ())
    return LEVEL[used] < LEVEL[user]


def faults(sources: dict[str, str]) -> list[str]:
    found = [f"{name} includes {header}" for name, text in sources.items()
             for header in re.findall(r'^#include "(.*\.h)"', text, re.M)
             if not may_include(folder_of(name), folder_of(header))]
    found += [f"{name} includes lp_solve" for name, text in sources.items()
              if "lp_lib.h" in text and name != "plugin/linear/lp.c"]
    code = {name: NO_CODE.sub("", text) for name, text in sources.items() if name.endswith(".c")}
    found += [f"{name} calls {call}, which follows the locale" for name, text in code.items() if folder_of(name) not in PROGRAMS
              for call in re.findall(r"\b(strn?casecmp|to(?:low|upp)er|is(?:al\w+|space|print|punct)|strto[df]|atof|s?scanf)\(", text)]
    home = {function: name for name, text in code.items()
            for function in re.findall(r"^(?!static|typedef)\w[\w *]*\b(\w+)\(", text, re.M)}
    home.pop("main")
    calls = {name: {home.get(word, name) for word in re.findall(r"\b(?:pnc_\w+|\w+(?=\())", text)
                    if not re.search(rf"^static .*\b{word}\(", text, re.M)} - {name} for name, text in code.items()}
    try:
        TopologicalSorter(calls).prepare()
    except CycleError as error:
        found.append("these call each other: " + ", ".join(error.args[1]))
    return found


if __name__ == "__main__":
    paths = [path for folder in ("plugin", "pnml") for path in sorted((ROOT / folder).rglob("*.[ch]"))]
    sys.exit("\n".join(faults({str(path.relative_to(ROOT)): path.read_text() for path in paths})) or None)
