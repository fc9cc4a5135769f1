#include "schema/snapshot.h"

#include "schema/status.h"

static void write_variable(JsonWriter *writer, const VariableSnapshot *variable) {
    write_array(writer, variable->name);
    for (uint32_t at = 0; at < variable->values.count; at++)
        write_integer(writer, NULL, variable->values.items[at]);
    write_array_end(writer);
}

void write_snapshot(JsonWriter *writer, const char *key, const Snapshot *snapshot) {
    write_object(writer, key);
    write_integer(writer, "steps", snapshot->steps);
    write_ticks(writer, "time", snapshot->time);
    write_object(writer, "locations");
    for (uint32_t at = 0; at < snapshot->processes.count; at++)
        write_strings(writer, snapshot->processes.items[at].name,
                      snapshot->processes.items[at].locations);
    write_object_end(writer);
    write_object(writer, "variables");
    for (uint32_t at = 0; at < snapshot->variables.count; at++)
        write_variable(writer, &snapshot->variables.items[at]);
    write_object_end(writer);
    write_object(writer, "clocks");
    for (uint32_t at = 0; at < snapshot->clocks.count; at++)
        write_windows(writer, snapshot->clocks.items[at].name, snapshot->clocks.items[at].ranges);
    write_object_end(writer);
    if (snapshot->is_partial)
        write_bool(writer, "partial", true);
    write_indices(writer, "edges", snapshot->edges);
    write_allowed(writer, &snapshot->next);
    write_object_end(writer);
}
