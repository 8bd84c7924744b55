"""What a no of sound or home tells a modeller, and alternative ends."""

import copy
import json
import random

import oracle
from harness import Case, seeds
from test_every_run import process
from test_forgeries import net_from

LOOPING = "i=1; split: i > a b; do: b > c; redo: c > b; ok: a > z; l: a > u; r: a > v; j: u v > z; join: z c > o"
MERGING = "i=1; alone: i > m; split: i > a b; x: a > m; y: b > m; on: m > n; end: n > o"
TWO_ENDS = "i=1; check: i > p; accept: p > yes; reject: p > no"


class Suspects(Case):
    def found(self, text, *options):
        model = self.save("net.pnml", net_from(text).pnml())
        report = self.ask("sound", model, "--final", "o=1", *options)
        said = " ".join(self.call("sound", model, "--final", "o=1", *options).out.split())
        return {node: why["reason"] for node, why in zip(report["suspects"], report["suspicions"], strict=True)}, said

    def test_each_reason(self):
        for text, node, reason, phrase in (
                ("i=1; a: i > p q; b: p > q; c: q > o", "q", "spare_output", "without the arc from a to q the process is sound"),
                ("i=1; a: i > p; b: p > q; c: p q > o", "c", "spare_input", "without the arc from p to c the process is sound"),
                ("i=1; a: i > p; b: p q > o", "q", "no_producer", "q is needed"),
                ("i=1; a: i > p q; b: p > o", "q", "no_consumer", "no step takes tokens from q"),
                ("i=1; a: i > p; spawn: p > p w; stop: p > q; take: q w > q; end: q > o", "w", "grows", "by repeating spawn"),
                (MERGING, "m", "merges", "merge in m"),
                (LOOPING, "l", "fatal", "before l, and not after"),
                (LOOPING, "j", "waits", "j waits for ever for a token in v"),
                (LOOPING, "u", "stays", "a token stays in u"),
                ("i=1; x: i > a; y: i > b; u: a > o; v: b > o; both: a b > c; after: c > o; twice: a a > o",
                 "twice", "dead", "twice never has"),
                ("i=1; t: i > o o", "o", "differs", "o is left with")):
            with self.subTest(reason):
                suspects, said = self.found(text)
                self.assertEqual(suspects.get(node), reason, said)
                self.assertIn(phrase, said)

    def test_a_step_that_only_waits_for_another_is_no_suspect(self):
        self.assertNotIn("join", self.found(LOOPING)[0])

    def test_long_names_lose_what_they_share(self):
        stem = "process_for_the_orders_of_the_year.as_generated_by_the_exporter."
        said = self.found(f"i=1; {stem}good: i > a b; {stem}bad: i > a; {stem}join: a b > c; {stem}end: c > o")[1]
        self.assertIn("Run bad", said)

    def test_a_loop_is_no_merge(self):
        self.assertNotIn("merges", self.found("i=1; a: i > p; b: p > q; again: q > p; c: q > r s; d: r > o; e: s z > o")[0].values())

    def test_tokens_left_over_are_followed_to_their_rest(self):
        self.assertIn("Left over a token in o, beyond", self.found(MERGING)[1])

    def test_steps_that_never_occur_stand_beside_a_stuck_run(self):
        self.assertIn("Never occur j", self.found(LOOPING)[1])

    def test_a_transition_without_arcs_is_named_and_makes_no_livelock(self):
        said = self.found("i=1; good: i > o; bad: i > a; j: a b > o; idle: >")[1]
        for phrase in "ends in a deadlock", "idle has no arcs", "i and b are source places":
            self.assertIn(phrase, said)

    def test_a_spare_arc_is_one_and_an_added_arc_is_mostly_named(self):
        nets, arcs = [], []
        for seed in seeds(120):
            pick, net = random.Random(seed), process(4 * seed)
            name, inner = pick.choice(list(net.rules)), [p for p in net.places() if p not in "io"]
            sides = [list(side) for side in net.rules[name]]
            if inner and (place := pick.choice(inner)) not in sides[seed % 2]:
                sides[seed % 2].append(place)
                net.rule(name, *sides)
                nets.append(net)
                arcs.append({name, place})
        mended, named = [], 0
        for net, arc, report in zip(nets, arcs, self.ask_each("sound", nets, "--final", "o=1")):
            named += report["verdict"] == "yes" or not arc.isdisjoint(report["suspects"])
            for why in report.get("suspicions", []):
                if why["reason"].startswith("spare"):
                    mended.append(copy.deepcopy(net))
                    del mended[-1].rules[why["transition"]][why["reason"] == "spare_output"][why["place"]]
        self.assertGreater(named, 0.95 * len(nets))
        self.assertEqual({report["verdict"] for report in self.ask_each("sound", mended, "--final", "o=1")}, {"yes"})


