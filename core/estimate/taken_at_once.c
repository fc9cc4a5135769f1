/* The trace is followed once, and each zone carries two sets of parts: those that some run into it
 * has taken, and those that all have. That is exact as long as zones are joined only where they are
 * equal, since every path of such a graph has a run. It also makes the graph far larger than an
 * estimate where hidden steps take time in many ways, so it is given up past a limit. */
#include <string.h>

#include "core/estimate/inside.h"
#include "core/explore/edge.h"

/* Zones, each with the parts taken on the way. */
typedef struct {
    Task *task;
    Interner keys;         /* the location, then the zone */
    VECTOR(uint64_t) sets; /* by zone: the parts of some run, then those of every run */
} Layer;

typedef struct {
    uint32_t from, to, label;
} Arc;

typedef struct {
    Task *task;
    const Successors *successors;
    const Automaton *automaton;
    uint32_t words; /* of a set */
    /* Each has room for any zone; `key` also for a location before it. */
    WideBound *zone, *guarded, *next, *key;
    WideFederation pieces;
    uint64_t *carried;
    VECTOR(Arc) arcs;
} Sweep;

static uint32_t dim_of(const Sweep *sweep, uint32_t location) {
    return automaton_shape(sweep->automaton, location)->clocks.count + 1;
}

static uint64_t *sets_of(const Sweep *sweep, const Layer *layer, uint32_t id) {
    return layer->sets.items + (size_t)id * 2 * sweep->words;
}

/* Leaves the zone in `zone`, and returns its location. */
static uint32_t load(Sweep *sweep, const Layer *layer, uint32_t id) {
    memcpy(sweep->key, interner_key(&layer->keys, id), interner_key_size(&layer->keys, id));
    uint32_t location = (uint32_t)sweep->key[0];
    wide_dbm_copy(sweep->zone, sweep->key + 1, dim_of(sweep, location));
    return location;
}

/* Leaves in `carried` the zone's sets after the label, which may be NO_INDEX. */
static void carry(Sweep *sweep, const Layer *layer, uint32_t id, uint32_t label_id) {
    memcpy(sweep->carried, sets_of(sweep, layer, id), sizeof(uint64_t) * 2 * sweep->words);
    const Label *label = label_id == NO_INDEX ? NULL : &sweep->automaton->labels.items[label_id];
    for (uint32_t at = 0; label && at < label->part_count; at++) {
        uint64_t bit = UINT64_C(1) << label->parts[at] % 64;
        sweep->carried[label->parts[at] / 64] |= bit;
        sweep->carried[sweep->words + label->parts[at] / 64] |= bit;
    }
}

/* Joins `carried` into the sets, and returns whether that changed them. */
static bool join(const Sweep *sweep, uint64_t *sets) {
    bool changed = false;
    for (uint32_t at = 0; at < 2 * sweep->words; at++) {
        uint64_t joined =
            at < sweep->words ? sets[at] | sweep->carried[at] : sets[at] & sweep->carried[at];
        changed |= joined != sets[at];
        sets[at] = joined;
    }
    return changed;
}

static uint32_t add(Sweep *sweep, Layer *layer, uint32_t location, const WideBound *zone) {
    uint32_t dim = dim_of(sweep, location), count = interner_count(&layer->keys);
    sweep->key[0] = location;
    wide_dbm_copy(sweep->key + 1, zone, dim);
    uint32_t id =
        interner_add(layer->task, &layer->keys, sweep->key, sizeof *zone * (1 + dim * dim));
    for (uint32_t at = 0; id == count && at < 2 * sweep->words; at++)
        VECTOR_PUSH(layer->task, layer->sets, sweep->carried[at]);
    join(sweep, sets_of(sweep, layer, id));
    task_check(sweep->task);
    return id;
}

/* Lets `next`, which has just entered the location, wait until the elapsed time `until`, or not at
 * all if that is negative. `arc` says where it came from. */
static void arrive(Sweep *sweep, Layer *layer, uint32_t location, Instant until, Arc arc) {
    const Shape *shape = automaton_shape(sweep->automaton, location);
    uint32_t dim = dim_of(sweep, location);
    if (until >= 0 && !shape->urgent) {
        wide_dbm_up(sweep->next, dim);
        span_confine_row((Span){0, until}, sweep->next, dim, dim - 1);
        wide_shape_confine(shape, sweep->next, dim);
    }
    wide_federation_clear(&sweep->pieces, dim);
    wide_federation_push(&sweep->pieces, sweep->next);
    extrapolation_apply(&sweep->successors->extrapolation, location, shape->clocks, &sweep->pieces);
    for (uint32_t at = 0; at < sweep->pieces.count; at++) {
        arc.to = add(sweep, layer, location, wide_federation_zone(&sweep->pieces, at));
        if (arc.from != NO_INDEX)
            VECTOR_PUSH(sweep->task, sweep->arcs, arc);
    }
}

static bool takes(Sweep *sweep, uint32_t location, Edge edge) {
    return wide_edge_successor(sweep->automaton, location, edge, sweep->zone,
                               dim_of(sweep, location), sweep->guarded, sweep->next);
}

