"""Builds the library and the commands into the package, with the project's own build."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["autotools", "plugin", "pnml", "configure.ac", "Makefile.am", "tests/Makefile.inc"]
PROGRAMS = ["pncycle", "pncycle-verify"]
LIBRARY = "libpncycle.2.dylib" if sys.platform == "darwin" else "libpncycle.so.2"


def run(folder: Path, *command: str) -> None:
    try:
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    except OSError as error:
        said = str(error)
    else:
        if done.returncode == 0:
            return
        said = "\n".join(done.stdout.splitlines()[-15:])
    packages = (ROOT / "autotools/packages").read_text().strip()
    sys.exit(f"{said}\n\npncycle: `{command[0]}` failed. The build needs a C compiler and some libraries; on Debian or Ubuntu, run:\n\n"
             f"    sudo apt-get install {packages}\n")


def build(folder: Path) -> None:
    """In a copy, which leaves the user's tree and any build in it alone."""
    made = shutil.ignore_patterns("*.o", "*.lo", ".libs", ".deps", ".dirstamp", "build", "*.egg-info")
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=made)
        else:
            (folder / name).parent.mkdir(exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    run(folder, "autoreconf", "-i")
    run(folder, "./configure", "--disable-static", "--disable-dependency-tracking", f"CFLAGS={os.environ.get('CFLAGS', '-O2')}")
    run(folder, "make", f"-j{os.cpu_count() or 1}", "libpncycle.la", *PROGRAMS)


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        if not (ROOT / "configure.ac").is_file():
            sys.exit("pncycle: the package is built from the whole source tree; run `pip install ./plugin/python` there")
        package = Path(self.build_lib, "pncycle")
        (package / "bin").mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            build(Path(folder))
            shutil.copy(Path(folder, ".libs", LIBRARY), package)
            for program in PROGRAMS:
                shutil.copy(Path(folder, program), package / "bin")
        shutil.copy(ROOT / "COPYING", package)


setup(cmdclass={"build_py": BuildWithLibrary}, options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}})
