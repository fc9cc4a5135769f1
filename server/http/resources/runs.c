/* /v1/runs. live_runs.h says who may touch a run, and when. */
#include <string.h>

#include "core/game/judged.h"
#include "core/play/pacing.h"
#include "schema/status.h"
#include "schema/times.h"
#include "schema/trace.h"
#include "server/http/problem.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/online_runs.h"
#include "server/limits.h"

static bool is_online(const RunRecord *record) {
    return !record->strategy.text[0];
}

static void give_task(Exchange *exchange, LiveRun *run) {
    Service *service = exchange->service;
    budget_init(&run->budget, &service->requests, 0,
                MEGABYTES(service->settings.request_memory_mb));
    run->task = task_new(&run->budget);
    if (!run->task)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
}

/* Returns false if there is no such strategy. */
static bool take_strategy(Exchange *exchange, LiveRun *run) {
    run->strategy = use_strategy(exchange, run->task, run->record.strategy.text, CACHE_FOR_RUN);
    return run->strategy != NULL;
}

static void open_session(Exchange *exchange, LiveRun *run) {
    exchange_start_clock(exchange, &run->budget);
    if (!run->strategy)
        online_run_open(run);
    else
        run->session = session_new_with(
            run->task, run->strategy,
            (SessionOptions){.tolerance = run->record.tolerance, .attempts = run->record.attempts});
}

static void take_step(LiveRun *run, Step step) {
    session_step(run->session, step);
    run->elapsed += step.delay;
    run->last_delay = step.delay;
    run->last_action.task = run->task;
    text_clear(&run->last_action);
    text_add(&run->last_action, step.action ? step.action : "");
}

static void replay_stored_steps(Exchange *exchange, LiveRun *run) {
    for (uint32_t taken = 0; taken < run->record.steps;) {
        Task *scratch = task_child(exchange->task);
        Trace piece = {0};
        if (!store_get_steps(scratch, use_store(exchange), &run->record, taken, &piece))
            refuse_missing(exchange);
        for (uint32_t i = 0; i < piece.steps.count; i++, taken++) {
            /* Each step once had a request's time to itself, so the sum may be longer than that. */
            exchange_start_clock(exchange, &run->budget);
            task_check(run->task);
            take_step(run, piece.steps.items[i]);
        }
        task_delete(scratch);
    }
}

static void rebuild(Exchange *exchange, LiveRun *run) {
    give_task(exchange, run);
    if (!(is_online(&run->record) ? online_run_load(exchange, run) : take_strategy(exchange, run)))
        refuse_missing(exchange);
    open_session(exchange, run);
    replay_stored_steps(exchange, run);
    exchange_start_clock(exchange, &exchange->budget);
    run->matches_store = true;
}

/* Reads the run's record, and gives it the session that its stored steps lead to. Returns
 * its names, which live as long as the exchange. */
static DocumentNames load_run(Exchange *exchange, LiveRun *run) {
    Record stored;
    if (!store_get(exchange->task, use_store(exchange), COLLECTION_RUNS, exchange->id, &stored)) {
        run->matches_store = false;
        refuse_missing(exchange);
    }
    /* The record outlives this exchange, so its names must be the run's own. */
    DocumentNames names = stored.run.names;
    stored.run.names = run->record.names;
    run->record = stored.run;
    if (!run->session)
        rebuild(exchange, run);
    return names;
}

static void leave_inline_if_slow(Exchange *exchange, const LiveRun *run) {
    if (run->is_slow || run->record.steps > LIMIT_INLINE_RUN_STEPS)
        exchange_require(exchange, LANE_RUN);
}

/* NULL if the exchange is parked. */
static Claim *claim_addressed_run(Exchange *exchange) {
    Id id = id_from(exchange->id);
    if (!id.text[0])
        refuse_missing(exchange);
    return live_runs_claim(exchange->service->runs, exchange, id);
}

static void write_run_heading(JsonWriter *writer, const RunRecord *record) {
    write_id(writer, "id", record->id);
    write_id(writer, "strategy", record->strategy);
    if (is_online(record))
        write_online_heading(writer, record);
    write_ticks(writer, "tolerance", record->tolerance);
    if (record->attempts)
        write_integer(writer, "attempts", record->attempts);
    write_integer(writer, "steps", record->steps);
}

/* A failure here spoils the session, as one in a step does. */
static TestStatus status_of(Exchange *exchange, LiveRun *run) {
    bool matched = run->matches_store;
    run->matches_store = false;
    exchange_start_clock(exchange, &run->budget);
    TestStatus status = session_status(exchange->task, run->session);
    if (run->online && status.move) {
        Move paced = pace_move(exchange->task, session_monitor(run->session), *status.move);
        status.move = COPY_ARRAY(exchange->task, &paced, 1);
    }
    run->matches_store = matched;
    return status;
}

/* Leaves the object open. */
static JsonWriter begin_answer(Exchange *exchange, const LiveRun *run, const TestStatus *status) {
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_run_heading(&writer, &run->record);
    write_status_members(&writer, status);
    if (run->online)
        write_online_coverage(&writer, run);
    return writer;
}

