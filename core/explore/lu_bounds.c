/* The largest constants that each clock can meet, found backwards from the constraints. */
#include <stdlib.h>

#include "core/explore/constants.h"
#include "core/explore/explore.h"
#include "core/explore/predecessors.h"

typedef struct {
    const Automaton *automaton;
    int32_t **lower, **upper;
    int32_t largest_setting; /* that any update gives a clock */
} Analysis;

static void read_constraint(const Analysis *analysis, uint32_t location, Constraint constraint) {
    ClockSet clocks = automaton_shape(analysis->automaton, location)->clocks;
    int32_t *lower = analysis->lower[location], *upper = analysis->upper[location];
    uint32_t left = clock_set_row(clocks, constraint.left),
             right = clock_set_row(clocks, constraint.right);
    int32_t constant = abs(BOUND_VALUE(constraint.bound));
    if (left && right) {
        /* Once either clock is set, this compares the other with a constant. */
        constant += analysis->largest_setting;
        constant_raise(&lower[left], constant);
        constant_raise(&upper[right], constant);
    }
    constant_raise(&upper[left], constant);
    constant_raise(&lower[right], constant);
}

static void read_condition(const Analysis *analysis, uint32_t location, Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++)
        for (uint32_t i = 0; i < condition.items[at].count; i++)
            read_constraint(analysis, location, condition.items[at].items[i]);
}

static void read_location(Task *task, const Analysis *analysis, uint32_t location) {
    const Shape *shape = automaton_shape(analysis->automaton, location);
    int32_t *both = NEW_ARRAY(task, int32_t, (size_t)2 * shape->clocks.count);
    for (uint32_t at = 0; at < 2 * shape->clocks.count; at++)
        both[at] = NO_CONSTANT;
    analysis->lower[location] = both;
    analysis->upper[location] = both + shape->clocks.count;
    read_condition(analysis, location, shape->invariant);
    read_condition(analysis, location, shape->accepting);
    for (uint32_t at = 0; at < shape->refusals.count; at++)
        read_condition(analysis, location, shape->refusals.items[at].where);
    Edges edges = automaton_edges(analysis->automaton, location);
    for (uint32_t at = 0; at < edges.count; at++)
        read_condition(
            analysis, location,
            (Condition){&automaton_label(analysis->automaton, edges.items[at])->guard, 1});
    analysis->lower[location][0] = analysis->upper[location][0] = 0;
}

static bool carry_bounds(void *context, InEdge in_edge, uint32_t target) {
    const Analysis *analysis = context;
    const Automaton *automaton = analysis->automaton;
    RowMap map;
    row_map_init(&map, automaton_shape(automaton, target)->clocks,
                 automaton_shape(automaton, in_edge.source)->clocks,
                 automaton->labels.items[in_edge.label].update, 0);
    bool raised = false;
    for (uint32_t row = 1; row < map.dim; row++) {
        if (map.rows[row] == 0)
            continue;
        raised |= constant_raise(&analysis->lower[in_edge.source][map.rows[row]],
                                 analysis->lower[target][row]);
        raised |= constant_raise(&analysis->upper[in_edge.source][map.rows[row]],
                                 analysis->upper[target][row]);
    }
    return raised;
}

LuBounds automaton_lu_bounds(Task *task, const Automaton *automaton) {
    Analysis analysis = {.automaton = automaton,
                         .lower = NEW_ARRAY(task, int32_t *, automaton->locations.count),
                         .upper = NEW_ARRAY(task, int32_t *, automaton->locations.count)};
    analysis.largest_setting = automaton_constants(task, automaton).largest_setting;
    for (uint32_t location = 0; location < automaton->locations.count; location++, task_check(task))
        read_location(task, &analysis, location);
    automaton_flow_back(task, automaton, carry_bounds, &analysis);
    return (LuBounds){(const int32_t **)analysis.lower, (const int32_t **)analysis.upper};
}
