/* The subset construction's zones are exact, and so name every clock. But a guard matters only
 * where some state is present, and an invariant only where a run can wait to. Each is loosened
 * outside of that, which is what lets minimization find clocks that nothing reads. */
#include "core/tester/emit.h"

#include <string.h>

#include "core/tester/loosen.h"

/* The locations of the product that a name spells out, and the length past which it stops early. */
enum { MEMBERS_NAMED = 3, LONG_NAME = 120 };

typedef struct {
    Task *task, *scratch;
    const Automaton *product;
    const SubsetAutomaton *subsets;
    Automaton *tester;
    uint32_t *numbers; /* of the construction's locations in the tester, plus one */
    Indices order;
} Emitter;

static uint32_t number_of(Emitter *emitter, uint32_t id) {
    if (!emitter->numbers[id]) {
        VECTOR_PUSH(emitter->task, emitter->order, id);
        emitter->numbers[id] = emitter->order.count;
    }
    return emitter->numbers[id] - 1;
}

static ClockSet clocks_of(const Emitter *emitter, const SubsetLocation *location) {
    Clock *clocks = NEW_ARRAY(emitter->scratch, Clock, location->dim);
    Clock made = emitter->product->clock_names.count;
    for (uint32_t row = 1; row < location->dim; row++)
        clocks[row] = location->anchors[row] ? location->anchors[row] : made++;
    Strings *names = &emitter->tester->clock_names;
    while (names->count < made)
        VECTOR_PUSH(emitter->task, *names, "");
    return (ClockSet){clocks, location->dim};
}

static const char *name_of(const Emitter *emitter, const Indices *members) {
    Text name = {.task = emitter->scratch};
    uint32_t named = 0;
    for (; named < members->count && named < MEMBERS_NAMED && name.length < LONG_NAME; named++) {
        text_add(&name, named ? " | " : "");
        automaton_print_location(&name, emitter->product, members->items[named]);
    }
    if (members->count > named)
        text_add_format(&name, " | %u more", members->count - named);
    return task_string(emitter->task, text_string(&name));
}

static bool is_urgent(const SubsetLocation *location) {
    uint32_t elapsed = location->dim - 1;
    for (uint32_t at = 0; at < location->present.count; at++)
        if (federation_zone(&location->present, at)[elapsed * location->dim] > BOUND_ZERO)
            return false;
    return true;
}

static Federation merged_copy(Task *task, const Federation *zones) {
    Federation copy = federation_new(task, zones->dim);
    federation_copy(&copy, zones);
    federation_merge(&copy);
    return copy;
}

/* Whoever is present was so all the time since entry, so the past adds nothing within reach. */
static Federation invariant_of(Task *task, const SubsetLocation *location, bool urgent) {
    Federation present = merged_copy(task, &location->present);
    federation_down(&present);
    Federation reach = federation_new(task, location->dim);
    if (!urgent)
        federation_push(&reach, location->reach);
    return loosen(task, &present, &reach, NULL);
}

static Update update_of(Emitter *emitter, const SubsetEdge *edge, ClockSet source) {
    ClockSet target = clocks_of(emitter, &emitter->subsets->items[edge->target]);
    Assignment *assignments = NEW_ARRAY(emitter->scratch, Assignment, target.count);
    uint32_t count = 0;
    for (uint32_t row = 1; row < target.count; row++) {
        ClockOrigin origin = row + 1 < target.count ? edge->origins[row - 1] : (ClockOrigin){0};
        if (source.items[origin.row] != target.items[row])
            assignments[count++] =
                (Assignment){target.items[row], source.items[origin.row], origin.value};
    }
    return (Update){assignments, count};
}

static bool lead_alike(const SubsetAutomaton *subsets, const SubsetEdge *left,
                       const SubsetEdge *right) {
    if (left->target != right->target || left->code_count != right->code_count ||
        (left->code_count &&
         memcmp(left->codes, right->codes, left->code_count * sizeof(uint32_t)) != 0))
        return false;
    for (uint32_t at = 0; at + 2 < subsets->items[left->target].dim; at++)
        if (left->origins[at].row != right->origins[at].row ||
            left->origins[at].value != right->origins[at].value)
            return false;
    return true;
}

