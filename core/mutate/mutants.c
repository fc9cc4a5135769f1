#include "core/mutate/mutants.h"

#include <string.h>

#include "core/base/text.h"
#include "core/mutate/edits.h"

typedef struct {
    Task *task;
    Mutants mutants;
    ClockScope scope;
    uint32_t automaton, index; /* of the location or edge in hand */
} Mutator;

const char *mutation_name(MutationKind kind) {
    static const char *const names[] = {
        [MUTATION_BOUND_MOVED] = "bound moved",       [MUTATION_OUTPUT_CHANGED] = "output changed",
        [MUTATION_OUTPUT_DROPPED] = "output dropped", [MUTATION_RESET_LOST] = "reset lost",
        [MUTATION_TARGET_CHANGED] = "target changed",
    };
    return names[kind];
}

Specification mutant_compile(Task *task, const Mutants *mutants, const Mutant *mutant) {
    SpecificationSource *source = COPY_ARRAY(task, mutants->original, 1);
    source->automata.items = COPY_ARRAY(task, source->automata.items, source->automata.count);
    AutomatonSource *automaton = &source->automata.items[mutant->automaton];
    if (mutant->edge) {
        automaton->edges.items = COPY_ARRAY(task, automaton->edges.items, automaton->edges.count);
        automaton->edges.items[mutant->index] = *mutant->edge;
    } else {
        automaton->locations.items =
            COPY_ARRAY(task, automaton->locations.items, automaton->locations.count);
        automaton->locations.items[mutant->index] = *mutant->location;
    }
    Diagnostics diagnostics = {.task = task};
    Specification scopes = {.whole = model_compile(task, source, NULL, MODEL_WHOLE, &diagnostics)};
    if (scopes.whole && scopes.whole->has_environment)
        scopes.system = model_compile(task, source, NULL, MODEL_SYSTEM_ALONE, &diagnostics);
    return scopes;
}

static const AutomatonSource *automaton_in_hand(const Mutator *mutator) {
    return &mutator->mutants.original->automata.items[mutator->automaton];
}

static const char *text_of(Snippet snippet) {
    return snippet.text ? snippet.text : "";
}

static Snippet snippet_of(const char *text) {
    return (Snippet){.text = *text ? text : NULL};
}

/* Labels from a UPPAAL file may span lines. */
static const char *describe(Task *task, const char *place, const char *old, const char *new) {
    char *text = *new ? task_format(task, "%s: \"%s\" becomes \"%s\"", place, old, new)
                      : task_format(task, "%s: \"%s\" is left out", place, old);
    for (char *at = text; (at = strpbrk(at, "\t\r\n"));)
        *at = ' ';
    return text;
}

/* The edge in hand, with `text` in the snippet at `offset`. */
static Mutant edge_mutant(const Mutator *mutator, MutationKind kind, size_t offset,
                          const char *text) {
    EdgeSource *edge =
        COPY_ARRAY(mutator->task, &automaton_in_hand(mutator)->edges.items[mutator->index], 1);
    const char *label = text_of(edge->action.text ? edge->action : edge->sync);
    const char *place =
        task_format(mutator->task, "%s: %s -> %s%s%s%s", mutator->scope.process, edge->from.text,
                    edge->to.text, *label ? " (" : "", label, *label ? ")" : "");
    Snippet *snippet = (Snippet *)((char *)edge + offset);
    const char *description = describe(mutator->task, place, text_of(*snippet), text);
    *snippet = snippet_of(text);
    return (Mutant){kind, description, mutator->automaton, mutator->index, .edge = edge};
}

static void add_edge_mutants(Mutator *mutator, MutationKind kind, size_t offset, Strings texts) {
    for (uint32_t at = 0; at < texts.count; at++)
        VECTOR_PUSH(mutator->task, mutator->mutants.list,
                    edge_mutant(mutator, kind, offset, texts.items[at]));
}

static bool add_if_it_compiles(Mutator *mutator, Mutant mutant) {
    Task *scratch = task_child(mutator->task);
    bool compiles = mutant_compile(scratch, &mutator->mutants, &mutant).whole != NULL;
    task_delete(scratch);
    if (compiles)
        VECTOR_PUSH(mutator->task, mutator->mutants.list, mutant);
    return compiles;
}

/* The first declared output whose name, up to any index, is `name`'s; or NO_INDEX. */
static uint32_t output_named(const Snippets *outputs, const char *name, size_t length) {
    for (uint32_t at = 0; at < outputs->count; at++) {
        const char *output = outputs->items[at].text;
        if (strncmp(output, name, length) == 0 && (!output[length] || output[length] == '['))
            return at;
    }
    return NO_INDEX;
}

