#include "tests/property/region_conformance.h"

#include <stdlib.h>

#include "tests/property/random_environment.h"

/* All that a trace tells about what may follow it. */
typedef struct {
    RegionEstimate model, whole, system; /* the last has no judge without an environment */
    bool model_is_silent, system_is_silent;
} Position;

static RegionEstimate start(Task *task, const RandomModel *model, UnacceptedInputs reading,
                            bool is_alone, Ticks grain) {
    static const RandomFormula never = {.kind = RANDOM_NOT};
    RandomModel *read = COPY_ARRAY(task, model, 1);
    read->unaccepted_inputs = reading;
    read->clock_count -= model->purpose.has_clock;
    read->purpose = (RandomPurpose){.form = RANDOM_REACH, .reach = &never};
    return region_estimate_start(
        region_judge_without_ranks(task, is_alone ? random_system_alone(task, read) : read, grain));
}

static Position first_position(Task *task, ModelPair pair, Ticks grain) {
    UnacceptedInputs reading = pair.specification->unaccepted_inputs;
    reading = reading == UNACCEPTED_UNSTATED ? UNACCEPTED_AVOID : reading;
    Position position = {.model = start(task, pair.model, UNACCEPTED_ASSUME, true, grain),
                         .whole = start(task, pair.specification, reading, false, grain)};
    if (pair.specification->has_environment)
        position.system = start(task, pair.specification, reading, true, grain);
    return position;
}

static bool model_follows(const Position *position) {
    return position->model.regions.count > 0 || position->model_is_silent;
}

static bool is_allowed(const Position *position) {
    const RegionEstimate *blamed = position->system.judge ? &position->system : &position->whole;
    return blamed->regions.count > 0 || position->system_is_silent;
}

static bool is_specified(const Position *position) {
    return position->whole.regions.count > 0 && is_allowed(position);
}

static Position after_grain(Position position) {
    Ticks grain = position.model.judge->timed->grain;
    position.model_is_silent |= region_estimate_meets_timelock(&position.model);
    position.model = region_estimate_step(&position.model, grain, RANDOM_UNNAMED);
    position.whole = region_estimate_step(&position.whole, grain, RANDOM_UNNAMED);
    if (position.system.judge) {
        position.system_is_silent |= region_estimate_meets_timelock(&position.system);
        position.system = region_estimate_step(&position.system, grain, RANDOM_UNNAMED);
    }
    return position;
}

static Position after_action(Position position, RandomAction action) {
    bool is_input = random_action_is_input(action);
    position.model = is_input ? region_estimate_ignoring(&position.model, action)
                              : region_estimate_step(&position.model, 0, action);
    position.model_is_silent &= is_input;
    position.whole = region_estimate_step(&position.whole, 0, action);
    if (position.system.judge)
        position.system = region_estimate_step(&position.system, 0, action);
    position.system_is_silent = false;
    return position;
}

/* The search. */

typedef struct {
    Position position;
    uint32_t parent;
    RandomAction action; /* RANDOM_UNNAMED for a grain of time */
} Visit;

typedef struct {
    Task *task;
    Ticks grain;
    VECTOR(Visit) visits;
    Interner seen;
    Indices key;
} Visits;

