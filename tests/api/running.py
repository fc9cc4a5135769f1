"""What the tests in Python share: a small specification, and `tactus run` in a scratch folder."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

TACTUS = os.environ["TACTUS"]
ROOT = Path(__file__).resolve().parents[2]

# After set(v), `get` is answered with value(v) within 0.3 s; before it, with nil.
CELL = {
    "time_unit": "10ms", "inputs": ["set", "get"], "outputs": ["value", "nil"], "clocks": ["x"],
    "declarations": "int[0,2] v;", "values": {"set": ["v"], "value": ["v"]},
    "automata": [{
        "name": "Cell", "initial": "Idle",
        "locations": [{"name": "Idle"}, {"name": "Asked", "invariant": "x <= 30"}],
        "edges": [
            {"from": "Idle", "to": "Idle", "action": "set", "select": "i : int[1,2]",
             "update": "v = i"},
            {"from": "Idle", "to": "Asked", "action": "get", "update": "x = 0"},
            {"from": "Asked", "to": "Idle", "action": "value", "guard": "v > 0"},
            {"from": "Asked", "to": "Idle", "action": "nil", "guard": "v == 0"}]}]}
READ_BACK = '{"sequence": ["value(2)"]}'


class RunningTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.write("cell.json", CELL)

    def write(self, name: str, content: object) -> None:
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))

    def expect(self, code: int, words: str, *arguments: str) -> str:
        """A busy machine can hold the tester up, which is rightly inconclusive: so it retries."""
        for _ in range(8):
            run = subprocess.run([TACTUS, "run", *arguments], cwd=self.folder, timeout=120,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
            if (run.returncode == code and words in run.stdout) or "was late" not in run.stdout:
                break
        self.assertEqual(run.returncode, code, run.stdout)
        self.assertIn(words, run.stdout)
        return run.stdout