static Verdict reply_status(Exchange *exchange, LiveRun *run) {
    TestStatus status = status_of(exchange, run);
    JsonWriter writer = begin_answer(exchange, run, &status);
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
    return status.judgement.verdict;
}

typedef struct {
    Node strategy, tolerance, attempts;
    OnlineRequest online;
} RunRequest;

static void refuse_member(const Node *member, const char *needed) {
    if (node_type(member) != NODE_ABSENT)
        node_error(member, "this is only for a run of a %s", needed);
}

static RunRequest read_run_request(Exchange *exchange, const Node *root) {
    RunRequest request;
    node_fields(root, (Field[]){{"strategy", &request.strategy, OPTIONAL},
                                {"specification", &request.online.specification, OPTIONAL},
                                {"purpose", &request.online.purpose, OPTIONAL},
                                {"seed", &request.online.seed, OPTIONAL},
                                {"tolerance", &request.tolerance, OPTIONAL},
                                {"attempts", &request.attempts, OPTIONAL},
                                {0}});
    bool has_strategy = node_type(&request.strategy) != NODE_ABSENT;
    if (has_strategy == (node_type(&request.online.specification) != NODE_ABSENT)) {
        if (node_type(root) == NODE_OBJECT)
            node_error(root, "a run takes exactly one of \"strategy\" and \"specification\"");
    } else if (has_strategy) {
        refuse_member(&request.online.purpose, "specification");
        refuse_member(&request.online.seed, "specification");
    } else {
        refuse_member(&request.attempts, "strategy");
    }
    refuse_faults(exchange, root->document->diagnostics);
    return request;
}

/* The last thing before a new run is stored. */
static TestStatus start(Exchange *exchange, LiveRun *run, const Node *tolerance, Duration unit,
                        const Diagnostics *diagnostics) {
    read_model_time(tolerance, unit, &run->record.tolerance);
    refuse_faults(exchange, diagnostics);
    open_session(exchange, run);
    TestStatus status = status_of(exchange, run);
    run->record.verdict = status.judgement.verdict;
    exchange_settle(exchange);
    return status;
}

static TestStatus create_of_strategy(Exchange *exchange, LiveRun *run, const RunRequest *request) {
    const Diagnostics *diagnostics = request->strategy.document->diagnostics;
    const char *id = NULL;
    node_string(&request->strategy, &id);
    run->record.attempts = read_attempts(&request->attempts);
    refuse_faults(exchange, diagnostics);
    run->record.strategy = id_from(id);
    TestStatus status = {0};
    if (take_strategy(exchange, run)) {
        status = start(exchange, run, &request->tolerance, strategy_time_unit(run->strategy),
                       diagnostics);
        run->matches_store = store_add_run(use_store(exchange), &run->record);
    }
    if (!run->matches_store)
        report_unknown_id(&request->strategy, COLLECTION_STRATEGIES, id);
    refuse_faults(exchange, diagnostics);
    return status;
}

static TestStatus create_online(Exchange *exchange, LiveRun *run, const RunRequest *request) {
    Sources sources = online_run_read(exchange, &request->online, run);
    TestStatus status = start(exchange, run, &request->tolerance, run->compiled.model->time_unit,
                              request->online.specification.document->diagnostics);
    run->matches_store = store_add_online_run(use_store(exchange), &run->record, sources);
    if (!run->matches_store)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "the specification or the purpose was deleted meanwhile");
    return status;
}

void run_create(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    RunRequest request = read_run_request(exchange, read_body(exchange));
    Claim *claim = live_runs_claim_new(exchange->service->runs, exchange);
    LiveRun *run = claim->run;
    give_task(exchange, run);
    TestStatus status = node_type(&request.strategy) == NODE_ABSENT
                            ? create_online(exchange, run, &request)
                            : create_of_strategy(exchange, run, &request);
    JsonWriter writer = begin_answer(exchange, run, &status);
    write_object_end(&writer);
    reply_created(exchange, STATUS_CREATED, run->record.id, &writer);
    live_runs_release(claim);
}

typedef struct {
    uint32_t index;
    Step step;
} NumberedStep;

static NumberedStep read_numbered_step(Exchange *exchange, const Node *root, const LiveRun *run) {
    Node index;
    StepNodes nodes;
    node_fields(root, (Field[]){{"step", &index, REQUIRED},
                                {"delay", &nodes.delay, OPTIONAL},
                                {"at", &nodes.at, OPTIONAL},
                                {"action", &nodes.action, OPTIONAL},
                                {0}});
    int64_t number = 0, steps = run->record.steps;
    if (node_integer(&index, 0, INT64_MAX / 2, &number) && number != steps && number != steps - 1)
        exchange_refuse(exchange, STATUS_CONFLICT, "the run's next step is %ld, not %ld",
                        (long)steps, (long)number);
    NumberedStep numbered = {.index = (uint32_t)number};
    read_step(exchange->task, &nodes,
              run->strategy ? strategy_alphabet(run->strategy) : &run->compiled.model->alphabet,
              run->elapsed - (number < steps ? run->last_delay : 0), &numbered.step);
    refuse_faults(exchange, root->document->diagnostics);
    return numbered;
}