/* The zones that time and hidden steps reach from `seeds`. */
static Layer close_layer(Sweep *sweep, const Layer *seeds, Instant until) {
    Layer layer = {.task = task_child(sweep->task)};
    sweep->arcs.count = 0;
    for (uint32_t id = 0; id < interner_count(&seeds->keys); id++) {
        uint32_t location = load(sweep, seeds, id);
        wide_dbm_copy(sweep->next, sweep->zone, dim_of(sweep, location));
        carry(sweep, seeds, id, NO_INDEX);
        arrive(sweep, &layer, location, until, (Arc){.from = NO_INDEX});
    }
    for (uint32_t id = 0; id < interner_count(&layer.keys); id++) {
        uint32_t location = load(sweep, &layer, id);
        Edges edges = automaton_edges(sweep->automaton, location);
        for (const Edge *edge = edges.items; edges.count > 0; edge++, edges.count--) {
            if (automaton_edge_kind(sweep->automaton, *edge) != ACTION_INTERNAL ||
                !takes(sweep, location, *edge))
                continue;
            carry(sweep, &layer, id, edge->label);
            arrive(sweep, &layer, edge->target, until, (Arc){.from = id, .label = edge->label});
        }
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t at = 0; at < sweep->arcs.count; at++) {
            Arc arc = sweep->arcs.items[at];
            carry(sweep, &layer, arc.from, arc.label);
            changed |= join(sweep, sets_of(sweep, &layer, arc.to));
        }
        task_check(sweep->task);
    }
    return layer;
}

static void fire(Sweep *sweep, const Layer *passed, uint32_t id, uint32_t location, uint32_t action,
                 Layer *after) {
    action = automaton_action_at(sweep->automaton, location, action);
    Edges edges = automaton_edges(sweep->automaton, location);
    for (const Edge *edge = edges.items; edges.count > 0; edge++, edges.count--) {
        if (automaton_label(sweep->automaton, *edge)->action != action ||
            !takes(sweep, location, *edge))
            continue;
        carry(sweep, passed, id, edge->label);
        add(sweep, after, edge->target, sweep->next);
    }
}

static Layer take_step(Sweep *sweep, const Layer *before, Step step) {
    Layer passed =
        close_layer(sweep, before, instant_at(step.delay + 2 * sweep->successors->tolerance));
    Layer after = {.task = task_child(sweep->task)};
    uint32_t action =
        step.action ? alphabet_find(&sweep->automaton->alphabet, step.action) : NO_ACTION;
    for (uint32_t id = 0; id < interner_count(&passed.keys); id++) {
        uint32_t location = load(sweep, &passed, id), dim = dim_of(sweep, location);
        if (!zone_log_after(sweep->zone, dim, dim - 1, step.delay))
            continue;
        carry(sweep, &passed, id, NO_INDEX);
        if (!step.action)
            add(sweep, &after, location, sweep->zone);
        else if (action != NO_ACTION)
            fire(sweep, &passed, id, location, action, &after);
    }
    task_delete(passed.task);
    return after;
}

static Layer first_layer(Sweep *sweep, const Estimate *estimate) {
    Estimate *initial = estimate_like(sweep->task, estimate);
    estimate_set_initial(initial);
    Layer layer = {.task = task_child(sweep->task)};
    add(sweep, &layer, 0, initial->states.groups.items[0].zones.bounds);
    return layer;
}

static Sweep sweep_new(Task *task, const Successors *successors) {
    const Automaton *automaton = successors->automaton;
    size_t dim = automaton->clock_names.count + (size_t)1;
    uint32_t words = automaton->parts.count / 64 + 1;
    return (Sweep){.task = task,
                   .successors = successors,
                   .automaton = automaton,
                   .words = words,
                   .zone = NEW_ARRAY(task, WideBound, dim * dim),
                   .guarded = NEW_ARRAY(task, WideBound, dim * dim),
                   .next = NEW_ARRAY(task, WideBound, dim * dim),
                   .key = NEW_ARRAY(task, WideBound, 1 + dim * dim),
                   .pieces = wide_federation_new(task, 1),
                   .carried = NEW_ARRAY(task, uint64_t, (size_t)2 * words)};
}

void parts_taken_at_once(Task *task, const Estimate *estimate, const Trace *trace, Taken *taken) {
    Sweep sweep = sweep_new(task, estimate->successors);
    Layer layer = first_layer(&sweep, estimate);
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Layer after = take_step(&sweep, &layer, trace->steps.items[at]);
        if (interner_count(&after.keys) == 0)
            break;
        task_delete(layer.task);
        layer = after;
    }
    layer = close_layer(&sweep, &layer, -1);
    uint64_t *all = sets_of(&sweep, &layer, 0);
    for (uint32_t id = 1; id < interner_count(&layer.keys); id++) {
        carry(&sweep, &layer, id, NO_INDEX);
        join(&sweep, all);
    }
    for (uint32_t part = 0; part < sweep.automaton->parts.count; part++)
        taken[part] = all[sweep.words + part / 64] >> part % 64 & 1 ? TAKEN_CERTAINLY
                      : all[part / 64] >> part % 64 & 1             ? TAKEN_POSSIBLY
                                                                    : TAKEN_NEVER;
}
