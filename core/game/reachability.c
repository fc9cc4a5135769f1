/* Ranking every state can cost thousands of times more than finding one run. So the game is cut to
 * the locations on paths of some length from the start to the purpose, and that length grows.
 * Without an opponent, a win in the part is a win in the whole; and a win in no more steps than
 * that length is the shortest. */
#include "core/game/reachability.h"

#include "core/explore/predecessors.h"

/* For each location the fewest edges from the start, whatever the clocks say; or NO_INDEX. */
static const uint32_t *find_depths(Task *task, const Automaton *automaton) {
    uint32_t *depths = NEW_ARRAY(task, uint32_t, automaton->locations.count);
    uint32_t *queue = NEW_ARRAY(task, uint32_t, automaton->locations.count);
    for (uint32_t location = 1; location < automaton->locations.count; location++)
        depths[location] = NO_INDEX;
    for (uint32_t head = 0, tail = 1; head < tail; head++, task_check(task)) {
        Edges edges = automaton_edges(automaton, queue[head]);
        for (uint32_t at = 0; at < edges.count; at++) {
            uint32_t target = edges.items[at].target;
            if (depths[target] == NO_INDEX) {
                depths[target] = depths[queue[head]] + 1;
                queue[tail++] = target;
            }
        }
    }
    return depths;
}

static bool carry_distance(void *context, InEdge in_edge, uint32_t target) {
    uint32_t *distances = context;
    if (distances[target] == NO_INDEX || distances[target] + 1 >= distances[in_edge.source])
        return false;
    distances[in_edge.source] = distances[target] + 1;
    return true;
}

/* For each location the fewest edges from the start through it to one that can accept; or NO_INDEX.
 */
static const uint32_t *find_lengths(Task *task, const Automaton *automaton) {
    const uint32_t *depths = find_depths(task, automaton);
    uint32_t *lengths = NEW_ARRAY(task, uint32_t, automaton->locations.count);
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        lengths[location] = automaton_shape(automaton, location)->accepting.count ? 0 : NO_INDEX;
    automaton_flow_back(task, automaton, carry_distance, lengths);
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        if (lengths[location] != NO_INDEX)
            lengths[location] =
                depths[location] == NO_INDEX ? NO_INDEX : lengths[location] + depths[location];
    return lengths;
}

/* Gives hulls to the locations on paths up to that length, and returns whether those are all. */
static bool admit(const Product *product, const uint32_t *lengths, uint32_t length, Hulls part) {
    bool is_whole = true;
    for (uint32_t location = 0; location < product->automaton->locations.count; location++) {
        if (lengths[location] <= length)
            part.zones[location] = product->hulls.zones[location];
        else if (lengths[location] != NO_INDEX)
            is_whole = false;
    }
    return is_whole;
}

const Ranks *ranks_of_shortest_runs(Task *task, const Product *product, ThreadPool *pool) {
    const Automaton *automaton = product->automaton;
    Task *scratch = task_child(task);
    const uint32_t *lengths = find_lengths(scratch, automaton);
    Hulls part = {NEW_ARRAY(scratch, const Bound *, automaton->locations.count)};
    for (uint32_t length = lengths[0] == NO_INDEX ? 0 : lengths[0];;) {
        bool is_whole = admit(product, lengths, length, part);
        Task *round = task_child(task);
        const Ranks *ranks = ranks_solve_closed(round, automaton, part, pool);
        Rank initial = ranks_initial(ranks, automaton);
        if (is_whole || initial.steps <= length) {
            task_delete(scratch);
            return ranks;
        }
        task_delete(round);
        length = rank_exists(initial) ? initial.steps : length + length / 2 + 1;
    }
}
