"""Finds libpncycle, and declares what pncycle.h does."""

from __future__ import annotations

import ctypes
import ctypes.util
import os
import shutil
from collections.abc import Iterator
from ctypes import CFUNCTYPE, POINTER, Structure, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint64, c_ulong, c_void_p
from pathlib import Path
from typing import Any

NEEDED = (1, 4)
FILES = ["libpncycle.so.2", "libpncycle.2.dylib"]
ADVICE = "Install the package with pip or with make install, or set PNCYCLE_LIBRARY to the path of libpncycle.so.2."


class Failure(Structure):
    _fields_ = [("status", c_int), ("line", c_ulong), ("column", c_ulong), ("features", c_int), ("message", ctypes.c_char * 1024)]


class Input(Structure):
    _fields_ = [("path", c_char_p), ("bytes", c_char_p), ("size", c_size_t)]


Write = CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t)


class Sink(Structure):
    _fields_ = [("write", Write), ("data", c_void_p)]


class ReadOptions(Structure):
    _fields_ = [("net", c_char_p), ("underlying", c_bool), ("positions", c_bool)]


class ReportOptions(Structure):
    _fields_ = [("format", c_int), ("command", c_char_p), ("model", c_char_p), ("why", c_char_p), ("colour", c_bool)]


Layout = CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t, Sink)
Progress = CFUNCTYPE(c_bool)  # its two arguments are not needed
Warn = CFUNCTYPE(None, c_void_p, POINTER(Failure))
Count = CFUNCTYPE(c_bool, c_void_p, c_size_t, c_char_p)
EachArc = CFUNCTYPE(None, c_void_p, c_size_t, c_bool, c_char_p)
EachAnswer = CFUNCTYPE(None, c_void_p, c_size_t, c_void_p)


class Picture(Structure):
    _fields_ = [("kind", c_int), ("title", c_char_p), ("layout", Layout), ("layout_data", c_void_p)]