static void check_repeated(Exchange *exchange, const LiveRun *run, NumberedStep repeated) {
    const char *action = repeated.step.action ? repeated.step.action : "";
    if (repeated.step.delay != run->last_delay ||
        strcmp(action, text_string(&run->last_action)) != 0)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "step %u was taken with another delay or action; the run's next step is %u",
                        repeated.index, run->record.steps);
}

static void check_open(Exchange *exchange, const LiveRun *run) {
    if (run->record.verdict != VERDICT_RUNNING)
        exchange_refuse(exchange, STATUS_CONFLICT, "the run has ended with the verdict %s",
                        verdict_name(run->record.verdict));
    if (run->record.steps >= LIMIT_TRACE_STEPS)
        failure_raise(FAILURE_LIMIT, "the run is at the limit of %d steps", LIMIT_TRACE_STEPS);
}

typedef struct {
    Exchange *exchange;
    Claim *claim;
} PendingStep;

static void on_step_committed(void *context, StepOutcome outcome, const char *cause) {
    PendingStep *pending = context;
    Exchange *exchange = pending->exchange;
    pending->claim->run->matches_store = outcome == STEP_STORED;
    live_runs_release(pending->claim);
    if (outcome == STEP_FAILED)
        problem_fail(exchange, cause);
    else if (outcome == STEP_GONE)
        exchange->reply.status = 0; /* the handler starts again, and finds what the store has */
    exchange_wake(exchange);
}

static void advance(Exchange *exchange, Claim *claim, NumberedStep next) {
    LiveRun *run = claim->run;
    /* A step that outgrows LANE_INLINE costs a rebuild, which must not happen at every step. */
    bool was_slow = run->is_slow;
    run->is_slow = true;
    run->matches_store = false;
    exchange_start_clock(exchange, &run->budget);
    take_step(run, next.step);
    run->record.steps++;
    run->record.verdict = reply_status(exchange, run);
    run->is_slow = was_slow;

    PendingStep *pending = NEW(exchange->task, PendingStep);
    *pending = (PendingStep){exchange, claim};
    exchange_settle(exchange);
    exchange_park(exchange);
    store_append_step(exchange->service->store, &(StepWrite){.run = run->record.key,
                                                             .index = next.index,
                                                             .step = next.step,
                                                             .verdict = run->record.verdict,
                                                             .done = on_step_committed,
                                                             .context = pending});
}

void run_step(Exchange *exchange) {
    exchange->continues_run = true;
    Claim *claim = claim_addressed_run(exchange);
    if (!claim)
        return;
    LiveRun *run = claim->run;
    leave_inline_if_slow(exchange, run);
    if (!run->session)
        load_run(exchange, run);
    NumberedStep step = read_numbered_step(exchange, read_body(exchange), run);
    if (step.index < run->record.steps) {
        check_repeated(exchange, run, step);
        reply_status(exchange, run);
        live_runs_release(claim);
    } else {
        check_open(exchange, run);
        advance(exchange, claim, step);
    }
}

/* The run may take further steps meanwhile, which are left out. */
static void write_stored_steps(Exchange *exchange, JsonWriter *writer, uint32_t count) {
    Trace trace;
    if (!store_get_run(exchange->task, use_store(exchange), exchange->id, &(RunRecord){0}, &trace))
        refuse_missing(exchange);
    trace.steps.count = count;
    write_trace(writer, "trace", &trace);
}

void run_read(Exchange *exchange) {
    exchange->continues_run = true;
    exchange_require(exchange, LANE_RUN);
    Claim *claim = claim_addressed_run(exchange);
    if (!claim)
        return;
    LiveRun *run = claim->run;
    DocumentNames names = load_run(exchange, run);
    TestStatus status = status_of(exchange, run);
    JsonWriter writer = begin_answer(exchange, run, &status);
    if (run->online)
        write_online_actions(&writer, run);
    else
        write_names(&writer, names);
    write_time(&writer, "created", run->record.created);
    write_time(&writer, "updated", run->record.updated);
    uint32_t steps = run->record.steps;
    live_runs_release(claim);
    write_stored_steps(exchange, &writer, steps);
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

static void write_listed_run(JsonWriter *writer, const Record *record) {
    write_run_heading(writer, &record->run);
    write_string(writer, "verdict", verdict_name(record->run.verdict));
    if (!is_online(&record->run))
        write_names(writer, record->run.names);
    write_time(writer, "created", record->run.created);
    write_time(writer, "updated", record->run.updated);
}

void run_list(Exchange *exchange) {
    reply_list(exchange, write_listed_run, exchange_query(exchange, "strategy"));
}

void run_delete(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    Claim *claim = claim_addressed_run(exchange);
    if (!claim)
        return;
    claim->run->matches_store = false;
    collection_delete(exchange);
    live_runs_release(claim);
}
