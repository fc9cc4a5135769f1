"""One timed automaton with integer variables, and the part of the JSON form that says as much."""
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

TICKS = 10 ** 9  # in a time unit
CHOICE = "i"  # the name that a select binds
COMPARE: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt, "<=": operator.le, "==": operator.eq, "!=": operator.ne,
    ">=": operator.ge, ">": operator.gt}

Data = tuple[tuple[str, int], ...]


class Test(NamedTuple):
    """A clock or a variable, compared with a number."""
    name: str
    comparison: str
    number: int

    def __str__(self) -> str:
        return f"{self.name} {self.comparison} {self.number}"


class Store(NamedTuple):
    """variable = source + offset, then perhaps `<? limit` or `% limit`."""
    variable: str
    source: str = ""
    offset: int = 0
    fold: str = ""
    limit: int = 0

    def value(self, known: Mapping[str, int]) -> int:
        total = known.get(self.source, 0) + self.offset
        if self.fold == "%":
            return total % self.limit
        return min(total, self.limit) if self.fold else total

    def __str__(self) -> str:
        total = f"{self.source} + {self.offset}" if self.source else str(self.offset)
        return f"{self.variable} = " + (f"({total}) {self.fold} {self.limit}" if self.fold
                                        else total.removesuffix(" + 0"))


@dataclass(frozen=True)
class Edge:
    source: str
    target: str
    action: str = ""
    timing: tuple[Test, ...] = ()
    tests: tuple[Test, ...] = ()
    resets: tuple[str, ...] = ()
    stores: tuple[Store, ...] = ()
    choices: tuple[int, ...] = ()
    # Two faults that the JSON form cannot say: the choice that all act as, and an output's error.
    stuck_at: int | None = None
    skew: int = 0

    def __str__(self) -> str:
        return f"{self.source} -> {self.target} ({self.action})"


@dataclass(frozen=True)
class Automaton:
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    clocks: tuple[str, ...]
    variables: tuple[tuple[str, int], ...]  # each from 0, where it starts, up to this
    carried: tuple[tuple[str, str], ...]  # an action, and the variable whose value it carries
    invariants: tuple[tuple[str, tuple[Test, ...]], ...]  # the first location is the initial one
    edges: tuple[Edge, ...]
    restart: str = ""
    restart_from: tuple[str, ...] = ()  # none for anywhere

    @property
    def locations(self) -> list[str]:
        return [name for name, _ in self.invariants]

    @property
    def initial_data(self) -> Data:
        return tuple((name, 0) for name, _ in self.variables)

    def bounds(self) -> list[Test]:
        return ([test for _, tests in self.invariants for test in tests]
                + [test for edge in self.edges for test in edge.timing])

    def largest_bound(self) -> int:
        return max([1] + [test.number for test in self.bounds()])

    def can_restart(self, location: str) -> bool:
        return bool(self.restart) and (not self.restart_from or location in self.restart_from)

    def offers(self, location: str, data: Data) -> Iterator[tuple[Edge, str, Data]]:
        """Each edge that the data allows, with the label that an observer sees and the new data."""
        known = dict(data)
        for edge in self.edges:
            if edge.source != location or not all(
                    COMPARE[test.comparison](known[test.name], test.number) for test in edge.tests):
                continue
            variable = dict(self.carried).get(edge.action)
            for choice in edge.choices or (0,):
                after = updated(known, edge, choice)
                label = f"{edge.action}({after[variable] + edge.skew})" if variable else edge.action
                if edge.stuck_at is not None:
                    after = updated(known, edge, edge.stuck_at)
                yield edge, label, tuple(after.items())


def updated(known: dict[str, int], edge: Edge, choice: int) -> dict[str, int]:
    after = dict(known)
    for store in edge.stores:
        after[store.variable] = store.value(after | {CHOICE: choice})
    return after


def matched(pattern: str, text: str) -> tuple[str, ...]:
    match = re.fullmatch(pattern, text.replace(" ", ""))
    if not match:
        raise ValueError(f"cannot interpret {text!r}")
    return match.groups("")


