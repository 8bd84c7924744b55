"""A question, as the keywords of a method state it."""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Union

from ._calls import Context, Error, Handle, as_input, choice, digits, text
from ._library import C, EachAnswer
from ._model import Model

# Tokens by place, or text such as "p=1,q=2".
Marking = Union[Mapping[Any, Any], str]
KINDS = ["check", "marking", "reversible", "transitions", "home", "sound", "", "deadlock", "live", "quasi-live",
         "bounded", "stable", "query"]


def make_marking(context: Context, model: Model, net: Handle, marking: Marking) -> Handle:
    if isinstance(marking, str):
        return context.make("marking", "marking_parse", net, text(marking))
    if not isinstance(marking, Mapping):
        raise Error(f"a marking is a mapping or text, not {type(marking).__name__}")
    tokens = {model.id_of(place): digits(count) for place, count in marking.items()}
    return context.make("marking", "marking_read", net, as_input(json.dumps(tokens).encode()))


@dataclass(frozen=True)
class Question:
    kind: str
    marking: Marking | None = None
    targets: Sequence[Marking] = ()
    close: bool = False
    final: Marking | None = None
    support: str | None = None
    sets: bool = False
    why: Hashable | None = None
    diagnosis: bool = False
    cases: int | str | None = None
    most: int | None = None
    formulas: Sequence[str] = ()
    properties: str | bytes | None = None

    def pose(self, context: Context, model: Model) -> Handle:
        closes = self.close or self.final is not None
        names_nodes = self.marking is not None or self.targets or closes or self.why is not None or self.kind == "query"
        net = model.whole(context) if names_nodes else model.handle
        marking, final = (None if given is None else make_marking(context, model, net, given) for given in (self.marking, self.final))
        targets = [make_marking(context, model, net, target) for target in self.targets]
        if closes:
            net = context.make("net", "net_close", net, marking, final)
        question = context.make("question", "question_new", net, KINDS.index(self.kind))
        if marking is not None:
            context.call("question_set_marking", question, marking)
        for target in targets:
            context.call("question_add_target", question, target)
        if self.support is not None:
            C["question_set_support"](question, choice("support", self.support, ["none", "initial", "all"]))
        if self.why is not None:
            context.call("net_can_explain", net, text(model.id_of(self.why)))
        if self.cases is not None:
            context.call("question_set_cases", question, text(digits(self.cases)))
        if self.most is not None:
            context.call("question_set_limit", question, text(digits(self.most)))
        for formula in self.formulas:
            context.call("question_add_formula", question, text(formula))
        if self.properties is not None:
            context.call("question_read_properties", question, as_input(self.properties))
        C["question_set_sets"](question, self.sets)
        C["question_set_diagnosis"](question, self.diagnosis or self.kind not in ("home", "sound"))
        return question

    def with_ids(self, model: Model) -> Question:
        """The same with markings of its own, which the caller cannot change."""
        def own(marking: Any) -> Any:
            return {model.id_of(place): count for place, count in marking.items()} if isinstance(marking, Mapping) else marking

        return replace(self, marking=own(self.marking), final=own(self.final), targets=[own(target) for target in self.targets])

    def ask_each(self, context: Context, model: Model) -> list[Handle]:
        """A result for each property, in order."""
        question = self.pose(context, model)
        results: dict[int, Handle] = {}

        def receive_result(_: int, index: int, pointer: int) -> None:
            results[index] = Handle("result", pointer, question)

        context.call("ask_each", question, EachAnswer(receive_result), None)
        return [results[index] for index in sorted(results)]

    def ask(self, context: Context, model: Model) -> Handle:
        return context.make("result", "ask", self.pose(context, model))
