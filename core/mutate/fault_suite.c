/* Faults are settled in batches. Each is first tried against the tests so far, which catch most,
 * and only a survivor is compared with the specification and aimed at. Then the strongest tests are
 * tried on every fault, and a set cover keeps few and short ones.
 *
 * Members of the pool read the tests of earlier batches, and write only to their own faults and in
 * their own tasks. One thread adds a batch's tests, in the order of its faults. */
#include "core/mutate/fault_suite.h"

#include "core/base/random.h"
#include "core/mutate/kill_matrix.h"
#include "core/mutate/walks.h"

enum { BATCH = 24, MOST_CANDIDATES = 1 + HABITS };

/* What settling one fault has found besides its row. */
typedef struct {
    Candidate candidates[MOST_CANDIDATES]; /* that by ranks first; a task of NULL for none */
    int32_t larger_size;                   /* at which to try it again, or 0 */
} Proposal;

typedef struct {
    Task *kept, *scratch;
    Interpreter *original; /* NULL until it is needed */
    TraceJudge judge;
} Member;

typedef struct {
    Task *task, *work, *scratch; /* the last two stop short of the budget's end */
    const FaultModel *model;
    SynthesisOptions options;
    Member *members;
    Walks walks;
    KillMatrix matrix;
    Indices order;     /* of the rows */
    Indices strongest; /* tests */
    uint32_t batch_start;
    Proposal proposals[BATCH];
    Interner recorded;        /* numbers the tests by their moves */
    int64_t shortening_start; /* or 0 */
} Aiming;

/* One member's work on one fault. */
typedef struct {
    const Aiming *aiming;
    Member *member;
    KillRow *row;
    Proposal *proposal;
    Target target;
} Settling;

/* Returns false if the fault is no model. */
static bool take_aim(Settling *settling) {
    Target *target = &settling->target;
    Member *member = settling->member;
    target->model = settling->aiming->model;
    target->fault = settling->row->fault;
    const char *why_invalid =
        fault_compile(target->task, target->model, target->fault, &target->models);
    if (why_invalid) {
        settling->row->fate =
            (FaultFate){.fate = FATE_INVALID, .cause = task_string(member->kept, why_invalid)};
        return false;
    }
    if (!member->original)
        member->original =
            program_new(member->scratch, target->model, target->model->specification);
    target->original = member->original;
    target->judge = &member->judge;
    target->program = program_new(target->task, target->model, target->models);
    return true;
}

static void aim_at_survivor(const Settling *settling) {
    const Target *target = &settling->target;
    Candidate *candidates = settling->proposal->candidates;
    Task *kept = settling->member->kept;
    FaultFate fate = aim_by_ranks(target, kept, &candidates[0]);
    unsigned killed = kill_row_habits(settling->row) | candidates[0].kills;
    for (uint32_t habit = 0; habit < HABITS && fate.fate != FATE_CONFORMING; habit++)
        if (!(killed >> habit & 1) &&
            walks_aim(&settling->aiming->walks, target, habit, kept, &candidates[1 + habit]))
            killed |= candidates[1 + habit].kills;
    if (killed)
        return;
    settling->row->fate =
        (FaultFate){.fate = fate.fate, .cause = fate.cause ? task_string(kept, fate.cause) : NULL};
    settling->proposal->larger_size =
        fault_larger_size(target->task, target->model, target->fault, fate.fate);
}

static void settle_fault(void *context) {
    Settling *settling = context;
    const KillMatrix *matrix = &settling->aiming->matrix;
    unsigned alive = take_aim(settling) ? ALL_HABITS : 0;
    for (uint32_t test = matrix->tests.count; alive && test-- > 0;) {
        unsigned kills = aim_kills_at_once(&settling->target, &matrix->tests.items[test], alive);
        kill_row_note(settling->member->kept, settling->row, test, kills);
        alive &= ~kills;
    }
    if (alive)
        aim_at_survivor(settling);
}

/* A failure may leave the original's interpreter, and any candidate, half made. */
static const char *attempt(Settling *settling, void (*body)(void *context)) {
    const char *obstacle =
        fault_attempt(settling->member->kept, &settling->target.task, body, settling);
    if (obstacle)
        settling->member->original = NULL;
    return obstacle;
}

static void settle(void *context, uint32_t member, uint32_t index) {
    Aiming *aiming = context;
    Settling settling = {
        aiming, &aiming->members[member],
        &aiming->matrix.rows.items[aiming->order.items[aiming->batch_start + index]],
        .proposal = &aiming->proposals[index]};
    *settling.proposal = (Proposal){0};
    const char *obstacle = attempt(&settling, settle_fault);
    if (!obstacle)
        return;
    settling.row->fate = (FaultFate){.fate = FATE_UNDECIDED, .cause = obstacle};
    *settling.proposal = (Proposal){0};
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
        text_add_format(&key, "%u", aiming->matrix.tests.count);
    VECTOR_RESERVE(aiming->task, aiming->matrix.tests, (size_t)aiming->matrix.tests.count + 1);
    uint32_t test = interner_add_string(aiming->scratch, &aiming->recorded, text_string(&key));
    task_delete(key.task);
    if (test == aiming->matrix.tests.count)
        VECTOR_PUSH(aiming->task, aiming->matrix.tests, candidate);
    else
        task_delete(candidate.task);
    return test;
}

