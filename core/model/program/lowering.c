/* A guard's conjuncts are lowered from the left, as long as each compares a slot or a clock with a
 * constant. The rest stays a term, so that faults come in the same order. An update is lowered only
 * whole, if every statement stores a constant. */
#include "core/model/program/lowering.h"

#include "core/model/analysis/ranges.h"

static const Term never = {.kind = TERM_CONSTANT};

bool predicate_is_false(const Predicate *predicate) {
    return predicate->rest == &never;
}

Lowering lowering_new(const Network *network, Ranges *ranges, const int32_t *initial) {
    const Checker *checker = network->checker;
    const Inventory *inventory = checker->inventory;
    return (Lowering){.task = checker->task,
                      .scratch_task = checker->scratch,
                      .ranges = ranges,
                      .initial = initial,
                      .machine = {.task = checker->scratch,
                                  .cells = inventory->cells.items,
                                  .memory = inventory->values.items,
                                  .clock_names = inventory->clock_names.items},
                      .scratch = {.task = checker->scratch},
                      .footprint = {.task = checker->scratch, .reach = FOOTPRINT_POSSIBLE}};
}

static bool can_change(Lowering *lowering, const Term *place) {
    if (place->variable->first_slot == NO_INDEX)
        return false;
    ranges_units(lowering->ranges, place, &lowering->units);
    for (uint32_t i = 0; i < lowering->units.count; i++)
        if (ranges_is_written(lowering->ranges, lowering->units.items[i]))
            return true;
    return false;
}

static bool is_fixed(Lowering *lowering, Term *term) {
    if (!(term->traits & TRAIT_VARIES) || (term->traits & TRAIT_WRITES))
        return !(term->traits & TRAIT_WRITES);
    Footprint *footprint = &lowering->footprint;
    footprint_clear(footprint);
    footprint_add(footprint, term);
    for (uint32_t i = 0; i < footprint->reads.count; i++)
        if (can_change(lowering, footprint->reads.items[i]))
            return false;
    return footprint->locations.count == 0;
}

bool lower_constant(Lowering *lowering, Term *term, int32_t *value) {
    if (!is_fixed(lowering, term))
        return false;
    machine_start(&lowering->machine, lowering->initial);
    *value = machine_evaluate(&lowering->machine, term);
    return !machine_failed(&lowering->machine);
}

static uint32_t slot_of(const Term *term) {
    return term_is_plain_place(term) && term->variable->first_slot != NO_INDEX
               ? term->variable->first_slot + (uint32_t)term->value
               : NO_INDEX;
}

/* False if no value passes the test. */
static bool make_test(uint32_t slot, Operator comparison, int32_t value, SlotTest *test) {
    int64_t least = INT32_MIN;
    int64_t greatest = INT32_MAX;
    if (comparison == OPERATOR_UNEQUAL) {
        *test = (SlotTest){slot, (uint32_t)value + 1, UINT32_MAX - 1};
        return true;
    }
    if (comparison >= OPERATOR_AT_LEAST)
        least = (int64_t)value + (comparison == OPERATOR_GREATER);
    if (comparison <= OPERATOR_AT_MOST || comparison == OPERATOR_EQUAL)
        greatest = (int64_t)value - (comparison == OPERATOR_LESS);
    *test = (SlotTest){slot, (uint32_t)least, (uint32_t)(greatest - least)};
    return least <= greatest;
}

static bool as_test(Lowering *lowering, const Term *term, SlotTest *test) {
    bool negated = term->kind == TERM_NOT;
    term = negated ? term->first : term;
    uint32_t slot = slot_of(term);
    Operator comparison = OPERATOR_UNEQUAL;
    int32_t value = 0;
    if (term->kind == TERM_LOCATION) {
        slot = term->size;
        comparison = OPERATOR_EQUAL;
        value = term->value;
    } else if (term->kind == TERM_ARITHMETIC && term->first->next == term->last &&
               operator_compares(term->last->joint)) {
        comparison = term->last->joint;
        if (lower_constant(lowering, term->last, &value)) {
            slot = slot_of(term->first);
        } else if (lower_constant(lowering, term->first, &value)) {
            slot = slot_of(term->last);
            comparison = operator_mirrored(comparison);
        }
    }
    return slot != NO_INDEX &&
           make_test(slot, negated ? operator_negated(comparison) : comparison, value, test);
}

