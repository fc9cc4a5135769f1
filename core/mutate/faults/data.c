/* Faults in data: constants, comparisons and updates.
 *
 * A fault in a label belongs to its edge. One in a function belongs to all the edges of a process
 * that call it, and one in a named constant to all that use it. */
#include <string.h>

#include "core/base/limits.h"
#include "core/model/analysis/side.h"
#include "core/mutate/faults/mutator.h"
#include "core/mutate/faults/wording.h"

/* A site, and the edges for which it is wrong. */
typedef struct {
    Site site;
    const char *place;
    Indices parts;
} Target;

typedef struct {
    const Variable *constant;
    Mutation mutation;
} ConstantUses;

typedef struct {
    Mutator *mutator;
    Task *task;
    Interner in_functions; /* the sites, of the present process */
    VECTOR(Target) shared;
    Interner constant_names;
    VECTOR(ConstantUses) constants;
} DataSearch;

static void offer(Mutator *mutator, const Target *target, MutationKind kind, uint32_t priority,
                  Mutation mutation, const char *words) {
    mutation.parts = target->parts;
    site_number(mutator->task, &mutation.sites, target->site.term);
    mutator_offer(mutator, kind, priority, mutation, target->place, words);
}

static bool is_stored(const Site *site) {
    return site->parent && site->parent->kind == TERM_ASSIGN && site->previous;
}

static const char *becomes(const Mutator *mutator, const Site *site, const char *replacement) {
    const char *words =
        words_for_change(mutator->task, site->label, site->term->origin, replacement);
    /* A local's first value, or a function's result, is all that its label shows. */
    bool stands_alone = is_stored(site) && site->label.start == site->term->origin.start;
    return stands_alone ? task_format(mutator->task, "for %s, %s",
                                      site->parent->first->variable->name, words)
                        : words;
}

static const char *about(const Mutator *mutator, const Site *site, const char *words) {
    return task_format(mutator->task, "\"%s\" %s", excerpt_text(mutator->task, site->term->origin),
                       words);
}

static void offer_other_operators(Mutator *mutator, const Target *target) {
    static const Operator mistakes[OPERATOR_NOT + 1][3] = {
        [OPERATOR_LESS] = {OPERATOR_AT_MOST, OPERATOR_AT_LEAST, OPERATOR_UNEQUAL},
        [OPERATOR_AT_MOST] = {OPERATOR_LESS, OPERATOR_GREATER, OPERATOR_EQUAL},
        [OPERATOR_AT_LEAST] = {OPERATOR_GREATER, OPERATOR_LESS, OPERATOR_EQUAL},
        [OPERATOR_GREATER] = {OPERATOR_AT_LEAST, OPERATOR_AT_MOST, OPERATOR_UNEQUAL},
        [OPERATOR_EQUAL] = {OPERATOR_UNEQUAL, OPERATOR_AT_LEAST, OPERATOR_AT_MOST},
        [OPERATOR_UNEQUAL] = {OPERATOR_EQUAL, OPERATOR_LESS, OPERATOR_GREATER},
        [OPERATOR_ADD] = {OPERATOR_SUBTRACT},
        [OPERATOR_SUBTRACT] = {OPERATOR_ADD},
        [OPERATOR_MULTIPLY] = {OPERATOR_ADD},
        [OPERATOR_DIVIDE] = {OPERATOR_MULTIPLY},
        [OPERATOR_REMAINDER] = {OPERATOR_DIVIDE},
        [OPERATOR_SHIFT_LEFT] = {OPERATOR_SHIFT_RIGHT},
        [OPERATOR_SHIFT_RIGHT] = {OPERATOR_SHIFT_LEFT},
        [OPERATOR_MINIMUM] = {OPERATOR_MAXIMUM},
        [OPERATOR_MAXIMUM] = {OPERATOR_MINIMUM},
        [OPERATOR_BIT_AND] = {OPERATOR_BIT_OR},
        [OPERATOR_BIT_OR] = {OPERATOR_BIT_AND},
    };
    const Site *site = &target->site;
    Operator own = site->term->joint;
    Excerpt sign = excerpt_operator(site->label, site->previous->origin, own);
    bool compares = operator_compares(own);
    for (uint32_t i = 0; sign.start && i < COUNT_OF(mistakes[own]) && mistakes[own][i]; i++)
        offer(mutator, target, compares ? MUTATION_COMPARISON_CHANGED : MUTATION_UPDATE_CHANGED,
              i + !compares, (Mutation){.edit = EDIT_JOIN, .value = mistakes[own][i]},
              words_for_change(mutator->task, site->label, sign,
                               words_for_operator(mistakes[own][i])));
}

