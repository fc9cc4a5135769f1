/* Zero-time loops: outputs and internal steps that can go on for ever while no time passes.
 *
 * This is a greatest fixpoint: start from all states, and drop those with no such step into the
 * rest. From a reachable state that remains, following steps must come round to a zone seen before,
 * and that lasso is what is reported. */
#include "core/check/survey.h"
#include "core/explore/predecessors.h"

typedef struct {
    Task *task;
    const Product *product;
    ProductStates looping; /* shrinks to the states with an endless run in zero time */
    bool *reported;        /* by part */
    Federation kept, found;
    bool witnessed, more;
} Loops;

/* Loops through an edge that was reported already are left aside, to bring out the others. */
static bool may_loop(const Loops *loops, const Label *label) {
    for (uint32_t at = 0; at < label->part_count; at++)
        if (loops->reported[label->parts[at]])
            return false;
    return alphabet_kind(&loops->product->automaton->alphabet, label->action) != ACTION_INPUT;
}

/* Drops the states that have no step to a looping one. Returns whether there were any. */
static bool shrink(Loops *loops, uint32_t source) {
    const Automaton *automaton = loops->product->automaton;
    Federation *looping = &loops->looping[source];
    Edges edges = automaton_edges(automaton, source);
    federation_clear(&loops->kept, looping->dim);
    for (uint32_t at = 0; at < edges.count && looping->count > 0; at++) {
        if (!may_loop(loops, automaton_label(automaton, edges.items[at])))
            continue;
        federation_copy(&loops->found, looping);
        edge_predecessors(automaton, source, edges.items[at],
                          &loops->looping[edges.items[at].target], &loops->found);
        federation_unite(&loops->kept, &loops->found);
    }
    if (federation_includes(loops->task, &loops->kept, looping))
        return false;
    federation_merge(&loops->kept);
    federation_copy(looping, &loops->kept);
    return true;
}

static bool carry_shrinking(void *context, InEdge in_edge, uint32_t target) {
    (void)target;
    Loops *loops = context;
    return may_loop(loops, &loops->product->automaton->labels.items[in_edge.label]) &&
           shrink(loops, in_edge.source);
}

/* Takes `zone` through some edge, into the looping states of its target. */
static Edge follow_loop(Loops *loops, uint32_t source, Bound *zone, Bound *scratch) {
    const Automaton *automaton = loops->product->automaton;
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    Edges edges = automaton_edges(automaton, source);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        if (!may_loop(loops, automaton_label(automaton, edge)))
            continue;
        federation_clear(&loops->found, clocks.count);
        federation_push(&loops->found, zone);
        edge_predecessors(automaton, source, edge, &loops->looping[edge.target], &loops->found);
        if (loops->found.count > 0 && edge_successor(automaton, source, edge, loops->found.bounds,
                                                     clocks.count, scratch, zone))
            return edge;
    }
    failure_raise(FAILURE_INTERNAL, "a zero-time loop could not be followed");
}

/* Steps in zero time, of which those from `start` on repeat. */
typedef struct {
    VECTOR(Edge) edges;
    uint32_t start;
} Lasso;

static Lasso find_lasso(Loops *loops, uint32_t location, const Bound *from) {
    const Automaton *automaton = loops->product->automaton;
    size_t most = (size_t)automaton->clock_names.count * automaton->clock_names.count;
    Bound *key = NEW_ARRAY(loops->task, Bound, most + 1), *zone = key + 1;
    Bound *scratch = automaton_zone_buffer(loops->task, automaton);
    dbm_copy(zone, from, loops->looping[location].dim);
    Interner seen = {0};
    for (Lasso lasso = {0};; task_check(loops->task)) {
        uint32_t dim = loops->looping[location].dim;
        key[0] = (Bound)location;
        lasso.start = interner_add(loops->task, &seen, key, sizeof *key * (dim * dim + 1));
        if (lasso.start < lasso.edges.count)
            return lasso;
        Edge edge = follow_loop(loops, location, zone, scratch);
        VECTOR_PUSH(loops->task, lasso.edges, edge);
        location = edge.target;
    }
}

