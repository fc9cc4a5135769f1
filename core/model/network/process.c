/* The locations and edges of one process. */
#include <string.h>

#include "core/base/limits.h"
#include "core/model/network/building.h"

enum { LONGEST_LABEL_IN_NAME = 60 };

void network_add_location(Checker *checker, Process *process, const char *name) {
    interner_add_string(checker->scratch, &process->location_names, name);
    VECTOR_PUSH(checker->scratch, process->locations, (NetworkLocation){0});
}

Process *network_process_new(Checker *checker, const char *name, const AutomatonSource *source) {
    Process *process = NEW(checker->scratch, Process);
    process->names = (Namespace){.name = task_string(checker->task, name),
                                 .locations = &process->location_names,
                                 .scope = {.parent = &checker->globals}};
    process->source = source;
    if (!source)
        return process;
    VECTOR_RESERVE(checker->scratch, process->locations, source->locations.count);
    for (uint32_t i = 0; i < source->locations.count; i++) {
        task_check(checker->scratch);
        const LocationSource *location = &source->locations.items[i];
        if (checker_add_name(checker, &process->location_names, &location->name, "location"))
            VECTOR_PUSH(checker->scratch, process->locations,
                        (NetworkLocation){.source = location, .kind = location->kind});
    }
    process->initial =
        checker_find(checker, &process->location_names, &source->initial, "location");
    if (!source->initial.text && checker->diagnostics->error_count == 0)
        diagnostics_error(checker->diagnostics, source->place, "%s has no initial location", name);
    return process;
}

NetworkEdge network_edge_between(Checker *checker, const Process *process,
                                 const EdgeSource *source) {
    uint32_t from = checker_find(checker, &process->location_names, &source->from, "location");
    uint32_t to = checker_find(checker, &process->location_names, &source->to, "location");
    return (NetworkEdge){
        .from = from, .to = to, .part = NO_INDEX, .action = NO_ACTION, .source = source};
}

static bool is_blank(const Syntax *syntax) {
    return syntax->kind == SYNTAX_LIST && syntax->count == 0;
}

static Term *without_effects(Checker *checker, const Syntax *at, Term *term, const char *noun) {
    if (!(term->traits & TRAIT_WRITES))
        return term;
    return checker_error(checker, at, "%s must not change variables or clocks%s", noun,
                         at->kind == SYNTAX_ASSIGN && at->operation == OPERATOR_NONE
                             ? ": to compare, write \"==\""
                             : "")
        .term;
}

Term *network_predicate(Checker *checker, const Syntax *syntax, const char *noun) {
    if (is_blank(syntax))
        return NULL;
    checker->context.reads_clocks = true;
    Term *term = checker_as_truth(checker, syntax, checker_value(checker, syntax));
    checker->context.reads_clocks = false;
    return without_effects(checker, syntax, term, noun);
}

/* True if, whatever the data, the term's clock constraints come to one conjunction. */
static bool is_convex(const Term *term, bool negated) {
    if (!(term->traits & TRAIT_CLOCKED))
        return true;
    if (term->kind == TERM_CONSTRAINT)
        return term->operation != (negated ? OPERATOR_EQUAL : OPERATOR_UNEQUAL);
    if (term->kind == TERM_CONDITIONAL && (term->first->traits & TRAIT_CLOCKED))
        return false;
    bool chooses = term->kind == (negated ? TERM_AND : TERM_OR);
    uint32_t clocked = 0;
    for (const Term *operand = term->first; operand; operand = operand->next) {
        clocked += (operand->traits & TRAIT_CLOCKED) != 0;
        if (!is_convex(operand, negated != (term->kind == TERM_NOT)))
            return false;
    }
    return !chooses || clocked == 1;
}

static Term *check_invariant(Checker *checker, const Snippet *snippet) {
    if (!snippet->text)
        return NULL;
    const Syntax *syntax = checker_parse(checker, snippet, GRAMMAR_PREDICATE);
    Term *term = network_predicate(checker, syntax, "an invariant");
    if (term && !is_convex(term, false))
        checker_error(checker, syntax,
                      "the clock constraints of an invariant must be a conjunction: join them with "
                      "&&, and leave out !=");
    return term;
}

