#include "schema/conformance.h"

#include "schema/status.h"
#include "schema/trace.h"

static void write_undecided(JsonWriter *writer, const Conformance *conformance) {
    const char *cause =
        conformance->kind == CONFORMANCE_INVALID
            ? task_format(writer->text.task, "The model breaks a rule of its own: %s.",
                          conformance->cause)
            : conformance->cause;
    write_null(writer, "conforms");
    write_string(writer, "reason", cause);
    write_string(writer, "cause", cause);
}

void write_conformance(JsonWriter *writer, const char *key, const Conformance *conformance,
                       UnacceptedInputs reading) {
    write_object(writer, key);
    if (conformance->kind == CONFORMANCE_PROVED) {
        write_bool(writer, "conforms", true);
        write_string(writer, "reason", "The specification allows all that the model can do.");
    } else if (conformance->kind == CONFORMANCE_REFUTED) {
        write_bool(writer, "conforms", false);
        write_judgement_members(writer, &conformance->judgement);
        write_trace(writer, "trace", conformance->trace);
    } else {
        write_undecided(writer, conformance);
    }
    write_string(writer, "unaccepted_inputs", unaccepted_name(reading));
    write_object_end(writer);
}
