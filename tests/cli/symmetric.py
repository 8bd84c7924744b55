"""Small symmetric nets as nested tuples: their PNML, and a direct interpreter that shares nothing with the unfolder."""

import itertools
import operator
from collections import Counter

from harness import document

SORTS = {"C": ["c0", "c1", "c2"], "F": ["f0", "f1"], "R": [-1, 0, 1, 2], "B": [False, True], "D": ["dot"], "Q": ["low", "high"]}
SORTS["P"] = list(itertools.product(SORTS["C"], SORTS["R"]))
PARTS = {"c0": "low", "c1": "low", "c2": "high"}
VARIABLES = {"x": "C", "y": "C", "f": "F", "i": "R", "j": "R", "b": "B", "q": "Q", "p": "P"}
ORDERS = {"equality": operator.eq, "inequality": operator.ne, "lessthan": operator.lt, "lessthanorequal": operator.le,
          "greaterthan": operator.gt, "greaterthanorequal": operator.ge}
RANGE = '<finiteintrange start="-1" end="2"/>'


def user(sort):
    return f'<usersort declaration="{sort}"/>'


def xml(term):
    if isinstance(term, str):
        return term if term.startswith("<") else f'<variable refvariable="{term}"/>'
    if isinstance(term, int):
        return f'<numberconstant value="{term}"><natural/></numberconstant>'
    word, *rest = term
    if word == "constant":
        return {"R": f'<finiteintrangeconstant value="{rest[1]}">{RANGE}</finiteintrangeconstant>', "D": "<dotconstant/>",
                "B": f'<booleanconstant value="{str(rest[1]).lower()}"/>'}.get(rest[0], f'<useroperator declaration="{rest[1]}"/>')
    if word in ("all", "empty"):
        return f"<{word}>{user(rest[0])}</{word}>"
    opening = {"partitionelementof": 'partitionelementof refpartition="Q"', "twice": 'useroperator declaration="twice"'}.get(word, word)
    return f"<{opening}>" + "".join(f"<subterm>{xml(part)}</subterm>" for part in rest) + f"</{opening.split()[0]}>"


def label(name, term):
    return "" if term is None else f"<{name}><structure>{xml(term)}</structure></{name}>"


def constants(sort):
    return "".join(f'<feconstant id="{c}" name="{c[1:]}"/>' for c in SORTS[sort])


DECLARATIONS = (
    "".join(f'<namedsort id="{sort}" name="{sort}">{body}</namedsort>' for sort, body in {
        "P": f'<productsort>{user("C")}{user("R")}</productsort>', "C": f'<cyclicenumeration>{constants("C")}</cyclicenumeration>',
        "F": f'<finiteenumeration>{constants("F")}</finiteenumeration>', "R": RANGE, "B": "<bool/>", "D": "<dot/>"}.items()) +
    f'<partition id="Q" name="Q">{user("C")}' + "".join(
        f'<partitionelement id="{part}" name="{part}">' + "".join(xml(("constant", "C", c)) for c in PARTS if PARTS[c] == part) + "</partitionelement>"
        for part in SORTS["Q"]) + "</partition>" +
    "".join(f'<variabledecl id="{v}" name="{v}">{user(sort)}</variabledecl>' for v, sort in VARIABLES.items()) +
    f'<namedoperator id="twice" name="twice"><parameter><variabledecl id="m" name="m"><multisetsort>{user("C")}</multisetsort></variabledecl>'
    f'</parameter><def>{xml(("add", "m", "m"))}</def></namedoperator>')


def pnml(places, guards, arcs, declarations=""):
    """places: id to (sort, marking); guards: id to term; arcs: (source, target, term). Each stands on a line of its own."""
    lines = [f'<place id="{p}">{label("type", user(sort))}{label("hlinitialMarking", marking)}</place>' for p, (sort, marking) in places.items()]
    lines += [f'<transition id="{t}">{label("condition", guard)}</transition>' for t, guard in guards.items()]
    lines += [f'<arc id="a{k}" source="{s}" target="{t}">{label("hlinscription", term)}</arc>' for k, (s, t, term) in enumerate(arcs)]
    return document("\n".join(lines + [label("declaration", f"<declarations>{DECLARATIONS}{declarations}</declarations>")])).encode()


def bag(term, binding):
    result = value(term, binding)
    return result if isinstance(result, Counter) else Counter([result])


def value(term, binding):
    if not isinstance(term, tuple):
        return binding[term] if isinstance(term, str) else term
    word, *rest = term
    if word in ("constant", "all", "empty"):
        return rest[1] if word == "constant" else Counter(SORTS[rest[0]] if word == "all" else [])
    v = [value(part, binding) for part in rest]
    m = [x if isinstance(x, Counter) else Counter([x]) for x in v]
    if word in ORDERS:
        return ORDERS[word](*(SORTS["Q"].index(x) if x in SORTS["Q"] else x for x in v))
    return {
        "successor": lambda: f"c{(int(v[0][1]) + 1) % 3}", "predecessor": lambda: f"c{(int(v[0][1]) - 1) % 3}",
        "partitionelementof": lambda: PARTS[v[0]], "and": lambda: all(v), "or": lambda: any(v), "not": lambda: not v[0],
        "imply": lambda: not v[0] or v[1], "contains": lambda: m[1] <= m[0], "cardinality": lambda: m[0].total(),
        "cardinalityof": lambda: m[0][v[1]], "addition": lambda: sum(v), "mult": lambda: v[0] * v[1], "mod": lambda: v[0] % v[1],
        "div": lambda: v[0] // v[1], "lt": lambda: v[0] < v[1], "add": lambda: sum(m, Counter()), "subtract": lambda: m[0] - m[1],
        "twice": lambda: m[0] + m[0], "numberof": lambda: sum([m[1]] * v[0], Counter()), "scalarproduct": lambda: sum([m[1]] * v[0], Counter()),
        "tuple": lambda: Counter({(a, b): m[0][a] * m[1][b] for a in m[0] for b in m[1]}) if any(isinstance(x, Counter) for x in v) else tuple(v),
    }[word]()


