/* Partition refinement by signatures. All locations start in one class. In each round the stale
 * ones are grouped by their shape and by the classes that their labels lead to, and the groups
 * split off. One part of each class keeps its number, so its predecessors do not become stale. */
#include "core/tester/partition.h"

#include <stdlib.h>

#include "core/explore/predecessors.h"

typedef struct {
    uint32_t size;
    uint32_t stale_count; /* in this round */
    uint32_t heir;        /* the largest group of stale members, or NO_INDEX */
} Class;

/* The stale locations of one class that have the same signature. */
typedef struct {
    uint32_t size, old_class, new_class;
} Group;

typedef struct {
    Task *task;
    const Automaton *automaton;
    uint32_t *class_of;
    VECTOR(Class) classes;
    Predecessors predecessors;
    /* Locations with a successor that changed class: their signature is unlike that of any other
     * member of their class, since it names a class that is new. */
    Indices stale;
    bool *is_stale;
    VECTOR(Edge) signature;
} Refiner;

static void make_stale(Refiner *refiner, uint32_t location) {
    if (!refiner->is_stale[location])
        VECTOR_PUSH(refiner->task, refiner->stale, location);
    refiner->is_stale[location] = true;
}

static int compare_edges(const void *left_item, const void *right_item) {
    const Edge *left = left_item, *right = right_item;
    if (left->label != right->label)
        return left->label < right->label ? -1 : 1;
    return (left->target > right->target) - (left->target < right->target);
}

/* Numbers the location's class and shape, and its set of labels with their targets' classes. */
static uint32_t intern_signature(Refiner *refiner, Task *task, Interner *known, uint32_t location) {
    Edges edges = automaton_edges(refiner->automaton, location);
    VECTOR_RESERVE(refiner->task, refiner->signature, (size_t)edges.count + 1);
    Edge *items = refiner->signature.items;
    for (uint32_t at = 0; at < edges.count; at++)
        items[at] = (Edge){refiner->class_of[edges.items[at].target], edges.items[at].label};
    qsort(items, edges.count, sizeof *items, compare_edges);
    uint32_t count = 0;
    for (uint32_t at = 0; at < edges.count; at++)
        if (count == 0 || compare_edges(&items[count - 1], &items[at]) != 0)
            items[count++] = items[at];
    items[count++] =
        (Edge){refiner->class_of[location], refiner->automaton->locations.items[location].shape};
    return interner_add(task, known, items, count * sizeof *items);
}

/* A class goes on with its members that are not stale, or failing those with its largest group. */
static void split_classes(Refiner *refiner, Group *groups, uint32_t count) {
    for (uint32_t at = 0; at < count; at++) {
        Class *class = &refiner->classes.items[groups[at].old_class];
        class->stale_count += groups[at].size;
        if (class->heir == NO_INDEX || groups[at].size > groups[class->heir].size)
            class->heir = at;
    }
    for (uint32_t at = 0; at < count; at++) {
        Class *class = &refiner->classes.items[groups[at].old_class];
        groups[at].new_class = groups[at].old_class;
        if (class->heir == at && class->stale_count == class->size)
            continue;
        class->size -= groups[at].size;
        class->stale_count -= groups[at].size;
        groups[at].new_class = refiner->classes.count;
        VECTOR_PUSH(refiner->task, refiner->classes, (Class){groups[at].size, 0, NO_INDEX});
    }
    for (uint32_t at = 0; at < count; at++) {
        Class *class = &refiner->classes.items[groups[at].old_class];
        *class = (Class){class->size, 0, NO_INDEX};
    }
}

static void refine(Refiner *refiner) {
    Task *scratch = task_child(refiner->task);
    uint32_t count = refiner->stale.count;
    uint32_t *stale = COPY_ARRAY(scratch, refiner->stale.items, count);
    uint32_t *group_of = NEW_ARRAY(scratch, uint32_t, count);
    Group *groups = NEW_ARRAY(scratch, Group, count);
    Interner signatures = {0};
    for (uint32_t at = 0; at < count; at++) {
        task_check(refiner->task);
        group_of[at] = intern_signature(refiner, scratch, &signatures, stale[at]);
        groups[group_of[at]].size++;
        groups[group_of[at]].old_class = refiner->class_of[stale[at]];
        refiner->is_stale[stale[at]] = false;
    }
    refiner->stale.count = 0;
    split_classes(refiner, groups, interner_count(&signatures));
    for (uint32_t at = 0; at < count; at++) {
        Group group = groups[group_of[at]];
        if (group.new_class == group.old_class)
            continue;
        refiner->class_of[stale[at]] = group.new_class;
        const uint32_t *first = refiner->predecessors.first + stale[at];
        for (uint32_t from = first[0]; from < first[1]; from++)
            make_stale(refiner, refiner->predecessors.sources[from]);
    }
    task_delete(scratch);
}

uint32_t *partition_locations(Task *task, const Automaton *automaton) {
    uint32_t count = automaton->locations.count;
    Refiner refiner = {.automaton = automaton, .class_of = NEW_ARRAY(task, uint32_t, count)};
    refiner.task = task_child(task);
    refiner.is_stale = NEW_ARRAY(refiner.task, bool, count);
    refiner.predecessors = automaton_sources(refiner.task, automaton);
    VECTOR_PUSH(refiner.task, refiner.classes, (Class){count, 0, NO_INDEX});
    for (uint32_t location = 0; location < count; location++)
        make_stale(&refiner, location);
    while (refiner.stale.count > 0)
        refine(&refiner);
    task_delete(refiner.task);
    return refiner.class_of;
}
