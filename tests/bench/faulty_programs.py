#!/usr/bin/env python3
"""Measures how many faulty programs Tactus catches, with faults that it has never seen.

Each specification gives programs with random faults, each played always early and always late. A
long random test finds which of them a trace can expose, and every method is scored on those. Exits
with 1 if a correct program fails or a run ends in an error.

A program is named SPECIFICATION/VERSION/MANNER, such as random-3/7/late; version 0 is correct.
"""
import argparse
import hashlib
import json
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from yardstick.automaton import Automaton, read_automaton, write_automaton
from yardstick.faults import Faulty, faulty_version
from yardstick.oracle import Oracle, expose
from yardstick.program import Program, serve
from yardstick.specifications import random_specification

HERE = Path(__file__).resolve().parent
FILES = {name: HERE.parent.parent / "examples" / name / "specification.json"
         for name in ("car-alarm", "coffee-machine", "conveyor", "door", "redis")}
FILES["quota"] = HERE.parent / "inputs" / "quota.json"
METHODS = "edges", "faults", "online"
PASS, FAIL, INCONCLUSIVE = 0, 1, 3


def load(name: str) -> tuple[dict[str, Any], Automaton]:
    if name in FILES:
        document = json.loads(FILES[name].read_text())
        return document, read_automaton(document)
    automaton = random_specification(int(name.removeprefix("random-")))
    return write_automaton(automaton), automaton


@dataclass
class Subject:
    name: str
    faulty: Faulty
    program: Program
    trace: list[dict[str, str]] | None = None  # that exposes it


def subject_named(name: str, specification: Automaton) -> Subject:
    model, version, manner = name.split("/")
    faulty = faulty_version(specification, model, int(version))
    return Subject(name, faulty, Program(faulty.automaton, manner == "late"))


def find_ground_truth(subjects: list[Subject], specification: Automaton, steps: int,
                      folder: Path) -> None:
    """Answers are kept for as long as the model and the code that found them stay the same."""
    code = b"".join(path.read_bytes() for path in sorted(HERE.glob("yardstick/*.py")))
    cache = folder / f"truth-{hashlib.sha256(code + repr(specification).encode()).hexdigest()[:16]}"
    known = json.loads(cache.read_text()) if cache.exists() else {}
    oracle = Oracle(specification)
    for subject in subjects:
        key = f"{subject.name} {steps}"
        if key not in known:
            known[key] = expose(oracle, subject.program, steps)
        subject.trace = known[key]
        if subject.trace and subject.faulty.kind == "correct":
            raise AssertionError(f"the oracle fails {subject.name}: {subject.trace}")
    cache.write_text(json.dumps(known))


class Adapter:
    """Serves one connection after another, for whichever program is under test."""

    def __init__(self, program: Program) -> None:
        self.program, self.steps = program, 0
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self) -> None:
        while True:
            connection, _ = self.listener.accept()
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with connection, connection.makefile() as lines:
                try:
                    serve(self.program, lines, partial(self.say, connection))
                except ConnectionError:
                    pass  # Tactus reports that test as an error

    def say(self, connection: socket.socket, line: str) -> None:
        self.steps += 1
        connection.sendall(f"{line}\n".encode())


@dataclass
class Score:
    exposed: Counter[str] = field(default_factory=Counter)  # by kind of fault
    caught: Counter[str] = field(default_factory=Counter)
    correct: Counter[str] = field(default_factory=Counter)  # runs, and answers in them
    misses: list[str] = field(default_factory=list)
    wrongs: list[str] = field(default_factory=list)
    synthesis_seconds: float = 0

    def add(self, other: "Score") -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)


def save(subject: Subject, output: str, command: list[str], folder: Path) -> None:
    folder = folder / subject.name.split("/", 1)[1].replace("/", "-")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "output.txt").write_text(f"{subject.faulty.description}\n{output}")
    (folder / "exposing-trace.json").write_text(json.dumps(subject.trace))
    if all(edge.stuck_at is None and not edge.skew for edge in subject.faulty.automaton.edges):
        (folder / "faulty.json").write_text(json.dumps(write_automaton(subject.faulty.automaton)))
    adapter = [sys.executable, "-B", str(Path(__file__).resolve()), "--play", subject.name]
    (folder / "replay.sh").write_text(f'{shlex.join(command)} "$@" -- {shlex.join(adapter)}\n')


