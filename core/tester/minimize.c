#include "core/tester/minimize.h"

#include <string.h>

#include "core/explore/explore.h"
#include "core/tester/loosen.h"
#include "core/tester/partition.h"
#include "core/tester/relation.h"

/* Renaming clocks. The product's clocks that some location keeps close up in their order. Those of
 * the tester's making are numbered after them anew in each location, so that locations which differ
 * only in those numbers come out the same. */

typedef struct {
    Task *task, *scratch;
    const Automaton *from;
    Automaton *to;
    uint32_t first_made, new_first_made;
    Clock *new_numbers; /* of the product's clocks */
} Renamer;

static Clock renamed(const Renamer *renamer, ClockSet clocks, Clock clock) {
    if (clock < renamer->first_made)
        return renamer->new_numbers[clock];
    Clock number = renamer->new_first_made;
    for (uint32_t row = 1; clocks.items[row] != clock; row++)
        number += clocks.items[row] >= renamer->first_made;
    return number;
}

static Conjunction rename_conjunction(const Renamer *renamer, ClockSet clocks, Conjunction old) {
    Constraint *items = COPY_ARRAY(renamer->scratch, old.items, old.count);
    for (uint32_t at = 0; at < old.count; at++) {
        items[at].left = renamed(renamer, clocks, items[at].left);
        items[at].right = renamed(renamer, clocks, items[at].right);
    }
    return (Conjunction){items, old.count};
}

static Condition rename_condition(const Renamer *renamer, ClockSet clocks, Condition old) {
    Conjunction *items = COPY_ARRAY(renamer->scratch, old.items, old.count);
    for (uint32_t at = 0; at < old.count; at++)
        items[at] = rename_conjunction(renamer, clocks, items[at]);
    return (Condition){items, old.count};
}

static uint32_t rename_shape(const Renamer *renamer, const Shape *old) {
    Clock *clocks = NEW_ARRAY(renamer->scratch, Clock, old->clocks.count);
    for (uint32_t row = 0; row < old->clocks.count; row++)
        clocks[row] = renamed(renamer, old->clocks, old->clocks.items[row]);
    Shape shape = {{clocks, old->clocks.count},
                   rename_condition(renamer, old->clocks, old->invariant),
                   rename_condition(renamer, old->clocks, old->accepting),
                   old->urgent};
    return automaton_add_shape(renamer->task, renamer->to, &shape);
}

static uint32_t rename_label(const Renamer *renamer, ClockSet source, Edge edge) {
    const Label *old = automaton_label(renamer->from, edge);
    ClockSet target = automaton_shape(renamer->from, edge.target)->clocks;
    RowMap map;
    row_map_init(&map, target, source, old->update, 0);
    Assignment *assignments = NEW_ARRAY(renamer->scratch, Assignment, target.count);
    uint32_t count = 0;
    for (uint32_t row = 1; row < target.count; row++) {
        Assignment assignment = {renamed(renamer, target, target.items[row]),
                                 renamed(renamer, source, source.items[map.rows[row]]),
                                 map.has_offsets ? map.offsets[row] : 0};
        if (assignment.clock != assignment.from)
            assignments[count++] = assignment;
    }
    Label label = {old->action, rename_conjunction(renamer, source, old->guard),
                   .update = {assignments, count}};
    return automaton_add_label(renamer->task, renamer->to, &label);
}

static bool has_name(const Strings *names, const char *name) {
    for (uint32_t at = 0; at < names->count; at++)
        if (strcmp(names->items[at], name) == 0)
            return true;
    return false;
}

/* A made clock is named like none of `reserved`. */
static void name_clocks(Renamer *renamer, const Strings *reserved) {
    const Automaton *from = renamer->from;
    bool *kept = NEW_ARRAY(renamer->task, bool, renamer->first_made);
    uint32_t most_made = 0;
    for (uint32_t location = 0; location < from->locations.count; location++) {
        ClockSet clocks = automaton_shape(from, location)->clocks;
        uint32_t row = 0;
        for (; row < clocks.count && clocks.items[row] < renamer->first_made; row++)
            kept[clocks.items[row]] = true;
        most_made = clocks.count - row > most_made ? clocks.count - row : most_made;
    }
    Strings *names = &renamer->to->clock_names;
    names->count = 0;
    for (uint32_t clock = 0; clock < renamer->first_made; clock++) {
        renamer->new_numbers[clock] = names->count;
        if (kept[clock])
            names->items[names->count++] = names->items[clock];
    }
    renamer->new_first_made = names->count;
    for (uint32_t number = 1; names->count < renamer->new_first_made + most_made; number++) {
        const char *name = task_format(renamer->task, "t%u", number);
        if (!has_name(reserved, name))
            VECTOR_PUSH(renamer->task, *names, name);
    }
}

static Automaton *rename_clocks(Task *task, const Automaton *from, const Strings *reserved,
                                uint32_t *first_made) {
    Renamer renamer = {.task = task,
                       .from = from,
                       .to = automaton_like(task, from),
                       .first_made = *first_made,
                       .new_numbers = NEW_ARRAY(task, Clock, *first_made)};
    name_clocks(&renamer, reserved);
    renamer.to->location_names = from->location_names;
    for (uint32_t location = 0; location < from->locations.count; location++) {
        task_check(task);
        renamer.scratch = task_child(task);
        const Shape *shape = automaton_shape(from, location);
        automaton_add_location(task, renamer.to, rename_shape(&renamer, shape), NULL);
        Edges edges = automaton_edges(from, location);
        for (uint32_t at = 0; at < edges.count; at++)
            automaton_add_edge(task, renamer.to, location,
                               (Edge){edges.items[at].target,
                                      rename_label(&renamer, shape->clocks, edges.items[at])});
        task_delete(renamer.scratch);
    }
    *first_made = renamer.new_first_made;
    return renamer.to;
}

