"""A result of the library, as Python values."""

from __future__ import annotations

import ctypes
import json
import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from ._calls import FEATURES, Context, Error, Handle, Settings, Undecided, as_input, choice, number, run, text, try_briefly
from ._graphviz import Graphviz
from ._library import C, Layout, Picture, ReportOptions
from ._model import File, Model
from ._question import KINDS, Question

T = TypeVar("T")
CYCLIC, EXCLUDED, UNDECIDED = 1, 2, 3
TEXT, JSON = 0, 1
LONGEST_RUN = 1_000_000


class Suspect(NamedTuple):
    node: Any
    is_place: bool
    reason: str


class Reasons(Mapping[Any, str]):
    """Each is worked out when it is looked up."""

    def __init__(self, answer: Answer, transitions: list[Any]) -> None:
        self._answer, self._transitions = answer, dict.fromkeys(transitions)

    def __getitem__(self, transition: Hashable) -> str:
        if transition not in self._transitions:
            raise KeyError(transition)
        return self._answer.why(transition)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._transitions)

    def __len__(self) -> int:
        return len(self._transitions)

    def __repr__(self) -> str:
        return repr(dict(self))


def _parse_count(count: str) -> int | float:
    return math.inf if count == "omega" else number(count.encode())


def _read_own(context: Context, net: object, report: bytes, is_checked: bool, is_unknown: bool) -> Handle:
    result = context.make("result", "result_read", net, as_input(report))
    if is_checked:
        context.call("verify", result)
    if is_unknown:
        C["result_apply_assumptions"](result)
    context.warnings.clear()  # the original has given them
    return result


