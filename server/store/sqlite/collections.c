/* What all collections have in common: getting, listing, deleting and counting. */
#include <string.h>

#include "server/limits.h"
#include "server/store/listed_name.h"
#include "server/store/name_search.h"
#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/database.h"

/* Each reader takes the columns that follow a row's key. `whole` is false in a list. */
typedef void RecordReader(Task *task, Rows *rows, int64_t key, bool whole, Record *record);

#define DOCUMENT_COLUMNS "id, created, name, warnings, text"

static const char *read_listed_name(Task *task, Rows *rows) {
    Task *scratch = task_child(task);
    const char *name = listed_name(task, rows_text(rows, scratch));
    task_delete(scratch);
    return name;
}

static void read_document(Task *task, Rows *rows, int64_t key, bool whole, Record *record) {
    (void)key;
    DocumentRecord *document = &record->document;
    document->id = rows_id(rows);
    document->created = rows_integer(rows);
    document->name = whole ? rows_text(rows, task) : read_listed_name(task, rows);
    document->warnings = rows_text(rows, task);
    document->text = whole ? blob_read_document(task, rows->connection, rows_integer(rows)) : NULL;
}

static bool names_equal(const char *stored, const char *name) {
    return stored && strcmp(stored, name) == 0;
}

static _Noreturn void raise_unknown(const char *what) {
    failure_raise(FAILURE_SYSTEM, "the database is damaged: it holds an unknown %s", what);
}

static JobKind job_kind_named(const char *name) {
    for (JobKind kind = 0; kind < JOB_KIND_COUNT; kind++)
        if (names_equal(name, job_kind_name(kind)))
            return kind;
    raise_unknown("kind of job");
}

static JobStatus job_status_named(const char *name) {
    for (JobStatus status = 0; status < JOB_STATUS_COUNT; status++)
        if (names_equal(name, job_status_name(status)))
            return status;
    raise_unknown("status");
}

static Verdict verdict_named(const char *name) {
    for (Verdict verdict = 0; verdict <= VERDICT_INCONCLUSIVE; verdict++)
        if (names_equal(name, verdict_name(verdict)))
            return verdict;
    raise_unknown("verdict");
}

static DocumentNames read_names(Task *task, Rows *rows) {
    DocumentNames names = {.specification = rows_text(rows, task)};
    names.purpose = rows_text(rows, task);
    return names;
}

#define JOB_COLUMNS                                                                                \
    "id, created, started, finished, kind, status, specification, purpose, seconds, memory_mb, "   \
    "tester_clocks, interruptions, progress, strategy, suite, reused, error, "                     \
    "specification_name, purpose_name, tolerance, findings, notes, result"

static void read_job(Task *task, Rows *rows, int64_t key, bool whole, Record *record) {
    (void)key;
    JobRecord *job = &record->job;
    job->id = rows_id(rows);
    job->created = rows_integer(rows);
    job->started = rows_integer(rows);
    job->finished = rows_integer(rows);
    job->kind = job_kind_named(rows_text(rows, task));
    job->status = job_status_named(rows_text(rows, task));
    job->specification = rows_id(rows);
    job->purpose = rows_id(rows);
    job->limits.seconds = rows_real(rows);
    job->limits.memory_mb = rows_real(rows);
    job->limits.tester_clocks = (uint32_t)rows_integer(rows);
    job->interruptions = (uint32_t)rows_integer(rows);
    job->progress = rows_text(rows, task);
    job->strategy = rows_id(rows);
    job->suite = rows_id(rows);
    job->reused = rows_integer(rows);
    job->error = rows_text(rows, task);
    job->names = read_names(task, rows);
    job->tolerance = rows_integer(rows);
    job->findings = whole ? rows_text(rows, task) : NULL;
    job->notes = whole ? rows_text(rows, task) : NULL;
    job->result = whole ? rows_text(rows, task) : NULL;
}

#define STRATEGY_COLUMNS "id, created, job, suite, summary, specification_name, purpose_name"

static void read_strategy(Task *task, Rows *rows, int64_t key, bool whole, Record *record) {
    (void)key, (void)whole;
    StrategyRecord *strategy = &record->strategy;
    strategy->id = rows_id(rows);
    strategy->created = rows_integer(rows);
    strategy->job = rows_id(rows);
    strategy->suite = rows_id(rows);
    strategy->summary = rows_text(rows, task);
    strategy->names = read_names(task, rows);
}

/* A suite is named as its strategies are; one without any, as its job is. */
#define SUITE_NAMES                                                                                \
    "coalesce((SELECT specification_name FROM strategies WHERE suite = suites.id), "               \
    "(SELECT specification_name FROM jobs WHERE id = suites.job)), NULL"
