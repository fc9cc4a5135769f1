/* What an estimate can do next. */
#include "core/estimate/inside.h"

typedef struct {
    Successors *successors;
    Span range; /* the delays asked for */
    void (*visit)(void *context, uint32_t action, Span window);
    void *context;
} Viewer;

/* The logged delays that can put a step at some moment of the zone. */
static Span logged_delays(const Viewer *viewer, const WideBound *zone, uint32_t dim,
                          uint32_t elapsed_row) {
    Span span = span_of_row(zone, dim, elapsed_row);
    span.first -= instant_at(2 * viewer->successors->tolerance);
    return span_intersect(span, viewer->range);
}

static void visit_edges(const Viewer *viewer, const Group *group, const WideBound *zone) {
    Successors *successors = viewer->successors;
    WideFederation *enabled = &successors->visited;
    uint32_t location = group->discrete.location, dim = group->zones.dim;
    Edges edges = successors_edges(successors, location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(successors->automaton, edges.items[at]) == ACTION_INTERNAL)
            continue;
        wide_federation_clear(enabled, dim);
        successors_pull(successors, location, edges.items[at], zone, NULL, enabled);
        for (uint32_t i = 0; i < enabled->count; i++) {
            Span span = logged_delays(viewer, wide_federation_zone(enabled, i), dim,
                                      states_elapsed_row(&successors->passed, group));
            if (!span_is_empty(span))
                viewer->visit(viewer->context,
                              automaton_label(successors->automaton, edges.items[at])->action,
                              span);
        }
    }
}

/* An upper bound of the invariant that the zone touches when its elapsed time is highest. */
static Constraint binding_bound(const Shape *shape, const WideBound *zone, uint32_t dim) {
    uint32_t elapsed_row = shape->clocks.count;
    for (uint32_t at = 0; !shape->urgent && at < shape->invariant.count; at++) {
        for (uint32_t i = 0; i < shape->invariant.items[at].count; i++) {
            Constraint constraint = shape->invariant.items[at].items[i];
            uint32_t row = clock_set_row(shape->clocks, constraint.left);
            if (constraint.right == 0 &&
                wide_bound_add(zone[elapsed_row * dim + row], bound_widen(constraint.bound)) ==
                    zone[elapsed_row * dim])
                return constraint;
        }
    }
    return (Constraint){0};
}

Lookahead estimate_look_ahead(const Estimate *estimate, Ticks horizon,
                              void (*visit)(void *context, uint32_t action, Span window),
                              void *context) {
    Successors *successors = estimate->successors;
    const States *passed = &successors->passed;
    successors_begin(successors);
    if (horizon != TICKS_NEVER && horizon > TICKS_LONGEST)
        horizon = TICKS_LONGEST;
    for (Ticks shorter = horizon;;) {
        horizon = shorter;
        shorter =
            successors_close_within(successors, &estimate->states, horizon, &successors->passed)
                .shorter;
        if (!shorter)
            break;
    }
    Viewer viewer = {successors, {0, instant_at(horizon)}, visit, context};
    Lookahead found = {.horizon = horizon};
    Instant longest = -1;
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            const WideBound *zone = wide_federation_zone(&group->zones, i);
            if (visit)
                visit_edges(&viewer, group, zone);
            Instant last =
                span_of_row(zone, group->zones.dim, states_elapsed_row(passed, group)).last;
            if (last > longest || (last == longest && !found.deadline.left))
                found.deadline =
                    binding_bound(automaton_shape(successors->automaton, group->discrete.location),
                                  zone, group->zones.dim);
            longest = instant_max(longest, last);
        }
    }
    if (longest >= viewer.range.last)
        return (Lookahead){.horizon = horizon, .silence = INSTANT_NEVER};
    found.silence = longest;
    return found;
}
