"""A verdict is about the file's own net: what an editor keeps in its own data is read, or makes the verdict unknown."""

import csv
import io
import json
import random
import xml.etree.ElementTree as ET
from collections import Counter

import oracle
from harness import CHECKER, Case, document, seeds

QUESTIONS = "marking", "home", "deadlock", "live", "quasi-live", "sound"


def build_process(place="", first="", second="", arc="", net="", arc_attributes=""):
    """Two alternative steps from i to o, with this content in i, in each step, in one arc and in the net."""
    return document(f"""<place id="i"><initialMarking><text>1</text></initialMarking>{place}</place><place id="o"/>
<transition id="a">{first}</transition><transition id="b">{second}</transition>{net}
<arc id="x" source="i" target="a" {arc_attributes}>{arc}</arc><arc id="y" source="a" target="o"/>
<arc id="z" source="i" target="b"/><arc id="w" source="b" target="o"/>""")


def wrap(content, tool="editor"):
    return f'<toolspecific tool="{tool}" version="1">{content}</toolspecific>'


def build_stochastic(distribution, weight=1):
    return wrap(f'<property key="distributionType">{distribution}</property><property key="weight">{weight}</property>',
                "StochasticPetriNet")


GUARDED = build_process(first=wrap("<guard>false</guard>"))


class Reading(Case):
    def read_net(self, text, *options):
        return self.ask("info", "-", *options, input=text.encode())["net"]

    def test_features_in_tool_data(self):
        tapaal = build_process().replace('id="a"', 'id="a" distribution="constant" value="1.0"')
        for feature, texts in {
            "guard": [GUARDED, build_process(first=wrap("<task><guard>x &gt; 1</guard></task>"))],
            "priority": [build_process(first=build_stochastic("IMMEDIATE"), second=build_stochastic("EXPONENTIAL")),
                         build_process(first=wrap("<priority>2</priority>", "Petri.NET"),
                                       second=wrap("<priority>0</priority>", "Petri.NET")),
                         build_process(first="<priority><value>5</value></priority>")],
            "timed": [build_process(first=build_stochastic("DETERMINISTIC")), tapaal.replace('value="1.0"', 'value="4"'),
                      tapaal.replace("</pnml>", '<feature isStochastic="true"/></pnml>')],
            "unread": [build_process(arc=wrap("<inhibitor>true</inhibitor>")), build_process(arc=wrap("<arcWeight>2</arcWeight>")),
                       build_process(arc="<isReset/>"), build_process(arc_attributes='kind="Inhibitor"'),
                       build_process(arc=wrap('<k v="reset"/>')), build_process(arc="<weight>n</weight>"),
                       build_process(place=wrap("<max_tokens>3</max_tokens>")), build_process(place="<inscription>2</inscription>"),
                       build_process(place=wrap('<property key="capacity">3</property>')),
                       build_process(first=wrap('<firingDelay value="2"/>')), build_process(first=wrap("<priority>2</priority>")),
                       build_process(net=wrap('<inhibitorArc source="o" target="a"/>')),
                       build_process(net='<arcs><arc source="o" target="a"/></arcs>')],
            None: [build_process(first=wrap("<guard>true</guard><guard/><delay>0</delay>"), arc=wrap("<inhibitor>false</inhibitor>")),
                   build_process(first=build_stochastic("EXPONENTIAL", 3), second=build_stochastic("NORMAL")),
                   build_process(first=wrap("<time>5</time><timeUnit>1</timeUnit>", "WoPeD")),
                   build_process(place=wrap('<tokengraphics><tokenposition x="1" y="2"/></tokengraphics>')),
                   build_process(first=wrap('<task name="Reset the password"/>'), arc=wrap("<lineWeight>2</lineWeight>")),
                   build_process(place=wrap("<capacity>Unlimited</capacity>", "Petri.NET")),
                   tapaal, tapaal.replace("</pnml>", '<feature isStochastic="false"/></pnml>')],
        }.items():
            for text in texts:
                self.assertEqual(self.read_net(text)["ignored"], [feature] if feature else [], text)

    def test_petri_dot_net_weights_and_capacities(self):
        self.assertEqual(self.read_net(build_process(arc=wrap("<weight>5</weight>", "Petri.NET")))["input_weight"], "6")
        bounded = build_process(place=wrap("<capacity>2</capacity>", "Petri.NET")).encode()
        self.assertEqual(self.refused("unsupported", "capacity", "info", "-", input=bounded)["features"], ["capacity"])

    def test_an_arc_type_must_fit_its_direction(self):
        self.assertEqual(self.read_net(build_process(arc_attributes='type="input"'))["input_weight"], "2")
        self.refused("malformed", "'output'", "info", "-", input=build_process(arc_attributes='type="output"').encode())

    def test_a_blank_name_is_no_name(self):
        text = build_process(place="<name><text>&#160;</text></name>")
        self.assertIn("a token in i (", self.call("sound", "-", input=text.encode()).out)

    def test_subprocesses(self):
        def build(inner_target, priority=""):
            body = f"""<page id="a"><net><place id="i"/><place id="o"/><place id="lost"/><transition id="inner">{priority}</transition>
<arc source="i" target="inner"/><arc source="inner" target="{inner_target}"/></net></page>"""
            outer = priority.replace("1", "0")
            return build_process(first=outer, second=outer, net=body)

        lossy = build("lost").replace('<arc id="w" source="b" target="o"/>', '<arc id="w" source="b" target="i"/>')
        report = self.ask("sound", "-", input=lossy.encode())
        self.assertEqual((report["verdict"], report["target"]), ("no", {"o": "1"}))
        self.assertEqual(self.read_net(build("o", "<priority><value>1</value></priority>"))["ignored"], ["priority"])


