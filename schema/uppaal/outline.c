#include "schema/uppaal/outline.h"

#include "core/model/outline.h"
#include "schema/summary.h"

static void write_processes(JsonWriter *writer, const char *key, const Outline *outline,
                            Indices processes) {
    write_array(writer, key);
    for (uint32_t i = 0; i < processes.count; i++)
        write_string(writer, NULL, outline->processes.items[processes.items[i]].name);
    write_array_end(writer);
}

static void write_channel(JsonWriter *writer, const Outline *outline,
                          const OutlineChannel *channel) {
    write_object(writer, NULL);
    write_string(writer, "name", channel->name);
    write_strings(writer, "elements", channel->elements);
    write_bool(writer, "broadcast", channel->is_broadcast);
    write_bool(writer, "urgent", channel->is_urgent);
    write_processes(writer, "senders", outline, channel->senders);
    write_processes(writer, "receivers", outline, channel->receivers);
    write_object_end(writer);
}

static void write_members(JsonWriter *writer, const Outline *outline) {
    write_array(writer, "processes");
    for (uint32_t i = 0; i < outline->processes.count; i++) {
        write_object(writer, NULL);
        write_string(writer, "name", outline->processes.items[i].name);
        write_string(writer, "template", outline->processes.items[i].template_name);
        write_object_end(writer);
    }
    write_array_end(writer);
    write_array(writer, "channels");
    for (uint32_t i = 0; i < outline->channels.count; i++)
        write_channel(writer, outline, &outline->channels.items[i]);
    write_array_end(writer);
    if (outline->proposal.count)
        write_suggestion(writer, "proposal", outline->proposal);
}

bool write_outline(JsonWriter *writer, const char *key, const SpecificationSource *source,
                   Diagnostics *diagnostics) {
    Task *scratch = task_child(writer->text.task);
    Outline outline;
    bool is_sound = specification_outline(scratch, source, diagnostics, &outline);
    if (is_sound) {
        write_object(writer, key);
        write_members(writer, &outline);
        write_object_end(writer);
    }
    task_delete(scratch);
    return is_sound;
}
