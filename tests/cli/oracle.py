"""Brute force on tiny nets, sharing nothing with pncycle."""

import random
from collections import Counter

from stress import Net


def tiny(seed, conservative=False):
    """A conservative net gives no more tokens than it takes, so it is bounded."""
    pick = random.Random(seed)
    places = [f"p{i}" for i in range(pick.randint(1, 4))]
    net = Net({place: pick.choice([0, 1, 1, 2]) for place in places})
    for i in range(pick.randint(1, 7)):
        taken = pick.choice([1, 1, 2, 3] if conservative else [0, 0, 1, 1, 2])
        given = taken - (pick.random() < 0.15) if conservative else pick.choice([0, 0, 1, 1, 2])
        net.rule(f"t{i}", pick.choices(places, k=taken), pick.choices(places, k=given))
    return net


def key(marking):
    return tuple(sorted((+Counter(marking)).items()))


def steps(net, state):
    marking = Counter(dict(state))
    for name, (takes, gives) in net.rules.items():
        if all(marking[place] >= weight for place, weight in takes.items()):
            yield name, key(marking - takes + gives)


def explore(net, start, most_tokens=float("inf")):
    """The reachability graph, cut at a total of tokens."""
    graph, pending = {}, [start]
    while pending:
        state = pending.pop()
        if state not in graph:
            graph[state] = [(t, s) for t, s in steps(net, state) if sum(n for _, n in s) <= most_tokens]
            pending += [after for _, after in graph[state]]
    return graph


def on_cycles(net, start, most_tokens=float("inf")):
    """The transitions on cycles through `start`."""
    graph, sources = explore(net, start, most_tokens), {}
    for state, edges in graph.items():
        for name, after in edges:
            sources.setdefault(after, []).append((name, state))
    returning, pending, found = {start}, [start], set()
    while pending:
        for name, state in sources.get(pending.pop(), []):
            found.add(name)
            if state not in returning:
                returning.add(state)
                pending.append(state)
    return found


def coverable(net, target):
    """The backward search: minimal markings from which the target can be covered."""
    basis, pending = [], [Counter(target)]
    while pending:
        wanted = pending.pop()
        if all(known - wanted for known in basis):
            basis.append(wanted)
            pending += [wanted - gives + takes for takes, gives in net.rules.values()]
    return any(not wanted - net.marking for wanted in basis)
