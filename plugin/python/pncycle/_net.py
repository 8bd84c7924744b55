"""Nets, and the questions that they take."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Union

from ._answer import Answer
from ._calls import LIMITS, Context, Error, Handle, Rejected, Settings, Undecided, as_input, choice, run, text, words
from ._library import C
from ._model import File, Model, Parts
from ._question import KINDS, Marking, Question
from ._structure import Arc, Structure

Source = Union[bytes, bytearray, str, "os.PathLike[str]"]
SECONDS, MEGABYTES = 60, 2048
LARGEST_KEPT = 64 << 20


def _bytes_or_path(source: Source) -> bytes | str:
    if isinstance(source, (bytes, bytearray)):
        return bytes(source)
    if not isinstance(source, (str, os.PathLike)):
        raise Error(f"a path or bytes are needed, not {type(source).__name__}")
    text(os.fspath(source))
    return os.path.abspath(source)


def _kept(source: bytes | str) -> bytes | str:
    """With the file's bytes, a net can be copied and annotated whatever becomes of the file. The library words any failure."""
    try:
        if isinstance(source, str) and os.path.isfile(source) and os.path.getsize(source) <= LARGEST_KEPT:
            return Path(source).read_bytes()
    except OSError:
        pass
    return source


class Net:
    """It never changes, so threads may share it. The options are the command's: `timeout` is in seconds and `memory` in MB."""

    def __init__(self, model: Model, final: Marking | None = None) -> None:
        self._model, self._final = model, dict(final) if isinstance(final, Mapping) else final
        self._known: Structure | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Net, (self._model, self._final)

    @property
    def _structure(self) -> Structure:
        if self._known is None:
            self._known = run(self._model.budgeted(0, 0), lambda context: Structure(context, self._model, self._finals(None)))
        return self._known

    @property
    def places(self) -> Sequence[Any]:
        """In document order. Those of a coloured net are its unfolding's."""
        return self._structure.places

    @property
    def transitions(self) -> Sequence[Any]:
        return self._structure.transitions

    @property
    def arcs(self) -> Sequence[Arc]:
        """Parallel arcs are one."""
        return self._structure.arcs

    @property
    def initial_marking(self) -> dict[Any, int]:
        return dict(self._structure.initial)

    @property
    def final_markings(self) -> list[dict[Any, int]]:
        """Those that were given with the net, or that its file has."""
        return [dict(final) for final in self._structure.finals]

    def name(self, node: Hashable) -> str:
        """What people call a place or a transition."""
        if node not in self._structure.names:
            raise Error(f"the net has no node {node!r}")
        return self._structure.names[node]

    def _closed(self, question: Question) -> Question:
        return replace(question, final=self._final) if question.close and question.final is None else question

    def _ask(self, question: Question, timeout: float, memory: float, without: str | Iterable[str]) -> Answer:
        return Answer.ask(self._model, self._closed(question), replace(self._model.budgeted(timeout, memory), without=words(without)))

    def check(self, *, support: str = "none", marking: Marking | None = None, close: bool = False, final: Marking | None = None,
              sets: bool = False, why: Hashable | None = None, timeout: float = 0, memory: float = 0,
              without: str | Iterable[str] = ()) -> Answer:
        """Is the net structurally cyclic, and which transitions lie on cycles? `support` is "none", "initial" or "all"."""
        return self._ask(Question("check", marking, (), close, final, support, sets, why), timeout, memory, without)

    def marking(self, marking: Marking | None = None, *, transitions: bool = False, close: bool = False, final: Marking | None = None,
                why: Hashable | None = None, timeout: float = SECONDS, memory: float = MEGABYTES,
                without: str | Iterable[str] = ()) -> Answer:
        """Is the marking cyclic? With `transitions` or `why`: which transitions lie on cycles through it?"""
        kind = "transitions" if transitions or why is not None else "marking"
        return self._ask(Question(kind, marking, (), close, final, why=why), timeout, memory, without)

    def reversible(self, to: Marking, *, marking: Marking | None = None, timeout: float = SECONDS, memory: float = MEGABYTES,
                   without: str | Iterable[str] = ()) -> Answer:
        """Do the marking and `to` reach each other?"""
        return self._ask(Question("reversible", marking, [to]), timeout, memory, without)

    def home(self, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None, diagnosis: bool = True,
             timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Can every run come back to the marking?"""
        return self._ask(Question("home", marking, (), close, final, diagnosis=diagnosis), timeout, memory, without)

    def sound(self, *, marking: Marking | None = None, final: Marking | Sequence[Marking] | None = None, cases: int | str | None = None,
              diagnosis: bool = True, timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Can every run reach the final marking, or one of a list, and every transition fire? `cases` is a number, or "any"."""
        return self._ask(Question("sound", marking, self._finals(final), diagnosis=diagnosis, cases=cases), timeout, memory, without)

    def deadlock(self, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
                 timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Can a run reach a marking that enables nothing?"""
        return self._ask(Question("deadlock", marking, (), close, final), timeout, memory, without)

    def live(self, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
             timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Can every transition fire again, whatever has happened?"""
        return self._ask(Question("live", marking, (), close, final), timeout, memory, without)

    def quasi_live(self, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
                   timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Can every transition fire at least once? `dead` lists those that cannot."""
        return self._ask(Question("quasi-live", marking, (), close, final), timeout, memory, without)

    def bounded(self, most: int | None = None, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
                timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Is every place bounded or, given `most`, is that a limit for each? `bounds` has each place's range."""
        return self._ask(Question("bounded", marking, (), close, final, most=most), timeout, memory, without)

    def stable(self, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
               timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Is there a place whose number of tokens never changes? `stable` lists those."""
        return self._ask(Question("stable", marking, (), close, final), timeout, memory, without)

    def query(self, formula: str, *, marking: Marking | None = None, close: bool = False, final: Marking | None = None,
              timeout: float = SECONDS, memory: float = MEGABYTES, without: str | Iterable[str] = ()) -> Answer:
        """Does a property such as "AG a + b <= 1" hold? For "MAX(a + b)", `value` has the maximum."""
        return self._ask(Question("query", marking, (), close, final, formulas=[formula]), timeout, memory, without)

    def query_each(self, formulas: Iterable[str] = (), *, properties: Source | None = None, marking: Marking | None = None,
                   close: bool = False, final: Marking | None = None, timeout: float = SECONDS, memory: float = MEGABYTES,
                   without: str | Iterable[str] = ()) -> list[Answer]:
        """An answer for each formula, and then for each property of a contest file. They share the work and the budget."""
        source = None if properties is None else _bytes_or_path(properties)
        listed = [formulas] if isinstance(formulas, str) else list(formulas)
        question = self._closed(Question("query", marking, (), close, final, formulas=listed, properties=source))
        settings = replace(self._model.budgeted(timeout, memory), without=words(without))
        return [Answer(self._model, result) for result in run(settings, lambda context: question.ask_each(context, self._model))]

    def verify(self, report: Answer | Mapping[str, Any] | Source, *, question: str | None = None, expect: str | None = None,
               timeout: float = 600, memory: float = 4096, **options: Any) -> Answer:
        """Raises Rejected unless the report proves its verdict and, given `question`, answers just that with these options."""
        if expect is not None and question is None:
            raise Error("`expect` needs `question`, since a report of another question could meet it")
        report = report.report if isinstance(report, Answer) else report
        if isinstance(report, str) and report.lstrip().startswith("{"):
            report = report.encode()
        source = json.dumps(report).encode() if isinstance(report, Mapping) else _bytes_or_path(report)
        meant = self._meant(question, **options) if question is not None or options else None

        def check(context: Context) -> Handle:
            result = context.make("result", "result_read", self._model.handle, as_input(source))
            if meant:
                context.call("result_match", result, self._closed(meant).pose(context, self._model))
            context.call("verify", result)
            if expect is not None:
                C["result_apply_assumptions"](result)
            return result

        settings = replace(self._model.budgeted(timeout, memory), file=source if isinstance(source, str) else None)
        answer = Answer(self._model, run(settings, check))
        if expect is not None and answer.value is not None:
            raise Error("`expect` does not go with MAX")
        if expect is not None and answer.verdict == "unknown":
            raise Undecided(f"the verdict is unknown: {answer.reason}", "limit", settings.file)
        if expect == "all":
            if not C["result_is_all_cyclic"](answer._result):
                raise Rejected("the report does not call every transition cyclic", "rejected", settings.file)
        elif expect not in (None, answer.verdict):
            raise Rejected(f"the report's verdict is `{answer.verdict}`", "rejected", settings.file)
        return answer

    def _meant(self, question: str | None, *, support: str | None = None, transitions: bool = False, marking: Marking | None = None,
               to: Marking | None = None, close: bool = False, final: Any = None, cases: int | str | None = None,
               most: int | None = None, formula: str | None = None) -> Question:
        question = str(question).replace("_", "-")
        choice("question", question, [kind for kind in KINDS if kind not in ("transitions", "")])
        if question == "sound":
            return Question("sound", marking, self._finals(final), cases=cases)
        return Question("transitions" if transitions else question, marking, [] if to is None else [to], close, final, support, cases=cases,
                        most=most, formulas=[] if formula is None else [formula])

    def _finals(self, final: Marking | Sequence[Marking] | None) -> list[Marking]:
        final = self._final if final is None else final
        if final is None:
            return []
        return [final] if isinstance(final, (str, Mapping)) else list(final)

    def pnml(self) -> bytes:
        """As standard PNML, unfolded, with the final markings and the silent transitions. A left-out feature needs `ignore`."""
        def write(context: Context) -> bytes:
            question = Question("sound", "", self._finals(None)).pose(context, self._model)
            return context.written("question_write_net", question)

        return run(self._model.budgeted(0, 0), write)


def read(source: Source, *, net: str | None = None, underlying: bool = False, ignore: str | Iterable[str] = (), part: bool = False,
         timeout: float = 0, memory: float = 0, **limits: float) -> Net:
    """Reads PNML from a path or from bytes, which may be compressed. The limits are the command's, such as `max_arcs`."""
    for name in limits:
        choice("read", name, [*LIMITS, "max_arcs"])
    origin = File(_kept(_bytes_or_path(source)), net, underlying)
    file = None if isinstance(source, (bytes, bytearray)) else os.fspath(source)
    return Net(Model(origin, Settings(file, timeout, memory, words(ignore), (), part, tuple(limits.items())), {}))


def from_dict(transitions: Mapping[Any, tuple[Mapping[Any, int], Mapping[Any, int]]], marking: Mapping[Any, int] | None = None,
              final: Marking | None = None, *, name: str = "net") -> Net:
    """Each transition has its inputs and its outputs, as weights by place. `final` is the default of `sound` and `close`."""
    marking = marking or {}
    try:
        arcs = [(str(p), str(t), weight) for t, (inputs, _) in transitions.items() for p, weight in inputs.items()]
        arcs += [(str(t), str(p), weight) for t, (_, outputs) in transitions.items() for p, weight in outputs.items()]
    except (AttributeError, TypeError, ValueError) as error:
        raise Error(f"each transition needs a pair of mappings from places to weights: {error}") from None
    places = dict.fromkeys([*marking, *(p for sides in transitions.values() for side in sides for p in side)])
    parts = Parts(name, [(str(p), marking.get(p, 0)) for p in places], [(str(t), str(t)) for t in transitions], arcs)
    return Net(Model(parts, Settings(), {str(node): node for node in [*places, *transitions]}), final)
