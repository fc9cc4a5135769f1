"""The Python module: under `tactus run`, line by line, and through a server."""
import json
import subprocess
import sys
import threading
import time
import unittest

import tactus
from running import CELL, READ_BACK, TACTUS, RunningTest

PRELUDE = """
import subprocess, threading, time, tactus
adapter = tactus.Adapter()
cell = []
adapter.on("set")(cell.append)
"""


class Protocol(RunningTest):
    def play(self, code: int, words: str, handlers: str, *options: str) -> str:
        self.write("adapter.py", f"{PRELUDE}{handlers}\nadapter.serve()\n")
        return self.expect(code, words, "cell.json", READ_BACK,
                           *(options or ["--tolerance", "200ms"]),
                           "--", sys.executable, "-B", "adapter.py")

    def test_an_output_may_come_from_any_thread_and_prints_do_no_harm(self) -> None:
        self.play(0, "output nil", """
@adapter.on("get")
def get():
    print("output nil")
    subprocess.run("cat; echo stopped", shell=True)
    threading.Timer(0.02, adapter.output, ["value", cell[-1]]).start()""")

    def test_a_handler_that_blocks_is_blamed_only_if_it_says_so(self) -> None:
        handler = """
@adapter.on("get", blocks=%s)
def get():
    time.sleep(1)
    adapter.output("value", cell[-1])"""
        self.play(1, "misses the deadline", handler % True)
        self.play(3, "The adapter was late", handler % False)

    def test_trouble_in_the_adapter_is_an_error(self) -> None:
        self.play(4, "the input get has no handler", "")
        self.play(4, "ZeroDivisionError", "adapter.on('get')(lambda: 1 / 0)")
        self.play(4, "ZeroDivisionError", "adapter.on('get', blocks=True)(lambda: 1 / 0)")
        self.play(4, "not an output", "adapter.on()(lambda name: adapter.output('nil\\nstopped'))")
        self.play(4, "needs an on_wait handler", "", "--virtual-time")

    def test_virtual_time(self) -> None:
        self.play(1, "misses the deadline",
                  "adapter.on('get')(list); adapter.on_wait(lambda _: None)", "--virtual-time")
        self.play(0, "pass", """
adapter.on("get")(lambda: adapter.output("value", cell[-1]))
adapter.on_wait(lambda delay: None)""", "--virtual-time")

    def test_the_lines_of_a_conversation(self) -> None:
        script = PRELUDE + """
adapter.on_start(lambda: adapter.output("hello"))
adapter.on("move")(lambda *values: adapter.output("moved", *values))
adapter.on("move(0)")(lambda: adapter.output("stayed"))
adapter.on_stop(lambda: adapter.output("dropped"))
adapter.serve()"""
        said = subprocess.run([sys.executable, "-B", "-c", script], text=True, capture_output=True,
                              input="# hi\r\nstart 1 wall 1 0.02\r\ninput move[3](1,-2)\nping\n\n"
                                    "input move(0)\nstop\n").stdout
        self.assertEqual(said.splitlines(), ["#offer heartbeat", "ready", "output hello",
                                             "output moved(3,1,-2)", "pong", "output stayed",
                                             "stopped"])


class ThroughAServer(RunningTest):
    def setUp(self) -> None:
        super().setUp()
        process = subprocess.Popen([TACTUS, "serve", "--port", "0", "--db", self.folder / "db"],
                                   stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                                   env={"TACTUS_TOKEN": "secret"})
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        assert process.stdout
        self.server = tactus.Server(process.stdout.readline().split()[-1], "secret")

    def test_the_same_handlers_get_their_verdicts(self) -> None:
        run = {"strategy": self.server.synthesize(CELL, json.loads(READ_BACK))}
        adapter, cell = tactus.Adapter(), [0]
        adapter.on("set")(cell.append)

        def play() -> tactus.Result:
            results = (adapter.play(self.server, run, unit=0.01, tolerance=0.2) for _ in range(8))
            return next(result for result in results if "was late" not in result.reason)

        adapter.on("get")(lambda: threading.Timer(0, adapter.output, ["value", cell[-1]]).start())
        self.assertEqual(play().verdict, "pass")
        adapter.on("get")(lambda: None)
        self.assertIn("misses the deadline", play().reason)
        adapter.on("get")(lambda: time.sleep(0.8))
        self.assertEqual(adapter.play(self.server, run, unit=0.01).verdict, "inconclusive")
        adapter.on("get")(lambda: adapter.output("valeu", 2))
        self.assertRaisesRegex(tactus.Error, "422", play)
        self.assertRaisesRegex(tactus.Error, "401", tactus.Server(self.server.url, "x").call,
                               "/v1/runs")


if __name__ == "__main__":
    unittest.main()