class SeveralNets(Case):
    def save_nets(self, first="", second=""):
        return self.save("m", f"""<pnml><net id="looping" {first}><transition id="t"/></net>
<net id="empty" {second}><place id="p"/></net></pnml>""")

    def test_a_choice_is_never_guessed(self):
        for attributes in ("", ""), ('active="false"', 'active="false"'):
            model = self.save_nets(*attributes)
            for command in "check", "unfold", "annotate":
                self.assertIn("('looping', 'empty'); choose one with --net", self.call(command, model, status=2).err)
            self.assertRegex(self.call("info", model).err, "warning: .*'empty'.*--net")

    def test_the_only_active_net_is_read(self):
        for attributes, expected in (('active="false"', 'active="true"'), "empty"), (("", 'active="false"'), "looping"):
            self.assertEqual(self.ask("check", self.save_nets(*attributes))["net"]["id"], expected)

    def test_verifiers_go_by_the_report(self):
        model = self.save_nets()
        self.call("check", model, "--net", "empty", "--format", "json", "-o", "report")
        self.assertEqual(self.ask("verify", "-", "report", input=model.read_bytes())["verdict"], "no")
        self.assertIn("about 'empty'", self.call(model, "report", program=CHECKER).out)


class Withholding(Case):
    def test_every_format_says_unknown(self):
        model = self.save("m", GUARDED)
        report = self.ask("sound", model, "--expect", "yes", status=4)
        self.assertEqual(report["verdict"], "unknown")
        self.assertIn("--ignore guard", report["reason"])
        self.assertNotIn("budget", report["reason"])
        self.assertFalse(report.keys() & {"certificate", "dead", "carries_over", "exhausted"})
        (row,) = csv.DictReader(io.StringIO(self.call("sound", model, "--format", "csv", status=4).out))
        self.assertEqual((row["verdict"], row["dead"], row["carries_over"]), ("unknown", "", ""))
        self.assertEqual(self.call("sound", model, "--format", "mcc", status=4).out, "CANNOT_COMPUTE\n")
        for arguments in ["sound"], ["draw", "--sound"]:
            self.assertRegex(self.call(*arguments, model, status=4).out, "(?s)unknown; without its guards, sound.*--ignore guard")

    def test_annotation_attributes(self):
        model = self.save("m", GUARDED)
        for options, status, answer, kind in ([], 4, "unknown", "unknown"), (["--ignore", "guard"], 0, "yes", "initial"):
            annotated = self.call("annotate", model, "--home", "--close", *options, status=status).out
            block = ET.fromstring(annotated).find(".//cyclicity")
            self.assertEqual((block.get("answer"), block.find("everyrun").get("verdict"), block.find("member").get("class")),
                             (answer, answer, kind))
            self.assertEqual(self.call("annotate", "--strip", self.save("annotated", annotated)).out, GUARDED)

    def test_only_the_named_feature_is_allowed(self):
        model = self.save("m", build_process(first=wrap("<guard>x</guard><weights>2</weights>")))
        self.assertIn("--ignore unread ", self.ask("sound", model, "--ignore", "guard", status=4)["reason"])
        self.assertEqual(self.ask("check", model, "--ignore", "guard", status=4)["verdict"], "unknown")
        for options in ["--ignore", "guard,unread"], ["--underlying"]:
            self.assertIs(self.ask("sound", model, *options)["carries_over"], False)

    def test_exports_keep_no_assumption(self):
        model = self.save("m", GUARDED)
        for command in ["unfold"], ["translate", "lossy", "--to", "o=1"], ["reduce"]:
            self.assertIn("--ignore guard", self.call(*command, model, "-o", "out", status=3).err)
            self.assertEqual(self.files(), ["m"])
        for number, command in enumerate((["unfold"], ["translate", "lossy", "--to", "o=1"], ["reduce"])):
            self.call(*command, model, "-o", number, "--ignore", "guard")

    def test_a_dead_transition_refutes_liveness_beside_a_deadlock(self):
        # No siphon shows that `both` is dead, and `a` and `b` each end in a deadlock at once.
        dead = '<transition id="both"/><arc source="i" target="both"/><arc source="o" target="both"/>'
        report = self.ask("live", self.save("m", build_process(first=wrap("<guard>x</guard>"), net=dead)))
        self.assertEqual((report["verdict"], report["not_live"], report.get("carries_over")), ("no", ["both"], None))


