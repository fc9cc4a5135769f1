#include "core/zone/valuation.h"

void trajectory_init(Trajectory *trajectory, const Ticks *values, ClockSet clocks) {
    trajectory->clocks = clocks;
    for (uint32_t row = 0; row < clocks.count; row++) {
        trajectory->values[row] = values[clocks.items[row]];
        trajectory->runs[row] = row != 0;
    }
}

static Span constrain(const Trajectory *trajectory, Span span, uint32_t left, uint32_t right,
                      Bound bound) {
    WideBound slack =
        bound_widen(bound) - 2 * (trajectory->values[left] - trajectory->values[right]);
    if (trajectory->runs[left] == trajectory->runs[right])
        return slack < BOUND_ZERO ? SPAN_EMPTY : span;
    return span_intersect(span, trajectory->runs[left] ? (Span){0, slack - 1}
                                                       : (Span){1 - slack, INSTANT_NEVER});
}

Span trajectory_satisfy(const Trajectory *trajectory, Span span, Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        span = constrain(trajectory, span, clock_set_row(trajectory->clocks, constraint.left),
                         clock_set_row(trajectory->clocks, constraint.right), constraint.bound);
    }
    return span;
}

Span trajectory_within(const Trajectory *trajectory, Span span, const Bound *zone) {
    uint32_t dim = trajectory->clocks.count;
    for (uint32_t i = 0; i < dim && !span_is_empty(span); i++)
        for (uint32_t j = 0; j < dim; j++)
            if (i != j && zone[i * dim + j] != BOUND_NONE)
                span = constrain(trajectory, span, i, j, zone[i * dim + j]);
    return span;
}

void valuation_wait(Ticks *values, uint32_t clock_count, Ticks delay) {
    for (uint32_t clock = 1; clock < clock_count; clock++)
        values[clock] += delay;
}

void valuation_update(Ticks *values, Update update) {
    Ticks updated[LARGEST_DIMENSION];
    for (uint32_t at = 0; at < update.count; at++)
        updated[at] = values[update.items[at].from] + update.items[at].value * TICKS_PER_UNIT;
    for (uint32_t at = 0; at < update.count; at++)
        values[update.items[at].clock] = updated[at];
}
