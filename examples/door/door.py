#!/usr/bin/env python3
"""A sliding door's controller, on real timers. It knows nothing of Tactus.

It reads the events `press` and `obstruct` from standard input, one a line, and prints `ready`, then
`opened`, `closing` and `closed` as they happen. With --late, it holds the door open for too long.
"""
import argparse
import asyncio
import sys
from collections.abc import Callable

OPENING_SECONDS = 0.25
HOLD_SECONDS = 1.0
LATE_HOLD_SECONDS = 1.8
CLOSING_SECONDS = 0.65


class Door:
    def __init__(self, late: bool, report: Callable[[str], None]) -> None:
        self.report = report
        self.state = "closed"
        self.timer: asyncio.TimerHandle | None = None
        self.next = {"opening": (OPENING_SECONDS, "opened"),
                     "opened": (LATE_HOLD_SECONDS if late else HOLD_SECONDS, "closing"),
                     "closing": (CLOSING_SECONDS, "closed")}

    def handle(self, event: str) -> None:
        if (self.state, event) in (("closed", "press"), ("closing", "obstruct")):
            self.enter("opening")

    def enter(self, state: str) -> None:
        self.state = state
        if self.timer:
            self.timer.cancel()
        if state != "opening":
            self.report(state)
        if state in self.next:
            seconds, following = self.next[state]
            self.timer = asyncio.get_running_loop().call_later(seconds, self.enter, following)


async def main(late: bool) -> None:
    door = Door(late, lambda state: print(state, flush=True))
    print("ready", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        door.handle(line.strip())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--late", action="store_true", help="miss the deadline for closing")
    asyncio.run(main(parser.parse_args().late))