/* Adds one conjunct to the tests or to `clocks`. False if it has to be left to a machine. */
static bool lower_conjunct(Lowering *lowering, Term *term, Condition *clocks) {
    SlotTest test;
    if (is_fixed(lowering, term) &&
        (term->kind == TERM_CONSTRAINT || !(term->traits & TRAIT_CLOCKED))) {
        machine_start(&lowering->machine, lowering->initial);
        Condition cases = cases_of_term(&lowering->scratch, &lowering->machine, term);
        if (machine_failed(&lowering->machine) || cases.count > 1)
            return false;
        *clocks = cases_and(&lowering->scratch, *clocks, cases);
        return true;
    }
    if (!as_test(lowering, term, &test))
        return false;
    VECTOR_PUSH(lowering->scratch_task, lowering->tests, test);
    return true;
}

Predicate lower_predicate(Lowering *lowering, Term *term) {
    if (!term)
        return (Predicate){0};
    lowering->tests.count = 0;
    lowering->scratch.used = 0;
    Condition clocks = cases_true;
    Term *rest = term->kind == TERM_AND ? term->first : term;
    while (rest && clocks.count && lower_conjunct(lowering, rest, &clocks))
        rest = rest->next;
    if (clocks.count == 0)
        return (Predicate){.rest = &never};
    Conjunction constraints = clocks.items[0];
    constraints.items = COPY_ARRAY(lowering->task, constraints.items, constraints.count);
    return (Predicate){COPY_ARRAY(lowering->task, lowering->tests.items, lowering->tests.count),
                       lowering->tests.count, constraints, rest};
}

static bool lower_statement(Lowering *lowering, Term *statement) {
    if (statement->kind == TERM_SET_CLOCK) {
        int32_t value = 0;
        int32_t clock = 0;
        /* In x = y = 0, the inner setting gives the value. */
        bool is_nested = statement->last->kind == TERM_SET_CLOCK;
        if (!lower_constant(lowering, statement->first, &clock) ||
            !(is_nested ? lower_statement(lowering, statement->last)
                        : lower_constant(lowering, statement->last, &value)))
            return false;
        machine_start(&lowering->machine, lowering->initial);
        machine_evaluate(&lowering->machine, statement);
        return !machine_failed(&lowering->machine);
    }
    SlotValue store = {0};
    if (statement->kind != TERM_ASSIGN || statement->operation != OPERATOR_NONE ||
        !term_is_plain_place(statement->first) ||
        !lower_constant(lowering, statement->last, &store.value))
        return false;
    const Type *type = lowering->machine.cells[term_first_cell(statement->first)].type;
    store.slot = slot_of(statement->first);
    if (store.slot != NO_INDEX)
        VECTOR_PUSH(lowering->scratch_task, lowering->stores, store);
    return store.value >= type->least && store.value <= type->greatest;
}

Effect lower_effect(Lowering *lowering, Term *update) {
    lowering->stores.count = 0;
    lowering->machine.assignments.count = 0;
    for (Term *statement = update ? update->first : NULL; statement; statement = statement->next)
        if (!statement->is_dropped && !lower_statement(lowering, statement))
            return (Effect){.term = update};
    uint32_t stores = lowering->stores.count;
    uint32_t clocks = lowering->machine.assignments.count;
    return (Effect){
        .stores = {COPY_ARRAY(lowering->task, lowering->stores.items, stores), stores},
        .clocks = {COPY_ARRAY(lowering->task, lowering->machine.assignments.items, clocks),
                   clocks}};
}
