#!/usr/bin/env python3
"""The door as an adapter for `tactus run`, on the wall clock: adapter.py [--late]."""
import sys

import tactus
from door import Door

adapter = tactus.Adapter()
door = Door("--late" in sys.argv, report=adapter.output)


@adapter.on()
def handle(event: str) -> None:
    door.handle(event)


if __name__ == "__main__":
    adapter.serve()
