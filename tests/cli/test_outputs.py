"""No command replaces one of its inputs, or one of its outputs by another."""

import os
import resource
import signal
import subprocess
import tarfile
import time

from harness import MODELS, PNCYCLE, Case

ORDERS = (MODELS / "orders.pnml").read_bytes()
MUTEX = (MODELS / "mutex.pnml").read_bytes()


class Collisions(Case):
    def read_tree(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, *arguments, message="would overwrite", **options):
        before = self.read_tree()
        self.assertIn(message, self.call(*arguments, status=2, **options).err)
        self.assertEqual(self.read_tree(), before)

    def test_model_under_every_name(self):
        (self.folder / "instance").mkdir()
        model = self.save("instance/model.pnml", MUTEX)
        os.symlink(model, self.folder / "symlink")
        os.link(model, self.folder / "hardlink")
        for source in "instance", "instance/model.pnml", "symlink":
            for target in "instance/model.pnml", "./instance/../instance/model.pnml", "symlink", "hardlink":
                self.assert_refused("home", source, "-o", target)
        self.assert_refused("home", MODELS / "mutex.pnml", "instance", "-o", "symlink")

    def test_standard_streams(self):
        model = self.save("m.pnml", MUTEX)
        with open(model, "rb") as stream:
            self.assert_refused("home", "-", "-o", "m.pnml", stdin=stream)
        with open(model, "ab") as stream:
            for command in ["home"], ["annotate"], ["annotate", "-o", "/dev/stdout"]:
                self.assert_refused(*command, "m.pnml", stdout=stream)

    def test_marking_files_and_reports(self):
        self.save("m.pnml", ORDERS)
        self.save("m.json", "{}")
        for command in (["home", "--marking", "@m.json"], ["reversible", "--to", "@m.json"], ["sound", "--final", "@m.json"],
                        ["sound", "--final", "", "--or", "@m.json", "--or", ""], ["annotate", "--report", "m.json"],
                        ["verify", "--reports", "m.json"]):
            self.assert_refused(*command, "m.pnml", "-o", "./m.json")
        self.assert_refused("sound", "m.pnml", "--final", "@m.json", "--repaired", "m.json")

    def test_files_that_reduce_derives(self):
        self.call("reduce", MODELS / "mutex.pnml", "-o", "first")
        for written in (self.folder / "first").rglob("*.pnml"):
            written.write_bytes(MUTEX)
            self.assert_refused("reduce", written, "-o", "first")
            self.assert_refused("reduce", written, "-o", "absent/../first")

    def test_two_outputs(self):
        self.save("m.pnml", ORDERS)
        os.symlink("x", self.folder / "dangling")
        for other in "./x", "dangling":
            self.assert_refused("sound", "m.pnml", "--repaired", "x", "-o", other, message="other than the report's")
        self.assert_refused("dag", MODELS / "diamond.dag", "--example", "x", "-o", "./x", message="other than the report's")
        with open(self.save("log", ""), "wb") as stream:
            self.assert_refused("sound", "m.pnml", "--repaired", "log", stdout=stream, message="other than the report's")
        self.call("sound", "m.pnml", "--repaired", "/dev/null", "-o", "/dev/null")

    def test_annotate_replaces_only_a_plain_model(self):
        model = self.save("model.pnml", MUTEX)
        with tarfile.open(self.folder / "instance.tgz", "w:gz") as archive:
            archive.add(model, "model.pnml")
        with open(self.folder / "instance.tgz", "rb") as stream:
            self.assert_refused("annotate", "-", "-o", "instance.tgz", stdin=stream, message="in place")
        self.call("annotate", ".", "-o", "model.pnml")
        self.assertEqual(self.call("annotate", "--strip", model).stdout, MUTEX)


class Signals(Case):
    def test_no_temporary_file_is_left(self):
        def reset_signal():
            signal.signal(number, signal.SIG_DFL)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        for number in signal.SIGQUIT, signal.SIGXCPU, signal.SIGUSR1, signal.SIGALRM:
            with subprocess.Popen([PNCYCLE, "check", "-", "-o", self.folder / "report"], stdin=subprocess.PIPE,
                                  preexec_fn=reset_signal) as process:
                while not self.files():
                    time.sleep(0.01)
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
            self.assertEqual(self.files(), [])
