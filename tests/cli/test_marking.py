"""marking, reversible and reduce, against complete exploration of bounded nets."""

import json
import random
import xml.etree.ElementTree as ET

import oracle
import stress
from harness import MODELS, Case, seeds


def typed(state):
    return ",".join(f"{place}={tokens}" for place, tokens in state)


def some_target(net, seed):
    pick = random.Random(seed)
    if seed % 3:
        return pick.choice(sorted(oracle.explore(net, oracle.key(net.marking))))
    return oracle.key(pick.choices(net.places(), k=sum(net.marking.values())))


def mutual(net, x, y):
    return y in oracle.explore(net, x) and x in oracle.explore(net, y)


class Methods(Case):
    def test_the_complete_procedure_alone_gives_the_same_answers(self):
        nets = [stress.knot(seed) for seed in seeds(60)]
        others = "structure,witness,flow,search,state-equation,walk,tour,backward"
        for usual, alone in zip(self.ask_each("marking", nets, "--transitions"),
                                self.ask_each("marking", nets, "--transitions", "--without", others, "--timeout", 5, status=(0, 4))):
            self.assertEqual([t for t in usual["cyclic"] if t not in alone["undecided"]], alone["cyclic"])

    def test_statistics_name_the_method_that_found_the_run(self):
        said = self.call("marking", MODELS / "quorum.pnml", "--marking", "home=3", "--statistics").err
        self.assertRegex(said, r"search +\d+ units of work .* found 1")
        said = self.call("marking", MODELS / "quorum.pnml", "--marking", "home=3", "--statistics", "--without", "search").err
        self.assertNotIn("search ", said.replace("local-search", ""))
        self.assertIn("found 1", said)

    def test_without_any_method_the_answer_is_unknown(self):
        names = self.call("marking", MODELS / "batch.pnml", "--without", "serch", status=2).err
        self.assertIn("did you mean 'search'", names)
        every = names.split(" takes ")[1].split(",")[0].replace("|", ",")
        self.assertEqual(self.ask("marking", MODELS / "batch.pnml", "--without", every, "--timeout", 0.2, status=4)["verdict"], "unknown")


class Searches(Case):
    def test_two_steps_are_found_however_much_is_enabled(self):
        said = self.call("marking", self.save("islands.pnml", stress.islands(20000).pnml())).out
        self.assertRegex(said, r"Witness +dump, collect\n")

    def test_marking_agrees_with_exploration(self):
        nets = [oracle.tiny(seed, conservative=True) for seed in seeds(200)]
        for seed, report in enumerate(self.ask_each("marking", nets)):
            cyclic = bool(oracle.on_cycles(nets[seed], oracle.key(nets[seed].marking)))
            self.assertEqual(report["verdict"], "yes" if cyclic else "no", seed)

    def test_reversible_agrees_with_exploration(self):
        proofs = set()
        for seed in seeds(200):
            net = oracle.tiny(seed, conservative=True)
            path, target = self.save("net.pnml", net.pnml()), some_target(net, seed)
            report = self.ask("reversible", path, "--to", typed(target))
            self.assertEqual(report["verdict"] == "yes", mutual(net, oracle.key(net.marking), target), seed)
            self.call("verify", path, "-", input=json.dumps(report).encode())
            proofs |= report["certificate"].keys()
        self.assertLessEqual({"run", "back", "invariant", "closure"}, proofs)

    def test_examples(self):
        for name, verdict in (("mutex", "yes"), ("quorum", "no"), ("batch", "yes"), ("growth", "yes")):
            self.call("marking", MODELS / f"{name}.pnml", "--expect", verdict)

    def test_counts_never_wrap(self):
        for weight in (2**32, 2**63, 2**64):
            net = stress.Net({"p": 1})
            net.rule("up", ["p"], {"q": weight})
            net.rule("down", {"q": weight + 1}, {"p": 1, "q": 1})
            self.call("marking", self.save("net.pnml", net.pnml()), "--expect", "no")
        self.call("reversible", MODELS / "enzyme.pnml", "--to", f"product={10**40}", "--expect", "yes")

    def test_a_deep_closure_is_counted_exactly(self):
        net = stress.Net({"a": 200, "b": 300})
        for full, empty in ("ax", "by"):
            net.rule(f"from_{full}", full * 2, empty * 2)
            net.rule(f"to_{full}", empty * 2, full * 2)
        report = self.ask("reversible", self.save("net.pnml", net.pnml()), "--to", "a=199,x=1,b=300", "--without", "lattice,unfold,backward")
        self.assertIn(int(report["certificate"]["closure"]["markings"]), (101 * 151, 100 * 151))

    def test_many_processes_answer_one_request(self):
        net = stress.Net({"idle": 1})
        net.rule("ask", ["idle"], [f"asked{i}" for i in range(300)])
        net.rule("close", {"answers": 300}, ["idle"])
        for i in range(300):
            for way in "ab":
                net.rule(f"think{i}{way}", [f"asked{i}"], [f"thought{i}{way}"])
                net.rule(f"answer{i}{way}", [f"thought{i}{way}"], ["answers"])
        self.call("marking", self.save("net.pnml", net.pnml()), "--expect", "yes")


