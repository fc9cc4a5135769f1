/* Faults are settled in batches. Each is first tried against the tests so far, which catch most,
 * and only a survivor is compared with the specification and aimed at. Then every test is tried on
 * every fault, and a set cover keeps few and short ones.
 *
 * Members of the pool read the tests of earlier batches, and write only to their own faults and in
 * their own tasks. One thread adds a batch's tests, in the order of its faults. */
#include "core/mutate/fault_suite.h"

#include "core/base/random.h"
#include "core/mutate/set_cover.h"
#include "core/mutate/walks.h"

enum { BATCH = 24, MOST_CANDIDATES = 1 + HABITS };

typedef struct {
    Fault fault;
    const char *description;
    FaultFate fate;
    bool is_settled;
    int32_t larger_size;                   /* at which to try it again, or 0 */
    Indices killers[HABITS];               /* tests, in a member's task until the batch is over */
    Candidate candidates[MOST_CANDIDATES]; /* until then too; a task of NULL for none */
    uint32_t own_test; /* NO_INDEX, unless it is caught in no habit and this aims at it */
} Entry;

typedef struct {
    Task *kept, *scratch;
    Interpreter *original;
} Member;

typedef struct {
    Task *task, *work, *scratch; /* the last two stop short of the budget's end */
    const FaultModel *model;
    SynthesisOptions options;
    ThreadPool *pool;
    Member *members;
    Walks walks;
    VECTOR(Entry) entries;
    Indices order; /* of the entries */
    uint32_t batch_start;
    VECTOR(Candidate) tests;
    Interner recorded; /* numbers the tests by their moves */
} Aiming;

static unsigned killed_habits(const Entry *entry) {
    unsigned habits = 0;
    for (uint32_t habit = 0; habit < HABITS; habit++)
        habits |= (unsigned)(entry->killers[habit].count > 0) << habit;
    return habits;
}

static bool has_index(const Indices *indices, uint32_t index) {
    for (uint32_t at = 0; at < indices->count; at++)
        if (indices->items[at] == index)
            return true;
    return false;
}

/* The list may be in another task, so it is copied to grow. */
static void note_kills(Task *task, Entry *entry, uint32_t test, unsigned habits) {
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        Indices *killers = &entry->killers[habit];
        if (!(habits >> habit & 1) || has_index(killers, test))
            continue;
        uint32_t count = killers->count, *items = killers->items;
        if (count == killers->capacity) {
            items = NEW_ARRAY(task, uint32_t, 2 * count + 2);
            for (uint32_t at = 0; at < count; at++)
                items[at] = killers->items[at];
            *killers = (Indices){items, count, 2 * count + 2};
        }
        items[killers->count++] = test;
    }
}

/* Returns why the fault is no model, or NULL. */
static const char *take_aim(Aiming *aiming, Member *member, Fault fault, Target *target) {
    const FaultModel *model = aiming->model;
    if (!member->original)
        member->original = program_new(member->scratch, model, model->specification);
    *target = (Target){task_child(member->scratch), model, fault, .original = member->original};
    const char *why_invalid = fault_compile(target->task, model, fault, &target->models);
    if (!why_invalid)
        target->program = program_new(target->task, model, target->models);
    return why_invalid;
}

static void aim_at_survivor(Aiming *aiming, Member *member, Entry *entry, const Target *target) {
    unsigned killed = killed_habits(entry);
    FaultFate fate = aim_by_ranks(target, member->kept, &entry->candidates[0]);
    killed |= entry->candidates[0].kills;
    for (uint32_t habit = 0; habit < HABITS && fate.fate != FATE_CONFORMING; habit++)
        if (!(killed >> habit & 1) &&
            walks_aim(&aiming->walks, target, habit, member->kept, &entry->candidates[1 + habit]))
            killed |= entry->candidates[1 + habit].kills;
    if (killed)
        return;
    entry->fate = (FaultFate){.fate = fate.fate,
                              .cause = fate.cause ? task_string(member->kept, fate.cause) : NULL};
    entry->larger_size = fault_larger_size(target->task, aiming->model, entry->fault, fate.fate);
}

static void settle(void *context, uint32_t number, uint32_t index) {
    Aiming *aiming = context;
    Member *member = &aiming->members[number];
    Entry *entry = &aiming->entries.items[aiming->order.items[aiming->batch_start + index]];
    Target target;
    const char *why_invalid = take_aim(aiming, member, entry->fault, &target);
    if (why_invalid)
        entry->fate =
            (FaultFate){.fate = FATE_INVALID, .cause = task_string(member->kept, why_invalid)};
    unsigned alive = why_invalid ? 0 : ALL_HABITS;
    for (uint32_t test = aiming->tests.count; alive && test-- > 0;) {
        unsigned kills = aim_kills_at_once(&target, &aiming->tests.items[test], alive);
        note_kills(member->kept, entry, test, kills);
        alive &= ~kills;
    }
    if (alive)
        aim_at_survivor(aiming, member, entry, &target);
    task_delete(target.task);
}

