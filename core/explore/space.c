#include "core/explore/space.h"

Space space_of_unfolding(Unfolding *unfolding) {
    return (Space){.automaton = unfolding_automaton(unfolding), .unfolding = unfolding};
}

Space space_of_automaton(Task *task, const Automaton *automaton) {
    return (Space){.automaton = automaton, .lu = automaton_lu_bounds(task, automaton)};
}

Edges space_edges(const Space *space, uint32_t location) {
    return space->unfolding ? unfolding_edges(space->unfolding, location)
                            : automaton_edges(space->automaton, location);
}

ClockBounds space_bounds(const Space *space, uint32_t location) {
    if (space->unfolding)
        return unfolding_bounds(space->unfolding, location);
    return (ClockBounds){space->lu.lower[location], space->lu.upper[location]};
}

Bound *automaton_zone_buffer(Task *task, const Automaton *automaton) {
    return NEW_ARRAY(task, Bound,
                     (size_t)automaton->clock_names.count * automaton->clock_names.count);
}

bool shape_confine(const Shape *shape, Bound *zone) {
    if (shape->invariant.count != 1)
        return shape->invariant.count > 0;
    return dbm_satisfy(zone, shape->clocks.count, shape->clocks, shape->invariant.items[0]);
}

void shape_wait(const Shape *shape, Bound *zone) {
    if (shape->urgent)
        return;
    dbm_up(zone, shape->clocks.count);
    shape_confine(shape, zone);
}

bool edge_successor(const Automaton *automaton, uint32_t source, Edge edge, const Bound *zone,
                    Bound *scratch, Bound *next) {
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    if (label->guard.count > 0) {
        dbm_copy(scratch, zone, clocks.count);
        if (!dbm_satisfy(scratch, clocks.count, clocks, label->guard))
            return false;
        zone = scratch;
    }
    if (label->fault)
        return true;
    const Shape *target = automaton_shape(automaton, edge.target);
    dbm_image(next, target->clocks, zone, clocks, label->update, 0);
    return shape_confine(target, next);
}

void edge_enabled_within(const Automaton *automaton, uint32_t source, Edge edge,
                         Federation *zones) {
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    federation_satisfy(zones, clocks, (Condition){&label->guard, 1});
    if (label->fault || zones->count == 0)
        return;
    const Shape *target = automaton_shape(automaton, edge.target);
    Federation allowed = federation_of_condition(zones->task, target->clocks, target->invariant);
    federation_preimage(zones, clocks, &allowed, target->clocks, label->update);
    federation_free(&allowed);
}
