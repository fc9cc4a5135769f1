/* A constraint on two clocks compares the times at which they were zero. For clock 0, and for a
 * clock that the edge in question sets, that time moves along with the moment of the step. So each
 * constraint either bounds that moment from one side, or does not depend on it. */
#include "core/simulate/configuration.h"

#include <string.h>

/* When a clock was zero: at `offset`, or that long after the step if it `moves`. */
typedef struct {
    Ticks offset;
    bool moves;
} Zero;

static Zero zero_of(const Configuration *configuration, Update update, Clock clock) {
    for (uint32_t at = 0; at < update.count; at++)
        if (update.items[at].clock == clock)
            return (Zero){-update.items[at].value * TICKS_PER_UNIT, true};
    return clock == 0 ? (Zero){0, true} : (Zero){configuration->zeros[clock], false};
}

/* Keeps the moments at which the conjunction holds after the update. */
static void confine(Span *window, const Configuration *configuration, Update update,
                    Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        Zero left = zero_of(configuration, update, constraint.left),
             right = zero_of(configuration, update, constraint.right);
        Instant room = bound_widen(constraint.bound) - 1 - 2 * (right.offset - left.offset);
        if (left.moves != right.moves)
            *window = span_intersect(*window,
                                     right.moves ? (Span){0, room} : (Span){-room, INSTANT_NEVER});
        else if (room < 0)
            *window = SPAN_EMPTY;
    }
}

static Conjunction invariant_of(const Automaton *automaton, uint32_t location) {
    return automaton_shape(automaton, location)->invariant.items[0];
}

Configuration configuration_new(Task *task, const Automaton *automaton) {
    return (Configuration){.zeros = NEW_ARRAY(task, Ticks, automaton->clock_names.count)};
}

void configuration_assign(const Automaton *automaton, Configuration *to,
                          const Configuration *from) {
    to->location = from->location;
    to->entered = from->entered;
    memcpy(to->zeros, from->zeros, automaton->clock_names.count * sizeof *to->zeros);
}

Span configuration_stay(const Automaton *automaton, const Configuration *configuration) {
    bool is_urgent = automaton_shape(automaton, configuration->location)->urgent;
    Instant entered = instant_at(configuration->entered);
    Span stay = {entered, is_urgent ? entered : INSTANT_NEVER};
    confine(&stay, configuration, (Update){0}, invariant_of(automaton, configuration->location));
    return stay;
}

Span configuration_window(const Automaton *automaton, const Configuration *configuration, Edge edge,
                          Span within) {
    const Label *label = automaton_label(automaton, edge);
    confine(&within, configuration, (Update){0}, label->guard);
    if (!label->fault && !span_is_empty(within))
        confine(&within, configuration, label->update, invariant_of(automaton, edge.target));
    return within;
}

void configuration_take(const Automaton *automaton, Configuration *configuration, Edge edge,
                        Ticks time) {
    Update update = automaton_label(automaton, edge)->update;
    for (uint32_t at = 0; at < update.count; at++)
        configuration->zeros[update.items[at].clock] =
            time - update.items[at].value * TICKS_PER_UNIT;
    configuration->location = edge.target;
    configuration->entered = time;
}

Ticks configuration_settled(const Unfolding *unfolding, const Configuration *configuration) {
    ClockSet clocks =
        automaton_shape(unfolding_automaton(unfolding), configuration->location)->clocks;
    ClockBounds bounds = unfolding_bounds(unfolding, configuration->location);
    Ticks settled = configuration->entered;
    for (uint32_t row = 1; row < clocks.count; row++) {
        Ticks largest = ticks_max(bounds.lower[row], bounds.upper[row]);
        settled = ticks_max(settled, configuration->zeros[clocks.items[row]] +
                                         (largest + 1) * TICKS_PER_UNIT);
    }
    return settled;
}
