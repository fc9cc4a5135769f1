#include "tests/property/random_variants.h"

static const RandomFormula *formula_new(Task *task, RandomFormula formula) {
    return task_copy(task, &formula, 1, sizeof formula);
}

static const RandomFormula *and_clock(Task *task, const RandomFormula *formula, int clock,
                                      RandomRelation relation, int value) {
    const RandomFormula *test = formula_new(
        task, (RandomFormula){RANDOM_CLOCK_TEST, relation, .clock = clock, .value = value});
    return formula ? formula_new(task, (RandomFormula){RANDOM_AND, .left = formula, .right = test})
                   : test;
}

static RandomModel *model_copy(Task *task, const RandomModel *model) {
    RandomModel *copy = task_copy(task, model, 1, sizeof *model);
    for (int at = 0; at <= RANDOM_PROCESSES; at++) {
        RandomProcess *own = at < RANDOM_PROCESSES ? &copy->processes[at] : &copy->purpose.observer;
        RandomProcess old = *own;
        own->edges = (RandomProcess){0}.edges;
        for (uint32_t edge = 0; edge < old.edges.count; edge++)
            VECTOR_PUSH(task, own->edges, old.edges.items[edge]);
    }
    return copy;
}

/* Classes. */

static void fit_edge(Task *task, Random *random, RandomEdge *edge, int clocks, ModelClass class) {
    static const RandomAction recorded[] = {RANDOM_INPUT_A, RANDOM_OUTPUT_P, RANDOM_OUTPUT_Q};
    bool resets = false;
    for (int clock = 1; clock <= RANDOM_CLOCKS; clock++) {
        edge->update.values[clock] = 0;
        if (class == CLASS_AGREEING)
            edge->update.sets[clock] = !random_action_is_internal(edge->action) &&
                                       clock <= clocks && (edge->action >> (clock - 1) & 1);
        if (class == CLASS_EVENT_RECORDING)
            edge->update.sets[clock] = clock <= clocks && edge->action == recorded[clock - 1];
        resets = resets || edge->update.sets[clock];
    }
    if (class == CLASS_INTEGER_RESET && resets)
        edge->guard = and_clock(task, random_below(random, 2) ? edge->guard : NULL,
                                1 + (int)random_below(random, clocks), RANDOM_EQUAL,
                                (int)random_below(random, 3));
    if (class == CLASS_NON_ZENO && edge->to <= edge->from) {
        edge->guard = and_clock(task, edge->guard, 1, RANDOM_AT_LEAST, 1);
        edge->update.sets[1] = true;
    }
}

const RandomModel *random_class_member(Task *task, uint64_t seed, ModelClass class) {
    RandomModelKind kind =
        class == CLASS_AGREEING ? RANDOM_WITH_INTERNALS : RANDOM_NONDETERMINISTIC;
    RandomModel *model = model_copy(task, random_model_new(task, seed, kind));
    Random random = {seed};
    for (int process = 0; process < model->process_count; process++)
        for (uint32_t at = 0; at < model->processes[process].edges.count; at++)
            fit_edge(task, &random, &model->processes[process].edges.items[at],
                     model->clock_count - model->purpose.has_clock, class);
    for (uint32_t at = 0; at < model->purpose.observer.edges.count && class != CLASS_NON_ZENO; at++)
        model->purpose.observer.edges.items[at].update = (RandomUpdate){0};
    if (class == CLASS_NON_ZENO && model->has_restart)
        model->restart_guard = and_clock(task, model->restart_guard, 1, RANDOM_AT_LEAST, 1);
    return model;
}

/* Rewritings. All give one location of the first process a twin. */

typedef struct {
    Task *task;
    Random random;
    RandomModel *original, *rewritten;
    int location, twin;
} Rewriter;

static const RandomFormula *with_twin(const Rewriter *rewriter, const RandomFormula *formula) {
    if (!formula)
        return NULL;
    RandomFormula copy = *formula;
    if (copy.kind == RANDOM_LOCATION_TEST && copy.process == 0 &&
        copy.value == rewriter->location) {
        copy.value = rewriter->twin;
        copy =
            (RandomFormula){RANDOM_OR, .left = formula, .right = formula_new(rewriter->task, copy)};
    } else {
        copy.left = with_twin(rewriter, copy.left);
        copy.right = with_twin(rewriter, copy.right);
    }
    return formula_new(rewriter->task, copy);
}

static void mention_twin(const Rewriter *rewriter, RandomProcess *process) {
    for (int at = 0; at < process->location_count; at++)
        process->locations[at].invariant = with_twin(rewriter, process->locations[at].invariant);
    for (uint32_t at = 0; at < process->edges.count; at++)
        process->edges.items[at].guard = with_twin(rewriter, process->edges.items[at].guard);
}

