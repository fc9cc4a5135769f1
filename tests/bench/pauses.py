#!/usr/bin/env python3
"""Pauses the door's adapter once in each of many runs, and counts the verdicts.

The correct door must never fail. The late one must never pass, and must fail every time once
`--retries` plays it again; a pause over its deadline is rightly inconclusive. Exits with 1 if not.
"""
import argparse
import os
import random
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

DOOR = Path(__file__).resolve().parents[2] / "examples" / "door"
CODES = {0: "pass", 1: "fail", 3: "inconclusive"}
# Notes its process id unless an earlier play has, and becomes the adapter.
LAUNCHER = '[ -e "$0" ] || { echo $$ > "$0.new" && mv "$0.new" "$0"; }; exec "$@"'


def pause(process: int, seconds: float) -> bool:
    """Tells whether the process was still there."""
    try:
        os.kill(process, signal.SIGSTOP)
        time.sleep(seconds)
        os.kill(process, signal.SIGCONT)
    except ProcessLookupError:
        return False
    return True


def play(command: list[str], door: list[str], after: float, seconds: float) -> str:
    with TemporaryDirectory() as folder:
        note = Path(folder) / "pid"
        adapter = ["sh", "-c", LAUNCHER, str(note), sys.executable, "-B", str(DOOR / "adapter.py")]
        with subprocess.Popen([*command, "--", *adapter, *door], stdout=subprocess.PIPE,
                              text=True) as run:
            while not note.exists() and run.poll() is None:
                time.sleep(0.01)
            time.sleep(after)
            paused = run.poll() is None and pause(int(note.read_text()), seconds)
            run.communicate()
    return CODES.get(run.returncode, "error") + ("" if paused else " before the pause")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tactus", default="build/tactus")
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=0.5, help="the length of a pause")
    parser.add_argument("--tolerance", default="50ms")
    parser.add_argument("--jobs", type=int, default=4, help="runs at a time")
    options = parser.parse_args()
    command = [options.tactus, "run", str(DOOR / "specification.json"), str(DOOR / "purpose.json"),
               "--tolerance", options.tolerance]
    draws = random.Random(1)
    is_right = True
    series: list[tuple[str, list[str], list[str], float, tuple[str, ...]]] = [
        ("correct", [], [], 3.2, ("pass", "inconclusive")),
        ("late", [], ["--late"], 1.5, ("fail", "inconclusive")),
        ("late, --retries 2", ["--retries", "2"], ["--late"], 1.5, ("fail",))]
    for title, more, door, length, allowed in series:
        with ThreadPoolExecutor(options.jobs) as pool:
            plays = [pool.submit(play, command + more, door, draws.uniform(0.1, length),
                                 options.seconds) for _ in range(options.runs)]
        results = Counter(each.result() for each in plays)
        print(f"{title:18} {dict(results)}", flush=True)
        is_right &= all(result.startswith(allowed) for result in results)
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
