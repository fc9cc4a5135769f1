#include "schema/specification.h"

static void write_if_given(JsonWriter *writer, const char *key, const char *text) {
    if (text && *text)
        write_string(writer, key, text);
}

static void write_names(JsonWriter *writer, const char *key, Snippets names) {
    write_array(writer, key);
    for (uint32_t i = 0; i < names.count; i++)
        write_string(writer, NULL, names.items[i].text);
    write_array_end(writer);
}

static void write_location(JsonWriter *writer, const LocationSource *location) {
    write_object(writer, NULL);
    write_string(writer, "name", location->name.text);
    write_if_given(writer, "invariant", location->invariant.text);
    if (location->kind != LOCATION_PLAIN)
        write_string(writer, "kind", location->kind == LOCATION_URGENT ? "urgent" : "committed");
    if (location->layout)
        write_raw(writer, "layout", location->layout);
    write_object_end(writer);
}

static void write_edge(JsonWriter *writer, const EdgeSource *edge) {
    write_object(writer, NULL);
    write_string(writer, "from", edge->from.text);
    write_string(writer, "to", edge->to.text);
    write_if_given(writer, "action", edge->action.text);
    write_if_given(writer, "select", edge->select.text);
    write_if_given(writer, "sync", edge->sync.text);
    write_if_given(writer, "guard", edge->guard.text);
    write_if_given(writer, "update", edge->update.text);
    if (edge->layout)
        write_raw(writer, "layout", edge->layout);
    write_object_end(writer);
}

static void write_automaton(JsonWriter *writer, const AutomatonSource *automaton) {
    write_object(writer, NULL);
    write_string(writer, "name", automaton->name.text);
    write_if_given(writer, "declarations", automaton->declarations.text);
    write_string(writer, "initial", automaton->initial.text);
    write_array(writer, "locations");
    for (uint32_t i = 0; i < automaton->locations.count; i++)
        write_location(writer, &automaton->locations.items[i]);
    write_array_end(writer);
    write_array(writer, "edges");
    for (uint32_t i = 0; i < automaton->edges.count; i++) {
        task_check(writer->text.task);
        write_edge(writer, &automaton->edges.items[i]);
    }
    write_array_end(writer);
    write_object_end(writer);
}

static void write_interface(JsonWriter *writer, const SpecificationSource *source) {
    write_names(writer, "inputs", source->inputs);
    write_names(writer, "outputs", source->outputs);
    if (source->internals.count > 0)
        write_names(writer, "internals", source->internals);
    if (source->environment.count > 0)
        write_names(writer, "environment", source->environment);
    if (source->values.count > 0) {
        write_object(writer, "values");
        for (uint32_t i = 0; i < source->values.count; i++)
            write_names(writer, source->values.items[i].channel.text,
                        source->values.items[i].variables);
        write_object_end(writer);
    }
    if (source->unaccepted_inputs != UNACCEPTED_UNSTATED)
        write_string(writer, "unaccepted_inputs", unaccepted_name(source->unaccepted_inputs));
    if (source->restart_action.text) {
        write_object(writer, "restart");
        write_string(writer, "action", source->restart_action.text);
        write_if_given(writer, "guard", source->restart_guard.text);
        write_object_end(writer);
    }
}

void write_specification(JsonWriter *writer, const char *key, const SpecificationSource *source) {
    write_object(writer, key);
    if (source->edition != EDITION_LATEST)
        write_integer(writer, "edition", source->edition);
    write_if_given(writer, "name", source->name);
    write_if_given(writer, "description", source->description);
    if (source->time_unit != NO_TIME_UNIT)
        write_string(writer, "time_unit", duration_text(source->time_unit).digits);
    if (source->uppaal_semantics)
        write_string(writer, "semantics", "uppaal");
    write_interface(writer, source);
    write_names(writer, "clocks", source->clocks);
    write_if_given(writer, "declarations", source->declarations.text);
    write_array(writer, "automata");
    for (uint32_t i = 0; i < source->automata.count; i++)
        write_automaton(writer, &source->automata.items[i]);
    write_array_end(writer);
    write_object_end(writer);
}
