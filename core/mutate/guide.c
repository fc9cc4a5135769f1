/* A guide keeps the locations that the search has expanded and that have a path to the exposure.
 * Every other edge of theirs leads "elsewhere". So a step that the guide cannot follow at all is
 * one that the faulty model cannot take.
 *
 * In the game, a forbidden output is the implementation's move, so a route on which the fault must
 * show ranks before one on which it only may. Missing a deadline counts as the tester's move, since
 * it has only to wait. */
#include "core/mutate/guide.h"

#include "core/explore/activity.h"
#include "core/explore/predecessors.h"
#include "core/policy/markers.h"

typedef struct {
    Task *task;
    const Automaton *whole;
    Automaton *guide;
    uint32_t
        *numbers; /* by location of the comparison; 0 for one that is left out, and the first */
    uint32_t overdue, forbidden;
} Cutting;

static bool carry_path(void *context, InEdge in_edge, uint32_t target) {
    bool *has_path = context;
    bool is_new = has_path[target] && !has_path[in_edge.source];
    has_path[in_edge.source] |= is_new;
    return is_new;
}

static void add_locations(Cutting *cutting, Task *scratch, const Comparison *comparison) {
    const Automaton *whole = cutting->whole;
    bool *kept = NEW_ARRAY(scratch, bool, whole->locations.count);
    kept[COMPARISON_EXPOSED] = true;
    automaton_flow_back(scratch, whole, carry_path, kept);
    kept[COMPARISON_OUTSIDE] = true;
    Text name = {.task = scratch};
    for (uint32_t location = 0; location < whole->locations.count; location++) {
        if (!kept[location])
            continue;
        cutting->numbers[location] = automaton_add_location(
            cutting->task, cutting->guide, whole->locations.items[location].shape, NULL);
        text_clear(&name);
        comparison_print_location(&name, comparison, location);
        VECTOR_PUSH(cutting->task, cutting->guide->location_names,
                    task_string(cutting->task, text_string(&name)));
    }
}

static void add_edges(Cutting *cutting, uint32_t source) {
    Edges edges = automaton_edges(cutting->whole, source);
    for (uint32_t at = 0; at < edges.count; at++, task_check(cutting->task)) {
        Edge edge = edges.items[at];
        Label label = *automaton_label(cutting->whole, edge);
        /* Other values have no name to be sent by. */
        if (automaton_edge_kind(cutting->whole, edge) == ACTION_OTHER_VALUES)
            continue;
        if (edge.target == COMPARISON_EXPOSED && label.action != cutting->overdue)
            label.action = cutting->forbidden;
        if (edge.target && !cutting->numbers[edge.target])
            edge.target = COMPARISON_OUTSIDE;
        automaton_add_edge(cutting->task, cutting->guide, cutting->numbers[source],
                           (Edge){cutting->numbers[edge.target],
                                  automaton_add_label(cutting->task, cutting->guide, &label)});
    }
}

static const Ranks *solve(Task *task, Task *scratch, const Cutting *cutting) {
    Automaton game = *cutting->guide;
    game.alphabet = alphabet_copy(scratch, &game.alphabet);
    game.alphabet.actions.items[cutting->overdue].kind = ACTION_INPUT;
    return ranks_solve(task, &game, explore_hulls(scratch, &game), NULL);
}

Strategy *guide_strategy(Task *task, const Comparison *comparison, const Search *search,
                         FaultAim aim) {
    Task *scratch = task_child(task);
    const Automaton *whole = search->space->automaton;
    Automaton *guide = automaton_like(task, whole);
    guide->unaccepted_inputs = UNACCEPTED_ASSUME;
    Action forbidden = {.name = MARKER_FORBIDDEN, .kind = ACTION_OUTPUT};
    Cutting cutting = {.task = task,
                       .whole = whole,
                       .guide = guide,
                       .numbers = NEW_ARRAY(scratch, uint32_t, whole->locations.count),
                       .overdue = alphabet_find(&guide->alphabet, MARKER_OVERDUE),
                       .forbidden = alphabet_add(task, &guide->alphabet, forbidden)};
    add_locations(&cutting, scratch, comparison);
    for (uint32_t source = 0; source < whole->locations.count; source++)
        if (source == 0 || cutting.numbers[source])
            add_edges(&cutting, source);
    automaton_adopt_shapes(task, guide, whole->shapes.items, whole->shapes.count);
    aim.elsewhere = cutting.numbers[COMPARISON_OUTSIDE];
    Strategy *strategy = NEW(task, Strategy);
    *strategy = (Strategy){
        .product = guide,
        .tester = guide,
        .ranks = solve(task, scratch, &cutting),
        .inexact_reason = "A test for a fault follows every state that the faulty model may be in.",
        .system = aim.specification.system,
        .aim = COPY_ARRAY(task, &aim, 1)};
    task_delete(scratch);
    return strategy;
}
