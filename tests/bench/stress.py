"""Nets that each stress one part of pncycle, for the benchmarks and the tests."""

from __future__ import annotations

import random
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path
from typing import Iterable, Mapping, Union

Tokens = Union[Mapping[str, int], Iterable[str]]


class Net:
    """A marking, and for each transition what it takes and gives."""

    def __init__(self, marking: Tokens = ()) -> None:
        self.marking: Counter[str] = Counter(marking)
        self.rules: dict[str, tuple[Counter[str], Counter[str]]] = {}

    def rule(self, name: str, takes: Tokens, gives: Tokens) -> None:
        self.rules[name] = (+Counter(takes), +Counter(gives))

    def places(self) -> list[str]:
        used = (place for sides in self.rules.values() for side in sides for place in side)
        return list(dict.fromkeys([*self.marking, *used]))

    def pnml(self) -> str:
        lines = ['<pnml><net id="generated"><page id="page">']
        for place in self.places():
            tokens = self.marking[place]
            label = f"<initialMarking><text>{tokens}</text></initialMarking>" if tokens else ""
            lines.append(f'<place id="{place}">{label}</place>')
        lines += [f'<transition id="{name}"/>' for name in self.rules]
        for name, (takes, gives) in self.rules.items():
            ends = [(p, name, w) for p, w in takes.items()] + [(name, p, w) for p, w in gives.items()]
            for source, target, weight in ends:
                label = f"<inscription><text>{weight}</text></inscription>" if weight != 1 else ""
                lines.append(f'<arc id="a{len(lines)}" source="{source}" target="{target}">{label}</arc>')
        return "\n".join(lines + ["</page></net></pnml>\n"])


def load(path: Path) -> Net:
    """Reads standard PNML without references."""
    net, root = Net(), ET.parse(path).getroot()
    for place in root.iterfind(".//{*}page/{*}place"):
        net.marking[place.attrib["id"]] = int(place.findtext("{*}initialMarking/{*}text", "0"))
    for transition in root.iterfind(".//{*}page/{*}transition"):
        net.rule(transition.attrib["id"], (), ())
    for arc in root.iterfind(".//{*}page/{*}arc"):
        source, target = arc.attrib["source"], arc.attrib["target"]
        side, place = (net.rules[target][0], source) if target in net.rules else (net.rules[source][1], target)
        side[place] += int(arc.findtext("{*}inscription/{*}text", "1"))
    return net


def opened(net: Net) -> Net:
    """The net with its marking turned into a source and a sink."""
    net.rule("source", (), net.marking)
    net.rule("sink", net.marking, ())
    net.marking = Counter()
    return net


def chain(length: int, growth: int = 1) -> Net:
    """One path, all of it cyclic, along which the tokens multiply by `growth`."""
    net = Net()
    for i in range(length + 2):
        net.rule(f"step{i}", [f"s{i - 1}"] if i else (), {f"s{i}": growth if i else 1} if i <= length else ())
    return net


def ladder(rungs: int) -> Net:
    """Needs a round of the fixpoint for each rung. Only borrow* and return* are cyclic."""
    net = Net()
    for i in range(rungs):
        load, key, shared = f"load{i}", f"key{i}", [f"load{i}", f"tag{i}", "hub"]
        net.rule(f"open{i}", (), [load, f"key{i + 1}"])
        net.rule(f"unload{i}", [load, key], [key])
        net.rule(f"discard{i}", [f"key{i + 1}"], ())
        net.rule(f"borrow{i}", (), shared)
        net.rule(f"return{i}", shared, ())
    return net


def grammar(symbols: int, seed: int = 1) -> Net:
    """A random grammar: one to three productions a symbol, and one in ten of them empty."""
    pick, net = random.Random(seed), Net()
    for i in range(8):  # a single start symbol might derive next to nothing
        net.rule(f"start{i}", (), [f"x{i}"])
    for head in range(symbols):
        for length in pick.choices([0, 1, 2, 3], [4, 9, 18, 9], k=pick.randint(1, 3)):
            net.rule(f"r{len(net.rules)}", [f"x{head}"], {f"x{pick.randrange(symbols)}" for _ in range(length)})
    return net


def tangle(places: int, digits: int = 0, seed: int = 1) -> Net:
    """Five random arcs a transition, which defeats elimination. All keep a signed sum of the tokens,
    except that each leak* adds 1 to it: less than a double's rounding from 16 digits on."""
    pick, net, bound = random.Random(seed), Net(), 3 * 10**digits
    signs = {f"p{i}": pick.choice([1, -1]) for i in range(places)}
    for name in (f"{kind}{i}" for i in range(places) for kind in ("a", "b", "c", "d", "leak")):
        chosen = pick.sample(list(signs), 5)
        parts = [pick.randint(1, bound) * pick.choice([1, -1]) for _ in range(4)]
        parts.append(name.startswith("leak") - sum(parts))
        change = {place: signs[place] * part for place, part in zip(chosen, parts)}
        net.rule(name, {place: -amount for place, amount in change.items()}, change)
    tally = Counter(signs.values())
    net.marking = Counter({place: tally[-sign] for place, sign in signs.items()})
    return opened(net)