/* An output is an edge's action or, with UPPAAL's meaning, its channel. Another channel may need
 * the old one's index, or none. */
static void mutate_output(Mutator *mutator, const EdgeSource *edge) {
    const Snippets *outputs = &mutator->mutants.original->outputs;
    bool is_channel = !edge->action.text && mutator->mutants.original->uppaal_semantics;
    size_t offset = is_channel ? offsetof(EdgeSource, sync) : offsetof(EdgeSource, action);
    const char *label = text_of(is_channel ? edge->sync : edge->action);
    label += strspn(label, " \t\r\n");
    size_t length = is_channel ? strcspn(label, " \t\r\n[!?") : strlen(label);
    uint32_t own = output_named(outputs, label, length);
    if (own == NO_INDEX)
        return;
    const char *direction = !is_channel ? "" : strrchr(label, '!') ? "!" : "?";
    const char *endings[] = {label + length, direction};
    for (uint32_t tried = 2; tried < 2 * outputs->count; tried++) {
        const char *other = task_format(mutator->task, "%s%s",
                                        outputs->items[(own + tried / 2) % outputs->count].text,
                                        endings[tried % 2]);
        if (strcmp(other, label) != 0 &&
            add_if_it_compiles(mutator,
                               edge_mutant(mutator, MUTATION_OUTPUT_CHANGED, offset, other)))
            break;
    }
    VECTOR_PUSH(mutator->task, mutator->mutants.list,
                edge_mutant(mutator, MUTATION_OUTPUT_DROPPED, offset, ""));
}

static void mutate_target(Mutator *mutator, const EdgeSource *edge) {
    const AutomatonSource *automaton = automaton_in_hand(mutator);
    uint32_t count = automaton->locations.count;
    for (uint32_t at = 0; count > 1 && at < count; at++)
        if (strcmp(automaton->locations.items[at].name.text, edge->to.text) == 0)
            VECTOR_PUSH(mutator->task, mutator->mutants.list,
                        edge_mutant(mutator, MUTATION_TARGET_CHANGED, offsetof(EdgeSource, to),
                                    automaton->locations.items[(at + 1) % count].name.text));
}

static void mutate_edge(Mutator *mutator, const EdgeSource *edge) {
    add_edge_mutants(mutator, MUTATION_BOUND_MOVED, offsetof(EdgeSource, guard),
                     edits_moving_a_bound(mutator->task, mutator->scope, edge->guard.text));
    mutate_output(mutator, edge);
    add_edge_mutants(mutator, MUTATION_RESET_LOST, offsetof(EdgeSource, update),
                     edits_losing_a_reset(mutator->task, mutator->scope, edge->update.text));
    mutate_target(mutator, edge);
}

static void mutate_location(Mutator *mutator, const LocationSource *location) {
    Task *task = mutator->task;
    Strings edits = edits_moving_a_bound(task, mutator->scope, location->invariant.text);
    for (uint32_t at = 0; at < edits.count; at++) {
        LocationSource *changed = COPY_ARRAY(task, location, 1);
        changed->invariant = snippet_of(edits.items[at]);
        const char *place = task_format(task, "%s.%s", mutator->scope.process, location->name.text);
        VECTOR_PUSH(task, mutator->mutants.list,
                    (Mutant){MUTATION_BOUND_MOVED,
                             describe(task, place, location->invariant.text, edits.items[at]),
                             mutator->automaton, mutator->index, .location = changed});
    }
}

Mutants mutants_of(Task *task, const SpecificationSource *specification, const Model *model) {
    Diagnostics diagnostics = {.task = task};
    const SpecificationSource *original =
        specification_instantiate(task, specification, &diagnostics);
    if (!original)
        failure_raise(FAILURE_INPUT, "%s", diagnostic_sentence(task, &diagnostics.errors.items[0]));
    Mutator mutator = {.task = task, .mutants.original = original, .scope.model = model};
    for (; mutator.automaton < original->automata.count; mutator.automaton++) {
        if (model->slots[mutator.automaton].in_environment)
            continue;
        const AutomatonSource *automaton = automaton_in_hand(&mutator);
        mutator.scope.process = automaton->name.text;
        for (mutator.index = 0; mutator.index < automaton->locations.count; mutator.index++)
            mutate_location(&mutator, &automaton->locations.items[mutator.index]);
        for (mutator.index = 0; mutator.index < automaton->edges.count; mutator.index++) {
            task_check(task);
            mutate_edge(&mutator, &automaton->edges.items[mutator.index]);
        }
    }
    return mutator.mutants;
}