#define SUITE_COLUMNS "id, created, job, text, " SUITE_NAMES

static void read_suite(Task *task, Rows *rows, int64_t key, bool whole, Record *record) {
    (void)key, (void)whole;
    SuiteRecord *suite = &record->suite;
    suite->id = rows_id(rows);
    suite->created = rows_integer(rows);
    suite->job = rows_id(rows);
    suite->text = rows_text(rows, task);
    suite->names = read_names(task, rows);
}

/* Only an online run has names of its own. A strategy's row stays for as long as it has runs. */
#define RUN_NAME(column)                                                                           \
    "coalesce(" column ", (SELECT " column " FROM strategies WHERE id = runs.strategy))"
#define RUN_NAMES RUN_NAME("specification_name") ", " RUN_NAME("purpose_name")
#define RUN_COLUMNS                                                                                \
    "id, created, updated, strategy, tolerance, steps, verdict, attempts, specification, "         \
    "purpose, " RUN_NAMES ", seed"

static void read_run(Task *task, Rows *rows, int64_t key, bool whole, Record *record) {
    (void)whole;
    RunRecord *run = &record->run;
    run->key = key;
    run->id = rows_id(rows);
    run->created = rows_integer(rows);
    run->updated = rows_integer(rows);
    run->strategy = rows_id(rows);
    run->tolerance = rows_integer(rows);
    run->steps = (uint32_t)rows_integer(rows);
    run->verdict = verdict_named(rows_text(rows, task));
    run->attempts = (uint32_t)rows_integer(rows);
    run->specification = rows_id(rows);
    run->purpose = rows_id(rows);
    run->names = read_names(task, rows);
    run->seed = rows_integer(rows);
}

typedef struct {
    RecordReader *read;
    const char *get, *count;
    const char *page[2];          /* oldest first, and newest first */
    const char *filtered_page[2]; /* or NULL */
    const char *remove;
} Table;

/* Before its other columns, a page has the two that are searched. */
#define OWN_NAMES "specification_name, purpose_name"
#define PAGES(names, columns, from)                                                                \
    {                                                                                              \
        "SELECT " names ", key, " columns " FROM " from " AND key > ?1 ORDER BY key LIMIT ?2",     \
            "SELECT " names ", key, " columns " FROM " from                                        \
            " AND key < ?1 ORDER BY key DESC LIMIT ?2"                                             \
    }
#define QUERIES(names, columns, from)                                                              \
    .get = "SELECT key, " columns " FROM " from " AND id = ?",                                     \
    .count = "SELECT count(*) FROM " from, .page = PAGES(names, columns, from)

static const Table tables[COLLECTION_COUNT] = {
    [COLLECTION_SPECIFICATIONS] =
        {read_document,
         QUERIES("name, NULL", DOCUMENT_COLUMNS, "documents WHERE collection = 'specifications'"),
         .remove = "DELETE FROM documents WHERE collection = 'specifications' AND id = ?"},
    [COLLECTION_PURPOSES] = {read_document,
                             QUERIES("name, NULL", DOCUMENT_COLUMNS,
                                     "documents WHERE collection = 'purposes'"),
                             .remove =
                                 "DELETE FROM documents WHERE collection = 'purposes' AND id = ?"},
    [COLLECTION_JOBS] = {read_job, QUERIES(OWN_NAMES, JOB_COLUMNS, "jobs WHERE true"),
                         .filtered_page = PAGES(OWN_NAMES, JOB_COLUMNS, "jobs WHERE status = ?3"),
                         .remove = "DELETE FROM jobs WHERE id = ?"},
    [COLLECTION_STRATEGIES] = {read_strategy,
                               QUERIES(OWN_NAMES, STRATEGY_COLUMNS, "strategies WHERE NOT deleted"),
                               .remove = "UPDATE strategies SET deleted = 1, fingerprint = NULL "
                                         "WHERE id = ? AND NOT deleted AND suite IS NULL"},
    [COLLECTION_SUITES] = {read_suite, QUERIES(SUITE_NAMES, SUITE_COLUMNS, "suites WHERE true"),
                           .remove = "DELETE FROM suites WHERE id = ?"},
    [COLLECTION_RUNS] = {read_run, QUERIES(RUN_NAMES, RUN_COLUMNS, "runs WHERE NOT deleted"),
                         .filtered_page = PAGES(RUN_NAMES, RUN_COLUMNS,
                                                "runs WHERE strategy = ?3 AND NOT deleted"),
                         .remove = "UPDATE runs SET deleted = 1 WHERE id = ? AND NOT deleted"},
};

