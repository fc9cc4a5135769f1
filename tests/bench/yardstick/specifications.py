"""Seeded specifications without timelocks or loops in zero time.

A location with a deadline has a way out that is open at the deadline, and an edge resets that clock
unless it comes from an earlier deadline on it. An output or hidden edge that leads backwards needs
time on a clock that it resets. The bits of the seed choose the features.
"""
from dataclasses import replace
from random import Random

from .automaton import CHOICE, Automaton, Edge, Store, Test


class Builder:
    def __init__(self, seed: int) -> None:
        self.random = random = Random(f"specification {seed}")
        self.has_hidden_steps, self.has_data = bool(seed & 1), bool(seed & 2)
        self.clocks = ("x", "y", "z")[:random.choice((2, 2, 3)) if seed & 4 else 1]
        self.inputs = ("a", "b", "c")[:random.randint(2, 3)]
        self.outputs = ("p", "q", "r")[:random.randint(2, 3)]
        self.top = random.randint(2, 4)
        self.scale = random.choice((1, 1, 1, 3))
        self.names = [f"L{number}" for number in range(random.randint(3, 6))]
        self.deadlines = {name: Test(random.choice(self.clocks), "<=", self.number(2, 8))
                          for name in self.names[1:] if random.random() < .65 or name == "L1"}
        self.edges: list[Edge] = []

    def number(self, least: int, greatest: int) -> int:
        return self.random.randint(least * self.scale, greatest * self.scale)

    def stores(self) -> tuple[Store, ...]:
        if not self.has_data or self.random.random() < .55:
            return ()
        return (self.random.choice((Store("n", "n", 1, "<?", self.top), Store("n"),
                                    Store("n", "n", 1, "%", self.top + 1))),)

    def add(self, edge: Edge) -> None:
        resets = {*edge.resets, *(clock for clock in self.clocks if self.random.random() < .25)}
        before, after = self.deadlines.get(edge.source), self.deadlines.get(edge.target)
        if after and not (before and before.name == after.name and before.number <= after.number):
            resets.add(after.name)
        self.edges.append(replace(edge, resets=tuple(sorted(resets)),
                                  stores=edge.stores or self.stores()))

    def split(self, is_forced: bool = False) -> list[tuple[tuple[Test, ...], tuple[Test, ...]]]:
        """Guards on clocks and on data, of which exactly one holds."""
        draw = self.random.random()
        if self.has_data and draw < .35:
            number = self.random.randint(1, self.top)
            pair = self.random.choice((("<", ">="), ("==", "!=")))
            return [((), (Test("n", comparison, number),)) for comparison in pair]
        if draw > .7 and not is_forced:
            clock, number = self.random.choice(self.clocks), self.number(1, 6)
            pair = self.random.choice((("<", ">="), ("<=", ">")))
            return [((Test(clock, comparison, number),), ()) for comparison in pair]
        return [((), ())]

    def add_own_step(self, source: str, target: str, tests: tuple[Test, ...], output: str) -> None:
        deadline = self.deadlines.get(source) or Test(self.random.choice(self.clocks), "<=", 5)
        goes_back = self.names.index(target) <= self.names.index(source)
        least = self.random.randint(int(goes_back), deadline.number)
        is_hidden = self.has_hidden_steps and self.random.random() < .35 and target != source
        self.add(Edge(source, target, "" if is_hidden else output,
                      (Test(deadline.name, ">=", least),) if least else (), tests,
                      (deadline.name,) if goes_back else ()))

    def add_input(self, source: str, targets: list[str], action: str) -> None:
        guards = self.split()
        self.random.shuffle(guards)
        for timing, tests in guards[:self.random.choice((1, 2, 2))]:
            edge = Edge(source, self.next_target(targets), action, timing, tests)
            if self.has_data and action == "b":
                edge = replace(edge, choices=(0, 1, 2), stores=(Store("v", CHOICE),))
            self.add(edge)

    def next_target(self, wanted: list[str]) -> str:
        return wanted.pop() if wanted else self.random.choice(self.names)

    def add_edges_from(self, position: int) -> None:
        source, random = self.names[position], self.random
        wanted = [self.names[(position + 1) % len(self.names)]]
        outputs = random.sample(self.outputs, len(self.outputs))
        if source in self.deadlines:
            for _, tests in self.split(is_forced=True):
                self.add_own_step(source, self.next_target(wanted), tests, outputs.pop())
        for action in random.sample(self.inputs, len(self.inputs)):
            if wanted or random.random() < .55:
                self.add_input(source, wanted, action)
        if outputs and position and random.random() < .25:
            self.add_own_step(source, self.next_target(wanted), (), outputs.pop())


def random_specification(seed: int) -> Automaton:
    builder = Builder(seed)
    for position in range(len(builder.names)):
        builder.add_edges_from(position)
    return Automaton(
        builder.inputs, builder.outputs, builder.clocks,
        (("n", builder.top), ("v", 2)) if builder.has_data else (),
        (("b", "v"), ("q", "v")) if builder.has_data else (),
        tuple((name, (builder.deadlines[name],) if name in builder.deadlines else ())
              for name in builder.names),
        tuple(builder.edges), "restart" if seed & 8 else "")
