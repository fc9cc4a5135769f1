"""Adapters for Tactus, on the standard library alone.

    adapter = tactus.Adapter()

    @adapter.on("set")
    def set_level(level: int) -> None:      # for the input set(3)
        lamp.dim(level)

    lamp.on_glow = lambda: adapter.output("glow")
    adapter.serve()

`serve` speaks the line protocol of `tactus run`. `play` takes the same handlers through a server.
"""
from __future__ import annotations

import contextlib
import json
import os
import re
import sys
import threading
import time
import traceback
import urllib.error
import urllib.request
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TextIO, TypeVar

__all__ = ["Adapter", "Error", "Result", "Server"]

_Handler = TypeVar("_Handler", bound=Callable[..., object])
_Wait = Callable[[Decimal], "tuple[Decimal | int, str] | None"]
_NUMBERS = re.compile(r"(?:\[-?\d+\])*(?:\(-?\d+(?:,-?\d+)*\))?$")


class Error(Exception):
    """The test cannot go on, through no fault of the implementation."""


class Result(NamedTuple):
    verdict: str  # "pass", "fail" or "inconclusive"
    reason: str
    run: str  # its id on the server

    @property
    def exit_code(self) -> int:
        """As `tactus run` would give."""
        return {"pass": 0, "fail": 1}.get(self.verdict, 3)


class Server:
    """A Tactus server. The token is that in $TACTUS_TOKEN, unless one is given."""

    def __init__(self, url: str = "http://127.0.0.1:8080", token: str | None = None) -> None:
        self.url = url.rstrip("/")
        self._token = token or os.environ.get("TACTUS_TOKEN")

    def call(self, path: str, body: object = None) -> Any:
        """A GET, or a POST of the body as JSON."""
        request = urllib.request.Request(self.url + path,
                                         None if body is None else json.dumps(body).encode(),
                                         {"Content-Type": "application/json"})
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            with urllib.request.urlopen(request, timeout=60) as reply:
                return json.load(reply)
        except urllib.error.HTTPError as refusal:
            problem = refusal.read().decode(errors="replace").strip()
            raise Error(f"{path} gave {refusal.code}: {problem}") from None
        except (OSError, ValueError) as trouble:
            raise Error(f"no answer from {self.url}: {trouble}") from None

    def synthesize(self, specification: object, purpose: object) -> str:
        """The id of a strategy for two JSON documents."""
        job = self.call("/v1/jobs", {"specification": specification, "purpose": purpose})
        while job["status"] in ("queued", "running"):
            job = self.call(f"/v1/jobs/{job['id']}?wait=30")
        if job["status"] != "succeeded":
            raise Error(f"the job did not succeed: {job.get('error')}")
        return str(job["strategy"])