bool record_read(Task *task, Connection *connection, Collection collection, const char *id,
                 Record *record) {
    Rows rows = sql_query(connection, tables[collection].get, VALUES(sql_text(id)));
    if (!rows_next(&rows))
        return false;
    tables[collection].read(task, &rows, rows_integer(&rows), true, record);
    return true;
}

bool store_get(Task *task, Store *store, Collection collection, const char *id, Record *record) {
    Reading reading = reading_begin(task, store);
    bool found = record_read(task, reading.connection, collection, id, record);
    reading_end(reading);
    return found;
}

/* Takes the two columns of names. */
static bool is_wanted(Rows *rows, NameSearch *search) {
    bool wanted = !search;
    for (int i = 0; i < 2; i++) {
        size_t size = 0;
        const char *name = rows_bytes(rows, &size);
        wanted = wanted || name_search_matches(search, name, size);
    }
    return wanted;
}

Page store_list(Task *task, Store *store, Collection collection, PageRequest request) {
    const Table *table = &tables[collection];
    bool filtered = request.filter && table->filtered_page[0];
    int64_t cursor = request.cursor || !request.newest_first ? request.cursor : INT64_MAX;
    NameSearch *search = name_search_new(task, request.search);
    /* One row more than the page holds tells whether another page follows. A search reads on until
     * it has as many. */
    const SqlValue values[] = {sql_integer(cursor),
                               sql_integer(search ? -1 : (int64_t)request.limit + 1),
                               sql_text(request.filter)};
    Reading reading = reading_begin(task, store);
    Rows rows = sql_query(reading.connection,
                          (filtered ? table->filtered_page : table->page)[request.newest_first],
                          (Values){values, filtered ? 3 : 2});
    Page page = {0};
    size_t full_size = task_size(task) + LIMIT_PAGE_BYTES;
    while (!page.next && rows_next(&rows)) {
        if (!is_wanted(&rows, search))
            continue;
        if (page.records.count == request.limit || task_size(task) >= full_size) {
            page.next = cursor;
        } else {
            Record record;
            cursor = rows_integer(&rows);
            table->read(task, &rows, cursor, false, &record);
            VECTOR_PUSH(task, page.records, record);
        }
    }
    reading_end(reading);
    return page;
}

typedef struct {
    Task *task;
    Collection collection;
    const char *id;
    Deletion outcome;
    VECTOR(Id) strategies; /* those that went */
} Removal;

static void remove_members(Connection *connection, Removal *removal) {
    Values suite = VALUES(sql_text(removal->id));
    Rows rows = sql_query(connection, "SELECT id FROM strategies WHERE suite = ?", suite);
    while (rows_next(&rows))
        VECTOR_PUSH(removal->task, removal->strategies, rows_id(&rows));
    sql_run(connection, "UPDATE strategies SET deleted = 1 WHERE suite = ?", suite);
}

static void apply_removal(Connection *connection, void *context) {
    Removal *removal = context;
    const Table *table = &tables[removal->collection];
    Values id = VALUES(sql_text(removal->id));
    removal->strategies.count = 0;
    if (!sql_run(connection, table->remove, id)) {
        removal->outcome =
            sql_number(connection, table->get, id) ? DELETION_IN_USE : DELETION_NOT_FOUND;
        return;
    }
    removal->outcome = DELETION_DONE;
    if (removal->collection == COLLECTION_STRATEGIES)
        VECTOR_PUSH(removal->task, removal->strategies, id_from(removal->id));
    if (removal->collection == COLLECTION_SUITES)
        remove_members(connection, removal);
    if (removal->collection == COLLECTION_RUNS)
        runs_sweep(connection);
}

Deletion store_delete(Task *task, Store *store, Collection collection, const char *id) {
    Removal removal = {.task = task, .collection = collection, .id = id};
    writer_run(store->writer, apply_removal, &removal);
    writer_request_upkeep(store->writer);
    for (uint32_t at = 0; store->strategy_deleted && at < removal.strategies.count; at++)
        store->strategy_deleted(store->watcher, removal.strategies.items[at].text);
    return removal.outcome;
}

StoreCounts store_counts(Task *task, Store *store) {
    WriterCounts written = writer_counts(store->writer);
    StoreCounts counts = {.writes = written.writes,
                          .commits = written.commits,
                          .failed_writes = written.failed_writes};
    Reading reading = reading_begin(task, store);
    for (Collection collection = 0; collection < COLLECTION_COUNT; collection++)
        counts.records[collection] =
            (uint64_t)sql_number(reading.connection, tables[collection].count, NO_VALUES);
    counts.bytes = (uint64_t)sql_number(
        reading.connection,
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size", NO_VALUES);
    reading_end(reading);
    return counts;
}