static bool binds_tightly(const Term *operand) {
    return operand && operand->joint >= OPERATOR_POWER && operand->joint <= OPERATOR_REMAINDER;
}

static void offer_off_by_one(Mutator *mutator, const Target *target, Interval range) {
    const Site *site = &target->site;
    const Term *term = site->term;
    bool is_constant = term->kind == TERM_CONSTANT;
    for (int32_t amount = 1; amount >= -1; amount -= 2) {
        if (is_constant && (amount < 0 ? site->values.greatest <= range.least
                                       : site->values.least >= range.greatest))
            continue;
        const char *sum = words_for_sum(mutator->task, term->origin, amount);
        if (strchr(sum, ' ') &&
            (binds_tightly(term) || binds_tightly(term->next) || term->joint == OPERATOR_SUBTRACT))
            sum = task_format(mutator->task, "(%s)", sum);
        offer(mutator, target, is_constant ? MUTATION_CONSTANT_CHANGED : MUTATION_UPDATE_CHANGED,
              !is_constant, (Mutation){.edit = EDIT_ADD, .value = amount, .range = range},
              becomes(mutator, site, sum));
    }
}

static void offer_negation(Mutator *mutator, const Target *target, MutationKind kind) {
    const Site *site = &target->site;
    offer(mutator, target, kind, 0, (Mutation){.edit = EDIT_NEGATE},
          becomes(mutator, site, words_for_negation(mutator->task, site->term->origin)));
}

static void offer_other_stored_values(Mutator *mutator, const Target *target) {
    const Term *assignment = target->site.parent;
    const Cell *cells = mutator->network->checker->inventory->cells.items;
    const Type *type = cells[term_first_cell(assignment->first)].type;
    if (assignment->operation != OPERATOR_NONE)
        offer_off_by_one(mutator, target, INTERVAL_ALL);
    else if (type->kind == TYPE_BOOL)
        offer_negation(mutator, target, MUTATION_UPDATE_CHANGED);
    else
        offer_off_by_one(mutator, target, (Interval){type->least, type->greatest});
}

static bool is_connective(const Term *term) {
    return term->kind == TERM_AND || term->kind == TERM_OR;
}

static void offer_truth(Mutator *mutator, const Target *target, bool truth) {
    offer(mutator, target, MUTATION_COMPARISON_CHANGED, 1,
          (Mutation){.edit = EDIT_REPLACE, .value = truth},
          becomes(mutator, &target->site, truth ? "true" : "false"));
}

/* A guard that is never true is a missing edge, and a comparison is negated by its operator. */
static void offer_condition_faults(Mutator *mutator, const Target *target) {
    const Term *term = target->site.term, *parent = target->site.parent;
    if (!parent || parent->kind != TERM_OR)
        offer_truth(mutator, target, true);
    if (parent && parent->kind != TERM_AND)
        offer_truth(mutator, target, false);
    if (!is_connective(term) &&
        !(term->kind == TERM_ARITHMETIC && operator_compares(term->last->joint)))
        offer_negation(mutator, target, MUTATION_COMPARISON_CHANGED);
}

static bool is_condition(const Site *site) {
    const Term *parent = site->parent;
    return !(site->term->traits & (TRAIT_CLOCKED | TRAIT_WRITES)) &&
           site->term->kind != TERM_CONSTANT &&
           (!parent || is_connective(parent) ||
            (parent->kind == TERM_CONDITIONAL && !site->previous));
}

