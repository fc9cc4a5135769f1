#include "core/estimate/point.h"

#include <string.h>

Point point_new(Task *task, const Automaton *automaton) {
    uint32_t count = automaton->clock_names.count;
    Point point = {automaton, 0, NEW_ARRAY(task, Ticks, count), NEW_ARRAY(task, bool, count)};
    memset(point.known, true, count * sizeof *point.known);
    return point;
}

static void set_clock(Point *point, ClockValue given) {
    const Strings *names = &point->automaton->clock_names;
    uint32_t clock = 1;
    while (clock < names->count && strcmp(names->items[clock], given.name) != 0)
        clock++;
    if (clock == names->count)
        failure_raise(FAILURE_INPUT, "the tester has no clock '%s'", given.name);
    if (given.value < 0 || given.value > TICKS_LONGEST)
        failure_raise(FAILURE_INPUT, "the clock '%s' must be from 0 to %d", given.name,
                      LIMIT_TRACE_TIME);
    point->values[clock] = given.value;
    point->known[clock] = true;
}

Point point_of_state(Task *task, const Automaton *automaton, const TesterState *state) {
    if (state->location >= automaton->locations.count)
        failure_raise(FAILURE_INPUT, "the tester has no location %u", state->location);
    Point point = point_new(task, automaton);
    point.location = state->location;
    memset(point.known + 1, false, (automaton->clock_names.count - 1) * sizeof *point.known);
    for (uint32_t at = 0; at < state->clocks.count; at++)
        set_clock(&point, state->clocks.items[at]);
    const Shape *shape = automaton_shape(automaton, point.location);
    for (uint32_t row = 1; row < shape->clocks.count; row++)
        if (!point.known[shape->clocks.items[row]])
            failure_raise(FAILURE_INPUT, "location %u needs a value for the clock '%s'",
                          point.location, automaton->clock_names.items[shape->clocks.items[row]]);
    if (span_is_empty(point_ray(&point))) {
        Text invariant = {.task = task};
        condition_print(&invariant, shape->invariant, automaton->clock_names.items);
        failure_raise(FAILURE_INPUT, "these clocks break the invariant of location %u, which is %s",
                      point.location, text_string(&invariant));
    }
    return point;
}

const TesterState *point_state(Task *task, const Point *point) {
    const Strings *names = &point->automaton->clock_names;
    TesterState *state = NEW(task, TesterState);
    state->location = point->location;
    VECTOR_RESERVE(task, state->clocks, names->count - 1);
    for (uint32_t clock = 1; clock < names->count; clock++)
        if (point->known[clock])
            VECTOR_PUSH(task, state->clocks,
                        (ClockValue){names->items[clock], point->values[clock]});
    return state;
}

void trajectory_of_waiting(Trajectory *trajectory, const Point *point) {
    trajectory_init(trajectory, point->values,
                    automaton_shape(point->automaton, point->location)->clocks);
}

void trajectory_of_edge(Trajectory *trajectory, const Point *point, Edge edge) {
    trajectory_init(trajectory, point->values,
                    automaton_shape(point->automaton, edge.target)->clocks);
    Update update = automaton_label(point->automaton, edge)->update;
    for (uint32_t at = 0; at < update.count; at++) {
        Assignment assignment = update.items[at];
        uint32_t row = clock_set_row(trajectory->clocks, assignment.clock);
        if (row == 0)
            continue;
        trajectory->values[row] =
            point->values[assignment.from] + assignment.value * TICKS_PER_UNIT;
        trajectory->runs[row] = assignment.from != 0;
    }
}

static bool trajectory_meets(const Trajectory *trajectory, Span span, Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++)
        if (!span_is_empty(trajectory_satisfy(trajectory, span, condition.items[at])))
            return true;
    return false;
}

