/* From a strategy's stored bytes back to the strategy. */
#ifndef TACTUS_STORE_LOAD_H
#define TACTUS_STORE_LOAD_H

#include "server/store/store.h"

/* Decodes it into `task`, and compiles its `system` from the stored specification if it has one.
 * NULL if it was removed meanwhile. Raises FAILURE_SYSTEM, naming `id`, if it is damaged. */
const Strategy *strategy_load(Task *task, Store *store, const char *id,
                              const StrategyBytes *stored);

#endif
