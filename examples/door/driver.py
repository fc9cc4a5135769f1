#!/usr/bin/env python3
"""Plays adapter.py's handlers through a server's /v1/runs. Exit codes are those of `tactus run`."""
import argparse
import json
import sys
from pathlib import Path

import tactus
from adapter import adapter


def load(name: str) -> object:
    return json.loads((Path(__file__).parent / name).read_text())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--server", default="http://127.0.0.1:8080", help="default: %(default)s")
    parser.add_argument("--late", action="store_true", help="test the faulty door")
    server = tactus.Server(parser.parse_args().server)
    try:
        strategy = server.synthesize(load("specification.json"), load("purpose.json"))
        result = adapter.play(server, {"strategy": strategy}, unit=0.1, tolerance=0.15)
    except tactus.Error as error:
        print(f"driver.py: {error}", file=sys.stderr)
        return 4
    print(f"{result.verdict}: {result.reason}")
    return result.exit_code


if __name__ == "__main__":
    sys.exit(main())
