#include "core/tester/rename.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Task *task, *scratch;
    const Automaton *from;
    Automaton *to;
    uint32_t first_made, new_first_made;
    Clock *new_numbers; /* of the product's clocks; 0 for those that no location keeps */
} Renamer;

static uint32_t count_made(const Renamer *renamer, ClockSet clocks) {
    uint32_t count = 0;
    while (clocks.items[clocks.count - 1 - count] >= renamer->first_made)
        count++;
    return count;
}

/* The new number of the product's `nth` clock that the tester keeps, but not among these. */
static Clock spare_clock(const Renamer *renamer, ClockSet clocks, uint32_t nth) {
    for (Clock clock = 1;; clock++)
        if (renamer->new_numbers[clock] && !clock_set_row(clocks, clock) && nth-- == 0)
            return renamer->new_numbers[clock];
}

/* The oldest made clocks are the first to borrow. */
static Clock renamed(const Renamer *renamer, ClockSet clocks, Clock clock) {
    if (clock < renamer->first_made)
        return renamer->new_numbers[clock];
    uint32_t made = count_made(renamer, clocks);
    uint32_t nth = clock_set_row(clocks, clock) - (clocks.count - made);
    uint32_t names = renamer->to->clock_names.count - renamer->new_first_made;
    uint32_t borrowed = made > names ? made - names : 0;
    return nth < borrowed ? spare_clock(renamer, clocks, nth)
                          : renamer->new_first_made + nth - borrowed;
}

static int compare_clocks(const void *left, const void *right) {
    return *(const Clock *)left - *(const Clock *)right;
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
    qsort(clocks, old->clocks.count, sizeof *clocks, compare_clocks);
    Shape shape = {{clocks, old->clocks.count},
                   rename_condition(renamer, old->clocks, old->invariant),
                   rename_condition(renamer, old->clocks, old->accepting),
                   .urgent = old->urgent};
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
                   .update = {assignments, count}, .parts = old->parts,
                   .part_count = old->part_count};
    return automaton_add_label(renamer->task, renamer->to, &label);
}

static bool has_name(const Strings *names, const char *name) {
    for (uint32_t at = 0; at < names->count; at++)
        if (strcmp(names->items[at], name) == 0)
            return true;
    return false;
}

static void name_clocks(Renamer *renamer, const Naming *naming) {
    const Automaton *from = renamer->from;
    uint32_t most_made = 0, most_clocks = 0;
    for (uint32_t at = 0; at < from->shapes.count; at++) {
        ClockSet clocks = from->shapes.items[at].clocks;
        uint32_t made = count_made(renamer, clocks);
        for (uint32_t row = 1; row < clocks.count - made; row++)
            renamer->new_numbers[clocks.items[row]] = 1;
        most_made = made > most_made ? made : most_made;
        most_clocks = clocks.count > most_clocks ? clocks.count : most_clocks;
    }
    Strings *names = &renamer->to->clock_names;
    names->count = 1;
    for (uint32_t clock = 1; clock < renamer->first_made; clock++) {
        if (renamer->new_numbers[clock]) {
            renamer->new_numbers[clock] = names->count;
            names->items[names->count++] = names->items[clock];
        }
    }
    renamer->new_first_made = names->count;
    uint32_t wanted = naming->borrows ? most_clocks : names->count + most_made;
    for (uint32_t number = 1; names->count < wanted; number++) {
        const char *name = task_format(renamer->task, "t%u", number);
        if (!has_name(naming->reserved, name))
            VECTOR_PUSH(renamer->task, *names, name);
    }
}

const Automaton *tester_rename_clocks(Task *task, const Automaton *from, Naming *naming) {
    Renamer renamer = {.task = task,
                       .from = from,
                       .to = automaton_like(task, from),
                       .first_made = naming->first_made,
                       .new_numbers = NEW_ARRAY(task, Clock, naming->first_made)};
    name_clocks(&renamer, naming);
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
    naming->first_made = renamer.new_first_made;
    return renamer.to;
}
