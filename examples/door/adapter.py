#!/usr/bin/env python3
"""The door behind the line protocol of `tactus run`, on the wall clock: adapter.py [--late]."""
import asyncio
import sys

from door import Door


def say(line: str) -> None:
    print(line, flush=True)


async def main() -> None:
    door = Door("--late" in sys.argv, lambda state: say(f"output {state}"))
    while line := await asyncio.to_thread(sys.stdin.readline):
        match line.split():
            case ["start", "1", "wall", *_]:
                say("#offer heartbeat")
                say("ready")
            case ["ping"]:
                say("pong")
            case ["input", name]:
                door.handle(name)
            case ["stop"]:
                say("stopped")
                return
            case _:
                say(f"error cannot do: {line.strip()}")


asyncio.run(main())