def explore_with_feature(net, feature, values):
    """The reachability graph of the net in which each transition's value is its priority, a token count at which its guard fails,
    or, if it is 0, a reset arc from p0."""
    graph, pending = {}, [oracle.key(net.marking)]
    while pending:
        state = pending.pop()
        if state in graph:
            continue
        edges = list(oracle.steps(net, state))
        if feature == "priority":
            edges = [(t, after) for t, after in edges if values[t] == max(values[other] for other, _ in edges)]
        elif feature == "guard":
            edges = [(t, after) for t, after in edges if dict(state).get("p0", 0) != values[t]]
        else:
            edges = [(t, tuple(pair for pair in after if values[t] or pair[0] != "p0")) for t, after in edges]
        graph[state] = edges
        pending += [after for _, after in edges]
    return graph


def decide_by_brute_force(net, graph, final):
    def find_reachable(start):
        found = [start]
        for state in found:
            found += {after for _, after in graph[state]} - set(found)
        return found

    def fires_all(state):
        return {t for later in find_reachable(state) for t, _ in graph[later]} == set(net.rules)

    start = oracle.key(net.marking)
    return {"marking": any(start in find_reachable(after) for _, after in graph[start]),
            "home": all(start in find_reachable(state) for state in graph),
            "deadlock": not all(graph.values()),
            "live": all(map(fires_all, graph)),
            "quasi-live": fires_all(start),
            "sound": fires_all(start) and all(final in find_reachable(state) for state in graph)}


def write_with_feature(net, feature, values):
    text = net.pnml()
    for t, value in values.items():
        label = {"priority": f"<priority><value>{value}</value></priority>", "guard": wrap(f"<guard>p0 != {value}</guard>"), "reset": ""}
        arc = f'<arc source="p0" target="{t}" type="reset"/>' if feature == "reset" and not value else ""
        text = text.replace(f'<transition id="{t}"/>', f'<transition id="{t}">{label[feature]}</transition>{arc}')
    return text


class Survival(Case):
    def compare_with_brute_force(self, feature):
        """Returns how often each verdict was said to carry over."""
        cases, carried = [], Counter()
        for seed in seeds(240):
            net = oracle.tiny(seed, conservative=True)
            if not any(net.marking.values()):
                continue
            values = {t: random.Random(f"{seed}{t}").randrange(3) for t in net.rules}
            expected = decide_by_brute_force(net, explore_with_feature(net, feature, values), (("p0", 1),))
            cases.append((self.save(f"{seed}.pnml", write_with_feature(net, feature, values)), expected))
        for question in QUESTIONS:
            options = ["--final", "p0=1"] * (question == "sound") + ["--ignore", "reset"] * (feature == "reset")
            output = self.call(question, *(path for path, _ in cases), *options, "--format", "json", "--jobs", 2, "--timeout", 2,
                               status=(0, 4)).out
            for (path, expected), report in zip(cases, map(json.loads, output.splitlines()), strict=True):
                if report["verdict"] != "unknown" and report.get("carries_over", True):
                    self.assertEqual(report["verdict"] == "yes", expected[question], (question, path.read_text()))
                    carried[question, report["verdict"]] += bool(report["net"]["ignored"])
        return {key for key, count in carried.items() if count}

    AT_A_DEAD_START = {("marking", "no"), ("home", "yes"), ("deadlock", "yes"), ("live", "no"), ("quasi-live", "no")}

    def test_priorities(self):
        self.assertEqual(self.compare_with_brute_force("priority"), self.AT_A_DEAD_START | {("sound", "no"), ("deadlock", "no")})

    def test_guards(self):
        self.assertEqual(self.compare_with_brute_force("guard"), self.AT_A_DEAD_START | {("sound", "no")})

    def test_reset_arcs(self):
        self.assertEqual(self.compare_with_brute_force("reset"), self.AT_A_DEAD_START)
