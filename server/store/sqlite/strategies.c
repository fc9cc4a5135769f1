/* Finding and reading strategies. Jobs write them. */
#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/database.h"

Id store_find_strategy(Task *task, Store *store, const char *fingerprint) {
    Reading reading = reading_begin(task, store);
    Rows rows = sql_query(reading.connection,
                          "SELECT id FROM strategies WHERE fingerprint = ? ORDER BY key DESC",
                          VALUES(sql_text(fingerprint)));
    Id id = rows_next(&rows) ? rows_id(&rows) : (Id){0};
    reading_end(reading);
    return id;
}

bool store_get_strategy_bytes(Task *task, Store *store, const char *id, StrategyBytes *strategy) {
    Reading reading = reading_begin(task, store);
    Rows rows = sql_query(reading.connection, "SELECT deleted, data FROM strategies WHERE id = ?",
                          VALUES(sql_text(id)));
    bool found = rows_next(&rows);
    if (found) {
        *strategy = (StrategyBytes){.deleted = rows_integer(&rows)};
        strategy->bytes = blob_read(task, reading.connection, rows_integer(&rows), &strategy->size);
    }
    reading_end(reading);
    return found;
}

void store_watch_strategies(Store *store, void (*deleted)(void *context, const char *id),
                            void *context) {
    store->strategy_deleted = deleted;
    store->watcher = context;
}