/* An edge's labels, parsed once for all the values of its `select`. NULL for those left out. */
typedef struct {
    const Syntax *sync, *guard, *update;
} Labels;

static const Syntax *parse_label(Checker *checker, const Snippet *snippet, Grammar grammar) {
    return snippet_is_blank(snippet) ? NULL : checker_parse(checker, snippet, grammar);
}

static bool is_urgent(const Network *network, const Term *channel) {
    if (channel->kind == TERM_CONDITIONAL)
        return is_urgent(network, channel->first->next) || is_urgent(network, channel->last);
    if (channel->kind == TERM_CONSTANT)
        return network->channels[channel->value].type->is_urgent;
    return channel->kind == TERM_PLACE &&
           network->checker->inventory->cells.items[term_first_cell(channel)].type->is_urgent;
}

static void check_sync(Network *network, const Labels *labels, NetworkEdge *edge) {
    Checker *checker = network->checker;
    const Syntax *syntax = labels->sync;
    Value value = checker_value(checker, syntax);
    if (value.type->kind != TYPE_CHANNEL) {
        if (value.type->kind != TYPE_BROKEN)
            checker_error(checker, syntax, "this is %s, but a channel is needed here",
                          type_noun(value.type));
        return;
    }
    edge->sync = syntax->flags & SYNTAX_IS_SENDING ? SYNC_SEND : SYNC_RECEIVE;
    edge->channel = without_effects(checker, syntax, checker_read(checker, value), "a sync");
    if (edge->guard && (edge->guard->traits & TRAIT_CLOCKED) && is_urgent(network, edge->channel))
        checker_error(checker, labels->guard,
                      "an edge on an urgent channel cannot have a guard over clocks");
}

static void add_edge(Network *network, Process *process, const Labels *labels, NetworkEdge edge) {
    Checker *checker = network->checker;
    if (++network->edge_count > LIMIT_EXPANDED_EDGES)
        failure_raise(FAILURE_LIMIT,
                      "with templates and select expanded, the model has more than %d edges "
                      "(LIMIT_EXPANDED_EDGES)",
                      LIMIT_EXPANDED_EDGES);
    if (labels->guard)
        edge.guard = network_predicate(checker, labels->guard, "a guard");
    checker->context.is_dead = edge.guard && term_is_constant(edge.guard, 0);
    if (labels->sync)
        check_sync(network, labels, &edge);
    if (labels->update)
        edge.update = checker_statements(checker, labels->update);
    checker->context.is_dead = false;
    VECTOR_PUSH(checker->scratch, process->edges, edge);
}

/* Declares the names, each at its first value. False after an error. */
static bool begin_select(Checker *checker, const Syntax *select) {
    uint64_t count = 1;
    bool is_whole = select->kind == SYNTAX_LIST;
    /* Until all ranges are known the names stay hidden, so that no range depends on one. */
    Scope *names = checker->context.scope;
    Scope outside = {.parent = names->parent};
    for (const Syntax *binding = select->first; binding; binding = binding->next) {
        checker->context.scope = &outside;
        const Type *range = checker_range(checker, binding->first);
        checker->context.scope = names;
        is_whole &= range != NULL;
        range = range ? range : &type_bool;
        checker_define(checker, binding,
                       (Symbol){.kind = SYMBOL_CONSTANT, .type = range, .value = range->least});
        if (count <= LIMIT_SELECT_VALUES)
            count *= type_value_count(range);
    }
    if (count > LIMIT_SELECT_VALUES)
        checker_error(checker, select, "this select has more than %d values (LIMIT_SELECT_VALUES)",
                      LIMIT_SELECT_VALUES);
    return is_whole && count <= LIMIT_SELECT_VALUES;
}

/* Counts like an odometer, with the last name fastest. False after the last combination. */
static bool advance_select(Scope *scope) {
    for (Symbol *name = scope->latest; name; name = name->earlier) {
        if (name->value < name->type->greatest) {
            name->value++;
            return true;
        }
        name->value = name->type->least;
    }
    return false;
}

