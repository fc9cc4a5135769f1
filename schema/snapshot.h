/* Snapshots as JSON, which snapshot.schema.json describes. */
#ifndef TACTUS_SCHEMA_SNAPSHOT_H
#define TACTUS_SCHEMA_SNAPSHOT_H

#include "core/monitor/snapshot.h"
#include "schema/json/writer.h"

void write_snapshot(JsonWriter *writer, const char *key, const Snapshot *snapshot);

#endif
