/* The store: all that outlives the process. Nothing here speaks of a particular database; sqlite/
 * implements it.
 *
 * Between store_open and store_close, any thread may call any function. A write returns once it is
 * committed, and is then seen by every later read; writes that arrive together share a commit. A
 * read sees one moment's state and never waits for a write. Long texts and strategies are written
 * and removed in pieces, as long runs are removed, so they do not hold up other writes.
 *
 * When the disk or the database refuses, a call raises FAILURE_SYSTEM and has changed nothing.
 * Results live in the `task` that is passed. A read that raises holds on to the store until that
 * task is deleted, which must be soon. Ids may be any strings: unknown ones are not found. */
#ifndef TACTUS_STORE_STORE_H
#define TACTUS_STORE_STORE_H

#include "server/store/records.h"

typedef struct Store Store;

typedef enum {
    DURABILITY_PROCESS, /* what was committed outlives a killed process */
    DURABILITY_POWER,   /* and a power cut: every commit waits for the disk */
} Durability;

typedef struct {
    const char *path;
    Durability durability;
    /* In seconds, or 0 for ever: how long a job stays after its end, and a run after its last step.
     */
    double retention;
} StoreOptions;

/* Creates or migrates the database. Raises FAILURE_INPUT, and leaves the file as it is, if it is
 * not a database of ours, is of a newer version, or is open in another server. */
Store *store_open(const StoreOptions *options);
/* Completes the steps that were appended. No other call may be under way. Accepts NULL. */
void store_close(Store *store);

/* Copies a database, which a server may be using, as it is at one moment. `target` appears whole or
 * not at all, and is overwritten only if `replace`. */
void store_backup(Task *task, const char *path, const char *target, bool replace);

/* Puts a copy of `backup` at `path`, which no server may be using. Returns the name under which the
 * database that was there is kept, or NULL if there was none. */
const char *store_restore(Task *task, const char *path, const char *backup);

/* Every collection. */

bool store_get(Task *task, Store *store, Collection collection, const char *id, Record *record);

typedef struct {
    uint32_t limit; /* at least 1 */
    int64_t cursor; /* 0, or the `next` of the page before */
    bool newest_first;
    const char *filter; /* or NULL: a status's name for jobs, a strategy's id for runs */
    const char *search; /* or NULL: what one of an item's names must hold, see name_search.h */
} PageRequest;

typedef struct {
    VECTOR(Record) records;
    int64_t next; /* 0 on the last page */
} Page;

Page store_list(Task *task, Store *store, Collection collection, PageRequest request);

/* Deleting one thing never breaks another:
 * - Jobs, strategies and runs keep their own hold on the texts of their specification and purpose.
 * - A job's strategy and suite stay when the job goes. Delete jobs with jobs_delete.
 * - A deleted strategy is no longer found or reused, but its runs go on.
 * - A suite takes its strategies with it, and until then they are DELETION_IN_USE. */
typedef enum { DELETION_DONE, DELETION_NOT_FOUND, DELETION_IN_USE } Deletion;

Deletion store_delete(Task *task, Store *store, Collection collection, const char *id);

/* Specifications and purposes. Sets the record's `id` and `created`. */
void store_add_document(Store *store, Collection collection, DocumentRecord *document);

/* Of a job, a strategy or an online run. */
bool store_get_sources(Task *task, Store *store, Collection collection, const char *id,
                       Sources *sources);

/* Runs. */

/* Sets `id`, `key`, `steps` and the times, and takes the rest. False if there is no such strategy.
 */
bool store_add_run(Store *store, RunRecord *run);
/* The same for a run without a strategy, with its documents as for store_add_job. */
bool store_add_online_run(Store *store, RunRecord *run, Sources sources);
/* The run and all its steps, as of one moment. */
bool store_get_run(Task *task, Store *store, const char *id, RunRecord *run, Trace *trace);
/* Appends some of the steps that the record counts, from `first` on: at least one, if any is left.
 * False if the run has been deleted. */
bool store_get_steps(Task *task, Store *store, const RunRecord *run, uint32_t first, Trace *trace);

typedef enum {
    STEP_STORED,
    STEP_GONE,   /* there is no such run, or `index` is not its next step */
    STEP_FAILED, /* the disk or the database refused */
} StepOutcome;

typedef struct {
    int64_t run; /* its key */
    uint32_t index;
    Step step;
    Verdict verdict; /* after this step */
    /* Called once, on the store's thread, so it must neither block nor write to the store. `cause`
     * is NULL unless STEP_FAILED, and valid during the call. */
    void (*done)(void *context, StepOutcome outcome, const char *cause);
    void *context;
} StepWrite;

/* Copies `write` and its action, and returns at once. If this raises, `done` is not called. */
void store_append_step(Store *store, const StepWrite *write);

/* Jobs: for the pool in server/jobs. */

/* Takes `id`, `kind`, `names`, `limits`, `tolerance`, `progress`, `specification` and `purpose`,
 * and sets the rest. Where one of the last two is "", its text comes from `sources`. False if one
 * names no document. */
bool store_add_job(Store *store, JobRecord *job, Sources sources);
/* Writes `status`, `started`, `interruptions` and `progress` of a job. False if it has ended or
 * was deleted. */
bool store_update_job(Store *store, const JobRecord *job);

typedef struct {
    Id id;
    const char *summary;
    const char *fingerprint; /* by which store_find_strategy finds it, or NULL */
    const char *bytes;
    size_t size;
} NewStrategy;

typedef struct {
    const NewStrategy *strategies;
    uint32_t strategy_count;
    const char *suite_text; /* of the job's `suite`, which then holds these strategies; or NULL */
} JobResults;

/* Sets `finished`, and writes the ended job and its results, all or nothing. False, with nothing
 * written, if the job was deleted or had ended before. */
bool store_end_job(Task *task, Store *store, JobRecord *job, JobResults results);

typedef struct {
    const char *specification;
    DocumentNames names;
    Id suite; /* "" unless the results have one */
    JobResults results;
} Import;

/* Adds results that no job made, all or nothing. */
void store_import(Task *task, Store *store, const Import *import);

/* The newest strategy with this fingerprint, or "". */
Id store_find_strategy(Task *task, Store *store, const char *fingerprint);
/* Whether a job was submitted, or a run started or continued, after this time. */
bool store_was_active_since(Task *task, Store *store, int64_t time);

/* Strategies: for cache.h. */

typedef struct {
    const char *bytes;
    size_t size;
    bool deleted; /* and kept for its runs */
} StrategyBytes;

bool store_get_strategy_bytes(Task *task, Store *store, const char *id, StrategyBytes *strategy);

/* store_delete calls this for each strategy that it has deleted, before it returns. Set it before
 * other threads use the store. */
void store_watch_strategies(Store *store, void (*deleted)(void *context, const char *id),
                            void *context);

/* Figures for monitoring. Counting records takes time in proportion to their number. */

typedef struct {
    uint64_t records[COLLECTION_COUNT];
    uint64_t bytes;                          /* the database's size */
    uint64_t writes, commits, failed_writes; /* since it was opened */
} StoreCounts;

StoreCounts store_counts(Task *task, Store *store);

#endif