static int by_number(const void *left, const void *right) {
    uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

static void add_to_key(Visits *visits, Indices regions, bool is_silent) {
    for (uint32_t at = 0; at < regions.count; at++)
        VECTOR_PUSH(visits->task, visits->key, regions.items[at]);
    VECTOR_PUSH(visits->task, visits->key, NO_INDEX - is_silent);
    qsort(&visits->key.items[visits->key.count - 1 - regions.count], regions.count,
          sizeof(uint32_t), by_number);
}

static void enqueue(Visits *visits, const Visit *visit) {
    visits->key.count = 0;
    add_to_key(visits, visit->position.model.regions, visit->position.model_is_silent);
    add_to_key(visits, visit->position.whole.regions, false);
    add_to_key(visits, visit->position.system.regions, visit->position.system_is_silent);
    if (interner_add(visits->task, &visits->seen, visits->key.items,
                     visits->key.count * sizeof(uint32_t)) == visits->visits.count)
        VECTOR_PUSH(visits->task, visits->visits, *visit);
}

static void add_steps(const Visits *visits, const Visit *visit, Trace *trace) {
    if (visit->parent == NO_INDEX)
        return;
    add_steps(visits, &visits->visits.items[visit->parent], trace);
    if (trace->steps.count == 0 || trace->steps.items[trace->steps.count - 1].action)
        VECTOR_PUSH(visits->task, trace->steps, (Step){0});
    Step *last = &trace->steps.items[trace->steps.count - 1];
    last->action = random_action_name(visit->action);
    last->delay += last->action ? 0 : visits->grain;
}

/* Returns whether the step is wrong. A delay may go on past the environment's deadline. */
static bool try_step(Visits *visits, Visit *visit) {
    const Position *before = &visits->visits.items[visit->parent].position;
    bool is_delay = visit->action == RANDOM_UNNAMED;
    visit->position = is_delay ? after_grain(*before) : after_action(*before, visit->action);
    if (!model_follows(&visit->position))
        return false;
    if (!is_allowed(&visit->position))
        return !random_action_is_input(visit->action);
    if (is_delay || is_specified(&visit->position))
        enqueue(visits, visit);
    return false;
}

GridSearch region_conformance_search(Task *task, ModelPair pair, Ticks grain, uint32_t most) {
    Visits visits = {.task = task, .grain = grain};
    GridSearch search = {0};
    enqueue(&visits, &(Visit){first_position(task, pair, grain), .parent = NO_INDEX});
    for (uint32_t at = 0; at < visits.visits.count && at < most; at++) {
        search.met_silence |= visits.visits.items[at].position.model_is_silent;
        for (RandomAction action = RANDOM_UNNAMED; action < RANDOM_HIDDEN; action++) {
            Visit next = {.parent = at, .action = action};
            if (try_step(&visits, &next)) {
                add_steps(&visits, &next, &search.trace);
                search.is_refuted = true;
                return search;
            }
        }
    }
    search.is_exhaustive = visits.visits.count <= most;
    return search;
}

/* Checking a trace. Constants are whole, so of the times since the start only the whole parts and
 * the order of the fractions matter. That puts any trace on a grid. */

static Ticks time_of(const Trace *trace, uint32_t step) {
    return trace->steps.items[step].delay + (step ? time_of(trace, step - 1) : 0);
}

/* How many different fractions the trace has below this one, with zero. */
static int rank_of_fraction(const Trace *trace, Ticks fraction) {
    Ticks below = 0;
    for (uint32_t at = 0; at < trace->steps.count; at++)
        if (time_of(trace, at) % TICKS_PER_UNIT < fraction)
            below = ticks_max(below, time_of(trace, at) % TICKS_PER_UNIT);
    return fraction ? 1 + rank_of_fraction(trace, below) : 0;
}

const char *region_conformance_objection(Task *task, ModelPair pair, const Trace *trace) {
    int parts = rank_of_fraction(trace, TICKS_PER_UNIT);
    while (TICKS_PER_UNIT % parts)
        parts++;
    Position position = first_position(task, pair, TICKS_PER_UNIT / parts);
    Ticks now = 0; /* in grains */
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        if (!is_specified(&position))
            return "it leaves the specification before its last step";
        Ticks time = time_of(trace, at);
        for (; now < time / TICKS_PER_UNIT * parts + rank_of_fraction(trace, time % TICKS_PER_UNIT);
             now++)
            position = after_grain(position);
        const char *name = trace->steps.items[at].action;
        if (name && random_action_is_input(random_action_named(name)) &&
            at + 1 == trace->steps.count)
            return "it ends in an input";
        if (name)
            position = after_action(position, random_action_named(name));
        if (!model_follows(&position))
            return "the model cannot give it";
    }
    return is_allowed(&position) ? "the specification allows it" : NULL;
}
