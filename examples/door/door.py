#!/usr/bin/env python3
"""A sliding door's controller, on real timers. It knows nothing of Tactus.

It reads the events `press` and `obstruct` from standard input, one a line, and prints `ready`, then
`opened`, `closing` and `closed` as they happen. With --late, it holds the door open for too long.
"""
import argparse
import sys
import threading
from collections.abc import Callable

OPENING_SECONDS = 0.25
HOLD_SECONDS = 1.0
LATE_HOLD_SECONDS = 1.8
CLOSING_SECONDS = 0.65


class Door:
    def __init__(self, late: bool, report: Callable[[str], None]) -> None:
        self.report = report
        self.state = "closed"
        self.lock = threading.Lock()
        self.next = {"opening": (OPENING_SECONDS, "opened"),
                     "opened": (LATE_HOLD_SECONDS if late else HOLD_SECONDS, "closing"),
                     "closing": (CLOSING_SECONDS, "closed")}
        self.timer: threading.Timer | None = None

    def handle(self, event: str) -> None:
        with self.lock:
            if (self.state, event) in (("closed", "press"), ("closing", "obstruct")):
                self.enter("opening")

    def time_out(self, state: str) -> None:
        with self.lock:
            if self.timer is threading.current_thread():  # else an event has set a new one
                self.enter(state)

    def enter(self, state: str) -> None:
        self.state = state
        if state != "opening":
            self.report(state)
        if state in self.next:
            seconds, following = self.next[state]
            self.timer = threading.Timer(seconds, self.time_out, [following])
            self.timer.daemon = True
            self.timer.start()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--late", action="store_true", help="miss the deadline for closing")
    door = Door(parser.parse_args().late, lambda state: print(state, flush=True))
    print("ready", flush=True)
    for line in sys.stdin:
        door.handle(line.strip())


if __name__ == "__main__":
    main()
