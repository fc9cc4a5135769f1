#include <stdio.h>
#include <string.h>

#include "schema/status.h"
#include "server/cli/command.h"
#include "server/cli/tests.h"

typedef struct {
    TimeOption tolerance;
    const char *test;
    bool move;
} Settings;

static const Option options[] = {
    {"tolerance", OPTION_TIME(Settings, tolerance), .value_name = "T",
     .help = "How far each step's time since the start may be off, in time units or as a duration. "
             "Without "
             "this option it is the \"tolerance\" of the trace's file, or else 0."},
    {"test", OPTION_TEXT(Settings, test), .value_name = "NAME",
     .help = "Which test of an exported suite judges the trace: its name, or its number from 1."},
    {"move", OPTION_FLAG(Settings, move), .help = "Also prints the rank and the next move."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC [PURPOSE] TRACE",
    .description =
        "Judges a recorded trace, and prints the judgement as JSON.\n\n"
        "Without a PURPOSE, SPEC is an exported strategy or suite. TRACE is a JSON list of steps, "
        "or an object with a \"trace\" such as a run; \"-\" is standard input. The exit code is 0 "
        "for pass, 1 for fail, and 3 for inconclusive or a trace that ends before a verdict.\n\n"
        "  tactus verdict specification.json purpose.json trace.json\n"
        "  tactus verdict test.json trace.json --tolerance 0.05",
};

static const Strategy *choose_test(Task *task, const Suite *suite, const char *wanted) {
    if (!wanted && suite->tests.count == 1)
        return suite->tests.items[0].strategy;
    if (!wanted)
        failure_raise(FAILURE_INPUT, "this suite has %u tests; choose one with --test",
                      suite->tests.count);
    for (uint32_t at = 0; at < suite->tests.count; at++)
        if (strcmp(wanted, suite->tests.items[at].name) == 0 ||
            strcmp(wanted, task_format(task, "%u", at + 1)) == 0)
            return suite->tests.items[at].strategy;
    failure_raise(FAILURE_INPUT, "none of the %u tests has the name or number '%s'",
                  suite->tests.count, wanted);
}

static void print_answer(Task *task, Session *session, bool with_move) {
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    if (with_move) {
        TestStatus status = session_status(task, session);
        write_status(&writer, NULL, &status);
    } else {
        Judgement judgement = session_judgement(task, session);
        write_judgement(&writer, NULL, &judgement);
    }
    puts(text_string(&writer.text));
}

static ExitCode run(Task *task, int argc, char **argv) {
    Settings own = {0};
    InputSettings settings = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &own}, INPUT_OPTION_GROUPS(&settings), {0}};
    Strings paths = options_parse(task, &usage, groups, argc, argv).operands;
    const char *trace_path = paths.items[--paths.count];
    Task *work = inputs_limit(task, &settings);
    Exported tests = tests_load(work, &settings, paths, NO_COVER);
    const Strategy *strategy = choose_test(work, &tests.suite, own.test);

    Ticks recorded = 0;
    Trace trace = inputs_load_trace(work, trace_path, &strategy->tester->alphabet, &recorded);
    Duration unit = inputs_time_unit(&settings, tests.time_unit);
    Session *session = session_new(work, strategy, option_ticks(own.tolerance, unit, recorded));
    for (uint32_t at = 0; at < trace.steps.count; at++)
        session_step(session, trace.steps.items[at]);
    print_answer(work, session, own.move);
    Verdict verdict = session_verdict(session);
    return verdict == VERDICT_PASS   ? EXIT_DONE
           : verdict == VERDICT_FAIL ? EXIT_FAIL
                                     : EXIT_INCONCLUSIVE;
}

const Command command_verdict = {"verdict", "Judge a recorded trace", run};
