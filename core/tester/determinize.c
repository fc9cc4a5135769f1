/* Not every timed automaton has a deterministic equal, and whether one does is undecidable. So this
 * is a series of attempts, each with an allowance of work: simplify the product, run the subset
 * construction under one tactic, and minimize the result. The cheapest come first, and the last to
 * give up supplies the reason. */
#include "core/tester/determinize.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/tester/differences.h"
#include "core/tester/emit.h"
#include "core/tester/idle.h"
#include "core/tester/minimize.h"
#include "core/tester/obstacle.h"
#include "core/tester/units.h"

/* Constants up to this leave room enough in zones, and are not worth a change of unit. */
enum { SMALL_CONSTANT = 10000 };

/* The first that succeeds is taken. Each is exact; they differ in which products they finish. */
static const Tactic tactics[] = {
    {.few_clocks = false, .hulls = true},
    {.few_clocks = true, .hulls = true},
    {.few_clocks = true, .hulls = false},
};

typedef struct {
    Task *task; /* with the attempt's limits */
    const Automaton *product;
    uint32_t clock_limit;
    const Marking *marking; /* or NULL */
    int32_t unit;           /* of time, in the subject */
    Subject subject;
    Tactic tactic;
    Task *scratch; /* of that tactic */
    Failure failure;
    bool has_constructed; /* some subset construction came to an end */
    const Automaton *tester;
} Attempt;

static void try_tactic(void *context) {
    Attempt *attempt = context;
    Task *task = attempt->scratch, *building = task_child(task);
    const Automaton *product = attempt->subject.product;
    SubsetAutomaton subsets = subset_construction(building, &attempt->subject, attempt->tactic);
    attempt->has_constructed = true;
    const Automaton *tester = subsets_emit(task, product, &subsets);
    task_delete(building);
    uint32_t made_count = 0;
    tester = tester_minimize(task, tester, product->clock_names.count, &made_count);
    if (made_count > attempt->clock_limit)
        subject_give_up_on_clocks(&attempt->subject);
    if (automaton_constant_sum(task, tester) * attempt->unit > LIMIT_CLOCK_CONSTANT ||
        (int64_t)automaton_constants(task, tester).largest * attempt->unit > LIMIT_CLOCK_CONSTANT)
        subject_give_up_on_constants();
    attempt->tester = attempt->unit > 1 ? automaton_scaled(task, tester, attempt->unit, 1) : tester;
}

/* Keeps the reason if the tactic gives up. */
static bool succeeds(Attempt *attempt, Tactic tactic, uint64_t work) {
    attempt->tactic = tactic;
    attempt->subject.work_left = work;
    attempt->scratch = task_child(attempt->task);
    if (failure_catch(try_tactic, attempt, &attempt->failure))
        return true;
    if (attempt->failure.kind != FAILURE_LIMIT)
        failure_pass_on(&attempt->failure);
    task_delete(attempt->scratch);
    return false;
}

static void take_up(Attempt *attempt, const Automaton *product) {
    uint64_t work_done = attempt->subject.work_done;
    attempt->subject = subject_new(attempt->task, product, attempt->unit, attempt->clock_limit);
    attempt->subject.work_done = work_done;
    attempt->subject.marking = attempt->marking;
}

static bool succeeds_earning(Attempt *attempt, Tactic tactic, uint64_t work) {
    const Automaton *product = attempt->subject.product;
    uint64_t share =
        LIMIT_TESTER_EARNED_WORK / ((uint64_t)product->locations.count + product->edges.count);
    attempt->subject.work_per_item =
        share < LIMIT_TESTER_WORK_PER_ITEM ? share : LIMIT_TESTER_WORK_PER_ITEM;
    uint64_t usual = LIMIT_TESTER_CLOCKS_DEFAULT, limit = attempt->clock_limit;
    if (limit > usual)
        work = work * limit * limit / (usual * usual);
    return succeeds(attempt, tactic, work);
}

/* Most products yield to the first tactic, so only the others pay for a look at idle clocks. */
static void try_tactics(Attempt *attempt, const Automaton *product) {
    take_up(attempt, product);
    if (succeeds_earning(attempt, tactics[0], LIMIT_TESTER_FIRST_WORK))
        return;
    const Automaton *simpler = product_without_idle_clocks(attempt->task, product);
    size_t next = 1;
    if (simpler != product) {
        attempt->marking = NULL;
        take_up(attempt, simpler);
        next = 0;
    }
    while (next < COUNT_OF(tactics) &&
           !succeeds_earning(attempt, tactics[next], LIMIT_TESTER_LATER_WORK))
        next++;
}

