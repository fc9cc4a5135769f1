#!/usr/bin/env python3
"""Times `tactus suite` beside another build of Tactus, and compares what the two suites cover.

    suites.py TACTUS BASELINE SPEC... [--cover KIND] [--runs N] [--threads N]

The two run in turn, so that both meet the same machine, and each figure is a median. It fails if
TACTUS covers fewer goals than BASELINE.
"""
import argparse
import json
from pathlib import Path

from solve import Command, Cost, compare

COLUMNS = ["Model", "Baseline", "Now", "Time ratio", "Memory ratio", "Covered", "Tests", "Exact"]


def counts(cost: Cost) -> tuple[int, int, int]:
    """The goals covered, the tests, and the exact tests."""
    suite = json.loads(cost.output)
    return (suite["coverage"]["covered"], len(suite["tests"]),
            sum(test["exact"] for test in suite["tests"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", help="a Release build")
    parser.add_argument("baseline", help="a Release build to compare with")
    parser.add_argument("specifications", nargs="+", type=Path)
    parser.add_argument("--cover", choices=["edges", "locations", "faults"], default="edges")
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--threads", help="for both; by default, one for each core")
    arguments = parser.parse_args()
    options = ["--cover", arguments.cover]
    if arguments.threads:
        options += ["--threads", arguments.threads]
    print("| " + " | ".join(COLUMNS) + " |\n" + "|---" * len(COLUMNS) + "|")
    worse = []
    for specification in arguments.specifications:
        commands: list[Command] = [[program, "suite", specification, *options]
                                   for program in (arguments.baseline, arguments.tactus)]
        old, new = compare(commands, arguments.runs)
        cells = [specification.stem, old, new, f"{new.seconds / old.seconds:.2f}",
                 f"{new.megabytes / old.megabytes:.2f}",
                 *(f"{before} → {after}" for before, after in zip(counts(old), counts(new)))]
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
        if counts(new)[0] < counts(old)[0]:
            worse.append(specification.stem)
    if worse:
        raise SystemExit(f"less is covered of {', '.join(worse)}")


if __name__ == "__main__":
    main()
