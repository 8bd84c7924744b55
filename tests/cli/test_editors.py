"""What annotate shows in each editor."""

import itertools
import os
import re
import xml.etree.ElementTree as ET

from harness import MODELS, Case

ORDERS = (MODELS / "orders.pnml").read_text()
ARCS = [("i", "good"), ("good", "o"), ("i", "fine"), ("fine", "o"), ("i", "bad"), ("bad", "trap")]
ASK = ["--final", "o=1", "--transitions"]


def saved(place, transition, arc='<arc id="{s}{t}" source="{s}" target="{t}"/>', head='<pnml><net id="n">', tail=""):
    return (head + "\n" + "".join(place.format(id=p, x=90 * k) + "\n" for k, p in enumerate(["i", "o", "trap"])) +
            "".join(transition.format(id=t, x=90 * k) + "\n" for k, t in enumerate(["good", "bad", "fine"])) +
            "".join(arc.format(s=s, t=t) + "\n" for s, t in ARCS) + tail + "</net></pnml>\n")


AT = '<graphics><position x="{x}" y="200"/></graphics>'
PLACE, NAME = '<place id="{id}">' + AT + "</place>", "<name><text>{id}</text></name>"
WOPED = '<toolspecific tool="WoPeD" version="1.0">%s<time>0</time><timeUnit>1</timeUnit></toolspecific>'
EDITORS = {
    "PIPE": saved(PLACE, '<transition id="{id}">' + AT + "<name><value>{id}</value></name><orientation><value>0</value></orientation></transition>",
                  head='<pnml><net id="Net-One" type="P/T net"><token id="Default" enabled="true" red="0" green="0" blue="0"/>'),
    "TAPAAL": saved('<place id="{id}" name="{id}" initialMarking="0" invariant="&lt; inf" positionX="{x}" positionY="90"/>',
                    '<transition id="{id}" name="{id}" positionX="{x}" positionY="200"/>',
                    head='<pnml xmlns="http://www.informatik.hu-berlin.de/top/pnml/ptNetb"><net active="true" id="n" type="P/T net">'),
    "WoPeD": saved(PLACE, '<transition id="{id}">' + NAME + AT + WOPED % "" + "</transition>"),
    "GreatSPN": saved(PLACE, '<transition id="{id}">' + NAME + AT + "</transition>",
                      head='<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><!-- Written by GreatSPN Editor. --><net id="n">'),
}


