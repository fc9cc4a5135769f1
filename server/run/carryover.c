#include "server/run/carryover.h"

#include <time.h>

#include "core/base/interner.h"
#include "core/monitor/displacement.h"
#include "server/limits.h"

#define SHORTEST_REST (125 * DURATION_MILLISECOND)
#define NAP (20 * DURATION_MILLISECOND)

typedef struct {
    int64_t moment;
    uint32_t action; /* NO_INDEX for a silence, and for the start of a play */
} PastStep;

struct Carryover {
    Task *task;
    VECTOR(PastStep) steps;
    Indices starts; /* of the plays, among the steps */
    Interner actions;
    Duration rest;
    uint32_t rests_in_a_row;
};

Carryover *carryover_new(Task *task) {
    Task *own = task_child(task);
    Carryover *carryover = NEW(own, Carryover);
    carryover->task = own;
    return carryover;
}

bool carryover_needs_rest(const Carryover *carryover) {
    return carryover && carryover->rest > 0;
}

void carryover_await_rest(Carryover *carryover, Task *task) {
    int64_t end = clock_nanoseconds() + carryover->rest;
    carryover->rests_in_a_row = carryover->rest > 0 ? carryover->rests_in_a_row + 1 : 0;
    carryover->rest = 0;
    while (clock_nanoseconds() < end) {
        budget_check(task_budget(task));
        nanosleep(&(struct timespec){.tv_nsec = NAP}, NULL);
    }
}

static void forget_plays(Carryover *carryover) {
    carryover->steps.count = carryover->starts.count = 0;
}

void carryover_note_start(Carryover *carryover, int64_t moment) {
    VECTOR_PUSH(carryover->task, carryover->starts, carryover->steps.count);
    VECTOR_PUSH(carryover->task, carryover->steps, (PastStep){moment, NO_INDEX});
}

void carryover_note_step(Carryover *carryover, int64_t moment, const char *action) {
    if (carryover->steps.count >= LIMIT_CARRYOVER_STEPS)
        forget_plays(carryover);
    if (carryover->starts.count == 0)
        return;
    uint32_t id =
        action ? interner_add_string(carryover->task, &carryover->actions, action) : NO_INDEX;
    VECTOR_PUSH(carryover->task, carryover->steps, (PastStep){moment, id});
}

typedef struct {
    const Carryover *carryover;
    Task *task;
    const Monitor *monitor;
    Duration unit;
} Sequel;

/* Whether the plays from `first` on conform as one trace, with a `rest` before the last. */
static bool conforms_from(const Sequel *sequel, uint32_t first, Duration rest) {
    const Carryover *carryover = sequel->carryover;
    const Indices *starts = &carryover->starts;
    Task *scratch = task_child(sequel->task);
    Trace trace = {0};
    for (uint32_t at = starts->items[first] + 1; at < carryover->steps.count; at++) {
        const PastStep *step = &carryover->steps.items[at];
        Duration delay = ticks_max(step->moment - step[-1].moment, 0) +
                         (at == starts->items[starts->count - 1] ? rest : 0);
        VECTOR_PUSH(scratch, trace.steps,
                    (Step){duration_ticks(delay, sequel->unit),
                           step->action == NO_INDEX
                               ? NULL
                               : interner_key(&carryover->actions, step->action)});
    }
    Blame blame =
        displacement_blame(scratch, monitor_oracle(sequel->monitor),
                           monitor_tolerance(sequel->monitor), &trace, (Displacements){0});
    task_delete(scratch);
    return blame == BLAME_NOT_YET;
}

/* Any play may be the last that began in the initial state. The latest are tried, and the first. */
static uint32_t find_origin(const Sequel *sequel) {
    uint32_t count = sequel->carryover->starts.count;
    for (uint32_t back = 2; back <= count; back++) {
        bool is_tried = back <= LIMIT_CARRYOVER_PLAYS + 1 || back == count;
        if (is_tried && conforms_from(sequel, count - back, 0))
            return count - back;
    }
    return NO_INDEX;
}

bool carryover_explains(Carryover *carryover, Task *task, const Monitor *monitor, Duration unit) {
    Sequel sequel = {carryover, task, monitor, unit};
    uint32_t origin = find_origin(&sequel);
    if (origin == NO_INDEX)
        return false;
    const Duration longest = LIMIT_CARRYOVER_REST_SECONDS * DURATION_SECOND;
    Duration rest = SHORTEST_REST;
    while (rest <= longest && conforms_from(&sequel, origin, rest))
        rest *= 2;
    if (rest > longest || carryover->rests_in_a_row == LIMIT_CARRYOVER_RESTS)
        failure_raise(FAILURE_SYSTEM,
                      "the program acts as if it had kept the state of an earlier test; give the "
                      "map \"first\" lines that reset it, or \"shared\": false if it keeps none");
    carryover->rest = rest;
    return true;
}
