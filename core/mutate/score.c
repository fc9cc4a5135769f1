/* Each test is recorded against the specification in each manner, and played in full only against a
 * mutant that answers it otherwise. A mutant that survives the early and the late plays is compared
 * with the specification, and gets the varied ones unless it is proved to conform.
 *
 * Members of the pool share only what never changes. Each has a task of its own, and writes the
 * results of its own mutants. */
#include "core/mutate/score.h"

#include "core/base/random.h"
#include "core/mutate/recording.h"
#include "core/policy/uniform.h"

typedef struct {
    const Strategy *test;
    uint32_t round; /* a habit, or past those, a varied play */
    uint64_t seed;
    /* A test that assumes an input to be taken can fail a correct program, which ignores it. Such
     * a play is left to the fair simulator, which is what the assumption describes. */
    bool is_fair;
    Recording recording;
} ScoredPlay;

typedef struct {
    const FaultModel *model;
    ScoreOptions options;
    VECTOR(ScoredPlay) plays; /* the varied ones last */
    uint32_t first_varied;
    Task **tasks; /* by member */
    Score score;
    uint32_t first; /* the result that a loop starts at */
    atomic_size_t tried;
} Scoring;

typedef struct {
    Task *task;
    const Scoring *scoring;
    Specification models;
    Interpreter *program;
    Task *kept; /* holds the causes */
    MutantResult *result;
} Subject;

static Simulator *start(const Subject *subject, const ScoredPlay *scored) {
    return scored->round < HABITS
               ? program_start(subject->program, scored->round)
               : interpreter_start(subject->program, MANNER_VARIED, scored->seed);
}

static Recording play(Task *task, const Subject *subject, const ScoredPlay *scored) {
    Task *scratch = task_child(task);
    Simulator *simulator = scored->is_fair
                               ? simulator_new(scratch, subject->models, scored->seed, 0)
                               : start(subject, scored);
    Session *session = session_new(scratch, scored->test, subject->scoring->model->tolerance);
    Recording recording = recording_make(task, session, simulator, subject->scoring->options.play);
    task_delete(scratch);
    return recording;
}

static void record_plays(Scoring *scoring, const Subject *original, const Suite *suite) {
    Random seeds = {scoring->options.seed};
    for (uint32_t round = 0; round < HABITS + scoring->options.rounds; round++) {
        for (uint32_t at = 0; at < suite->tests.count; at++) {
            ScoredPlay scored = {.test = suite->tests.items[at].strategy,
                                 .round = round,
                                 .seed = random_next(&seeds)};
            scored.recording = play(original->task, original, &scored);
            scored.is_fair = scored.recording.verdict == VERDICT_FAIL;
            if (scored.is_fair)
                scored.recording = play(original->task, original, &scored);
            if (scored.recording.verdict == VERDICT_FAIL)
                failure_raise(FAILURE_INPUT,
                              "the specification fails these tests itself, so no score would mean "
                              "anything; `tactus check` may show a timelock");
            VECTOR_PUSH(original->task, scoring->plays, scored);
            scoring->score.suite_steps += round == 0 ? scored.recording.moves.count : 0;
            scoring->score.baseline_steps += scored.recording.moves.count;
        }
    }
    scoring->first_varied = HABITS * suite->tests.count;
}

static void play_until_killed(const Subject *subject, uint32_t first, uint32_t end,
                              MutantResult *result) {
    for (uint32_t at = first; at < end && !result->killed; at++) {
        const ScoredPlay *scored = &subject->scoring->plays.items[at];
        Task *scratch = task_child(subject->task);
        Recording played = scored->recording;
        if (scored->is_fair || recording_replay(scratch, &played, start(subject, scored), false))
            played = play(scratch, subject, scored);
        result->killed = played.verdict == VERDICT_FAIL;
        result->steps += played.moves.count;
        task_delete(scratch);
    }
}

/* A random test starts afresh, in the next manner, whenever a test would have to end. */
static uint64_t steps_to_fail_at_random(const Subject *subject) {
    const Scoring *scoring = subject->scoring;
    Random seeds = {scoring->options.seed};
    uint64_t steps = 0, most = scoring->score.baseline_steps;
    for (uint32_t round = 0; steps < most; round++) {
        Task *scratch = task_child(subject->task);
        Oracle oracle = {.specification = scoring->model->specification};
        Monitor *monitor = monitor_new(scratch, oracle, scoring->model->tolerance, NULL);
        Policy *policy = uniform_policy_new(scratch, monitor, random_next(&seeds));
        PlayOptions options = recording_options(scoring->options.play.max_steps);
        options.max_steps = most - steps < options.max_steps ? most - steps : options.max_steps;
        Recording played = recording_make(
            scratch, session_of(scratch, monitor, policy),
            interpreter_start(subject->program, round % (MANNER_VARIED + 1), random_next(&seeds)),
            options);
        steps += played.moves.count ? played.moves.count : 1;
        task_delete(scratch);
        if (played.verdict == VERDICT_FAIL)
            return steps;
    }
    return 0;
}

