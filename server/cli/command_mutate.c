#include <inttypes.h>
#include <stdio.h>

#include "core/mutate/score.h"
#include "server/cli/command.h"
#include "server/cli/progress.h"
#include "server/cli/tests.h"

typedef struct {
    int cover;
    int64_t seed, rounds, max_steps;
    TimeOption watch;
    bool random, json;
} Settings;

static const Option options[] = {
    {"cover", OPTION_CHOICE(Settings, cover), .value_name = COVER_WORDS,
     .help = "The suite to synthesize for SPEC; edges unless given."},
    {"rounds", OPTION_INTEGER(Settings, rounds), .initial = "10", .least = 1, .greatest = 1e6,
     .help = "How often each test is played against each mutant."},
    {"max-steps", OPTION_INTEGER(Settings, max_steps), .initial = "200", .least = 1,
     .greatest = LIMIT_TRACE_STEPS, .help = "The steps that one play may take."},
    {"watch", OPTION_TIME(Settings, watch), .value_name = "T",
     .help = "As for `tactus run`: go on watching for this long after a pass."},
    {"random", OPTION_FLAG(Settings, random),
     .help = "Also score uniformly random testing, with as many steps as the tests take against "
             "each mutant."},
    {"seed", OPTION_INTEGER(Settings, seed), .initial = "1", .help = "Seeds every choice."},
    {"json", OPTION_FLAG(Settings, json), .help = "Print the results as JSON."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC [PURPOSE]",
    .description =
        "Tells how good tests are at finding faults. It derives mutants of the specification, each "
        "with one fault in its timing, its edges, its outputs or its data, plays "
        "the tests against them in virtual time, and prints the score and the survivors.\n\n"
        "The tests are a suite for SPEC, or the strategy for PURPOSE, or those of SPEC if that is "
        "an exported file.",
};

typedef struct {
    Task *task;
    const Exported *tests;
    ScoreOptions options;
    SynthesisOptions threads;
    Mutants mutants;
    const Fate *fates;
    uint32_t viable, killed, killed_at_random;
    uint64_t steps;
} Score;

static void find_score(void *context) {
    Score *score = context;
    Compiled compiled = compile_or_raise(score->task, score->tests->specification, NULL);
    score->mutants = mutants_of(score->task, compiled.specification, false);
    ThreadPool *pool = thread_pool_new(score->task, score->threads.threads, score->threads.cores);
    score->fates = mutants_try(score->task, &score->mutants, compiled_specification(&compiled),
                               &score->tests->suite, score->options, pool);
    for (uint32_t at = 0; at < score->mutants.list.count; at++) {
        score->viable += score->fates[at].viable;
        score->killed += score->fates[at].killed;
        score->killed_at_random += score->fates[at].killed_at_random;
        score->steps += score->fates[at].steps;
    }
}

static double share(const Score *score, uint32_t killed) {
    return score->viable ? (double)killed / score->viable : 1;
}

static bool survived(const Score *score, uint32_t mutant) {
    return score->fates[mutant].viable && !score->fates[mutant].killed;
}

static void print_score(const Score *score) {
    printf("Mutation score: %.1f%% (%u of %u mutants killed, in %" PRIu64 " steps)\n",
           100 * share(score, score->killed), score->killed, score->viable, score->steps);
    if (score->options.with_baseline)
        printf("Random testing: %.1f%% (%u of %u, in as many steps)\n",
               100 * share(score, score->killed_at_random), score->killed_at_random, score->viable);
    if (score->viable < score->mutants.list.count)
        printf("Left out, as no valid models: %u\n", score->mutants.list.count - score->viable);
    printf("Survivors: %u\n", score->viable - score->killed);
    for (uint32_t at = 0; at < score->mutants.list.count; at++) {
        const Mutant *mutant = &score->mutants.list.items[at];
        if (survived(score, at))
            printf("  %-18s  %s%s\n", mutation_name(mutant->kind),
                   mutant_describe(score->task, mutant, 1),
                   score->fates[at].killed_at_random ? " [random testing kills it]" : "");
    }
}

static void write_survivors(JsonWriter *writer, const Score *score) {
    write_array(writer, "survivors");
    for (uint32_t at = 0; at < score->mutants.list.count; at++) {
        if (!survived(score, at))
            continue;
        write_object(writer, NULL);
        write_string(writer, "kind", mutation_name(score->mutants.list.items[at].kind));
        write_string(writer, "description",
                     mutant_describe(score->task, &score->mutants.list.items[at], 1));
        if (score->options.with_baseline)
            write_bool(writer, "killed_at_random", score->fates[at].killed_at_random);
        write_object_end(writer);
    }
    write_array_end(writer);
}

static void print_score_as_json(const Score *score) {
    JsonWriter writer = {.text = {.task = score->task}, .indented = true};
    write_object(&writer, NULL);
    write_real(&writer, "score", share(score, score->killed));
    write_integer(&writer, "killed", score->killed);
    write_integer(&writer, "mutants", score->viable);
    write_integer(&writer, "left_out", score->mutants.list.count - score->viable);
    write_integer(&writer, "tests", score->tests->suite.tests.count);
    write_integer(&writer, "steps", (int64_t)score->steps);
    if (score->options.with_baseline) {
        write_object(&writer, "random");
        write_real(&writer, "score", share(score, score->killed_at_random));
        write_integer(&writer, "killed", score->killed_at_random);
        write_object_end(&writer);
    }
    write_survivors(&writer, score);
    write_object_end(&writer);
    puts(text_string(&writer.text));
}

static ExitCode mutate(Task *task, int argc, char **argv) {
    Settings settings = {.cover = NO_COVER};
    InputSettings inputs = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &settings}, INPUT_OPTION_GROUPS(&inputs), {0}};
    Strings operands = options_parse(task, &usage, groups, argc, argv).operands;
    if (operands.count == 1 && settings.cover == NO_COVER &&
        !tests_are_exported(task, operands.items[0]))
        settings.cover = COVER_EDGES;
    Task *work = inputs_limit(task, &inputs);
    Exported tests = tests_load(work, &inputs, operands, settings.cover);
    Duration unit = inputs_time_unit(&inputs, tests.time_unit);
    Score score = {.task = work,
                   .tests = &tests,
                   .options = {.seed = (uint64_t)settings.seed,
                               .rounds = (uint32_t)settings.rounds,
                               .play = {.max_steps = (uint32_t)settings.max_steps,
                                        .max_time = TICKS_LONGEST,
                                        .watch = option_ticks(settings.watch, unit, 0)},
                               .with_baseline = settings.random},
                   .threads = inputs_synthesis_options(&inputs)};
    progress_run(work, find_score, &score);
    if (settings.json)
        print_score_as_json(&score);
    else
        print_score(&score);
    return EXIT_DONE;
}

const Command command_mutate = {"mutate", "Score tests by the faults that they find", mutate};
