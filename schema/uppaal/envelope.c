#include "schema/uppaal/envelope.h"

#include <string.h>

#include "core/base/interner.h"
#include "schema/ecdar.h"
#include "schema/uppaal/reader.h"
#include "schema/uppaal/xml.h"

bool interface_is_given(const Interface *interface) {
    return interface->inputs.items || interface->outputs.items || interface->environment.items ||
           interface->values.items || interface->restart;
}

size_t binding_channel_length(const char *binding, Place place, Diagnostics *diagnostics) {
    size_t length = strcspn(binding, "=:");
    if (length > 0 && binding[length] && binding[length + 1])
        return length;
    diagnostics_error(diagnostics, place, "\"%.100s\" binds no value; write CHANNEL=VARIABLE",
                      binding);
    return 0;
}

static void write_values(JsonWriter *writer, Strings bindings, Diagnostics *diagnostics) {
    Task *scratch = task_child(writer->text.task);
    Interner channels = {0};
    Strings *variables = NEW_ARRAY(scratch, Strings, bindings.count);
    for (uint32_t i = 0; i < bindings.count; i++) {
        const char *binding = bindings.items[i];
        size_t length = binding_channel_length(binding, (Place){.pointer = "/values"}, diagnostics);
        if (length == 0)
            continue;
        uint32_t channel =
            interner_add_string(scratch, &channels, task_substring(scratch, binding, length));
        VECTOR_PUSH(scratch, variables[channel], binding + length + 1);
    }
    write_object(writer, "values");
    for (uint32_t i = 0; i < interner_count(&channels); i++)
        write_strings(writer, interner_key(&channels, i), variables[i]);
    write_object_end(writer);
    task_delete(scratch);
}

/* An envelope being written over an older one. */
typedef struct {
    JsonWriter writer;
    Interner replaced;
} Draft;

/* Returns `is_given`. If so, the older member with this key will be left out. */
static bool replaces(Draft *draft, const char *key, bool is_given) {
    if (is_given)
        interner_add_string(draft->writer.text.task, &draft->replaced, key);
    return is_given;
}

static void write_interface(Draft *draft, const Interface *interface, Diagnostics *diagnostics) {
    JsonWriter *writer = &draft->writer;
    if (replaces(draft, "name", interface->name))
        write_string(writer, "name", interface->name);
    if (replaces(draft, "time_unit", interface->time_unit))
        write_string(writer, "time_unit", interface->time_unit);
    if (replaces(draft, "unaccepted_inputs", interface->unaccepted_inputs))
        write_string(writer, "unaccepted_inputs", interface->unaccepted_inputs);
    if (replaces(draft, ECDAR_GLOBALS, interface->global_declarations))
        write_string(writer, ECDAR_GLOBALS, interface->global_declarations);
    if (replaces(draft, "inputs", interface->inputs.items))
        write_strings(writer, "inputs", interface->inputs);
    if (replaces(draft, "outputs", interface->outputs.items))
        write_strings(writer, "outputs", interface->outputs);
    if (replaces(draft, "environment", interface->environment.items))
        write_strings(writer, "environment", interface->environment);
    if (replaces(draft, "values", interface->values.items))
        write_values(writer, interface->values, diagnostics);
    if (replaces(draft, "restart", interface->restart)) {
        write_object(writer, "restart");
        write_string(writer, "action", interface->restart);
        write_object_end(writer);
    }
}

/* The faults of an .xta file are found when it is read, but a JSON string would end at a zero. */
static bool can_be_wrapped(Task *task, Bytes file, Diagnostics *diagnostics) {
    if (is_meant_as_xml(file))
        return xml_parse(task, file, "", diagnostics);
    const char *zero = memchr(file.start, '\0', file.size);
    if (zero)
        diagnostics_error(diagnostics,
                          place_after((Place){.line = 1, .column = 1},
                                      (Bytes){file.start, (size_t)(zero - file.start)}),
                          "this is not a UPPAAL model: it holds a zero byte, so it is no text");
    return !zero;
}

static void write_source(Draft *draft, Bytes file, Diagnostics *diagnostics) {
    Task *scratch = task_child(draft->writer.text.task);
    if (decode_xml(scratch, &file, diagnostics) && can_be_wrapped(scratch, file, diagnostics))
        write_string(&draft->writer, "source", task_substring(scratch, file.start, file.size));
    task_delete(scratch);
}

const char *uppaal_envelope_amend(Task *task, const Node *older, const Bytes *file,
                                  const Interface *interface, Diagnostics *diagnostics) {
    size_t errors = diagnostics->error_count;
    Draft draft = {.writer = {.text = {.task = task}}};
    write_object(&draft.writer, NULL);
    if (!older)
        write_string(&draft.writer, "format", "uppaal");
    write_interface(&draft, interface, diagnostics);
    if (replaces(&draft, "source", file) && replaces(&draft, "source_file", true))
        write_source(&draft, *file, diagnostics);
    for (Node member = older ? node_first(older) : (Node){0}; member.value;
         member = node_next(&member))
        if (interner_find_string(&draft.replaced, member.key) == NO_INDEX)
            write_node(&draft.writer, member.key, &member);
    write_object_end(&draft.writer);
    return diagnostics->error_count == errors ? draft.writer.text.bytes : NULL;
}

const char *uppaal_envelope(Task *task, Bytes file, const Interface *interface,
                            Diagnostics *diagnostics) {
    return uppaal_envelope_amend(task, NULL, &file, interface, diagnostics);
}
