/* Runs and their steps. */
#include <stdlib.h>
#include <string.h>

#include "server/store/sqlite/database.h"

static void apply_run(Connection *connection, void *context) {
    RunRecord *run = context;
    run->key =
        sql_insert(connection,
                   "INSERT INTO runs (id, created, updated, strategy, tolerance, verdict) "
                   "SELECT ?1, ?2, ?2, id, ?3, ?4 FROM strategies WHERE id = ?5 AND NOT deleted",
                   VALUES(sql_id(&run->id), sql_integer(run->created), sql_integer(run->tolerance),
                          sql_text(verdict_name(run->verdict)), sql_id(&run->strategy)));
}

bool store_add_run(Store *store, RunRecord *run) {
    run->id = id_new();
    run->created = run->updated = clock_epoch_milliseconds();
    run->steps = 0;
    writer_run(store->writer, apply_run, run);
    return run->key != 0;
}

static Trace read_steps(Task *task, Connection *connection, const RunRecord *run) {
    Trace trace = {0};
    Rows rows = sql_query(connection, "SELECT delay, action FROM steps WHERE run = ? ORDER BY step",
                          VALUES(sql_integer(run->key)));
    bool sound = run->tolerance >= 0 && run->tolerance <= TICKS_LONGEST;
    while (rows_next(&rows)) {
        Ticks delay = rows_integer(&rows);
        sound &= delay >= 0 && delay <= TICKS_LONGEST;
        VECTOR_PUSH(task, trace.steps, (Step){delay, rows_text(&rows, task)});
    }
    if (!sound || trace.steps.count != run->steps)
        failure_raise(FAILURE_SYSTEM,
                      "the stored run %s is damaged; delete it, or restore a backup", run->id.text);
    return trace;
}

bool store_get_run(Task *task, Store *store, const char *id, RunRecord *run, Trace *trace) {
    Reading reading = reading_begin(task, store);
    Record record;
    bool found = record_read(task, reading.connection, COLLECTION_RUNS, id, &record);
    if (found) {
        *run = record.run;
        *trace = read_steps(task, reading.connection, run);
    }
    reading_end(reading);
    return found;
}

/* It outlives its caller's task, so it is a plain block. */
typedef struct {
    Write write;
    StepWrite step;
    StepOutcome outcome;
    char action[];
} QueuedStep;

static void apply_step(Connection *connection, void *context) {
    QueuedStep *queued = context;
    const StepWrite *step = &queued->step;
    bool is_next = sql_run(
        connection,
        "UPDATE runs SET steps = steps + 1, updated = ?, verdict = ? WHERE key = ? AND steps = ?",
        VALUES(sql_integer(clock_epoch_milliseconds()), sql_text(verdict_name(step->verdict)),
               sql_integer(step->run), sql_integer(step->index)));
    if (is_next)
        sql_run(connection, "INSERT INTO steps (run, step, delay, action) VALUES (?, ?, ?, ?)",
                VALUES(sql_integer(step->run), sql_integer(step->index),
                       sql_integer(step->step.delay), sql_text(step->step.action)));
    queued->outcome = is_next ? STEP_STORED : STEP_GONE;
}

static void complete_step(void *context, const Failure *failure) {
    QueuedStep *queued = context;
    queued->step.done(queued->step.context, failure ? STEP_FAILED : queued->outcome,
                      failure ? failure->message : NULL);
    free(queued);
}

void store_append_step(Store *store, const StepWrite *write) {
    size_t action_size = write->step.action ? strlen(write->step.action) + 1 : 0;
    QueuedStep *queued = malloc(sizeof *queued + action_size);
    if (!queued)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    queued->write = (Write){.apply = apply_step, .complete = complete_step, .context = queued};
    queued->step = *write;
    if (write->step.action)
        queued->step.step.action = memcpy(queued->action, write->step.action, action_size);
    writer_submit(store->writer, &queued->write);
}
