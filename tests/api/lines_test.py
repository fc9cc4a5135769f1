"""`tactus run --lines`, against a cell as a command, as a TCP server and on a pseudo-terminal."""
import contextlib
import json
import os
import socket
import subprocess
import sys
import termios
import threading
import time
import unittest
from collections.abc import Callable, Iterable

from running import READ_BACK, ROOT, TACTUS, RunningTest

OUTPUTS = [{"match": "^\\$-1$", "action": "nil"}, {"match": "^([12])$", "action": "value({1})"}]
MAP = {"inputs": {"set": "SET k {1} PX 1000", "get": "GET k"}, "outputs": OUTPUTS}
TOLERANCE = ["--tolerance", "150ms"]


def shell_cell(at_get: str, before: str = "") -> list[str]:
    return ["--", "sh", "-c", f"{before}\nv='$-1'; while read -r verb key value rest; do "
            f"case $verb in SET) v=$value; echo +OK;; GET) {at_get};; esac; done"]


def serve_cell(lines: Iterable[bytes], write: Callable[[bytes], object],
               keys: dict[bytes, bytes], is_faulty: bool = False) -> None:
    for line in lines:
        match line.split():
            case [b"SET", key, value, *_]:
                keys[key] = keys.get(key, value) if is_faulty else value
                write(b"+OK\r\n")
            case [b"GET", key]:
                write(b"$1\r\n%s\r\n" % keys[key] if key in keys else b"$-1\r\n")
            case [b"DEL", key]:
                keys.pop(key, None)
                write(b"gone\r\n")


class LinesTest(RunningTest):
    def play(self, code: int, words: str, program: list[str], *tests: str, **keys: object) -> str:
        self.write("map.json", MAP | keys)
        return self.expect(code, words, "cell.json", *(tests or [READ_BACK]), *TOLERANCE,
                           "--lines", "map.json", *program)


class Maps(LinesTest):
    def test_a_wrong_map_is_refused_before_anything_starts(self) -> None:
        def outputs(match: str, action: str) -> dict[str, object]:
            return {"outputs": [OUTPUTS[0], {"match": match, "action": action}]}

        rows: list[tuple[str, dict[str, object]]] = [
            ('/inputs/gte: "gte" is not an input of the specification; did you mean "get"',
             {"inputs": {"set": "", "gte": ""}}),
            ('the input "set" has no line', {"inputs": {"get": ""}}),
            ('no value for {2}: "set" carries 1', {"inputs": {"set": "{2}", "get": ""}}),
            ('no pattern gives the output "value"', {"outputs": OUTPUTS[:1]}),
            ('"value" carries 1 value', outputs("1", "value")),
            ('"value" carries 1 value', outputs("(1)", "value({1},{1})")),
            ('did you mean "value"', outputs("(1)", "valeu({1})")),
            ("/outputs/1/action: there is no group for {1}", outputs("1", "value({1})")),
            ("/outputs/1/match: at character 2", outputs("^+1", "value(1)")),
            ('/closed: "get" is not an output of the specification, but an input',
             {"closed": "get"}),
            ("a line without its end", {"ready": "^[+]OK\r$"}),
            ('did you mean "ready"', {"redy": "x"}),
            ("the characters themselves", {"line_end": "CRLF"})]
        for words, keys in rows:
            self.play(2, words, ["--", "touch", "started"], **keys)
        self.assertFalse((self.folder / "started").exists())

    def test_options_that_do_not_go_together(self) -> None:
        self.play(2, "one of `-- COMMAND", ["--serial", "port", "--", "cat"])
        self.play(2, "keeps real time", ["--virtual-time", "--", "cat"])
        self.play(2, "no speed", ["--serial", "port:9601"])
        self.play(4, "not a serial port", ["--serial", "cell.json"])
        self.expect(2, "needs --lines", "cell.json", READ_BACK, "--serial", "port")

    def test_the_schema_takes_the_examples_and_has_the_readers_keys(self) -> None:
        import jsonschema  # type: ignore[import]
        schema = json.loads((ROOT / "schema/lines.schema.json").read_text())
        for path in ROOT.glob("examples/*/map.json"):
            jsonschema.validate(json.loads(path.read_text()), schema)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, {"first": [{}]}, schema)
        keys = ", ".join(f'"{key}"' for key in schema["$defs"]["line_map"]["properties"])
        self.play(2, f"the keys here are: {keys}\n", ["--", "cat"], xxxxxxxx=0)


