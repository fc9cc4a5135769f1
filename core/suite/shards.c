#include "core/suite/shards.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/play/play.h"
#include "core/simulate/interpreter.h"

/* What a test costs besides its waits. */
#define START_COST (50 * DURATION_MILLISECOND)
#define STEP_COST DURATION_MILLISECOND
/* Any longer counts as this long, so that sums stay in range. */
#define LONGEST_WAITING (86400 * DURATION_SECOND)

typedef struct {
    Task *task;
    Interpreter *program;
    Manner manner;
    const Strategy *strategy;
    Ticks tolerance;
    Trace trace;
    Verdict verdict;
} Play;

static void play_once(void *context) {
    Play *play = context;
    Session *session = session_new_with(
        play->task, play->strategy,
        (SessionOptions){.tolerance = play->tolerance, .attempts = ATTEMPTS_DEFAULT});
    Simulator *simulator = interpreter_start(play->program, play->manner, 0);
    PlayOptions options = {
        .max_steps = LIMIT_REHEARSAL_STEPS, .max_time = TICKS_LONGEST, .paces = true};
    play->verdict =
        play_test(play->task, session, simulator_implementation(simulator), options, &play->trace)
            .verdict;
}

static Duration real_time_of(const Trace *trace, Duration unit) {
    Ticks waited = 0;
    for (uint32_t at = 0; at < trace->steps.count; at++)
        waited += trace->steps.items[at].delay;
    return START_COST + trace->steps.count * STEP_COST +
           ticks_min(ticks_duration(waited, unit), LONGEST_WAITING);
}

/* A play that meets a limit or a fault of the model counts as far as it came. */
Rehearsal *suite_rehearse(Task *task, const Suite *suite, Indices tests,
                          Specification specification, Ticks tolerance, Duration unit) {
    Rehearsal *rehearsals = NEW_ARRAY(task, Rehearsal, tests.count);
    for (uint32_t at = 0; at < tests.count; at++) {
        Task *scratch = task_child(task);
        rehearsals[at].passes = true;
        for (Manner manner = MANNER_EARLY; manner <= MANNER_LATE; manner++) {
            Play play = {.task = scratch,
                         .program = interpreter_new(scratch, specification,
                                                    (InterpreterOptions){.slack = tolerance}),
                         .manner = manner,
                         .strategy = suite->tests.items[tests.items[at]].strategy,
                         .tolerance = tolerance};
            bool is_played = failure_catch_inherent(play_once, &play, &(Failure){0});
            rehearsals[at].time += real_time_of(&play.trace, unit) / 2;
            rehearsals[at].passes &= is_played && play.verdict == VERDICT_PASS;
        }
        task_delete(scratch);
    }
    return rehearsals;
}

static int longer_first(const void *left, const void *right, void *context) {
    uint32_t one = *(const uint32_t *)left, other = *(const uint32_t *)right;
    const Rehearsal *rehearsals = context;
    if (rehearsals[one].time != rehearsals[other].time)
        return rehearsals[one].time > rehearsals[other].time ? -1 : 1;
    return (one > other) - (one < other);
}

/* The longest test first, each to the shard that has the least so far. */
uint32_t *shards_assign(Task *task, const Rehearsal *rehearsals, uint32_t count, uint32_t shards) {
    uint32_t *shard_of = NEW_ARRAY(task, uint32_t, count),
             *order = NEW_ARRAY(task, uint32_t, count);
    for (uint32_t at = 0; at < count; at++)
        order[at] = at;
    qsort_r(order, count, sizeof *order, longer_first, (void *)rehearsals);
    uint32_t filled = shards < count ? shards : count;
    Duration *loads = NEW_ARRAY(task, Duration, filled);
    for (uint32_t at = 0; at < count; at++) {
        uint32_t lightest = 0;
        for (uint32_t shard = 1; shard < filled; shard++)
            lightest = loads[shard] < loads[lightest] ? shard : lightest;
        shard_of[order[at]] = lightest;
        loads[lightest] += rehearsals[order[at]].time;
    }
    return shard_of;
}
