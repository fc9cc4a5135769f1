/* `tactus solve`, and the files and options that all subcommands share. */
#include "tests/api/shell.h"

#define CONVEYOR "$E/conveyor/specification.json $E/conveyor/purpose.json"
#define REACH_B " '{\"reach\": \"T.B\"}' "

/* T waits for `go`, and answers `done` with n = 1. */
#define MAKE_MODEL                                                                                 \
    "mkdir -p models; cat > models/m.xml <<'END'\n"                                                \
    "<nta><declaration>chan go, done; int[0,1] n;</declaration><template><name>T</name>\n"         \
    "<location id='A'/><location id='M'/><location id='B'/><init ref='A'/>\n"                      \
    "<transition><source ref='A'/><target ref='M'/><label kind='synchronisation'>go?</label>\n"    \
    "<label kind='assignment'>n = 1</label></transition>\n"                                        \
    "<transition><source ref='M'/><target ref='B'/><label kind='synchronisation'>done!</label>\n"  \
    "</transition></template><system>system T;</system></nta>\n"                                   \
    "END\n"

static void the_exit_code_tells_the_outcome(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"reachable\": true", "$T solve " CONVEYOR);
    shell_expect(&shell, 3, "\"initial_rank\": null",
                 "$T solve - '{\"reach\": \"false\"}' < $E/conveyor/specification.json");
    shell_expect(&shell, 2, "cannot read absent.json", "$T solve absent.json" REACH_B);
    shell_expect(&shell, 2, "cannot read .: Is a directory", "$T solve ." REACH_B);
    shell_expect(&shell, 2, "only one file", "$T solve - - < /dev/null");
    shell_expect(&shell, 2, "are for UPPAAL files", "$T solve --inputs a " CONVEYOR);
    shell_expect(&shell, 4, "while exploring: the memory limit of 8 MB",
                 MAKE_MODEL "sed -i 's/int.0,1. n/int[0,99999999] n/; s/n = 1/n++/; "
                            "s/target ref=.M./target ref=\"A\"/' models/m.xml\n"
                            "$T solve models/m.xml '{\"reach\": \"n < 0\"}' --memory-mb 8");
}

static void the_interface_comes_from_options_or_an_envelope(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"done(1)\"",
                 MAKE_MODEL "$T solve models/m.xml" REACH_B
                            "--inputs go --outputs done --values done=n --restart again");
    shell_expect(&shell, 3, "\"outputs\": []",
                 "iconv -t UTF-16 models/m.xml | $T solve -" REACH_B "--inputs '' --outputs ''");
    shell_expect(&shell, 0, "\"outputs\": [\n    \"done\"",
                 "echo '{\"format\": \"uppaal\", \"source_file\": \"m.xml\", \"inputs\": [\"go\"],"
                 " \"outputs\": []}' > models/m.json\n"
                 "$T solve models/m.json" REACH_B "--outputs done");
}

static void faults_name_their_file(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 2, "bad.xml:4:26: template T, edge A -> M: ",
                 MAKE_MODEL
                 "sed 's/n = 1/m = 1/' models/m.xml > bad.xml; $T solve bad.xml" REACH_B);
    shell_expect(&shell, 0, "models/m.xml: warning: the interface",
                 "$T solve models/m.xml" REACH_B);
    shell_expect(&shell, 2, "--inputs: ", "$T solve models/m.xml --inputs og" REACH_B);
    shell_expect(&shell, 2, "p.json: /raech: unknown key",
                 "echo '{\"raech\": \"true\"}' > p.json; $T solve models/m.xml p.json");
    shell_expect(&shell, 2, "p.json:2:1: not valid JSON",
                 "printf '{\\n]' > p.json; $T solve models/m.xml p.json");
    shell_expect(&shell, 2, "[{\"delay\":0,\"action\":\"go\"}]",
                 "sed 's/n = 1/n = n + 2/' models/m.xml > range.xml\n"
                 "$T solve range.xml '{\"reach\": \"n == 1\"}'");
}

static void a_failed_export_leaves_the_old_file(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"exact\"", "$T solve -o test.json " CONVEYOR " && cp test.json old");
    shell_expect(&shell, 4, "cannot write test.json",
                 "ulimit -f 1; $T solve -o test.json " CONVEYOR);
    shell_expect(&shell, 0, "files: old test.json.", "cmp old test.json && echo files: $(ls).");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_exit_code_tells_the_outcome),
        TASK_TEST(the_interface_comes_from_options_or_an_envelope),
        TASK_TEST(faults_name_their_file),
        TASK_TEST(a_failed_export_leaves_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
