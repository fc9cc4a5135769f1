/* Each process is analysed alone (Behrmann, Bouyer, Fleury and Larsen). Its guards and invariants
 * are listed as comparisons of a clock with the largest value that the other side can have. Each
 * comparison then spreads backwards along the edges that are not certain to set the clock. */
#include "core/model/analysis/clock_bounds.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/model/analysis/backflow.h"
#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"

enum { FROM_BELOW = 1, FROM_ABOVE = 2, BOTH_WAYS = 3 };

/* A comparison in one location, or in all if that is NO_INDEX. */
typedef struct {
    uint32_t clock, side, location;
    int32_t constant;
} Comparison;

typedef VECTOR(Comparison) Comparisons;

typedef struct {
    Task *task;
    Network *network;
    Ranges *ranges;
    uint32_t clock_count;
    int32_t *largest_set;     /* by clock */
    Comparisons *comparisons; /* by process */
    Indices clocks, others;
} Analyser;

static bool is_difference(const Term *term) {
    return term->kind == TERM_CONSTRAINT && !term_is_constant(term->first->next, 0);
}

/* Of a constraint or a setting. */
static int32_t largest_value(Analyser *analyser, const Term *term) {
    Interval value = interval_clamp(
        ranges_of_term(analyser->ranges, term->last),
        (Interval){is_difference(term) ? -(int32_t)term->size : 0, (int32_t)term->size});
    return interval_magnitude(value);
}

/* After x = k, the constraint x - y < c compares y with k - c. */
static void add_side(Analyser *analyser, const Term *constraint, bool is_second,
                     Comparison comparison, Comparisons *list) {
    const Term *first = constraint->first;
    ranges_handles(analyser->ranges, is_second ? first->next : first, &analyser->clocks);
    ranges_handles(analyser->ranges, is_second ? first : first->next, &analyser->others);
    int32_t shift = 0;
    for (uint32_t i = 0; i < analyser->others.count; i++)
        constant_raise(&shift, analyser->largest_set[analyser->others.items[i]]);
    comparison.constant = largest_value(analyser, constraint) + shift;
    unsigned sides = comparison.side;
    for (uint32_t i = 0; i < analyser->clocks.count; i++) {
        comparison.clock = analyser->clocks.items[i];
        for (comparison.side = FROM_BELOW; comparison.side <= FROM_ABOVE; comparison.side++)
            if (sides & comparison.side)
                VECTOR_PUSH(analyser->task, *list, comparison);
    }
}

/* `ways` is FROM_BELOW for a term taken as it stands, FROM_ABOVE for its negation, or both. */
static void add_comparisons(Analyser *analyser, const Term *term, unsigned ways, uint32_t location,
                            Comparisons *list) {
    if (!term || !(term->traits & TRAIT_CLOCKED))
        return;
    unsigned flipped = ways == BOTH_WAYS ? ways : BOTH_WAYS - ways;
    if (term->kind != TERM_CONSTRAINT) {
        for (const Term *operand = term->first; operand; operand = operand->next) {
            bool decides = term->kind == TERM_CONDITIONAL && operand == term->first;
            unsigned inner = term->kind == TERM_NOT ? flipped : ways;
            add_comparisons(analyser, operand, decides ? BOTH_WAYS : inner, location, list);
        }
        return;
    }
    Comparison comparison = {.side = term->operation <= OPERATOR_AT_MOST ? flipped : ways,
                             .location = location};
    if (is_difference(term) || term->operation >= OPERATOR_EQUAL)
        comparison.side = BOTH_WAYS;
    add_side(analyser, term, false, comparison, list);
    if (is_difference(term))
        add_side(analyser, term, true, comparison, list);
}

static int64_t sum_of_largest(Analyser *analyser, const Footprint *all) {
    int32_t *largest_set = analyser->largest_set =
        NEW_ARRAY(analyser->task, int32_t, analyser->clock_count);
    for (uint32_t i = 0; i < all->settings.count; i++) {
        int32_t value = largest_value(analyser, all->settings.items[i]);
        ranges_handles(analyser->ranges, all->settings.items[i]->first, &analyser->clocks);
        for (uint32_t j = 0; j < analyser->clocks.count; j++)
            constant_raise(&largest_set[analyser->clocks.items[j]], value);
    }
    int32_t *largest = COPY_ARRAY(analyser->task, largest_set, analyser->clock_count);
    Comparisons list = {0};
    for (uint32_t i = 0; i < all->constraints.count; i++) {
        list.count = 0;
        add_comparisons(analyser, all->constraints.items[i], FROM_BELOW, NO_INDEX, &list);
        for (uint32_t j = 0; j < list.count; j++)
            constant_raise(&largest[list.items[j].clock], list.items[j].constant);
    }
    int64_t sum = 0;
    for (uint32_t clock = 1; clock < analyser->clock_count; clock++)
        sum += largest[clock];
    return sum;
}

