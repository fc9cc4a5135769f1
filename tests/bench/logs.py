#!/usr/bin/env python3
"""Times `tactus verdict` on logs of each form, and on logs ten times as long.

Both should cost the same for each row, and the same memory.
"""
import argparse
import json
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from pathlib import Path

import families
from solve import Command, compare

START = datetime(2024, 3, 13, tzinfo=timezone.utc)
# A machine that is loaded, jams and is cleared, over and over, four times a second.
CYCLE = ["load", "jam1", "clear1"]


def dated_row(row: int) -> str:
    return f"{(START + timedelta(seconds=row / 4)).isoformat()},info,{CYCLE[row % 3]}\n"


def numbered_row(row: int) -> str:
    return f"{row / 4}\t{CYCLE[row % 3]}\n"


def json_line(row: int) -> str:
    return f'{{"ts": {1700000000000 + 250 * row}, "level": "info", "event": "{CYCLE[row % 3]}"}}\n'


FORMS: list[tuple[str, str, Callable[[int], str], list[str]]] = [
    ("CSV with dates", "timestamp,level,event\n", dated_row, []),
    ("TSV with numbers", "time\taction\n", numbered_row, []),
    ("JSON Lines", "", json_line, []),
    ("TSV, with a tolerance", "time\taction\n", numbered_row, ["--tolerance", "0.01"]),
]


def write_log(path: Path, header: str, line: Callable[[int], str], rows: int) -> Path:
    with path.open("w") as file:
        file.write(header)
        file.writelines(map(line, range(rows)))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", help="a Release build")
    parser.add_argument("--rows", type=int, default=1_000_000, help="of the shorter logs")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    sizes = [arguments.rows, 10 * arguments.rows]
    print(f"| Log | {sizes[0]:,} rows | {sizes[1]:,} rows | Time | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        specification = families.write("line", 3, folder)[0]
        for form, header, line, options in FORMS:
            commands: list[Command] = [
                [arguments.tactus, "verdict", specification,
                 write_log(folder / f"{rows}.log", header, line, rows), *options]
                for rows in sizes]
            short, long = compare(commands, arguments.runs)
            if {json.loads(cost.output)["verdict"] for cost in (short, long)} != {"pass"}:
                raise SystemExit(f"{form} did not pass: {long.output}")
            print(f"| {form} | {short} | {long} | {long.seconds / short.seconds:.1f} "
                  f"| {long.megabytes / short.megabytes:.1f} |", flush=True)


if __name__ == "__main__":
    main()
