#!/usr/bin/env python3
"""Measures online tests against the simulator: their speed on a large model, and their memory.

Exits with 1 if a test does not pass, if fischer 20 needs more than 10 s or 200 MB for 2,000 steps,
or if ten times the steps need a fifth more memory. Needs GNU time.
"""
import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from families import Document, automaton, edge, fischer

# No state ever comes again, and neither does a value of the output.
ADDER: Document = {
    "inputs": ["add", "get"], "outputs": ["sum"], "clocks": ["x"], "values": {"sum": ["n"]},
    "declarations": "int[0,2000000000] n;",
    "automata": [automaton("Adder", {"idle": None, "asked": "x <= 2"}, [
        edge("idle", "idle", action="add", update="n += 2"),
        edge("idle", "asked", action="get", update="x = 0"),
        edge("asked", "idle", action="sum", guard="x >= 1", update="n++")])]}


class Cost(NamedTuple):
    passes: bool
    seconds: float
    megabytes: list[float]  # of the tester, and of its simulator


def measure(tactus: str, name: str, model: Document, steps: int, manner: str, *more: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path, peaks = Path(folder) / "model.json", [Path(folder) / "run", Path(folder) / "simulate"]
        path.write_text(json.dumps(model))
        tester, simulator = (["time", "-f", "%M", "-a", "-o", str(peak), tactus] for peak in peaks)
        start = time.monotonic()
        run = subprocess.run([*tester, "run", str(path), "--online", "--virtual-time", *more,
                              "--max-steps", str(steps), "--",
                              *simulator, "simulate", str(path), "--manner", manner],
                             stdout=subprocess.PIPE, text=True)
        seconds = time.monotonic() - start
        megabytes = [max(int(line) for line in peak.read_text().splitlines() if line.isdigit())
                     / 1024 for peak in peaks]
    print(f"{name}, {manner}: {run.stdout.splitlines()[0]} in {seconds:.1f} s, "
          f"{megabytes[0]:.1f} MB; the simulator {megabytes[1]:.1f} MB", flush=True)
    return Cost(run.returncode == 0, seconds, megabytes)


def stays_flat(tactus: str, steps: int, manner: str, *more: str) -> bool:
    short, long = (measure(tactus, "adder", ADDER, count, manner, *more)
                   for count in (steps // 10, steps))
    ratio = max(after / before for before, after in zip(short.megabytes, long.megabytes))
    print(f"ten times the steps took {ratio:.2f} times the memory")
    return short.passes and long.passes and ratio <= 1.2


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", nargs="?", default="build/tactus")
    parser.add_argument("--steps", type=int, default=1_000_000, help="of the longer runs")
    arguments = parser.parse_args()
    large = measure(arguments.tactus, "fischer 20", fischer(20)[0], 2000, "fair")
    holds = [large.passes and large.seconds <= 10 and sum(large.megabytes) <= 200,
             stays_flat(arguments.tactus, arguments.steps, "fair"),
             stays_flat(arguments.tactus, arguments.steps, "varied", "--tolerance", "0.01")]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