static bool changes_data(Mutator *mutator, Term *statement) {
    footprint_clear(&mutator->footprint);
    footprint_add(&mutator->footprint, statement);
    for (uint32_t i = 0; i < mutator->footprint.writes.count; i++)
        if (mutator->footprint.writes.items[i]->first->variable->storage == STORAGE_STATE)
            return true;
    return false;
}

static void offer_statement_faults(Mutator *mutator, const Target *target) {
    const Site *site = &target->site;
    Term *term = site->term;
    if (term->is_discarded && changes_data(mutator, term))
        offer(mutator, target, MUTATION_UPDATE_CHANGED, 0, (Mutation){.edit = EDIT_REPLACE},
              about(mutator, site, "is left out"));
    if (term->kind == TERM_ASSIGN && term->operation != OPERATOR_NONE && !term->last->origin.start)
        offer(mutator, target, MUTATION_UPDATE_CHANGED, 1,
              (Mutation){.edit = EDIT_STEP, .value = 2}, about(mutator, site, "steps by 2"));
    if (term->kind == TERM_SET_CLOCK && target->parts.count > 1)
        offer(mutator, target, MUTATION_RESET_LOST, 0, (Mutation){.edit = EDIT_SKIP_RESET},
              words_for_lost_reset(mutator->task, term));
}

static bool is_number_in_expression(const Site *site) {
    return site->term->kind == TERM_CONSTANT && site->parent &&
           (site->parent->kind == TERM_ARITHMETIC ||
            (site->parent->kind == TERM_CONDITIONAL && site->previous &&
             !(site->parent->traits & TRAIT_CLOCKED)));
}

static void offer_faults(Mutator *mutator, const Target *target) {
    const Site *site = &target->site;
    const Term *term = site->term;
    if (site->previous && site->parent->kind == TERM_ARITHMETIC)
        offer_other_operators(mutator, target);
    if (is_stored(site))
        offer_other_stored_values(mutator, target);
    else if (is_number_in_expression(site))
        offer_off_by_one(mutator, target, INTERVAL_ALL);
    else if (is_condition(site))
        offer_condition_faults(mutator, target);
    if (is_connective(term) && term->first != term->last)
        offer(mutator, target, MUTATION_COMPARISON_CHANGED, 2,
              (Mutation){.edit = EDIT_SWAP_CONNECTIVE},
              about(mutator, site, term->kind == TERM_AND ? "has || for &&" : "has && for ||"));
    offer_statement_faults(mutator, target);
}

/* A change to `v = i` would change the input that was sent. values.c has the faults for that. */
static bool states_input(const Mutator *mutator, const SystemEdge *edge, const Site *site) {
    const Term *assignment = is_stored(site) ? site->parent : site->term;
    if (edge->kind != ACTION_INPUT || assignment->kind != TERM_ASSIGN)
        return false;
    const Cell *cells = mutator->network->checker->inventory->cells.items;
    Indices carried = mutator->network->carried.items[edge->action];
    for (uint32_t i = 0; i < carried.count; i++)
        if (cells[carried.items[i]].variable == assignment->first->variable)
            return true;
    return false;
}

static void note_constants(DataSearch *search, const SystemEdge *edge, const Site *site) {
    Task *task = search->task;
    NamedConstants named = mutator_constants(search->mutator, edge->process, site->term->origin);
    for (uint32_t i = 0; i < named.count; i++) {
        uint32_t index = interner_add_string(task, &search->constant_names, named.items[i]->name);
        if (index == search->constants.count)
            VECTOR_PUSH(task, search->constants,
                        (ConstantUses){named.items[i], {.edit = EDIT_ADD, .range = INTERVAL_ALL}});
        Mutation *mutation = &search->constants.items[index].mutation;
        parts_add(task, &mutation->parts, edge->part);
        site_number(task, &mutation->sites, site->term);
    }
}