P = c_void_p
# Each name without its pnc_, and the types of its result and its arguments. A status is c_int, and its call takes a context first.
SIGNATURES: dict[str, list[Any]] = {
    "initialize": [None], "context_new": [P], "context_error": [POINTER(Failure), P], "feature_name": [c_char_p, c_int],
    "context_set_budget": [None, P, c_double, c_size_t], "context_on_progress": [None, P, Progress, P],
    "context_on_warning": [None, P, Warn, P], "context_ignore": [None, P, c_int], "context_without": [c_int, P, c_char_p],
    "context_set_limit": [None, P, c_int, c_uint64], "context_set_max_arcs": [None, P, c_uint64],
    "context_set_unfolding": [None, P, c_int],
    "result_apply_assumptions": [None, P],
    "net_read": [c_int, P, Input, P, P], "question_write_net": [c_int, P, P, Sink], "net_close": [c_int, P, P, P, P, P],
    "net_unfold": [c_int, P, P, P], "net_is_folded": [c_bool, P], "net_places": [c_size_t, P], "net_transitions": [c_size_t, P],
    "net_place_id": [c_char_p, P, c_size_t], "net_transition_id": [c_char_p, P, c_size_t],
    "net_place_name": [c_char_p, P, c_size_t], "net_transition_name": [c_char_p, P, c_size_t], "net_ignored": [c_int, P],
    "net_arcs": [c_int, P, P, c_size_t, EachArc, P], "net_initial_marking": [c_int, P, P, P],
    "net_final_marking": [c_int, P, P, c_size_t, P],
    "net_find_transition": [c_int, P, P, c_char_p, P], "net_can_explain": [c_int, P, P, c_char_p],
    "builder_new": [c_int, P, c_char_p, P], "builder_place": [c_int, P, P, c_char_p, c_char_p, c_char_p],
    "builder_transition": [c_int, P, P, c_char_p, c_char_p], "builder_silent": [c_int, P, P, c_char_p],
    "builder_arc": [c_int, P, P, c_char_p, c_char_p, c_char_p], "builder_omit": [c_int, P, P, c_int], "builder_finish": [c_int, P, P, P],
    "marking_parse": [c_int, P, P, c_char_p, P], "marking_read": [c_int, P, P, Input, P], "marking_each": [c_int, P, P, Count, P],
    "question_new": [c_int, P, P, c_int, P], "question_set_marking": [c_int, P, P, P], "question_add_target": [c_int, P, P, P],
    "question_set_support": [None, P, c_int], "question_set_sets": [None, P, c_bool], "question_set_diagnosis": [None, P, c_bool],
    "question_set_cases": [c_int, P, P, c_char_p], "result_cases": [c_uint64, P],
    "question_set_limit": [c_int, P, P, c_char_p], "question_add_formula": [c_int, P, P, c_char_p],
    "question_read_properties": [c_int, P, P, Input], "ask_each": [c_int, P, P, EachAnswer, P],
    "ask": [c_int, P, P, P], "result_read": [c_int, P, P, Input, P], "result_match": [c_int, P, P, P], "verify": [c_int, P, P],
    "result_question": [c_int, P],
    "result_verdict": [c_int, P], "result_reason": [c_char_p, P], "result_net": [P, P], "result_is_checked": [c_bool, P],
    "result_assumption": [c_char_p, P, c_size_t, P, P], "result_holds_for_model": [c_bool, P], "result_is_workflow_net": [c_bool, P],
    "result_status": [c_int, P, c_size_t], "result_is_dead": [c_bool, P, c_size_t], "result_fate": [c_int, P],
    "result_is_not_live": [c_bool, P, c_size_t], "result_is_all_cyclic": [c_bool, P],
    "result_suspect": [c_bool, P, c_size_t, P, P], "result_copy_marking": [c_int, P, P, c_int, c_size_t, P],
    "result_steps": [c_int, P, P, c_int, Count, P], "result_draw": [c_int, P, P, P, Sink],
    "write_reason": [c_int, P, P, c_size_t, Sink], "write_suspicion": [c_int, P, P, c_size_t, Sink],
    "write_repair": [c_int, P, P, Sink], "document_write_repaired": [c_int, P, P, P, Sink],
    "report_result": [c_int, P, P, P, Sink],
    "document_read": [c_int, P, Input, P], "document_net": [c_int, P, P, P, P], "document_write": [c_int, P, P, P, c_int, Sink],
    **{f"{kind}_free": [None, P] for kind in ("context", "net", "builder", "marking", "question", "result", "document")},
}


def _places_to_look() -> Iterator[str]:
    if chosen := os.environ.get("PNCYCLE_LIBRARY"):
        yield chosen
        return
    yield from (str(built) for name in FILES if (built := Path(__file__).with_name(name)).is_file())  # by pip
    noted = Path(__file__).with_name("libdir")  # by `make install`
    if noted.is_file():
        yield from (os.path.join(noted.read_text().strip(), name) for name in FILES)
    yield from FILES
    if command := shutil.which("pncycle"):
        yield from (str(Path(command).resolve().parents[1] / folder / name) for folder in ("lib", "lib64") for name in FILES)
    if found := ctypes.util.find_library("pncycle"):
        yield found


def _load() -> tuple[ctypes.CDLL, str]:
    causes: list[str] = []
    for path in _places_to_look():
        try:
            library = ctypes.CDLL(path)
            library.pnc_version.restype = c_char_p
        except (OSError, AttributeError) as error:
            causes.append(str(error))
            continue
        version: str = library.pnc_version().decode()
        if tuple(int(part) for part in version.split(".")[:2]) >= NEEDED:
            return library, version
        causes.insert(0, f"{path} has the version {version}, which is too old")
    raise ImportError(f"pncycle needs libpncycle {NEEDED[0]}.{NEEDED[1]} or later: {causes[0]}. {ADVICE}")


def _declare(library: ctypes.CDLL) -> dict[str, Any]:
    functions = {}
    for name, (result, *arguments) in SIGNATURES.items():
        function = functions[name] = library[f"pnc_{name}"]
        function.restype, function.argtypes = result, arguments
    return functions


_library, VERSION = _load()
C = _declare(_library)
C["initialize"]()