class Reduce(Case):
    def satisfiable(self, folder):
        """Explores an exported net, and evaluates its query on every marking."""
        net = stress.load(folder / "model.pnml")
        conjuncts = ET.parse(folder / "ReachabilityCardinality.xml").findall(
            "{*}property/{*}formula/{*}exists-path/{*}finally/{*}conjunction/{*}integer-le")
        self.assertGreaterEqual(len(conjuncts), 2)

        def value(term, marking):
            return sum(marking.get(p.text, 0) for p in term) if len(term) else int(term.text)

        return any(all(value(left, dict(state)) <= value(right, dict(state)) for left, right in conjuncts)
                   for state in oracle.explore(net, oracle.key(net.marking)))

    def test_the_queries_give_the_answers(self):
        for seed in seeds(60):
            net, out = oracle.tiny(seed, conservative=True), self.folder / f"out{seed}"
            x = oracle.key(net.marking)
            self.call("reduce", self.save("net.pnml", net.pnml()), "-o", out, "--each")
            manifest, successors = json.loads((out / "manifest.json").read_text()), dict(oracle.steps(net, x))
            self.assertEqual(self.satisfiable(out / manifest["combined"]), bool(oracle.on_cycles(net, x)), seed)
            self.assertEqual([instance["transition"] for instance in manifest["instances"]], list(successors))
            for instance in manifest["instances"]:
                y = oracle.key({p: int(n) for p, n in {**manifest["x"], **instance["y_where_not_x"]}.items()})
                self.assertEqual(y, successors[instance["transition"]])
                self.assertEqual(self.satisfiable(out / instance["folder"]), mutual(net, x, y), seed)
            target = some_target(net, seed)
            self.call("reduce", "net.pnml", "-o", out, "--to", typed(target))
            self.assertEqual(self.satisfiable(out / "there") and self.satisfiable(out / "back"), mutual(net, x, target))

    def test_ids_are_made_plain_and_distinct(self):
        net = stress.Net({"a.b": 1, "waiting": 0})
        net.rule("first_t", ["a.b"], ["a_b"])
        net.rule("t", ["a.b"], ["a.b"])
        self.call("reduce", self.save("net.pnml", net.pnml()), "-o", "out")
        exported = stress.load(self.folder / "out/combined/model.pnml")
        self.assertEqual((len(exported.places()), len(exported.rules)), (5, 4))
        self.assertEqual(list(json.loads((self.folder / "out/manifest.json").read_text())["renamed"]), ["a.b"])
        self.assertTrue(self.satisfiable(self.folder / "out/combined"))
