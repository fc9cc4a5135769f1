/* The checker has dropped all that only makes doubles from doubles. Where an integer or a clock
 * comes from one, it has left a TERM_UNKNOWN, and for a rate a TERM_RATE. These steps remove those
 * that do not matter, and whichever can still be reached is an error.
 *
 * - A clock that nothing compares need not be set.
 * - A rate does not matter where no time passes, or where its clock is set before it is compared.
 * - A `before_update` or `after_update` does not matter if nothing depends on what it writes.
 * - Slicing drops the statements that nothing depends on, with the unknowns in them. */
#include "core/model/analysis/unknowns.h"

#include "core/model/analysis/backflow.h"
#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"
#include "core/model/analysis/relevance.h"

/* In place of the one process that compares a clock. */
static const uint32_t NO_READER = NO_INDEX, SEVERAL_READERS = NO_INDEX - 1;

typedef struct {
    Task *task;
    Network *network;
    Checker *checker;
    Ranges *ranges;
    Footprint footprint, certain;
    Indices clocks, compared;
    uint32_t *readers; /* by clock */
    Terms rates;       /* those in invariants */
} Dropper;

/* Sets `compared` to the clocks of the footprint's constraints. */
static void list_compared(Dropper *dropper) {
    dropper->compared.count = 0;
    for (uint32_t i = 0; i < dropper->footprint.constraints.count; i++) {
        const Term *constraint = dropper->footprint.constraints.items[i];
        for (const Term *side = constraint->first; side != constraint->last; side = side->next) {
            ranges_handles(dropper->ranges, side, &dropper->clocks);
            for (uint32_t j = 0; j < dropper->clocks.count; j++)
                VECTOR_PUSH(dropper->task, dropper->compared, dropper->clocks.items[j]);
        }
    }
}

static void note_reader(Dropper *dropper, uint32_t reader) {
    list_compared(dropper);
    for (uint32_t i = 0; i < dropper->compared.count; i++) {
        uint32_t *known = &dropper->readers[dropper->compared.items[i]];
        *known = *known == NO_READER || *known == reader ? reader : SEVERAL_READERS;
    }
    footprint_clear(&dropper->footprint);
}

static void find_readers(Dropper *dropper) {
    const Network *network = dropper->network;
    uint32_t count = dropper->checker->inventory->clock_names.count;
    dropper->readers = NEW_ARRAY(dropper->task, uint32_t, count);
    for (uint32_t clock = 0; clock < count; clock++)
        dropper->readers[clock] = NO_READER;
    for (uint32_t i = 0; i < network->processes.count; i++) {
        footprint_add_process(&dropper->footprint, network->processes.items[i]);
        note_reader(dropper, i);
    }
    if (network->purpose)
        footprint_add_process(&dropper->footprint, network->purpose);
    footprint_add(&dropper->footprint, network->restart_guard);
    footprint_add(&dropper->footprint, network->reach);
    note_reader(dropper, SEVERAL_READERS);
}

/* Sets `clocks` to those that the term may give. */
static bool is_compared(Dropper *dropper, const Term *clock) {
    ranges_handles(dropper->ranges, clock, &dropper->clocks);
    for (uint32_t i = 0; i < dropper->clocks.count; i++)
        if (dropper->readers[dropper->clocks.items[i]] != NO_READER)
            return true;
    return false;
}

/* `clocks` no longer have their true values. A `cause` that is unknown is worth a warning. */
static void note_dropped_clocks(Dropper *dropper, const Term *cause) {
    Checker *checker = dropper->checker;
    for (uint32_t i = 0; i < dropper->clocks.count; i++) {
        uint32_t clock = dropper->clocks.items[i];
        checker->is_inexact[clock] = true;
        if (cause->kind == TERM_UNKNOWN || cause->kind == TERM_RATE)
            checker_note_dropped(checker, checker->deferred.items[cause->size].at,
                                 checker->inventory->clock_names.items[clock]);
    }
}

static void replace(Term *term, Term replacement) {
    replacement.next = term->next;
    replacement.joint = term->joint;
    replacement.origin = (Excerpt){0};
    *term = replacement;
}

