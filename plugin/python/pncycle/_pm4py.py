"""pm4py's nets. Only their attributes are read, and pm4py is never imported."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ._calls import Error, Settings, warn, words
from ._model import Model, Parts
from ._net import MEGABYTES, SECONDS, Net

ARC_CLASSES = {"InhibitorArc": "inhibitor", "ResetArc": "reset"}
PHRASES = {"timed": "timing", "priority": "a priority", "guard": "a guard", "inhibitor": "an inhibitor arc", "reset": "a reset arc"}


def _name(name: object) -> str:
    """The same in every run, which the text of a set or of a plain object is not."""
    if isinstance(name, str):
        return name if name.isprintable() else "".join(c if c.isprintable() else " " for c in name)
    if isinstance(name, (set, frozenset)):
        return "{" + ", ".join(sorted(map(_name, name))) + "}"
    if isinstance(name, (tuple, list)):
        return "(" + ", ".join(map(_name, name)) + ")"
    return "" if " at 0x" in str(name) else _name(str(name))


def _property(element: Any, key: str) -> Any:
    return (getattr(element, "properties", None) or {}).get(key)


def _kind(arc: Any) -> str | None:
    for ancestor in type(arc).__mro__:
        if ancestor.__name__ in ARC_CLASSES:
            return ARC_CLASSES[ancestor.__name__]
    kind = str(_property(arc, "arctype") or "normal").strip().lower()
    if kind not in ("normal", "stochastic_arc", "inhibitor", "reset"):
        raise Error(f"an arc of the type {kind!r} is not supported", "unsupported")
    return kind if kind in PHRASES else None


def _features(transitions: Iterable[Any]) -> dict[str, Any]:
    """What `read` would ignore in these, each with a transition that has it."""
    found: dict[str, Any] = {}
    priorities, immediacies = set(), set()
    for transition in transitions:
        guard, distribution = _property(transition, "guard"), _property(transition, "stochastic_distribution")
        if guard is not None and "".join(str(guard).split()).lower() not in ("", "true"):
            found.setdefault("guard", transition)
        if distribution is not None and distribution.get_priority() is not None:
            priorities.add(distribution.get_priority())
        if kind := str(getattr(distribution, "get_distribution_type", str)() or "").upper():
            immediacies.add(kind == "IMMEDIATE")
        if kind == "DETERMINISTIC":
            found.setdefault("timed", transition)
        if len(priorities) > 1 or len(immediacies) > 1:
            found.setdefault("priority", transition)
    return found


def _unpacked(net: Any, initial: Any, final: Any) -> tuple[Any, Any, Any]:
    if isinstance(net, (tuple, list)) and len(net) == 3 and initial is None and final is None:
        net, initial, final = net
    if not all(hasattr(net, part) for part in ("places", "transitions", "arcs")):
        raise Error(f"a Petri net is needed, not {type(net).__name__}; pm4py.convert_to_petri_net() makes one of a BPMN model "
                    "or a process tree, and its result can be passed as it is")
    if not all(marking is None or isinstance(marking, Mapping) for marking in (initial, final)):
        raise Error("a marking is a mapping from the net's places to their tokens")
    return net, initial, final


def _ranks(keys: Mapping[Any, Any]) -> dict[Any, int]:
    numbers = {key: number for number, key in enumerate(sorted(set(keys.values())))}
    return {node: numbers[key] for node, key in keys.items()}


def _order(keys: Mapping[Any, Any], arcs: Iterable[Any]) -> list[Any]:
    """Nodes with one key are told apart by their neighbours. Those that stay alike play the same part, so any of them may go first."""
    if len(set(keys.values())) == len(keys):
        return sorted(keys, key=keys.__getitem__)
    ranks = _ranks(keys)
    neighbours: dict[Any, list[tuple[Any, ...]]] = {node: [] for node in keys}
    for source, target, weight, kind in arcs:
        neighbours[source].append((target, 0, weight, kind or ""))
        neighbours[target].append((source, 1, weight, kind or ""))
    while (classes := len(set(ranks.values()))) < len(ranks):
        ranks = _ranks({node: (rank, *sorted((ranks[other], *arc) for other, *arc in neighbours[node])) for node, rank in ranks.items()})
        sizes = Counter(ranks.values())
        if len(sizes) == classes:
            first = min((node for node in ranks if sizes[ranks[node]] > 1), key=ranks.__getitem__)
            ranks = _ranks({node: (rank, node is not first) for node, rank in ranks.items()})
    return sorted(ranks, key=ranks.__getitem__)


def _ids(nodes: list[Any], names: Mapping[Any, str]) -> dict[Any, str]:
    """The first node with a name keeps it, and the others get a number."""
    ids: dict[Any, str] = {}
    taken, numbers = set(names.values()), {"": 0}
    for node in nodes:
        ids[node] = name = names[node]
        while name in numbers and ids[node] in taken:
            numbers[name] += 1
            ids[node] = f"{name}_{numbers[name]}"
        numbers.setdefault(name, 1)
        taken.add(ids[node])
    return ids


def from_pm4py(net: Any, initial: Mapping[Any, int] | None = None, final: Mapping[Any, int] | None = None, *,
               ignore: str | Iterable[str] = ()) -> Net:
    """A copy of the net, which may come as a triple with its markings. An empty marking counts as none, since pm4py gives that
    for a file without one."""
    net, initial, final = _unpacked(net, initial, final)
    # Nodes go by id(), since pm4py's own hashing is slow.
    objects = {id(node): node for node in [*net.places, *net.transitions]}
    names = {node: _name(original.name) for node, original in objects.items()}
    labels = {id(t): None if t.label is None else _name(t.label) for t in net.transitions}
    start, end = ({id(place): tokens for place, tokens in (marking or {}).items()} for marking in (initial, final))
    arcs = [(id(arc.source), id(arc.target), arc.weight, _kind(arc)) for arc in net.arcs]
    if any(place not in names or place in labels for place in [*start, *end]):
        raise Error("a marking has a place that is not the net's")
    if any(source not in names or target not in names for source, target, _, _ in arcs):
        raise Error("an arc has an end that is not the net's")
    nodes = _order({node: (node in labels, name, repr(labels.get(node)), start.get(node, 0), end.get(node, 0))
                    for node, name in names.items()}, arcs)
    ids = _ids(nodes, names)
    omitted = {feature: f"the transition {ids[id(t)]!r}" for feature, t in _features(objects[t] for t in nodes if t in labels).items()}
    for source, target, kind in sorted((ids[s], ids[t], kind) for s, t, _, kind in arcs if kind):
        omitted.setdefault(kind, f"the arc from {source!r} to {target!r}")
    parts = Parts(_name(net.name) or "net", [(ids[p], start.get(p, 0)) for p in nodes if p not in labels],
                  [(ids[t], labels[t]) for t in nodes if t in labels],
                  [(ids[s], ids[t], weight) for s, t, weight, kind in arcs if not kind], list(omitted))
    model = Model(parts, Settings(ignore=words(ignore)), {name: objects[node] for node, name in ids.items()})
    for feature, where in omitted.items():
        warn(f"{PHRASES[feature]} is ignored (first at {where}); the analysis is of the underlying net")
    return Net(model, final or None)


def _check_ends(net: Any, initial: Mapping[Any, int] | None, final: Mapping[Any, int] | None) -> None:
    """With other markings pm4py's answer is about the short-circuited net, and says nothing of soundness. An absent one is chosen."""
    givers, takers = {id(arc.source) for arc in net.arcs}, {id(arc.target) for arc in net.arcs}
    sources, sinks = ([place for place in net.places if id(place) not in linked] for linked in (takers, givers))
    if len(sources) == len(sinks) == 1 and any(given and dict(given) != {end: 1} for given, end in zip((initial, final), sources + sinks)):
        raise Error("soundness is defined for one token in the source place and one in the sink place; "
                    "from_pm4py(net, initial, final).sound() asks whether every run can finish with these markings")