class Commands(LinesTest):
    def test_verdicts_and_the_lines_that_matched_nothing(self) -> None:
        self.play(0, 'Lines that matched nothing: "+OK"\n', shell_cell('echo "$v"'))
        self.play(1, "the output value(1) came", shell_cell("echo 1"))
        self.play(1, 'nothing: "+OK", "v=2"', shell_cell("echo v=$v"))
        self.play(4, 'the line "v=2" matches nothing', shell_cell("echo v=$v"), strict=True,
                  ignore="OK")

    def test_lines_may_end_in_any_way_and_come_in_pieces(self) -> None:
        self.play(0, "pass", shell_cell("printf '+OK\\r'; sleep 0.02; printf '\\n2\\r'"),
                  outputs=[*OUTPUTS, {"match": "^$", "action": "nil"}])
        self.play(0, "pass", shell_cell("printf v; sleep 0.02; printf '=2\\r\\n'"),
                  outputs=[OUTPUTS[0], {"match": "^v=(.)$", "action": "value({1})"}])
        self.play(0, "pass", shell_cell("printf 'a ;\\n2 ;\\n'"), line_end=" ;\n")
        self.play(0, "pass", shell_cell("printf 'v=2\\r\\n'"),
                  outputs=[OUTPUTS[0], {"match": "^v=([^\r\n])\r?$", "action": "value({1})"}])

    def test_any_bytes_stay_text(self) -> None:
        noise = r"printf 'stopped\nerror x\n1\0002\n\377\033[2J\302\233<\n'; seq 100 130; echo 2"
        self.play(0, ', "130", and 16 before these', shell_cell(noise))
        report = json.loads(self.play(0, "pass", shell_cell(noise.replace("seq", ":")), READ_BACK,
                                      "--json", ignore=["OK"]))
        self.assertEqual([each["line"] for each in report["tests"][0]["unmatched"]],
                         ["stopped", "error x", "1\\x002", "\\xff\\x1b[2J\\u009b<"])
        for text in "02", "{1}", "2) stopped (", "2)\\000":
            self.play(4, "which is not an output", shell_cell(f"printf 'v={text}\\n'"),
                      outputs=[OUTPUTS[0], {"match": "^v=(.*)", "action": "value({1})"}])

    def test_an_output_that_may_have_been_lost_is_never_a_fail(self) -> None:
        self.play(3, "had no end", shell_cell("printf 2"))
        self.play(3, "but for its blanks", shell_cell(r"printf '\033[1m2\033[0m \n'"))
        self.play(3, "too long", shell_cell("printf '%0300000d\\n' 2"))
        self.play(3, "was lost", ["--", "sh", "-c", "exec <&-; echo up; sleep 1.5"], ready="up")
        self.play(4, "exited with status 7", shell_cell("exit 7"))
        self.play(4, "exited with status 127", ["--", "sh", "-c", "exit 127"], ready="up")
        self.play(4, 'before any line matched "^up$"', shell_cell(":", "echo down"), READ_BACK,
                  "--reply-timeout", "300ms", ready="^up$")

    def test_an_end_may_be_an_output_or_follow_the_last_one(self) -> None:
        self.play(0, "pass", shell_cell("exit"), '{"sequence": ["nil"]}', closed="nil",
                  outputs=OUTPUTS[1:])
        self.play(0, "pass", shell_cell("printf 2; exit"))

    def test_prompts_and_echoes(self) -> None:
        console = shell_cell("printf '%s\\n> ' GET $v", "printf 'login: '; read _; printf '> '")
        self.play(0, "pass", console, first=[{"await": "^login: $"}, "me"], ready="^> $",
                  prompt="> ", strict=True, ignore="OK|GET")
        self.play(0, "pass", shell_cell("printf 'is %s?' $v"),
                  outputs=[OUTPUTS[0], {"match": "is (.)\\?", "action": "value({1})",
                                        "partial": True}])
        echoing = ["--", "sh", "-c", 'while read a; do echo "$a"; [ "$a" = 1 ] && echo 2; done']
        self.play(1, '"echo": true', echoing, inputs={"set": "s{1}", "get": "1"})
        self.play(0, "pass", echoing, inputs={"set": "s{1}", "get": "1"}, echo=True, strict=True)

    def test_a_terminal_frees_buffered_output(self) -> None:
        buffering = ["--", "sed", "-n", "s/^GET.*/2/p"]
        self.play(1, '"terminal": true', buffering)
        self.play(0, "pass", buffering, terminal=True, strict=True)

    def test_the_time_to_load_is_not_the_programs(self) -> None:
        load = "import time\nwhile time.process_time() < 0.7: pass"
        self.play(0, "pass", shell_cell("echo $v", f"'{sys.executable}' -c '{load}'"))

    def test_a_pause_of_the_machine_is_not_blamed(self) -> None:
        self.play(3, "The tester was late",
                  shell_cell("kill -STOP $PPID; sleep 0.9; kill -CONT $PPID; sleep 0.02; echo 2"))

    def test_a_flood_does_not_hide_an_output_or_a_deadline(self) -> None:
        self.play(0, '"y" (30000 times)', shell_cell("yes | head -n 30000; echo 2"))
        self.write("map.json", MAP)
        run = subprocess.run([TACTUS, "run", "cell.json", READ_BACK, "--lines", "map.json",
                              *TOLERANCE, "--", "yes"], cwd=self.folder, capture_output=True)
        self.assertIn(run.returncode, (1, 3))

    def test_an_array_of_channels_gives_its_index_as_a_value(self) -> None:
        self.write("array.xml", """<nta><declaration>chan on[2], lit[2];</declaration><template>
            <name>P</name><location id="a"/><location id="b"/><init ref="a"/>
            <transition><source ref="a"/><target ref="b"/>
              <label kind="synchronisation">on[1]?</label></transition>
            <transition><source ref="b"/><target ref="a"/>
              <label kind="synchronisation">lit[1]!</label></transition>
            </template><system>system P;</system></nta>""")
        lines = {"inputs": {"on": '{"lamp":{1}}'},
                 "outputs": [{"match": '^[{]"lamp":(.)}$', "action": "lit[{1}]"}]}
        self.expect(0, "pass", "array.xml", '{"sequence": ["lit[1]"]}', "--inputs", "on",
                    "--outputs", "lit", *TOLERANCE, "--lines", json.dumps(lines), "--", "cat")


