"""Nothing that could change a net is skipped in silence, and decoration is."""

import io
import zipfile

from harness import MODELS, Case, document
from test_reading import ENZYME, tar

MUTEX = (MODELS / "mutex.pnml").read_bytes()


def net(place="<place id='p'/>", arc="<arc source='p' target='t'/>", transition="<transition id='t'/>"):
    return document(place + transition + arc).encode()


def arc(content="", attributes=""):
    return net(arc=f"<arc source='p' target='t' {attributes}>{content}</arc>" * 2)


def place(content="", attributes=""):
    return net(place=f"<place id='p' {attributes}>{content}</place>")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


class Labels(Case):
    def read(self, content, warnings=0):
        self.assertEqual(self.call("info", "-", input=content).err.count("warning"), warnings, content)
        return self.ask("info", "-", input=content)["net"]

    def test_weights_in_every_plain_spelling(self):
        for content, warnings in ((arc("<value>3</value>"), 0), (arc("<Inscription><TEXT>3.0</TEXT></Inscription>"), 0),
                                  (arc("", "Weight='3'"), 0), (arc("<inscription text='0.3E1'/>"), 0),
                                  (arc("<weight>3</weight>"), 1), (arc("", "multiplicity='3'"), 1),
                                  (arc("<inscription>3</inscription><value>4</value>"), 1),
                                  (arc("<inscription/>", "weight='3'"), 0)):
            self.assertEqual(self.read(content, warnings)["input_weight"], "6", content)

    def test_markings_in_every_plain_spelling(self):
        for content, warnings in ((place("<initialmarking><text>20</text></initialmarking>"), 0),
                                  (place("<INITIAL_MARKING>20.00</INITIAL_MARKING>"), 0), (place("", "initialmarking='2e1'"), 0),
                                  (place("<initialMarking><token id='k'><value>20</value></token></initialMarking>"), 0),
                                  (place("<tokens>20</tokens>"), 1), (net(place="<Place ID='p' tokens='20'/>"), 1)):
            self.assertEqual(self.read(content, warnings)["tokens"], "20", content)

    def test_what_is_no_whole_number_is_refused(self):
        for text in ("1.5", "1.000", "1e-1", "1.0.0", "1e", ".", "1.0000000000000000000001"):
            self.refused("malformed", text, "info", "-", input=place(f"<initialMarking>{text}</initialMarking>"))
        self.refused("limit", "--max-digits", "info", "-", input=place("<initialMarking>1e99999999999999999999</initialMarking>"))

    def test_the_unknown_is_warned_of_once(self):
        for content, name in ((arc("<cardinality><text>2</text></cardinality>"), "cardinality"),
                              (arc("", "n='2'"), "'n'"), (arc("2"), "'2'"), (place("<bound max='4'/>"), "bound"),
                              (place("<initialMarking><text>1</text><more>2</more></initialMarking>"), "more"),
                              (net(transition="<transition id='t' duration='[1,4]'/>"), "duration")):
            warnings = self.call("info", "-", input=content).err.splitlines()
            self.assertEqual([name in line and "not read" in line for line in warnings], [True], content)

    def test_decoration_is_quiet(self):
        for content in (arc("<graphics><position x='1' y='2'/></graphics><name><text>7</text></name>", "color='#000' inhibitor='false'"),
                        arc("<inhibitor><value>false</value></inhibitor><toolspecific tool='x' version='1'><n>2</n></toolspecific>"),
                        place("<note>see p2</note><label>3</label>", "nameOffsetX='5' created='2020-01-02'"),
                        net(transition="<transition id='t' value='1.0'><rate><value>2</value></rate></transition>")):
            self.read(content)

    def test_stochastic_priorities_that_differ(self):
        block = "<transition id='{}'><toolspecific tool='StochasticPetriNet'><property key='weight'>{}</property>" \
                "<property key='priority'>{}</property></toolspecific></transition>"
        self.assertEqual(self.read(net(transition=block.format("t", 1, 0) + block.format("u", 1, 1)), 1)["ignored"], ["priority"])
        self.assertEqual(self.read(net(transition=block.format("t", 1, 0) + block.format("u", 2, 0)))["ignored"], [])

    def test_a_plain_count_beside_a_coloured_one(self):
        dots = "<{0}><structure><numberof><subterm><numberconstant value='{1}'/></subterm><subterm><dotconstant/></subterm></numberof></structure></{0}>"

        def saved(feature, tokens, weight):
            return net(f"<place id='p' initialMarking='{tokens}'>{dots.format('hlinitialMarking', 2)}</place>",
                       f"<arc source='p' target='t' weight='{weight}'>{dots.format('hlinscription', 4)}</arc>").replace(b"</pnml>", feature + b"</pnml>")
        for feature, tokens, weight, read, warnings in ((b"<feature isColored='false'/>", 5, 3, ("5", "3"), 0), (b"<Feature ISCOLORED='False'/>", 0, 1, ("0", "1"), 0),
                                                        (b"<feature isColored='true'/>", 2, 1, ("2", "4"), 0), (b"<feature isColored='true'/>", 2, 3, ("2", "4"), 1),
                                                        (b"", 2, 4, ("2", "4"), 0), (b"", 0, 1, ("2", "4"), 2)):
            counts = self.read(saved(feature, tokens, weight), warnings)
            self.assertEqual((counts["tokens"], counts["input_weight"]), read)

    def test_any_other_two_labels_that_disagree(self):
        for content in (arc("", "inscription='2' weight='3'"), arc("<inscription>3</inscription>", "inscription='1'"),
                        arc("<type value='read'/>", "type='normal'"), place("<initialMarking>1</initialMarking><marking>2</marking>"),
                        place("<marking>2</marking><initialMarking>1</initialMarking>")):
            self.read(content, 1)
        self.assertEqual(self.read(arc("", "inscription='1' weight='3'"))["input_weight"], "6")

    def test_types_of_nodes(self):
        for spelling in ("><type><text>XOR</text></type>", "><Type value='xor'/>", " type='Xor'>"):
            content = net(transition=f"<transition id='t'{spelling}</transition>")
            self.assertEqual(self.refused("unsupported", "XOR transition", "info", "-", "--underlying", input=content)["features"], ["xor"])
        self.read(net(transition="<transition id='t'><type><text>AND</text></type></transition>"))
        for content in (net(transition="<transition id='t' type='odd'/>"), net(transition="<transition id='t'><type>odd</type></transition>"),
                        place("<type><text>odd</text></type>"), place("<type value='odd'/>"), place("", "type='odd'")):
            self.assertIn("the type 'odd'", self.call("info", "-", input=content).err)

    def test_the_words_of_renew_and_yasper(self):
        for word, given in (("ordinary", "0"), ("biflow", "2")):
            counts = self.read(arc(f"<type><text>{word}</text></type>"))
            self.assertEqual((counts["input_weight"], counts["output_weight"]), ("2", given))
        for text, tokens in (("[]", "1"), ("[]; []", "2")):
            self.assertEqual(self.read(place(f"<initialMarking><text>{text}</text></initialMarking>"))["tokens"], tokens)

    def test_a_count_in_an_unknown_label(self):
        for text in ("x2", "X 2", "2x", "×2", "times 2", "w:2"):
            self.read(arc(f"<odd><text>{text}</text></odd>"), 1)
        self.read(place("".join(f"<odd{i}>2</odd{i}>" for i in range(500))), 11)

    def test_a_reference_net_is_coloured(self):
        content = document("<place id='p'><initialMarking><text>[]</text></initialMarking></place>", "id='n' type='RefNet'")
        self.assertEqual(self.refused("unsupported", "coloured", "info", "-", input=content.encode())["features"], ["coloured"])

    def test_json_markings_are_exact(self):
        model = self.save("m", place())
        for written, count in (("2.0", "2"), ("2.000", "2"), ("1e3", "1000"), ("9007199254740993", "9007199254740993")):
            self.assertEqual(self.ask("marking", model, "--marking", "@-", input=b'{"p": %s}' % written.encode())["marking"], {"p": count})
        for written, words in (("1.00000000000000000001", "whole"), ("9" * 20, "quotes"), ("1e30", "quotes"), ("true", "whole")):
            self.refused("malformed", words, "marking", model, "--marking", "@-", input=b'{"p": %s}' % written.encode())


