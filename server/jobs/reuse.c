#include "server/jobs/reuse.h"

#include <inttypes.h>
#include <string.h>

static uint64_t hash_text(const char *text) {
    return hash_bytes(text, strlen(text));
}

const char *job_fingerprint(Task *task, Sources sources, JobLimits limits) {
    return task_format(task, TACTUS_VERSION " %016" PRIx64 " %016" PRIx64 " %.17g %.17g %" PRIu32,
                       hash_text(sources.specification), hash_text(sources.purpose), limits.seconds,
                       limits.memory_mb, limits.tester_clocks);
}

static bool read_text(Task *task, Store *store, Collection collection, const Id *id,
                      const char **text) {
    Record record;
    if (id->text[0])
        *text = store_get(task, store, collection, id->text, &record) ? record.document.text : NULL;
    return *text != NULL;
}

bool job_texts(Task *task, Store *store, const JobRecord *job, Sources given, Sources *texts) {
    *texts = given;
    return read_text(task, store, COLLECTION_SPECIFICATIONS, &job->specification,
                     &texts->specification) &&
           read_text(task, store, COLLECTION_PURPOSES, &job->purpose, &texts->purpose);
}

/* A hash only finds the candidate: two models that shared one must never share a strategy. */
static bool came_from(Task *task, Store *store, const Id *id, Sources sources) {
    Sources stored;
    return store_get_sources(task, store, COLLECTION_STRATEGIES, id->text, &stored) &&
           stored.purpose && strcmp(stored.specification, sources.specification) == 0 &&
           strcmp(stored.purpose, sources.purpose) == 0;
}

typedef struct {
    Task *task;
    Store *store;
    Cache *cache;
    Sources sources;
    Id id;
    bool usable;
} Candidate;

static void examine(void *context) {
    Candidate *candidate = context;
    if (!came_from(candidate->task, candidate->store, &candidate->id, candidate->sources))
        return;
    Pin *pin = cache_load(candidate->task, candidate->cache, candidate->id.text, CACHE_LISTED);
    candidate->usable = pin != NULL;
    pin_release(pin);
}

Id find_reusable(Task *task, Store *store, Cache *cache, const char *fingerprint, Sources sources) {
    Candidate candidate = {task_child(task), store, cache, sources, .usable = false};
    candidate.id = store_find_strategy(candidate.task, store, fingerprint);
    /* A strategy that is damaged is solved again. */
    Failure failure;
    if (candidate.id.text[0] && !failure_catch(examine, &candidate, &failure) &&
        failure.kind != FAILURE_SYSTEM)
        failure_pass_on(&failure);
    task_delete(candidate.task);
    return candidate.usable ? candidate.id : (Id){0};
}