static void note_call(DataSearch *search, const SystemEdge *edge, const Site *site) {
    uint32_t index = site_number(search->task, &search->in_functions, site->term);
    if (index == search->shared.count) {
        const char *process = mutator_process(search->mutator, edge->process)->names.name;
        VECTOR_PUSH(search->task, search->shared,
                    (Target){.site = *site,
                             .place = task_format(search->task, "%s, in %s()", process,
                                                  site->function->name)});
    }
    parts_add(search->task, &search->shared.items[index].parts, edge->part);
}

static void search_edge(DataSearch *search, const SystemEdge *edge) {
    Mutator *mutator = search->mutator;
    const Sites *sites = mutator_sites(mutator, edge);
    Target target = {.place = edge->name};
    parts_add(search->task, &target.parts, edge->part);
    for (uint32_t i = 0; i < sites->list.count; i++) {
        const Site *site = &sites->list.items[i];
        if (states_input(mutator, edge, site))
            continue;
        if (site->term->kind == TERM_CONSTANT)
            note_constants(search, edge, site);
        target.site = *site;
        if (site->function)
            note_call(search, edge, site);
        else if (edge->is_sampled)
            offer_faults(mutator, &target);
    }
}

static void finish_process(DataSearch *search) {
    uint32_t most = LIMIT_MUTANTS / search->mutator->network->processes.count + 1;
    for (uint32_t i = 0; i < search->shared.count; i++)
        if (is_in_sample(i, search->shared.count, most * search->mutator->width))
            offer_faults(search->mutator, &search->shared.items[i]);
    search->shared.count = 0;
    interner_free(search->task, &search->in_functions);
}

static void offer_other_constant(Mutator *mutator, const ConstantUses *uses) {
    Mutation mutation = uses->mutation;
    if (interner_count(&mutation.sites) == 1 && mutation.parts.count == 1)
        return;
    for (mutation.value = -1; mutation.value <= 1; mutation.value += 2)
        mutator_offer(mutator, MUTATION_CONSTANT_CHANGED, 0, mutation, uses->constant->name,
                      mutation.value < 0 ? "each number that uses it is 1 less"
                                         : "each number that uses it is 1 more");
}

static void offer_other_initial_values(Mutator *mutator) {
    const Network *network = mutator->network;
    const Inventory *inventory = network->checker->inventory;
    Side system = side_of_processes(network, mutator->ranges, false);
    Side environment = side_of_processes(network, mutator->ranges, true);
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++) {
        const Cell *about = &inventory->cells.items[cell];
        uint32_t position = cell - about->variable->first_cell;
        if (!system.writes[cell] || environment.writes[cell] || !mutator->relevant[cell] ||
            !about->type->has_data || position >= mutator->width)
            continue;
        for (int32_t step = -1; step <= 1; step += 2) {
            int64_t value = (int64_t)inventory->values.items[cell] + step;
            if (value >= about->type->least && value <= about->type->greatest)
                mutator_offer(mutator, MUTATION_CONSTANT_CHANGED, position + 1,
                              (Mutation){.edit = EDIT_START_AT,
                                         .value = (int32_t)cell,
                                         .other = (int32_t)value},
                              cell_name(mutator->task, inventory->cells.items, cell),
                              task_format(mutator->task, "it starts at %d", (int32_t)value));
        }
    }
}

void offer_data_faults(Mutator *mutator) {
    DataSearch search = {.mutator = mutator, .task = mutator->task};
    const SystemEdge *edges = mutator->edges.items;
    for (uint32_t i = 0; i < mutator->edges.count; i++) {
        search_edge(&search, &edges[i]);
        if (i + 1 == mutator->edges.count || edges[i + 1].process != edges[i].process)
            finish_process(&search);
    }
    for (uint32_t i = 0; i < search.constants.count; i++)
        offer_other_constant(mutator, &search.constants.items[i]);
    offer_other_initial_values(mutator);
}