Span point_ray(const Point *point) {
    const Shape *shape = automaton_shape(point->automaton, point->location);
    Trajectory trajectory;
    trajectory_of_waiting(&trajectory, point);
    if (!trajectory_meets(&trajectory, (Span){0, 0}, shape->invariant))
        return SPAN_EMPTY;
    Span ray = {0, 0};
    /* Waiting never returns into an invariant that it has left, so its cases leave no gap. */
    for (uint32_t at = 0; !shape->urgent && at < shape->invariant.count; at++) {
        Span span = trajectory_satisfy(&trajectory, SPAN_ALWAYS, shape->invariant.items[at]);
        if (!span_is_empty(span))
            ray.last = instant_max(ray.last, span.last);
    }
    return ray;
}

bool point_accepts_within(const Point *point, Ticks delay) {
    Condition accepting = automaton_shape(point->automaton, point->location)->accepting;
    if (accepting.count == 0)
        return false;
    Trajectory trajectory;
    trajectory_of_waiting(&trajectory, point);
    return trajectory_meets(&trajectory, (Span){0, instant_at(delay)}, accepting);
}

static const Edge *find_edge(const Point *point, Span moment, uint32_t action) {
    Trajectory before, after;
    trajectory_of_waiting(&before, point);
    Edges edges = automaton_edges(point->automaton, point->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        const Edge *edge = &edges.items[at];
        const Label *label = automaton_label(point->automaton, *edge);
        if (label->action != action ||
            span_is_empty(trajectory_satisfy(&before, moment, label->guard)))
            continue;
        trajectory_of_edge(&after, point, *edge);
        if (trajectory_meets(&after, moment,
                             automaton_shape(point->automaton, edge->target)->invariant))
            return edge;
    }
    return NULL;
}

static void take_edge(Point *point, Edge edge) {
    Update update = automaton_label(point->automaton, edge)->update;
    bool known[LARGEST_DIMENSION];
    for (uint32_t at = 0; at < update.count; at++)
        known[at] = point->known[update.items[at].from];
    for (uint32_t at = 0; at < update.count; at++)
        point->known[update.items[at].clock] = known[at];
    valuation_update(point->values, update);
    point->location = edge.target;
}

/* The least value of an active clock above `floor`, or TICKS_NEVER. */
static Ticks next_value(const Point *point, ClockSet active, Ticks floor) {
    Ticks next = TICKS_NEVER;
    for (uint32_t row = 1; row < active.count; row++)
        if (point->values[active.items[row]] > floor)
            next = ticks_min(next, point->values[active.items[row]]);
    return next;
}

/* No constraint tells apart two gaps between the values of clocks that both exceed every constant.
 * Narrowing such gaps keeps the values in range however long the trace lasts. */
static void narrow_gaps(Point *point) {
    const Ticks widest = (LIMIT_CLOCK_CONSTANT + 1) * TICKS_PER_UNIT;
    ClockSet active = automaton_shape(point->automaton, point->location)->clocks;
    for (uint32_t clock = 1; clock < point->automaton->clock_names.count; clock++)
        if (clock_set_row(active, clock) == 0) {
            point->values[clock] = 0;
            point->known[clock] = false;
        }
    Ticks floor = 0;
    for (Ticks next; (next = next_value(point, active, floor)) != TICKS_NEVER;) {
        Ticks excess = ticks_max(next - floor - widest, 0);
        for (uint32_t row = 1; row < active.count; row++)
            point->values[active.items[row]] -=
                point->values[active.items[row]] > floor ? excess : 0;
        floor = next - excess;
    }
    if (floor > TICKS_LONGEST)
        failure_raise(FAILURE_LIMIT, "the clocks are further apart than the limit of %d time units",
                      LIMIT_TRACE_TIME);
}

bool point_step(Point *point, Ticks delay, uint32_t action) {
    const Edge *edge = NULL;
    if (action != NO_ACTION) {
        edge = find_edge(point, (Span){instant_at(delay), instant_at(delay)}, action);
        if (!edge)
            return false;
    }
    valuation_wait(point->values, point->automaton->clock_names.count, delay);
    if (edge)
        take_edge(point, *edge);
    for (uint32_t clock = 1; clock < point->automaton->clock_names.count; clock++)
        if (point->values[clock] > TICKS_LONGEST)
            narrow_gaps(point);
    return true;
}
