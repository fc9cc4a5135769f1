/* Purposes. A predicate stays one, and the other two forms become a process that only watches.
 *
 * Without a network, the same steps report the faults that show without a specification. */
#include <string.h>

#include "core/model/network/building.h"

typedef struct {
    Checker *checker;
    Network *network; /* or NULL */
    const PurposeSource *source;
    Process *process;
    Indices actions;
} Builder;

/* The values in "move(1,-2)", which alphabet_find has found well formed. */
static const int32_t *read_values(Builder *builder, const Snippet *name, uint32_t count) {
    int32_t *values = NEW_ARRAY(builder->checker->task, int32_t, count);
    if (!instance_values(name->text, count, values))
        diagnostics_error(builder->checker->diagnostics, name->place,
                          "this value does not fit in 32 bits");
    return values;
}

static void add_array_elements(Builder *builder, const char *name) {
    const Alphabet *alphabet = &builder->network->alphabet;
    size_t length = strlen(name);
    for (uint32_t i = 0; i < alphabet->actions.count; i++) {
        task_check(builder->checker->scratch);
        const char *element = alphabet->actions.items[i].name;
        if (strncmp(element, name, length) == 0 && element[length] &&
            strchr("[?!", element[length]))
            VECTOR_PUSH(builder->checker->scratch, builder->actions, i);
    }
}

/* Sets `actions` to what the name watches: an action, a family, one instance, a channel array or
 * both directions of a channel. */
static const int32_t *find_actions(Builder *builder, const Snippet *name) {
    Checker *checker = builder->checker;
    const Alphabet *alphabet = &builder->network->alphabet;
    const int32_t *values = NULL;
    uint32_t action = interner_find_string(&alphabet->names, name->text);
    if (action == NO_ACTION) {
        action = alphabet_find(alphabet, name->text);
        if (action != NO_ACTION)
            values = read_values(builder, name, alphabet->actions.items[action].value_count);
    }
    builder->actions.count = 0;
    if (action != NO_ACTION)
        VECTOR_PUSH(checker->scratch, builder->actions, action);
    else if (checker->uppaal_semantics)
        add_array_elements(builder, name->text);
    if (builder->actions.count == 0)
        checker_find(checker, &alphabet->names, name, "action");
    else if (action != NO_ACTION && action == builder->network->restart)
        diagnostics_error(checker->diagnostics, name->place,
                          "a purpose cannot watch the restart \"%s\", which starts it again too",
                          name->text);
    return values;
}

static void add_edges(Builder *builder, NetworkEdge edge, const Snippet *action) {
    if (!builder->network || !action->text)
        return;
    edge.values = find_actions(builder, action);
    for (uint32_t i = 0; i < builder->actions.count; i++) {
        edge.action = builder->actions.items[i];
        VECTOR_PUSH(builder->checker->scratch, builder->process->edges, edge);
    }
}

static void report_empty(Builder *builder, Place place, const char *message) {
    if (builder->checker->diagnostics->error_count == 0)
        diagnostics_error(builder->checker->diagnostics, place, "%s", message);
}

static void build_reach(Builder *builder) {
    const Snippet *reach = &builder->source->reach;
    const Syntax *syntax = checker_parse(builder->checker, reach, GRAMMAR_QUERY);
    if (snippet_is_blank(reach))
        diagnostics_error(builder->checker->diagnostics, reach->place,
                          "\"reach\" needs a predicate");
    else if (builder->network)
        builder->network->reach = network_predicate(builder->checker, syntax, "a purpose");
}

static void build_sequence(Builder *builder) {
    Checker *checker = builder->checker;
    Snippets sequence = builder->source->sequence;
    builder->process = network_process_new(checker, "purpose", NULL);
    for (uint32_t i = 0; i <= sequence.count; i++)
        network_add_location(checker, builder->process, task_format(checker->scratch, "Seen%u", i));
    builder->process->locations.items[sequence.count].is_accepting = true;
    for (uint32_t i = 0; i < sequence.count; i++)
        add_edges(builder, (NetworkEdge){.from = i, .to = i + 1, .part = NO_INDEX},
                  &sequence.items[i]);
    if (sequence.count == 0)
        report_empty(builder, builder->source->automaton.place,
                     "\"sequence\" needs at least one action");
}