class Editors(Case):
    def annotated(self, text, *options):
        return self.call("annotate", "-", *options, input=text.encode()).out

    def test_pipe_and_tapaal_get_a_note_and_a_mark_by_the_odd_one(self):
        for editor in "PIPE", "TAPAAL":
            verdict, mark = ("".join(note.itertext()) for note in ET.fromstring(self.annotated(EDITORS[editor], *ASK)).iterfind(".//{*}labels"))
            self.assertIn("1 of 3 steps", verdict)
            self.assertIn("excluded: bad", mark)
            self.assertNotIn("<labels", self.annotated(EDITORS[editor], *ASK, "--no-fill"))

    def test_notes_lie_in_the_first_view_and_cover_nothing(self):
        for editor, x, y in ("PIPE", "x", "y"), ("TAPAAL", "positionX", "positionY"):
            text = EDITORS[editor].replace("</net>", f'<labels {x}="0" {y}="0" width="500" height="80">mine</labels></net>')
            root = ET.fromstring(self.annotated(text, "--sound", "--final", "o=1"))
            notes = [[float(note.get(key)) for key in (x, y, "width", "height")] for note in root.iterfind(".//{*}labels")]
            nodes = [[float(e.get(x)), float(e.get(y)), 30, 30] for e in root.iter() if e.get(x) and not e.get("width")]
            self.assertEqual(len(nodes), 6)
            self.assertTrue(notes[1][0] + notes[1][2] < 800 and notes[1][1] + notes[1][3] < 500)
            self.assertLessEqual(len(notes), 7)
            for a, b in [*itertools.combinations(notes, 2), *itertools.product(notes, nodes)]:
                self.assertFalse(all(a[k] < b[k] + b[k + 2] and b[k] < a[k] + a[k + 2] for k in (0, 1)), (editor, a, b))

    def test_the_note_has_the_names_that_the_editor_shows(self):
        for editor, old, new, shown in (("PIPE", "<value>bad<", "<value>Reject<", "bad"), ("TAPAAL", 'name="bad"', 'name="Reject"', "Reject")):
            note = ET.fromstring(self.annotated(EDITORS[editor].replace(old, new), "--sound", "--final", "o=1")).find(".//{*}labels")
            self.assertRegex("".join(note.itertext()), rf"(?s)^Verdict: not sound.*before {shown},")

    def test_a_note_keeps_clear_of_a_name_that_was_moved(self):
        text = EDITORS["TAPAAL"].replace('name="trap"', 'name="trap" nameOffsetX="-100" nameOffsetY="-70"')
        note = ET.fromstring(self.annotated(text)).find(".//{*}labels")
        self.assertTrue(int(note.get("positionX")) > 80 or int(note.get("positionY")) > 30)

    def test_pipes_files_get_no_fill(self):
        self.assertNotIn("<fill", self.annotated(EDITORS["PIPE"], *ASK))

    def test_wopeds_bold_box_gets_one_word(self):
        self.assertIn('roleName="excluded"', self.annotated(EDITORS["WoPeD"], *ASK, "--badges"))
        boxed = self.annotated(EDITORS["WoPeD"].replace("<time>", '<operator id="box" type="104"/><time>'), *ASK, "--badges")
        self.assertEqual(re.findall('roleName="(.*?)"', boxed), ["mixed"] * 3)
        earlier = re.sub(r"(?s)<toolspecific tool=\"pncycle\".*?</toolspecific>", "", boxed).replace(
            'organizationalUnitName="pncycle" roleName="mixed"', 'organizationalUnitName="returns" roleName="pncycle"')
        self.assertNotIn("transitionResource", self.annotated(earlier, "--strip"))

    def test_what_greatspn_kept_of_an_annotation_is_ours(self):
        def tags(*words):
            return ('<toolspecific tool="GreatSPN-tags" version="3">' + "".join(f"<tag><name>{word}</name></tag>" for word in words) +
                    '<graphics><offset x="0" y="-25"/></graphics></toolspecific></transition>')
        plain = EDITORS["GreatSPN"]
        kept = plain.replace("</text>", "__initial___returns_</text>").replace("</transition>", tags("returns"))
        self.assertEqual(self.annotated(kept, "--strip"), plain)
        self.assertEqual(self.annotated(kept, *ASK, "--label", "--badges"), self.annotated(plain, *ASK, "--label", "--badges"))
        self.assertEqual(self.annotated(plain.replace("</transition>", tags("sync", "never")), "--strip"), plain.replace("</transition>", tags("sync")))
        own = plain.replace("</transition>", tags("initial"), 1)
        self.assertEqual(self.annotated(own, "--strip"), own)

    def test_badges_are_asked_for_and_replace_nothing(self):
        for editor, badge in ("WoPeD", "<transitionResource"), ("GreatSPN", "<tag>excluded"):
            self.assertNotIn(badge, self.annotated(EDITORS[editor], *ASK))
            self.assertIn(badge, self.annotated(EDITORS[editor], *ASK, "--badges"))
        assigned = EDITORS["WoPeD"].replace("<time>", '<transitionResource roleName="clerk" organizationalUnitName="shop"/><time>')
        self.assertEqual(self.annotated(assigned, *ASK, "--badges").count("<transitionResource"), 3)

    def test_an_operator_box_shows_what_holds_for_all_its_branches(self):
        text = EDITORS["WoPeD"].replace("<time>", '<operator id="box" type="104"/><time>')
        names = {t.findtext("name/text").split(" ", 1)[1] for t in ET.fromstring(self.annotated(text, *ASK, "--label")).iter("transition")}
        self.assertEqual(len(names), 1)
        self.assertNotEqual(names, {"[returns]"})

    def test_strip_restores_the_bytes_after_every_option(self):
        flags = ["--label", "--badges", "--no-fill", "--transitions", "--final=o=1"]
        for text in EDITORS.values():
            self.assertEqual(self.annotated(self.annotated(text, "--sound", "--final=o=1", *flags[:2]), "--strip"), text)
        for text, size in itertools.product(EDITORS.values(), (1, 2, 5)):
            for options in itertools.combinations(flags, size):
                once = self.annotated(text, *options)
                self.assertEqual(self.annotated(once, "--strip"), text, options)

    def test_labels_do_not_pile_up_after_an_editor_saved_the_file(self):
        once = self.annotated(ORDERS, "--label")
        dropped = re.sub(r"(?s)<toolspecific tool=\"pncycle\".*?</toolspecific>", "", once)
        for text in dropped, ET.tostring(ET.fromstring(once), encoding="unicode"):
            again = self.annotated(text, "--label", "--close", "--transitions")
            self.assertIn("Ship [returns]<", again)
            self.assertNotIn("] [", again)

    def test_a_terminal_is_told_what_the_editor_will_show(self):
        for editor, text in EDITORS.items():
            ours, theirs = os.openpty()
            self.call("annotate", "-", input=text.encode(), preexec_fn=lambda: os.dup2(theirs, 2))
            self.assertIn(editor, os.read(ours, 4096).decode())
            os.close(ours), os.close(theirs)