static void cap_variable_values(Analyser *analyser, Terms terms, uint32_t cap) {
    for (uint32_t i = 0; i < terms.count; i++)
        if (!interval_is_point(ranges_of_term(analyser->ranges, terms.items[i]->last)))
            terms.items[i]->size = cap;
}

static void fit_within_limit(Analyser *analyser, const Footprint *all) {
    uint32_t cap = LIMIT_CLOCK_CONSTANT;
    for (int64_t sum; (sum = sum_of_largest(analyser, all)) > LIMIT_CLOCK_CONSTANT;) {
        if (cap / 2 < INT16_MAX)
            failure_raise(
                FAILURE_LIMIT,
                "the largest constants of the clocks add up to %lld, past the limit of %d "
                "(LIMIT_CLOCK_CONSTANT): choose a larger unit of time",
                (long long)sum, LIMIT_CLOCK_CONSTANT);
        cap /= 2;
        cap_variable_values(analyser, all->constraints, cap);
        cap_variable_values(analyser, all->settings, cap);
    }
}

/* The first location that a conjunction requires, or NULL. None counts once evaluation could have
 * met both a constraint and a fault, since the fault would then be reported with that constraint.
 */
static const Term *required_location(const Term *conjunction) {
    bool has_constraint = false;
    bool may_fail = false;
    for (const Term *operand = conjunction->first; operand && !(has_constraint && may_fail);
         operand = operand->next) {
        if (operand->kind == TERM_LOCATION)
            return operand;
        has_constraint |= (operand->traits & TRAIT_CLOCKED) != 0;
        may_fail |= operand->kind != TERM_CONSTRAINT || operand->depth > 1 ||
                    (operand->traits & TRAIT_VARIES);
    }
    return NULL;
}

/* `Belt.Dest2 && x <= 5` compares x only in that location, so x may be inactive elsewhere. */
static void add_predicate(Analyser *analyser, const Term *term, Comparisons *everywhere) {
    if (!term)
        return;
    const Term *location = term->kind == TERM_AND ? required_location(term) : NULL;
    if (location)
        add_comparisons(analyser, term, BOTH_WAYS, (uint32_t)location->value,
                        &analyser->comparisons[location->size]);
    else if (term->kind == TERM_OR)
        for (const Term *operand = term->first; operand; operand = operand->next)
            add_predicate(analyser, operand, everywhere);
    else
        add_comparisons(analyser, term, BOTH_WAYS, NO_INDEX, everywhere);
}

static bool ignores_inputs(const Analyser *analyser) {
    return analyser->network->source->unaccepted_inputs == UNACCEPTED_IGNORED;
}

/* Where such an edge's guard is false, the step goes on without it: a move of the purpose, a
 * broadcast's receiver, or a part in an input that is ignored. */
static bool may_be_left_out(Analyser *analyser, const Process *process, const NetworkEdge *edge) {
    const Network *network = analyser->network;
    if (process == network->purpose ||
        (ignores_inputs(analyser) &&
         alphabet_kind(&network->alphabet, edge->action) == ACTION_INPUT))
        return true;
    if (edge->sync == SYNC_NONE || (edge->sync == SYNC_SEND && !ignores_inputs(analyser)))
        return false;
    ranges_handles(analyser->ranges, edge->channel, &analyser->clocks);
    for (uint32_t i = 0; i < analyser->clocks.count; i++) {
        const NetworkChannel *channel = &network->channels[analyser->clocks.items[i]];
        if (channel->type->is_broadcast ||
            (ignores_inputs(analyser) &&
             alphabet_kind(&network->alphabet, channel->action) != ACTION_OUTPUT))
            return true;
    }
    return false;
}

static void read_process(Analyser *analyser, const Process *process, Comparisons *list,
                         Backflow *flow) {
    /* An input is also ignored where it would break an invariant. */
    unsigned ways = ignores_inputs(analyser) ? BOTH_WAYS : FROM_BELOW;
    for (uint32_t i = 0; i < process->locations.count; i++)
        add_comparisons(analyser, process->locations.items[i].invariant, ways, i, list);
    Footprint certain = {.task = flow->sets.task, .reach = FOOTPRINT_CERTAIN};
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        add_comparisons(analyser, edge->guard,
                        may_be_left_out(analyser, process, edge) ? BOTH_WAYS : FROM_BELOW,
                        edge->from, list);
        footprint_clear(&certain);
        footprint_add(&certain, edge->update);
        for (uint32_t j = 0; j < certain.settings.count; j++) {
            ranges_handles(analyser->ranges, certain.settings.items[j]->first, &analyser->clocks);
            if (analyser->clocks.count == 1)
                digraph_add(&flow->sets, i, analyser->clocks.items[0]);
        }
    }
}

