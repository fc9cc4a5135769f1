/* Runs and their steps. */
#include <stdlib.h>
#include <string.h>

#include "server/store/sqlite/documents.h"

/* What one transaction reads and removes: each well under a millisecond's work. A long read would
 * keep the log from starting anew, and a long removal would hold up other runs. */
enum { READ_STEPS = 2048, SWEPT_STEPS = 512, SWEPT_RUNS = 16 };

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

static void read_steps(Task *task, Connection *connection, const RunRecord *run, uint32_t first,
                       Trace *trace) {
    uint32_t end = run->steps - first > READ_STEPS ? first + READ_STEPS : run->steps;
    Rows rows = sql_query(
        connection,
        "SELECT delay, action FROM steps WHERE run = ? AND step >= ? AND step < ? ORDER BY step",
        VALUES(sql_integer(run->key), sql_integer(first), sql_integer(end)));
    bool sound = run->tolerance >= 0 && run->tolerance <= TICKS_LONGEST;
    for (; rows_next(&rows); first++) {
        Ticks delay = rows_integer(&rows);
        sound &= delay >= 0 && delay <= TICKS_LONGEST;
        VECTOR_PUSH(task, trace->steps, (Step){delay, rows_text(&rows, task)});
    }
    if (!sound || first != end)
        failure_raise(FAILURE_SYSTEM,
                      "the stored run %s is damaged; delete it, or restore a backup", run->id.text);
}

bool store_get_steps(Task *task, Store *store, const RunRecord *run, uint32_t first, Trace *trace) {
    Reading reading = reading_begin(task, store);
    bool found = sql_number(reading.connection, "SELECT NOT deleted FROM runs WHERE key = ?",
                            VALUES(sql_integer(run->key)));
    if (found)
        read_steps(task, reading.connection, run, first, trace);
    reading_end(reading);
    return found;
}

bool store_get_run(Task *task, Store *store, const char *id, RunRecord *run, Trace *trace) {
    Record record;
    if (!store_get(task, store, COLLECTION_RUNS, id, &record))
        return false;
    *run = record.run;
    *trace = (Trace){0};
    do {
        if (!store_get_steps(task, store, run, trace->steps.count, trace))
            return false;
    } while (trace->steps.count < run->steps);
    return true;
}

bool runs_sweep(Connection *connection) {
    int room = SWEPT_STEPS;
    for (int swept = 0; swept < SWEPT_RUNS && room > 0; swept++) {
        int64_t key = sql_number(connection, "SELECT key FROM runs WHERE deleted", NO_VALUES);
        if (!key)
            return swept > 0;
        room -= sql_run(connection,
                        "DELETE FROM steps WHERE run = ?1 "
                        "AND step < (SELECT min(step) FROM steps WHERE run = ?1) + ?2",
                        VALUES(sql_integer(key), sql_integer(room)));
        sql_run(
            connection,
            "DELETE FROM runs WHERE key = ?1 AND NOT EXISTS (SELECT 1 FROM steps WHERE run = ?1)",
            VALUES(sql_integer(key)));
    }
    return true;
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
    bool is_next = sql_run(connection,
                           "UPDATE runs SET steps = steps + 1, updated = ?, verdict = ? "
                           "WHERE key = ? AND steps = ? AND NOT deleted",
                           VALUES(sql_integer(clock_epoch_milliseconds()),
                                  sql_text(verdict_name(step->verdict)), sql_integer(step->run),
                                  sql_integer(step->index)));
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
