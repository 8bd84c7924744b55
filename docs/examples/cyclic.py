"""Prints the transitions of a model that lie on a cycle through the empty marking."""

import json
import subprocess
import sys


def cyclic_transitions(model: str) -> list[str]:
    command = ["pncycle", "check", "--format", "json", "--timeout", "10", "--", model]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:  # 3 is bad input and 4 is unknown; both come with a JSON line
        raise RuntimeError(f"pncycle exited with {done.returncode}: {done.stdout.decode()}")
    return json.loads(done.stdout)["cyclic"]


if __name__ == "__main__":
    print(*cyclic_transitions(sys.argv[1]), sep="\n")
