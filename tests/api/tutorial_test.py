"""Follows docs/tutorial.md in an empty folder, with the files and the commands of the page itself.

A code block after "Save it as `NAME`:" is a file. In a `console` block, each line after `$ ` is
run, and the lines below it are what it must print. There, `...` stands for any text, and a line
of nothing else for any number of lines.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs" / "tutorial.md"
BLOCK = re.compile(r"(?:Save (?:it|this) as `([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)
INCONCLUSIVE = 3
# A busy machine may make a test on the wall clock inconclusive.
TRIES = 4


def pattern_of(shown: str) -> str:
    return "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in shown.splitlines())


class Reader:
    """Remembers the folder and the last exit code, as a shell would."""

    def __init__(self, home: Path) -> None:
        self.note = home / ".folder"
        self.folder = home
        self.code = 0

    def run(self, command: str) -> str:
        script = f'(exit {self.code}); {command}\ncode=$?; pwd > "$0"; exit $code'
        done = subprocess.run(["sh", "-c", script, self.note], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        self.code = done.returncode
        self.folder = Path(self.note.read_text().strip())
        return done.stdout

    def expect(self, command: str, shown: str) -> None:
        for _ in range(TRIES):
            printed = self.run(command)
            if self.code != INCONCLUSIVE:
                break
        if not re.fullmatch(pattern_of(shown), printed):
            sys.exit(f"$ {command}\n{printed}\nbut the page shows:\n{shown}")


def main() -> None:
    program = Path(os.environ["TACTUS"])
    os.environ["PATH"] = f"{program.resolve().parent}:{os.environ['PATH']}"
    text = PAGE.read_text()
    commands = 0
    with tempfile.TemporaryDirectory() as home:
        reader = Reader(Path(home))
        for name, language, body in BLOCK.findall(text):
            if name:
                (reader.folder / name).write_text(body)
            for command, shown in COMMAND.findall(body) if language == "console" else []:
                reader.expect(command, shown)
                commands += 1
    if commands == 0 or commands != text.count("\n$ "):
        sys.exit(f"only {commands} of the page's commands were run")


if __name__ == "__main__":
    main()
