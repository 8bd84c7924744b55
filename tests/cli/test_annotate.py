"""annotate and draw."""

import difflib
import gzip
import os
import resource
import xml.etree.ElementTree as ET

from harness import MODELS, ROOT, Case, document
from test_reading import tar

WORKSHOP = MODELS / "workshop.pnml"
CLASSES = {"receive": "structural", "cancel": "structural", "start": "initial", "finish": "initial",
           "wreck": "never", "outsource": "ultimate", "settle": "ultimate"}
COLOURS = {"structural": "green", "initial": "blue", "ultimate": "yellow", "never": "gray"}


class Annotate(Case):
    def annotated(self, content, *options):
        return self.call("annotate", "-", *options, input=content).stdout

    def test_the_block_has_classes_reasons_and_a_witness(self):
        net = ET.fromstring(self.annotated(WORKSHOP.read_bytes())).find("{*}net")
        (block,) = net.findall("{*}toolspecific[@tool='pncycle'][@version='1']/{*}cyclicity[@verdict='yes']")
        self.assertEqual({m.get("ref"): m.get("class") for m in block.findall("{*}member")}, CLASSES)
        self.assertIn("licence", block.find("{*}member[@ref='outsource']").get("reason"))
        self.assertEqual([step.get("ref") for step in block.findall("{*}witness/{*}phase/{*}fire")], ["receive", "cancel"])
        for transition in net.iterfind(".//{*}transition"):
            self.assertEqual(transition.find("{*}graphics/{*}fill").get("color"), COLOURS[CLASSES[transition.get("id")]])

    def test_a_diff_shows_only_added_lines(self):
        before = WORKSHOP.read_bytes().replace(b"\n", b"\r\n")
        after = self.annotated(before)
        changes = difflib.SequenceMatcher(None, before.splitlines(True), after.splitlines(True), False).get_opcodes()
        self.assertEqual({change[0] for change in changes}, {"equal", "insert"})
        self.assertEqual(after.count(b"\n"), after.count(b"\r\n"))

    def test_every_file_annotates_twice_alike_and_strips_to_its_bytes(self):
        text = WORKSHOP.read_text().replace("licence", "permis_né")
        saved = [text.encode("utf-8-sig"), text.replace("UTF-8", "UTF-16").encode("utf-16"),
                 ("\n" + text).replace("UTF-8", "ISO-8859-1").encode("latin-1")]
        table = [line.split("\t") for line in (ROOT / "tests/dialects/expected.tsv").read_text().splitlines()[1:]]
        saved += [(ROOT / "tests/dialects" / row[0]).read_bytes() for row in table if row[2] != "-"]
        for original in saved:
            options = "--underlying", "--ignore", "subprocess", "--label", *(["--net", "first"] if b'id="second"' in original else [])
            once = self.annotated(original, *options)
            self.assertNotEqual(once, original)
            self.assertEqual(self.annotated(once, *options), once)
            self.assertEqual(self.annotated(once, "--strip"), original)

    def test_options_replace_what_an_earlier_run_added(self):
        labelled = self.annotated(WORKSHOP.read_bytes(), "--label")
        self.assertIn(b"<text>wreck [never]</text>", labelled)
        plain = self.annotated(labelled, "--no-fill", "--marking", "licence=1")
        self.assertNotIn(b"<fill", plain)
        self.assertNotIn(b"[never]", plain)
        self.assertIn(b'<member ref="settle" class="initial"', plain)

    def test_strip_works_after_an_editor_saved_and_keeps_its_changes(self):
        root = ET.fromstring(self.annotated(WORKSHOP.read_bytes(), "--label"))
        root.find(".//{*}transition[@id='wreck']/{*}graphics/{*}fill").set("color", "red")
        stripped = ET.fromstring(self.annotated(ET.tostring(root), "--strip"))
        self.assertEqual([fill.get("color") for fill in stripped.iterfind(".//{*}fill")], ["red"])
        self.assertEqual([text.text for text in stripped.iterfind(".//{*}transition/{*}name/{*}text")], list(CLASSES))

    def test_new_graphics_are_laid_out_and_only_beside_others(self):
        root = ET.fromstring(self.annotated((ROOT / "tests/dialects/fills-of-every-kind.pnml").read_bytes()))
        spots = {(int(spot.get("x")), int(spot.get("y"))) for spot in root.iter("position")}
        self.assertEqual((len(spots), len(list(root.iter("fill")))), (7, 6))
        self.assertNotIn(b"graphics", self.annotated(document('<transition id="t"/>').encode()))

    def test_in_place_keeps_permissions_links_and_compression(self):
        path = self.save("m.pnml.gz", gzip.compress(WORKSHOP.read_bytes()))
        path.chmod(0o640)
        os.symlink(path.name, self.folder / "link.gz")
        self.call("annotate", "link.gz", "-o", "link.gz")
        self.assertIn(b'tool="pncycle"', gzip.decompress(path.read_bytes()))
        self.assertEqual((path.stat().st_mode & 0o777, self.files()), (0o640, ["link.gz", "m.pnml.gz"]))

    def test_a_failure_leaves_the_file_as_it_was(self):
        path = self.save("m.pnml", WORKSHOP.read_bytes())
        self.call("annotate", path, "-o", path, status=5,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.call("annotate", "absent.pnml", "-o", path, status=3)
        self.assertEqual((path.read_bytes(), self.files()), (WORKSHOP.read_bytes(), ["m.pnml"]))
        archive = self.save("m.tgz", tar({"model.pnml": WORKSHOP.read_bytes()}))
        self.assertIn("in place", self.call("annotate", archive, "-o", archive, status=2).err)


class Draw(Case):
    def test_classes_tokens_positions_and_legend(self):
        dot = self.call("draw", WORKSHOP).out
        for name, kind in CLASSES.items():
            self.assertRegex(dot, f'label="{name}", class={kind}, fillcolor=')
        self.assertRegex(dot, r'pos="376,-40!", tooltip="machine", xlabel="machine", label="●"')
        self.assertIn("on no cycle", dot)

    def test_a_name_cannot_leave_its_label(self):
        text = document('<transition id="t"><name><text>"]; x [label="\\N</text></name></transition>')
        dot = self.call("draw", "-", input=text.encode()).out
        self.assertIn(r'label="\"]; x [label=\"\\N", class=', dot)
        self.assertNotIn("pos=", dot)
