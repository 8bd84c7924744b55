"""Ordinary shapes of net, at any size, on which cost should grow only with the size."""

from __future__ import annotations

import random
from pathlib import Path
from typing import Callable

from stress import Net, load

MODELS = Path(__file__).resolve().parents[2] / "models"


def machines(count: int) -> Net:
    """State machines that share nothing, each with five states and two ways on from each."""
    net = Net(f"m{m}s0" for m in range(count))
    for m in range(count):
        for k in range(10):
            net.rule(f"m{m}t{k}", [f"m{m}s{k // 2}"], [f"m{m}s{(k // 2 + 1 + k % 2) % 5}"])
    return net


def relay(count: int) -> Net:
    """Such machines in a row: each can hand its token to the next, and all can reset under one lock."""
    net = machines(count)
    net.marking["lock"] = 1
    for m in range(count):
        net.rule(f"hand{m}", [f"m{m}s4"], [f"m{m + 1}s0"])
        net.rule(f"seize{m}", [f"m{m}s2", "lock"], [f"m{m}held"])
        net.rule(f"reset{m}", [f"m{m}held"], [f"m{m}s0", "lock"])
    return net


def process(width: int) -> Net:
    """A workflow net: one parallel split, with a choice in each branch."""
    net = Net(["in"])
    net.rule("split", ["in"], [f"todo{i}" for i in range(width)])
    for i in range(width):
        net.rule(f"do{i}", [f"todo{i}"], [f"done{i}"])
        net.rule(f"skip{i}", [f"todo{i}"], [f"done{i}"])
    net.rule("join", [f"done{i}" for i in range(width)], ["out"])
    return net


def blocks(count: int) -> Net:
    """A workflow net: a row of parallel splits, each with a loop in one branch."""
    net = Net(["at0"])
    for i in range(count):
        net.rule(f"split{i}", [f"at{i}"], [f"todo{i}", f"aside{i}"])
        net.rule(f"do{i}", [f"todo{i}"], [f"done{i}"])
        net.rule(f"redo{i}", [f"done{i}"], [f"todo{i}"])
        net.rule(f"join{i}", [f"done{i}", f"aside{i}"], [f"at{i + 1}"])
    return net


def staffed(net: Net, cases: int, seed: int = 0) -> Net:
    """Each step holds one of the clerks while it lasts."""
    pick, busy = random.Random(seed), Net({**dict.fromkeys(net.marking, cases), "clerk0": 1, "clerk1": 2})
    for name, (takes, gives) in net.rules.items():
        clerk = f"clerk{pick.randrange(2)}"
        busy.rule(f"{name}.begin", [*takes.elements(), clerk], [f"{name}.busy"])
        busy.rule(f"{name}.end", [f"{name}.busy"], [*gives.elements(), clerk])
    return busy


def fork(width: int) -> Net:
    """A parallel split that leads back to its start."""
    net = process(width)
    net.rules = {name: rule for name, rule in net.rules.items() if not name.startswith("skip")}
    net.rule("join", [f"done{i}" for i in range(width)], ["in"])
    return net


def blocked(length: int) -> Net:
    """A ring with one token, and halfway a step that needs two."""
    net = Net(["at0"])
    for i in range(length):
        need = 2 if i == length // 2 else 1
        net.rule(f"go{i}", {f"at{i}": need}, {f"at{(i + 1) % length}": need})
    return net


def hub(clients: int) -> Net:
    """Clients that share one lock."""
    net = Net(["lock", *(f"idle{i}" for i in range(clients))])
    for i in range(clients):
        net.rule(f"ask{i}", [f"idle{i}"], [f"waiting{i}"])
        net.rule(f"enter{i}", [f"waiting{i}", "lock"], [f"busy{i}"])
        net.rule(f"exit{i}", [f"busy{i}"], [f"idle{i}", "lock"])
    return net


def grid(cells: int) -> Net:
    """One token that moves right or down on a torus."""
    side, net = round(cells**0.5), Net(["c0_0"])
    for x in range(side):
        for y in range(side):
            net.rule(f"right{x}_{y}", [f"c{x}_{y}"], [f"c{(x + 1) % side}_{y}"])
            net.rule(f"down{x}_{y}", [f"c{x}_{y}"], [f"c{x}_{(y + 1) % side}"])
    return net


def pipeline(stages: int) -> Net:
    """Buffers of one slot, in a row."""
    net = Net(f"free{i}" for i in range(stages))
    for i in range(stages + 1):
        before, after = [i - 1] * (i > 0), [i] * (i < stages)
        net.rule(f"move{i}", [f"full{k}" for k in before] + [f"free{k}" for k in after],
                 [f"free{k}" for k in before] + [f"full{k}" for k in after])
    return net


def mesh(cells: int) -> Net:
    """A marked graph: on a torus, each step waits for its left and its upper neighbour."""
    side = round(cells**0.5)
    net = Net(place for i in range(side) for place in (f"h0_{i}", f"v{i}_0"))
    for x in range(side):
        for y in range(side):
            net.rule(f"t{x}_{y}", [f"h{x}_{y}", f"v{x}_{y}"], [f"h{(x + 1) % side}_{y}", f"v{x}_{(y + 1) % side}"])
    return net


def philosophers(seats: int) -> Net:
    """Each takes the left fork and then the right one."""
    net = Net(place for i in range(seats) for place in (f"think{i}", f"fork{i}"))
    for i in range(seats):
        right = f"fork{(i + 1) % seats}"
        net.rule(f"left{i}", [f"think{i}", f"fork{i}"], [f"wait{i}"])
        net.rule(f"right{i}", [f"wait{i}", right], [f"eat{i}"])
        net.rule(f"rest{i}", [f"eat{i}"], [f"think{i}", f"fork{i}", right])
    return net


def copies_of(one: Net, count: int) -> Net:
    net = Net({f"{place}_{i}": tokens for i in range(count) for place, tokens in one.marking.items()})
    for i in range(count):
        for name, (takes, gives) in one.rules.items():
            net.rule(f"{name}_{i}", {f"{p}_{i}": w for p, w in takes.items()}, {f"{p}_{i}": w for p, w in gives.items()})
    return net


def copies(count: int) -> Net:
    """Of the example with all four classes of transition."""
    return copies_of(load(MODELS / "workshop.pnml"), count)


SIZES: dict[Callable[[int], Net], int] = {
    machines: 2000, relay: 2000, fork: 10000, blocked: 10000, process: 5000, hub: 5000, grid: 10000, pipeline: 10000, mesh: 10000,
    philosophers: 5000, copies: 2000}
