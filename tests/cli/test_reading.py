"""Sources, encodings, dialects and limits."""

import bz2
import csv
import gzip
import io
import lzma
import tarfile
import zipfile

from harness import MODELS, ROOT, Case, document

ENZYME = (MODELS / "enzyme.pnml").read_bytes()
COUNTS = ("places", "transitions", "input_weight", "output_weight", "tokens")


def tar(members, mode="w:gz"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def packings():
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("m/model.pnml", ENZYME)
    members = {"m/iscolored": b"FALSE\n", "m/model.pnml": ENZYME, "m/other.xml": bytes(range(256)) * 40}
    return [gzip.compress(ENZYME), gzip.compress(ENZYME[:99]) + gzip.compress(ENZYME[99:]), bz2.compress(ENZYME),
            lzma.compress(ENZYME), tar(members), tar(members, "w:xz"), zipped.getvalue()]


class Sources(Case):
    def test_content_decides_not_the_name(self):
        expected = self.ask("info", MODELS / "enzyme.pnml")["net"]
        self.call("annotate", "--strip", MODELS / "enzyme.pnml", "-o", "z.zst")
        for packed in packings() + [(self.folder / "z.zst").read_bytes(), ENZYME]:
            self.assertEqual(self.ask("info", self.save("model.pnml", packed))["net"], expected)
            self.assertEqual(self.ask("info", "-", input=packed)["net"], expected)
        self.assertEqual(self.ask("info", self.folder)["net"], expected)

    def test_truncated_and_damaged_files_are_errors(self):
        for packed in packings()[:-1] + [ENZYME]:
            for length in (len(packed) // 2, len(packed) - 3):
                self.assertIn("error", self.ask("info", "-", input=packed[:length], status=3))
        self.refused("malformed", "malformed XML", "info", "-", input=ENZYME + b"\0<more/>")
        stored = gzip.compress(ENZYME, compresslevel=0)
        self.refused("unreadable", "damaged", "info", "-", input=stored.replace(b'x="40"', b'x="41"'))

    def test_what_is_missing_is_named(self):
        self.refused("unreadable", "No such file", "info", "absent.pnml")
        self.refused("unreadable", "model.pnml", "info", self.folder)
        self.refused("unreadable", "no model.pnml", "info", "-", input=tar({"a": b"text"}))
        self.refused("unreadable", "more than one", "info", "-", input=tar({"a/model.pnml": ENZYME, "b/model.pnml": ENZYME}))

    def test_other_formats_are_not_pnml(self):
        for text in ("PLACE p, q;\nMARKING p: 1;", "net x\ntr t p -> q\n", "<!doctype html><html><body>", "",
                     '<?xml version="1.0"?><definitions xmlns="http://www.omg.org/spec/BPMN"/>'):
            self.refused("malformed", "not PNML", "info", "-", input=text.encode())


class Encodings(Case):
    TEXT = document('<transition id="café &amp; crème"/>')

    def declared(self, name):
        return self.TEXT.replace("UTF-8", name)

    def test_every_encoding_gives_the_same_ids(self):
        for saved in (self.TEXT.encode("utf-8-sig"), self.declared("UTF-16").encode("utf-16"), self.TEXT.encode("utf-16"),
                      self.declared("UTF-16").encode("utf-16-be"), self.declared("ISO-8859-1").encode("latin-1"),
                      self.declared("windows-1252").encode("cp1252"), self.TEXT.replace("\n", "\r\n").encode(),
                      ("\n \t" + self.declared("iso-8859-1")).encode("latin-1"),
                      self.TEXT.replace("<pnml>", '<!DOCTYPE pnml SYSTEM "absent.dtd"><!-- - --><pnml>').encode()):
            self.assertEqual(self.ask("check", "-", input=saved)["cyclic"], ["café & crème"])

    def test_bytes_that_contradict_the_declaration(self):
        error = self.refused("malformed", "not UTF-8", "info", "-", input=self.TEXT.encode("latin-1"))
        self.assertEqual(error["line"], 4)
        self.refused("malformed", "not windows-1252", "info", "-",
                     input=self.declared("windows-1252").encode("cp1252").replace(b"\xe9", b"\x81"))
        self.assertEqual(self.ask("check", "-", input=self.declared("UTF-16").encode())["cyclic"], ["café & crème"])
        self.refused("malformed", "unknown encoding", "info", "-", input=self.declared("Klingon").encode())


class Dialects(Case):
    def test_each_quirk_is_read_as_its_tool_means_it(self):
        folder = ROOT / "tests/dialects"
        rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
        self.assertEqual({row["file"] for row in rows}, {path.name for path in folder.glob("*.pnml")})
        for row in rows:
            path, (outcome, _, detail) = folder / row["file"], row["outcome"].partition(":")
            with self.subTest(row["file"]):
                if outcome == "malformed":
                    self.assertGreater(self.refused("malformed", detail, "info", path)["line"], 3)
                if outcome == "refuse":
                    self.assertEqual(self.refused("unsupported", "not supported", "info", path)["features"], [detail])
                if row["places"] != "-":
                    net = self.ask("info", path, *["--underlying"] * (outcome == "refuse"))["net"]
                    self.assertEqual([str(net[key]) for key in COUNTS], [row[key] for key in COUNTS])
                    self.assertEqual(net["ignored"], [detail] if detail else [])

    def test_one_of_several_nets_is_picked(self):
        path = ROOT / "tests/dialects/several-nets.pnml"
        self.assertIn("2 nets", self.call("info", path).err)
        self.assertEqual(self.ask("info", path, "--net", "second")["net"]["transitions"], 1)
        self.assertIn("did you mean 'second'", self.call("info", path, "--net", "secnod", status=2).err)


class Limits(Case):
    def test_entities_are_never_expanded(self):
        secret = self.save("secret", "7")
        body = '<pnml><net id="n"><place id="p"><initialMarking><text>1&e;</text></initialMarking></place></net></pnml>'
        for subset in ('<!ENTITY e "7">', f'<!ENTITY e SYSTEM "{secret}">', f'<!ENTITY % e SYSTEM "{secret}"> %e;'):
            self.refused("malformed", "entity declarations are refused", "info", "-",
                         input=f"<!DOCTYPE pnml [{subset}]>{body}".encode())
        outside = self.save("outside.dtd", '<!ENTITY e "7">')
        self.refused("malformed", "'e' not defined", "info", "-", input=f'<!DOCTYPE pnml SYSTEM "{outside}">{body}'.encode())

    def test_each_limit_refuses_and_its_option_raises_it(self):
        for option, value, body in (
                ("--max-depth", 2000, "<page>" * 1500 + "</page>" * 1500),
                ("--max-id", 70000, f'<place id="{"p" * 65537}"/>'),
                ("--max-id", 70000, f'<place id="p"><name><text>{"n" * 65537}</text></name></place>'),
                ("--max-digits", 100001, f'<place id="p"><initialMarking>{"9" * 100001}</initialMarking></place>')):
            path = self.save("big.pnml", document(body))
            self.refused("limit", option, "info", path)
            self.call("info", path, option, value)

    def test_the_unpacked_size_is_limited(self):
        path = self.save("bomb", gzip.compress(document(" " * (3 << 20)).encode()))
        self.refused("limit", "--max-size", "info", path, "--max-size", 2)
        self.call("info", path, "--max-size", 4)

    def test_what_would_swamp_the_parser_is_refused(self):
        self.refused("limit", "tag or comment", "info", self.save("a", document(f"<!--{'x' * (17 << 20)}-->")))
        self.refused("limit", "a string", "verify", MODELS / "enzyme.pnml", self.save("r", '{"' + '\\"' * (9 << 20)), "--max-digits", 9)
        self.refused("limit", "attributes", "info", self.save("c", document("<e %s/>" % " ".join(f"a{i}=''" for i in range(600)))))
        self.refused("limit", "names of elements", "info", self.save("b", document("".join(f"<e{i}/>" for i in range(30000)))))
