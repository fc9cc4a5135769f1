#include "core/suite/achieved.h"

#include "core/suite/goals.h"
#include "core/suite/shown.h"

typedef struct {
    Task *task;
    const Automaton *product;
    Cover cover;
    const Trace *trace;
    Ticks tolerance;
    Taken *achieved;
} Replay;

static void raise_to(Taken *achieved, uint32_t goal, Taken taken) {
    if (achieved[goal] < taken)
        achieved[goal] = taken;
}

static void replay_trace(void *context) {
    const Replay *replay = context;
    Goals goals = goals_of(replay->task, replay->product, replay->cover);
    for (uint32_t at = 0; at < goals.initial.count; at++)
        raise_to(replay->achieved, goals.initial.items[at], TAKEN_CERTAINLY);
    const Estimate *start = estimate_new(replay->task, replay->product, replay->tolerance);
    const Taken *taken = estimate_parts_taken(replay->task, start, replay->trace);
    for (uint32_t part = 0; part < replay->product->parts.count; part++) {
        uint32_t goal = goals.of_part[part];
        bool is_only_forced = taken[part] == TAKEN_CERTAINLY &&
                              replay->achieved[goal] != TAKEN_CERTAINLY &&
                              !trace_shows_part(replay->task, replay->product, replay->tolerance,
                                                replay->trace, part);
        raise_to(replay->achieved, goal, is_only_forced ? TAKEN_POSSIBLY : taken[part]);
    }
}

/* A mutant is ruled out by any test that aims at it and passes. */
static const Taken *faults_ruled_out(Task *task, const Suite *suite, const Evidence *evidence) {
    Taken *achieved = NEW_ARRAY(task, Taken, suite->goals.count);
    for (uint32_t index = 0; index < suite->tests.count; index++) {
        const Indices *goals = &suite->tests.items[index].goals;
        for (uint32_t at = 0; evidence[index].passed && at < goals->count; at++)
            achieved[goals->items[at]] = TAKEN_CERTAINLY;
    }
    return achieved;
}

const Taken *suite_achieved(Task *task, const Suite *suite, const Evidence *evidence,
                            Ticks tolerance) {
    if (suite->faults)
        return faults_ruled_out(task, suite, evidence);
    Taken *achieved = NEW_ARRAY(task, Taken, suite->goals.count);
    for (uint32_t index = 0; index < suite->tests.count; index++) {
        const SuiteTest *test = &suite->tests.items[index];
        if (!evidence[index].trace)
            continue;
        Replay replay = {.task = task_child(task),
                         .product = test->strategy->product,
                         .cover = suite->cover,
                         .trace = evidence[index].trace,
                         .tolerance = tolerance,
                         .achieved = achieved};
        Failure failure;
        bool replayed = failure_catch(replay_trace, &replay, &failure);
        if (!replayed && failure.kind != FAILURE_LIMIT)
            failure_pass_on(&failure);
        for (uint32_t at = 0; !replayed && evidence[index].passed && at < test->goals.count; at++)
            raise_to(achieved, test->goals.items[at], TAKEN_POSSIBLY);
        task_delete(replay.task);
    }
    return achieved;
}
