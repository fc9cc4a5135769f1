#include "core/mutate/walks.h"

#include "core/play/online.h"
#include "core/play/replaying.h"
#include "core/play/shrink.h"

/* One online test makes all the walks of a habit, so each goes where those before it have not. */
static void add_walks(Task *task, const FaultModel *model, uint32_t habit, Walks *walks) {
    Task *scratch = task_child(task);
    Interpreter *original = program_new(scratch, model, model->specification);
    OnlineTest *test =
        online_test_new(scratch, model->reference.oracle.specification, model->tolerance,
                        (OnlineOptions){.seed = 1, .may_start_afresh = true});
    PlayOptions options = recording_options(LIMIT_WALK_STEPS);
    uint32_t total = model->reference.tester ? LIMIT_WALKS_STEPS / 4 : LIMIT_WALKS_STEPS;
    for (uint32_t steps = 0; steps < total;) {
        Recording walk =
            recording_make(task, online_test_begin(test), program_start(original, habit), options);
        if (walk.verdict != VERDICT_FAIL)
            VECTOR_PUSH(task, walks->of_habit[habit], walk);
        steps += walk.moves.count + 1;
    }
    task_delete(scratch);
}

typedef struct {
    const FaultModel *model;
    Task *tasks[HABITS];
    Walks walks;
} Walking;

static void walk(void *context, uint32_t member, uint32_t habit) {
    Walking *walking = context;
    (void)member;
    add_walks(walking->tasks[habit], walking->model, habit, &walking->walks);
}

Walks walks_new(Task *task, const FaultModel *model, ThreadPool *pool) {
    Walking walking = {.model = model};
    for (uint32_t habit = 0; habit < HABITS; habit++)
        walking.tasks[habit] = task_child(task);
    thread_pool_run(pool, HABITS, 1, walk, &walking);
    return walking.walks;
}

/* Following a trace is what costs, and a harmless change shows in every walk, so few are judged. */
static const Trace *find_failing(const Walks *walks, const Target *target, uint32_t habit) {
    uint32_t judged = 0;
    for (uint32_t at = 0; at < walks->of_habit[habit].count && judged < LIMIT_WALKS_JUDGED; at++) {
        const Trace *trace = recording_replay(target->task, &walks->of_habit[habit].items[at],
                                              program_start(target->program, habit), true);
        uint32_t steps = trace ? steps_to_fail(target->task, target->judge, trace) : 0;
        judged += trace != NULL;
        if (steps > 0) {
            Trace *failing = COPY_ARRAY(target->task, trace, 1);
            failing->steps.count = steps;
            return failing;
        }
    }
    return NULL;
}

typedef struct {
    const Target *target;
    uint32_t habit;
} Shrinking;

static Judgement replay(void *context, Task *task, const Trace *candidate, Trace *played) {
    const Shrinking *shrinking = context;
    const Target *target = shrinking->target;
    Recording recording = recording_make(
        task,
        session_replaying(task, target->model->specification, target->model->tolerance, candidate),
        program_start(target->program, shrinking->habit),
        recording_options(LIMIT_FAULT_TEST_STEPS));
    *played = recording.trace;
    return (Judgement){recording.verdict, played->steps.count - 1, "", NULL};
}

static const Trace *copy_trace(Task *task, const Trace *trace) {
    Trace *copy = NEW(task, Trace);
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        step.action = step.action ? task_string(task, step.action) : NULL;
        VECTOR_PUSH(task, copy->steps, step);
    }
    return copy;
}

/* A script needs no guide, so its automaton is one location that only carries the actions. */
static const Strategy *script_strategy(Task *task, const Target *target, const Trace *script) {
    static const Clock zero = 0;
    static const Conjunction always = {0};
    const Model *whole = target->model->specification.whole;
    Automaton *automaton = NEW(task, Automaton);
    *automaton = (Automaton){.alphabet = alphabet_copy(task, &whole->alphabet),
                             .time_unit = whole->time_unit,
                             .unaccepted_inputs = UNACCEPTED_ASSUME};
    VECTOR_PUSH(task, automaton->clock_names, "0");
    VECTOR_PUSH(task, automaton->location_names, "the script");
    Shape shape = {.clocks = {&zero, 1}, .invariant = {&always, 1}, .accepting = {&always, 1}};
    automaton_add_location(task, automaton, automaton_add_shape(task, automaton, &shape), NULL);
    FaultAim aim = aim_of(task, target, 1);
    aim.script = copy_trace(task, script);
    Strategy *strategy = NEW(task, Strategy);
    *strategy =
        (Strategy){.product = automaton,
                   .tester = automaton,
                   .ranks = ranks_solve(task, automaton, explore_hulls(task, automaton), NULL),
                   .inexact_reason = "This test replays the inputs of a trace that a fault fails.",
                   .system = aim.specification.system,
                   .aim = COPY_ARRAY(task, &aim, 1)};
    return strategy;
}

bool walks_aim(const Walks *walks, const Target *target, uint32_t habit, Task *holder,
               Candidate *candidate) {
    const Trace *failing = find_failing(walks, target, habit);
    if (!failing)
        return false;
    uint32_t share = LIMIT_WALK_REPLAYS_IN_ALL / (target->model->mutants.list.count + 1);
    ShrinkOptions options = {.replay = replay,
                             .context = &(Shrinking){target, habit},
                             .model = target->model->specification.whole,
                             .tolerance = target->model->tolerance,
                             .max_replays =
                                 share < LIMIT_WALK_REPLAYS ? share : LIMIT_WALK_REPLAYS};
    const Trace *shrunk = shrink_trace(target->task, failing, options).trace;
    Task *task = task_child(holder);
    *candidate = (Candidate){.task = task,
                             .strategy = script_strategy(task, target, shrunk ? shrunk : failing)};
    if (aim_try_out(target, candidate) && candidate->kills)
        return true;
    task_delete(task);
    *candidate = (Candidate){0};
    return false;
}
