#!/usr/bin/env python3
"""Times `tactus solve` against TChecker's exploration, and against itself on larger inputs.

    solve.py TACTUS [TCK_REACH] [--examples FOLDER] [--only NAME] [--runs N]

Programs run in turn, so that both meet the same machine, and each figure is a median.
"""
import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import families
import from_tchecker

OUR_NETWORKS = [("fischer", 9), ("line", 7), ("line", 8)]
PEERS_NETWORKS = [
    ("fddi", 8, "P1.q7"),
    ("csmacd", 7, "Bus.Collision"),
    ("csmacd", 8, "Bus.Collision"),
    ("train_gate", 5, "Train1.Cross && Train2.Stop"),
    ("critical-region", 4, "prodcell1.error"),
    ("dining-philosophers", 7, "P1.eat && P3.eat"),
    ("fire-alarm", 12, "sensor1.fin && sensor12.sent"),
]
# The peer would take minutes on this one, so only our own time and memory are measured.
LARGEST_NETWORK = ("train_gate", 6, "Train1.Cross && Train2.Stop")
Files = tuple[Path, Path, Path]
Command = list[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run_once(command: Command) -> Cost:
    """GNU time reads the peak, since a child forked from Python starts with Python's own."""
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["time", "-q", "-f", "%M", "-o", peak.name, *command],
                              capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, 3):
            raise SystemExit(f"{command[0]} ended with {done.returncode}: {done.stderr}")
        return Cost(seconds, int(peak.read()) / 1024, done.stdout)


def compare(commands: list[Command], runs: int) -> list[Cost]:
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [Cost(statistics.median(cost.seconds for cost in costs),
                 statistics.median(cost.megabytes for cost in costs), costs[0].output)
            for costs in zip(*rounds)]


def write_example(examples: Path, network: tuple[str, int, str], folder: Path) -> Files:
    """Runs the peer's own generator. Returns the same paths as families.write."""
    family, size, goal = network
    text = subprocess.run(["bash", examples / f"{family}.sh", str(size)], check=True,
                          capture_output=True, text=True).stdout
    spec, purpose, tck = (folder / f"{family}-{size}.{end}" for end in ("json", "purpose", "tck"))
    spec.write_text(json.dumps(from_tchecker.specification(text)))
    purpose.write_text(json.dumps({"reach": goal}))
    tck.write_text(text)
    return spec, purpose, tck


def initial_rank(cost: Cost) -> str:
    rank = json.loads(cost.output)["initial_rank"]
    return f"({rank['losses']}, {rank['steps']})" if rank else "none"


def race(tactus: str, peer: str, networks: dict[str, Files], runs: int) -> None:
    print("| Network | Initial rank | Tactus | On one core | TChecker | Ratio |")
    print("|---|---|---|---|---|---|")
    for name, (spec, purpose, tck) in networks.items():
        solve: Command = [tactus, "solve", spec, purpose]
        ours, alone, theirs = compare([solve, [*solve, "--threads", "1"],
                                       [peer, "-a", "covreach", tck]], runs)
        print(f"| {name} | {initial_rank(ours)} | {ours} | {alone.seconds:.2f} s "
              f"| {theirs} | {ours.seconds / theirs.seconds:.2f} |", flush=True)


def race_all(arguments: argparse.Namespace, folder: Path) -> None:
    networks = {f"{family} {size}": families.write(family, size, folder)
                for family, size in OUR_NETWORKS}
    for network in PEERS_NETWORKS if arguments.examples else []:
        networks[f"{network[0]} {network[1]}"] = write_example(arguments.examples, network, folder)
    race(arguments.tactus, arguments.peer,
         {name: files for name, files in networks.items() if arguments.only in name},
         arguments.runs)
    name = f"{LARGEST_NETWORK[0]} {LARGEST_NETWORK[1]}"
    if arguments.examples and arguments.only in name:
        files = write_example(arguments.examples, LARGEST_NETWORK, folder)
        cost = run_once([arguments.tactus, "solve", *files[:2]])
        print(f"| {name} | {initial_rank(cost)} | {cost} | | | |")
    print()


def judge_command(tactus: str, folder: Path, steps: int) -> Command:
    """A machine that is loaded, jams and is cleared, over and over."""
    spec, purpose, _ = families.write("line", 3, folder)
    cycle = ["load", "jam1", "clear1"]
    trace = folder / f"trace-{steps}.json"
    trace.write_text(json.dumps([{"delay": 0.25, "action": cycle[step % 3]}
                                 for step in range(steps)]))
    return [tactus, "verdict", spec, purpose, trace]


def growth(tactus: str, folder: Path, runs: int) -> None:
    print("| Ten times as large | Small | Large | Time | Memory |\n|---|---|---|---|---|")
    pairs: dict[str, list[Command]] = {
        "ladder 2,000 to 20,000": [[tactus, "solve", *families.write("ladder", size, folder)[:2]]
                                   for size in (2000, 20000)],
        "trace of 20,000 to 200,000 steps": [judge_command(tactus, folder, steps)
                                             for steps in (20000, 200000)],
    }
    for name, commands in pairs.items():
        small, large = compare(commands, runs)
        print(f"| {name} | {small} | {large} | {large.seconds / small.seconds:.1f} "
              f"| {large.megabytes / small.megabytes:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tactus", help="a Release build")
    parser.add_argument("peer", nargs="?",
                        help="TChecker's tck-reach; without it, only growth is measured")
    parser.add_argument("--examples", type=Path,
                        help="TChecker's examples folder, to race on its networks too")
    parser.add_argument("--only", default="", help="just the networks whose names hold this")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    print(f"{len(os.sched_getaffinity(0))} cores, median of {arguments.runs} runs\n")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.peer:
            race_all(arguments, Path(folder))
        if not arguments.only:
            growth(arguments.tactus, Path(folder), arguments.runs)


if __name__ == "__main__":
    main()
