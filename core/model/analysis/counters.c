#include "core/model/analysis/counters.h"

#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"

typedef struct {
    int64_t other_reads;
    bool is_compared;
    int32_t largest; /* of the values that it is compared with */
} Counter;

/* The term must read a plain `int` of the state that is not part of an array or a struct. */
static Counter *counter_of(Counter *counters, const Term *term) {
    return term_is_plain_place(term) && term->variable->storage == STORAGE_STATE &&
                   term->variable->type == &type_int
               ? &counters[term->variable->first_cell]
               : NULL;
}

static void note_comparison(Counter *counter, Ranges *ranges, const Term *other) {
    if (!counter)
        return;
    int32_t largest = ranges_of_term(ranges, other).greatest;
    if (!counter->is_compared || largest > counter->largest)
        counter->largest = largest;
    counter->is_compared = true;
    counter->other_reads--;
}

static void find_comparisons(Counter *counters, Ranges *ranges, const Term *term) {
    if (!term)
        return;
    if (term->kind == TERM_ARITHMETIC && operator_compares(term->first->next->joint)) {
        note_comparison(counter_of(counters, term->first), ranges, term->first->next);
        note_comparison(counter_of(counters, term->first->next), ranges, term->first);
    }
    for (const Term *operand = term->first; operand; operand = operand->next)
        find_comparisons(counters, ranges, operand);
}

/* The k of a statement `s += k`, `s++` or `s = s + k`, for a constant k > 0; otherwise 0. */
static int32_t increment_of(const Term *write) {
    if (write->kind != TERM_ASSIGN || !write->is_discarded)
        return 0;
    const Term *value = write->last;
    if (write->operation == OPERATOR_NONE && value->kind == TERM_ARITHMETIC &&
        value->first->next == value->last && value->last->joint == OPERATOR_ADD &&
        term_is_plain_place(value->first) && value->first->variable == write->first->variable)
        value = value->last;
    else if (write->operation != OPERATOR_ADD)
        return 0;
    return value->kind == TERM_CONSTANT && value->value > 0 && value->value <= INT16_MAX
               ? value->value
               : 0;
}

/* Makes the statement `s = (s + k) <? ceiling`. */
static void saturate(Task *task, Term *write, int32_t ceiling) {
    Term *sum = term_arithmetic(task, OPERATOR_ADD, term_place(task, write->first->variable, 0, 1),
                                term_constant(task, increment_of(write)));
    write->operation = OPERATOR_NONE;
    write->last = write->first;
    term_append(write, term_arithmetic(task, OPERATOR_MINIMUM, sum, term_constant(task, ceiling)));
}

void network_saturate_counters(Network *network, Ranges *ranges) {
    const Checker *checker = network->checker;
    Counter *counters = NEW_ARRAY(checker->scratch, Counter, checker->inventory->cells.count);
    Footprint all = {.task = checker->scratch, .reach = FOOTPRINT_WRITTEN};
    footprint_add_network(&all, network);
    for (uint32_t i = 0; i < all.reads.count; i++)
        counters[all.reads.items[i]->variable->first_cell].other_reads++;
    for (uint32_t action = 0; action < network->carried.count; action++)
        for (uint32_t i = 0; i < network->carried.items[action].count; i++)
            counters[network->carried.items[action].items[i]].other_reads++;
    for (uint32_t i = 0; i < all.writes.count; i++)
        if (increment_of(all.writes.items[i]))
            counters[all.writes.items[i]->first->variable->first_cell].other_reads--;
    find_comparisons(counters, ranges, network->reach);
    for (uint32_t i = 0; network->purpose && i < network->purpose->edges.count; i++)
        find_comparisons(counters, ranges, network->purpose->edges.items[i].guard);

    for (uint32_t i = 0; i < all.writes.count; i++) {
        Term *write = all.writes.items[i];
        const Counter *counter = counter_of(counters, write->first);
        if (counter && counter->is_compared && counter->other_reads == 0 &&
            counter->largest < INT16_MAX && increment_of(write))
            saturate(checker->task, write, counter->largest < 0 ? 0 : counter->largest + 1);
    }
}
