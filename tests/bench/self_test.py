#!/usr/bin/env python3
"""Runs models against their own simulators in virtual time, and counts the verdicts.

Each FILE is a case of tests/cases, or a JSON list of UPPAAL models beside it, each
{"file", "interface", "purposes"}. Exits with 1 if any run gets `fail` or ends in an error.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

CODES = {0: "pass", 1: "fail", 3: "inconclusive"}


def tests_in(path: Path) -> Iterator[tuple[str, object, object]]:
    """The name, the specification and the purpose of each."""
    document = json.loads(path.read_text())
    if isinstance(document, dict):
        yield path.stem, document["specification"], document["purpose"]
        return
    for model in document:
        specification = {"format": "uppaal",
                         "source_file": str(path.resolve().parent / model["file"])}
        for number, purpose in enumerate(model["purposes"] if "interface" in model else [], 1):
            yield f"{model['file']} {number}", specification | model["interface"], purpose


def count_verdicts(tactus: str, specification: object, purpose: object,
                   seeds: int) -> tuple[bool, Counter[str]]:
    """Also tells whether the tester is exact."""
    with tempfile.TemporaryDirectory() as folder:
        model, test = f"{folder}/specification.json", f"{folder}/test.json"
        Path(model).write_text(json.dumps(specification))
        solved = subprocess.run([tactus, "solve", model, json.dumps(purpose),
                                 "-o", test, "--seconds", "300"],
                                capture_output=True)
        if solved.returncode not in (0, 3):
            return False, Counter({"not solved": 1})
        codes = (subprocess.run([tactus, "run", test, "--virtual-time", "--",
                                 tactus, "simulate", model,
                                 "--seed", str(seed)], capture_output=True).returncode
                 for seed in range(1, seeds + 1))
        verdicts = Counter(CODES.get(code, "error") for code in codes)
        return json.loads(solved.stdout)["exact"], verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--tactus", default="build/tactus")
    parser.add_argument("--seeds", type=int, default=50)
    options = parser.parse_args()
    wrong = 0
    for path in options.files:
        for name, specification, purpose in tests_in(path):
            exact, verdicts = count_verdicts(options.tactus, specification, purpose, options.seeds)
            print(f"{name:34} {'exact' if exact else 'not exact':10}", dict(verdicts), flush=True)
            wrong += verdicts["fail"] + verdicts["error"]
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
