"""Times pncycle.check_soundness() against pm4py's, on objects in memory. Needs pm4py and the package on Python's path.

    python3 tests/bench/soundness.py FOLDER [SECONDS]

The nets are those of FOLDER, and then some that pm4py mines from made-up logs.
pm4py is stopped after SECONDS (10) on a net, and that time then counts."""

from __future__ import annotations

import gzip
import random
import signal
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pm4py
from pm4py.objects.log.obj import Event, EventLog, Trace
from pm4py.objects.petri_net.importer.variants.pnml import import_net_from_string
from pm4py.objects.petri_net.obj import Marking

import pncycle


class Stopped(BaseException):
    pass


def stop(*_: object) -> None:
    raise Stopped


def once(check: Callable[[], Any], limit: float) -> tuple[float, bool | None]:
    began = time.perf_counter()
    try:
        signal.setitimer(signal.ITIMER_REAL, limit)
        verdict = check()[0]
        signal.setitimer(signal.ITIMER_REAL, 0)
    except Stopped:
        verdict = None
    return time.perf_counter() - began, verdict


def timed(check: Callable[[], Any], limit: float) -> tuple[float, bool | None]:
    """The least of three rounds, unless the first is stopped."""
    first = once(check, limit)
    return first if first[1] is None else min(first, once(check, limit), once(check, limit), key=lambda run: run[0])


def saved(folder: Path) -> Iterator[tuple[Any, Any, Any]]:
    for path in sorted(folder.glob("*.pnml*")):
        text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        net, initial, final = import_net_from_string(pncycle.read(text).pnml())
        yield net, initial, final or Marking({place: 1 for place in net.places if not place.out_arcs})


def mined() -> Iterator[tuple[Any, Any, Any]]:
    """Each case does the same steps, but skips some and swaps some neighbours."""
    for seed in range(40):
        pick, log = random.Random(seed), EventLog()
        for _ in range(30):
            steps = [f"step{k}" for k in range(5 + seed // 3) if pick.random() > 0.1]
            for k in range(len(steps) - 1):
                if pick.random() < 0.1:
                    steps[k], steps[k + 1] = steps[k + 1], steps[k]
            log.append(Trace([Event({"concept:name": step}) for step in steps]))
        for miner in pm4py.discover_petri_net_alpha, pm4py.discover_petri_net_heuristics, pm4py.discover_petri_net_inductive:
            yield miner(log)


def main() -> None:
    limit = float(sys.argv[2]) if len(sys.argv) > 2 else 10
    rows: dict[tuple[str, bool | None], list[tuple[float, float, bool | None]]] = {}
    signal.signal(signal.SIGALRM, stop)
    warnings.simplefilter("ignore")
    for source, triples in ("saved", saved(Path(sys.argv[1]))), ("mined", mined()):
        for triple in triples:
            ours, verdict = timed(lambda: pncycle.check_soundness(*triple), limit)
            rows.setdefault((source, verdict), []).append((ours, *timed(lambda: pm4py.check_soundness(*triple), limit)))
    print(f"| Processes | pncycle | pm4py {pm4py.__version__} | Median ratio | Least ratio | Ratio below 1 | Stopped | Other verdict |")
    print("|---" * 8 + "|")
    for (source, verdict), times in rows.items():
        if ratios := [theirs / ours for ours, theirs, _ in times]:
            print(f"| {len(times)} {source}, {({True: 'sound', False: 'not sound', None: 'open'})[verdict]} | "
                  f"{sum(row[0] for row in times):.2f} s | {sum(row[1] for row in times):.1f} s | "
                  f"{statistics.median(ratios):.1f} | {min(ratios):.1f} | "
                  f"{sum(ratio < 1 for ratio in ratios)} | {sum(row[2] is None for row in times)} | "
                  f"{sum(row[2] not in (None, verdict) for row in times)} |")


if __name__ == "__main__":
    main()