static void add_row(Aiming *aiming, Fault fault) {
    VECTOR_PUSH(aiming->task, aiming->matrix.rows,
                (KillRow){.fault = fault,
                          .description = mutant_describe(aiming->task, fault.mutant, fault.size),
                          .own_test = NO_INDEX});
    VECTOR_PUSH(aiming->task, aiming->order, aiming->matrix.rows.count - 1);
}

static void enter_proposal(Aiming *aiming, Proposal *proposal) {
    KillRow *row = &aiming->matrix.rows.items[aiming->order.items[aiming->batch_start]];
    for (int at = 0; at < MOST_CANDIDATES; at++) {
        Candidate *candidate = &proposal->candidates[at];
        if (candidate->task && candidate->kills & ~kill_row_habits(row)) {
            kill_row_note(aiming->task, row, add_test(aiming, *candidate, false), candidate->kills);
            candidate->task = NULL;
        }
    }
    if (proposal->candidates[0].task && !kill_row_habits(row))
        row->own_test = add_test(aiming, proposal->candidates[0], true);
    else
        task_delete(proposal->candidates[0].task);
    row->is_settled = true;
    aiming->batch_start++;
    if (proposal->larger_size)
        add_row(aiming, (Fault){row->fault.mutant, proposal->larger_size});
}

static void try_strongest_tests(void *context) {
    Settling *settling = context;
    const KillMatrix *matrix = &settling->aiming->matrix;
    if (!take_aim(settling))
        return;
    for (uint32_t at = 0; at < settling->aiming->strongest.count; at++) {
        uint32_t test = settling->aiming->strongest.items[at];
        kill_row_note(settling->member->kept, settling->row, test,
                      aim_kills_at_once(&settling->target, &matrix->tests.items[test], ALL_HABITS));
    }
}

static void fill_row(void *context, uint32_t member, uint32_t index) {
    Aiming *aiming = context;
    Settling settling = {aiming, &aiming->members[member],
                         .row = &aiming->matrix.rows.items[index]};
    if (settling.row->fate.fate != FATE_CONFORMING && settling.row->fate.fate != FATE_INVALID)
        attempt(&settling, try_strongest_tests);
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
    ThreadPool *pool =
        thread_pool_new(aiming->scratch, aiming->options.threads, aiming->options.cores);
    aiming->members = NEW_ARRAY(aiming->scratch, Member, thread_pool_size(pool));
    for (uint32_t at = 0; at < thread_pool_size(pool); at++) {
        Task *scratch = task_child(aiming->scratch);
        aiming->members[at] = (Member){task_child(aiming->work), scratch,
                                       .judge = {.task = scratch, .model = aiming->model}};
    }
    aiming->walks = walks_new(aiming->scratch, aiming->model, pool);
    while (aiming->batch_start < aiming->order.count) {
        uint32_t left = aiming->order.count - aiming->batch_start,
                 count = left < BATCH ? left : BATCH;
        thread_pool_run(pool, count, 1, settle, aiming);
        for (uint32_t at = 0; at < count; at++)
            enter_proposal(aiming, &aiming->proposals[at]);
        budget_report(budget, PROGRESS_GOALS, aiming->batch_start);
    }
    budget_enter(budget, "shortening");
    aiming->shortening_start = clock_nanoseconds();
    aiming->strongest = kill_matrix_strongest(aiming->scratch, &aiming->matrix,
                                              LIMIT_SHORTENING_STEPS / (aiming->order.count + 1));
    thread_pool_run(pool, aiming->matrix.rows.count, 1, fill_row, aiming);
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
    if (is_done)
        return NULL;
    const char *limit = failure.kind == FAILURE_TIME ? "time" : "memory";
    if (aiming->batch_start == aiming->order.count)
        return task_format(aiming->task, "The %s limit ran out while the suite was shortened.",
                           limit);
    return task_format(
        aiming->task,
        "The %s limit ran out with %u of %u mutants settled, and the rest are undecided.", limit,
        aiming->batch_start, aiming->order.count);
}

Suite *fault_suite_synthesize(Task *task, const SpecificationSource *source, Ticks tolerance,
                              SynthesisOptions options) {
    int64_t start = clock_nanoseconds();
    const FaultModel *model = fault_model_new(task, source, tolerance, options.tester_clocks);
    SuiteSeconds seconds = {.exploring = model->reference.exploring,
                            .determinizing = seconds_since(start) - model->reference.exploring};
    start = clock_nanoseconds();
    Aiming aiming = {.task = task, .model = model, .options = options};
    Faults faults = fault_model_faults(task, model);
    for (uint32_t at = 0; at < faults.count; at++)
        add_row(&aiming, faults.items[at]);
    shuffle(&aiming.order);
    const char *warning = aim_within_budget(&aiming);
    if (!warning && !model->reference.tester)
        warning = task_format(task, "%s So a mutant that no test catches is undecided.",
                              reference_lack(task, &model->reference));
    Suite *suite = kill_matrix_suite(task, &aiming.matrix, model, warning);
    seconds.shortening = aiming.shortening_start ? seconds_since(aiming.shortening_start) : 0;
    seconds.aiming = seconds_since(start) - seconds.shortening;
    suite->seconds = COPY_ARRAY(task, &seconds, 1);
    return suite;
}