static int by_clock_side_and_falling_constant(const void *left, const void *right) {
    const Comparison *one = left;
    const Comparison *other = right;
    if (one->clock != other->clock)
        return one->clock < other->clock ? -1 : 1;
    if (one->side != other->side)
        return one->side < other->side ? -1 : 1;
    return (one->constant < other->constant) - (one->constant > other->constant);
}

typedef struct {
    VECTOR(ClockDemand) demands;
    Digraph by_location; /* location -> demand */
    uint32_t *latest;    /* by location: its last demand, plus one */
} Collector;

static void collect(Collector *collector, uint32_t location, const Comparison *comparison) {
    uint32_t *latest = &collector->latest[location];
    if (!*latest || collector->demands.items[*latest - 1].clock != comparison->clock) {
        digraph_add(&collector->by_location, location, collector->demands.count);
        VECTOR_PUSH(collector->by_location.task, collector->demands,
                    (ClockDemand){comparison->clock, NO_CONSTANT, NO_CONSTANT});
        *latest = collector->demands.count;
    }
    ClockDemand *demand = &collector->demands.items[*latest - 1];
    *(comparison->side == FROM_BELOW ? &demand->lower : &demand->upper) = comparison->constant;
}

static ClockDemands *group_by_location(Analyser *analyser, Collector *collector, uint32_t count) {
    digraph_finish(&collector->by_location, count);
    ClockDemands *result = NEW_ARRAY(analyser->task, ClockDemands, count);
    ClockDemand *next =
        NEW_ARRAY(analyser->network->checker->task, ClockDemand, collector->demands.count);
    for (uint32_t location = 0; location < count; location++) {
        Neighbours own = digraph_targets(&collector->by_location, location);
        result[location] = (ClockDemands){next, own.count};
        for (uint32_t i = 0; i < own.count; i++)
            *next++ = collector->demands.items[own.items[i]];
    }
    return result;
}

/* The largest constant spreads first, so each location is reached once for each clock and side. */
static ClockDemands *analyse_process(Analyser *analyser, const Process *process,
                                     Comparisons *list) {
    Task *task = task_child(analyser->task);
    Backflow flow = backflow_new(task, process);
    read_process(analyser, process, list, &flow);
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, by_clock_side_and_falling_constant);
    Collector collector = {.by_location = {.task = task},
                           .latest = NEW_ARRAY(task, uint32_t, process->locations.count)};
    for (uint32_t i = 0; i < list->count; i++) {
        const Comparison *comparison = &list->items[i];
        if (i == 0 || comparison->clock != comparison[-1].clock ||
            comparison->side != comparison[-1].side)
            backflow_begin(&flow, comparison->clock);
        uint32_t known = flow.reached.count;
        backflow_spread(&flow, comparison->location);
        for (; known < flow.reached.count; known++)
            collect(&collector, flow.reached.items[known], comparison);
    }
    ClockDemands *result = group_by_location(analyser, &collector, process->locations.count);
    task_delete(task);
    return result;
}

ClockAnalysis network_analyse_clocks(Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    uint32_t count = network->processes.count;
    Analyser analyser = {.task = task,
                         .network = network,
                         .ranges = ranges,
                         .clock_count = network->checker->inventory->clock_names.count,
                         .comparisons = NEW_ARRAY(task, Comparisons, count + 1)};
    ClockAnalysis analysis = {.local = NEW_ARRAY(task, ClockDemands *, count + 1),
                              .everywhere =
                                  NEW_ARRAY(network->checker->task, int32_t, analyser.clock_count)};
    Footprint all = {.task = task, .reach = FOOTPRINT_POSSIBLE};
    footprint_add_network(&all, network);
    fit_within_limit(&analyser, &all);
    for (uint32_t i = 0; i < all.constraints.count; i++)
        analysis.has_differences |= is_difference(all.constraints.items[i]);

    Comparisons everywhere = {0};
    add_predicate(&analyser, network->restart_guard, &everywhere);
    add_predicate(&analyser, network->reach, &everywhere);
    const bool *is_inexact = network->checker->is_inexact;
    for (uint32_t clock = 0; clock < analyser.clock_count; clock++)
        analysis.everywhere[clock] =
            network->is_literal && clock > 0 && !(is_inexact && is_inexact[clock])
                ? LIMIT_CLOCK_CONSTANT
                : NO_CONSTANT;
    for (uint32_t i = 0; i < everywhere.count; i++)
        constant_raise(&analysis.everywhere[everywhere.items[i].clock],
                       everywhere.items[i].constant);

    for (uint32_t i = 0; i < count + (network->purpose != NULL); i++)
        analysis.local[i] =
            analyse_process(&analyser, i < count ? network->processes.items[i] : network->purpose,
                            &analyser.comparisons[i]);
    return analysis;
}
