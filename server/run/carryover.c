#include "server/run/carryover.h"

#include <time.h>

#include "core/base/interner.h"
#include "server/limits.h"

#define SHORTEST_REST (125 * DURATION_MILLISECOND)
#define LONGEST_REST (LIMIT_CARRYOVER_REST_SECONDS * DURATION_SECOND)
#define NAP (20 * DURATION_MILLISECOND)

typedef struct {
    int64_t moment;
    uint32_t action; /* NO_INDEX for a silence, and for the start of a play */
} PastStep;

struct Carryover {
    Task *task;
    VECTOR(PastStep) steps;
    Indices starts;              /* of the plays, among the steps */
    Displacements displacements; /* numbered as the steps are here */
    Interner actions;
    Duration rest;
    uint32_t rests_in_a_row;
    bool is_unsure, was_unsure; /* of the fail of this play, and of the one before */
    bool has_blamed;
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

bool carryover_is_unsure(const Carryover *carryover) {
    return carryover && carryover->is_unsure;
}

void carryover_await_rest(Carryover *carryover, Task *task) {
    int64_t end = clock_nanoseconds() + carryover->rest;
    carryover->rests_in_a_row = carryover->rest > 0 ? carryover->rests_in_a_row + 1 : 0;
    carryover->rest = 0;
    carryover->was_unsure = carryover->is_unsure;
    carryover->is_unsure = false;
    while (clock_nanoseconds() < end) {
        budget_check(task_budget(task));
        nanosleep(&(struct timespec){.tv_nsec = NAP}, NULL);
    }
}

static void forget_plays(Carryover *carryover) {
    carryover->steps.count = carryover->starts.count = carryover->displacements.count = 0;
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

void carryover_note_displacements(Carryover *carryover, Displacements displacements) {
    const Indices *starts = &carryover->starts;
    for (uint32_t at = 0; starts->count > 0 && at < displacements.count; at++) {
        Displacement displacement = displacements.items[at];
        displacement.step += starts->items[starts->count - 1] + 1;
        VECTOR_PUSH(carryover->task, carryover->displacements, displacement);
    }
}

typedef struct {
    const Carryover *carryover;
    Task *task;
    const Monitor *monitor;
    Duration unit;
} Sequel;

/* Judges the plays from `first` on as one trace, with a `rest` before the last, and then that play
 * or nothing. */
static Blame judge_from(const Sequel *sequel, uint32_t first, Duration rest, bool with_last) {
    const Carryover *carryover = sequel->carryover;
    const Indices *starts = &carryover->starts;
    uint32_t begin = starts->items[first] + 1, last_start = starts->items[starts->count - 1];
    Task *scratch = task_child(sequel->task);
    Trace trace = {0};
    for (uint32_t at = begin; at < (with_last ? carryover->steps.count : last_start + 1); at++) {
        const PastStep *step = &carryover->steps.items[at];
        Duration delay =
            ticks_max(step->moment - step[-1].moment, 0) + (at == last_start ? rest : 0);
        VECTOR_PUSH(scratch, trace.steps,
                    (Step){duration_ticks(delay, sequel->unit),
                           step->action == NO_INDEX
                               ? NULL
                               : interner_key(&carryover->actions, step->action)});
    }
    Displacements displacements = {0};
    for (uint32_t at = 0; at < carryover->displacements.count; at++) {
        Displacement displacement = carryover->displacements.items[at];
        if (displacement.step < begin)
            continue;
        displacement.step -= begin;
        VECTOR_PUSH(scratch, displacements, displacement);
    }
    Blame blame = displacement_blame(scratch, monitor_oracle(sequel->monitor),
                                     monitor_tolerance(sequel->monitor), &trace, displacements);
    task_delete(scratch);
    return blame;
}

static bool conforms_from(const Sequel *sequel, uint32_t first, Duration rest) {
    return judge_from(sequel, first, rest, true) == BLAME_NOT_YET;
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

/* The play before may have left an output due, which nobody was there to see, or a state that does
 * not accept this play's inputs. The specification then cannot rule the sequel out. */
static bool may_be_unseen_sequel(const Sequel *sequel) {
    uint32_t count = sequel->carryover->starts.count;
    return count >= 2 && (judge_from(sequel, count - 2, LONGEST_REST, false) != BLAME_NOT_YET ||
                          judge_from(sequel, count - 2, 0, true) == BLAME_IMPOSSIBLE);
}

static Duration rest_to_forget(const Sequel *sequel, uint32_t origin) {
    Duration rest = SHORTEST_REST;
    while (rest <= LONGEST_REST && conforms_from(sequel, origin, rest))
        rest *= 2;
    if (rest > LONGEST_REST || sequel->carryover->rests_in_a_row >= LIMIT_CARRYOVER_RESTS)
        failure_raise(
            FAILURE_SYSTEM,
            "the program acts as if it had kept the state of an earlier test; " CARRYOVER_CURE);
    return rest;
}

/* Once the program has been blamed, a second look at a fail is not worth a long rest. */
bool carryover_explains(Carryover *carryover, Task *task, const Monitor *monitor, Duration unit) {
    Sequel sequel = {carryover, task, monitor, unit};
    uint32_t origin = find_origin(&sequel);
    carryover->is_unsure = origin == NO_INDEX && !carryover->was_unsure && !carryover->has_blamed &&
                           may_be_unseen_sequel(&sequel);
    carryover->rest = origin != NO_INDEX     ? rest_to_forget(&sequel, origin)
                      : carryover->is_unsure ? LONGEST_REST
                                             : 0;
    carryover->has_blamed |= carryover->rest == 0;
    return carryover->rest > 0;
}
