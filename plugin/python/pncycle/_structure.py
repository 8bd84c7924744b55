"""The nodes, arcs and markings of a net, as Python values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ._calls import Context, number
from ._library import C, EachArc
from ._model import Model
from ._question import Marking, make_marking


class Arc(NamedTuple):
    source: Any
    target: Any
    weight: int


class Structure:
    def __init__(self, context: Context, model: Model, finals: Sequence[Marking]) -> None:
        net = model.whole(context)
        self.places = tuple(model.node(net, True, p) for p in range(C["net_places"](net)))
        self.transitions = tuple(model.node(net, False, t) for t in range(C["net_transitions"](net)))
        self.names: dict[Any, str] = {node: C["net_place_name"](net, p).decode() for p, node in enumerate(self.places)}
        self.names.update((node, C["net_transition_name"](net, t).decode()) for t, node in enumerate(self.transitions))
        arcs: list[Arc] = []

        def add_arc(_: int, p: int, is_input: bool, weight: bytes) -> None:
            source, target = (self.places[p], self.transitions[t]) if is_input else (self.transitions[t], self.places[p])
            arcs.append(Arc(source, target, number(weight)))

        callback = EachArc(add_arc)
        for t in range(len(self.transitions)):
            context.call("net_arcs", net, t, callback, None)
        self.arcs = tuple(arcs)
        self.initial = model.tokens(context, net, context.make("marking", "net_initial_marking", net))
        markings = [make_marking(context, model, net, final) for final in finals]
        while not finals and (saved := context.make("marking", "net_final_marking", net, len(markings))).exists:
            markings.append(saved)
        self.finals = [model.tokens(context, net, marking) for marking in markings]