class Documents(Case):
    def test_hyphens_in_comments_at_any_offset(self):
        for offset in range(3985, 4005):
            content = b"<pnml><!--" + b"x" * offset + b"\n--- a -- b ---><net id='a--b&amp;'><!----></net></pnml>"
            self.assertEqual(self.ask("info", "-", input=content)["net"]["id"], "a--b&")
        for command in (["check"], ["draw"], ["annotate"], ["annotate", "--strip"]):
            done = self.call(*command, "-", input=content)
            self.assertEqual(done.err.count("-:2: warning: a comment holds '--'"), 1)
        self.assertEqual(done.stdout, content)
        self.refused("malformed", "malformed XML", "info", "-", input=b"<pnml><!-- -- --><net></pnml>")

    def test_only_comments_are_mended(self):
        content = document("<?x <!-- ?><transition id='t'><name><![CDATA[<!-- a--b]]></name></transition>")
        self.assertIn("<!-- a--b", self.call("check", "-", input=content.encode()).out)

    def test_pnml_inside_another_root(self):
        content = b"<tool><net id='decoy'/><model><pnml><net id='n'><place id='p'/></net></pnml></model></tool>"
        self.assertEqual(self.ask("info", "-", input=content)["net"]["id"], "n")
        self.assertEqual(self.call("annotate", "--strip", "-", input=self.call("annotate", "-", input=content).stdout).stdout, content)

    def test_other_formats_are_named(self):
        for name, content in (("BPMN", "<b:definitions xmlns:b='http://www.omg.org/spec/BPMN/20100524/MODEL'/>"), ("CPN Tools", "<workspaceElements/>"),
                              ("GreatSPN", "<project><gspn/></project>"), ("SBML", "<sbml xmlns='http://www.sbml.org/sbml/level3'/>"),
                              ("LoLA", "{ a note }\nPLACE p;\nMARKING p;"), ("APT", ".name \"n\"\n.type LPN\n"), ("Tina", "net n\ntr t p -> q\n")):
            self.refused("malformed", name, "info", "-", input=content.encode())

    def test_a_refused_file_gets_no_warning(self):
        for command in ("check", "annotate"):
            self.assertEqual(len(self.call(command, "-", input=arc("<odd>2</odd>", "type='reset'"), status=3).err.splitlines()), 1)

    def test_a_pointer_is_named(self):
        self.refused("malformed", "Git LFS", "info", "-", input=b"version https://git-lfs.github.com/spec/v1\nsize 1\n")


