"""Runs the tests of the Python package against the library that was built with the command."""

import os
import re
import subprocess
import sys
from pathlib import Path

from harness import PNCYCLE, ROOT, Case


class Package(Case):
    def test_the_package(self):
        library = next(Path(PNCYCLE).parent.glob(".libs/libpncycle.so.2"), None)
        if not library:
            self.skipTest("needs the shared library")
        # A sanitizer must be loaded before Python, which itself frees nothing at its end.
        sanitizers = re.findall(r"/\S*/lib[at]san\S*", subprocess.check_output(["ldd", library], text=True))
        environment = {**os.environ, "PNCYCLE_LIBRARY": str(library), "PNCYCLE": str(PNCYCLE), "PYTHONPATH": str(ROOT / "plugin/python"),
                       "LD_PRELOAD": " ".join(sanitizers), "ASAN_OPTIONS": "detect_leaks=0", "PYTHONDONTWRITEBYTECODE": "1"}
        done = subprocess.run([sys.executable, "-m", "unittest", "discover", "-s", ROOT / "tests/python"],
                              env=environment, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