class Answer:
    """Nodes are ids, or the caller's own objects where the net was made of such."""

    def __init__(self, model: Model, result: Handle, why: str | None = None) -> None:
        self._model, self._why = model, why
        self._results = [result]  # the last counts, and another thread may still use one before it
        self._unexplained: tuple[Question, Settings] | None = None
        self._reports: dict[int, bytes] = {}
        self._parsed: dict[str, Any] | None = None
        self.verdict: str = ["no", "yes", "unknown"][C["result_verdict"](result)]

    @classmethod
    def ask(cls, model: Model, question: Question, settings: Settings) -> Answer:
        """Explaining a quick no takes far longer than finding it. So that waits until it is wanted, and then starts anew."""
        quick = try_briefly(settings, lambda context: replace(question, diagnosis=False).ask(context, model))
        result = quick or run(settings, lambda context: question.ask(context, model))
        answer = cls(model, result, None if question.why is None else model.id_of(question.why))
        if quick and question.diagnosis and answer.verdict == "no":
            answer._unexplained = question.with_ids(model), settings
        return answer

    @property
    def _result(self) -> Handle:
        if unexplained := self._unexplained:
            question, settings = unexplained
            explained = run(settings, lambda context: question.ask(context, self._model))
            if C["result_verdict"](explained) == C["result_verdict"](self._results[0]):
                self._results.append(explained)
            self._unexplained = None
        return self._results[-1]

    def __getstate__(self) -> dict[str, Any]:
        """The library's result travels as its report, and is verified on arrival. What that would not write again travels too."""
        unexplained, handle = self._unexplained, self._results[-1]
        reports = {} if unexplained else {form: self._report(form) for form in (TEXT, JSON)}
        stored = self._serialize(handle), C["result_is_checked"](handle), self.verdict == "unknown"
        return {**vars(self), "_results": stored, "_unexplained": unexplained, "_reports": reports, "_parsed": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._results = [self._run(lambda context: _read_own(context, self._model.handle, *state["_results"]))]

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise Undecided(f"the verdict is unknown: {self.reason}", "limit", self._model.settings.file)
        return self.verdict == "yes"

    def __str__(self) -> str:
        return self._report(TEXT).decode().rstrip("\n")

    def __repr__(self) -> str:
        return f"<pncycle.Answer {self.verdict}>"

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))

    def _repr_svg_(self) -> str | None:
        """None, so that a notebook shows the text, where there can be no picture."""
        try:
            return self.draw("svg")
        except Error:
            return None

    def _run(self, work: Callable[[Context], T]) -> T:
        return run(self._model.budgeted(0, 0), work)

    def _view(self, work: Callable[[Context, Handle], T]) -> T:
        result = self._result
        return self._run(lambda context: work(context, result))

    def _write(self, result: Handle, form: int) -> bytes:
        options = ReportOptions(form, None, text(self._model.settings.file), text(self._why), False)
        return self._run(lambda context: context.written("report_result", result, ctypes.byref(options)))

    def _serialize(self, result: Handle) -> bytes:
        """The JSON report with its certificate, also where a left-out feature makes the verdict unknown."""
        settings = replace(self._model.budgeted(0, 0), ignore=[*FEATURES])
        return run(settings, lambda context: context.written("report_result", result, ctypes.byref(ReportOptions(JSON))))

    def _report(self, form: int) -> bytes:
        return self._reports.get(form) or self._write(self._result, form)

    def _node(self, is_place: bool, index: int) -> Any:
        return self._model.node(C["result_net"](self._result), is_place, index)

    def _transitions(self, getter: str, wanted: int) -> list[Any]:
        count = C["net_transitions"](C["result_net"](self._result))
        return [self._node(False, t) for t in range(count) if C[getter](self._result, t) == wanted]

    def _marking(self, role: int, index: int = 0) -> dict[Any, int] | None:
        def copy(context: Context, result: Handle) -> dict[Any, int] | None:
            marking = context.make("marking", "result_copy_marking", result, role, index)
            return self._model.tokens(context, C["result_net"](result), marking) if marking.exists else None

        return self._view(copy)

    def _steps(self, role: int) -> list[tuple[Any, int]]:
        steps = self._view(lambda context, result: context.counts("result_steps", result, role, most=LONGEST_RUN))
        return [(self._node(False, t), times) for t, times in steps]

    @property
    def report(self) -> dict[str, Any]:
        """The command's JSON report, with its ids and decimal strings."""
        if self._parsed is None:
            self._parsed = json.loads(self._report(JSON))
        return self._parsed

    @property
    def reason(self) -> str | None:
        """Why the verdict is unknown or some transition undecided."""
        reason: bytes | None = C["result_reason"](self._result)
        return None if reason is None else reason.decode(errors="replace")

    @property
    def cyclic(self) -> list[Any]:
        """For a plain `marking` or `reversible`, only those of the witness."""
        return self._transitions("result_status", CYCLIC)

    @property
    def undecided(self) -> list[Any]:
        return self._transitions("result_status", UNDECIDED)

    @property
    def value(self) -> int | float | None:
        """Of MAX: the maximum, or math.inf. None for any other answer."""
        is_query = C["result_question"](self._result) == KINDS.index("query")
        return _parse_count(self.report["value"]) if is_query and "value" in self.report else None

    @property
    def bounds(self) -> dict[Any, tuple[int | float, int | float]]:
        """Of `bounded`: each place's bound lies between these two, where math.inf is no limit."""
        if "most" not in self.report:
            return {}
        reached, limits, net = self.report.get("reached", {}), self.report["most"], C["result_net"](self._result)
        ids = [C["net_place_id"](net, place).decode() for place in range(C["net_places"](net))]
        return {self._node(True, place): (_parse_count(reached.get(name, "0")), _parse_count(limits.get(name, "omega")))
                for place, name in enumerate(ids)}

    @property
    def stable(self) -> list[str]:
        """Of `stable`: the ids of the places that are proved never to change."""
        return list(self.report.get("stable", []))

    @property
    def dead(self) -> list[Any]:
        """The transitions that are proved never to fire."""
        return self._transitions("result_is_dead", True)

    @property
    def not_live(self) -> list[Any]:
        """The transitions that `live` has proved to stop, from `stuck` on."""
        return self._transitions("result_is_not_live", True)

    @property
    def reasons(self) -> Mapping[Any, str]:
        """For each transition that is excluded, dead or not live: why."""
        return Reasons(self, self._transitions("result_status", EXCLUDED) + self.dead + self.not_live)

    def why(self, transition: Hashable) -> str:
        """What the answer shows of any transition, and why."""
        def explain(context: Context, result: Handle) -> bytes:
            index = ctypes.c_size_t()
            context.call("net_find_transition", C["result_net"](result), text(self._model.id_of(transition)), ctypes.byref(index))
            return context.written("write_reason", result, index)

        return self._view(explain).decode().rstrip("\n")

    @property
    def start(self) -> dict[Any, int]:
        """Where `run` begins."""
        return self._marking(2) or {}

    @property
    def run(self) -> list[tuple[Any, int]]:
        """The witness, or the run to the target or to `stuck`: each transition, and how often it fires in a row."""
        return self._steps(0)

    @property
    def back(self) -> list[tuple[Any, int]]:
        """For `reversible`: the run from the target."""
        return self._steps(1)

    @property
    def stuck(self) -> dict[Any, int] | None:
        """A reachable marking that cannot reach the target, or is a deadlock, or from which some transition stops."""
        return self._marking(3)

    @property
    def cases(self) -> int | None:
        """For a no about several cases: as few as were found to get stuck."""
        count: int = C["result_cases"](self._result)
        return count or None

    @property
    def fate(self) -> str | None:
        """What becomes of `stuck`."""
        fate: int = C["result_fate"](self._result)
        return [None, "deadlock", "left_over", "livelock", "goes_on"][fate]

    @property
    def suspects(self) -> list[Suspect]:
        """Where to look for the fault, the likeliest first."""
        def gather(context: Context, result: Handle) -> list[Suspect]:
            found: list[Suspect] = []
            is_place, index = ctypes.c_bool(), ctypes.c_size_t()
            while C["result_suspect"](result, len(found), ctypes.byref(is_place), ctypes.byref(index)):
                reason = context.written("write_suspicion", result, len(found)).decode()
                found.append(Suspect(self._node(is_place.value, index.value), is_place.value, reason))
            return found

        return self._view(gather)

    @property
    def repair(self) -> str | None:
        """One edit after which `sound` says yes, in words."""
        return self._view(lambda context, result: context.written("write_repair", result)).decode() or None

    @property
    def assumptions(self) -> list[str]:
        """What was ignored or dropped."""
        found: list[str] = []
        while words := C["result_assumption"](self._results[0], len(found), None, None):
            found.append(words.decode())
        return found

    @property
    def carries_over(self) -> bool:
        """Whether the verdict holds for the model even without those assumptions."""
        return bool(C["result_holds_for_model"](self._results[0]))

    @property
    def workflow_net(self) -> bool:
        """For `sound`: whether it is a classical workflow net, so that a yes is classical soundness."""
        return bool(C["result_is_workflow_net"](self._results[0]))

    def draw(self, kind: str = "svg") -> str:
        """As "dot", "svg" or "html". The last two need Graphviz for a net without positions."""
        graphviz = Graphviz()
        picture = Picture(choice("kind", kind, ["dot", "svg", "html"]), None, Layout(graphviz.lay_out), None)

        def write(context: Context, result: Handle) -> bytes:
            written = context.written("result_draw", result, ctypes.byref(picture))
            if graphviz.failure:
                raise Error(graphviz.failure, "internal")
            return written

        return self._view(write).decode()

    def annotate(self, *, fill: bool = True, label: bool = False, badges: bool = False) -> bytes:
        """The model's PNML with this answer in it."""
        return self._edit("document_write", fill + 2 * label + 4 * badges)

    def repaired(self) -> bytes:
        """The model's PNML with the `repair` made."""
        return self._edit("document_write_repaired")

    def _edit(self, function: str, *arguments: object) -> bytes:
        """The file is parsed again, and the answer must verify there."""
        if not isinstance(self._model.origin, File):
            raise Error("this net has no file; pncycle.read(net.pnml()) gives one that has")
        file, report = self._model.origin, self._serialize(self._result)

        def write(context: Context, own: Handle) -> bytes:
            document, net = context.make("document", "document_read", as_input(file.source)), ctypes.c_void_p()
            context.call("document_net", document, file.options, ctypes.byref(net))
            result = _read_own(context, net, report, C["result_is_checked"](own), self.verdict == "unknown")
            return context.written(function, document, result, *arguments)

        return self._view(write)
