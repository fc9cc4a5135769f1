/* The records that a store keeps. Their strings live in the task that read them, and their times
 * are milliseconds since 1970, or 0 for "not yet". */
#ifndef TACTUS_STORE_RECORDS_H
#define TACTUS_STORE_RECORDS_H

#include "core/play/session.h"

/* 100 random bits in lower-case letters and digits, or "" for none. */
#define ID_LENGTH 20

typedef struct {
    char text[ID_LENGTH + 1];
} Id;

Id id_new(void);
/* "" if `text` is NULL or has not the length of an id. */
Id id_from(const char *text);

int64_t clock_epoch_milliseconds(void);

typedef enum {
    COLLECTION_SPECIFICATIONS,
    COLLECTION_PURPOSES,
    COLLECTION_JOBS,
    COLLECTION_STRATEGIES,
    COLLECTION_SUITES,
    COLLECTION_RUNS,
    COLLECTION_COUNT,
} Collection;

/* "specifications", and so on. */
const char *collection_name(Collection collection);

/* A specification or a purpose. */
typedef struct {
    Id id;
    int64_t created;
    const char *name;     /* or NULL */
    const char *warnings; /* a JSON array, or NULL */
    const char *text;     /* the JSON document; NULL in a list */
} DocumentRecord;

/* The JSON documents that a job or an online run works on, or that a strategy came from. A job for
 * conformance has its model in the place of a purpose: here, and in its record. */
typedef struct {
    const char *specification;
    const char *purpose; /* or NULL */
} Sources;

typedef enum {
    JOB_SYNTHESIZE,
    JOB_CHECK,
    JOB_COVER_EDGES,
    JOB_COVER_LOCATIONS,
    JOB_COVER_FAULTS,
    JOB_CONFORMANCE,
    JOB_KIND_COUNT,
} JobKind;

typedef enum {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_SUCCEEDED,
    JOB_FAILED,
    JOB_CANCELLED,
    JOB_STATUS_COUNT,
} JobStatus;

/* "synthesize", "check", "cover_edges" and so on; and "queued", "running" and so on. */
const char *job_kind_name(JobKind kind);
const char *job_status_name(JobStatus status);

/* 0 stands for the server's own limit. */
typedef struct {
    double seconds, memory_mb;
    uint32_t tester_clocks;
} JobLimits;

/* What the documents of a job or a strategy call themselves, or NULL. */
typedef struct {
    const char *specification, *purpose;
} DocumentNames;

typedef struct {
    Id id;
    int64_t created, started, finished;
    JobKind kind;
    JobStatus status;
    Id specification, purpose; /* "" if given inline */
    DocumentNames names;
    JobLimits limits;
    Ticks tolerance;        /* that a suite for faults is made for */
    uint32_t interruptions; /* how often the process died while this job ran */
    const char *progress;   /* a JSON object: {"phase", ...counts} */
    Id strategy, suite;     /* these stay when what they name is deleted */
    bool reused;            /* an earlier job had made the strategy */
    const char *error;      /* a problem in JSON if the job failed, else NULL */
    const char *findings;   /* a JSON array after a check, else NULL; NULL in a list */
    const char *notes;      /* likewise */
    const char
        *result; /* likewise, an object: whether it conforms, or what became of the mutants */
} JobRecord;

typedef struct {
    Id id;
    int64_t created;
    Id job, suite;       /* the job that made it; the suite that it belongs to, or "" */
    const char *summary; /* a JSON object, with the id */
    DocumentNames names;
} StrategyRecord;

typedef struct {
    Id id;
    int64_t created;
    Id job;
    const char *text; /* a JSON object, with the id, its strategies' ids and the coverage */
    DocumentNames names;
} SuiteRecord;

typedef struct {
    Id id;
    int64_t created, updated;
    int64_t key; /* names the run in store_append_step; never used for another */
    Id strategy; /* "" for an online run */
    Ticks tolerance;
    uint32_t attempts; /* 0 unless its client asked for them */
    uint32_t steps;
    Verdict verdict;
    DocumentNames names; /* as read, a run of a strategy has the strategy's */

    /* Of an online run. */
    Id specification, purpose; /* "" if given inline */
    int64_t seed;
} RunRecord;

/* One item of any collection. */
typedef union {
    DocumentRecord document;
    JobRecord job;
    StrategyRecord strategy;
    SuiteRecord suite;
    RunRecord run;
} Record;

#endif