/* A test that moves just as an earlier one does is not added, and stands for that. */
static uint32_t add_test(Aiming *aiming, Candidate candidate, bool may_be_other) {
    Text key = {.task = task_child(aiming->scratch)};
    for (uint32_t habit = 0; habit < HABITS && may_be_other; habit++) {
        const Recording *recording = &candidate.recordings[habit];
        for (uint32_t at = 0; at < recording->moves.count; at++) {
            Move move = recording->moves.items[at];
            text_add_format(&key, "%s %s,", ticks_text(move.delay).digits,
                            move.action ? move.action : "");
        }
        text_add_char(&key, ';');
    }
    if (!may_be_other)
        text_add_format(&key, "%u", aiming->tests.count);
    VECTOR_RESERVE(aiming->task, aiming->tests, (size_t)aiming->tests.count + 1);
    uint32_t test = interner_add_string(aiming->scratch, &aiming->recorded, text_string(&key));
    task_delete(key.task);
    if (test == aiming->tests.count)
        VECTOR_PUSH(aiming->task, aiming->tests, candidate);
    else
        task_delete(candidate.task);
    return test;
}

static void add_entry(Aiming *aiming, Fault fault) {
    VECTOR_PUSH(aiming->task, aiming->entries,
                (Entry){.fault = fault,
                        .description = mutant_describe(aiming->task, fault.mutant, fault.size),
                        .own_test = NO_INDEX});
}

static void enter_results(Aiming *aiming, uint32_t index) {
    Entry *entry = &aiming->entries.items[index];
    for (int at = 0; at < MOST_CANDIDATES; at++)
        if (entry->candidates[at].task && entry->candidates[at].kills & ~killed_habits(entry)) {
            uint32_t test = add_test(aiming, entry->candidates[at], false);
            note_kills(aiming->task, entry, test, entry->candidates[at].kills);
            entry->candidates[at].task = NULL;
        }
    if (entry->candidates[0].task && !killed_habits(entry))
        entry->own_test = add_test(aiming, entry->candidates[0], true);
    else
        task_delete(entry->candidates[0].task);
    entry->is_settled = true;
    if (entry->larger_size) {
        VECTOR_PUSH(aiming->task, aiming->order, aiming->entries.count);
        add_entry(aiming, (Fault){entry->fault.mutant, entry->larger_size});
    }
}

static void try_all_tests(void *context, uint32_t number, uint32_t index) {
    Aiming *aiming = context;
    Entry *entry = &aiming->entries.items[index];
    unsigned habits = killed_habits(entry);
    if (!habits && entry->own_test == NO_INDEX)
        return;
    Target target;
    take_aim(aiming, &aiming->members[number], entry->fault, &target);
    for (uint32_t test = 0; test < aiming->tests.count; test++)
        note_kills(aiming->members[number].kept, entry, test,
                   aim_kills_at_once(&target, &aiming->tests.items[test], ALL_HABITS));
    task_delete(target.task);
}

/* Neighbours in the list change the same edge, and would get much the same tests in one batch. */
static void shuffle(Indices *order) {
    Random random = {1};
    for (uint32_t at = order->count; at > 1; at--) {
        uint32_t other = (uint32_t)random_below(&random, at), kept = order->items[at - 1];
        order->items[at - 1] = order->items[other];
        order->items[other] = kept;
    }
}

static void aim_at_all(void *context) {
    Aiming *aiming = context;
    Budget *budget = task_budget(aiming->work);
    budget_enter(budget, "aiming");
    aiming->pool = thread_pool_new(aiming->scratch, aiming->options.threads, aiming->options.cores);
    aiming->members = NEW_ARRAY(aiming->scratch, Member, thread_pool_size(aiming->pool));
    for (uint32_t at = 0; at < thread_pool_size(aiming->pool); at++)
        aiming->members[at] = (Member){task_child(aiming->work), task_child(aiming->scratch), NULL};
    aiming->walks = walks_new(aiming->scratch, aiming->model);
    while (aiming->batch_start < aiming->order.count) {
        uint32_t left = aiming->order.count - aiming->batch_start,
                 count = left < BATCH ? left : BATCH;
        thread_pool_run(aiming->pool, count, 1, settle, aiming);
        for (; count > 0; count--)
            enter_results(aiming, aiming->order.items[aiming->batch_start++]);
        budget_report(budget, PROGRESS_GOALS, aiming->batch_start);
    }
    budget_enter(budget, "shortening");
    thread_pool_run(aiming->pool, aiming->entries.count, 1, try_all_tests, aiming);
}

/* A step counts as much as a tenth of the time scale, and starting afresh as two steps. */
static double cost_of(const Aiming *aiming, const Candidate *test, FaultAccount *account) {
    Ticks duration = 0;
    uint32_t steps = 0;
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        const Recording *recording = &test->recordings[habit];
        duration = ticks_max(duration, recording->duration);
        steps = steps > recording->moves.count ? steps : recording->moves.count;
    }
    if (account) {
        account->duration = ticks_min(account->duration + duration, TICKS_LONGEST);
        account->steps += steps;
    }
    return 2 + steps + 10 * (double)duration / TICKS_PER_UNIT / aiming->model->patience;
}