class Adapter:
    """Handlers for the inputs of a test, and a way to report its outputs.

    An exception in a handler, or one that ends any thread, makes the test an error.
    """

    def __init__(self) -> None:
        self._inputs: dict[str | None, tuple[Callable[..., object], bool]] = {}
        self._start: Callable[[], object] = lambda: None
        self._stop: Callable[[], object] = lambda: None
        self._wait: _Wait | None = None
        self._test: _Test | None = None

    def on(self, name: str | None = None, *,
           blocks: bool = False) -> Callable[[_Handler], _Handler]:
        """Decorates the handler of an input, which gets its indices and values as integers.

        Without a name, the handler takes every other input, and gets its whole name. A handler
        must return at once, or a slow implementation passes for a stalled adapter. One that
        `blocks`, to wait for an answer, is called in a thread of its own.
        """
        if callable(name):
            raise TypeError("write @adapter.on(NAME), or @adapter.on() for every input")

        def register(handler: _Handler) -> _Handler:
            self._inputs[name] = (handler, blocks)
            return handler
        return register

    def on_start(self, handler: _Handler) -> _Handler:
        """Decorates what puts the implementation in its initial state. Time 0 is its return."""
        self._start = handler
        return handler

    def on_stop(self, handler: _Handler) -> _Handler:
        """Decorates what cleans up after a test, however that ended."""
        self._stop = handler
        return handler

    def on_wait(self, handler: _Wait) -> _Wait:
        """For virtual time, decorates what lets a delay pass, which it gets as a Decimal.

        It stops at the first output, and returns the time that passed and the output; or None.
        """
        self._wait = handler
        return handler

    def output(self, name: str, *values: int) -> None:
        """Reports an output now, from any thread. Between tests it is dropped."""
        if test := self._test:
            test.report(f"{name}({','.join(f'{value:d}' for value in values)})" if values else name)

    def serve(self) -> None:
        """Speaks the line protocol on standard input and output, for one test.

        The protocol takes both streams for itself: whatever else is printed goes to standard error.
        """
        with open(os.dup(0), encoding="utf-8") as requests, \
                open(os.dup(1), "w", encoding="utf-8", errors="replace") as answers:
            os.dup2(2, 1)
            with open(os.devnull, encoding="utf-8") as nothing:
                os.dup2(nothing.fileno(), 0)
            _Conversation(self, answers).follow(requests)

    def play(self, server: Server, run: Mapping[str, object], *, unit: float,
             tolerance: float = 0.02, max_steps: int = 10_000, timeout: float = 600) -> Result:
        """Plays one test through a server, on the wall clock. Raises Error if it cannot.

        `run` is a body for POST /v1/runs, such as {"strategy": ID}. The model's time unit, the
        tolerance and the timeout are in seconds.
        """
        body: dict[str, object] = {"tolerance": f"{tolerance / unit:.9f}", **run}
        state = server.call("/v1/runs", body)
        test = _ServerTest(self, server, unit, float(state["tolerance"]) * unit)
        with self._during(test):
            return test.play(state, max_steps, timeout)

    @contextlib.contextmanager
    def _during(self, test: _Test) -> Iterator[None]:
        def note_death(death: threading.ExceptHookArgs) -> None:
            hook(death)
            if death.exc_type is not SystemExit:
                test.give_up(_describe(death.exc_value))

        hook, threading.excepthook = threading.excepthook, note_death
        self._test = test
        try:
            self._start()
            yield
        finally:
            self._test = None
            threading.excepthook = hook
            self._stop()

    def _apply(self, action: str) -> None:
        numbers = _NUMBERS.search(action)
        assert numbers  # it may be empty
        name = action[:numbers.start()]
        values = [int(number) for number in re.findall(r"-?\d+", numbers[0])]
        choices: list[tuple[str | None, list[Any]]] = [(action, []), (name, values),
                                                       (None, [action])]
        for key, arguments in choices:
            if key in self._inputs:
                handler, blocks = self._inputs[key]
                if blocks:
                    threading.Thread(target=handler, args=arguments, daemon=True).start()
                else:
                    handler(*arguments)
                return
        raise Error(f"the input {action} has no handler")


def _describe(exception: BaseException | None) -> str:
    is_own = isinstance(exception, Error)
    return str(exception) if is_own else f"{type(exception).__name__}: {exception}"


class _Test:
    """Where the outputs of one test go. Any thread may call both methods."""

    def report(self, action: str) -> None:
        raise NotImplementedError

    def give_up(self, reason: str) -> None:
        raise NotImplementedError


class _Conversation(_Test):
    """The line protocol. Pings and inputs share one loop, so a pong vouches for those before it."""

    def __init__(self, adapter: Adapter, answers: TextIO) -> None:
        self.adapter, self.answers = adapter, answers
        self.lock = threading.RLock()
        self.is_live = False  # outputs are said at once; until then, or in virtual time, they wait
        self.held: deque[str] = deque()

    def say(self, line: str) -> None:
        with self.lock, contextlib.suppress(BrokenPipeError, ValueError):  # the tester has left
            print(re.sub(r"[\r\n\0]", " ", line), file=self.answers, flush=True)

    def report(self, action: str) -> None:
        with self.lock:
            if self.is_live:
                self.say(f"output {action}")
            else:
                self.held.append(action)

    def give_up(self, reason: str) -> None:
        self.say(f"error {reason}")

    def follow(self, requests: TextIO) -> None:
        lines = (line for line in map(str.strip, requests) if line and not line.startswith("#"))
        try:
            if start := next(lines, None):
                is_virtual = self.is_virtual(start)
                with self.adapter._during(self):
                    self.begin(is_virtual)
                    while (line := next(lines, "stop")) != "stop":
                        self.obey(line)
                    self.is_live = False
                self.say("stopped")
        except Exception as exception:
            if not isinstance(exception, Error):
                traceback.print_exc(file=sys.stderr)
            self.give_up(_describe(exception))

    def is_virtual(self, start: str) -> bool:
        words = start.split()[:3]
        if words == ["start", "1", "virtual"] and not self.adapter._wait:
            raise Error("virtual time needs an on_wait handler")
        if words not in (["start", "1", "virtual"], ["start", "1", "wall"]):
            raise Error(f"cannot do: {start}")
        return words[2] == "virtual"

    def begin(self, is_virtual: bool) -> None:
        with self.lock:
            self.say("#offer heartbeat")
            self.say("ready")
            self.is_live = not is_virtual
            while self.is_live and self.held:
                self.report(self.held.popleft())

    def obey(self, line: str) -> None:
        word, _, rest = line.partition(" ")
        if word == "ping":
            self.say("pong")
        elif word == "input":
            self.adapter._apply(rest)
        elif word == "wait" and self.adapter._wait:
            output = (0, self.held.popleft()) if self.held else self.adapter._wait(Decimal(rest))
            self.say(f"after {output[0]:.9f} {output[1]}" if output else "quiet")
        else:
            raise Error(f"cannot do: {line}")