def prepare(method: str, model: Path, arguments: argparse.Namespace, score: Score) -> list[str]:
    """The command that runs the tests, but for its adapter; or none, if there are no tests."""
    if method == "online":
        return [arguments.tactus, "run", str(model), "--virtual-time", "--online", "--seed", "1",
                "--max-steps", "1000"]
    suite = model.parent / method / "suite.json"
    suite.parent.mkdir(exist_ok=True)
    start = time.monotonic()
    made = subprocess.run([arguments.tactus, "suite", str(model), "--cover", method,
                           "--unaccepted-inputs", "avoid", "-o", str(suite)],
                          capture_output=True, text=True)
    score.synthesis_seconds += time.monotonic() - start
    if made.returncode:
        score.wrongs.append(f"{model.parent.name}: no suite: {made.stderr.strip()}")
        return []
    bound = ["--max-steps", "300"] if method == "edges" else []
    return [arguments.tactus, "run", str(suite), "--virtual-time", *bound]


def measure(method: str, model: Path, subjects: list[Subject],
            arguments: argparse.Namespace) -> Score:
    score, adapter = Score(), Adapter(subjects[0].program)
    shutil.rmtree(model.parent / method, ignore_errors=True)
    command = prepare(method, model, arguments, score)
    for subject in subjects:
        kind = subject.faulty.kind
        if not command or not (subject.trace or kind == "correct"):
            score.exposed[kind] += bool(subject.trace)
            continue
        adapter.program, adapter.steps = subject.program, 0
        run = subprocess.run([*command, "--connect", adapter.address], stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, text=True)
        line = f"{subject.name}: exit code {run.returncode}: {subject.faulty.description}"
        if kind == "correct":
            score.correct.update(runs=1, answers=adapter.steps, passes=run.returncode == PASS)
        else:
            score.exposed[kind] += 1
            score.caught[kind] += run.returncode == FAIL
        if run.returncode not in ((PASS, INCONCLUSIVE) if kind == "correct" else (FAIL,)):
            is_miss = kind != "correct" and run.returncode in (PASS, INCONCLUSIVE)
            (score.misses if is_miss else score.wrongs).append(line)
            save(subject, run.stdout, command, model.parent / method)
    return score


def try_specification(arguments: argparse.Namespace, name: str) -> dict[str, Score]:
    document, specification = load(name)
    model = arguments.keep / name / "specification.json"
    model.parent.mkdir(parents=True, exist_ok=True)
    model.write_text(json.dumps(document, indent=1))
    subjects = [subject_named(f"{name}/{version}/{manner}", specification)
                for version in range(arguments.faults + 1) for manner in ("early", "late")]
    find_ground_truth(subjects, specification, arguments.steps, model.parent)
    return {method: measure(method, model, subjects, arguments) for method in arguments.methods}


def report(method: str, score: Score) -> None:
    caught, exposed, correct = score.caught.total(), score.exposed.total(), score.correct
    print(f"{method}: caught {caught} of {exposed} exposed programs "
          f"({100 * caught / max(1, exposed):.1f}%); {correct['passes']} of {correct['runs']} "
          f"correct ones pass, in {correct['answers'] // max(1, correct['runs'])} answers each; "
          f"synthesis took {score.synthesis_seconds:.1f} s")
    print("  " + ", ".join(f"{kind} {score.caught[kind]}/{count}"
                           for kind, count in sorted(score.exposed.items())))
    for heading, lines in ("missed", score.misses), ("WRONG", score.wrongs):
        for line in lines:
            print(f"  {heading} {line}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--tactus", default="build/tactus")
    parser.add_argument("--methods", nargs="*", choices=METHODS, default=METHODS)
    parser.add_argument("--random", type=int, default=32, metavar="N",
                        help="random specifications; each 16 have every mix of features")
    parser.add_argument("--only", nargs="+", metavar="NAME",
                        help=f"just these: random-N, {', '.join(FILES)}")
    parser.add_argument("--faults", type=int, default=20, metavar="N",
                        help="faulty versions of each specification")
    parser.add_argument("--steps", type=int, default=5000, help="of the long random test")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="for the ground truth, and for each miss with a script to replay it")
    parser.add_argument("--play", metavar="PROGRAM", help="only be an adapter for this program")
    arguments = parser.parse_args()
    if arguments.play:
        subject = subject_named(arguments.play, load(arguments.play.split("/")[0])[1])
        serve(subject.program, sys.stdin, partial(print, flush=True))
        return 0
    names = arguments.only or [*FILES, *(f"random-{seed}" for seed in range(arguments.random))]
    totals = {method: Score() for method in arguments.methods}
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(arguments.jobs) as pool:
        arguments.keep = (arguments.keep or Path(folder)).resolve()
        arguments.tactus = str(Path(shutil.which(arguments.tactus) or arguments.tactus).resolve())
        for scores in pool.map(partial(try_specification, arguments), names):
            for method, score in scores.items():
                totals[method].add(score)
    for method, score in totals.items():
        report(method, score)
    return int(any(score.wrongs for score in totals.values()))


if __name__ == "__main__":
    sys.exit(main())
