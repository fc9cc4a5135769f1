#include "core/explore/space.h"

Space space_of_unfolding(Unfolding *unfolding) {
    return (Space){.automaton = unfolding_automaton(unfolding), .unfolding = unfolding};
}

Space space_of_automaton(Task *task, const Automaton *automaton) {
    return (Space){.automaton = automaton, .lu = automaton_lu_bounds(task, automaton)};
}

Edges space_edges(const Space *space, uint32_t location) {
    if (space->methods)
        return space->methods->edges(space->context, location);
    return space->unfolding ? unfolding_edges(space->unfolding, location)
                            : automaton_edges(space->automaton, location);
}

ClockBounds space_bounds(const Space *space, uint32_t location) {
    if (space->methods)
        return space->methods->bounds(space->context, location);
    if (space->unfolding)
        return unfolding_bounds(space->unfolding, location);
    return (ClockBounds){space->lu.lower[location], space->lu.upper[location]};
}

Bound *automaton_zone_buffer(Task *task, const Automaton *automaton) {
    return NEW_ARRAY(task, Bound,
                     (size_t)automaton->clock_names.count * automaton->clock_names.count);
}

void shape_wait(const Shape *shape, Bound *zone) {
    if (shape->urgent)
        return;
    if (shape->invariant.count == 1)
        dbm_up_within(zone, shape->clocks, shape->invariant.items[0]);
    else
        dbm_up(zone, shape->clocks.count);
}
