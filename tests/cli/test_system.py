"""What a caller's process and file system hand down: limits, masks, descriptors and ACLs."""

import bz2
import gzip
import lzma
import os
import resource
import signal
import socket
import struct
import subprocess
import time
import unittest

import stress
from harness import MODELS, PNCYCLE, SANITIZED, Case, scale_timeouts

ENZYME = MODELS / "enzyme.pnml"


def capped(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)


@unittest.skipIf(SANITIZED, "ASan cannot start under a cap on address space")
class Memory(Case):
    def least_to_start(self):
        return next(size for size in range(8, 400) if not subprocess.run(
            [PNCYCLE, "--version"], capture_output=True, preexec_fn=capped(size)).returncode)

    def test_every_cap_ends_in_an_answer_or_unknown(self):
        path, least = self.save("net", stress.tangle(150).pnml()), self.least_to_start()
        verdicts = [self.ask("check", "--support", "all", path, status=(0, 4), preexec_fn=capped(size))["verdict"]
                    for size in range(least, least + 24)]
        self.assertEqual((verdicts[0], verdicts[-1]), ("unknown", "yes"))

    def test_no_memory_for_a_long_attribute_is_not_damage(self):
        path, least = self.save("net", f'<pnml><net id="n"><place id="p" x="{"a" * 15900000}"/></net></pnml>'), self.least_to_start()
        for size in range(least, least + 60, 6):
            for threads in [], ["--jobs", 1]:
                self.assertEqual(self.call("check", path, *threads, status=(0, 4), preexec_fn=capped(size)).err, "")

    def test_no_memory_to_unpack_is_not_damage(self):
        packed = lzma.compress(ENZYME.read_bytes(), preset=9)
        self.assertIn("memory", self.ask("info", "-", input=packed, status=4, preexec_fn=capped(self.least_to_start() + 16))["reason"])


class Inheritance(Case):
    def test_a_blocked_alarm_does_not_disable_the_timeout(self):
        read, write = os.pipe()
        self.call("check", "-", "--timeout", 0.1, stdin=read, status=4,
                  preexec_fn=lambda: signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM]))
        os.close(read)
        os.close(write)

    def test_pipes_that_do_not_block(self):
        content = stress.chain(3000).pnml().encode()
        with subprocess.Popen([PNCYCLE, "annotate", "--strip", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              preexec_fn=lambda: [os.set_blocking(stream, False) for stream in (0, 1)]) as process:
            time.sleep(0.2)
            process.stdin.write(content)
            process.stdin.close()
            time.sleep(0.3)
            self.assertEqual(process.stdout.read(), content)

    def test_standard_output_by_any_name_shares_its_log(self):
        os.symlink("/dev/stdout", self.folder / "link")
        for name in ("/dev/stdout", "/dev/fd/1", "link"):
            with open(self.folder / "log", "wb", buffering=0) as log:
                log.write(b"before\n")
                self.call("check", ENZYME, "--format", "mcc", "-o", name, stdout=log)
                log.write(b"after\n")
            self.assertRegex((self.folder / "log").read_text(), "^before\nFORMULA .*\nafter\n$")
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.call("check", ENZYME, "--format", "mcc", "-o", "/dev/stdout", stdout=theirs)
            self.assertEqual(ours.recv(7), b"FORMULA")

    def test_an_acl_is_kept_and_none_is_gained(self):
        entries = ((1, 6, -1), (2, 6, 12345), (4, 0, -1), (0x10, 6, -1), (0x20, 0, -1))
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        shared, private = self.save("shared", ENZYME.read_bytes()), self.save("private", ENZYME.read_bytes())
        try:
            os.setxattr(shared, "system.posix_acl_access", acl)
            os.setxattr(self.folder, "system.posix_acl_default", acl)
        except (OSError, AttributeError):
            self.skipTest("no ACLs here")
        for path in (shared, private):
            self.call("annotate", path, "-o", path)
        self.assertEqual(os.getxattr(shared, "system.posix_acl_access"), acl)
        self.assertNotIn("system.posix_acl_access", os.listxattr(private))


class Streams(Case):
    def test_a_compressed_name_gets_compressed_output(self):
        model = MODELS / "enzyme.pnml"
        for command in (["unfold", model], ["draw", model], ["translate", "grammar", MODELS / "nullable.cfg"], ["check", model],
                        ["check", model, model], ["check", model, model, "--jobs", 2]):
            for name, module in (("o.gz", gzip), ("o.xz", lzma), ("o.bz2", bz2)):
                self.call(*command, "-o", name)
                self.assertEqual(module.decompress((self.folder / name).read_bytes()), self.call(*command).stdout)

    def test_the_watchdogs_unknown_is_compressed_too(self):
        read, write = os.pipe()
        for command in ["check", "-"], ["verify", ENZYME, "-"], ["dag", "-"]:
            for name, module in (("o.gz", gzip), ("o.xz", lzma), ("o.bz2", bz2)):
                self.call(*command, "--format", "json", "--timeout", 0.01, "-o", name, stdin=read, status=4)
                self.assertIn(b'"verdict": "unknown"', module.decompress((self.folder / name).read_bytes()))
        os.close(read)
        os.close(write)

    @scale_timeouts
    def test_a_page_that_has_begun_is_finished(self, scale):
        """The reader is so slow that the budget runs out meanwhile."""
        path = self.save("net", stress.chain(5000).pnml())
        with subprocess.Popen([PNCYCLE, "draw", path, "--as", "html", "--timeout", str(scale)],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as draw:
            draw.stdout.read(1)
            time.sleep(scale + 0.5)
            self.assertEqual((draw.stdout.read()[-8:], draw.wait()), (b"</html>\n", 0))

    def test_a_second_file_is_written_beside_a_compressed_report(self):
        self.call("dag", MODELS / "diamond.dag", "-o", "o.gz", "--example", "dag.dot")
        self.assertIn(b"accepts", gzip.decompress((self.folder / "o.gz").read_bytes()))
        self.assertIn("digraph", (self.folder / "dag.dot").read_text())

    @unittest.skipIf(SANITIZED, "ASan handles a crash itself")
    def test_a_crash_does_not_pass_for_unknown(self):
        os.mkfifo(self.folder / "o.gz")
        with subprocess.Popen([PNCYCLE, "unfold", self.save("m", stress.chain(50000).pnml()), "-o", self.folder / "o.gz"]) as process:
            with open(self.folder / "o.gz", "rb", buffering=0) as output:
                output.read(1)
                process.send_signal(signal.SIGSEGV)
                self.assertEqual(process.wait(), -signal.SIGSEGV)

    def test_more_jobs_than_descriptors(self):
        for most in (8, 64):
            done = self.call("check", "--jobs", 40, "--format", "json", *[MODELS / "enzyme.pnml"] * 40,
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (most, most)))
            self.assertEqual(done.out.count('"verdict": "yes"'), 40)

    def test_a_long_list_of_rules_is_cut(self):
        out = self.call("dag", "-", input="".join(f"{{q{i}}} -a-> {{}}\n" for i in range(2000)).encode()).out
        self.assertEqual((out.count("line "), out.count("and 1990 more")), (10, 1))
