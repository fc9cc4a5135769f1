"""Runs `tactus serve` on a free port of loopback, and calls it."""
import http.client
import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


class Client:
    """One connection, which is kept."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=300)

    def send(self, method: str, path: str, body: bytes | None = None,
             content_type: str = "application/json") -> tuple[http.client.HTTPResponse, bytes]:
        self.connection.request(method, path, body, {"Content-Type": content_type})
        response = self.connection.getresponse()
        return response, response.read()

    def call(self, method: str, path: str, body: object = None) -> Any:
        payload = None if body is None else json.dumps(body).encode()
        response, text = self.send(method, path, payload)
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {text[:500]!r}")
        return json.loads(text) if text else None

    def finish_job(self, request: object) -> Any:
        job = self.call("POST", "/v1/jobs", request)
        while job["status"] in ("queued", "running"):
            job = self.call("GET", f"/v1/jobs/{job['id']}?wait=60")
        return job


@contextmanager
def serving(program: Path, database: Path, *options: str) -> Iterator[Client]:
    """The log goes to a file beside the database."""
    command = [str(program), "serve", "--port", "0", "--db", str(database), *options]
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith("TACTUS_")}
    log = database.with_suffix(".log")
    with log.open("w") as errors, subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors,
                                                   env=environment, text=True) as server:
        try:
            assert server.stdout
            if banner := server.stdout.readline():
                yield Client(int(banner.rsplit(":", 1)[1]))
        finally:
            server.terminate()
    if server.returncode != 0:
        raise RuntimeError(f"the server ended with {server.returncode}:\n{log.read_text()[-4000:]}")
