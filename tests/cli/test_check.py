"""check and verify: the examples, brute force and the stress nets."""

import json

import oracle
import stress
from harness import MODELS, Case, seeds


class Examples(Case):
    def test_each_example_shows_what_it_says(self):
        expected = {
            ("enzyme", "none"): "supply express bind unbind catalyse export degrade",
            ("catalyst", "none"): "",
            ("catalyst", "all"): "supply refine ship",
            ("rounds", "none"): "borrow1 return1 borrow2 return2",
            ("growth", "none"): "seed grow1 grow2 grow3 grow4 harvest",
            ("quorum", "initial"): "convene adjourn",
            ("workshop", "initial"): "receive cancel start finish",
        }
        for (name, support), cyclic in expected.items():
            with self.subTest(name=name, support=support):
                report = self.ask("check", MODELS / f"{name}.pnml", "--support", support)
                self.assertEqual(report["cyclic"], cyclic.split())
                self.call("verify", MODELS / f"{name}.pnml", "-", input=json.dumps(report).encode())

    def test_marking_replaces_the_initial_one(self):
        self.save("m.json", '{"licence": 1, "order": "0"}')
        for marking in ("licence=1", "@m.json"):
            report = self.ask("check", MODELS / "workshop.pnml", "--support=initial", "--marking", marking)
            self.assertEqual(report["marking"], {"licence": "1"})
            self.assertEqual(report["cyclic"], ["receive", "cancel", "outsource", "settle"])

    def test_sets_and_why(self):
        report = self.ask("check", MODELS / "rounds.pnml", "--sets", "--why", "discard2")
        self.assertEqual(len(report["sets"]["U"]), 10)
        self.assertNotIn("key0", report["sets"]["I+"])
        subjects = [reason.split()[0] for reason in report["why"]["reasons"]]
        self.assertEqual(subjects[:1] + subjects[-3:], ["discard2", "unload2", "open1", "unload1"])

    def test_the_rounds_are_the_papers(self):
        """Each round keeps what the first round of the smaller net has in both M and U."""
        nets, longest = [stress.knot(seed) for seed in seeds(30)] + [oracle.tiny(seed) for seed in seeds(150)], 0
        expected = [report["rounds"] for report in self.ask_each("check", nets, "--sets")]
        while nets:
            going_on = []
            for net, rounds, report in zip(nets, expected, self.ask_each("check", nets, "--sets")):
                removed = [t for t in net.rules if t not in report["sets"]["M"] or t not in report["sets"]["U"]]
                self.assertEqual(rounds[:1], [removed] if removed else [])
                net.rules = {t: sides for t, sides in net.rules.items() if t not in removed}
                going_on += [(net, rounds[1:])] if removed else []
            nets, expected, longest = [net for net, _ in going_on], [rounds for _, rounds in going_on], longest + 1
        self.assertGreater(longest, 2)
        self.assertIn("T4 is T3 without open2, discard2", self.call("check", MODELS / "rounds.pnml", "--sets").out)

    def test_a_report_for_another_net_is_rejected(self):
        self.call("check", MODELS / "enzyme.pnml", "--format", "json", "-o", "r.json")
        self.assertFalse(self.ask("verify", MODELS / "mutex.pnml", "r.json", status=1)["accepted"])
        self.refused("malformed", "JSON", "verify", MODELS / "enzyme.pnml", self.save("cut.json", '{"format":'))
        wide = self.save("wide.json", (self.folder / "r.json").read_text().encode("utf-16"))
        self.assertTrue(self.ask("verify", MODELS / "enzyme.pnml", wide)["accepted"])


class Properties(Case):
    def test_tiny_nets_agree_with_brute_force(self):
        nets = [oracle.tiny(seed) for seed in seeds(120)]
        for support in ("none", "initial", "all"):
            for seed, report in enumerate(self.ask_each("check", nets, "--support", support)):
                net, cyclic = nets[seed], set(report["cyclic"])
                marked = {"none": [], "initial": +net.marking, "all": net.places()}[support]
                start = oracle.key(dict.fromkeys(marked, 2))
                for spare in (4, 12):
                    found = oracle.on_cycles(net, start, 2 * len(marked) + spare)
                    if found == cyclic:
                        break
                self.assertEqual(cyclic, found, (seed, support))


class Stress(Case):
    def cyclic(self, net):
        return self.ask("check", self.save("net.pnml", net.pnml()))["cyclic"]

    def test_a_long_chain_needs_no_deep_stack(self):
        self.assertEqual(len(self.cyclic(stress.chain(50000))), 50002)

    def test_counts_may_have_hundreds_of_digits(self):
        self.assertEqual(len(self.cyclic(stress.chain(1000, 3))), 1002)

    def test_many_rounds(self):
        net = stress.ladder(500)
        self.assertEqual(self.cyclic(net), [t for t in net.rules if t.startswith(("borrow", "return"))])

    def test_a_leak_below_rounding_is_excluded(self):
        for digits, seed in ((0, 1), (6, 2), (16, 3), (40, 4)):
            net = stress.tangle(40, digits, seed)
            self.assertEqual(self.cyclic(net), [t for t in net.rules if not t.startswith("leak")])

    def test_the_same_input_gives_the_same_report(self):
        path = self.save("net.pnml", stress.grammar(2000).pnml())
        self.assertEqual(self.ask("check", path), self.ask("check", path))
