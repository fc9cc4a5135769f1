/* Members of the pool share only what never changes. Each has a task of its own, and writes the
 * fates of its own mutants. */
#include "core/mutate/score.h"

#include "core/base/random.h"
#include "core/policy/uniform.h"

typedef struct {
    const Mutants *mutants;
    Specification specification;
    const Suite *suite;
    ScoreOptions options;
    Task **tasks; /* by member */
    Fate *fates;
    atomic_size_t tried;
} Scoring;

typedef struct {
    Task *task;
    const Scoring *scoring;
    const Mutant *mutant;
    Fate fate;
} Trial;

/* Every implementation meets the same seeds. */
static Fate play_suite(Task *task, const Scoring *scoring, Specification implementation) {
    ScoreOptions options = scoring->options;
    Random seeds = {options.seed};
    Fate fate = {.viable = true};
    uint32_t tests = scoring->suite->tests.count;
    uint64_t plays = (uint64_t)options.rounds * tests;
    for (uint64_t play = 0; play < plays && (options.with_baseline || !fate.killed); play++) {
        Task *scratch = task_child(task);
        Simulator *simulator = simulator_new(scratch, implementation, random_next(&seeds), 0);
        Trace trace = {0};
        Judgement judgement = play_test(
            scratch, session_new(scratch, scoring->suite->tests.items[play % tests].strategy, 0),
            simulator_implementation(simulator), options.play, &trace);
        fate.killed |= judgement.verdict == VERDICT_FAIL;
        fate.steps += trace.steps.count;
        task_delete(scratch);
    }
    return fate;
}

/* Where the specification offers nothing more, the test starts afresh. */
static bool fails_at_random(Task *task, Specification specification, Specification implementation,
                            uint64_t seed, uint64_t steps) {
    Random seeds = {seed};
    Verdict verdict = VERDICT_PASS;
    while (steps > 0 && verdict != VERDICT_FAIL) {
        Task *scratch = task_child(task);
        Monitor *monitor = monitor_new(scratch, (Oracle){.specification = specification}, 0, NULL);
        Policy *policy = uniform_policy_new(scratch, monitor, random_next(&seeds));
        Simulator *simulator = simulator_new(scratch, implementation, random_next(&seeds), 0);
        PlayOptions options = {.max_steps = steps < LIMIT_TRACE_STEPS ? steps : LIMIT_TRACE_STEPS,
                               .max_time = TICKS_LONGEST};
        Trace trace = {0};
        verdict = play_test(scratch, session_of(scratch, monitor, policy),
                            simulator_implementation(simulator), options, &trace)
                      .verdict;
        steps -= trace.steps.count ? trace.steps.count : steps;
        task_delete(scratch);
    }
    return verdict == VERDICT_FAIL;
}

static void hold_trial(void *context) {
    Trial *trial = context;
    const Scoring *scoring = trial->scoring;
    Specification mutant = mutant_compile(trial->task, scoring->mutants, trial->mutant, 1).models;
    if (!mutant.whole)
        return;
    Fate fate = play_suite(trial->task, scoring, mutant);
    fate.killed_at_random = scoring->options.with_baseline &&
                            fails_at_random(trial->task, scoring->specification, mutant,
                                            scoring->options.seed, fate.steps);
    trial->fate = fate;
}

static void try_mutant(void *context, uint32_t member, uint32_t index) {
    Scoring *scoring = context;
    Trial trial = {.task = task_child(scoring->tasks[member]),
                   .scoring = scoring,
                   .mutant = &scoring->mutants->list.items[index]};
    Failure failure;
    if (!failure_catch(hold_trial, &trial, &failure) && failure.kind != FAILURE_MODEL &&
        failure.kind != FAILURE_LIMIT)
        failure_pass_on(&failure);
    scoring->fates[index] = trial.fate;
    budget_report(task_budget(trial.task), PROGRESS_GOALS, ++scoring->tried);
    task_delete(trial.task);
}

const Fate *mutants_try(Task *task, const Mutants *mutants, Specification specification,
                        const Suite *suite, ScoreOptions options, ThreadPool *pool) {
    budget_enter(task_budget(task), "mutating");
    Task *scratch = task_child(task);
    Scoring scoring = {.mutants = mutants,
                       .specification = specification,
                       .suite = suite,
                       .options = options,
                       .tasks = NEW_ARRAY(scratch, Task *, thread_pool_size(pool)),
                       .fates = NEW_ARRAY(task, Fate, mutants->list.count)};
    if (play_suite(scratch, &scoring, specification).killed)
        failure_raise(FAILURE_INPUT, "the specification fails these tests itself, so no score "
                                     "would mean anything; `tactus check` may show a timelock");
    for (uint32_t member = 0; member < thread_pool_size(pool); member++)
        scoring.tasks[member] = task_child(scratch);
    thread_pool_run(pool, mutants->list.count, 1, try_mutant, &scoring);
    task_delete(scratch);
    return scoring.fates;
}
