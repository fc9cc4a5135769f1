#!/usr/bin/env python3
"""One key of a real Redis behind the line protocol of `tactus run`, on the wall clock.

The server listens on the Unix socket in $REDIS_SOCKET: see `with-server` beside this file. The
adapter touches only a key of its own. With --fault, it uses Redis wrongly in one of seven ways.
"""
import argparse
import os
import select
import socket
import sys
import uuid
from collections import deque

TTL_FAULTS = {"ttl-short": 800, "ttl-long": 1200, "ttl-ten-minutes": 600_000}
FAULTS = [*TTL_FAULTS, "no-pexpire", "no-persist", "set-keeps-ttl", "set-never-overwrites"]


def say(line: str) -> None:
    print(line, flush=True)


def commands_for(action: str, key: str, fault: str) -> list[str]:
    ttl = TTL_FAULTS.get(fault, 1000)
    match action.replace("(", " ").rstrip(")").split():
        case ["set", value] if fault == "set-keeps-ttl":
            return [f"SET {key} {value} XX KEEPTTL", f"SET {key} {value} NX PX {ttl}"]
        case ["set", value] if fault == "set-never-overwrites":
            return [f"SET {key} {value} NX PX {ttl}"]
        case ["set", value]:
            return [f"SET {key} {value} PX {ttl}"]
        case ["touch"]:
            return [] if fault == "no-pexpire" else [f"PEXPIRE {key} {ttl}"]
        case ["persist"]:
            return [] if fault == "no-persist" else [f"PERSIST {key}"]
        case ["get"]:
            return [f"GET {key}"]
    raise ValueError(f"there is no input {action}")


class Lines:
    """Reads without a hidden buffer, so that `select` tells the truth."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor, self.rest = descriptor, b""

    def fileno(self) -> int:
        return self.descriptor

    def read(self) -> list[str]:
        data = os.read(self.descriptor, 1 << 16)
        if not data:
            raise EOFError("the other side has hung up")
        *lines, self.rest = (self.rest + data).split(b"\n")
        return [line.decode().strip() for line in lines]


class Adapter:
    """It never waits for Redis, so it can answer the tester's heartbeat at any time."""

    def __init__(self, redis: socket.socket, fault: str) -> None:
        self.redis, self.fault = redis, fault
        self.key = f"tactus:{uuid.uuid4()}"
        self.unanswered: deque[str] = deque()
        self.has_stopped = False

    def send(self, command: str) -> None:
        self.redis.sendall(f"{command}\r\n".encode())
        self.unanswered.append(command.split()[0])

    def hear_redis(self, line: str) -> None:
        if line.startswith("-"):
            raise ValueError(f"Redis says {line[1:]}")
        if line.startswith("$") and line != "$-1":
            return  # the length of the value on the next line
        command = self.unanswered.popleft()
        if command == "GET":
            say("output nil" if line == "$-1" else f"output value({line})")
        elif command == "PING":
            say("#offer heartbeat\nready")
        elif command == "DEL":
            say("stopped")
            self.has_stopped = True

    def hear_tester(self, line: str) -> None:
        match line.split():
            case ["start", "1", "wall", *_]:
                self.send("PING")
            case ["input", action]:
                for command in commands_for(action, self.key, self.fault):
                    self.send(command)
            case ["ping"]:
                say("pong")
            case ["stop"]:
                self.send(f"DEL {self.key}")
            case _:
                raise ValueError(f"cannot do: {line}")

    def run(self) -> None:
        # Redis comes first: a pong promises that the outputs before it have been reported.
        hearers = {Lines(self.redis.fileno()): self.hear_redis,
                   Lines(sys.stdin.fileno()): self.hear_tester}
        while not self.has_stopped:
            ready, _, _ = select.select(hearers, [], [])
            for source in ready:
                for line in source.read():
                    hearers[source](line)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fault", choices=FAULTS, default=None)
    fault = parser.parse_args().fault or ""
    if "REDIS_SOCKET" not in os.environ:
        say("error REDIS_SOCKET is not set: run the tests under ./with-server")
        return
    try:
        with socket.socket(socket.AF_UNIX) as redis:
            redis.connect(os.environ["REDIS_SOCKET"])
            Adapter(redis, fault).run()
    except (OSError, EOFError, ValueError) as problem:
        say(f"error {problem}")


if __name__ == "__main__":
    main()