/* Merging locations. Each class takes the place of its first location. */

typedef struct {
    Task *task, *scratch;
    const Automaton *from;
    Automaton *to;
    const uint32_t *merged; /* for each location, the new one */
} Merger;

static bool lead_alike(const Merger *merger, Edge left, Edge right) {
    const Label *first = automaton_label(merger->from, left);
    const Label *second = automaton_label(merger->from, right);
    return first->action == second->action &&
           merger->merged[left.target] == merger->merged[right.target] &&
           first->update.count == second->update.count &&
           memcmp(first->update.items, second->update.items,
                  first->update.count * sizeof(Assignment)) == 0;
}

/* The union of the guards, in no more conjunctions than they are. */
static Condition join_guards(Task *task, ClockSet clocks, Condition guards) {
    if (guards.count == 1)
        return guards;
    Federation joined = federation_of_condition(task, clocks, guards);
    federation_merge(&joined);
    if (joined.count > 1) {
        Bound *universe = zone_new(task, clocks.count);
        dbm_universe(universe, clocks.count);
        Federation outside = zone_minus(task, universe, &joined);
        joined = loosen(task, &joined, &outside);
    }
    return federation_condition(task, &joined, clocks);
}

static void merge_edges(const Merger *merger, uint32_t location) {
    Edges edges = automaton_edges(merger->from, location);
    bool *done = NEW_ARRAY(merger->scratch, bool, edges.count);
    Conjunction *guards = NEW_ARRAY(merger->scratch, Conjunction, edges.count);
    for (uint32_t first = 0; first < edges.count; first++) {
        if (done[first])
            continue;
        uint32_t count = 0;
        for (uint32_t at = first; at < edges.count; at++) {
            if (lead_alike(merger, edges.items[first], edges.items[at])) {
                guards[count++] = automaton_label(merger->from, edges.items[at])->guard;
                done[at] = true;
            }
        }
        Condition joined =
            join_guards(merger->scratch, automaton_shape(merger->from, location)->clocks,
                        (Condition){guards, count});
        Label label = *automaton_label(merger->from, edges.items[first]);
        for (uint32_t at = 0; at < joined.count; at++) {
            label.guard = joined.items[at];
            automaton_add_edge(merger->task, merger->to, merger->merged[location],
                               (Edge){merger->merged[edges.items[first].target],
                                      automaton_add_label(merger->task, merger->to, &label)});
        }
    }
}

static Automaton *merge_locations(Task *task, const Automaton *from) {
    uint32_t *merged = partition_locations(task, from);
    uint32_t *numbers = NEW_ARRAY(task, uint32_t, from->locations.count); /* by class, plus one */
    Indices firsts = {0};
    for (uint32_t location = 0; location < from->locations.count; location++) {
        if (!numbers[merged[location]]) {
            VECTOR_PUSH(task, firsts, location);
            numbers[merged[location]] = firsts.count;
        }
        merged[location] = numbers[merged[location]] - 1;
    }
    Merger merger = {
        .task = task, .from = from, .to = automaton_like(task, from), .merged = merged};
    for (uint32_t at = 0; at < firsts.count; at++) {
        task_check(task);
        uint32_t location = firsts.items[at];
        automaton_add_location(
            task, merger.to, automaton_add_shape(task, merger.to, automaton_shape(from, location)),
            NULL);
        VECTOR_PUSH(task, merger.to->location_names,
                    task_string(task, from->location_names.items[location]));
        merger.scratch = task_child(task);
        merge_edges(&merger, location);
        task_delete(merger.scratch);
    }
    return merger.to;
}

static void number_namesakes(Task *task, Strings *names) {
    Task *scratch = task_child(task);
    Interner known = {0};
    uint32_t *uses = NEW_ARRAY(scratch, uint32_t, names->count);
    for (uint32_t at = 0; at < names->count; at++) {
        uint32_t use = ++uses[interner_add_string(scratch, &known, names->items[at])];
        if (use > 1)
            names->items[at] = task_format(task, "%s (%u)", names->items[at], use);
    }
    task_delete(scratch);
}

const Automaton *tester_minimize(Task *task, const Automaton *tester, uint32_t first_made,
                                 uint32_t *made_count) {
    const Strings *reserved = &tester->clock_names;
    for (Task *previous = NULL;;) {
        Task *round = task_child(task), *scratch = task_child(round);
        const Automaton *renamed_clocks =
            rename_clocks(scratch, automaton_reduce_clocks(scratch, tester), reserved, &first_made);
        Automaton *merged = merge_locations(round, renamed_clocks);
        bool settled = merged->edges.count == tester->edges.count &&
                       merged->locations.count == tester->locations.count;
        task_delete(scratch);
        task_delete(previous);
        if (settled) {
            number_namesakes(round, &merged->location_names);
            *made_count = merged->clock_names.count - first_made;
            return merged;
        }
        previous = round;
        tester = merged;
    }
}
