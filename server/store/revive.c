#include "server/store/revive.h"

#include "schema/compile.h"
#include "schema/stored.h"

typedef struct {
    Task *task;
    Store *store;
    const char *id;
    const StrategyBytes *stored;
    const Strategy *strategy;
} Revival;

static void revive(void *context) {
    Revival *revival = context;
    Decoded decoded = stored_decode(revival->task, revival->stored->bytes, revival->stored->size);
    if (decoded.needs_system) {
        Sources sources;
        if (!store_get_sources(revival->task, revival->store, COLLECTION_STRATEGIES, revival->id,
                               &sources))
            return;
        decoded.strategy->system =
            compile_or_raise(revival->task, sources.specification, NULL).system;
        if (!decoded.strategy->system)
            failure_raise(FAILURE_INPUT, "its specification has lost its environment");
    }
    revival->strategy = decoded.strategy;
}

const Strategy *strategy_revive(Task *task, Store *store, const char *id,
                                const StrategyBytes *stored) {
    Revival revival = {task, store, id, stored, NULL};
    Failure failure;
    if (failure_catch(revive, &revival, &failure))
        return revival.strategy;
    if (failure.kind == FAILURE_INPUT)
        failure_raise(FAILURE_SYSTEM,
                      "the stored strategy %s cannot be used: %s; submit its job again for a new "
                      "one, or restore a backup",
                      id, failure.message);
    failure_pass_on(&failure);
}
