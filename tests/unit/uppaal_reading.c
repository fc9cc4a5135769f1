#include "tests/unit/uppaal_reading.h"

#include "schema/specification.h"
#include "tests/support/testing.h"

FileReading reading_of(Task *task, const char *file, const Interface *interface) {
    Diagnostics diagnostics = {.task = task};
    Compiled compiled = {0};
    const char *envelope = uppaal_envelope(task, bytes_of_string(file), interface, &diagnostics);
    if (!envelope || !compile_texts(task, envelope, NULL, &diagnostics, &compiled))
        compiled = (Compiled){0};
    return (FileReading){compiled.specification, compiled.model,
                         models_lines(task, &diagnostics.errors),
                         models_lines(task, &diagnostics.warnings)};
}

FileReading reading_sound(Task *task, const char *file) {
    FileReading reading = reading_of(task, file, &(Interface){0});
    assert_string_equal(reading.errors, "");
    return reading;
}

const char *reading_errors(Task *task, const char *file) {
    return reading_of(task, file, &(Interface){0}).errors;
}

const char *reading_as_json(Task *task, FileReading reading) {
    JsonWriter writer = {.text = {.task = task}};
    write_specification(&writer, NULL, reading.source);
    return writer.text.bytes;
}