/* Removing differences of clocks copies locations, so the product gets a short try as it is. */
static void try_open(Attempt *attempt, const Automaton *product) {
    const Automaton *copied = product_without_differences(attempt->task, product);
    if (copied != product) {
        take_up(attempt, product);
        if (succeeds_earning(attempt, tactics[0], LIMIT_TESTER_SHORT_WORK))
            return;
    }
    try_tactics(attempt, copied);
}

static void try_closed(Attempt *attempt, const Automaton *product) {
    if (product->locations.count <= LIMIT_TESTER_CLOSED_LOCATIONS) {
        take_up(attempt, product);
        if (succeeds(attempt, tactics[0], LIMIT_TESTER_CLOSED_WORK))
            return;
    }
    failure_raise(FAILURE_LIMIT, "The model has neither inputs nor outputs, so the search for a "
                                 "deterministic tester was cut short.");
}

static void search(void *context) {
    Attempt *attempt = context;
    const Automaton *product = attempt->product;
    Constants constants = automaton_constants(attempt->task, product);
    attempt->unit = constants.largest > SMALL_CONSTANT ? constants.unit : 1;
    if (attempt->unit > 1)
        product = automaton_scaled(attempt->task, product, 1, attempt->unit);
    if (product_keeps_its_clocks(attempt->task, product)) {
        take_up(attempt, product);
        succeeds(attempt, tactics[0], UINT64_MAX);
    } else if (product_is_observable(product)) {
        try_open(attempt, product);
    } else {
        try_closed(attempt, product);
    }
}

static const char *reason_for(Task *task, const Automaton *product, const Failure *failure) {
    if (failure->kind == FAILURE_TIME)
        return "The search for a deterministic tester used up its third of the time limit.";
    if (failure->kind == FAILURE_MEMORY)
        return "The search for a deterministic tester used up its third of the memory limit.";
    Text reason = {.task = task};
    text_add(&reason, failure->message);
    if (strcmp(failure->message, SUBJECT_OUT_OF_WORK) == 0)
        product_print_obstacle(&reason, product);
    return reason.bytes;
}

static Attempt attempt_new(Task *task, const Product *product, uint32_t clock_limit) {
    return (Attempt){
        .task = task_child_within(task, 1.0 / 3),
        .product = product->automaton,
        .clock_limit = clock_limit < LIMIT_TESTER_CLOCKS ? clock_limit : LIMIT_TESTER_CLOCKS,
    };
}

static Determinization carry_out(Task *task, Attempt *attempt) {
    Failure failure;
    if (failure_catch(search, attempt, &failure))
        failure = attempt->failure;
    /* This copies the tester out of the attempt. */
    Determinization result = {
        attempt->tester ? automaton_reduce_clocks(task, attempt->tester) : NULL, NULL};
    bool has_reason = !result.tester && task_owns_failure(attempt->task, &failure);
    task_delete(attempt->task);
    if (!result.tester && !has_reason)
        failure_pass_on(&failure);
    if (!result.tester)
        result.reason = reason_for(task, attempt->product, &failure);
    return result;
}

Determinization determinize(Task *task, const Product *product, uint32_t clock_limit) {
    Attempt attempt = attempt_new(task, product, clock_limit);
    return carry_out(task, &attempt);
}

Determinization tester_of_product(Task *task, const Product *product, uint32_t clock_limit) {
    if (product_is_deterministic(task, product))
        return (Determinization){.tester = product->automaton};
    return determinize(task, product, clock_limit ? clock_limit : LIMIT_TESTER_CLOCKS_DEFAULT);
}

MarkedDeterminization determinize_marked(Task *task, const Product *product, uint32_t clock_limit,
                                         const Marking *marking) {
    Attempt attempt = attempt_new(task, product, clock_limit);
    attempt.marking = marking;
    Determinization found = carry_out(task, &attempt);
    MarkedDeterminization result = {.reason = attempt.has_constructed ? NULL : found.reason,
                                    .work = attempt.subject.work_done};
    if (found.tester && attempt.subject.marking)
        result.marked = marked_tester_of(task, found.tester);
    return result;
}
