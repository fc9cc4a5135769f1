/* Guards, invariants, syncs, updates and selects. */
#include "core/base/limits.h"
#include "core/model/network/building.h"

static bool is_blank(const Syntax *syntax) {
    return syntax->kind == SYNTAX_LIST && syntax->count == 0;
}

static const char *cure_for_effect(const Syntax *at) {
    if (at->kind != SYNTAX_ASSIGN)
        return "";
    bool negates = at->last->kind == SYNTAX_UNARY && at->last->operation == OPERATOR_NOT;
    if (at->operation == OPERATOR_DIVIDE || (at->operation == OPERATOR_NONE && negates))
        return ": to compare, write \"!=\" or \"==\"";
    return at->operation == OPERATOR_NONE ? ": to compare, write \"==\"" : "";
}

static Term *without_effects(Checker *checker, const Syntax *at, Term *term, const char *noun) {
    if (!(term->traits & TRAIT_WRITES))
        return term;
    return checker_error(checker, at, "%s must not change variables or clocks%s", noun,
                         cure_for_effect(at))
        .term;
}

Term *network_predicate(Checker *checker, const Syntax *syntax, const char *noun) {
    if (is_blank(syntax))
        return NULL;
    size_t errors = checker->diagnostics->error_count;
    checker->context.reads_clocks = true;
    Term *term = checker_as_truth(checker, syntax, checker_value(checker, syntax));
    checker->context.reads_clocks = false;
    if (checker->diagnostics->error_count == errors)
        checker_review_condition(checker, syntax, term);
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

Term *network_invariant(Checker *checker, const Snippet *snippet) {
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

void network_keep_edge(Network *network, Process *process, NetworkEdge edge) {
    task_check(network->checker->scratch);
    if (++network->edge_count > LIMIT_EXPANDED_EDGES)
        failure_raise(FAILURE_LIMIT,
                      "with templates and select expanded, the model has more than %d edges "
                      "(LIMIT_EXPANDED_EDGES)",
                      LIMIT_EXPANDED_EDGES);
    VECTOR_PUSH(network->checker->scratch, process->edges, edge);
}

static void add_edge(Network *network, Process *process, const Labels *labels, NetworkEdge edge) {
    Checker *checker = network->checker;
    if (labels->guard)
        edge.guard = network_predicate(checker, labels->guard, "a guard");
    checker->context.is_dead = edge.guard && term_is_constant(edge.guard, 0);
    if (labels->sync)
        check_sync(network, labels, &edge);
    if (labels->update)
        edge.update = checker_statements(checker, labels->update);
    checker->context.is_dead = false;
    network_keep_edge(network, process, edge);
}

/* Declares the names, each at its first value. The number of combinations: 0 if a range is empty,
 * or after an error. */
static uint64_t begin_select(Checker *checker, const Syntax *select) {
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
    return is_whole && count <= LIMIT_SELECT_VALUES ? count : 0;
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

void network_add_edges(Network *network, Process *process, NetworkEdge edge) {
    Checker *checker = network->checker;
    const EdgeSource *source = edge.source;
    Scope scope = {.parent = &process->names.scope};
    checker->context.scope = &scope;
    size_t errors = checker->diagnostics->error_count;
    const Syntax *select = parse_label(checker, &source->select, GRAMMAR_SELECT);
    Labels labels = {.guard = parse_label(checker, &source->guard, GRAMMAR_PREDICATE)};
    labels.sync = parse_label(checker, &source->sync, GRAMMAR_SYNC);
    labels.update = parse_label(checker, &source->update, GRAMMAR_UPDATE);
    uint64_t count = select ? begin_select(checker, select) : 1;
    if (count > 0) {
        size_t nodes = checker->nodes_checked;
        add_edge(network, process, &labels, edge);
        if (select)
            checker_foresee(checker, select, nodes, count);
        while (checker->diagnostics->error_count == errors && advance_select(&scope))
            add_edge(network, process, &labels, edge);
    }
    checker->context.scope = &process->names.scope;
}