def check_soundness(petri_net: Any, initial_marking: Mapping[Any, int] | None = None, final_marking: Mapping[Any, int] | None = None,
                    print_diagnostics: bool = False, *, diagnosis: bool = True, timeout: float = SECONDS,
                    memory: float = MEGABYTES, ignore: str | Iterable[str] = ()) -> tuple[bool, dict[str, Any]]:
    """Whether it is a sound workflow net, and a dictionary with the `answer`. An `unknown` raises Undecided."""
    petri_net, initial, final = _unpacked(petri_net, initial_marking, final_marking)
    net = from_pm4py(petri_net, initial, final, ignore=ignore)
    has_one_start_and_end = len(initial or ()) <= 1 and len(final or ()) <= 1
    if has_one_start_and_end:
        _check_ends(petri_net, initial, final)
    try:
        answer = net.sound(diagnosis=diagnosis, timeout=timeout, memory=memory)
    except Error as error:
        if error.code != "usage":
            raise
        return False, {"answer": None, "error": error}  # no marking was given, and the net has no one source or sink
    if print_diagnostics:
        print(answer)
    if not has_one_start_and_end:
        return False, {"answer": answer, "error": Error("the initial and the final marking must each mark one place")}
    return answer.workflow_net and bool(answer), {"answer": answer}
