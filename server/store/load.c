#include "server/store/load.h"

#include "schema/stored.h"

typedef struct {
    Task *task;
    Store *store;
    const char *id;
    const StrategyBytes *stored;
    const Strategy *strategy;
    bool is_deleted;
} Loading;

static const char *fetch_specification(void *context) {
    Loading *loading = context;
    Sources sources;
    loading->is_deleted = !store_get_sources(loading->task, loading->store, COLLECTION_STRATEGIES,
                                             loading->id, &sources);
    if (loading->is_deleted)
        failure_raise(FAILURE_INPUT, "it was deleted meanwhile");
    return sources.specification;
}

static void load(void *context) {
    Loading *loading = context;
    loading->strategy =
        stored_decode(loading->task, loading->stored->bytes, loading->stored->size,
                      &(Provenance){.fetch = fetch_specification, .context = loading});
}

const Strategy *strategy_load(Task *task, Store *store, const char *id,
                              const StrategyBytes *stored) {
    Loading loading = {task, store, id, stored, NULL, false};
    Failure failure;
    if (failure_catch(load, &loading, &failure) || loading.is_deleted)
        return loading.strategy;
    if (failure.kind == FAILURE_INPUT)
        failure_raise(FAILURE_SYSTEM,
                      "the stored strategy %s cannot be used: %s; submit its job again for a new "
                      "one, or restore a backup",
                      id, failure.message);
    failure_pass_on(&failure);
}
