/* Jobs, and the results that they leave. */
#include "server/store/sqlite/documents.h"

typedef struct {
    const JobRecord *job;
    GivenTexts texts;
    bool added;
} NewJob;

static void apply_new_job(Connection *connection, void *context) {
    NewJob *new_job = context;
    const JobRecord *job = new_job->job;
    int64_t specification = 0, purpose = 0;
    new_job->added = given_texts_find(connection, &new_job->texts, &specification, &purpose);
    if (new_job->added)
        sql_run(connection,
                "INSERT INTO jobs (id, created, kind, status, specification, purpose, "
                "specification_text, purpose_text, seconds, memory_mb, tester_clocks, progress, "
                "specification_name, purpose_name, tolerance) "
                "VALUES (?, ?, ?, 'queued', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                VALUES(sql_id(&job->id), sql_integer(job->created),
                       sql_text(job_kind_name(job->kind)), sql_id(&job->specification),
                       sql_id(&job->purpose), sql_key(specification), sql_key(purpose),
                       sql_real(job->limits.seconds), sql_real(job->limits.memory_mb),
                       sql_integer(job->limits.tester_clocks), sql_text(job->progress),
                       sql_text(job->names.specification), sql_text(job->names.purpose),
                       sql_integer(job->tolerance)));
}

bool store_add_job(Store *store, JobRecord *job, Sources sources) {
    *job = (JobRecord){.id = job->id,
                       .created = clock_epoch_milliseconds(),
                       .kind = job->kind,
                       .status = JOB_QUEUED,
                       .specification = job->specification,
                       .purpose = job->purpose,
                       .names = job->names,
                       .limits = job->limits,
                       .tolerance = job->tolerance,
                       .progress = job->progress};
    NewJob new_job = {.job = job, .texts = given_texts(job->specification, job->purpose, sources)};
    if (job->kind == JOB_CONFORMANCE)
        new_job.texts.second_collection = COLLECTION_SPECIFICATIONS;
    given_texts_write(store, &new_job.texts, apply_new_job, &new_job);
    return new_job.added;
}

typedef struct {
    const JobRecord *job;
    bool changed;
} Change;

static void apply_change(Connection *connection, void *context) {
    Change *change = context;
    const JobRecord *job = change->job;
    change->changed =
        sql_run(connection,
                "UPDATE jobs SET status = ?, started = ?, interruptions = ?, progress = ? "
                "WHERE id = ? AND finished IS NULL",
                VALUES(sql_text(job_status_name(job->status)), sql_key(job->started),
                       sql_integer(job->interruptions), sql_text(job->progress), sql_id(&job->id)));
}

bool store_update_job(Store *store, const JobRecord *job) {
    Change change = {.job = job};
    writer_run(store->writer, apply_change, &change);
    return change.changed;
}

typedef struct {
    const JobRecord *job;
    JobResults results;
    Upload *uploads; /* one for each strategy */
    bool ended;
} Ending;

static void add_strategy(Connection *connection, const JobRecord *job, const NewStrategy *strategy,
                         const Upload *upload) {
    int64_t data = upload_finish(connection, upload);
    sql_run(connection,
            "INSERT INTO strategies (id, created, job, suite, fingerprint, data, "
            "specification_text, purpose_text, summary, specification_name, purpose_name) "
            "SELECT ?, finished, id, suite, ?, ?, specification_text, purpose_text, ?, "
            "specification_name, purpose_name FROM jobs WHERE id = ?",
            VALUES(sql_id(&strategy->id), sql_text(strategy->fingerprint), sql_key(data),
                   sql_text(strategy->summary), sql_id(&job->id)));
}

static void apply_ending(Connection *connection, void *context) {
    Ending *ending = context;
    const JobRecord *job = ending->job;
    ending->ended = sql_run(
        connection,
        "UPDATE jobs SET finished = ?, status = ?, interruptions = ?, progress = ?, strategy = ?, "
        "suite = ?, reused = ?, error = ?, findings = ?, notes = ?, result = ?, "
        "started = coalesce(started, ?) WHERE id = ? AND finished IS NULL",
        VALUES(sql_integer(job->finished), sql_text(job_status_name(job->status)),
               sql_integer(job->interruptions), sql_text(job->progress), sql_id(&job->strategy),
               sql_id(&job->suite), sql_integer(job->reused), sql_text(job->error),
               sql_text(job->findings), sql_text(job->notes), sql_text(job->result),
               sql_key(job->started), sql_id(&job->id)));
    if (!ending->ended)
        return;
    if (ending->results.suite_text)
        sql_run(connection, "INSERT INTO suites (id, created, job, text) VALUES (?, ?, ?, ?)",
                VALUES(sql_id(&job->suite), sql_integer(job->finished), sql_id(&job->id),
                       sql_text(ending->results.suite_text)));
    for (uint32_t at = 0; at < ending->results.strategy_count; at++)
        add_strategy(connection, job, &ending->results.strategies[at], &ending->uploads[at]);
}

bool store_end_job(Task *task, Store *store, JobRecord *job, JobResults results) {
    job->finished = clock_epoch_milliseconds();
    Ending ending = {job, results, NEW_ARRAY(task, Upload, results.strategy_count), false};
    for (uint32_t at = 0; at < results.strategy_count; at++)
        ending.uploads[at] =
            (Upload){.bytes = results.strategies[at].bytes, .size = results.strategies[at].size};
    uploads_write(store->writer, ending.uploads, results.strategy_count, apply_ending, &ending);
    return ending.ended;
}

bool store_was_active_since(Task *task, Store *store, int64_t time) {
    Reading reading = reading_begin(task, store);
    bool active = sql_number(reading.connection,
                             "SELECT EXISTS (SELECT 1 FROM jobs WHERE created > ?1) "
                             "OR EXISTS (SELECT 1 FROM runs WHERE updated > ?1)",
                             VALUES(sql_integer(time)));
    reading_end(reading);
    return active;
}
