#include "schema/views/zones.h"

void write_clocks(JsonWriter *writer, const char *key, const Automaton *automaton,
                  ClockSet clocks) {
    write_array(writer, key);
    for (uint32_t row = 1; row < clocks.count; row++)
        write_string(writer, NULL, automaton->clock_names.items[clocks.items[row]]);
    write_array_end(writer);
}

static void write_conjunction(JsonWriter *writer, const char *const *names,
                              Conjunction conjunction) {
    write_array(writer, NULL);
    for (uint32_t i = 0; i < conjunction.count; i++) {
        Constraint constraint = conjunction.items[i];
        write_object(writer, NULL);
        write_string(writer, "left", constraint.left ? names[constraint.left] : NULL);
        write_string(writer, "right", constraint.right ? names[constraint.right] : NULL);
        write_integer(writer, "bound", BOUND_VALUE(constraint.bound));
        write_bool(writer, "strict", BOUND_IS_STRICT(constraint.bound));
        write_object_end(writer);
    }
    write_array_end(writer);
}

void write_condition(JsonWriter *writer, const char *key, const Automaton *automaton,
                     Condition condition) {
    Text text = {.task = writer->text.task};
    condition_print(&text, condition, automaton->clock_names.items);
    write_object(writer, key);
    write_string(writer, "text", text.bytes);
    task_free(text.task, text.bytes);
    write_array(writer, "zones");
    for (uint32_t i = 0; i < condition.count; i++)
        write_conjunction(writer, automaton->clock_names.items, condition.items[i]);
    write_array_end(writer);
    write_object_end(writer);
}