/* Starts the rewritten model: the twin is like the location, but has no edges yet. */
static RandomProcess *add_twin(Rewriter *rewriter) {
    RandomModel *model = rewriter->rewritten = model_copy(rewriter->task, rewriter->original);
    for (int process = 0; process < model->process_count; process++)
        mention_twin(rewriter, &model->processes[process]);
    mention_twin(rewriter, &model->purpose.observer);
    model->purpose.reach = with_twin(rewriter, model->purpose.reach);
    model->restart_guard = with_twin(rewriter, model->restart_guard);
    RandomProcess *process = &model->processes[0];
    process->locations[process->location_count++] = process->locations[rewriter->location];
    return process;
}

static void duplicate(Rewriter *rewriter, bool by_hidden_step) {
    RandomProcess *process = add_twin(rewriter);
    for (uint32_t at = 0, count = process->edges.count; at < count; at++) {
        RandomEdge edge = process->edges.items[at];
        if (edge.to == rewriter->location && !by_hidden_step) {
            RandomEdge inward = edge;
            inward.to = rewriter->twin;
            VECTOR_PUSH(rewriter->task, process->edges, inward);
        }
        if (edge.from == rewriter->location) {
            edge.from = rewriter->twin;
            VECTOR_PUSH(rewriter->task, process->edges, edge);
        }
    }
    if (by_hidden_step)
        VECTOR_PUSH(rewriter->task, process->edges,
                    (RandomEdge){.from = rewriter->location, .to = rewriter->twin});
}

/* A new clock times the stay in `location`, which ends by an edge after `least` to `most`. */
static void time_stay(Task *task, RandomProcess *process, int location, int clock, int least,
                      int most) {
    RandomLocation *stay = &process->locations[location];
    stay->invariant = and_clock(task, stay->invariant, clock, RANDOM_AT_MOST, most);
    for (uint32_t at = 0; at < process->edges.count; at++) {
        RandomEdge *edge = &process->edges.items[at];
        if (edge->from == location)
            edge->guard = and_clock(task, edge->guard, clock, RANDOM_AT_LEAST, least);
        if (edge->to == location)
            edge->update.sets[clock] = true;
    }
}

static void split_stage(Rewriter *rewriter) {
    Task *task = rewriter->task;
    int clock = ++rewriter->original->clock_count;
    int least = (int)random_below(&rewriter->random, 2);
    int most = 1 + (int)random_below(&rewriter->random, 2);
    int rest = 1 + (int)random_below(&rewriter->random, 2);
    rewriter->original->processes[0].locations[rewriter->location].urgency = RANDOM_PLAIN;
    RandomProcess *process = add_twin(rewriter);
    time_stay(task, &rewriter->original->processes[0], rewriter->location, clock, least + 1,
              most + rest);
    for (uint32_t at = 0; at < process->edges.count; at++)
        if (process->edges.items[at].from == rewriter->location)
            process->edges.items[at].from = rewriter->twin;
    VECTOR_PUSH(task, process->edges,
                (RandomEdge){.from = rewriter->location, .to = rewriter->twin});
    time_stay(task, process, rewriter->location, clock, least, most);
    time_stay(task, process, rewriter->twin, clock, 1, rest);
}

static void commit_resets(Rewriter *rewriter) {
    RandomModel *original = rewriter->original;
    original->processes[0].locations[rewriter->location].invariant = NULL;
    RandomProcess *process = add_twin(rewriter);
    process->locations[rewriter->twin].urgency = RANDOM_COMMITTED;
    RandomEdge onward = {.from = rewriter->twin, .to = rewriter->location};
    for (uint32_t at = 0; at < process->edges.count; at++) {
        RandomEdge *edge = &process->edges.items[at];
        if (edge->to == rewriter->location) {
            onward.update = edge->update;
            edge->update = (RandomUpdate){0};
            edge->to = rewriter->twin;
            break;
        }
    }
    VECTOR_PUSH(rewriter->task, process->edges, onward);
}

static bool has_room(const RandomModel *model, Rewrite rewrite) {
    if (rewrite == REWRITE_STAGES &&
        (model->clock_count == RANDOM_CLOCKS || model->purpose.has_clock))
        return false;
    /* A purpose on states, or another process, would see the moment between the two edges. */
    if (rewrite == REWRITE_COMMITTED &&
        (model->process_count > 1 || model->purpose.form == RANDOM_REACH || model->restart_guard))
        return false;
    return model->processes[0].location_count < RANDOM_LOCATIONS;
}