static bool resets_own_clock(const Scope *clocks, const Syntax *item) {
    if (item->kind != SYNTAX_ASSIGN)
        return false;
    return item->first->kind == SYNTAX_NAME && scope_find_own(clocks, item->first->name) &&
           (item->last->kind != SYNTAX_ASSIGN || resets_own_clock(clocks, item->last));
}

static Term *check_resets(Builder *builder, const Snippet *snippet) {
    Checker *checker = builder->checker;
    const Scope *clocks = &builder->process->names.scope;
    const Syntax *list = checker_parse(checker, snippet, GRAMMAR_UPDATE);
    size_t errors = checker->diagnostics->error_count;
    for (const Syntax *item = list->first; item; item = item->next) {
        if (resets_own_clock(clocks, item))
            continue;
        Spelling spelling = {.wanted = item->first && item->first->name ? item->first->name : ""};
        checker_offer_scope(checker, &spelling, clocks);
        checker_error(checker, item, "a purpose only watches: it may reset only its own clocks%s",
                      spelling_hint(checker->scratch, &spelling));
    }
    if (!builder->network || !list->first || checker->diagnostics->error_count != errors)
        return NULL;
    Term *update = checker_statements(checker, list);
    for (const Term *item = update->first; item; item = item->next) {
        const Term *value = item;
        while (value->kind == TERM_SET_CLOCK)
            value = value->last;
        if (!(value->traits & TRAIT_BROKEN) && (value->kind != TERM_CONSTANT || value->value < 0))
            checker_error(checker, list,
                          "a purpose's clock can only be set to a constant from 0 up");
    }
    return update;
}

static void refuse_if_given(Builder *builder, const Snippet *snippet, const char *what) {
    if (!snippet_is_blank(snippet))
        diagnostics_error(builder->checker->diagnostics, snippet->place,
                          "a purpose only watches, so it has no %s", what);
}

static void build_edge(Builder *builder, const EdgeSource *source) {
    Checker *checker = builder->checker;
    NetworkEdge edge = network_edge_between(checker, builder->process, source);
    refuse_if_given(builder, &source->sync, "sync");
    refuse_if_given(builder, &source->select, "select");
    const Syntax *guard = checker_parse(checker, &source->guard, GRAMMAR_PREDICATE);
    if (builder->network)
        edge.guard = network_predicate(checker, guard, "a guard");
    edge.update = check_resets(builder, &source->update);
    if (!source->action.text)
        report_empty(builder, source->place, "each edge of a purpose needs an action");
    add_edges(builder, edge, &source->action);
}

static void build_automaton(Builder *builder) {
    Checker *checker = builder->checker;
    const PurposeSource *source = builder->source;
    Process *process = builder->process =
        network_process_new(checker, "purpose", &source->automaton);
    checker->context.scope = &process->names.scope;
    network_declare_clocks(checker, source->clocks);
    for (uint32_t i = 0; i < source->automaton.locations.count; i++) {
        const LocationSource *location = &source->automaton.locations.items[i];
        refuse_if_given(builder, &location->invariant, "invariants");
        if (location->kind != LOCATION_PLAIN)
            diagnostics_error(checker->diagnostics, location->place,
                              "a purpose only watches, so it has no urgent or committed locations");
    }
    for (uint32_t i = 0; i < source->accept.count; i++) {
        uint32_t location =
            checker_find(checker, &process->location_names, &source->accept.items[i], "location");
        if (location != NO_INDEX)
            process->locations.items[location].is_accepting = true;
    }
    for (uint32_t i = 0; i < source->automaton.edges.count; i++)
        build_edge(builder, &source->automaton.edges.items[i]);
    if (source->accept.count == 0)
        report_empty(builder, source->automaton.place, "\"accept\" needs at least one location");
    checker->context.scope = &checker->globals;
}

static Process *build(Checker *checker, Network *network, const PurposeSource *source) {
    Builder builder = {.checker = checker, .network = network, .source = source};
    checker->edition = source->edition;
    if (source->form == PURPOSE_REACH)
        build_reach(&builder);
    else if (source->form == PURPOSE_SEQUENCE)
        build_sequence(&builder);
    else
        build_automaton(&builder);
    return builder.process;
}

void network_add_purpose(Network *network, const PurposeSource *purpose) {
    network->purpose = build(network->checker, network, purpose);
}

void purpose_check_alone(Task *task, const PurposeSource *purpose, Diagnostics *diagnostics) {
    Task *scratch = task_child(task);
    build(checker_new(scratch, scratch, diagnostics), NULL, purpose);
    task_delete(scratch);
}