/* A trace to the lasso and once round it, or NULL. */
static Trace *lasso_trace(Loops *loops, const Witness *witness, const Lasso *lasso) {
    const Automaton *automaton = loops->product->automaton;
    const Edge *edges = lasso->edges.items;
    federation_copy(&loops->kept, &loops->looping[edges[lasso->edges.count - 1].target]);
    for (uint32_t at = lasso->edges.count; at-- > 0;) {
        uint32_t source = at > 0 ? edges[at - 1].target : path_end(witness->path);
        federation_copy(&loops->found, &loops->looping[source]);
        edge_predecessors(automaton, source, edges[at], &loops->kept, &loops->found);
        federation_copy(&loops->kept, &loops->found);
    }
    Trace *trace = NULL;
    for (uint32_t at = 0; at < loops->kept.count && !trace; at++)
        trace =
            witness_trace(loops->task, automaton, witness->path, federation_zone(&loops->kept, at));
    for (uint32_t at = 0; trace && at < lasso->edges.count; at++)
        if (automaton_edge_kind(automaton, edges[at]) == ACTION_OUTPUT)
            witness_add_action(
                loops->task, trace,
                automaton->alphabet.actions.items[automaton_label(automaton, edges[at])->action]
                    .name);
    return trace;
}

/* Marks the parts of the lasso's loop as reported, and lists the first few. */
static const Part *name_parts(Survey *survey, Loops *loops, const Lasso *lasso, Text *names) {
    enum { MOST_NAMED = 8 };
    const Part *first = NULL;
    for (uint32_t at = lasso->start, named = 0; at < lasso->edges.count; at++) {
        const Label *label = automaton_label(survey->product.automaton, lasso->edges.items[at]);
        for (uint32_t i = 0; i < label->part_count; i++) {
            const Part *part = &survey->model->parts[label->parts[i]];
            if (!loops->reported[label->parts[i]] && named++ <= MOST_NAMED)
                text_add_format(names, "%s%s", first ? "; " : "",
                                named > MOST_NAMED ? "..." : part->name);
            loops->reported[label->parts[i]] = true;
            first = first ? first : part;
        }
    }
    return first;
}

static bool report_loop(Survey *survey, const Witness *witness, void *context) {
    Loops *loops = context;
    uint32_t location = path_end(witness->path);
    Lasso lasso = find_lasso(loops, location, witness->zone);
    const Trace *trace = lasso_trace(loops, witness, &lasso);
    Text names = {.task = loops->task};
    const Part *first = name_parts(survey, loops, &lasso, &names);
    const char *message = task_format(
        loops->task, "These steps can repeat for ever without time passing: %s.", names.bytes);
    loops->witnessed = true;
    loops->more = survey_report(
        survey, names.bytes,
        (Finding){"zero-time-loop", message, first->place, trace ? trace : witness->trace});
    return false;
}

void check_zero_time_loops(Survey *survey) {
    Task *scratch = task_child(survey->scratch);
    const Automaton *automaton = survey->product.automaton;
    Loops loops = {.task = scratch,
                   .product = &survey->product,
                   .looping = states_all(scratch, &survey->product),
                   .reported = NEW_ARRAY(scratch, bool, automaton->parts.count),
                   .kept = federation_new(scratch, 1),
                   .found = federation_new(scratch, 1)};
    do {
        for (uint32_t location = 0; location < automaton->locations.count;
             location++, task_check(scratch))
            shrink(&loops, location);
        automaton_flow_back(scratch, automaton, carry_shrinking, &loops);
        loops.witnessed = false;
        survey_find_witnesses(survey, loops.looping, report_loop, &loops);
    } while (loops.witnessed && loops.more);
    task_delete(scratch);
}
