"""Faults, drawn at random. A function gives None where its kind does not fit the edge in hand."""
from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import NamedTuple, TypeVar

from .automaton import COMPARE, Automaton, Edge, Test

Item = TypeVar("Item")


class Faulty(NamedTuple):
    automaton: Automaton
    kind: str
    description: str


def with_item(items: tuple[Item, ...], old: Item, *new: Item) -> tuple[Item, ...]:
    position = items.index(old)
    return items[:position] + new + items[position + 1:]


def moved(random: Random, test: Test) -> Test:
    size = random.choice((1, 1, 2, 3, 5, max(1, test.number // 5), max(1, test.number // 2)))
    return test._replace(number=max(0, test.number + random.choice((-size, size))))


def reset_lost(random: Random, _: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, resets=with_item(edge.resets, random.choice(edge.resets))
                   ) if edge.resets else None


def reset_added(random: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    clock = random.choice(automaton.clocks)
    return None if clock in edge.resets else replace(edge, resets=(*edge.resets, clock))


def wrong_source(random: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, source=random.choice(automaton.locations))


def wrong_target(random: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, target=random.choice(automaton.locations))


def guard_moved(random: Random, _: Automaton, edge: Edge) -> Edge | None:
    if not edge.timing:
        return None
    test = random.choice(edge.timing)
    return replace(edge, timing=with_item(edge.timing, test, moved(random, test)))


def guard_lost(_: Random, __: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, timing=(), tests=())


def wrong_output(random: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, action=random.choice(automaton.outputs)
                   ) if edge.action in automaton.outputs else None


def output_missing(_: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    return replace(edge, action="") if edge.action in automaton.outputs else None


def wrong_data_test(random: Random, _: Automaton, edge: Edge) -> Edge | None:
    if not edge.tests:
        return None
    test = random.choice(edge.tests)
    wrong = random.choice((test._replace(comparison=random.choice(list(COMPARE))),
                           test._replace(number=test.number + random.choice((-2, -1, 1, 2)))))
    return replace(edge, tests=with_item(edge.tests, test, wrong))


def wrong_update(random: Random, _: Automaton, edge: Edge) -> Edge | None:
    if not edge.stores or edge.choices:
        return None
    store = random.choice(edge.stores)
    wrong = random.choice(((), (store._replace(offset=store.offset + random.randint(1, 2)),)))
    return replace(edge, stores=with_item(edge.stores, store, *wrong))


def wrong_value(random: Random, automaton: Automaton, edge: Edge) -> Edge | None:
    if edge.choices:
        return replace(edge, stuck_at=random.choice(edge.choices))
    is_shown = edge.action in automaton.outputs and edge.action in dict(automaton.carried)
    return replace(edge, skew=1) if is_shown else None


OF_AN_EDGE: list[Callable[[Random, Automaton, Edge], Edge | None]] = [
    reset_lost, reset_added, wrong_source, wrong_target, guard_moved, guard_lost, wrong_output,
    output_missing, wrong_data_test, wrong_update, wrong_value]
OF_DEADLINES = ["deadline_moved", "deadline_lost", "timer_moved"]


def difference(old: Edge, new: Edge) -> str:
    def shown(value: object) -> str:
        return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    return "".join(f"{old}: {field} [{shown(value)}] is [{shown(vars(new)[field])}]"
                   for field, value in vars(old).items() if value != vars(new)[field])


def deadline_fault(random: Random, automaton: Automaton, kind: str) -> Faulty | None:
    location, tests = entry = random.choice(automaton.invariants)
    if not tests:
        return None
    test = random.choice(tests)
    wrong = () if kind == "deadline_lost" else (moved(random, test),)
    edges = automaton.edges
    if kind == "timer_moved":
        shift = wrong[0].number - test.number
        edges = tuple(replace(edge, timing=tuple(
            bound._replace(number=max(0, bound.number + shift)) if bound.name == test.name
            else bound for bound in edge.timing))
            if edge.source == location and edge.action not in automaton.inputs else edge
            for edge in edges)
    invariants = with_item(automaton.invariants, entry, (location, with_item(tests, test, *wrong)))
    return Faulty(replace(automaton, invariants=invariants, edges=edges), kind,
                  f"{location}: [{test}] is [{''.join(map(str, wrong))}]")


def try_fault(random: Random, automaton: Automaton, number: int) -> Faulty | None:
    edge = random.choice(automaton.edges)
    if number < len(OF_AN_EDGE):
        wrong = OF_AN_EDGE[number](random, automaton, edge)
        if not wrong:
            return None
        return Faulty(replace(automaton, edges=with_item(automaton.edges, edge, wrong)),
                      OF_AN_EDGE[number].__name__, difference(edge, wrong))
    if number == len(OF_AN_EDGE):
        return Faulty(replace(automaton, edges=with_item(automaton.edges, edge)), "edge_missing",
                      str(edge))
    return deadline_fault(random, automaton, OF_DEADLINES[number - len(OF_AN_EDGE) - 1])


def one_fault(random: Random, automaton: Automaton) -> Faulty:
    """Each kind that fits the automaton is about as likely as any other."""
    while True:
        number = random.randrange(len(OF_AN_EDGE) + 1 + len(OF_DEADLINES))
        for _ in range(20):
            faulty = try_fault(random, automaton, number)
            if faulty and faulty.automaton != automaton:
                return faulty._replace(description=f"{faulty.kind} {faulty.description}")


def faulty_version(automaton: Automaton, name: str, number: int) -> Faulty:
    """Version 0 is correct, and every fifth after it has two faults."""
    if number == 0:
        return Faulty(automaton, "correct", "no fault")
    random = Random(f"fault {name} {number}")
    first = one_fault(random, automaton)
    if number % 5:
        return first
    second = one_fault(random, first.automaton)
    return Faulty(second.automaton, "two_at_once", f"{first.description}; {second.description}")