class Archives(Case):
    def test_the_net_is_found_in_every_variant(self):
        old = bytearray(tar({"BZh91AY&SY/model.pnml": ENZYME}, "w"))
        old[257:265], old[148:156] = bytes(8), b" " * 8
        old[148:156] = b"%06o\0 " % sum(old[:512])
        for packed in (zipped({"Modèle/model.pnml": ENZYME}), zipped({"readme": b"<p>", "ring.xml": ENZYME, "__MACOSX/._ring.pnml": b"\0"}),
                       zipped({"a.pnml": MUTEX, "b/model.pnml": ENZYME}, zipfile.ZIP_STORED), tar({"é" * 200 + ".pnml": ENZYME}),
                       b"PK\7\10" + zipped({"model.pnml": ENZYME}), bytes(old), tar({"PK\3\4": b"", "net.pnml": ENZYME}, "w")):
            self.assertEqual(self.ask("info", "-", input=packed)["net"]["id"], "enzyme-net")

    def test_no_net_is_picked_in_silence(self):
        self.refused("unreadable", "more than one", "info", "-", input=zipped({"é/model.pnml": ENZYME, "model.pnml": MUTEX}))
        self.refused("unreadable", "'a.pnml', 'b.xml'", "info", "-", input=zipped({"a.pnml": ENZYME, "b.xml": MUTEX}))

    def test_encryption_is_named(self):
        for name in ("model.pnml", "other.pnml", "other.xml"):
            packed = bytearray(zipped({name: ENZYME}))
            packed[6] |= 1
            self.refused("unreadable", "encrypted", "info", "-", input=bytes(packed))

    def test_truncated_zstd_output_is_refused(self):
        self.call("annotate", MODELS / "enzyme.pnml", "-o", "z.zst")
        packed = (self.folder / "z.zst").read_bytes()
        self.assertEqual(self.ask("check", "-", input=packed)["verdict"], "yes")
        self.refused("unreadable", "damaged", "info", "-", input=packed[:-9])