/* A setting gives its value, so that stays, for y = x = 0. Inner ones are listed last. */
static void drop_settings(Dropper *dropper) {
    Footprint *footprint = &dropper->footprint;
    footprint_add_network(footprint, dropper->network);
    for (uint32_t i = footprint->settings.count; i > 0; i--) {
        Term *setting = footprint->settings.items[i - 1];
        if (setting->kind != TERM_SET_CLOCK || term_has_effects(setting->first) ||
            is_compared(dropper, setting->first))
            continue;
        note_dropped_clocks(dropper, setting->last);
        replace(setting, *setting->last);
    }
}

static void drop_initial_values(Dropper *dropper) {
    Checker *checker = dropper->checker;
    for (uint32_t i = 0; i < checker->started_clocks.count; i++) {
        const Term *start = checker->started_clocks.items[i];
        if (is_compared(dropper, start->first))
            checker_report_deferred(checker, start);
        else
            note_dropped_clocks(dropper, start);
    }
}

static void scan(Footprint *footprint, Term *term) {
    footprint_clear(footprint);
    footprint_add(footprint, term);
}

static void note_comparisons(Dropper *dropper, Digraph *locations, Term *term, uint32_t location) {
    scan(&dropper->footprint, term);
    list_compared(dropper);
    for (uint32_t i = 0; i < dropper->compared.count; i++)
        digraph_add(locations, dropper->compared.items[i], location);
}

static void note_resets(Dropper *dropper, Backflow *flow, uint32_t edge) {
    scan(&dropper->certain, flow->process->edges.items[edge].update);
    for (uint32_t i = 0; i < dropper->certain.settings.count; i++) {
        ranges_handles(dropper->ranges, dropper->certain.settings.items[i]->first,
                       &dropper->clocks);
        if (dropper->clocks.count == 1)
            digraph_add(&flow->sets, edge, dropper->clocks.items[0]);
    }
}

/* Where a process may compare each clock before it sets it, worked out when first asked for. */
typedef struct {
    uint32_t slot;
    Backflow flow;
    Digraph comparing; /* clock -> location */
    bool **is_live;    /* by clock, then by location */
} LiveClocks;

static LiveClocks live_clocks_of(Dropper *dropper, uint32_t slot) {
    const Process *process = dropper->network->processes.items[slot];
    uint32_t count = dropper->checker->inventory->clock_names.count;
    LiveClocks live = {slot,
                       backflow_new(dropper->task, process),
                       {.task = dropper->task},
                       NEW_ARRAY(dropper->task, bool *, count)};
    for (uint32_t i = 0; i < process->locations.count; i++)
        note_comparisons(dropper, &live.comparing, process->locations.items[i].invariant, i);
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        note_comparisons(dropper, &live.comparing, edge->guard, edge->from);
        note_resets(dropper, &live.flow, i);
    }
    digraph_finish(&live.comparing, count);
    return live;
}

static bool is_live(const Dropper *dropper, LiveClocks *live, uint32_t clock, uint32_t location) {
    if (dropper->readers[clock] != live->slot)
        return dropper->readers[clock] != NO_READER;
    if (!live->is_live[clock]) {
        Backflow *flow = &live->flow;
        live->is_live[clock] = NEW_ARRAY(dropper->task, bool, flow->process->locations.count);
        backflow_begin(flow, clock);
        Neighbours comparing = digraph_targets(&live->comparing, clock);
        for (uint32_t i = 0; i < comparing.count; i++)
            backflow_spread(flow, comparing.items[i]);
        for (uint32_t i = 0; i < flow->reached.count; i++)
            live->is_live[clock][flow->reached.items[i]] = true;
    }
    return live->is_live[clock][location];
}

static void check_rate(Dropper *dropper, LiveClocks *live, Term *rate, uint32_t location) {
    bool passes_time = live->flow.process->locations.items[location].kind == LOCATION_PLAIN;
    bool matters = false;
    ranges_handles(dropper->ranges, rate->first, &dropper->clocks);
    for (uint32_t i = 0; i < dropper->clocks.count && passes_time; i++)
        matters |= is_live(dropper, live, dropper->clocks.items[i], location);
    if (matters)
        checker_report_deferred(dropper->checker, rate);
    else
        note_dropped_clocks(dropper, rate);
    VECTOR_PUSH(dropper->task, dropper->rates, rate);
}

