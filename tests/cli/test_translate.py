"""The three reductions, each against an oracle of its own."""

import itertools
import random
import re
from collections import Counter

import oracle
import stress
from harness import MODELS, Case, scale_timeouts, seeds


def nullable(productions):
    known = set()
    for _ in productions:
        known |= {head for head, body in productions if set(body) <= known}
    return known


def smallest_dag(rules, most_nodes):
    """Tries every sequence of nodes, in an order in which edges point forward."""
    open_edges = {()}
    for size in range(1, most_nodes + 1):
        open_edges = {oracle.key(Counter(dict(edges)) - takes + gives)
                      for edges, (takes, _, gives) in itertools.product(open_edges, rules)
                      if not takes - Counter(dict(edges))}
        if () in open_edges:
            return size
    return None


class Translations(Case):
    def test_grammars_agree_with_the_nullable_computation(self):
        for seed in seeds(80):
            pick = random.Random(seed)
            symbols = ["S", "Ж", "<x>", "r1", "start"]
            productions = [(pick.choice(symbols), pick.choices(symbols + ["'a'"], k=pick.choice([0, 1, 1, 2, 3])))
                           for _ in range(pick.randint(1, 9))]
            text = "".join(f"{head} -> {' '.join(body)}\n" for head, body in productions)
            pnml = self.call("translate", "grammar", "-", input=text.encode()).stdout
            self.assertEqual(self.ask("check", "-", input=pnml)["verdict"] == "yes",
                             productions[0][0] in nullable(productions), text)

    def assert_accepted(self, dot, rules):
        labels = dict(re.findall(r'^  (n\d+) \[label="(.*)"\];', dot, re.M))
        edges = re.findall(r'^  (n\d+) -> (n\d+) \[label="(.*)"\];', dot, re.M)
        for node, label in labels.items():
            incoming, outgoing = (Counter(edge[2] for edge in edges if edge[end] == node) for end in (1, 0))
            self.assertIn((incoming, label, outgoing), rules)
        self.assertTrue(all(int(source[1:]) < int(target[1:]) for source, target, _ in edges))
        connected = {"n0"}
        for _ in labels:
            connected |= {end for edge in edges if connected & set(edge[:2]) for end in edge[:2]}
        self.assertEqual(connected, set(labels))
        return len(labels)

    def test_automata_agree_with_enumeration(self):
        sizes = set()
        for seed in seeds(120):
            pick = random.Random(seed)
            rules = [(Counter(pick.choices("pqr", k=i != 0 and pick.choice([1, 1, 2]))), pick.choice("ab"),
                      Counter(pick.choices("pqr", k=i != 1 and pick.choice([1, 1, 2])))) for i in range(pick.randint(2, 7))]
            text = "".join("{%s} -%s-> {%s}\n" % (", ".join(a.elements()), label, ", ".join(b.elements()))
                           for a, label, b in rules)
            report = self.ask("dag", self.save("a.dag", text), "--example", f"{seed}.dot")
            size = smallest_dag(rules, 14)
            self.assertEqual(report["verdict"] == "yes", size is not None, text)
            self.assertEqual((self.folder / f"{seed}.dot").exists(), size is not None)
            if size:
                self.assertEqual(self.assert_accepted((self.folder / f"{seed}.dot").read_text(), rules), size, text)
            sizes.add(size)
        self.assertGreater(len(sizes), 5)

    @scale_timeouts
    def test_lossy_nets_agree_with_backward_coverability(self, scale):
        verdicts = Counter()
        for seed in range(60):
            net, pick = oracle.tiny(seed, conservative=seed % 2), random.Random(seed)
            target = Counter(pick.choices(net.places(), k=3))
            self.call("translate", "lossy", self.save("net.pnml", net.pnml()), "-o", "lossy.pnml",
                      "--to", ",".join(f"{place}={tokens}" for place, tokens in target.items()))
            if oracle.coverable(net, target):
                verdict = self.ask("marking", "lossy.pnml", "--expect", "yes")["verdict"]
            else:
                verdict = self.ask("marking", "lossy.pnml", "--timeout", 0.2 * scale, "--expect", "no", status=(0, 4))["verdict"]
            verdicts[verdict] += 1
        self.assertGreater(min(verdicts["yes"], verdicts["no"]), 10)

    def test_dag_reports_the_net_that_translate_writes(self):
        path = self.save("a.dag", "{} -a-> {r1, automaton, x+y}\n{r1, automaton, x+y} -b-> {}\n{z} -c-> {}\n")
        direct = self.ask("dag", path)
        piped = self.ask("check", "-", input=self.call("translate", "dag", path).stdout)
        self.assertEqual({**direct, "model": "-"}, piped)

    def test_unusable_rules_come_with_lines_and_reasons(self):
        out = self.call("dag", MODELS / "diamond.dag").out
        self.assertIn("line 6: r5 (fork) starts an edge in state loose", out)
        self.assertIn("line 7: r6 (step) needs an incoming edge in state unborn", out)

    def test_a_huge_example_is_given_as_its_run(self):
        rules = ["{} -root-> {q0}", "{q30} -leaf-> {}"] + [f"{{q{i}}} -a-> {{q{i + 1}, q{i + 1}}}" for i in range(30)]
        done = self.call("dag", self.save("a.dag", "\n".join(rules)), "--example", "e.dot")
        self.assertIn("over 100,000 nodes", done.err)
        self.assertIn(f"r2 (leaf) x{2**30}", (self.folder / "e.dot").read_text())

    def test_text_is_read_however_it_was_saved(self):
        for kind, name in (("dag", "diamond.dag"), ("grammar", "nullable.cfg")):
            text = (MODELS / name).read_text()
            expected = self.call("translate", kind, MODELS / name).stdout
            for saved in (text.encode("utf-8-sig"), text.encode("utf-16"), ("\ufeff" + text).encode("utf-16-be"),
                          text.replace("\n", "\r\n\r\n"), text.replace("\n", "\r"), text.replace(" ", "\t"),
                          text.replace("->", "→"), text.rstrip()):
                self.assertEqual(self.call("translate", kind, self.save("v", saved)).stdout, expected)
            unmarked = self.call("translate", kind, self.save("v", text.encode("utf-16-be")), status=3)
            self.assertIn("save the file as UTF-8", unmarked.err)

    def test_a_mistake_names_file_line_and_column(self):
        done = self.call("translate", "grammar", self.save("g.cfg", "S -> A\nA B\n").name, "-o", "out", status=3)
        self.assertEqual(done.err, "pncycle: g.cfg:2:3: expected '->', but found 'B'\n")
        self.assertEqual(self.files(), ["g.cfg"])

    def test_the_lossy_net_is_the_papers(self):
        self.call("translate", "lossy", MODELS / "quorum.pnml", "--to", "away=2", "-o", "lossy.pnml")
        rules = stress.load(self.folder / "lossy.pnml").rules
        self.assertEqual(rules["down"], ({"away": 2, "steps": 1}, {"away": 2}))
        self.assertEqual(rules["reset"], ({"away": 2}, {"home": 2}))
        self.assertEqual(rules["lose_home"], ({"home": 1}, {"steps": 1}))
