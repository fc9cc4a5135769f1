#!/usr/bin/env python3
"""A sliding door's controller, on real timers. It knows nothing of Tactus.

It reads the events `press` and `obstruct` from standard input, one a line, and prints `ready`, then
`opened`, `closing` and `closed` as they happen. With --late, it holds the door open for too long.
"""
import argparse
import sys
import threading
import time
from collections.abc import Callable

OPENING_SECONDS = 0.25
HOLD_SECONDS = 1.0
LATE_HOLD_SECONDS = 1.8
CLOSING_SECONDS = 0.65


class Door:
    def __init__(self, late: bool, report: Callable[[str], None]) -> None:
        self.report = report
        self.next = {"opening": (OPENING_SECONDS, "opened"),
                     "opened": (LATE_HOLD_SECONDS if late else HOLD_SECONDS, "closing"),
                     "closing": (CLOSING_SECONDS, "closed")}
        self.state, self.since = "closed", 0.0
        self.changed = threading.Condition()
        threading.Thread(target=self.move, daemon=True).start()

    def handle(self, event: str) -> None:
        with self.changed:
            if (self.state, event) in (("closed", "press"), ("closing", "obstruct")):
                self.state, self.since = "opening", time.monotonic()
                self.changed.notify()

    def move(self) -> None:
        with self.changed:
            while self.changed.wait_for(lambda: self.state != "closed"):
                seconds, following = self.next[self.state]
                left = self.since + seconds - time.monotonic()
                if left > 0:
                    self.changed.wait(left)
                else:
                    self.state, self.since = following, time.monotonic()
                    self.report(following)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--late", action="store_true", help="miss the deadline for closing")
    door = Door(parser.parse_args().late, lambda state: print(state, flush=True))
    print("ready", flush=True)
    for line in sys.stdin:
        door.handle(line.strip())


if __name__ == "__main__":
    main()
