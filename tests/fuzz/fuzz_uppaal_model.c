/* UPPAAL files, through the compiler: the JSON form of what is accepted must be accepted too. */
#include "schema/compile.h"
#include "schema/specification.h"
#include "schema/uppaal/envelope.h"
#include "tests/fuzz/fuzzing.h"

static void compile_both_forms(Task *task, Bytes input) {
    Diagnostics diagnostics = {.task = task};
    const char *envelope = uppaal_envelope(task, input, &(Interface){0}, &diagnostics);
    Compiled compiled = {0};
    if (!envelope || !compile_texts(task, envelope, NULL, &diagnostics, &compiled)) {
        fuzzing_require(diagnostics.errors.count > 0, "a refusal has a reason");
        return;
    }
    const SpecificationSource *flat =
        specification_instantiate(task, compiled.specification, &diagnostics);
    fuzzing_require(flat != NULL, "what compiles can be instantiated");
    JsonWriter writer = {.text = {.task = task}};
    write_specification(&writer, NULL, flat);
    if (!compile_texts(task, writer.text.bytes, NULL, &diagnostics, &compiled))
        fuzzing_require(false, diagnostic_sentence(task, &diagnostics.errors.items[0]));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_both_forms, data, size);
}
