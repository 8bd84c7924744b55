"""The repair that a no of sound offers, the ends of a process, and causes by name."""

import json
import random
import re
import shlex
import xml.etree.ElementTree as ET

import oracle
import stress
from harness import ROOT, Case, document, seeds
from test_every_run import process
from test_forgeries import net_from

MERGING = "i=1; split: i > a b; x: a > m; y: b > m; end: m > o"
EDITS = {
    "join": (MERGING, "x and y meet in a join before m"),
    "split": ("i=1; start: i > p; x: p > a a; y: p > b; end: a a b > o", "x and y run in parallel after p"),
    "merge": ("i=1; x: i > a; y: i > b; end: a b > o", "end goes on when just one of a and b has a token"),
    "choice": ("i=1; split: i > a b; x: a > o; y: b > c; z: c > o; w: b > o", "split gives a token to just one of a and b"),
    "place": ("i=1; a: i > p q; b: p > o", "without the place q"),
    "output": ("i=1; a: i > p o o; b: p > o", "without the arc from a to o"),
}


def is_sound(net):
    graph, end = oracle.explore(net, oracle.key({"i": 1}), 40), oracle.key({"o": 1})
    finishing = {end} & graph.keys()
    while more := {state for state, edges in graph.items() if any(after in finishing for _, after in edges)} - finishing:
        finishing |= more
    return finishing == graph.keys() and {name for edges in graph.values() for name, _ in edges} == net.rules.keys()


def mended(net, repair):
    changed = stress.Net({"i": 1})
    rules = {name: sides for name, sides in net.rules.items() if name not in repair["remove"]}
    rules |= {name: (sides["takes"], sides["gives"]) for name, sides in repair["add"].items()}
    for name, sides in rules.items():
        changed.rule(name, *([p for p, k in side.items() for _ in range(int(k)) if p not in repair["remove"]] for side in sides))
    return changed


def with_wrong_gateway(seed):
    """A join becomes a merge, or a split becomes a choice."""
    pick, net = random.Random(seed), process(4 * seed)
    if gateways := [(name, side) for name, sides in net.rules.items() for side in (0, 1) if len(sides[side]) > 1]:
        name, side = pick.choice(gateways)
        sides = list(net.rules.pop(name))
        for place in list(sides[side]):
            net.rule(f"{name}_{place}", *([place] if i == side else list(sides[i]) for i in (0, 1)))
    return net