class Connections(LinesTest):
    def server(self, is_faulty: bool = False) -> list[str]:
        """One state for all connections, as in a database."""
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)
        self.keys: dict[bytes, bytes] = {}

        def converse(peer: socket.socket) -> None:
            with contextlib.suppress(OSError), peer, peer.makefile("rb") as lines:
                serve_cell(lines, peer.sendall, self.keys, is_faulty)

        def accept() -> None:
            with contextlib.suppress(OSError):
                while peer := listener.accept()[0]:
                    threading.Thread(target=converse, args=[peer], daemon=True).start()

        threading.Thread(target=accept, daemon=True).start()
        return ["--connect", f"127.0.0.1:{listener.getsockname()[1]}"]

    def test_each_test_gets_a_fresh_start(self) -> None:
        server, empty = self.server(), '{"sequence": ["nil"]}'
        self.play(0, "pass", server)
        self.play(1, '"first" lines that reset it', server, empty)
        self.play(0, "one at a time", server, "--cover", "faults", "--jobs", "3",
                  first="DEL k", ready="gone")
        said = self.play(0, "pass", server, "--cover", "faults", "--jobs", "3",
                         inputs={"set": "SET {test} {1}", "get": "GET {test}"})
        self.assertNotIn("one at a time", said)

    def test_what_an_earlier_test_left_is_not_blamed(self) -> None:
        said = self.play(4, "kept the state of an earlier test", self.server(), "--cover", "faults")
        self.assertNotIn("fail:", said)
        self.play(1, "the output value(", self.server(is_faulty=True), "--cover", "faults")

    def test_a_state_that_refuses_the_next_input_is_not_blamed(self) -> None:
        self.write("latch.xta", """//@ inputs: a, b
            //@ outputs: ack
            chan a, b, ack;
            process Latch() {
                clock x;
                state Free, Asked { x <= 1 }, Held;
                init Free;
                trans Free -> Asked { sync a?; assign x = 0; },
                    Free -> Asked { sync b?; assign x = 0; }, Asked -> Held { sync ack!; };
            }
            system Latch;""")
        lines = {"inputs": {"a": "a", "b": "b"}, "outputs": [{"match": "ack", "action": "ack"}]}

        def run(code: int, words: str, answers: list[bytes]) -> None:
            """The server has one answer for each connection."""
            with socket.create_server(("127.0.0.1", 0)) as listener:
                def answer() -> None:
                    for line in answers:
                        with contextlib.suppress(OSError), listener.accept()[0] as peer:
                            while peer.recv(99):
                                peer.sendall(line)

                threading.Thread(target=answer, daemon=True).start()
                address = f"127.0.0.1:{listener.getsockname()[1]}"
                self.expect(code, words, "latch.xta", "--cover", "faults", *TOLERANCE, "--lines",
                            json.dumps(lines), "--connect", address)

        run(3, "but not after a rest", [b"ack\n", b""] + [b"ack\n"] * 99)
        run(1, "Played again", [b"ack\n"] + [b"nothing\n"] * 99)

    def test_a_fail_is_found_online_shrunk_and_repeated(self) -> None:
        said = self.play(1, "Shrunk to 4 steps", self.server(is_faulty=True), "--online",
                         "--shrink", "--retries", "5", first="DEL k", ready="gone")
        self.assertIn('"+OK"', said)
        command = said.split("To repeat it:\n")[1].splitlines()[0] + " --retries 5"
        self.assertIn("--replay", command)
        again = subprocess.run(command, shell=True, cwd=self.folder, capture_output=True)
        self.assertEqual(again.returncode, 1, again)

    def test_a_connection_that_closes_is_an_error_or_an_output(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            def hang_up() -> None:
                with contextlib.suppress(OSError):
                    while peer := listener.accept()[0]:
                        with peer:
                            peer.recv(1)

            threading.Thread(target=hang_up, daemon=True).start()
            server = ["--connect", f"127.0.0.1:{listener.getsockname()[1]}"]
            self.play(4, "closed the connection", server, '{"sequence": ["nil"]}')
            self.play(0, "pass", server, '{"sequence": ["nil"]}', closed="nil")


class SerialPorts(LinesTest):
    def setUp(self) -> None:
        super().setUp()
        self.device, self.port = os.openpty()
        self.addCleanup(os.close, self.port)
        self.name = os.ttyname(self.port)

    def attach(self, is_faulty: bool = False) -> None:
        def run() -> None:
            with contextlib.suppress(OSError), open(self.device, "rb", buffering=0) as lines:
                serve_cell(lines, lambda data: os.write(self.device, data), {}, is_faulty)
        threading.Thread(target=run, daemon=True).start()

    def test_a_suite_passes_on_a_raw_port_at_its_speed(self) -> None:
        self.attach()
        (self.folder / "usb-0:1.0-port").symlink_to(self.name)
        self.play(0, "pass", ["--serial", "usb-0:1.0-port"])
        os.write(self.device, b"1\n")  # left over from before
        time.sleep(0.05)
        self.play(0, "4 of 4", ["--serial", f"{self.name}:57600"], "--cover", "edges",
                  "--jobs", "2", first="DEL k", ready="^gone$", line_end="\r\n")
        modes = termios.tcgetattr(self.port)
        self.assertEqual((modes[3] & (termios.ECHO | termios.ICANON), modes[5]),
                         (0, termios.B57600))

    def test_a_fault_fails_unless_the_port_is_too_slow_to_tell(self) -> None:
        self.attach(is_faulty=True)
        both = '{"sequence": ["set(1)", "value(1)", "set(2)", "value(2)"]}'
        self.play(1, "value(1) came", ["--serial", self.name], both, first="DEL k", ready="gone")
        self.play(3, "on the serial port", ["--serial", f"{self.name}:300"], both, first="DEL k",
                  ready="gone")

    def test_a_pulled_plug_is_an_error(self) -> None:
        def pull() -> None:
            os.read(self.device, 1)
            os.close(self.device)
        threading.Thread(target=pull, daemon=True).start()
        self.play(4, "cut off", ["--serial", self.name], closed="nil")


if __name__ == "__main__":
    unittest.main()
