"""An automaton as a deterministic program, which does all as early as it can or as late.

It ignores the inputs that it cannot take, and is silent where it can neither stay nor leave.
"""
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from .automaton import TICKS, Automaton, Data, Edge, Test

NEVER = 10 ** 30
INSIDE = TICKS // 8  # how far it keeps from an open end of a window


class Plan(NamedTuple):
    time: int
    edge: Edge
    label: str
    data: Data


class Program:
    def __init__(self, automaton: Automaton, is_late: bool) -> None:
        self.automaton, self.is_late = automaton, is_late
        self.invariants = dict(automaton.invariants)
        self.horizon = (2 * automaton.largest_bound() + 1) * TICKS
        self.offers = cache(lambda location, data: list(automaton.offers(location, data)))
        self.now = 0
        self.start()

    def start(self) -> None:
        self.location, self.data = self.automaton.locations[0], self.automaton.initial_data
        self.reset_at = dict.fromkeys(self.automaton.clocks, self.now)
        self.plan = self.next_plan()

    def window(self, edge: Edge, staying: Iterable[Test], margin: int) -> tuple[int, int]:
        """The first and the last time from now on at which the edge may be taken."""
        first, last = self.now, NEVER
        arriving = [test for test in self.invariants[edge.target] if test.name not in edge.resets]
        for clock, comparison, number in (*edge.timing, *staying, *arriving):
            time = self.reset_at[clock] + number * TICKS
            if comparison in (">", ">=", "=="):
                first = max(first, time + margin * (comparison == ">"))
            if comparison in ("<", "<=", "=="):
                last = min(last, time - margin * (comparison == "<"))
        return first, last

    def next_plan(self) -> Plan | None:
        plans = []
        for edge, label, data in self.offers(self.location, self.data):
            if edge.action in self.automaton.inputs:
                continue
            for margin in INSIDE, 1:
                first, last = self.window(edge, self.invariants[self.location], margin)
                if first <= last:
                    latest = first + self.horizon if last == NEVER else last
                    plans.append(Plan(latest if self.is_late else first, edge, label, data))
                    break
        plans.sort(key=lambda plan: plan.time)
        return plans[-1 if self.is_late else 0] if plans else None

    def take(self, edge: Edge, data: Data) -> None:
        self.location, self.data = edge.target, data
        self.reset_at.update(dict.fromkeys(edge.resets, self.now))
        self.plan = self.next_plan()

    def skip_rounds(self, period: int, end: int) -> None:
        """The hidden steps go round in this time. If that is none, they do so for ever."""
        if period == 0:
            self.plan = None
            return
        skipped = (end - self.now) // period * period
        self.now += skipped
        self.reset_at = {clock: time + skipped for clock, time in self.reset_at.items()}
        self.plan = self.next_plan()

    def take_hidden_steps(self, end: int) -> None:
        seen: dict[object, int] = {}
        while self.plan and self.plan.time <= end and not self.plan.label:
            self.now = self.plan.time
            self.take(self.plan.edge, self.plan.data)
            state = (self.location, self.data,
                     *(min(self.now - time, self.horizon) for time in self.reset_at.values()))
            if state in seen:
                self.skip_rounds(self.now - seen[state], end)
            seen[state] = self.now

    def wait(self, delay: int) -> tuple[int, str]:
        """The time that passed, and the output that ended the wait or ""."""
        start = self.now
        self.take_hidden_steps(start + delay)
        plan = self.plan
        if not plan or plan.time > start + delay:
            self.now = start + delay
            return delay, ""
        self.now = plan.time
        self.take(plan.edge, plan.data)
        return self.now - start, plan.label

    def send(self, name: str) -> None:
        self.take_hidden_steps(self.now)
        if name == self.automaton.restart and self.automaton.can_restart(self.location):
            self.start()
        for edge, label, data in self.offers(self.location, self.data):
            first, last = self.window(edge, (), 1) if label == name else (1, 0)
            if first <= self.now <= last:
                self.take(edge, data)
                return


def decimal(ticks: int) -> str:
    return f"{ticks // TICKS}.{ticks % TICKS:09}".rstrip("0").rstrip(".")


def serve(program: Program, lines: Iterable[str], say: Callable[[str], None]) -> None:
    """Speaks the line protocol in virtual time, for one test."""
    for line in lines:
        word, _, rest = line.strip().partition(" ")
        if word == "start":
            program.start()
            say("ready" if rest.endswith("virtual") else "error this needs --virtual-time")
        elif word == "input":
            program.send(rest)
        elif word == "wait":
            delay, output = program.wait(int(Decimal(rest) * TICKS))
            say(f"after {decimal(delay)} {output}" if output else "quiet")
        elif word == "stop":
            say("stopped")
            return
