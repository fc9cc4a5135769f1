#!/usr/bin/env python3
"""Times fault suites, and scores them against edge suites and random testing.

    fault_suites.py TACTUS [SPEC...] [--runs N] [--no-scores]

Without a SPEC it takes the examples.
"""
import argparse
import json
from pathlib import Path
from typing import Any

from solve import compare, run_once

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SUITE_COLUMNS = ["Model", "Synthesis", "Tests", "Steps", "Mutants", "Conforming", "Undecided"]
SCORE_COLUMNS = ["Catchable", "Fault suite", "Edge suite", "Random", "Random alone", "Its steps"]


def suite_cells(tactus: str, specification: Path, runs: int) -> list[object]:
    cost = compare([[tactus, "suite", specification, "--cover", "faults"]], runs)[0]
    suite = json.loads(cost.output)
    fates = suite["faults"]
    name = specification.parent.name if specification.stem == "specification" else \
        specification.stem
    return [name, f"{cost.seconds:.2f} s", len(suite["tests"]), suite["steps"],
            fates["total"] - fates["invalid"], fates["conforming"], fates["undecided"]]


def score(tactus: str, specification: Path, *options: str) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(
        run_once([tactus, "mutate", specification, "--json", *options]).output)
    return found


def score_cells(tactus: str, specification: Path) -> list[object]:
    faults = score(tactus, specification, "--cover", "faults", "--random")
    edges = score(tactus, specification, "--cover", "edges")
    random = faults["random"]
    return [faults["catchable"], faults["killed"], edges["killed"], random["killed"],
            random["killed"] - random["killed_by_both"], random["steps_needed"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", help="a Release build")
    parser.add_argument("specifications", nargs="*", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--no-scores", action="store_true")
    arguments = parser.parse_args()
    columns = SUITE_COLUMNS + ([] if arguments.no_scores else SCORE_COLUMNS)
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for specification in arguments.specifications or sorted(EXAMPLES.glob("*/specification.json")):
        cells = suite_cells(arguments.tactus, specification, arguments.runs)
        if not arguments.no_scores:
            cells += score_cells(arguments.tactus, specification)
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
