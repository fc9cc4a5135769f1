/* Strategies and suites that no job of this server made. Their `job` is empty. */
#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/database.h"

typedef struct {
    const Import *import;
    Upload *uploads; /* one for each strategy, and then the specification */
    int64_t created;
} Importing;

static void apply_import(Connection *connection, void *context) {
    const Importing *importing = context;
    const Import *import = importing->import;
    const JobResults *results = &import->results;
    if (results->suite_text)
        sql_run(connection, "INSERT INTO suites (id, created, job, text) VALUES (?, ?, '', ?)",
                VALUES(sql_id(&import->suite), sql_integer(importing->created),
                       sql_text(results->suite_text)));
    int64_t specification = upload_finish(connection, &importing->uploads[results->strategy_count]);
    for (uint32_t at = 0; at < results->strategy_count; at++) {
        const NewStrategy *strategy = &results->strategies[at];
        int64_t data = upload_finish(connection, &importing->uploads[at]);
        sql_run(connection,
                "INSERT INTO strategies (id, created, job, suite, data, specification_text, "
                "summary, specification_name, purpose_name) VALUES (?, ?, '', ?, ?, ?, ?, ?, ?)",
                VALUES(sql_id(&strategy->id), sql_integer(importing->created),
                       sql_id(&import->suite), sql_key(data), sql_key(specification),
                       sql_text(strategy->summary), sql_text(import->names.specification),
                       sql_text(import->names.purpose)));
    }
}

void store_import(Task *task, Store *store, const Import *import) {
    const JobResults *results = &import->results;
    uint32_t count = results->strategy_count;
    Importing importing = {import, NEW_ARRAY(task, Upload, count + 1), clock_epoch_milliseconds()};
    for (uint32_t at = 0; at < count; at++)
        importing.uploads[at] =
            (Upload){.bytes = results->strategies[at].bytes, .size = results->strategies[at].size};
    importing.uploads[count] = upload_of_text(import->specification);
    uploads_write(store->writer, importing.uploads, count + 1, apply_import, &importing);
}
