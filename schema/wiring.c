#include "schema/wiring.h"

#include "core/model/wiring.h"

static void write_edge(JsonWriter *writer, const EdgeWiring *edge) {
    static const char *const kinds[] = {
        [ACTION_INTERNAL] = "internal", [ACTION_INPUT] = "input", [ACTION_OUTPUT] = "output"};
    write_object(writer, NULL);
    write_string(writer, "kind", kinds[edge->kind]);
    write_string(writer, "channel", edge->channel);
    write_bool(writer, "watchable", edge->has_action);
    write_object_end(writer);
}

static void write_process(JsonWriter *writer, const ProcessWiring *process) {
    write_object(writer, NULL);
    write_string(writer, "name", process->name);
    write_strings(writer, "declared", process->declared);
    write_array(writer, "edges");
    for (uint32_t i = 0; i < process->edges.count; i++)
        write_edge(writer, &process->edges.items[i]);
    write_array_end(writer);
    write_object_end(writer);
}

void write_wiring(JsonWriter *writer, const char *key, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = task_child(writer->text.task)};
    Wiring wiring;
    if (source && specification_wiring(diagnostics.task, source, &diagnostics, &wiring)) {
        write_object(writer, key);
        write_strings(writer, "declared", wiring.declared);
        write_array(writer, "processes");
        for (uint32_t i = 0; i < wiring.processes.count; i++)
            write_process(writer, &wiring.processes.items[i]);
        write_array_end(writer);
        write_object_end(writer);
    } else {
        write_null(writer, key);
    }
    task_delete(diagnostics.task);
}
