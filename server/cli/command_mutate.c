#include <stdio.h>

#include "schema/score.h"
#include "server/cli/command.h"
#include "server/cli/progress.h"
#include "server/cli/tests.h"

typedef struct {
    TestRequest request;
    int64_t seed, rounds, max_steps, random_steps;
    TimeOption watch;
    bool random, json;
} Settings;

static const Option options[] = {
    {"cover", OPTION_CHOICE(Settings, request.cover), .value_name = COVER_WORDS,
     .help = "The suite to synthesize for SPEC. Default: edges."},
    {"tolerance", OPTION_TIME(Settings, request.tolerance), .value_name = "T",
     .help = "How far each step's time may be off. The mutants' faults are made larger than this. "
             "Default: 0, or that of an exported suite for faults."},
    {"rounds", OPTION_INTEGER(Settings, rounds), .initial = "10", .least = 1, .greatest = 1e6,
     .help = "How often each test is played against each mutant with varied choices, besides once "
             "early and once late."},
    {"max-steps", OPTION_INTEGER(Settings, max_steps), .initial = "200", .least = 1,
     .greatest = LIMIT_TRACE_STEPS, .help = "The steps that one play may take."},
    {"watch", OPTION_TIME(Settings, watch), .value_name = "T",
     .help = "Goes on watching for this long after a pass."},
    {"random", OPTION_FLAG(Settings, random),
     .help = "Also scores uniformly random testing, with as many steps for each mutant as the "
             "tests take in all their plays."},
    {"random-steps", OPTION_INTEGER(Settings, random_steps), .least = 1, .greatest = 1e9,
     .help = "Also scores random testing, with this many steps for each mutant."},
    {"seed", OPTION_INTEGER(Settings, seed), .initial = "1", .help = "Seeds every choice."},
    {"json", OPTION_FLAG(Settings, json), .help = "Prints the results as JSON."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC [PURPOSE]",
    .description =
        "Tells how good tests are at finding faults. It derives mutants of the specification, each "
        "with one fault in its timing, its edges, its outputs or its data, plays "
        "the tests against them in virtual time, and prints the score and the survivors. The "
        "adjusted score counts only the mutants that a test could catch.\n\n"
        "The tests are a suite for SPEC, or the strategy for PURPOSE, or those of SPEC if that is "
        "an exported file.",
};

typedef struct {
    Task *task;
    const Exported *tests;
    Ticks tolerance;
    ScoreOptions options;
    SynthesisOptions synthesis;
    Score score;
} ScoreWork;

static void find_score(void *context) {
    ScoreWork *work = context;
    const FaultModel *model =
        fault_model_new(work->task, read_or_raise(work->task, work->tests->specification),
                        work->tolerance, work->synthesis.tester_clocks);
    ThreadPool *pool = thread_pool_new(work->task, work->synthesis.threads, work->synthesis.cores);
    work->score = score_suite(work->task, model, &work->tests->suite, work->options, pool);
}

static ExitCode mutate(Task *task, int argc, char **argv) {
    Settings settings = {.request.cover = NO_COVER};
    InputSettings inputs = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &settings}, INPUT_OPTION_GROUPS(&inputs), {0}};
    Strings operands = options_parse(task, &usage, groups, argc, argv).operands;
    if (operands.count == 1 && settings.request.cover == NO_COVER &&
        !tests_are_exported(task, operands.items[0]))
        settings.request.cover = COVER_EDGES;
    Task *limited = inputs_limit(task, &inputs);
    Exported tests = tests_load(limited, &inputs, operands, settings.request);
    Duration unit = inputs_time_unit(&inputs, tests.time_unit);
    const FaultAccount *account = tests.suite.faults;
    ScoreWork work = {.task = limited,
                      .tests = &tests,
                      .tolerance = option_ticks(settings.request.tolerance, unit,
                                                account ? account->tolerance : 0),
                      .options = {.seed = (uint64_t)settings.seed,
                                  .rounds = (uint32_t)settings.rounds,
                                  .play = {.max_steps = (uint32_t)settings.max_steps,
                                           .max_time = TICKS_LONGEST,
                                           .paces = true,
                                           .watch = option_ticks(settings.watch, unit, 0)},
                                  .with_baseline = settings.random || settings.random_steps > 0,
                                  .baseline_steps = (uint64_t)settings.random_steps},
                      .synthesis = inputs_synthesis_options(&inputs)};
    progress_run(limited, find_score, &work);
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    if (settings.json) {
        write_score(&writer, &work.score);
        text_add_char(&writer.text, '\n');
    } else {
        score_print(&writer.text, &work.score);
    }
    fputs(text_string(&writer.text), stdout);
    return EXIT_DONE;
}

const Command command_mutate = {"mutate", "Scores tests by the faults that they find", mutate};