def read_tests(text: str) -> list[Test]:
    parts = [matched(r"(\w+)([<>=!]=?)(\d+)", part) for part in text.split("&&") if part]
    return [Test(name, comparison, int(number)) for name, comparison, number in parts]


def read_store(text: str) -> Store:
    variable, source, offset, fold, limit = matched(
        r"(\w+)=\(?([a-z]\w*)?\+?(-?\d+)?\)?(?:(<\?|%)(\d+))?", text)
    return Store(variable, source, int(offset or 0), fold, int(limit or 0))


def read_edge(edge: dict[str, str], clocks: list[str], hidden: list[str]) -> Edge:
    tests = read_tests(edge.get("guard", ""))
    stores = [read_store(part) for part in edge.get("update", "").split(",") if part]
    ends = matched(CHOICE + r":int\[(\d+),(\d+)]", edge.get("select", CHOICE + ":int[1,0]"))
    action = edge.get("action", "")
    return Edge(edge["from"], edge["to"], "" if action in hidden else action,
                tuple(test for test in tests if test.name in clocks),
                tuple(test for test in tests if test.name not in clocks),
                tuple(store.variable for store in stores if store.variable in clocks),
                tuple(store for store in stores if store.variable not in clocks),
                tuple(range(int(ends[0]), int(ends[1]) + 1)))


def read_automaton(document: dict[str, Any]) -> Automaton:
    """Raises ValueError for most of what lies outside this part of the language."""
    constants = dict(re.findall(r"const int (\w+) = (\d+);", document.get("declarations", "")))

    def spelt_out(text: str) -> str:
        return re.sub(r"\w+", lambda name: constants.get(name[0], name[0]), text)

    (automaton,) = document["automata"]
    locations = sorted(automaton["locations"],
                       key=lambda at: bool(at["name"] != automaton["initial"]))
    variables = re.findall(r"int\[0,(\d+)] (\w+)", spelt_out(document.get("declarations", "")))
    restart = document.get("restart", {})
    return Automaton(
        tuple(document["inputs"]), tuple(document["outputs"]), tuple(document["clocks"]),
        tuple((name, int(greatest)) for greatest, name in variables),
        tuple((action, name) for action, (name,) in document.get("values", {}).items()),
        tuple((at["name"], tuple(read_tests(spelt_out(at.get("invariant", "")))))
              for at in locations),
        tuple(read_edge({key: spelt_out(text) for key, text in edge.items()}, document["clocks"],
                        document.get("internals", [])) for edge in automaton["edges"]),
        restart.get("action", ""), tuple(re.findall(r"\.(\w+)", restart.get("guard", ""))))


def write_edge(edge: Edge) -> dict[str, str]:
    fields = {
        "from": edge.source, "to": edge.target, "action": edge.action,
        "select": f"{CHOICE} : int[{edge.choices[0]},{edge.choices[-1]}]" if edge.choices else "",
        "guard": " && ".join(map(str, edge.tests + edge.timing)),
        "update": ", ".join([*map(str, edge.stores), *(f"{clock} = 0" for clock in edge.resets)])}
    return {key: text for key, text in fields.items() if text}


def write_automaton(automaton: Automaton) -> dict[str, Any]:
    document: dict[str, Any] = {
        "inputs": automaton.inputs, "outputs": automaton.outputs, "clocks": automaton.clocks,
        "declarations": " ".join(f"int[0,{top}] {name};" for name, top in automaton.variables),
        "values": {action: [name] for action, name in automaton.carried},
        "automata": [{"name": "M", "initial": automaton.locations[0],
                      "locations": [{"name": name, "invariant": " && ".join(map(str, tests))}
                                    for name, tests in automaton.invariants],
                      "edges": [write_edge(edge) for edge in automaton.edges]}]}
    if automaton.restart:
        document["restart"] = {"action": automaton.restart,
                               "guard": " || ".join(f"M.{at}" for at in automaton.restart_from)}
    return document