/* One element for each program that is caught, and for each fault that only its own test aims at.
 */
static bool *choose_tests(Task *task, const Aiming *aiming) {
    VECTOR(Indices) elements = {0};
    for (uint32_t at = 0; at < aiming->entries.count; at++) {
        Entry *entry = &aiming->entries.items[at];
        for (uint32_t habit = 0; habit < HABITS && entry->is_settled; habit++)
            VECTOR_PUSH(task, elements, entry->killers[habit]);
        if (entry->own_test != NO_INDEX && !killed_habits(entry))
            VECTOR_PUSH(task, elements, (Indices){&entry->own_test, 1, 1});
    }
    double *costs = NEW_ARRAY(task, double, aiming->tests.count);
    for (uint32_t test = 0; test < aiming->tests.count; test++)
        costs[test] = cost_of(aiming, &aiming->tests.items[test], NULL);
    return set_cover(task, elements.items, elements.count, costs, aiming->tests.count);
}

static FaultFate fate_of(const Entry *entry, const char *warning) {
    FaultFate fate = entry->fate;
    if (!entry->is_settled)
        fate = (FaultFate){.fate = FATE_UNDECIDED, .cause = warning};
    else if (killed_habits(entry))
        fate = (FaultFate){.fate = FATE_AIMED_AT};
    else if (entry->own_test != NO_INDEX)
        fate.cause = "Only some of its runs show it, and neither its earliest nor its latest.";
    fate.kind = mutation_name(entry->fault.mutant->kind);
    return fate;
}

static bool is_settled_by(const Entry *entry, uint32_t test) {
    bool settles = entry->own_test == test;
    for (uint32_t habit = 0; habit < HABITS; habit++)
        settles |= has_index(&entry->killers[habit], test);
    return settles && entry->is_settled;
}

static void add_to_suite(const Aiming *aiming, uint32_t index, Suite *suite) {
    const Strategy *strategy = aiming->tests.items[index].strategy;
    SuiteTest test = {.name = strategy->aim->fault, .strategy = strategy};
    for (uint32_t goal = 0; goal < aiming->entries.count; goal++)
        if (is_settled_by(&aiming->entries.items[goal], index))
            VECTOR_PUSH(aiming->task, test.goals, goal);
    VECTOR_PUSH(aiming->task, suite->tests, test);
}

static Suite *assemble(const Aiming *aiming, const char *warning) {
    Task *task = aiming->task, *scratch = task_child(task);
    FaultFate *fates = NEW_ARRAY(task, FaultFate, aiming->entries.count);
    FaultAccount *account = NEW(task, FaultAccount);
    *account =
        (FaultAccount){.fates = fates, .tolerance = aiming->model->tolerance, .warning = warning};
    Suite *suite = NEW(task, Suite);
    *suite = (Suite){.cover = COVER_FAULTS, .faults = account};
    for (uint32_t at = 0; at < aiming->entries.count; at++) {
        const Entry *entry = &aiming->entries.items[at];
        fates[at] = fate_of(entry, warning);
        VECTOR_PUSH(task, suite->goals, entry->description);
    }
    const bool *chosen = choose_tests(scratch, aiming);
    for (uint32_t test = 0; test < aiming->tests.count; test++) {
        if (chosen[test]) {
            add_to_suite(aiming, test, suite);
            cost_of(aiming, &aiming->tests.items[test], account);
        } else {
            task_delete(aiming->tests.items[test].task);
        }
    }
    task_delete(scratch);
    return suite;
}

/* Returns NULL, or a warning if the work was cut short. */
static const char *aim_within_budget(Aiming *aiming) {
    /* What is left over pays for putting the suite together, and for storing it. */
    aiming->work = task_child_within(aiming->task, 0.75);
    aiming->scratch = task_child(aiming->work);
    Failure failure;
    bool is_done = failure_catch(aim_at_all, aiming, &failure);
    if (!is_done && (!failure.refuser || !task_owns_failure(aiming->work, &failure)))
        failure_pass_on(&failure);
    task_delete(aiming->scratch);
    if (aiming->batch_start == aiming->order.count)
        return NULL;
    return task_format(aiming->task, "The %s limit ran out with %u of %u mutants settled.",
                       failure.kind == FAILURE_TIME ? "time" : "memory", aiming->batch_start,
                       aiming->order.count);
}

Suite *fault_suite_synthesize(Task *task, const SpecificationSource *source, Ticks tolerance,
                              SynthesisOptions options) {
    Aiming aiming = {.task = task,
                     .model = fault_model_new(task, source, tolerance, options.tester_clocks),
                     .options = options};
    Faults faults = fault_model_faults(task, aiming.model);
    for (uint32_t at = 0; at < faults.count; at++) {
        add_entry(&aiming, faults.items[at]);
        VECTOR_PUSH(task, aiming.order, at);
    }
    shuffle(&aiming.order);
    const char *warning = aim_within_budget(&aiming);
    return assemble(&aiming, warning);
}
