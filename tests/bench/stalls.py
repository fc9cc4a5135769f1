#!/usr/bin/env python3
"""Measures the longest step of a run while the server does something large for another client.

A run of a million steps is deleted by request, by retention, and as the last run of a deleted
strategy and of a deleted suite. Then steps and uploads fill the write-ahead log many times over.
Exits with 1 if a step takes longer than --limit.
"""
import argparse
import json
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from serving import Client, serving

SPECIFICATION = {"inputs": ["go"], "outputs": [], "automata": [
    {"name": "M", "initial": "A", "locations": [{"name": "A"}, {"name": "B"}],
     "edges": [{"from": "A", "to": "B", "action": "go"}]}]}
JOB = {"specification": SPECIFICATION, "purpose": {"reach": "M.B"}}


def start_run(client: Client, strategy: str) -> str:
    return str(client.call("POST", "/v1/runs", {"strategy": strategy})["id"])


def lengthen(database: Path, run: str, steps: int, age_hours: int) -> None:
    """Gives a stopped server's run so many steps, far faster than requests could."""
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(
            "WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < :steps) "
            "INSERT INTO steps SELECT key, i, 1000, NULL FROM runs, n WHERE id = :run",
            {"steps": steps, "run": run})
        connection.execute(
            "UPDATE runs SET steps = :steps, created = created - :age, updated = updated - :age "
            "WHERE id = :run", {"steps": steps, "age": age_hours * 3_600_000, "run": run})


def is_stored(database: Path, run: str) -> bool:
    with closing(sqlite3.connect(f"file:{database}?mode=ro", uri=True)) as connection:
        return bool(connection.execute("SELECT 1 FROM runs WHERE id = ?", (run,)).fetchall())


class Prober:
    """Takes one step after another, and notes how long each took."""

    def __init__(self, client: Client, database: Path, run: str) -> None:
        self.client, self.database, self.run = client, database, run
        self.milliseconds: list[float] = []
        self.longest_log = 0

    def step_until(self, is_done: Callable[[], bool]) -> None:
        while True:
            for _ in range(200):
                body = {"step": len(self.milliseconds), "delay": 0.001}
                start = time.perf_counter()
                self.client.call("POST", f"/v1/runs/{self.run}/steps", body)
                self.milliseconds.append((time.perf_counter() - start) * 1000)
            log = Path(f"{self.database}-wal")
            self.longest_log = max(self.longest_log, log.stat().st_size)
            if is_done():
                return

    def step_beside(self, other: Callable[[int, list[str]], None], paths: list[str],
                    is_done: Callable[[], bool] = lambda: True) -> None:
        with ProcessPoolExecutor(1) as pool:
            work = pool.submit(other, self.client.port, paths)
            self.step_until(lambda: work.done() and is_done())
            work.result()


def delete(port: int, paths: list[str]) -> None:
    time.sleep(0.1)
    for path in paths:
        Client(port).call("DELETE", path)


def upload_and_delete(port: int, paths: list[str]) -> None:
    client = Client(port)
    body = json.dumps({"reach": "true", "description": "x" * 8_000_000}).encode()
    for path in paths:
        _, answer = client.send("POST", path, body)
        client.call("DELETE", f"{path}/{json.loads(answer)['id']}")


@contextmanager
def fresh_database() -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        yield Path(folder) / "tactus.db"


def probe_deletion(program: Path, way: str, steps: int) -> Prober:
    with fresh_database() as database:
        with serving(program, database) as client:
            strategy = client.finish_job(JOB)["strategy"]
            suite = client.finish_job({"specification": SPECIFICATION, "cover": "edges"})["suite"]
            member = client.call("GET", f"/v1/suites/{suite}")["strategies"][0]
            doomed = start_run(client, member if way == "with its suite" else strategy)
            probed = str(client.call("POST", "/v1/runs", {"specification": SPECIFICATION})["id"])
        lengthen(database, doomed, steps, age_hours=2)
        owner = {"with its strategy": [f"/v1/strategies/{strategy}"],
                 "with its suite": [f"/v1/suites/{suite}"]}.get(way, [])
        paths = [] if way == "by retention" else [*owner, f"/v1/runs/{doomed}"]
        with serving(program, database, "--quiet", "--retention", "0" if paths else "1h") as client:
            prober = Prober(client, database, probed)
            prober.step_beside(delete, paths, lambda: not is_stored(database, doomed))
    return prober


def probe_checkpoints(program: Path, uploads: int, steps: int) -> Prober:
    with fresh_database() as database, serving(program, database, "--quiet") as client:
        prober = Prober(client, database, start_run(client, client.finish_job(JOB)["strategy"]))
        prober.step_beside(upload_and_delete, ["/v1/purposes"] * uploads,
                           lambda: len(prober.milliseconds) >= steps)
    return prober


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", type=Path)
    parser.add_argument("--steps", type=int, default=1_000_000, help="of the run that is deleted")
    parser.add_argument("--limit", type=float, default=20, help="for a step, in milliseconds")
    parser.add_argument("--only", default="", help="words in the names of the cases to measure")
    options = parser.parse_args()
    cases: dict[str, Callable[[], Prober]] = {
        f"deleting {way}": partial(probe_deletion, options.tactus, way, options.steps)
        for way in ("by request", "by retention", "with its strategy", "with its suite")}
    cases["checkpoints under steps"] = partial(probe_checkpoints, options.tactus, 0, 20_000)
    cases["checkpoints under uploads"] = partial(probe_checkpoints, options.tactus, 30, 0)
    print("| Meanwhile | Steps | Median | Longest | Longest log |\n|---|---|---|---|---|")
    longest = 0.0
    for name, probe in cases.items():
        if options.only in name:
            prober = probe()
            times = sorted(prober.milliseconds)
            longest = max(longest, times[-1])
            print(f"| {name} | {len(times):,} | {times[len(times) // 2]:.2f} ms | "
                  f"{times[-1]:.1f} ms | {prober.longest_log / 2**20:.0f} MB |", flush=True)
    return 0 if longest <= options.limit else 1


if __name__ == "__main__":
    sys.exit(main())
