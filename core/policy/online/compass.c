#include "core/policy/online/compass.h"

/* It leaves the planner room to work in before the unfolding forgets. */
enum { MOST_EDGES = LIMIT_UNFOLDING_SIZE / 3, EDGES_PER_WORK = 8 };

static bool is_goal(const Compass *compass, Edge edge) {
    const Automaton *automaton = compass->explorer->automaton;
    if (!compass->coverage)
        return automaton_shape(automaton, edge.target)->accepting.count > 0;
    const Label *label = automaton_label(automaton, edge);
    for (uint32_t at = 0; at < label->part_count; at++)
        if (compass->coverage[label->parts[at]] == TAKEN_NEVER)
            return true;
    return false;
}

/* Goals tend to lie in later locations, so a few passes backwards settle nearly all distances. */
static bool shorten_distances(Compass *compass) {
    uint32_t *distances = compass->distances.items;
    bool has_changed = false;
    for (uint32_t location = compass->distances.count; location-- > 0;) {
        Edges edges = automaton_edges(compass->explorer->automaton, location);
        for (const Edge *edge = edges.items; edges.count && edge < edges.items + edges.count;
             edge++) {
            uint32_t rest = edge->target == NO_INDEX  ? NO_INDEX
                            : is_goal(compass, *edge) ? 0
                                                      : distances[edge->target];
            if (rest != NO_INDEX && rest + 1 < distances[location]) {
                distances[location] = rest + 1;
                has_changed = true;
            }
        }
    }
    return has_changed;
}

static void measure(Compass *compass) {
    enum { MOST_PASSES = 6 };
    Explorer *explorer = compass->explorer;
    compass->calls = compass->distances.count = 0;
    for (uint32_t at = 0; at < explorer->automaton->locations.count; at++)
        VECTOR_PUSH(explorer->task, compass->distances, NO_INDEX);
    for (uint32_t pass = 0; pass < MOST_PASSES && shorten_distances(compass); pass++)
        task_check(explorer->task);
}

void compass_update(Compass *compass, uint32_t work) {
    const Automaton *automaton = compass->explorer->automaton;
    if (compass->generation != automaton->generation)
        compass->expanded = compass->distances.count = 0;
    compass->generation = automaton->generation;
    uint32_t enough = automaton->edges.count + work / (2 + automaton->slots.count / 8);
    while (compass->expanded < automaton->locations.count && automaton->edges.count < enough &&
           automaton->edges.count < MOST_EDGES)
        unfolding_edges(compass->explorer->unfolding, compass->expanded++);
    if ((uint64_t)++compass->calls * work * EDGES_PER_WORK >= automaton->edges.count)
        measure(compass);
}
