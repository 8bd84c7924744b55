"""WoPeD's subprocesses are read in place of their transitions, and older reports do not notice."""

import json

from harness import CHECKER, Case, document
from test_forgeries import net_from


def body(text, *pages):
    net = net_from(text)
    nodes = [("place", p, f"<initialMarking><text>{net.marking[p]}</text></initialMarking>" if net.marking.get(p) else "")
             for p in net.places()]
    nodes += [("transition", t, "") for t in net.rules]
    arcs = [(p, t) if side else (t, p) for t, sides in net.rules.items() for side in (0, 1) for p in sides[1 - side]]
    return "\n".join([*(f'<{kind} id="{name}"><graphics><position x="{80 * k}" y="40"/></graphics>{more}</{kind}>'
                        for k, (kind, name, more) in enumerate(nodes)),
                      *(f'<arc id="a{k}" source="{source}" target="{target}"/>' for k, (source, target) in enumerate(arcs)), *pages])


def page(name, text, *pages):
    return f'<page id="{name}"><net>{body(text, *pages) if text else ""}</net></page>'


MAIN = "i=1; open: i > p; sub: p > q; close: q > o"
TWICE = page("sub", "fork: p > a b; x: a > q; y: b > q")


class WithModel(Case):
    def model(self, *pages, main=MAIN):
        return self.save("m", document(body(main, *pages)))


class OldReports(WithModel):
    def test_a_report_without_the_field_is_read_the_old_way(self):
        model = self.model(page("sub", "clerk=1; fork: p clerk > a b; x: a > q clerk; y: b > q"))
        for question in ["sound"], ["sound", "--marking", "i=1"], ["home", "--close"], ["home", "--final", "o=1"], ["marking", "--close",
                                                                                                                    "--transitions"]:
            old = self.ask(*question, model, "--ignore", "subprocess")
            self.assertEqual((old["verdict"], old.get("expanded")), ("yes", None))
            old["net"]["ignored"] = []
            self.save("old", json.dumps(old))
            self.assertIs(self.ask("verify", model, "old", "--question", *question)["carries_over"], False)
            self.assertIn("without its subprocesses", self.call("annotate", model, "--report", "old").out)
            self.call("verify", model, self.save("forged", json.dumps(old | {"expanded": True})), status=1)

    def test_an_old_report_closes_the_net_without_the_inner_ends(self):
        model = self.model(page("sub", "x: p > q lost"))
        self.call("sound", model, "--ignore", "subprocess", "--format", "json", "-o", "old")
        self.call("verify", model, "old", "--question", "sound")
        self.call("home", model, "--close", "--ignore", "subprocess", "--format", "json", "-o", "old")
        self.call("verify", model, "old", "--question", "home", "--close")
        self.call("draw", model, "--report", "old", "--home", "--close")
        self.call("home", model, "--close", "--marking", "i=2", "--ignore", "subprocess", "--format", "json", "-o", "old")
        self.call("verify", model, "old", "--question", "home", "--close", "--marking", "i=2")
        self.call("home", model, "--final", "i=1", "--ignore", "subprocess", "--format", "json", "-o", "old")
        self.call("verify", model, "old", "--question", "home", "--close", status=1)

    def test_an_old_report_does_not_answer_for_an_inner_place(self):
        model = self.model(TWICE)
        self.call("sound", model, "--ignore", "subprocess", "--format", "json", "-o", "old")
        for option in "--marking", "--final":
            self.assertIn("has none of its places",
                          self.ask("verify", model, "old", "--question", "sound", option, "a=1", status=1)["reason"])
        self.call("home", model, "--close", "--ignore", "subprocess", "--format", "json", "-o", "old")
        refused = self.call("verify", model, "old", "--question", "home", "--final", "a=1", status=1)
        self.assertIn("closes the net with another final marking", refused.err)


class Subprocesses(WithModel):
    def test_a_fault_inside_is_found_and_placed(self):
        model = self.model(TWICE)
        report = self.ask("sound", model)
        self.assertEqual((report["verdict"], report["expanded"], report["net"]["ignored"]), ("no", True, []))
        self.assertIn("sub / fork", self.call("sound", model).out)
        self.assertIn("sub / fork", self.call("draw", model, "--sound", "--as", "svg").out)
        self.call("sound", model, "--repaired", "mended")
        self.assertEqual(self.ask("sound", "mended")["verdict"], "yes")
        self.assertEqual(self.ask("sound", "mended", "--ignore", "subprocess")["net"]["transitions"], 3)

    def test_they_nest(self):
        model = self.model(page("sub", "one: p > m; inner: m > q", page("inner", "two: m > n; three: n > q")))
        said = self.call("marking", model, "--close").out
        self.assertIn("open, sub / one, inner / two, inner / three, close", said)

    def test_an_empty_body_is_one_transition(self):
        for empty in page("sub", ""), page("sub", "p=0; q=0"):
            done = self.call("sound", self.model(empty), "--format", "json")
            report = json.loads(done.out)
            self.assertEqual((done.err, report["net"]["transitions"], report.get("carries_over", True)), ("", 3, True))

    def test_a_misfit_stays_one_transition_and_says_why(self):
        for pages, main, cause in (([page("sub", "x: p > r")], MAIN, "lacks the place 'q'"),
                                   ([page("sub", "open: p > q")], MAIN, "'open' is also used outside"),
                                   ([TWICE], "i=1; open: i > p r; sub: p r > q; close: q > o", "does not take just one token"),
                                   ([page("other", "x: p > q")], MAIN, "no transition")):
            with self.subTest(cause):
                done = self.call("sound", self.model(*pages, main=main), "--format", "json", status=(0, 4))
                self.assertIn(cause, done.err)
                report = json.loads(done.out)
                self.assertEqual((report["net"]["ignored"], report["verdict"]), (["subprocess"], "unknown"))

    def test_the_checker_reads_both_kinds_of_report(self):
        for options in [], ["--ignore", "subprocess"]:
            self.call("sound", self.model(TWICE), *options, "--format", "json", "-o", "report")
            self.call("m", "report", "--question", "sound", "--expect", "yes" if options else "no", *options, program=CHECKER)

    def test_why_takes_a_subprocess(self):
        model = self.model(page("sub", "x: p > q; never: p z > q"))
        said = self.call("marking", model, "--close", "--why", "sub").out
        self.assertIn("sub / never", said)

    def test_annotations_mark_inner_nodes_and_strip(self):
        model = self.model(TWICE)
        self.call("annotate", model, "--sound", "--label", "-o", "marked")
        text = (self.folder / "marked").read_text()
        self.assertIn("<fill", text[text.index('<page id="sub">'):text.index("</page>")])
        self.assertIn('<group ref="sub"', text)
        self.assertEqual(self.call("annotate", "marked", "--strip").out, model.read_text())