def variables(term):
    if isinstance(term, tuple):
        return set() if term[0] in ("constant", "all", "empty") else set().union(*map(variables, term[1:]))
    return {term} & set(VARIABLES)


def spelled(colour, separator):
    if isinstance(colour, tuple):
        return separator.join(spelled(part, separator) for part in colour)
    return colour[1:] if colour in SORTS["C"] + SORTS["F"] else str(colour).lower()


def tokens(place, sort, multiset):
    return Counter({place if sort == "D" else f"{place}({spelled(c, ',')})": n for c, n in multiset.items() if n})


def interpret(places, guards, arcs):
    """The marking, and each binding's inputs and outputs, by name."""
    marking = sum((tokens(p, sort, bag(term, {})) for p, (sort, term) in places.items() if term), Counter())
    steps = {}
    for t, guard in guards.items():
        used = variables(guard).union(*(variables(term) for *ends, term in arcs if t in ends))
        names = [v for v in VARIABLES if v in used]
        for colours in itertools.product(*(SORTS[VARIABLES[v]] for v in names)):
            binding = dict(zip(names, colours))
            if guard is None or value(guard, binding):
                name = f"{t}({','.join(f'{v}={spelled(c, chr(59))}' for v, c in binding.items())})" if names else t
                steps[name] = [sum((tokens(arc[side], places[arc[side]][0], bag(arc[2], binding)) for arc in arcs if arc[1 - side] == t), Counter())
                               for side in (0, 1)]
    return marking, steps


class Dice:
    def __init__(self, random, names):
        self.pick, self.names = random.choice, names

    def colour(self, sort, depth=2):
        options = [lambda v=v: v for v in self.names if VARIABLES[v] == sort] * 3
        options.append(lambda: ("tuple", self.colour("C"), self.colour("R")) if sort == "P" else ("constant", sort, self.pick(SORTS[sort])))
        if depth:
            options += {"C": [lambda: (self.pick(["successor", "predecessor"]), self.colour("C", depth - 1))] * 2,
                        "Q": [lambda: ("partitionelementof", self.colour("C"))], "B": [lambda: self.truth(0)]}.get(sort, [])
        return self.pick(options)()

    def number(self):
        count = self.pick([("cardinality", self.bag("C", 1, False)), ("cardinalityof", self.bag("C", 1, False), self.colour("C"))])
        return self.pick([0, 1, 1, 2, 2, 3, count, (self.pick(["addition", "mult", "mod", "div"]), count, 2)])

    def bag(self, sort, depth=2, subtracts=True):
        inner = lambda sort=sort: self.bag(sort, depth - 1, subtracts)
        options = [lambda: self.colour(sort)] * 4 + [lambda: (self.pick(["all", "all", "empty"]), sort)]
        if depth:
            options += [lambda: ("add", inner(), inner()), lambda: (self.pick(["numberof", "scalarproduct"]), self.number() if subtracts else 2, inner())]
            options += [lambda: ("subtract", self.pick([("all", sort), ("add", ("all", sort), inner())]), inner())] * subtracts
            options += {"P": [lambda: ("tuple", inner("C"), inner("R"))] * 3, "C": [lambda: ("twice", inner())]}.get(sort, [])
        return self.pick(options)()

    def truth(self, depth=2):
        sort = self.pick("CCCRRFQP")
        options = [lambda: (self.pick(list(ORDERS)[:2 if sort == "P" else 6]), self.colour(sort), self.colour(sort))] * 3
        if depth:
            options += [lambda: (self.pick(["and", "or", "imply"]), self.truth(depth - 1), self.truth(depth - 1))] * 5
            options += [lambda: ("not", self.truth(depth - 1)), lambda: self.colour("B"), lambda: ("lt", self.number(), 2),
                        lambda: ("contains", self.bag("C", 1, False), self.bag("C", 1, False))]
        return self.pick(options)()


def random_net(random):
    places = {f"p{k}": (sort, Dice(random, []).bag(sort, 2, False)) for k, sort in enumerate(random.choices("CCPPRFBDQ", k=3))}
    guards, arcs = {}, []
    for t in "t", "u":
        dice = Dice(random, random.sample(list(VARIABLES), 2) + ["x"])
        guards[t] = random.choice([None, dice.truth(), dice.truth(3)])
        for p in random.choices(list(places), k=3):
            arcs.append((*random.choice([(p, t), (t, p)]), dice.bag(places[p][0])))
    return places, guards, arcs
