"""The ground truth: a long random test, judged by the states that its trace leaves possible.

A set of clock values is a matrix of bounds on their differences. Row 0 is the constant zero, and
the last row is the time since the latest observation. A bound is twice its ticks, plus 1 if it
includes them. The test sends an input only where every possible state takes it.
"""
from collections.abc import Iterable
from functools import cache
from random import Random
from typing import NamedTuple

from .automaton import TICKS, Automaton, Data, Edge, Test
from .program import Program, decimal

ZERO, UNBOUNDED = 1, 10 ** 30
Matrix = list[list[int]]


class State(NamedTuple):
    location: str
    data: Data
    zone: tuple[tuple[int, ...], ...]


Estimate = frozenset[State]


def add(left: int, right: int) -> int:
    return UNBOUNDED if UNBOUNDED in (left, right) else left + right - ((left | right) & 1)


def constrain(zone: Matrix, left: int, right: int, bound: int) -> bool:
    """Adds left - right <= bound. False if that leaves nothing."""
    if add(zone[right][left], bound) < ZERO:
        return False
    if bound < zone[left][right]:
        for row in zone:
            through = add(row[left], bound)
            row[:] = [min(old, add(through, rest)) for old, rest in zip(row, zone[right])]
    return True


def reset(zone: Matrix, clock: int) -> None:
    zone[clock] = zone[0][:]
    for row in zone:
        row[clock] = row[0]


def thawed(state: State) -> Matrix:
    return [list(row) for row in state.zone]


def frozen(location: str, data: Data, zone: Matrix) -> State:
    return State(location, data, tuple(map(tuple, zone)))


def includes(wide: State, narrow: State) -> bool:
    return wide[:2] == narrow[:2] and all(
        bound >= other for row, others in zip(wide.zone, narrow.zone)
        for bound, other in zip(row, others))


class Oracle:
    def __init__(self, specification: Automaton) -> None:
        self.specification = specification
        self.invariants = dict(specification.invariants)
        self.rows = {clock: row for row, clock in enumerate(specification.clocks, 1)}
        self.elapsed = len(self.rows) + 1
        self.largest = {row: 2 * TICKS * max([0] + [test.number for test in specification.bounds()
                                                    if test.name == clock])
                        for clock, row in self.rows.items()}
        zone = [[ZERO] * (self.elapsed + 1) for _ in range(self.elapsed + 1)]
        self.initial = frozenset(
            [frozen(specification.locations[0], specification.initial_data, zone)])
        self.after_delay = cache(self.find_after_delay)
        self.after_action = cache(self.find_after_action)
        self.safe_inputs = cache(self.find_safe_inputs)

    def meet(self, zone: Matrix, tests: Iterable[Test]) -> bool:
        for clock, comparison, number in tests:
            row, bound, closed = self.rows[clock], 2 * number * TICKS, int("=" in comparison)
            if comparison[0] != ">" and not constrain(zone, row, 0, bound + closed):
                return False
            if comparison[0] != "<" and not constrain(zone, 0, row, closed - bound):
                return False
        return True

    def enabled(self, state: State, edge: Edge) -> Matrix | None:
        zone = thawed(state)
        arriving = [test for test in self.invariants[edge.target] if test.name not in edge.resets]
        return zone if self.meet(zone, [*edge.timing, *arriving]) else None

    def successors(self, state: State, action: str) -> Iterable[State]:
        for edge, label, data in self.specification.offers(state.location, state.data):
            if label == action and (zone := self.enabled(state, edge)):
                for clock in edge.resets:
                    reset(zone, self.rows[clock])
                yield frozen(edge.target, data, zone)

    def delayed(self, state: State, delay: int) -> State:
        zone = thawed(state)
        for row in zone[1:]:
            row[0] = UNBOUNDED
        self.meet(zone, self.invariants[state.location])
        constrain(zone, self.elapsed, 0, 2 * delay + 1)
        return frozen(state.location, state.data, zone)

    def observed(self, state: State, delay: int) -> Iterable[State]:
        """The part that has waited for all of the delay. Clocks past every bound are made alike."""
        zone = thawed(state)
        if not constrain(zone, 0, self.elapsed, 1 - 2 * delay):
            return
        reset(zone, self.elapsed)
        for clock, largest in self.largest.items():
            if zone[0][clock] <= -largest:
                value = largest + 2 * TICKS
                zone[clock] = [add(value + 1, bound) for bound in zone[0]]
                for row in zone:
                    row[clock] = add(row[0], 1 - value)
                zone[clock][clock] = ZERO
        yield frozen(state.location, state.data, zone)

    def find_after_delay(self, estimate: Estimate, delay: int) -> Estimate:
        reached: list[State] = []
        waiting = list(estimate)
        while waiting:
            state = self.delayed(waiting.pop(), delay)
            if not any(includes(known, state) for known in reached):
                reached = [known for known in reached if not includes(state, known)] + [state]
                waiting += self.successors(state, "")
        return frozenset(end for state in reached for end in self.observed(state, delay))

    def find_after_action(self, estimate: Estimate, action: str) -> Estimate:
        if action == self.specification.restart:
            return self.initial
        return frozenset(after for state in estimate for after in self.successors(state, action))

    def taken_throughout(self, state: State) -> set[str]:
        specification = self.specification
        labels = {label for edge, label, _ in specification.offers(state.location, state.data)
                  if edge.action in specification.inputs
                  and self.enabled(state, edge) == thawed(state)}
        return labels | ({specification.restart} if specification.can_restart(state.location)
                         else set())

    def find_safe_inputs(self, estimate: Estimate) -> list[str]:
        return sorted(set.intersection(*map(self.taken_throughout, estimate)))


def draw_delay(random: Random, specification: Automaton, bounds: list[Test]) -> int:
    """In halves of a unit, so that guards are met at their ends and between them."""
    draw = random.random()
    if draw < .45 or not bounds:
        halves = random.choice((0, 0, 1, 2, 3))
    elif draw < .75:
        halves = max(0, 2 * random.choice(bounds).number + random.randint(-2, 2))
    else:
        halves = random.randint(0, 2 * specification.largest_bound() + 4)
    return halves * TICKS // 2


def failing_trace(oracle: Oracle, program: Program, random: Random,
                  steps: int) -> list[dict[str, str]] | None:
    specification, estimate = oracle.specification, oracle.initial
    bounds = specification.bounds()
    program.start()
    trace = []
    for _ in range(steps):
        delay, action = program.wait(draw_delay(random, specification, bounds))
        estimate = oracle.after_delay(estimate, delay)
        if estimate and not action and random.random() < .8:
            inputs = oracle.safe_inputs(estimate)
            action = random.choice(inputs) if inputs else ""
            if action == specification.restart and random.random() < .8:
                action = ""
            if action:
                program.send(action)
        if action:
            estimate = oracle.after_action(estimate, action) if estimate else estimate
        trace.append((delay, action))
        if not estimate:
            return [{"delay": decimal(delay)} | ({"action": action} if action else {})
                    for delay, action in trace]
    return None


def expose(oracle: Oracle, program: Program, steps: int) -> list[dict[str, str]] | None:
    """A trace of the program that the specification forbids, if so many random steps find one."""
    random = Random(1)
    while steps > 0:
        length = min(steps, random.choice((10, 20, 40, 150)))
        steps -= length
        if trace := failing_trace(oracle, program, random, length):
            return trace
    return None
