"""A net in the library, with what it is made from and the caller's names for its nodes."""

from __future__ import annotations

import ctypes
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ._calls import FEATURES, Context, Handle, Settings, as_input, digits, run, text, try_briefly
from ._library import C, ReadOptions


@dataclass(frozen=True)
class File:
    source: bytes | str  # PNML, or its path
    net: str | None
    underlying: bool

    @property
    def options(self) -> object:
        return ctypes.byref(ReadOptions(text(self.net), self.underlying, True))

    def load(self, context: Context) -> Handle:
        return context.make("net", "net_read", as_input(self.source), self.options)


@dataclass(frozen=True)
class Parts:
    """A net to be built, by ids."""

    name: str
    places: Sequence[tuple[str, Any]]  # with their tokens
    transitions: Sequence[tuple[str, str | None]]  # with their labels; None for a silent one
    arcs: Sequence[tuple[str, str, Any]]  # source, target and weight
    omitted: Sequence[str] = ()  # the features that the model has beside

    def load(self, context: Context) -> Handle:
        builder = context.make("builder", "builder_new", text(self.name))
        for feature in self.omitted:
            context.call("builder_omit", builder, FEATURES[feature])
        for place, tokens in self.places:
            context.call("builder_place", builder, text(place), None, text(digits(tokens)) if tokens else None)
        for transition, label in self.transitions:
            context.call("builder_transition", builder, text(transition), text(label))
            if label is None:
                context.call("builder_silent", builder, text(transition))
        for source, target, weight in self.arcs:
            context.call("builder_arc", builder, text(source), text(target), None if weight == 1 else text(digits(weight)))
        return context.make("net", "builder_finish", builder)


class Model:
    """`nodes` are by id, and empty where the ids are the names. A copy is loaded anew, and repeats no warning."""

    def __init__(self, origin: File | Parts, settings: Settings, nodes: Mapping[str, Hashable], is_copy: bool = False) -> None:
        def load(context: Context) -> Handle:
            handle = origin.load(context)
            if is_copy:
                context.warnings.clear()
            return handle

        self.origin, self.settings, self.nodes = origin, settings, nodes
        self._ids: dict[Hashable, str] | None = None
        self.handle = (try_briefly(settings, load) if isinstance(origin, Parts) else None) or run(settings, load)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.origin, self.settings, self.nodes, True)

    def budgeted(self, timeout: float, memory: float) -> Settings:
        return replace(self.settings, timeout=timeout, memory=memory)

    def whole(self, context: Context) -> Handle:
        return context.make("net", "net_unfold", self.handle) if C["net_is_folded"](self.handle) else self.handle

    def id_of(self, node: Hashable) -> str:
        if self._ids is None:
            self._ids = {node: name for name, node in self.nodes.items()}
        return self._ids.get(node) or str(node)

    def node(self, net: object, is_place: bool, index: int) -> Any:
        name: str = C["net_place_id" if is_place else "net_transition_id"](net, index).decode()
        return self.nodes.get(name, name)

    def tokens(self, context: Context, net: object, marking: Handle) -> dict[Any, int]:
        return {self.node(net, True, place): count for place, count in context.counts("marking_each", marking)}
