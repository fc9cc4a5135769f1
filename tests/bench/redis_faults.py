#!/usr/bin/env python3
"""Plays a suite for examples/redis against a real redis-server, on the wall clock.

The right map must pass. Seven maps that use Redis wrongly must fail, and so must the two faults
that with-server plants in the server; otherwise this exits with 1.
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


def quiet_set(options: str) -> str:
    """A SET whose condition fails answers as the GET of an absent key does, so a script runs it."""
    return f"EVAL \"redis.call('SET', KEYS[1], {{1}}, {options}) return 1\" 1 k{{test}}"


WRONG_INPUTS: dict[str, dict[str, object]] = {
    **{name: {"set": f"SET k{{test}} {{1}} PX {ttl}", "touch": f"PEXPIRE k{{test}} {ttl}"}
       for name, ttl in (("ttl-short", 800), ("ttl-long", 1200), ("ttl-ten-minutes", 600_000))},
    "no-pexpire": {"touch": []},
    "persist-unsent": {"persist": []},
    "set-keeps-ttl": {"set": [quiet_set("'XX', 'KEEPTTL'"), quiet_set("'NX', 'PX', 1000")]},
    "set-never-overwrites": {"set": quiet_set("'NX', 'PX', 1000")}}
SERVER_FAULTS = ["no-persist", "pexpire-seconds"]
CODES = {0: "pass", 1: "fail", 3: "inconclusive"}


def play(command: list[str], fault: str) -> bool:
    """Prints one row, and tells whether the result is the right one."""
    lines = json.loads((EXAMPLE / "map.json").read_text())
    lines["inputs"] |= WRONG_INPUTS.get(fault, {})
    start = time.monotonic()
    run = subprocess.run([EXAMPLE / "with-server", *["--fault", fault] * (fault in SERVER_FAULTS),
                          *command, "--json", "--lines", json.dumps(lines)],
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
        faults = ["", *WRONG_INPUTS, *SERVER_FAULTS]
        return int(not all([*pool.map(lambda fault: play(command, fault), faults)]))


if __name__ == "__main__":
    sys.exit(main())
