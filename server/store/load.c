#include "server/store/load.h"

#include "schema/compile.h"
#include "schema/stored.h"

typedef struct {
    Task *task;
    Store *store;
    const char *id;
    const StrategyBytes *stored;
    const Strategy *strategy;
} Loading;

static void load(void *context) {
    Loading *loading = context;
    Decoded decoded = stored_decode(loading->task, loading->stored->bytes, loading->stored->size);
    if (decoded.needs_system) {
        Sources sources;
        if (!store_get_sources(loading->task, loading->store, COLLECTION_STRATEGIES, loading->id,
                               &sources))
            return;
        decoded.strategy->system =
            compile_or_raise(loading->task, sources.specification, NULL).system;
        if (!decoded.strategy->system)
            failure_raise(FAILURE_INPUT, "its specification has lost its environment");
    }
    loading->strategy = decoded.strategy;
}

const Strategy *strategy_load(Task *task, Store *store, const char *id,
                              const StrategyBytes *stored) {
    Loading loading = {task, store, id, stored, NULL};
    Failure failure;
    if (failure_catch(load, &loading, &failure))
        return loading.strategy;
    if (failure.kind == FAILURE_INPUT)
        failure_raise(FAILURE_SYSTEM,
                      "the stored strategy %s cannot be used: %s; submit its job again for a new "
                      "one, or restore a backup",
                      id, failure.message);
    failure_pass_on(&failure);
}