class _ServerTest(_Test):
    """The moves of a run on a server. Outputs are timed as they are reported, whatever the server's
    answers take, and all from one start, so that nothing drifts. A thread that only sleeps stands
    in for the heartbeat: if it oversleeps, the whole process was held up."""

    def __init__(self, adapter: Adapter, server: Server, unit: float, tolerance: float) -> None:
        self.adapter, self.server, self.unit = adapter, server, unit
        self.slack = max(tolerance, 0.001) / 2
        self.changed = threading.Condition()
        self.outputs: deque[tuple[float, str]] = deque()
        self.trouble: str | None = None
        self.stall = 0.0  # the longest, in seconds
        self.is_over = threading.Event()

    def report(self, action: str) -> None:
        with self.changed:
            self.outputs.append((time.monotonic(), action))
            self.changed.notify()

    def give_up(self, reason: str) -> None:
        with self.changed:
            self.trouble = self.trouble or reason
            self.changed.notify()

    def note_stall(self, seconds: float) -> None:
        with self.changed:
            self.stall = max(self.stall, seconds)

    def watch_for_stalls(self, awake_at: float) -> None:
        is_last = False
        while not is_last:
            is_last = self.is_over.wait(self.slack / 4)
            before, awake_at = awake_at, time.monotonic()
            self.note_stall(awake_at - before)

    def carry_out(self, due: float, action: str | None) -> tuple[float, str | None]:
        """What happened, and when: an output before it was due, or else the input or silence."""
        with self.changed:
            self.changed.wait_for(lambda: self.outputs or self.trouble, due - time.monotonic())
            if self.trouble:
                raise Error(self.trouble)
            if self.outputs:
                return self.outputs.popleft()
            now = time.monotonic()
        if not action:
            return now, None
        self.adapter._apply(action)
        self.note_stall(time.monotonic() - now)
        return now, action

    def take_steps(self, run: Any, max_steps: int, timeout: float) -> Any:
        start = last = time.monotonic()
        while run["verdict"] == "running" and run["steps"] < max_steps and last < start + timeout:
            move = run["move"]
            due = last + move["delay"] * self.unit if move["delay"] is not None else float("inf")
            moment, action = self.carry_out(min(due, start + timeout),
                                            move.get("action") if due <= start + timeout else None)
            last = max(last, moment)
            run = self.server.call(f"/v1/runs/{run['id']}/steps",
                                   {"step": run["steps"], "action": action,
                                    "at": f"{(last - start) / self.unit:.9f}"})
        return run

    def play(self, run: Any, max_steps: int, timeout: float) -> Result:
        watcher = threading.Thread(target=self.watch_for_stalls, args=[time.monotonic()])
        watcher.start()
        try:
            run = self.take_steps(run, max_steps, timeout)
        finally:
            self.is_over.set()
            watcher.join()
        if run["verdict"] == "running":
            return Result("inconclusive", "A limit on steps or time ran out.", run["id"])
        if run["verdict"] == "fail" and self.stall > self.slack:
            return Result("inconclusive", f"The adapter was late by up to {self.stall * 1000:.0f}ms"
                          f". That may explain this: {run['reason']}", run["id"])
        return Result(run["verdict"], run["reason"], run["id"])