static void emit_edges(Emitter *emitter, uint32_t source, Label label, const Federation *guard,
                       uint32_t target) {
    Condition cases = federation_condition(emitter->scratch, guard,
                                           automaton_shape(emitter->tester, source)->clocks);
    for (uint32_t at = 0; at < cases.count; at++) {
        label.guard = cases.items[at];
        automaton_add_edge(
            emitter->task, emitter->tester, source,
            (Edge){target, automaton_add_label(emitter->task, emitter->tester, &label)});
    }
}

/* Guards stay disjoint everywhere, not only where runs go, unless they lead alike. */
static void emit_action(Emitter *emitter, uint32_t source, const Federation *present,
                        const SubsetEdge *edges, uint32_t count) {
    Task *scratch = emitter->scratch;
    ClockSet clocks = automaton_shape(emitter->tester, source)->clocks;
    bool *done = NEW_ARRAY(scratch, bool, count);
    Federation taken = federation_new(scratch, clocks.count);
    for (uint32_t first = 0; first < count; first++) {
        if (done[first])
            continue;
        Federation guard = federation_new(scratch, clocks.count);
        for (uint32_t at = first; at < count; at++) {
            if (lead_alike(emitter->subsets, &edges[first], &edges[at])) {
                federation_add(&guard, edges[at].guard);
                done[at] = true;
            }
        }
        federation_merge(&guard);
        guard = loosen(scratch, &guard, present, &taken);
        federation_unite(&taken, &guard);
        Label label = {edges[first].action, .update = update_of(emitter, &edges[first], clocks),
                       .parts = edges[first].codes, .part_count = edges[first].code_count};
        emit_edges(emitter, source, label, &guard, number_of(emitter, edges[first].target));
    }
}

/* What was possible once has been so ever after, which spares the guard its upper bounds. */
static void emit_probe(Emitter *emitter, uint32_t source, const Federation *present,
                       const MarkWindow *probe) {
    Federation guard = merged_copy(emitter->scratch, &probe->where);
    federation_up(&guard);
    federation_intersect(&guard, present);
    federation_merge(&guard);
    guard = loosen(emitter->scratch, &guard, present, NULL);
    uint32_t code = mark_code(probe->mark, MARK_POSSIBLE);
    emit_edges(emitter, source, (Label){NO_ACTION, .parts = &code, .part_count = 1}, &guard,
               source);
}

static void emit_location(Emitter *emitter, const SubsetLocation *location) {
    Task *task = emitter->task, *scratch = emitter->scratch;
    Shape shape = {.clocks = clocks_of(emitter, location), .urgent = is_urgent(location)};
    Federation present = merged_copy(scratch, &location->present);
    Federation invariant = invariant_of(scratch, location, shape.urgent);
    Federation accepting = merged_copy(scratch, &location->accepting);
    accepting = loosen(scratch, &accepting, &present, NULL);
    shape.invariant = federation_condition(scratch, &invariant, shape.clocks);
    shape.accepting = federation_condition(scratch, &accepting, shape.clocks);
    uint32_t number = automaton_add_location(
        task, emitter->tester, automaton_add_shape(task, emitter->tester, &shape), NULL);
    VECTOR_PUSH(task, emitter->tester->location_names, name_of(emitter, &location->members));
    const SubsetEdge *edges = location->edges.items;
    for (uint32_t first = 0, end = 0; first < location->edges.count; first = end) {
        while (end < location->edges.count && edges[end].action == edges[first].action)
            end++;
        emit_action(emitter, number, &present, edges + first, end - first);
    }
    for (uint32_t at = 0; at < location->probes.count; at++)
        emit_probe(emitter, number, &present, &location->probes.items[at]);
}

Automaton *subsets_emit(Task *task, const Automaton *product, const SubsetAutomaton *subsets) {
    Model names = {.alphabet = product->alphabet,
                   .time_unit = product->time_unit,
                   .unaccepted_inputs = product->unaccepted_inputs,
                   .clock_names = product->clock_names.items,
                   .clock_count = product->clock_names.count};
    Emitter emitter = {.task = task,
                       .product = product,
                       .subsets = subsets,
                       .tester = automaton_for_model(task, &names),
                       .numbers = NEW_ARRAY(task, uint32_t, subsets->count)};
    number_of(&emitter, 0);
    for (uint32_t at = 0; at < emitter.order.count; at++) {
        task_check(task);
        emitter.scratch = task_child(task);
        emit_location(&emitter, &subsets->items[emitter.order.items[at]]);
        task_delete(emitter.scratch);
    }
    return emitter.tester;
}