static void try_program(const Subject *subject, MutantResult *result) {
    const Scoring *scoring = subject->scoring;
    play_until_killed(subject, 0, scoring->first_varied, result);
    if (!result->killed)
        result->fate =
            fault_classify(subject->kept, scoring->model, implementation_of(subject->models));
    if (result->fate.fate == FATE_CONFORMING || result->fate.fate == FATE_INVALID)
        return;
    play_until_killed(subject, scoring->first_varied, scoring->plays.count, result);
    if (result->killed)
        result->fate = (FaultFate){.fate = FATE_AIMED_AT};
}

static void try_fault(void *context) {
    Subject *subject = context;
    const FaultModel *model = subject->scoring->model;
    MutantResult *result = subject->result;
    const char *why_invalid = fault_compile(subject->task, model, result->fault, &subject->models);
    if (why_invalid) {
        result->fate =
            (FaultFate){.fate = FATE_INVALID, .cause = task_string(subject->kept, why_invalid)};
        return;
    }
    subject->program = program_new(subject->task, model, subject->models);
    try_program(subject, result);
    result->larger_size = fault_larger_size(subject->task, model, result->fault, result->fate.fate);
}

/* On its own, so that nothing that goes wrong here changes the suite's result. */
static void try_at_random(void *context) {
    Subject *subject = context;
    const FaultModel *model = subject->scoring->model;
    fault_compile(subject->task, model, subject->result->fault, &subject->models);
    subject->program = program_new(subject->task, model, subject->models);
    subject->result->random_steps = steps_to_fail_at_random(subject);
}

static void try_mutant(void *context, uint32_t member, uint32_t index) {
    Scoring *scoring = context;
    MutantResult *result = &scoring->score.results.items[scoring->first + index];
    Subject subject = {.scoring = scoring, .kept = scoring->tasks[member], .result = result};
    const char *obstacle = fault_attempt(subject.kept, &subject.task, try_fault, &subject);
    if (obstacle && !result->killed)
        result->fate = (FaultFate){.fate = FATE_UNDECIDED, .cause = obstacle};
    if (scoring->options.with_baseline && result->fate.fate != FATE_CONFORMING &&
        result->fate.fate != FATE_INVALID)
        fault_attempt(subject.kept, &subject.task, try_at_random, &subject);
    result->fate.kind = mutation_name(result->fault.mutant->kind);
    budget_report(task_budget(subject.kept), PROGRESS_GOALS, ++scoring->tried);
}

Score score_suite(Task *task, const FaultModel *model, const Suite *suite, ScoreOptions options,
                  ThreadPool *pool) {
    budget_enter(task_budget(task), "mutating");
    Task *scratch = task_child(task);
    Faults faults = fault_model_faults(scratch, model);
    Scoring scoring = {.model = model,
                       .options = options,
                       .tasks = NEW_ARRAY(scratch, Task *, thread_pool_size(pool))};
    Subject original = {scratch, &scoring, model->specification,
                        .program = program_new(scratch, model, model->specification)};
    record_plays(&scoring, &original, suite);
    scoring.score.tests = suite->tests.count;
    if (options.baseline_steps || !options.with_baseline)
        scoring.score.baseline_steps = options.baseline_steps;
    for (uint32_t member = 0; member < thread_pool_size(pool); member++)
        scoring.tasks[member] = task_child(task);
    while (faults.count > 0) {
        scoring.first = scoring.score.results.count;
        for (uint32_t at = 0; at < faults.count; at++)
            VECTOR_PUSH(task, scoring.score.results, (MutantResult){.fault = faults.items[at]});
        thread_pool_run(pool, faults.count, 1, try_mutant, &scoring);
        faults.count = 0;
        for (uint32_t at = scoring.first; at < scoring.score.results.count; at++) {
            const MutantResult *result = &scoring.score.results.items[at];
            if (result->larger_size)
                faults.items[faults.count++] = (Fault){result->fault.mutant, result->larger_size};
        }
    }
    task_delete(scratch);
    return scoring.score;
}
