/* Runs and their steps. */
#include <stdlib.h>
#include <string.h>

#include "server/store/sqlite/documents.h"

typedef struct {
    RunRecord *run;
    GivenTexts texts;
} NewRun;

static void apply_run(Connection *connection, void *context) {
    NewRun *new_run = context;
    RunRecord *run = new_run->run;
    int64_t specification = 0, purpose = 0;
    run->key = 0;
    if (given_texts_find(connection, &new_run->texts, &specification, &purpose))
        run->key = sql_insert(
            connection,
            "INSERT INTO runs (id, created, updated, strategy, tolerance, verdict, attempts, seed, "
            "specification, purpose, specification_name, purpose_name, specification_text, "
            "purpose_text) SELECT ?1, ?2, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13 "
            "WHERE ?12 IS NOT NULL OR EXISTS (SELECT 1 FROM strategies WHERE id = ?3 AND NOT "
            "deleted)",
            VALUES(sql_id(&run->id), sql_integer(run->created), sql_id(&run->strategy),
                   sql_integer(run->tolerance), sql_text(verdict_name(run->verdict)),
                   sql_integer(run->attempts), sql_integer(run->seed), sql_id(&run->specification),
                   sql_id(&run->purpose), sql_text(run->names.specification),
                   sql_text(run->names.purpose), sql_key(specification), sql_key(purpose)));
}

bool store_add_online_run(Store *store, RunRecord *run, Sources sources) {
    run->id = id_new();
    run->created = run->updated = clock_epoch_milliseconds();
    run->steps = 0;
    NewRun new_run = {run, given_texts(run->specification, run->purpose, sources)};
    given_texts_write(store, &new_run.texts, apply_run, &new_run);
    return run->key != 0;
}

bool store_add_run(Store *store, RunRecord *run) {
    return store_add_online_run(store, run, (Sources){0});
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
