"""`verify`, with no option, accepts each report that any command wrote, now or in an earlier release."""

import json
import lzma
import random

import stress
import symmetric
from harness import CHECKER, MODELS, ROOT, Case, scale_timeouts, seeds

RELEASED = ROOT / "tests/released"


def questions(net, seed):
    there = ",".join(f"{place}={tokens}" for place, tokens in stress.walked(net, str(seed), 4).items())
    return [["check"], ["check", "--support", "initial", "--sets"], ["check", "--support", "all", "--final", there],
            ["marking"], ["marking", "--transitions", "--marking", there], ["marking", "--final", there],
            ["reversible", "--to", there], ["home"], ["sound", "--final", there]]


class Stored(Case):
    def accepts(self, model, *question):
        """Whether there was an answer. If so it must verify."""
        report = self.ask(*question, model, status=(0, 2, 4))
        if "certificate" in report:
            outcome = self.ask("verify", model, self.save("report", json.dumps(report)), status=4 if report["verdict"] == "unknown" else 0)
            self.assertEqual((outcome["accepted"], outcome["verdict"]), (True, report["verdict"]))
        return "certificate" in report

    @scale_timeouts
    def test_every_question_on_random_nets(self, scale):
        answers = [self.accepts(self.save("m", net.pnml()), *question, "--timeout", 0.1 * scale)
                   for seed in seeds(16) for net in [stress.knot(seed)] for question in questions(net, seed)]
        self.assertGreater(sum(answers), 0.7 * len(answers))

    def test_coloured_nets_and_processes(self):
        for seed in seeds(10):
            model = self.save("m", symmetric.pnml(*symmetric.random_net(random.Random(seed))))
            if self.call("info", model, status=(0, 3)).returncode == 0:
                self.assertTrue(self.accepts(model, "check", "--support", "all"))
                self.accepts(model, "marking", "--timeout", 0.1)
        for question in ["sound"], ["home", "--close"], ["marking", "--close", "--transitions"]:
            self.assertTrue(self.accepts(MODELS / "orders.pnml", *question))

    def test_an_automatons_report_holds_for_its_net(self):
        self.call("translate", "dag", MODELS / "diamond.dag", "-o", "net")
        self.call("dag", MODELS / "diamond.dag", "--format", "json", "-o", "report")
        self.assertTrue(self.ask("verify", "net", "report")["accepted"])

    def test_numbers_far_longer_than_the_models(self):
        model = stress.chain(21, 77).pnml().replace(">77<", ">1" + "0" * 99999 + "<")
        self.assertTrue(self.accepts(self.save("m", model), "check"))

    def test_what_each_release_wrote(self):
        reports = sorted(RELEASED.glob("*/*.json*"))
        self.assertEqual({report.parent.name for report in reports}, {"e1cbe3d", "c130936", "176ed07", "c4fce00", "b7fadd3"})
        for report in reports:
            with self.subTest(report):
                (model,) = report.parent.glob(report.name.split(".")[0] + ".pnml*")
                text = lzma.decompress(report.read_bytes()) if report.suffix == ".xz" else report.read_bytes()
                verdict = json.loads(text)["verdict"]
                status = 4 if verdict == "unknown" else 0
                outcome = self.ask("verify", model, report, status=status)
                self.assertEqual(outcome.get("unfolding_verdict", outcome["verdict"]), verdict)
                self.assertRegex(self.call(model, report, program=CHECKER, status=status).out,
                                 "proves nothing" if status else f": accepted: .* says {outcome['verdict']}")

    def test_annotations_still_strip(self):
        files = sorted(RELEASED.glob("*/*.annotated*.pnml"))
        self.assertEqual(len({path.parent for path in files}), 5)
        for annotated in files:
            original = annotated.with_name(annotated.name.split(".")[0] + ".pnml")
            self.assertEqual(self.call("annotate", "--strip", annotated).stdout, original.read_bytes())
            self.assertEqual(*(self.call("annotate", path, status=(0, 4)).stdout for path in (annotated, original)))
