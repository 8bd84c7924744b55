"""--close and --final, and the hint that leads to them."""

import json
import shlex
import xml.etree.ElementTree as ET

from harness import MODELS, Case, document

ORDERS = MODELS / "orders.pnml"


def flow(arcs, marked="", rest=""):
    """Arcs such as "i>T T>o", in which transitions are in capitals."""
    pairs = [arc.split(">") for arc in arcs.split()]
    nodes = dict.fromkeys(node for pair in pairs for node in pair)
    token = "<initialMarking><text>1</text></initialMarking>"
    return document("".join(f'<transition id="{n}"/>' if n.isupper() else f'<place id="{n}">{token * (n in marked.split())}</place>' for n in nodes) +
                    "".join(f'<arc id="{s}-{t}" source="{s}" target="{t}"/>' for s, t in pairs) + rest).encode()


class Close(Case):
    def closed(self, net, *options, **more):
        return self.call("marking", "-", "--close", "--transitions", *options, input=net, **more)

    def test_the_flawed_step_is_named_in_a_modellers_words(self):
        out = self.closed(ORDERS.read_bytes()).out
        self.assertIn("1 of 6 steps can be part of no complete run", out)
        self.assertRegex(out, "Never done +Cancel unpaid order")
        self.assertIn("runs may still get stuck", out)

    def test_the_report_has_the_added_transition_and_verifies(self):
        report = self.ask("marking", ORDERS, "--close", "--transitions")
        self.assertEqual(report["net"]["transitions"], 6)
        self.assertEqual(set(report["cyclic"]), {"accept", "pay", "pack", "ship", "reject", "restart"})
        self.assertIn("'order closed' (the only sink place) to a token in 'order placed'",
                      self.call("verify", ORDERS, self.save("r.json", json.dumps(report))).out)
        forged = json.dumps(report).replace('{"closed": "1"}', '{"paid": "1"}')
        self.assertNotEqual(forged, json.dumps(report))
        self.call("verify", ORDERS, self.save("r.json", forged), status=1)

    def test_the_final_marking_is_the_given_one_then_the_files_then_the_sink(self):
        own = '<finalmarkings><marking><place idref="m"><text>1</text></place></marking></finalmarkings>'
        for rest, options, words in [(own, ["--final", "o=1"], "from o=1"), (own, [], "from m=1 (the file's final marking)"),
                                     ("", [], "from o=1 (the only sink place)")]:
            self.assertIn(words, self.closed(flow("i>A A>m m>B B>o", "i", rest), *options).out)

    def test_a_guessed_final_marking_keeps_resources_and_cases(self):
        net = flow("i>TAKE clerk>TAKE TAKE>busy busy>DONE DONE>o DONE>clerk", "i clerk")
        for options, takes in (([], {"clerk": "1", "o": "1"}), (["--marking", "i=3,clerk=2"], {"clerk": "2", "o": "3"}),
                               (["--marking", "busy=1"], {"clerk": "1", "o": "1"})):
            report = self.ask("marking", "-", "--close", "--transitions", *options, input=net)
            self.assertEqual((report["restart"]["takes"], "restart" in report["cyclic"]), (takes, True))

    def test_zeros_are_the_empty_marking_where_there_is_no_sink(self):
        zeros = '<finalmarkings><marking><place idref="i"><text>0</text></place></marking></finalmarkings>'
        for arcs, takes in (("i>A A>p p>B", {}), ("i>A A>o", {"o": "1"})):
            self.assertEqual(self.ask("marking", "-", "--close", input=flow(arcs, "i", zeros))["restart"]["takes"], takes)
        self.closed(flow("i>A A>p p>B", "i", "<finalmarkings><marking/></finalmarkings>"), status=2)

    def test_each_likely_reading_is_ready_to_paste(self):
        net = flow("i>A A>left i>B B>it's k>B B>k", "i k")
        words = shlex.split(self.closed(net, status=2).err)
        readings = [words[i + 1] for i, word in enumerate(words) if word == "--final"]
        self.assertEqual(readings, ["left=1,it's=1,k=1", "left=1,k=1", "it's=1,k=1"])
        for reading in readings:
            self.closed(net, "--final", reading)
        self.assertIn("--marking i=1,j=1 or --marking i=1 or", self.closed(flow("i>A j>A A>o"), status=2).err)
        many = self.closed(flow(" ".join(f"i>T{k} T{k}>sink{k}x" for k in range(500))), status=2).err
        self.assertRegex(many, r"500 sink places .* for example with (--final sink\d+x=1( or |\n))+$")

    def test_the_added_id_is_free(self):
        report = self.ask("marking", "-", "--close", "--transitions", input=flow("restart>A A>o"))
        self.assertEqual(len(set(report["cyclic"]) - {"restart"}), 2)

    def test_each_hint_is_a_command_that_works(self):
        path = self.save("my orders.pnml", ORDERS.read_bytes())
        for command in "check", "marking", "info":
            (hint,) = [line for line in self.call(command, path).out.splitlines() if "pncycle sound" in line]
            self.assertIn("Cancel unpaid order", self.call(*shlex.split(hint[hint.index("pncycle "):])[1:]).out)

    def test_wide_parallel_splits_need_no_state_space(self):
        arcs = "i>FORK JOIN>o b0>QUIT QUIT>o " + " ".join(f"FORK>a{k} a{k}>T{k} T{k}>b{k} b{k}>JOIN" for k in range(200))
        self.assertIn("1 of 203 steps", self.closed(flow(arcs)).out)

    def test_check_and_reduce_take_it(self):
        self.assertIn("restart", self.ask("check", ORDERS, "--close", "--support", "initial")["cyclic"])
        self.call("reduce", ORDERS, "--close", "-o", "out")
        self.assertIn('id="restart"', next(self.folder.glob("out/**/model.pnml")).read_text())

    def test_a_small_translation_has_distinct_positions(self):
        net = ET.fromstring(self.call("translate", "grammar", MODELS / "nullable.cfg").stdout)
        spots = {(p.get("x"), p.get("y")) for p in net.iterfind(".//{*}position")}
        self.assertEqual(len(spots), len(net.findall(".//{*}place") + net.findall(".//{*}transition")))
