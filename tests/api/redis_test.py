"""examples/redis, against a real redis-server on a port of its own."""
import json
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from running import ROOT, TACTUS

EXAMPLE = ROOT / "examples" / "redis"
# A busy machine can hold up the tester, which is rightly inconclusive, and Redis too.
PATIENT = ["--tolerance", "100ms", "--retries", "3", "--json"]


def run(fault: list[str], *arguments: str) -> Any:
    played = subprocess.run(["./with-server", *fault, TACTUS, "run", *arguments, *PATIENT],
                            cwd=EXAMPLE, stdout=subprocess.PIPE, timeout=280)
    return json.loads(played.stdout)


def run_suite(fault: list[str], *options: str) -> Any:
    return run(fault, "specification.json", "--cover", "faults", "--lines", "map.json",
               "--jobs", "15", *options)


def run_without_a_reset() -> Any:
    """Each play leaves a key, runs out of steps, and is played again."""
    lines = json.loads((EXAMPLE / "map.json").read_text().replace("{test}", ""))
    del lines["first"], lines["ready"]
    steps = [{"delay": 1, "action": action} for action in "get nil set(1) set(2) get".split()]
    return run([], "specification.json", "--replay", json.dumps({"trace": steps}),
               "--max-steps", "4", "--lines", json.dumps(lines))["tests"][0]


class Redis(unittest.TestCase):
    def test_redis_passes_and_a_planted_fault_is_caught_explained_and_shrunk(self) -> None:
        with ThreadPoolExecutor() as pool:
            correct = pool.submit(run_suite, [])
            faulty = pool.submit(run_suite, ["--fault", "no-persist"], "--shrink",
                                 "--shrink-timeout", "3s")
            unreset = pool.submit(run_without_a_reset)
        self.assertEqual(correct.result()["verdict"], "pass", correct.result())
        self.assertEqual(unreset.result()["verdict"], "inconclusive", unreset.result())
        self.assertIn("kept the state of an earlier test", str(unreset.result()["retried"]))
        fails = [test for test in faulty.result()["tests"] if test["verdict"] == "fail"]
        self.assertIn("Key: Volatile -> Persistent (persist): it is missing",
                      [fault for test in fails for fault in test["faults"]])
        shortest = min(([step["action"] for step in (test["shrunk"] or test)["trace"]
                         if step.get("action")] for test in fails), key=len)
        self.assertEqual(shortest[1:], ["persist", "get", "nil"])
        self.assertTrue(all(test["shrink_replays"] > 0 for test in fails))


if __name__ == "__main__":
    unittest.main()
