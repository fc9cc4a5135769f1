/* Rounds of three steps: drop the clocks that nothing reads, number the rest anew, and merge the
 * locations that then cannot be told apart. Merging joins guards, which may leave another clock
 * unread, so the rounds go on until one removes no location and no edge. */
#include "core/tester/minimize.h"

#include <string.h>

#include "core/explore/explore.h"
#include "core/tester/loosen.h"
#include "core/tester/partition.h"
#include "core/tester/rename.h"

typedef struct {
    Task *task, *scratch;
    const Automaton *from;
    Automaton *to;
    const uint32_t *merged; /* for each location, the new one */
} Merger;

static bool have_same_marks(const Label *first, const Label *second) {
    return first->part_count == second->part_count &&
           (first->part_count == 0 ||
            memcmp(first->parts, second->parts, first->part_count * sizeof *first->parts) == 0);
}

static bool lead_alike(const Merger *merger, Edge left, Edge right) {
    const Label *first = automaton_label(merger->from, left);
    const Label *second = automaton_label(merger->from, right);
    return first->action == second->action && have_same_marks(first, second) &&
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
        Conjunction always = {0};
        Federation universe = federation_of_condition(task, clocks, (Condition){&always, 1});
        joined = loosen(task, &joined, &universe, NULL);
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

/* Each class takes the place of its first location. */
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
    Naming naming = {.first_made = first_made, .reserved = &tester->clock_names};
    for (Task *previous = NULL;;) {
        Task *round = task_child(task), *scratch = task_child(round);
        const Automaton *renamed =
            tester_rename_clocks(scratch, automaton_reduce_clocks(scratch, tester), &naming);
        Automaton *merged = merge_locations(round, renamed);
        bool settled = merged->edges.count == tester->edges.count &&
                       merged->locations.count == tester->locations.count;
        task_delete(scratch);
        task_delete(previous);
        previous = round;
        tester = merged;
        if (settled) {
            number_namesakes(round, &merged->location_names);
            break;
        }
    }
    *made_count = tester->clock_names.count - naming.first_made;
    naming.borrows = true;
    return *made_count > 0 ? tester_rename_clocks(task, tester, &naming) : tester;
}