Rewriting random_rewriting(Task *task, uint64_t seed, Rewrite rewrite) {
    Rewriter rewriter = {.task = task, .random = {seed}};
    const RandomModel *model = NULL;
    do
        model = random_model_new(task, random_next(&rewriter.random) >> 8, RANDOM_DETERMINISTIC);
    while (!has_room(model, rewrite));
    rewriter.original = model_copy(task, model);
    rewriter.twin = model->processes[0].location_count;
    rewriter.location = (int)random_below(&rewriter.random, rewriter.twin);
    if (rewrite == REWRITE_STAGES)
        split_stage(&rewriter);
    else if (rewrite == REWRITE_COMMITTED)
        commit_resets(&rewriter);
    else
        duplicate(&rewriter, rewrite == REWRITE_HIDDEN_COPY);
    return (Rewriting){rewriter.original, rewriter.rewritten};
}

/* Changes. */

/* Moves one bound by a unit, or swaps strict for weak. Only `loosens` keeps zero within a bound. */
static const RandomFormula *with_bound_moved(Task *task, const RandomFormula *formula,
                                             Random *random, bool loosens) {
    if (!formula)
        return NULL;
    RandomFormula copy = *formula;
    if (copy.right && random_below(random, 2))
        copy.right = with_bound_moved(task, copy.right, random, loosens);
    else if (copy.left)
        copy.left = with_bound_moved(task, copy.left, random, loosens);
    else if (copy.kind != RANDOM_CLOCK_TEST)
        return formula;
    else if (loosens || copy.value <= 0 || random_below(random, 3) == 0)
        copy.value++;
    else if (copy.relation == RANDOM_EQUAL || random_below(random, 2))
        copy.value--;
    else
        copy.relation += copy.relation == RANDOM_LESS || copy.relation == RANDOM_AT_LEAST ? 1 : -1;
    return formula_new(task, copy);
}

static void change_location(Task *task, RandomProcess *process, int clock, Random *random) {
    int number = (int)random_below(random, process->location_count);
    RandomLocation *location = &process->locations[number];
    if (random_below(random, 4) == 0)
        location->urgency = (location->urgency + 1 + random_below(random, 2)) % 3;
    else if (!location->invariant)
        location->invariant =
            and_clock(task, NULL, clock, random_below(random, 2), 1 + (int)random_below(random, 2));
    else
        location->invariant = with_bound_moved(task, location->invariant, random, number == 0);
}

static void change_edge(Task *task, RandomProcess *process, int clock, Random *random) {
    enum { BOUND, GUARD_DROPPED, GUARD_ADDED, RESET, TARGET, SECOND_TARGET, ACTION, MISSING };
    RandomEdge *edge = &process->edges.items[random_below(random, process->edges.count)];
    RandomEdge other = *edge;
    other.to = (int)random_below(random, process->location_count);
    switch (random_below(random, MISSING + 1)) {
    case BOUND:
        edge->guard = with_bound_moved(task, edge->guard, random, false);
        break;
    case GUARD_DROPPED:
        edge->guard = NULL;
        break;
    case GUARD_ADDED:
        edge->guard = and_clock(task, edge->guard, clock, random_below(random, RANDOM_UNEQUAL), 1);
        break;
    case RESET:
        edge->update.sets[clock] = !edge->update.sets[clock];
        break;
    case TARGET:
        *edge = other;
        break;
    case SECOND_TARGET:
        VECTOR_PUSH(task, process->edges, other);
        break;
    case ACTION:
        if (!edge->channel)
            edge->action = random_below(random, 2) ? RANDOM_UNNAMED : RANDOM_OUTPUT_P;
        break;
    default:
        *edge = process->edges.items[--process->edges.count];
    }
}

RandomModel *random_changed(Task *task, const RandomModel *model, Random *random) {
    RandomModel *changed = model_copy(task, model);
    RandomProcess *process =
        &changed->processes[random_below(random, model->process_count - model->has_environment)];
    int clock = 1 + (int)random_below(random, model->clock_count - model->purpose.has_clock);
    if (process->edges.count == 0 || random_below(random, 4) == 0)
        change_location(task, process, clock, random);
    else
        change_edge(task, process, clock, random);
    return changed;
}

RandomModel *random_without_deadlines(Task *task, const RandomModel *model) {
    RandomModel *patient = model_copy(task, model);
    for (int at = 0; at < RANDOM_LOCATIONS; at++)
        patient->processes[0].locations[at] = (RandomLocation){0};
    return patient;
}
