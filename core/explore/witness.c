/* Two passes over the path. Backwards, zones give the exact states in which each location may be
 * left. Forwards, one valuation waits in each location until it is among those, so no choice has to
 * be taken back. */
#include "core/explore/witness.h"

#include "core/explore/edge.h"
#include "core/zone/valuation.h"

static const Shape *shape_before(const Automaton *automaton, Path path, uint32_t step) {
    return automaton_shape(automaton, path_end((Path){path.items, step}));
}

/* For each location on the path, the states in which the run may leave it and still end in the
 * goal. A tester's invariant has several cases, hence federations. */
static Federation *exits_along(Task *task, const Automaton *automaton, Path path,
                               const Bound *goal) {
    Federation *exits = NEW_ARRAY(task, Federation, (size_t)path.count + 1);
    const Shape *shape = shape_before(automaton, path, path.count);
    exits[path.count] = federation_of_condition(task, shape->clocks, shape->invariant);
    federation_intersect_zone(&exits[path.count], goal);
    Federation entries = federation_new(task, 1);
    for (uint32_t step = path.count; step-- > 0; task_check(task)) {
        federation_copy(&entries, &exits[step + 1]);
        if (!shape->urgent)
            federation_down(&entries);
        federation_satisfy(&entries, shape->clocks, shape->invariant);
        uint32_t source = path_end((Path){path.items, step});
        shape = automaton_shape(automaton, source);
        exits[step] = federation_of_condition(task, shape->clocks, shape->invariant);
        edge_predecessors(automaton, source, path.items[step], &entries, &exits[step]);
    }
    return exits;
}

/* An early and short delay that takes the clocks into `exits`, or TICKS_NEVER. */
static Ticks choose_delay(const Shape *shape, const Federation *exits, const Ticks *clocks) {
    Ticks best = TICKS_NEVER;
    Trajectory waiting;
    trajectory_init(&waiting, clocks, shape->clocks);
    for (uint32_t at = 0; at < exits->count; at++) {
        Span delays = trajectory_within(&waiting, shape->urgent ? (Span){0, 0} : SPAN_ALWAYS,
                                        federation_zone(exits, at));
        Ticks first = instant_ceiling(delays.first);
        Ticks last = delays.last == INSTANT_NEVER ? TICKS_NEVER : instant_floor(delays.last);
        if (first > last)
            continue;
        Ticks delay =
            instant_is_between_ticks(delays.first) ? ticks_shortest_between(first, last) : first;
        best = delay < best ? delay : best;
    }
    return best;
}

static void add_delay(Task *task, Trace *trace, Ticks delay) {
    if (trace->steps.count > 0 && !trace->steps.items[trace->steps.count - 1].action)
        trace->steps.items[trace->steps.count - 1].delay += delay;
    else
        VECTOR_PUSH(task, trace->steps, (Step){.delay = delay});
}

void witness_add_action(Task *task, Trace *trace, const char *action) {
    add_delay(task, trace, 0);
    trace->steps.items[trace->steps.count - 1].action = task_string(task, action);
}

static bool follow(Task *task, Trace *trace, const Automaton *automaton, Path path,
                   const Federation *exits) {
    Ticks clocks[LARGEST_DIMENSION] = {0}, now = 0;
    for (uint32_t step = 0;; step++) {
        Ticks delay = choose_delay(shape_before(automaton, path, step), &exits[step], clocks);
        if (delay > TICKS_LONGEST - now)
            return false;
        now += delay;
        valuation_wait(clocks, automaton->clock_names.count, delay);
        if (delay > 0)
            add_delay(task, trace, delay);
        if (step == path.count)
            return true;
        const Label *label = automaton_label(automaton, path.items[step]);
        valuation_update(clocks, label->update);
        if (alphabet_kind(&automaton->alphabet, label->action) != ACTION_INTERNAL)
            witness_add_action(task, trace, automaton->alphabet.actions.items[label->action].name);
    }
}

Trace *witness_trace(Task *task, const Automaton *automaton, Path path, const Bound *goal) {
    Task *scratch = task_child(task);
    Trace *trace = NEW(task, Trace);
    bool followed =
        follow(task, trace, automaton, path, exits_along(scratch, automaton, path, goal));
    task_delete(scratch);
    return followed ? trace : NULL;
}