class Repairs(Case):
    def test_each_edit(self):
        for edit, (text, phrase) in EDITS.items():
            with self.subTest(edit):
                model = self.save("m", net_from(text).pnml())
                repair = self.ask("sound", model, "--final", "o=1")["repair"]
                self.assertEqual(repair["edit"], edit)
                self.assertTrue(is_sound(mended(net_from(text), repair)))
                self.assertIn(phrase, self.call("sound", model, "--final", "o=1", "--repaired", "mended").out)
                self.assertEqual(self.ask("sound", "mended", "--final", "o=1")["verdict"], "yes")

    def test_a_wrong_gateway_is_mended_and_every_repair_is_one(self):
        nets = [with_wrong_gateway(seed) for seed in seeds(60)]
        reports = self.ask_each("sound", nets, "--final", "o=1")
        self.assertEqual(reports, self.ask_each("sound", nets, "--final", "o=1"))
        faulty = [(net, report) for net, report in zip(nets, reports) if report["verdict"] == "no"]
        self.assertGreater(len(faulty), len(nets) / 3)
        for net, report in faulty:
            self.assertTrue(is_sound(mended(net, report["repair"])), report["repair"])

    def test_the_file_keeps_its_dialect_and_its_other_lines(self):
        nodes = {"i": "place", "a": "place", "b": "place", "m": "place", "o": "place",
                 **dict.fromkeys(["split", "x", "y", "end"], "transition")}
        arcs = [(p, t) if side else (t, p) for t, sides in net_from(MERGING).rules.items() for side in (0, 1) for p in sides[1 - side]]
        at = '<graphics><position x="{0}" y="50"/></graphics>'
        for inner, attributes, head, sign in (
                (at, "", "", "$invisible$"), ("", "", "", "$invisible$"),
                (at, "", '<toolspecific tool="WoPeD" version="1.0"/>', '<dimension x="40"'),
                (at + "<name><value>node</value></name>", "", "", "Default,1"),
                ("", ' positionX="{0}" positionY="50"', "", "positionX")):
            with self.subTest(sign=sign, inner=inner):
                lines = [f'<{kind} id="{name}"{attributes}>{inner}</{kind}>'.format(90 * k) for k, (name, kind) in enumerate(nodes.items())]
                lines += [f'<arc id="{source}-{target}" source="{source}" target="{target}"/>' for source, target in arcs]
                self.call("sound", self.save("m", document("\n".join([head, *lines]))), "--repaired", "mended")
                text = (self.folder / "mended").read_text()
                self.assertEqual([line for line in lines if line not in text], [line for line in lines if 'target="m"' in line])
                self.assertIn(sign, "".join(line for line in text.splitlines() if "repair_" in line))
                report = self.ask("sound", "mended")
                self.assertEqual((report["verdict"], report["workflow_net"]), ("yes", True))

    def drawn(self, nodes):
        """MERGING, with these contents of its nodes, and with one id for the arcs that meet."""
        net = net_from(MERGING)
        lines = [f'<{kind} id="{name}">{nodes(name)}</{kind}>' for kind, names in (("place", net.places()), ("transition", net.rules))
                 for name in names]
        for t, (takes, gives) in net.rules.items():
            lines += [f'<arc id="from-{p}" source="{p}" target="{t}"/>' for p in takes]
            lines += [f'<arc id="to-{p}" source="{t}" target="{p}"/>' for p in gives]
        self.call("sound", self.save("m", document("\n".join(lines))), "--repaired", "mended")
        return ET.parse(self.folder / "mended")

    def test_wopeds_box_is_taken_apart_where_the_edit_is_inside(self):
        def node(name):
            x = 100 * ["i", "split", "a", "b", "x", "m", "end", "o"].index("x" if name == "y" else name)
            box = {"x": "xor", "y": "xor", "split": "and"}.get(name)
            return (f'<name><text>{name}</text><graphics><offset x="{x}" y="240"/></graphics></name>'
                    f'<graphics><position x="{x}" y="200"/></graphics><toolspecific tool="WoPeD" version="1.0">'
                    + (f'<operator id="{box}"/>' if box else "") + "<time>7</time></toolspecific>")

        tree = self.drawn(node)
        self.assertEqual([box.get("id") for box in tree.iterfind(".//{*}operator")], ["and"])
        self.assertEqual(len(tree.findall(".//{*}time")), 9)
        ids = [arc.get("id") for arc in tree.iterfind(".//{*}arc")]
        self.assertEqual(len(ids), len(set(ids)))
        (x, x_name), (y, y_name) = ([int(tree.find(f".//*[@id='{t}']//{{*}}{tag}").get("y")) for tag in ("position", "offset")]
                                    for t in "xy")
        self.assertEqual((abs(x - y) > 40, x_name - x, y_name - y), (True, 40, 40))
        self.assertEqual(self.ask("sound", "mended")["verdict"], "yes")

    def test_a_new_transition_has_the_priority_of_pipes_others(self):
        labels = "<timed><value>true</value></timed><priority><value>2</value></priority>"
        tree = self.drawn(lambda name: f'<graphics><position x="50" y="50"/></graphics><name><value>{name}</value></name>'
                          + labels * (name in net_from(MERGING).rules))
        new = tree.find(".//*[@id='repair_t1']")
        self.assertEqual([new.findtext(f"{{*}}{label}/{{*}}value") for label in ("timed", "priority")], ["true", "2"])

    def test_nothing_is_overwritten_or_written_in_vain(self):
        model = self.save("m", net_from(MERGING).pnml())
        for options in ["--repaired", "m"], ["--repaired", "-"], ["--repaired", "x", "-o", "x"], ["--repaired", "x", "m"]:
            self.call("sound", model, *options, status=2)
        self.assertIn("no repair is needed", self.call("sound", self.save("m", net_from("i=1; t: i > o").pnml()), "--repaired", "x").err)
        self.assertIn("no repair was found", self.call("sound", self.save("m", net_from("i=1; t: i > o o").pnml()), "--repaired", "x").err)
        self.assertEqual(self.files(), ["m"])

    def test_an_edit_stays_within_one_page(self):
        text = net_from(MERGING).pnml()
        y = re.search(r'<transition id="y".*?(/>|</transition>)', text)[0]
        apart = self.save("m", text.replace(y, "").replace("</net>", f'<page id="other">{y}</page></net>'))
        self.assertNotEqual(self.ask("sound", apart).get("repair", {}).get("edit"), "join")

    def test_a_coloured_net_gets_none(self):
        model = ROOT / "tests/released/c4fce00/philosophers.pnml"
        report = self.ask("sound", model, "--final", "")
        self.assertEqual((report["verdict"], report.get("repair")), ("no", None))

    def test_a_stored_repair_is_shown_as_unchecked(self):
        report = self.ask("sound", self.save("m", net_from(MERGING).pnml()))
        page = self.call("draw", "m", "--report", self.save("r", json.dumps(report)), "--as", "html").out
        self.assertIn("Repair: sound if x and y meet in a join", page)
        self.assertRegex(page, "Not checked.*`repair`")


