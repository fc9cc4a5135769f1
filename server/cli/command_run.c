#include <stdio.h>

#include "schema/printable.h"
#include "server/cli/command.h"
#include "server/cli/fails.h"
#include "server/cli/interrupts.h"
#include "server/cli/online.h"
#include "server/cli/reach.h"
#include "server/cli/replays.h"
#include "server/cli/reports.h"
#include "server/cli/selection.h"
#include "server/cli/tests.h"
#include "server/run/fault_report.h"
#include "server/run/suite_run.h"

#define USUAL_TOLERANCE_NANOSECONDS 20000000
#define USUAL_MAX_STEPS 10000
#define USUAL_TIMEOUT_SECONDS 60
#define USUAL_TIMEOUT_UNITS 1000

typedef struct {
    bool virtual_time, online;
    double timeout, reply_timeout;
    TimeOption tolerance, max_time, watch;
    int64_t seed, max_steps, attempts, retries;
    int cover;
    ReachSettings reach;
    SelectionSettings selection;
    ReportSettings reports;
    ReplaySettings replay;
    ShrinkSettings shrink;
} Settings;

static const Option options[] = {
    {"virtual-time", OPTION_FLAG(Settings, virtual_time),
     .help = "Tells the adapter how long to wait, so that no real time passes."},
    {"tolerance", OPTION_TIME(Settings, tolerance), .value_name = "T",
     .help = "How far each step's time may be off. Default: 0 in virtual time, and 20 ms on the "
             "wall clock."},
    {"cover", OPTION_CHOICE(Settings, cover), .value_name = COVER_WORDS,
     .help = "Synthesizes and plays a suite for SPEC, in place of a PURPOSE."},
    {"online", OPTION_FLAG(Settings, online),
     .help = "Chooses each move as the test goes, with no synthesis, on a SPEC of any size. The "
             "test goes on until a fault shows, the PURPOSE is met, or --max-steps, --max-time, "
             "--timeout or Ctrl-C ends it. Without a PURPOSE, no fault by then is a pass."},
    {"seed", OPTION_INTEGER(Settings, seed), .help = "Seeds every choice of --online. Default: 1."},
    {"watch", OPTION_TIME(Settings, watch), .value_name = "T",
     .help = "Goes on watching for this long after a pass. A fault then still makes it a fail."},
    {"attempts", OPTION_INTEGER(Settings, attempts), .least = 1, .greatest = LIMIT_TRACE_STEPS,
     .help =
         "Gives a test up once it has awaited an output in vain this often. Default: 50; 1000 if "
         "the implementation answers the same steps in different ways; 6 in a suite for faults."},
    {"retries", OPTION_INTEGER(Settings, retries), .initial = "0", .greatest = 1000,
     .help = "Plays an inconclusive test again, up to this many times. A fail is always final."},
    {"max-steps", OPTION_INTEGER(Settings, max_steps), .least = 1,
     .help = "Ends a test as inconclusive after this many steps. Default: 10000, and no bound for "
             "--online."},
    {"max-time", OPTION_TIME(Settings, max_time), .value_name = "T",
     .help = "Ends a test as inconclusive after this much of the model's time."},
    {"timeout", OPTION_DURATION(Settings, timeout), .least = 0.001, .greatest = 1e8,
     .help = "Ends a test as inconclusive after this much real time. Default: a minute in virtual "
             "time. On the wall clock, a minute without progress, or more if the model has long "
             "waits."},
    {"reply-timeout", OPTION_DURATION(Settings, reply_timeout), .initial = "10s", .least = 0.001,
     .greatest = 1e8, .help = "How long an adapter may take to answer before it counts as hung."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC [PURPOSE]",
    .description =
        "Tests an implementation. COMMAND is started as its adapter, and speaks the line protocol "
        "of docs/running.md on standard input and output; `tactus simulate` is one such command. "
        "With --lines, COMMAND is the program itself. "
        "Without a PURPOSE or --cover, SPEC is an exported strategy or suite, which is played "
        "without solving.\n\n"
        "A time T is a number of time units, or a duration such as 30ms. On the wall clock, a unit "
        "lasts a second unless SPEC or --time-unit says otherwise.\n\n"
        "Exits with 0 if all tests pass, 1 if one fails, 4 if the adapter dies, hangs or breaks "
        "the protocol, and else 3. In a suite for faults, a test that a correct program keeps from "
        "its goal does not count, unless no test passed.",
    .takes_command = true,
};

static void check_usage(const Settings *settings, const InputSettings *inputs) {
    if (settings->online && settings->cover != NO_COVER)
        failure_raise(FAILURE_INPUT, "give either --online or --cover, not both");
    if (!settings->online && settings->seed >= 0)
        failure_raise(FAILURE_INPUT, "--seed is for --online; no other test draws its moves");
    if (!settings->online && settings->max_steps > LIMIT_TRACE_STEPS)
        failure_raise(FAILURE_INPUT, "--max-steps must be from 1 to %d, except with --online",
                      LIMIT_TRACE_STEPS);
    selection_check(&settings->selection, !settings->online && !settings->replay.saved);
    if (settings->virtual_time && inputs->time_unit > 0)
        failure_raise(FAILURE_INPUT, "give either --virtual-time or --time-unit, not both");
}

/* On the wall clock, the default timeout is one that grows with the model's waits. */
static Ticks usual_patience(Timing timing) {
    return timing.unit == 0
               ? 0
               : ticks_max(duration_ticks(USUAL_TIMEOUT_SECONDS * DURATION_SECOND, timing.unit),
                           USUAL_TIMEOUT_UNITS * TICKS_PER_UNIT);
}

static RunOptions run_options_of(const Settings *settings, Duration unit, char **command) {
    Timing timing = {0};
    if (!settings->virtual_time) {
        unit = timing.unit = unit == NO_TIME_UNIT ? DURATION_SECOND : unit;
        timing.tolerance = duration_ticks(USUAL_TOLERANCE_NANOSECONDS, unit);
    }
    timing.tolerance = option_ticks(settings->tolerance, unit, timing.tolerance);
    return (RunOptions){
        .attempts = settings->attempts ? (uint32_t)settings->attempts : ATTEMPTS_DEFAULT,
        .retries = (uint32_t)settings->retries,
        .adapter = {.command = command,
                    .address = settings->reach.connect,
                    .serial = settings->reach.serial,
                    .map = settings->reach.map,
                    .carryover = settings->reach.carryover,
                    .timing = timing,
                    .reply_seconds = settings->reply_timeout,
                    .test_seconds = settings->timeout == 0 && settings->virtual_time
                                        ? USUAL_TIMEOUT_SECONDS
                                        : settings->timeout},
        .play = {.max_steps = settings->max_steps ? (uint32_t)settings->max_steps : USUAL_MAX_STEPS,
                 .max_time = option_ticks(settings->max_time, unit, TICKS_LONGEST),
                 .watch = option_ticks(settings->watch, unit, 0),
                 .patience = settings->timeout == 0 ? usual_patience(timing) : 0,
                 .paces = true}};
}

static Report report_for(const char *name, const RunOptions *run, Duration unit) {
    Timing timing = run->adapter.timing;
    return (Report){.name = name,
                    .tolerance = timing.tolerance,
                    .time_unit = timing.unit > 0 ? timing.unit : unit};
}

/* What came of the tests, and what it takes to play more of the same. */
typedef struct {
    Report report;
    RunOptions run;
    const char *specification; /* its document */
    Task *work;                /* which Ctrl-C cancels */
} Tested;

static Tested test_offline(Task *task, const Settings *settings, const InputSettings *inputs,
                           Arguments arguments) {
    Exported *tests = NEW(task, Exported);
    *tests = tests_load(task, inputs, arguments.operands,
                        (TestRequest){settings->cover, settings->tolerance,
                                      settings->virtual_time ? 0 : USUAL_TOLERANCE_NANOSECONDS,
                                      &settings->reach});
    Duration unit = inputs_time_unit(inputs, tests->time_unit);
    RunOptions run = run_options_of(settings, unit, arguments.command);
    Report report = report_for(tests->name, &run, unit);
    report.suite = tests->is_suite ? &tests->suite : NULL;
    SuiteRunOptions playing = {.suite = &tests->suite,
                               .tests = selection_make(task, &settings->selection, tests, &report),
                               .specification = tests->specification,
                               .jobs =
                                   reach_jobs(&settings->reach, (uint32_t)settings->selection.jobs),
                               .on_result = settings->reports.json ? NULL : reports_show_result};
    tests_print_faults(task, &tests->suite, report.time_unit);
    const char *warning = report_tolerance_warning(task, &report);
    if (warning)
        print_line(stderr, "warning: %s", warning);
    Task *work = interruptible_task(task);
    run_suite(task, work, &playing, &run, &report);
    return (Tested){report, run, tests->specification, work};
}

static Tested test_online(Task *task, const Settings *settings, const InputSettings *input_settings,
                          Arguments arguments) {
    Inputs inputs = online_load(task, input_settings, arguments.operands);
    reach_check(task, &settings->reach, &inputs.compiled.model->alphabet);
    Duration unit = inputs_time_unit(input_settings, inputs.compiled.model->time_unit);
    RunOptions run = run_options_of(settings, unit, arguments.command);
    Report report = report_for(inputs.name, &run, unit);
    run.adapter.test_seconds = settings->timeout;
    OnlineRunOptions online = {
        .seed = settings->seed < 0 ? 1 : (uint64_t)settings->seed,
        .max_steps = settings->max_steps ? (uint64_t)settings->max_steps : UINT64_MAX,
        .max_time = option_ticks(settings->max_time, report.time_unit, TICKS_NEVER)};
    Task *work = interruptible_task(task);
    online_run(task, work, &inputs, online, &run, &report);
    if (!settings->reports.json)
        reports_show_result(task, &report, &report.results.items[0]);
    return (Tested){report, run, inputs.document, work};
}

static Tested test_by_replay(Task *task, const Settings *settings, const InputSettings *inputs,
                             Arguments arguments) {
    SavedTest saved = replay_load(task, &settings->replay, inputs, arguments.operands);
    reach_check(task, &settings->reach, &saved.inputs.compiled.model->alphabet);
    RunOptions run = run_options_of(settings, saved.time_unit, arguments.command);
    if (!settings->tolerance.origin)
        run.adapter.timing.tolerance = replay_tolerance(&saved, run.adapter.timing.tolerance);
    replay_widen_bounds(&saved, &arguments, &run);
    Report report = report_for(saved.inputs.name, &run, saved.time_unit);
    Task *work = interruptible_task(task);
    TestResult result = run_replay(work, "replay", compiled_specification(&saved.inputs.compiled),
                                   &saved.trace, &run);
    VECTOR_PUSH(task, report.results, result);
    if (!settings->reports.json)
        reports_show_result(task, &report, &result);
    return (Tested){report, run, saved.inputs.document, work};
}

/* After Ctrl-C nothing is shrunk any further, and the reports are still written. */
static void follow_up_fails(Task *task, const Settings *settings, const Arguments *arguments,
                            Tested *tested) {
    Report *report = &tested->report;
    FailContext context = {&settings->shrink, arguments, &tested->run, tested->specification,
                           settings->reports.trace};
    for (uint32_t at = 0; at < report->results.count; at++) {
        if (report->results.items[at].outcome != OUTCOME_FAIL)
            continue;
        fail_follow_up(task, tested->work, &context, report, at);
        if (!settings->reports.json)
            reports_show_follow_up(task, report, &report->results.items[at]);
    }
}

static ExitCode run(Task *task, int argc, char **argv) {
    Settings settings = {.cover = NO_COVER, .seed = -1};
    InputSettings inputs = {0};
    OptionGroup groups[] = {{.options = options, .settings = &settings},
                            REACH_OPTION_GROUP(&settings.reach),
                            SELECTION_OPTION_GROUP(&settings.selection),
                            REPORT_OPTION_GROUP(&settings.reports),
                            INPUT_OPTION_GROUPS(&inputs),
                            SHRINK_OPTION_GROUP(&settings.shrink),
                            REPLAY_OPTION_GROUPS(&settings.replay),
                            {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    check_usage(&settings, &inputs);
    reach_prepare(task, &settings.reach, arguments.command, settings.virtual_time);
    Tested tested = settings.replay.saved ? test_by_replay(task, &settings, &inputs, arguments)
                    : settings.online     ? test_online(task, &settings, &inputs, arguments)
                                          : test_offline(task, &settings, &inputs, arguments);
    follow_up_fails(task, &settings, &arguments, &tested);
    reports_write(task, &settings.reports, &tested.report, tested.specification);
    static const ExitCode codes[] = {[OUTCOME_PASS] = EXIT_DONE,
                                     [OUTCOME_INCONCLUSIVE] = EXIT_INCONCLUSIVE,
                                     [OUTCOME_ERROR] = EXIT_TROUBLE,
                                     [OUTCOME_FAIL] = EXIT_FAIL};
    return codes[report_outcome(&tested.report)];
}

const Command command_run = {"run", "Tests an implementation, in virtual or wall-clock time", run};