static void add_label_to_name(Text *name, const EdgeSource *source) {
    bool has_action = source->action.text && *source->action.text;
    if (!has_action && snippet_is_blank(&source->sync))
        return;
    text_add(name, " (");
    size_t start = name->length;
    for (const char *at = has_action ? source->action.text : source->sync.text; *at; at++) {
        if (name->length - start >= LONGEST_LABEL_IN_NAME && ((unsigned char)*at & 0xC0) != 0x80)
            break;
        if (has_action || !strchr(" \t\r\n", *at))
            text_add_char(name, *at);
    }
    text_add_char(name, ')');
}

static uint32_t add_part(Network *network, uint32_t index, const NetworkEdge *edge, Text *name) {
    Checker *checker = network->checker;
    const EdgeSource *source = edge->source;
    text_clear(name);
    text_add(name, network->processes.items[index]->names.name);
    text_add(name, ": ");
    text_add(name, source->from.text);
    text_add(name, " -> ");
    text_add(name, source->to.text);
    add_label_to_name(name, source);
    for (;;) {
        uint32_t id = interner_add_string(checker->scratch, &network->part_names, name->bytes);
        if (id == network->part_name_uses.count)
            break;
        text_add_format(name, " #%u", ++network->part_name_uses.items[id]);
    }
    VECTOR_PUSH(checker->scratch, network->part_name_uses, 1);
    VECTOR_PUSH(checker->task, network->parts,
                (Part){task_string(checker->task, name->bytes), index, edge->from, edge->to,
                       source->place});
    return network->parts.count - 1;
}

static uint32_t find_action(Network *network, const Snippet *name) {
    if (!name->text || !*name->text)
        return NO_ACTION;
    uint32_t action = checker_find(network->checker, &network->alphabet.names, name, "action");
    if (action != NO_ACTION && action == network->restart)
        diagnostics_error(network->checker->diagnostics, name->place,
                          "\"%s\" is the restart, whose edges are implied: it cannot label one",
                          name->text);
    return action;
}

static void check_edge(Network *network, uint32_t index, const EdgeSource *source, Text *name) {
    Checker *checker = network->checker;
    Process *process = network->processes.items[index];
    NetworkEdge edge = network_edge_between(checker, process, source);
    edge.action = find_action(network, &source->action);
    if (edge.from != NO_INDEX && edge.to != NO_INDEX) {
        edge.part = add_part(network, index, &edge, name);
        edge.is_committed = process->locations.items[edge.from].kind == LOCATION_COMMITTED;
    }
    Scope scope = {.parent = &process->names.scope};
    checker->context.scope = &scope;
    size_t errors = checker->diagnostics->error_count;
    const Syntax *select = parse_label(checker, &source->select, GRAMMAR_SELECT);
    Labels labels = {.guard = parse_label(checker, &source->guard, GRAMMAR_PREDICATE)};
    labels.sync = parse_label(checker, &source->sync, GRAMMAR_SYNC);
    labels.update = parse_label(checker, &source->update, GRAMMAR_UPDATE);
    if (!select || begin_select(checker, select)) {
        do
            add_edge(network, process, &labels, edge);
        while (checker->diagnostics->error_count == errors && advance_select(&scope));
    }
    checker->context.scope = &process->names.scope;
}

void network_check_process(Network *network, uint32_t index) {
    Checker *checker = network->checker;
    Process *process = network->processes.items[index];
    const AutomatonSource *source = process->source;
    checker->context = (Context){.scope = &process->names.scope};
    for (uint32_t i = 0, kept = 0; i < source->locations.count; i++) {
        Term *invariant = check_invariant(checker, &source->locations.items[i].invariant);
        if (kept < process->locations.count &&
            process->locations.items[kept].source == &source->locations.items[i])
            process->locations.items[kept++].invariant = invariant;
    }
    Text name = {.task = checker->scratch};
    VECTOR_RESERVE(checker->scratch, process->edges, source->edges.count);
    for (uint32_t i = 0; i < source->edges.count; i++) {
        task_check(checker->scratch);
        check_edge(network, index, &source->edges.items[i], &name);
    }
    task_free(checker->scratch, name.bytes);
    checker->context = (Context){.scope = &checker->globals};
}