static void check_rates(Dropper *dropper, uint32_t slot) {
    const Process *process = dropper->network->processes.items[slot];
    LiveClocks live = {0};
    for (uint32_t location = 0; location < process->locations.count; location++) {
        Term *invariant = process->locations.items[location].invariant;
        if (!invariant || !(invariant->traits & TRAIT_UNKNOWN))
            continue;
        if (!live.is_live)
            live = live_clocks_of(dropper, slot);
        scan(&dropper->footprint, invariant);
        for (uint32_t i = 0; i < dropper->footprint.unknowns.count; i++)
            if (dropper->footprint.unknowns.items[i]->kind == TERM_RATE)
                check_rate(dropper, &live, dropper->footprint.unknowns.items[i], location);
    }
}

/* Locations share their invariants, so no rate goes before all are checked. */
static void drop_rates(Dropper *dropper) {
    for (uint32_t slot = 0; slot < dropper->network->processes.count; slot++)
        check_rates(dropper, slot);
    for (uint32_t i = 0; i < dropper->rates.count; i++)
        replace(dropper->rates.items[i], (Term){.kind = TERM_CONSTANT, .value = 1});
}

static bool changes_behaviour(Dropper *dropper, Term *update, const bool *relevant) {
    Footprint *footprint = &dropper->footprint;
    scan(footprint, update);
    bool changes = false;
    for (uint32_t i = 0; i < footprint->settings.count; i++)
        changes |= is_compared(dropper, footprint->settings.items[i]->first);
    for (uint32_t i = 0; i < footprint->writes.count; i++) {
        const Variable *variable = footprint->writes.items[i]->first->variable;
        for (uint32_t j = 0; j < variable->type->size && variable->storage == STORAGE_STATE; j++)
            changes |= relevant[variable->first_cell + j];
        task_check(dropper->task);
    }
    return changes;
}

/* UPPAAL CORA keeps its estimate of the remaining cost up to date in an `after_update`. */
static void drop_hooks(Dropper *dropper) {
    Checker *checker = dropper->checker;
    if (checker->hooks.count == 0)
        return;
    const bool *relevant = network_drop_irrelevant(dropper->network, dropper->ranges);
    for (uint32_t i = 0; i < checker->hooks.count; i++) {
        const Term *hook = checker->hooks.items[i];
        if (changes_behaviour(dropper, hook->first, relevant))
            checker_report_deferred(checker, hook);
        else
            checker_warn(checker, checker->deferred.items[hook->size].at,
                         "this block is dropped, since nothing depends on what it changes");
    }
}

static void drop_deferred(Network *network) {
    Task *task = network->checker->scratch;
    Dropper dropper = {.task = task,
                       .network = network,
                       .checker = network->checker,
                       .ranges = ranges_new(network),
                       .footprint = {.task = task, .reach = FOOTPRINT_WRITTEN},
                       .certain = {.task = task, .reach = FOOTPRINT_CERTAIN}};
    Checker *checker = network->checker;
    checker->is_inexact = NEW_ARRAY(task, bool, checker->inventory->clock_names.count);
    find_readers(&dropper);
    drop_settings(&dropper);
    drop_initial_values(&dropper);
    drop_rates(&dropper);
    drop_hooks(&dropper);
    network_drop_stateless(network, dropper.ranges);
    Footprint kept = {.task = task, .reach = FOOTPRINT_POSSIBLE};
    footprint_add_network(&kept, network);
    for (uint32_t i = 0; i < kept.unknowns.count; i++)
        checker_report_deferred(checker, kept.unknowns.items[i]);
}

void network_drop_unknowns(Network *network) {
    Checker *checker = network->checker;
    size_t errors = checker->diagnostics->error_count;
    if (checker->deferred.count > 0)
        drop_deferred(network);
    if (checker->diagnostics->error_count == errors)
        checker_warn_of_dropped(checker);
}
