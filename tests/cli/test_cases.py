"""sound with several cases, which share their resources."""

import json
import random
import xml.etree.ElementTree as ET
from collections import Counter

import shapes
import stress
from harness import CHECKER, MODELS, Case, seeds
from test_descent import truth
from test_forgeries import net_from

SHOP = MODELS / "copyshop.pnml"
ANY = "--cases", "any"


def shop(seed, cases=1):
    """Two routes, each of which takes some machines in its own order, and then returns them."""
    pick = random.Random(seed)
    machines = {f"m{i}": pick.randint(1, 2) for i in range(pick.randint(2, 3))}
    net = stress.Net({"i": cases, **machines})
    for route in "ab":
        order, here = pick.sample(sorted(machines), pick.randint(2, len(machines))), "i"
        for machine in order:
            net.rule(f"{route}.take.{machine}", [here, machine], [here := f"{route}.has.{machine}"])
        net.rule(f"{route}.end", [here], ["o", *order])
    return net, {"o": cases, **machines}


class Properties(Case):
    def test_any_number_agrees_with_each_small_number(self):
        """No such shop needs more than six cases to get stuck."""
        verdicts = Counter()
        reports = self.ask_each("sound", [shop(seed)[0] for seed in seeds(40)], *ANY, "--jobs", 2)
        for seed, report in enumerate(reports):
            fewest = next((n for n in range(1, 7) if not truth(*shop(seed, n))[0]), None)
            self.assertEqual((report["verdict"], report["cases"].get("count")), ("no", str(fewest)) if fewest else ("yes", None), seed)
            self.call(f"{seed}.pnml", self.save("report", json.dumps(report)), "--question", "sound", *ANY, program=CHECKER)
            verdicts[report["verdict"]] += 1
        self.assertGreater(min(verdicts["yes"], verdicts["no"]), 3)

    def test_a_number_multiplies_the_case_and_not_the_resources(self):
        for seed, report in enumerate(self.ask_each("sound", [shop(seed)[0] for seed in range(12)], "--cases", 3)):
            net, final = shop(seed, 3)
            self.assertEqual((report["marking"], report["target"]), tuple({p: str(n) for p, n in m.items()} for m in (net.marking, final)))
            self.assertEqual(report["verdict"] == "yes", truth(net, final) == (True, []))


class Words(Case):
    def test_a_no_says_how_many_cases_and_who_holds_what(self):
        for cases in "any", 20:
            text = self.call("sound", SHOP, "--cases", cases).out
            self.assertIn("The fewest found to get stuck: 2", text)
            self.assertIn("a case in cutting holds cutter, and waits for press", text)

    def test_no_view_shows_the_added_nodes(self):
        self.save("report", json.dumps(self.ask("sound", SHOP, *ANY)))
        for view in (["sound", *ANY], ["verify", "report"], ["draw", "--sound", *ANY], ["draw", "--report", "report", "--as", "html"],
                     ["annotate", "--sound", *ANY]):
            shown = self.call(view[0], SHOP, *view[1:]).out
            self.assertIn("2 cases", shown)
            self.assertNotRegex(shown, r"case\.(gate|open|new|enough|done)")
        self.assertEqual(ET.fromstring(shown).find(".//{*}everyrun").get("cases"), "any")

    def test_one_case_with_resources_points_to_any(self):
        self.assertIn("--cases any", self.call("sound", SHOP).out)
        self.assertNotIn("--cases any", self.call("sound", self.save("net", shapes.process(2).pnml())).out)

    def test_a_step_that_needs_two_cases_occurs_with_some_number(self):
        model = self.save("net", net_from("i=1; in: i > p; out: p > o; pair: p p > o o").pnml())
        self.assertEqual([self.ask("sound", model, *options)["dead"] for options in ([], ANY)], [["pair"], []])

    def test_the_prefix_avoids_the_models_ids(self):
        self.assertEqual(self.ask("sound", "-", *ANY, input=net_from("i=1; case.x: i > o").pnml().encode())["cases"]["prefix"], "case2.")

    def test_wrong_usage(self):
        for options, words in ((["--cases", "0"], "positive integer"), (["--cases", "-1"], "positive integer"),
                               (["--cases", "2.5"], "positive integer"),
                               ([*ANY, "--final", "delivered=1"], "differ in 'cutter'"),
                               ([*ANY, "--final", "cutter=1,press=1"], "sink places"),
                               (["--cases", "2", "--marking", "cutter=1,press=1", "--final", "delivered=1"], "source places"),
                               ([*ANY, "--final", "delivered=1", "--or", "delivered=2"], "one final marking")):
            self.assertIn(words, self.call("sound", SHOP, *options, status=2).err)
        self.assertIn("only with the question `sound`", self.call("draw", SHOP, *ANY, status=2).err)


class Forgeries(Case):
    def test_cases_are_held_to_the_model_and_the_question(self):
        model = self.save("net", net_from("i=1; r=1; j=0; in: i r > p; also: j r > p; out: p > o r").pnml())
        true = self.ask("sound", model, *ANY)
        given = {**true, "marking_source": "given", "target_source": "given"}
        pairs = self.ask("sound", model, *ANY, "--marking", "i=2,r=1", "--final", "o=2,r=1")

        def cases(report, **fields):
            return {**report, "cases": {**report["cases"], **fields}}

        self.call("verify", model, self.save("report", json.dumps(given)), "--question", "sound", *ANY)
        for options, complaint in (["--final", "o=1,r=2"], "differ in 'r'"), (["--final", "o=1,r=1", "--or", "o=2,r=1"], "one final"):
            self.assertIn(complaint, self.call("verify", model, "report", "--question", "sound", *ANY, *options, status=2).err)
        for report, options, complaint in (
                (cases(given, start={}), [], "source places"), (cases(given, end={}), [], "sink places"),
                (cases(given, start={"i": "1", "p": "1"}, end={"o": "1", "p": "1"}), [], "from sources to sinks"),
                (cases(given, prefix="i"), [], "starts with the prefix"), (cases(given, prefix=None), [], "`prefix` is missing"),
                ({**given, "marking": {"r": "1"}}, [], "not the resources and the gate"),
                ({**given, "command": "home"}, [], "go only with"), ({**given, "targets": [{"r": "1"}]}, [], "go only with"),
                ({**given, "restart": {"id": "again", "takes": {"o": "1"}, "gives": {"j": "1"}}}, [], "go only with"),
                ({**pairs, "marking_source": "model"}, [], "differs"), (pairs, ["--question", "sound", *ANY], "differs"),
                (true, ["--question", "sound"], "which the question is not"),
                (self.ask("sound", model), ["--question", "sound", *ANY], "not about any number")):
            self.assertIn(complaint, self.call("verify", model, self.save("report", json.dumps(report)), *options, status=1).err)
