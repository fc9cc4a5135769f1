#!/usr/bin/env python3
"""Plays a suite for examples/redis against a real redis-server, on the wall clock.

The correct adapter must pass, and each of its seven faults must fail; otherwise this exits with 1.
"""
import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "redis"
FAULTS = ["ttl-short", "ttl-long", "ttl-ten-minutes", "no-pexpire", "no-persist", "set-keeps-ttl",
          "set-never-overwrites"]
CODES = {0: "pass", 1: "fail", 3: "inconclusive"}


def play(command: list[str], fault: str) -> bool:
    """Prints one row, and tells whether the result is the right one."""
    start = time.monotonic()
    run = subprocess.run([EXAMPLE / "with-server", *command, "--json", "--", sys.executable,
                          EXAMPLE / "adapter.py", *(["--fault", fault] if fault else [])],
                         capture_output=True, text=True)
    result = CODES.get(run.returncode, f"error: {run.stderr.strip()}")
    tests = json.loads(run.stdout)["tests"] if run.stdout else []
    verdicts = dict(Counter(test["verdict"] for test in tests))
    print(f"{fault or 'correct':21} {time.monotonic() - start:5.1f} s  {result}  {verdicts}",
          flush=True)
    return result == ("fail" if fault else "pass")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tactus", default="build/tactus")
    parser.add_argument("--cover", choices=["faults", "edges"], default="faults")
    parser.add_argument("--tolerance", default="2", help="in units of 10 ms")
    parser.add_argument("--jobs", type=int, default=4, help="runs at once; they mostly wait")
    arguments = parser.parse_args()
    tolerance = ["--tolerance", arguments.tolerance]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        suite = f"{folder}/suite.json"
        subprocess.run([arguments.tactus, "suite", EXAMPLE / "specification.json", "-o", suite,
                        "--cover", arguments.cover,
                        *(tolerance if arguments.cover == "faults" else [])],
                       stdout=subprocess.DEVNULL, check=True)
        command = [arguments.tactus, "run", suite, *tolerance]
        return int(not all([*pool.map(lambda fault: play(command, fault), ["", *FAULTS])]))


if __name__ == "__main__":
    sys.exit(main())
