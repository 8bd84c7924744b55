"""Pictures, and what they must say when they travel alone."""

import fcntl
import json
import os
import re
import struct
import termios
import xml.etree.ElementTree as ET

import stress
from harness import MODELS, Case
from test_editors import EDITORS, ORDERS

BARE = re.sub(r"(?s)<graphics>.*?</graphics>", "", ORDERS)


class Pictures(Case):
    def test_names_stay_text_in_a_picture(self):
        name = '</text><script>alert("&")</script>\\N'
        text = ORDERS.replace("Ship", name.replace("&", "&amp;").replace("<", "&lt;"))
        for net in text, re.sub(r"(?s)<graphics>.*?</graphics>", "", text):
            picture = ET.fromstring(self.call("draw", "-", "--as", "svg", input=net.encode()).stdout)
            self.assertEqual(picture.findall(".//{*}script"), [])
            self.assertIn(name, "".join(picture.itertext()))

    def test_graphviz_is_needed_only_without_positions(self):
        nowhere = {**os.environ, "PATH": str(self.folder)}
        self.call("draw", MODELS / "orders.pnml", "--as", "svg", env=nowhere)
        bare = BARE.encode()
        self.assertIn("Graphviz", self.call("draw", "-", "--as", "html", "-o", "page.html", input=bare, env=nowhere, status=5).err)
        self.assertEqual(self.files(), [])

    def drawn(self, text, *options, **more):
        return ET.fromstring(self.call("draw", "-", "--as", "svg", *options, input=text.encode(), **more).stdout)

    def labels(self, names):
        net = stress.Net()
        for i in range(len(names)):
            net.rule(f"t{i}", [], [])
        text = re.sub(r'<transition id="t(\d+)"/>', lambda m: f'<transition id="t{m[1]}"><name><text>{names[int(m[1])]}</text></name>'
                      f'<graphics><position x="{m[1]}00" y="0"/></graphics></transition>', net.pnml())
        return [[line.text for line in node.iterfind("{*}text[@class='label']")] for node in self.drawn(text).iterfind(".//{*}g[@id]")
                if node.get("id") != "net"]

    def test_all_that_is_assumed_stands_beside_the_verdict(self):
        text = EDITORS["PIPE"].replace("</net>", '<arc id="x" source="o" target="good"><type value="inhibitor"/></arc></net>').replace(
            "<orientation>", "<delay/><orientation>")
        for command in ["annotate"], *(["draw", "--as", kind] for kind in ("dot", "svg", "html")):
            out = self.call(*command, "-", "--ignore", "inhibitor", "--marking", "i=2", input=text.encode()).out
            for words in "timing is ignored", "inhibitor arcs are dropped", "marking is replaced":
                self.assertEqual(out.count(words), 1 + (command == ["annotate"]), (command, words))
        self.assertIn("skeleton", self.call("draw", MODELS / "philosophers.pnml", "--underlying").out)
        self.assertNotIn("Assumed", self.call("draw", MODELS / "orders.pnml").out)

    def test_the_stuck_marking_and_the_run_to_it(self):
        picture = self.drawn(ORDERS, "--sound")
        classes = {node.findtext("{*}title").split(":")[0]: node.get("class").split()[-1] for node in picture.iterfind(".//{*}g[@class]") if len(node) and node.get("id")}
        self.assertEqual({name: kind for name, kind in classes.items() if kind not in ("place", "other")},
                         {"packed": "stuck", "order closed": "stuck", "Accept order": "onrun", "Cancel unpaid order": "fatal",
                          "Pack goods": "onrun", "Ship": "suspect"})
        self.assertEqual(len(picture.findall(".//{*}g[@class='halo']")), len(self.ask("sound", MODELS / "orders.pnml")["suspects"]))
        self.assertEqual(len(picture.find("{*}g[@id='net']")[-1].findall("{*}path")), 14, "the arrowheads are drawn last")
        self.assertNotIn("onrun", "".join(picture.itertext()))
        block = ET.fromstring(self.call("annotate", MODELS / "orders.pnml", "--sound").out).find(".//{*}everyrun")
        self.assertEqual([step.get("ref") for step in block.iterfind("{*}fire")], ["accept", "cancel"])
        self.assertIn("come back", "".join(self.drawn(ORDERS, "--home", "--close").itertext()))
        self.call("draw", MODELS / "orders.pnml", "--sound", "--close", status=2)

    def test_a_stochastic_nets_invisible_transition_is_a_bar(self):
        for block in '><property key="invisible">%s</property></toolspecific>', ' invisible="%s"/>':
            for word, bars in ("true", 1), ("false", 0):
                text = ORDERS.replace("</transition>", f'<toolspecific tool="StochasticPetriNet" version="0.2"{block % word}</transition>', 1)
                self.assertEqual(len(self.drawn(text).findall(".//{*}rect[@fill='#000']")), bars)

    def test_an_unknown_verdict_is_drawn_as_unknown(self):
        net = stress.Net({"p": 1})
        net.rule("rise", ["p"], ["p", "p"])
        net.rule("fall", ["p", "p"], ["p"])
        report = self.save("report", json.dumps({
            "format": "pncycle-report/1", "command": "quasi-live", "verdict": "unknown", "marking": {"p": "1"}, "dead": [],
            "undecided": ["rise", "fall"], "certificate": {"runs": [], "exclusions": []}}))
        self.assertIn("Verdict: unknown", self.call("draw", "-", "--report", report, input=net.pnml().encode(), status=4).out)

    def test_long_names_lose_what_they_share_and_stay_distinct(self):
        shared = "t:Model.4711--0--u:Model.4711--0--u:"
        names = [f"{shared}{task} of the incoming goods and their papers:{part}" for task in ("Inspection", "Booking") for part in ("join", "split")]
        labels = [" ".join(lines) for lines in self.labels(names + ["Ship", "Ship"])]
        self.assertEqual(len(set(labels)), 6)
        for name, label in zip(names, labels):
            self.assertNotIn("Model", label)
            self.assertLessEqual({name[len(shared):].split()[0], name.split(":")[-1]}, set(re.findall(r"\w+", label)))

    def test_words_stay_whole_and_wide_scripts_take_two_columns(self):
        self.assertEqual(self.labels(["Rechnungseingangsprüfungsbericht senden", "注文を受け付けて在庫を確認する"]),
                         [["Rechnungseingangsprüfungsbericht ", "senden"], ["注文を受け付けて在", "庫を確認する"]])

    def test_a_silent_transition_is_a_black_bar(self):
        text = ORDERS.replace('<transition id="ship">', '<transition id="ship"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/>')
        (bar,) = [node for node in self.drawn(text).iterfind(".//{*}g[@id]") if node.find("{*}rect[@fill='#000']") is not None]
        self.assertIn("Ship", bar.findtext("{*}title"))
        self.assertEqual(bar.findall("{*}text[@class='label']"), [])

    def test_bend_points_are_kept(self):
        for editor, bend in (("GreatSPN", '<graphics><position x="45" y="900"/></graphics>'), ("TAPAAL", '<arcpath xCoord="45" yCoord="900"/>'),
                             ("PIPE", '<arcpath x="5" y="100"/><arcpath x="45" y="900"/>')):
            text = EDITORS[editor].replace('target="bad"/>', f'target="bad">{bend}</arc>')
            text = re.sub(r'(<place id="\w+"><graphics><position x="\d+") y="200"', r'\1 y="90"', text)
            path = self.drawn(text).find(".//{*}path[@id='in1-0']").get("d")
            self.assertGreater(max(int(y) for y in re.findall(r",(-?\d+)", path)), 440, editor)

    def test_a_slow_or_killed_dot_gives_way_to_a_faster_layout_and_then_to_the_table(self):
        for script, words in ("exec sleep 60", "did not finish"), ("kill -9 $$", "was killed"):
            self.save("dot", f"#!/bin/sh\necho >>calls\n{script}\n").chmod(0o755)
            done = self.call("draw", "-", "--as", "html", "--sound", "--timeout", 3, input=BARE.encode(),
                             env={**os.environ, "PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}"})
            self.assertEqual(done.err.count(words), 2)
            self.assertNotRegex(done.err, "install|too large")
            self.assertIn('"fire"', done.out)
            self.assertNotIn('<g id="net"', done.out)

    def test_a_dot_that_fails_is_a_failure(self):
        for script in "exit 1", "cat >/dev/null":
            self.save("dot", f"#!/bin/sh\n{script}\n").chmod(0o755)
            done = self.call("draw", "-", "--as", "svg", "-o", "net.svg", input=BARE.encode(), status=5,
                             env={**os.environ, "PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}"})
            self.assertIn("gave no layout", done.err)
            self.assertEqual(self.files(), ["dot"])


