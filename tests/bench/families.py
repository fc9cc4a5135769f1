#!/usr/bin/env python3
"""Writes scalable benchmark models: families.py FAMILY SIZE FOLDER.

FOLDER gets FAMILY-SIZE.spec.json, FAMILY-SIZE.purpose.json, and FAMILY-SIZE.tck, the same
network in TChecker's format, so that both tools explore the same state space.
"""
import json
import re
import sys
from pathlib import Path
from typing import Any

Document = dict[str, Any]


def edge(source: str, target: str, **labels: str) -> Document:
    return {"from": source, "to": target, **labels}


def automaton(name: str, locations: dict[str, str | None], edges: list[Document]) -> Document:
    """`locations` maps names to invariants, the initial one first."""
    return {"name": name, "initial": next(iter(locations)), "edges": edges,
            "locations": [{"name": place, **({"invariant": invariant} if invariant else {})}
                          for place, invariant in locations.items()]}


def fischer(n: int) -> tuple[Document, Document]:
    """Fischer's mutual exclusion: the tester starts requests, the system picks the last writer."""
    ids = range(1, n + 1)
    spec = {"inputs": [f"{a}{i}" for i in ids for a in ("try", "exit")],
            "outputs": [f"{a}{i}" for i in ids for a in ("set", "retry", "enter")],
            "clocks": [f"x{i}" for i in ids], "declarations": f"int[0,{n}] id = 0;",
            "automata": [automaton(f"P{i}", {"idle": None, "req": f"x{i} <= 10",
                                             "wait": None, "cs": None}, [
                edge("idle", "req", action=f"try{i}", guard="id == 0", update=f"x{i} = 0"),
                edge("req", "wait", action=f"set{i}", guard=f"x{i} <= 10",
                     update=f"x{i} = 0, id = {i}"),
                edge("wait", "req", action=f"retry{i}", guard="id == 0", update=f"x{i} = 0"),
                edge("wait", "cs", action=f"enter{i}", guard=f"x{i} > 10 && id == {i}"),
                edge("cs", "idle", action=f"exit{i}", update="id = 0")]) for i in ids]}
    return spec, {"reach": " && ".join(["P1.cs"] + [f"P{i}.wait" for i in ids[1:]])}


def line(n: int) -> tuple[Document, Document]:
    """A production line: each machine works for 2 to 4 units, may jam, and hands its part on."""
    ids = range(1, n + 1)
    automata = []
    for i in ids:
        take = {"action": "load"} if i == 1 else {"sync": f"hand{i - 1}?"}
        give = {"action": "unload"} if i == n else {"action": f"move{i}", "sync": f"hand{i}!"}
        locations = {"free": None, "busy": f"x{i} <= 4", "done": None, "jammed": None}
        automata.append(automaton(f"M{i}", locations, [
            edge("free", "busy", update=f"x{i} = 0", **take),
            edge("busy", "done", action=f"ready{i}", guard=f"x{i} >= 2"),
            edge("busy", "jammed", action=f"jam{i}", guard=f"x{i} <= 1"),
            edge("jammed", "free", action=f"clear{i}"),
            edge("done", "free", **give)]))
    spec = {"inputs": ["load", "unload", *(f"move{i}" for i in ids[:-1]),
                       *(f"clear{i}" for i in ids)],
            "outputs": [f"{a}{i}" for i in ids for a in ("ready", "jam")],
            "clocks": [f"x{i}" for i in ids], "automata": automata,
            "declarations": " ".join(f"chan hand{i};" for i in ids[:-1])}
    return spec, {"reach": " && ".join(f"M{i}.done" for i in ids)}


def ladder(n: int) -> tuple[Document, Document]:
    """One automaton of 2n locations and two clocks: the cost should grow linearly with n."""
    locations: dict[str, str | None] = {}
    edges: list[Document] = []
    for i in range(n):
        locations |= {f"rung{i}": None, f"climb{i}": f"x <= {2 + i % 3}"}
        edges += [edge(f"rung{i}", f"climb{i}", action="step", guard=f"y >= {1 + i % 4}",
                       update="x = 0"),
                  edge(f"climb{i}", f"rung{i + 1}", action="up", guard="x >= 1", update="y = 0")]
        if i % 10 == 9:
            edges.append(edge(f"climb{i}", f"rung{i - 5}", action="slip",
                              guard="x < 1", update="y = 0"))
    locations[f"rung{n}"] = None
    spec = {"inputs": ["step"], "outputs": ["up", "slip"], "clocks": ["x", "y"],
            "automata": [automaton("L", locations, edges)]}
    return spec, {"reach": f"L.rung{n}"}


def event(e: Document) -> str:
    name: str = e["sync"] if "sync" in e else e["action"]
    return name.replace("!", "_send").replace("?", "_receive")


def tchecker(spec: Document) -> str:
    lines = ["system:" + spec["name"].replace("-", "_")]
    events = {event(e) for a in spec["automata"] for e in a["edges"]}
    lines += [f"event:{name}" for name in sorted(events)]
    lines += [f"clock:1:{c}" for c in spec["clocks"]]
    for low, high, name, value in re.findall(r"int\[(\d+),(\d+)\] (\w+) = (\d+)",
                                             spec.get("declarations", "")):
        lines.append(f"int:1:{low}:{high}:{value}:{name}")
    ends: dict[str, list[str]] = {}
    for a in spec["automata"]:
        lines.append(f"process:{a['name']}")
        for place in a["locations"]:
            attributes = ["initial:"] * (place["name"] == a["initial"])
            attributes += [f"invariant:{place.get('invariant')}"] * ("invariant" in place)
            lines.append(f"location:{a['name']}:{place['name']}{{{' : '.join(attributes)}}}")
        for e in a["edges"]:
            attributes = [f"provided:{e.get('guard')}"] * ("guard" in e)
            attributes += ["do:" + e.get("update", "").replace(",", ";")] * ("update" in e)
            lines.append(f"edge:{a['name']}:{e['from']}:{e['to']}:{event(e)}"
                         f"{{{' : '.join(attributes)}}}")
            if "sync" in e:
                ends.setdefault(e["sync"][:-1], []).append(f"{a['name']}@{event(e)}")
    return "\n".join(lines + ["sync:" + ":".join(pair) for pair in ends.values()]) + "\n"


FAMILIES = {"fischer": fischer, "line": line, "ladder": ladder}


def build(family: str, size: int) -> tuple[Document, Document]:
    spec, purpose = FAMILIES[family](size)
    return {"name": f"{family}-{size}", **spec}, purpose


def write(family: str, size: int, folder: Path) -> tuple[Path, Path, Path]:
    """Returns the paths of the specification, the purpose and TChecker's file."""
    spec, purpose = build(family, size)
    folder.mkdir(parents=True, exist_ok=True)
    stem = spec["name"]
    paths = folder / f"{stem}.spec.json", folder / f"{stem}.purpose.json", folder / f"{stem}.tck"
    texts = json.dumps(spec, indent=1) + "\n", json.dumps(purpose) + "\n", tchecker(spec)
    for path, text in zip(paths, texts):
        path.write_text(text)
    return paths


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in FAMILIES:
        sys.exit(f"{__doc__}\nFAMILY is one of: {', '.join(FAMILIES)}")
    write(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
