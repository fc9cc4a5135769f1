/* What an estimate can do next. */
#include "core/trace/estimate_inside.h"

typedef struct {
    Walker *walker;
    Span range; /* the delays asked for */
    void (*visit)(void *context, uint32_t action, Window window);
    void *context;
} Viewer;

/* The logged delays that can put a step at some moment of the zone. */
static Span logged_delays(const Viewer *viewer, const WideBound *zone, uint32_t dim,
                          uint32_t stopwatch) {
    Span span = span_of_row(zone, dim, stopwatch);
    span.first -= instant_at(2 * viewer->walker->tolerance);
    return span_intersect(span, viewer->range);
}

static void visit_edges(const Viewer *viewer, const Group *group, const WideBound *zone) {
    Walker *walker = viewer->walker;
    WideFederation *enabled = &walker->visited;
    uint32_t location = group->spot.location, dim = group->zones.dim;
    Edges edges = walker_edges(walker, location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(walker->automaton, edges.items[at]) == ACTION_INTERNAL)
            continue;
        wide_federation_clear(enabled, dim);
        walker_pull(walker, location, edges.items[at], zone, NULL, enabled);
        for (uint32_t i = 0; i < enabled->count; i++) {
            Span span = logged_delays(viewer, wide_federation_zone(enabled, i), dim,
                                      states_stopwatch(&walker->passed, group));
            if (!span_is_empty(span))
                viewer->visit(viewer->context,
                              automaton_label(walker->automaton, edges.items[at])->action,
                              span_window(span));
        }
    }
}

/* An upper bound of the invariant that the zone touches when its stopwatch is highest. */
static Constraint binding_bound(const Shape *shape, const WideBound *zone, uint32_t dim) {
    uint32_t stopwatch = shape->clocks.count;
    for (uint32_t at = 0; !shape->urgent && at < shape->invariant.count; at++) {
        for (uint32_t i = 0; i < shape->invariant.items[at].count; i++) {
            Constraint constraint = shape->invariant.items[at].items[i];
            uint32_t row = clock_set_row(shape->clocks, constraint.left);
            if (constraint.right == 0 &&
                wide_bound_add(zone[stopwatch * dim + row], bound_widen(constraint.bound)) ==
                    zone[stopwatch * dim])
                return constraint;
        }
    }
    return (Constraint){0};
}

Lookahead estimate_look_ahead(const Estimate *estimate, Ticks horizon,
                              void (*visit)(void *context, uint32_t action, Window window),
                              void *context) {
    Walker *walker = estimate->walker;
    const States *passed = &walker->passed;
    walker_begin(walker);
    if (horizon != TICKS_NEVER && horizon > TICKS_LONGEST)
        horizon = TICKS_LONGEST;
    for (Ticks shorter = horizon;;) {
        horizon = shorter;
        shorter = walker_close_within(walker, &estimate->states, horizon, &walker->passed).shorter;
        if (!shorter)
            break;
    }
    Viewer viewer = {walker, {0, instant_at(horizon)}, visit, context};
    Lookahead found = {.horizon = horizon};
    Instant longest = -1;
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            const WideBound *zone = wide_federation_zone(&group->zones, i);
            visit_edges(&viewer, group, zone);
            Instant last =
                span_of_row(zone, group->zones.dim, states_stopwatch(passed, group)).last;
            if (last > longest || (last == longest && !found.deadline.left))
                found.deadline =
                    binding_bound(automaton_shape(walker->automaton, group->spot.location), zone,
                                  group->zones.dim);
            longest = instant_max(longest, last);
        }
    }
    if (longest >= viewer.range.last)
        return (Lookahead){.horizon = horizon, .silence = TICKS_NEVER};
    found.silence = instant_ceiling(longest);
    found.silence_excluded = longest & 1;
    return found;
}
