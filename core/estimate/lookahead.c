/* What an estimate can do next. Its states are let wait, and each edge is pulled back onto them:
 * what is left of the elapsed time is a window. The delays at which some state refuses an input are
 * found in the same way, and may be cut from that input's windows. */
#include "core/estimate/inputs.h"
#include "core/estimate/inside.h"

typedef struct {
    uint32_t action;
    Span window;
} HeldWindow;

typedef struct {
    Successors *successors;
    Span range; /* the delays asked for */
    void (*visit)(void *context, uint32_t action, Span window);
    void *context;
    bool inputs_only, avoids;
    const char *only; /* the one input to visit, or NULL */
    Task *scratch;
    VECTOR(HeldWindow) held; /* those of inputs, until refusals are cut from them */
} Viewer;

/* The logged delays that can put a step at some moment of the zone. */
static Span logged_delays(const Viewer *viewer, const WideFederation *zones, uint32_t index) {
    Span span = span_of_row(wide_federation_zone(zones, index), zones->dim,
                            zones->dim - viewer->successors->passed.extra);
    span.first -= instant_at(2 * viewer->successors->tolerance);
    return span_intersect(span, viewer->range);
}

static void note_windows(Viewer *viewer, uint32_t action, const WideFederation *enabled) {
    bool is_held = viewer->avoids &&
                   alphabet_kind(&viewer->successors->automaton->alphabet, action) == ACTION_INPUT;
    for (uint32_t at = 0; at < enabled->count; at++) {
        Span window = logged_delays(viewer, enabled, at);
        if (span_is_empty(window))
            continue;
        if (is_held)
            VECTOR_PUSH(viewer->scratch, viewer->held, (HeldWindow){action, window});
        else
            viewer->visit(viewer->context, action, window);
    }
}

/* A finished automaton has spelt these out already. */
static void note_other_values(Viewer *viewer, uint32_t location, uint32_t family,
                              const WideFederation *enabled) {
    if (!viewer->successors->unfolding || enabled->count == 0)
        return;
    Indices others =
        automaton_other_values(viewer->scratch, viewer->successors->automaton, location, family);
    for (uint32_t at = 0; at < others.count; at++)
        note_windows(viewer, others.items[at], enabled);
    VECTOR_FREE(viewer->scratch, others);
}

static void visit_edges(Viewer *viewer, const Group *group, const WideBound *zone) {
    Successors *successors = viewer->successors;
    const Automaton *automaton = successors->automaton;
    WideFederation *enabled = &successors->visited;
    uint32_t location = group->discrete.location;
    Edges edges = successors_edges(successors, location);
    uint32_t only = viewer->only
                        ? automaton_action_at(automaton, location,
                                              alphabet_find(&automaton->alphabet, viewer->only))
                        : NO_ACTION;
    for (uint32_t at = 0; at < edges.count; at++) {
        ActionKind kind = automaton_edge_kind(automaton, edges.items[at]);
        uint32_t action = automaton_label(automaton, edges.items[at])->action;
        if (kind == ACTION_INTERNAL || (kind == ACTION_OUTPUT && viewer->inputs_only) ||
            (viewer->only && action != only))
            continue;
        wide_federation_clear(enabled, group->zones.dim);
        successors_pull(successors, location, edges.items[at], zone, NULL, enabled);
        if (kind == ACTION_OTHER_VALUES && !viewer->only)
            note_other_values(viewer, location, action, enabled);
        else
            note_windows(viewer, action, enabled);
    }
}

static Spans refused_delays(const Viewer *viewer, uint32_t action) {
    Successors *successors = viewer->successors;
    const char *input =
        viewer->only ? viewer->only : successors->automaton->alphabet.actions.items[action].name;
    Spans refused = {0};
    WideFederation *refusing = &successors->visited;
    for (uint32_t at = 0; at < successors->passed.count; at++) {
        successors_refusing(successors, &successors->passed.groups.items[at], input, refusing);
        for (uint32_t i = 0; i < refusing->count; i++) {
            Span delays = logged_delays(viewer, refusing, i);
            if (!span_is_empty(delays))
                spans_add(viewer->scratch, &refused, delays);
        }
    }
    return refused;
}

static void visit_unrefused(const Viewer *viewer) {
    Interner actions = {0};
    VECTOR(Spans) refused = {0};
    for (uint32_t at = 0; at < viewer->held.count; at++) {
        HeldWindow held = viewer->held.items[at];
        uint32_t id = interner_add(viewer->scratch, &actions, &held.action, sizeof held.action);
        if (id == refused.count)
            VECTOR_PUSH(viewer->scratch, refused, refused_delays(viewer, held.action));
        for (Span gap; !span_is_empty(gap = spans_first_gap(&refused.items[id], held.window));
             held.window.first = gap.last + 1)
            viewer->visit(viewer->context, held.action, gap);
    }
}

static Lookahead look_ahead(const Estimate *estimate, Ticks horizon, Viewer viewer) {
    Successors *successors = viewer.successors = estimate->successors;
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
    viewer.range = (Span){0, instant_at(horizon)};
    viewer.scratch = task_child(successors->task);
    Instant longest = -1;
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            const WideBound *zone = wide_federation_zone(&group->zones, i);
            if (viewer.visit)
                visit_edges(&viewer, group, zone);
            longest = instant_max(
                longest,
                span_of_row(zone, group->zones.dim, states_elapsed_row(passed, group)).last);
        }
    }
    visit_unrefused(&viewer);
    task_delete(viewer.scratch);
    return (Lookahead){horizon, longest >= viewer.range.last ? INSTANT_NEVER : longest};
}

static bool avoids(const Estimate *estimate) {
    return estimate_automaton(estimate)->unaccepted_inputs == UNACCEPTED_AVOID;
}

Lookahead estimate_look_ahead(const Estimate *estimate, Ticks horizon,
                              void (*visit)(void *context, uint32_t action, Span window),
                              void *context) {
    return look_ahead(estimate, horizon,
                      (Viewer){.visit = visit, .context = context, .avoids = avoids(estimate)});
}

static Viewer viewer_of_inputs(const Estimate *estimate,
                               void (*visit)(void *context, uint32_t action, Span window),
                               void *context) {
    return (Viewer){.visit = visit,
                    .context = context,
                    .inputs_only = true,
                    .avoids = avoids(estimate) || estimate_tolerance(estimate) > 0};
}

Lookahead estimate_allowed_inputs(const Estimate *estimate, Ticks horizon,
                                  void (*visit)(void *context, uint32_t action, Span window),
                                  void *context) {
    return look_ahead(estimate, horizon, viewer_of_inputs(estimate, visit, context));
}

typedef struct {
    Task *task;
    Spans delays;
} DelayList;

static void add_delays(void *context, uint32_t action, Span window) {
    DelayList *list = context;
    (void)action;
    spans_add(list->task, &list->delays, window);
}

Spans estimate_allowed_delays(Task *task, const Estimate *estimate, const char *input,
                              Ticks horizon) {
    DelayList list = {.task = task};
    Viewer viewer = viewer_of_inputs(estimate, add_delays, &list);
    viewer.only = input;
    look_ahead(estimate, horizon, viewer);
    return list.delays;
}
