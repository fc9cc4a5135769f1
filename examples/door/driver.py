#!/usr/bin/env python3
"""Tests door.py through a Tactus server's /v1/runs. Exit codes are those of `tactus run`."""
import argparse
import json
import os
import select
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
UNIT = 0.1  # seconds in one time unit of the specification
TOLERANCE = 1.5  # in time units: room for this script, the network and the door's timers
MAX_STEPS = 100
LONGEST_WAIT = 100.0  # in time units, where a move sets no end


def call(server: str, path: str, body: object = None) -> Any:
    headers = {"Content-Type": "application/json"}
    if token := os.environ.get("TACTUS_TOKEN"):
        headers["Authorization"] = f"Bearer {token}"
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(server + path, data, headers)
    with urllib.request.urlopen(request, timeout=60) as reply:
        return json.load(reply)


def synthesize(server: str) -> str:
    models = {name: json.loads((HERE / f"{name}.json").read_text())
              for name in ("specification", "purpose")}
    job = call(server, "/v1/jobs", models)
    while job["status"] in ("queued", "running"):
        job = call(server, f"/v1/jobs/{job['id']}?wait=30")
    if job["status"] != "succeeded":
        raise RuntimeError(f"the job did not succeed: {job['error']}")
    return str(job["strategy"])


def listen(door: "subprocess.Popen[bytes]", seconds: float) -> str | None:
    """The door's next line, or None if it stays silent for that long."""
    assert door.stdout
    if not select.select([door.stdout], [], [], max(seconds, 0))[0]:
        return None
    if not (line := door.stdout.readline()):
        raise RuntimeError("the door has died")
    return line.decode().strip()


def play(server: str, run: Any, door: "subprocess.Popen[bytes]") -> Any:
    assert door.stdin
    if listen(door, 30) != "ready":
        raise RuntimeError("the door did not start")
    start, before = time.monotonic(), 0.0  # all steps are timed from one start, so nothing drifts
    while run["verdict"] == "running" and run["steps"] < MAX_STEPS:
        move = run["move"]
        due = before + (LONGEST_WAIT if move["delay"] is None else move["delay"])
        action = listen(door, start + due * UNIT - time.monotonic())
        if action is None and move["kind"] == "send":
            action = move["action"]
            door.stdin.write(f"{action}\n".encode())
        now = max((time.monotonic() - start) / UNIT, before if action else due)
        step = {"step": run["steps"], "delay": f"{now - before:.9f}"}
        if action:
            step["action"] = action
        run, before = call(server, f"/v1/runs/{run['id']}/steps", step), now
        print(f"{now:6.2f}  {action or '(silence)'}")
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--server", default="http://127.0.0.1:8080", help="default: %(default)s")
    parser.add_argument("--late", action="store_true", help="test the faulty door")
    options = parser.parse_args()
    try:
        run = call(options.server, "/v1/runs",
                   {"strategy": synthesize(options.server), "tolerance": TOLERANCE})
        command = [sys.executable, str(HERE / "door.py")] + ["--late"] * options.late
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              bufsize=0) as door:
            run = play(options.server, run, door)
    except (OSError, RuntimeError) as error:
        print(f"driver.py: {error}", file=sys.stderr)
        return 4
    print(f"{run['verdict']}: {run['reason']}")
    return {"pass": 0, "fail": 1}.get(run["verdict"], 3)


if __name__ == "__main__":
    sys.exit(main())
