#include "core/tester/determinize.h"

#include "core/tester/emit.h"
#include "core/tester/idle.h"
#include "core/tester/minimize.h"

/* The work that one tactic may spend on any product, and on top of that for each location and edge.
 * A unit takes about a nanosecond. */
#define LIMIT_TESTER_WORK 200000000
#define LIMIT_TESTER_WORK_PER_ITEM 100000
/* The same where nothing is observable: such a tester is rarely wanted, and costs a second search
 * of all states. */
#define LIMIT_TESTER_WORK_CLOSED 2000000

/* The first that succeeds is taken. Each is exact; they differ in which products they finish. */
static const Tactic tactics[] = {
    {.thrifty = false, .hulls = true},
    {.thrifty = true, .hulls = true},
    {.thrifty = true, .hulls = false},
};

typedef struct {
    Task *task; /* with the attempt's limits */
    const Automaton *product;
    uint32_t clock_limit;
    Subject subject;
    uint64_t allowance;
    Task *scratch; /* of the present tactic */
    Tactic tactic;
    Failure failure;
    const Automaton *tester;
} Attempt;

static uint64_t allowance_for(const Subject *subject) {
    const Automaton *product = subject->product;
    if (!subject_is_observable(subject))
        return LIMIT_TESTER_WORK_CLOSED;
    if (subject_keeps_its_clocks(subject))
        return UINT64_MAX;
    return LIMIT_TESTER_WORK +
           LIMIT_TESTER_WORK_PER_ITEM * ((uint64_t)product->locations.count + product->edges.count);
}

static void try_tactic(void *context) {
    Attempt *attempt = context;
    attempt->scratch = task_child(attempt->task);
    attempt->subject.work_left = attempt->allowance;
    Task *drafting = task_child(attempt->scratch);
    Draft draft = draft_build(drafting, &attempt->subject, attempt->tactic);
    const Automaton *tester = draft_emit(attempt->scratch, attempt->product, &draft);
    task_delete(drafting);
    uint32_t made_count = 0;
    tester =
        tester_minimize(attempt->scratch, tester, attempt->product->clock_names.count, &made_count);
    if (made_count > attempt->clock_limit)
        subject_give_up_on_clocks(&attempt->subject);
    attempt->tester = tester;
}

/* Keeps the reason if the tactic gives up. */
static bool succeeds(Attempt *attempt, Tactic tactic) {
    attempt->tactic = tactic;
    if (failure_catch(try_tactic, attempt, &attempt->failure))
        return true;
    if (attempt->failure.kind != FAILURE_LIMIT)
        failure_pass_on(&attempt->failure);
    task_delete(attempt->scratch);
    return false;
}

static void take_up(Attempt *attempt, const Automaton *product) {
    attempt->product = product;
    attempt->subject = subject_new(attempt->task, product, attempt->clock_limit);
    attempt->allowance = allowance_for(&attempt->subject);
}

/* Most products yield to the first tactic, so only the others pay for a look at idle clocks. */
static void try_tactics(void *context) {
    Attempt *attempt = context;
    take_up(attempt, attempt->product);
    if (succeeds(attempt, tactics[0]) || !subject_is_observable(&attempt->subject))
        return;
    const Automaton *pruned = product_without_idle_clocks(attempt->task, attempt->product);
    size_t next = pruned == attempt->product ? 1 : 0;
    if (pruned != attempt->product)
        take_up(attempt, pruned);
    while (next < COUNT_OF(tactics) && !succeeds(attempt, tactics[next]))
        next++;
}

static const char *reason_for(Task *task, const Failure *failure) {
    switch (failure->kind) {
    case FAILURE_LIMIT:
        return task_string(task, failure->message);
    case FAILURE_TIME:
        return "The search for a deterministic tester used up its third of the time limit.";
    case FAILURE_MEMORY:
        return "The search for a deterministic tester used up its third of the memory limit.";
    default:
        failure_pass_on(failure);
    }
}

Determinization determinize(Task *task, const Product *product, uint32_t clock_limit) {
    const Budget *budget = task_budget(task);
    size_t memory = budget_memory_left(budget);
    Attempt attempt = {
        .task = task_child_limited(task, budget_seconds_left(budget) / 3, (memory + 2) / 3),
        .product = product->automaton,
        .clock_limit = clock_limit,
    };
    Failure failure;
    Determinization result = {0};
    if (failure_catch(try_tactics, &attempt, &failure))
        failure = attempt.failure;
    if (attempt.tester)
        result.tester = automaton_reduce_clocks(task, attempt.tester);
    task_delete(attempt.task);
    if (!result.tester)
        result.reason = reason_for(task, &failure);
    return result;
}
