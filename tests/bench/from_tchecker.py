#!/usr/bin/env python3
"""Prints a TChecker network as a specification: from_tchecker.py < FILE.

Every step becomes an output of its own, so the whole network is a game. Handshakes may join two
processes only.
"""
import json
import sys
from dataclasses import dataclass
from typing import Any

Document = dict[str, Any]


@dataclass
class Row:
    kind: str
    fields: list[str]
    marks: dict[str, str]


def read_rows(text: str) -> list[Row]:
    rows = []
    for line in filter(None, (line.split("#")[0].strip() for line in text.splitlines())):
        head, _, tail = line.rstrip("}").partition("{")
        kind, *fields = head.split(":")
        words = [word.strip() for word in tail.split(":")]
        rows.append(Row(kind, fields, dict(zip(words[::2], words[1::2]))))
    return rows


def declaration(row: Row) -> str:
    if row.kind == "clock":
        return f"clock {row.fields[1]};"
    size, low, high, first, name = row.fields
    value = f" = {first}" if size == "1" else f"[{size}] = {{{', '.join([first] * int(size))}}}"
    return f"int[{low},{high}] {name}{value};"


def add_location(automaton: Document, row: Row) -> None:
    special = {"kind": word for word in ("urgent", "committed") if word in row.marks}
    automaton["locations"].append(
        {"name": row.fields[1], "invariant": row.marks.get("invariant", ""), **special})
    if "initial" in row.marks:
        automaton["initial"] = row.fields[1]


def add_edge(automaton: Document, row: Row, sync: str, outputs: list[str]) -> None:
    edge = {"from": row.fields[1], "to": row.fields[2], "guard": row.marks.get("provided", ""),
            "update": row.marks.get("do", "").replace(";", ","), "sync": sync}
    if not sync.endswith("?"):
        edge["action"] = f"o{len(outputs)}"
        outputs.append(edge["action"])
    automaton["edges"].append(edge)


def specification(text: str) -> Document:
    rows = read_rows(text)
    declarations = []
    syncs: dict[str, list[str]] = {}
    for number, row in enumerate(row for row in rows if row.kind == "sync"):
        declarations.append(f"chan c{number};")
        for part, mark in zip(row.fields, "!?", strict=True):
            syncs.setdefault(part, []).append(f"c{number}{mark}")
    automata: dict[str, Document] = {}
    outputs: list[str] = []
    for row in rows:
        if row.kind == "process":
            automata[row.fields[0]] = {"name": row.fields[0], "locations": [], "edges": []}
        elif row.kind in ("clock", "int"):
            declarations.append(declaration(row))
        elif row.kind == "location":
            add_location(automata[row.fields[0]], row)
        elif row.kind == "edge":
            for sync in syncs.get(f"{row.fields[0]}@{row.fields[3]}", [""]):
                add_edge(automata[row.fields[0]], row, sync, outputs)
    return {"inputs": [], "outputs": outputs, "declarations": " ".join(declarations),
            "automata": list(automata.values())}


if __name__ == "__main__":
    json.dump(specification(sys.stdin.read()), sys.stdout)