class Ends(Case):
    def setUp(self):
        super().setUp()
        self.model = self.save("net.pnml", net_from(TWO_ENDS).pnml())

    def test_any_end_will_do_and_is_offered_first(self):
        self.assertIn("with --final yes=1 --or no=1 if each", self.call("sound", self.model, status=2).err)
        report = self.ask("sound", self.model, "--final", "no=1", "--or", "yes=1")
        self.assertEqual((report["verdict"], report["targets"]), ("yes", [{"no": "1"}, {"yes": "1"}]))
        self.save("report", json.dumps(report))
        self.call("verify", self.model, "report", "--question", "sound", "--final", "yes=1", "--or", "no=1")
        self.call("verify", self.model, "report", "--question", "sound", "--final", "no=1", status=1)
        self.call("verify", self.model, "report", "--question", "sound", "--final", "no=1", "--or", "yes=1", "--or", "p=1", status=1)

    def test_the_files_own_ends_are_all_read_and_checked_again(self):
        def with_ends(*places):
            ends = "".join(f'<marking><place idref="{p}"><text>1</text></place></marking>' for p in places)
            return self.save("net.pnml", net_from(TWO_ENDS).pnml().replace("</net>", f"<finalmarkings>{ends}</finalmarkings></net>"))

        self.call("sound", with_ends("yes", "no"), "--expect", "yes", "--format", "json", "-o", "report")
        self.call("verify", self.model, "report")
        self.assertIn("2 final markings", self.call("marking", self.model, "--close", status=2).err)
        for changed in ["yes"], ["yes", "no", "p"]:
            self.assertIn("now differs", self.call("verify", with_ends(*changed), "report", status=1).err)

    def test_an_option_given_twice_warns_and_the_last_wins(self):
        done = self.call("sound", self.model, "--final", "yes=1", "--final", "no=1", "--format", "json")
        self.assertIn("--final is given twice", done.err)
        self.assertEqual(json.loads(done.out)["target"], {"no": "1"})
        self.assertEqual(self.call("sound", self.model, "--final", "no=1", "--final", "no=1").err, "")
        self.assertIn("--final, which is missing", self.call("sound", self.model, "--or", "no=1", status=2).err)

    def test_a_net_without_an_end_points_to_home(self):
        for text in "p=1; go: p > q; back: q > p", "go: p > q; back: q > p":
            self.assertIn("`home`", self.call("sound", self.save("ring.pnml", net_from(text).pnml()), status=2).err)

    def test_several_ends_agree_with_exploration(self):
        nets, seen = [process(seed) for seed in seeds(200)], set()
        for seed, net in enumerate(nets):
            net.rule("leave", list(net.rules[random.Random(seed).choice(list(net.rules))][0]), ["exit"])
        for net, report in zip(nets, self.ask_each("sound", nets, "--final", "o=1", "--or", "exit=1")):
            graph = oracle.explore(net, oracle.key(net.marking))
            reaching = {(("o", 1),), (("exit", 1),)} & set(graph)
            while more := {s for s, edges in graph.items() if s not in reaching and any(after in reaching for _, after in edges)}:
                reaching |= more
            self.assertEqual("stuck" in report, reaching != set(graph))
            seen.add(len(report["certificate"].get("refutations", [])))
        self.assertEqual(seen, {0, 2})
