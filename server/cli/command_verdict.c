#include <stdio.h>
#include <string.h>

#include "schema/log/verdict.h"
#include "server/cli/command.h"
#include "server/cli/logs.h"
#include "server/cli/tests.h"

typedef struct {
    TimeOption tolerance;
    const char *test;
    bool move;
} Settings;

static const Option options[] = {
    {"tolerance", OPTION_TIME(Settings, tolerance), .value_name = "T",
     .help = "How far each step's time since the start may be off, in time units or as a duration. "
             "Default: the \"tolerance\" of the trace's file, or else 0."},
    {"test", OPTION_TEXT(Settings, test), .value_name = "NAME",
     .help = "Which test of an exported suite judges the trace: its name, or its number from 1."},
    {"move", OPTION_FLAG(Settings, move), .help = "Also prints the rank and the next move."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC [PURPOSE] LOG",
    .description =
        "Judges a log or a recorded trace, and prints the judgement as JSON.\n\n"
        "LOG is CSV, TSV, JSON Lines, a JSON list of steps, or an object with a \"trace\" such as "
        "a run; \"-\" is standard input. Without a PURPOSE, a log passes if it conforms to SPEC. "
        "SPEC may also be an exported strategy or suite, which has its own purpose.\n\n"
        "Exits with 0 for pass, 1 for fail, and 3 for inconclusive or a trace that ends before its "
        "purpose is met.\n\n"
        "  tactus verdict specification.json log.csv --ignore-unknown\n"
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
            (suite->tests.items[at].title && strcmp(wanted, suite->tests.items[at].title) == 0) ||
            strcmp(wanted, task_format(task, "%u", at + 1)) == 0)
            return suite->tests.items[at].strategy;
    failure_raise(FAILURE_INPUT, "none of the %u tests has the name or number '%s'",
                  suite->tests.count, wanted);
}

/* The judge's time unit is the declared one. */
static LogJudge load_judge(Task *task, const Settings *own, InputSettings settings, Strings paths,
                           const LogFile *file) {
    bool is_exported = paths.count == 1 && tests_are_exported(task, paths.items[0]);
    if (!is_exported)
        log_file_lend_reading(file, &settings);
    if (is_exported || paths.count > 1) {
        Exported tests = tests_load(task, &settings, paths, (TestRequest){.cover = NO_COVER});
        return (LogJudge){.strategy = choose_test(task, &tests.suite, own->test),
                          .time_unit = tests.time_unit};
    }
    if (own->test || own->move)
        failure_raise(FAILURE_INPUT, "%s",
                      own->test ? "--test is for an exported suite"
                                : "--move needs a PURPOSE, or an exported test");
    settings.default_unaccepted_inputs = UNACCEPTED_AVOID;
    Inputs inputs = inputs_load(task, &settings, paths.items[0], NULL);
    return (LogJudge){.specification = compiled_specification(&inputs.compiled),
                      .time_unit = inputs.compiled.specification->time_unit};
}

static void print_answer(Task *task, const LogVerdict *verdict, bool with_move) {
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    write_object(&writer, NULL);
    write_log_verdict_members(&writer, verdict, with_move);
    write_object_end(&writer);
    puts(text_string(&writer.text));
}

static ExitCode run(Task *task, int argc, char **argv) {
    Settings own = {0};
    LogSettings reading = {0};
    InputSettings settings = {0};
    OptionGroup groups[] = {{.options = options, .settings = &own},
                            INPUT_OPTION_GROUPS(&settings),
                            LOG_OPTION_GROUP(&reading),
                            {0}};
    Strings paths = options_parse(task, &usage, groups, argc, argv).operands;
    const char *log_path = paths.items[--paths.count];
    Task *work = inputs_limit(task, &settings);
    LogFile file = log_file_open(work, log_path, &reading, paths);
    LogJudge judge = load_judge(work, &own, settings, paths, &file);
    judge.time_unit =
        log_file_time_unit(&file, inputs_time_unit(&settings, NO_TIME_UNIT), judge.time_unit);
    judge.tolerance = log_file_tolerance(&file, own.tolerance, judge.time_unit);
    LogVerdict judged = log_judge(work, file.log, judge, NULL);
    log_file_report(&file);
    print_answer(work, &judged, own.move);
    Verdict verdict = session_verdict(judged.session);
    return verdict == VERDICT_PASS   ? EXIT_DONE
           : verdict == VERDICT_FAIL ? EXIT_FAIL
                                     : EXIT_INCONCLUSIVE;
}

const Command command_verdict = {"verdict", "Judges a recorded trace", run};