class Ends(Case):
    def advice(self, text):
        return self.call("sound", self.save("m", net_from(text).pnml()), status=2).err

    def test_the_ends_that_runs_reach_can_be_pasted(self):
        said = self.advice("i=1; clerk=1; take: i clerk > a b clerk; ship: a > shipped; refuse: a > refused; bill: b > billed")
        options = shlex.split(re.search(r"--final.*?(?= if each of these ends is meant)", said)[0])
        self.assertEqual([sorted(option.split(",")) for option in options[1::2]],
                         [["billed=1", "clerk=1", "shipped=1"], ["billed=1", "clerk=1", "refused=1"]])
        self.assertEqual(self.ask("sound", "m", *options)["verdict"], "yes")

    def test_what_makes_an_end_doubtful(self):
        self.assertIn("lies within end", self.advice("i=1; x: i > o; y: i > o rest"))
        self.assertIn("step drop has no output", self.advice("i=1; x: i > o; y: i > p; z: i > q; drop: q >"))

    def test_no_end_and_too_many(self):
        self.assertIn("no run ends with tokens only on sinks", self.advice("i=1; x: i > o o p"))
        self.assertIn("too many ways", self.advice("i=1; " + "; ".join(f"t{k}: i > o{k}" for k in range(20))))

    def test_cases_that_come_from_a_transition(self):
        said = self.advice("arrive: > p; work: p > q; leave: q >")
        self.assertRegex(said, "come from 'arrive', a transition without inputs.*`check`.*`home`")


class Causes(Case):
    def test_a_circle_is_named_without_what_follows_it(self):
        model = self.save("m", net_from("i=1; skip: i > o; notify: c > s n; file: n > o; go: i > p; back: p > o; check: p s > c").pnml())
        self.assertEqual(self.ask("sound", model)["suspects"], ["check", "s"])
        self.assertIn("check waits for a token in s, which only comes after check itself", self.call("sound", model).out)

    def test_a_livelock_has_its_loop(self):
        model = self.save("m", net_from("i=1; ok: i > o; in: i > a; there: a > b; again: b > a; out: b key > o").pnml())
        report = self.ask("sound", model, "--marking", "i=1")
        (phase,) = report["diagnosis"]["cycle"]
        self.assertEqual(sorted(phase["fire"]), [["again", "1"], ["there", "1"]])
        self.assertRegex(self.call("draw", model, "--report", self.save("r", json.dumps(report))).out, "Loop: (there, again|again, there)")

    def test_a_deadlock_on_sinks_may_be_the_proper_end(self):
        self.assertIn("how a process should end", self.call("deadlock", self.save("m", net_from("i=1; t: i > o").pnml())).out)
        self.assertNotIn("should end", self.call("deadlock", self.save("m", net_from("i=1; t: i > p; u: p p > o").pnml())).out)

    def test_home_says_when_nothing_can_fire(self):
        headline = self.call("home", self.save("m", net_from("door=1; open: door key > room; leave: room > door key").pnml())).out
        self.assertRegex(headline.splitlines()[0], "nothing can fire.*key")
