/* From one state, every constraint is a span of delays. So the moments at which waiting or an edge
 * leads into a lower rank are spans too, and the move takes the first. */
#include "core/policy/point_move.h"

#include "core/policy/chances.h"

typedef struct {
    const Point *point;
    const Ranks *ranks;
    Rank rank;
    Span ray;
    Chances chances;
} Planner;

/* Adds the moments of `span` at which the trajectory is in a lower rank of the location. */
static void add_chances(Planner *planner, uint32_t action, const Trajectory *trajectory, Span span,
                        uint32_t location) {
    const Ranks *ranks = planner->ranks;
    for (uint32_t at = ranks->first[location]; at < ranks->first[location + 1]; at++) {
        RankedZone ranked = ranks->zones[at];
        if (!rank_below(ranked.rank, planner->rank))
            return;
        chances_add(&planner->chances,
                    (Chance){action,
                             trajectory_within(trajectory, span, ranks->bounds + ranked.zone),
                             ranked.rank});
    }
}

static void find_chances(Planner *planner) {
    const Point *point = planner->point;
    Trajectory before, after;
    trajectory_of_waiting(&before, point);
    add_chances(planner, NO_ACTION, &before, planner->ray, point->location);
    Edges edges = automaton_edges(point->automaton, point->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        const Label *label = automaton_label(point->automaton, edges.items[at]);
        Span guarded = trajectory_satisfy(&before, planner->ray, label->guard);
        if (span_is_empty(guarded) ||
            automaton_edge_kind(point->automaton, edges.items[at]) == ACTION_OTHER_VALUES)
            continue;
        trajectory_of_edge(&after, point, edges.items[at]);
        add_chances(planner, label->action, &after, guarded, edges.items[at].target);
    }
}

/* The first moment of `span` at which the output edge can be taken, and neither that nor the state
 * itself is of a lower rank; or INSTANT_NEVER. */
static Instant first_harm(Planner *planner, Edge edge, Span span) {
    const Point *point = planner->point;
    Chances *chances = &planner->chances;
    Spans *harmless = chances_of_action(chances, automaton_label(point->automaton, edge)->action);
    for (uint32_t at = 0; at < chances->list.count; at++)
        if (chances->list.items[at].action == NO_ACTION)
            spans_add(chances->task, harmless, chances->list.items[at].span);
    Trajectory after;
    trajectory_of_edge(&after, point, edge);
    Condition invariant = automaton_shape(point->automaton, edge.target)->invariant;
    Instant first = INSTANT_NEVER;
    for (uint32_t at = 0; at < invariant.count; at++) {
        Span harm =
            spans_first_gap(harmless, trajectory_satisfy(&after, span, invariant.items[at]));
        if (!span_is_empty(harm))
            first = instant_min(first, harm.first);
    }
    return first;
}

/* Ends the window before an output could take control away. The implementation wins ties. */
static Span keep_control(Planner *planner, Span window) {
    const Point *point = planner->point;
    Trajectory before;
    trajectory_of_waiting(&before, point);
    Edges edges = automaton_edges(point->automaton, point->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(point->automaton, edges.items[at]) != ACTION_OUTPUT)
            continue;
        Span guarded = trajectory_satisfy(
            &before, window, automaton_label(point->automaton, edges.items[at])->guard);
        Instant harm =
            span_is_empty(guarded) ? INSTANT_NEVER : first_harm(planner, edges.items[at], guarded);
        if (harm != INSTANT_NEVER)
            window.last = instant_max(window.first, harm - 1);
    }
    return window;
}

/* The first delay above `after` at which a known clock is a whole number. */
static Ticks next_whole(const Point *point, Ticks after) {
    Ticks gap = TICKS_PER_UNIT;
    for (uint32_t clock = 1; clock < point->automaton->clock_names.count; clock++) {
        Ticks own = TICKS_PER_UNIT - (point->values[clock] + after) % TICKS_PER_UNIT;
        gap = point->known[clock] && own < gap ? own : gap;
    }
    return after + gap;
}

static Ticks earliest_delay(const Point *point, Span window) {
    /* Counting from the first tick steps over a whole number that leaves no tick before it. */
    Ticks bound = instant_floor(window.first), whole = next_whole(point, bound);
    return window_earliest(window, whole > bound + 1 ? whole : next_whole(point, whole));
}

static const Move *await_output(Task *task, const Planner *planner) {
    Span outputs = chances_of_outputs(&planner->chances);
    /* Only a state that no run reaches has a rank and no chance at all. */
    Instant last = span_is_empty(outputs) ? planner->ray.last : outputs.last;
    Ticks delay = last == INSTANT_NEVER
                      ? TICKS_NEVER
                      : earliest_delay(planner->point, (Span){last + 1, INSTANT_NEVER});
    return chances_await(task, &planner->chances, delay, INSTANT_NEVER);
}

static const Move *take_chance(Task *task, Planner *planner, Chance chance) {
    chance.span =
        spans_around(chances_of_action(&planner->chances, chance.action), chance.span.first);
    if (chance.action != NO_ACTION && planner->rank.steps > 0)
        chance.span = keep_control(planner, chance.span);
    return chances_take(task, &planner->chances, chance,
                        earliest_delay(planner->point, chance.span), 0);
}

Rank point_rank(const Point *point, const Ranks *ranks) {
    Trajectory trajectory;
    trajectory_of_waiting(&trajectory, point);
    for (uint32_t at = ranks->first[point->location]; at < ranks->first[point->location + 1]; at++)
        if (!span_is_empty(trajectory_within(&trajectory, (Span){0, 0},
                                             ranks->bounds + ranks->zones[at].zone)))
            return ranks->zones[at].rank;
    return RANK_NONE;
}

const Move *point_move(Task *task, const Point *point, const Ranks *ranks, Rank rank) {
    Planner planner = {point, ranks, rank, point_ray(point),
                       .chances = {.task = task, .alphabet = &point->automaton->alphabet}};
    find_chances(&planner);
    const Chance *first = chances_first(&planner.chances);
    const Move *move = first ? take_chance(task, &planner, *first) : await_output(task, &planner);
    chances_free(&planner.chances);
    return move;
}