def knot(seed: int) -> Net:
    """A few places and weighted transitions that all take and give. Most are unbounded."""
    pick = random.Random(seed)
    places = [f"k{i}" for i in range(pick.randint(3, 6))]
    net = Net({place: pick.randint(0, 3) for place in places})
    for i in range(len(places) + pick.randint(0, 8)):
        net.rule(f"tie{i}", pick.choices(places, k=pick.randint(1, 4)), pick.choices(places, k=pick.randint(1, 4)))
    return net


def counters(depth: int, top: int) -> Net:
    """An odometer: each digit moves only when the one below has run to `top` and been wound back."""
    net = Net({"ready0": 1, **{f"left{i}": top for i in range(depth)}})
    net.rule("tick0", ["ready0", "left0"], ["ready0", "done0"])
    for i in range(1, depth + 1):
        net.rule(f"carry{i}", {"ready0": 1, f"done{i - 1}": top}, {f"winding{i}": 1, f"done{i - 1}": top})
        net.rule(f"wind{i}", [f"winding{i}", f"done{i - 1}"], [f"winding{i}", f"left{i - 1}"])
        counted = {f"left{i}": 1} if i < depth else {}
        net.rule(f"tick{i}", {f"winding{i}": 1, f"left{i - 1}": top, **counted},
                 {"ready0": 1, f"left{i - 1}": top, f"done{i}": i < depth})
    return net


def automaton(states: int, seed: int = 1) -> Net:
    """A random DAG automaton with two rules a state. One in five is a root, and one in five a leaf."""
    pick, net = random.Random(seed), Net()
    for i in range(2 * states):
        sides = [[f"q{pick.randrange(states)}" for _ in range(pick.choice([1, 2, 2, 3]) * (i % 5 != side))] for side in (0, 1)]
        net.rule(f"rule{i}", *sides)
    return net


def ranked(places: int, digits: int, seed: int = 1) -> Net:
    """Like `tangle`, but the long numbers are the weights of the hidden sum. Every fourth place weighs 1,
    and one of those makes up the sum of each transition."""
    pick, net = random.Random(seed), Net()
    weights = [pick.choice([1, -1]) * (pick.randint(1, 10**digits) if i % 4 else 1) for i in range(places)]
    for name in (f"{kind}{i}" for i in range(places * 4 // 5) for kind in ("a", "b", "c", "d", "leak")):
        light = pick.randrange(0, places, 4)
        change = {i: pick.choice([-3, -2, -1, 1, 2, 3]) for i in pick.sample(range(places), 4) if i != light}
        change[light] = weights[light] * (name.startswith("leak") - sum(weights[i] * amount for i, amount in change.items()))
        net.rule(name, {f"p{i}": -amount for i, amount in change.items()}, {f"p{i}": amount for i, amount in change.items()})
    return net


def stages(depth: int, gain: int = 2, seed: int = 1) -> Net:
    """A line of stages that each turn two of three goods into two others. `gain` only changes the units."""
    pick, net = random.Random(seed), Net()
    for good in "abc":
        net.rule(f"buy_{good}", (), [f"{good}0"])
        net.rule(f"sell_{good}", [f"{good}{depth}"], ())
    for i in range(depth):
        for k, (used, made) in enumerate([("ab", "bc"), ("bc", "ca"), ("ca", "ab")] * 2):
            net.rule(f"make{i}_{k}", {f"{good}{i}": pick.randint(1, 3) for good in used},
                     {f"{good}{i + 1}": gain * pick.randint(1, 3) for good in made})
    return net


def islands(count: int, seed: int = 1) -> Net:
    """Lines of three steps with unrelated weights, whose waste goes to one place that anything may fill or empty."""
    pick, net = random.Random(seed), Net()
    net.rule("dump", (), ["waste"])
    net.rule("collect", ["waste"], ())
    for i in range(count):
        bought, used, made, sold = (pick.randint(1, 10**6) for _ in range(4))
        net.rule(f"buy{i}", (), {f"raw{i}": bought})
        net.rule(f"make{i}", {f"raw{i}": used}, {f"good{i}": made, "waste": 1})
        net.rule(f"sell{i}", {f"good{i}": sold}, ())
    return net


def walked(net: Net, seed: str, steps: int) -> dict[str, int]:
    """Where a random run ends."""
    rng, tokens, rules = random.Random(seed), Counter(net.marking), list(net.rules.values())
    for _ in range(steps):
        start = rng.randrange(len(rules))
        for takes, gives in rules[start:] + rules[:start]:
            if all(tokens[place] >= weight for place, weight in takes.items()):
                tokens.subtract(takes)
                tokens.update(gives)
                break
    return dict(+tokens)


def branches(width: int, length: int = 1, faulty: int | None = None) -> Net:
    """A process with parallel branches, each of `length` choices in a row. One may be able to skip the join."""
    net = Net({"start": 1})
    net.rule("split", ["start"], [f"b{i}_0" for i in range(width)])
    for i in range(width):
        for k in range(length):
            net.rule(f"quick{i}_{k}", [f"b{i}_{k}"], [f"b{i}_{k + 1}"])
            net.rule(f"begin{i}_{k}", [f"b{i}_{k}"], [f"busy{i}_{k}"])
            net.rule(f"finish{i}_{k}", [f"busy{i}_{k}"], [f"b{i}_{k + 1}"])
    net.rule("join", [f"b{i}_{length}" for i in range(width)], ["end"])
    if faulty is not None:
        net.rule("escape", [f"busy{faulty}_{length - 1}"], ["end"])
    return net
