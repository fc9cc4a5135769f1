#!/usr/bin/env python3
"""Measures the server: the rates and delays of lookups and run steps, storing, and a cold start.

Needs wrk. Each rate is given as a share of that of /healthz in the same round, and each figure is
the median of the rounds. The server runs with its default options, so it logs every request.
"""
import argparse
import json
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import families
from serving import Client, serving

CONNECTIONS = 32

MOVE_SCRIPT = """
wrk.method = "POST"
wrk.body = [==[%s]==]
"""

# wrk does not tell a script which connection it serves. So a run is taken from a queue for each
# request, and goes back when its answer comes.
STEP_SCRIPT = """
local idle, first, last, steps = {%s}, 1, %d, {}
function request()
  local run = idle[first]
  idle[first], first = nil, first + 1
  local body = '{"step": ' .. (steps[run] or 0) .. ', "delay": 0.001}'
  return wrk.format("POST", "/v1/runs/" .. run .. "/steps", nil, body)
end
function response(status, headers, body)
  local run = body:match('"id":"(%%w+)"')
  steps[run] = (steps[run] or 0) + 1
  last = last + 1
  idle[last] = run
end
"""


def job_request(family: str, size: int) -> dict[str, Any]:
    specification, purpose = families.build(family, size)
    return {"specification": specification, "purpose": purpose}


def solve(client: Client, request: dict[str, Any]) -> str:
    job = client.finish_job(request)
    if job["status"] != "succeeded":
        raise RuntimeError(f"the job ended with {job['error']}")
    return str(job["strategy"])


def three_step_trace(client: Client, strategy: str) -> list[dict[str, Any]]:
    """The start of a test of an implementation that gives each expected output early."""
    def standing(trace: list[dict[str, Any]]) -> Any:
        return client.call("POST", f"/v1/strategies/{strategy}/move", {"trace": trace})

    trace: list[dict[str, Any]] = []
    for _ in range(3):
        move = standing(trace)["move"]
        steps = [{"delay": halves / 2, "action": output}
                 for halves in range(40) for output in move.get("expect", [])]
        steps.append({key: move[key] for key in ("delay", "action") if key in move})
        trace.append(next(step for step in steps
                          if standing([*trace, step])["verdict"] == "running"))
    return trace


def rate(client: Client, path: str, script: str, seconds: int) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as file:
        file.write(script)
        file.flush()
        report = subprocess.run(["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "-s", file.name,
                                 f"http://127.0.0.1:{client.port}{path}"],
                                capture_output=True, text=True, check=True).stdout
    found = re.search(r"Requests/sec:\s*([\d.]+)", report)
    if not found or "Non-2xx" in report or "Socket errors" in report:
        raise RuntimeError(f"wrk met errors:\n{report}")
    return float(found[1])


def new_run(client: Client, strategy: str) -> str:
    return str(client.call("POST", "/v1/runs", {"strategy": strategy})["id"])


def step_rate(client: Client, strategy: str, seconds: int) -> float:
    # wrk asks for one request that it never sends.
    runs = [json.dumps(new_run(client, strategy)) for _ in range(CONNECTIONS + 1)]
    return rate(client, "/", STEP_SCRIPT % (",".join(runs), len(runs)), seconds)


def step_p99(client: Client, strategy: str, seconds: int) -> float:
    """In milliseconds, as one Python client sees it."""
    path, delays = f"/v1/runs/{new_run(client, strategy)}/steps", list[float]()
    end = time.perf_counter() + seconds
    while (start := time.perf_counter()) < end:
        client.call("POST", path, {"step": len(delays), "delay": 0.001})
        delays.append(time.perf_counter() - start)
    return 1000 * sorted(delays)[len(delays) * 99 // 100]


def step_p99_while_solving(client: Client, strategy: str, seconds: int) -> float:
    workers = len(os.sched_getaffinity(0))
    jobs = [client.call("POST", "/v1/jobs", job_request("line", 10 + n % 2))["id"]
            for n in range(workers)]
    p99 = step_p99(client, strategy, seconds)
    for job in jobs:
        if client.call("GET", f"/v1/jobs/{job}")["status"] != "running":
            raise RuntimeError("a worker was not solving for the whole time")
        client.call("DELETE", f"/v1/jobs/{job}")
    return p99


def measure_lookups(program: Path, folder: Path, seconds: int) -> dict[str, float]:
    with serving(program, folder / "lookups.db") as client:
        strategy = solve(client, job_request("line", 6))
        script = MOVE_SCRIPT % json.dumps({"trace": three_step_trace(client, strategy)})
        health = rate(client, "/healthz", "", seconds)
        return {"health": health,
                "move": rate(client, f"/v1/strategies/{strategy}/move", script, seconds) / health,
                "steps": step_rate(client, strategy, seconds) / health,
                "p99": step_p99(client, strategy, seconds),
                "busy p99": step_p99_while_solving(client, strategy, seconds)}


def measure_storage(program: Path, folder: Path) -> dict[str, float]:
    """All of a job's time beyond its three phases counts as storing, the requests included."""
    with serving(program, folder / "storage.db") as client:
        request = job_request("line", 7)
        start = time.perf_counter()
        path = f"/v1/strategies/{solve(client, request)}"
        whole = time.perf_counter() - start
        solving = sum(client.call("GET", path)["statistics"]["seconds"].values())
    with serving(program, folder / "storage.db") as client:
        start = time.perf_counter()
        client.call("POST", f"{path}/move", {"trace": []})
        return {"storing": whole / solving - 1, "cold": 1000 * (time.perf_counter() - start)}


ROWS = [("health", "/healthz, requests a second", "{:.0f}", ""),
        ("move", "move on line 6 with three steps, share of that", "{:.2f}", "at least 0.5"),
        ("steps", "run steps, share of that", "{:.2f}", "at least 0.25"),
        ("p99", "one client's p99 for a step, ms", "{:.2f}", "under 2"),
        ("busy p99", "the same while all workers solve, ms", "{:.2f}", "under 10"),
        ("storing", "storing line 7, share of solving it", "{:.2f}", "at most 0.5"),
        ("cold", "first move on line 7 after a restart, ms", "{:.0f}", "under 200")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tactus", type=Path, help="a Release build of the program")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seconds", type=int, default=3, help="of each measurement")
    arguments = parser.parse_args()
    rounds = []
    for _ in range(arguments.rounds):
        with tempfile.TemporaryDirectory() as folder:
            rounds.append(measure_lookups(arguments.tactus.resolve(), Path(folder),
                                          arguments.seconds)
                          | measure_storage(arguments.tactus.resolve(), Path(folder)))
    print("| Figure | Median | Range | Target |\n|---|---|---|---|")
    for key, title, form, target in ROWS:
        values = [figures[key] for figures in rounds]
        middle, least, most = map(form.format, (median(values), min(values), max(values)))
        print(f"| {title} | {middle} | {least} to {most} | {target} |")


if __name__ == "__main__":
    main()