class Terminal(Case):
    def test_rows_fold_between_names(self):
        ours, theirs = os.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 50, 0, 0))
        arguments = ["marking", "--close", "--transitions", MODELS / "orders.pnml"]
        self.call(*arguments, stdout=theirs, env={**os.environ, "NO_COLOR": "1"})
        os.close(theirs)
        lines = os.read(ours, 1 << 16).decode().splitlines()
        os.close(ours)
        self.assertEqual(" ".join(lines).split(), self.call(*arguments).out.split())
        self.assertTrue(all(len(line) <= 50 and line.startswith("  ") for line in lines[1:]))
        self.assertTrue(all(any(name in line for line in lines) for name in ("Collect payment", "Pack goods", "Reject order", "to be packed")))

    def test_a_reason_says_what_happens_and_only_why_has_the_sum(self):
        arguments = ["marking", "--close", "--transitions", MODELS / "orders.pnml"]
        self.assertIn("takes a token from 'to be paid' but leaves its match in 'to be packed' or packed", self.call(*arguments).out)
        self.assertNotIn(" + ", self.call(*arguments).out)
        self.assertIn("+ packed - ", self.call(*arguments, "--why", "cancel").out)

    def test_a_witness_that_starts_with_more_tokens_says_why(self):
        self.assertIn("any multiple of its marking", self.call("check", MODELS / "quorum.pnml", "--support", "initial").out)
