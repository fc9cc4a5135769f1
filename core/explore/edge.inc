/* The operations of edge.h, for one width. Include that, not this. */

/* Cuts a zone to the shape's invariant; false if nothing is left. An invariant of several cases,
 * which only a tester has, cuts nothing. */
static inline bool ZONE(shape_confine)(const Shape *shape, ZoneBound *zone, uint32_t dim) {
    if (shape->invariant.count != 1)
        return shape->invariant.count > 0;
    return ZONE(dbm_satisfy)(zone, dim, shape->clocks, shape->invariant.items[0]);
}

/* Where the edge leads from `zone` before time passes, confined as above; false if nowhere. For an
 * edge with a fault, tells only whether its guard can hold. `scratch` has room for a zone of the
 * source, and `next` for one of the target. */
static inline bool ZONE(edge_successor)(const Automaton *automaton, uint32_t source, Edge edge,
                                        const ZoneBound *zone, uint32_t dim, ZoneBound *scratch,
                                        ZoneBound *next) {
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    if (label->guard.count > 0) {
        ZONE(dbm_copy)(scratch, zone, dim);
        if (!ZONE(dbm_satisfy)(scratch, dim, clocks, label->guard))
            return false;
        zone = scratch;
    }
    if (label->fault)
        return true;
    const Shape *target = automaton_shape(automaton, edge.target);
    uint32_t extra = dim - clocks.count;
    ZONE(dbm_image)(next, target->clocks, zone, clocks, label->update, extra);
    return ZONE(shape_confine)(target, next, target->clocks.count + extra);
}

/* Keeps the valuations of `zones` from which the edge, which has no fault, leads into `after`. That
 * lies within the target's invariant, and may lack the caller's own rows. */
static inline void ZONE(edge_predecessors)(const Automaton *automaton, uint32_t source, Edge edge,
                                           const ZoneFederation *after, ZoneFederation *zones) {
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    ClockSet target = automaton_shape(automaton, edge.target)->clocks;
    ZONE(federation_satisfy)(zones, clocks, (Condition){&label->guard, 1});
    if (zones->count > 0)
        ZONE(federation_preimage)(zones, clocks, after, target, label->update);
}

/* Keeps the valuations of `zones` in which the edge is enabled. One with a fault is enabled
 * wherever its guard holds. */
static inline void ZONE(edge_enabled_within)(const Automaton *automaton, uint32_t source, Edge edge,
                                             ZoneFederation *zones) {
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = automaton_shape(automaton, source)->clocks;
    ZONE(federation_satisfy)(zones, clocks, (Condition){&label->guard, 1});
    if (label->fault || zones->count == 0)
        return;
    const Shape *target = automaton_shape(automaton, edge.target);
    if (target->invariant.count == 1 && target->invariant.items[0].count == 0)
        return;
    ZoneFederation allowed =
        ZONE(federation_of_condition)(zones->task, target->clocks, target->invariant);
    ZONE(federation_preimage)(zones, clocks, &allowed, target->clocks, label->update);
    ZONE(federation_free)(&allowed);
}
