#include "tests/fuzz/fuzzing.h"

#include <stdio.h>
#include <stdlib.h>

#include "schema/compile.h"
#include "schema/specification.h"
#include "schema/uppaal/envelope.h"

enum { SECONDS = 2, MEMORY_BYTES = 64 << 20 };

typedef struct {
    void (*body)(Task *task, Bytes input);
    Task *task;
    Bytes input;
} Attempt;

static void attempt(void *context) {
    const Attempt *call = context;
    call->body(call->task, call->input);
}

void fuzzing_require(bool holds, const char *claim) {
    if (holds)
        return;
    fprintf(stderr, "does not hold: %s\n", claim);
    abort();
}

int fuzzing_run(void (*body)(Task *task, Bytes input), const uint8_t *data, size_t size) {
    Budget budget;
    budget_init(&budget, NULL, SECONDS, MEMORY_BYTES);
    Attempt call = {body, task_new(&budget), {(const char *)data, size}};
    Failure failure;
    failure_catch(attempt, &call, &failure);
    fuzzing_require(failure.kind != FAILURE_INTERNAL, failure.message);
    task_delete(call.task);
    fuzzing_require(atomic_load(&budget.memory_used) == 0, "all memory is refunded");
    return 0;
}

bool fuzzing_compile_both_forms(Task *task, const char *specification) {
    Diagnostics diagnostics = {.task = task};
    Compiled compiled = {0};
    if (!compile_texts(task, specification, NULL, &diagnostics, &compiled)) {
        fuzzing_require(diagnostics.errors.count > 0, "a refusal has a reason");
        return false;
    }
    const SpecificationSource *flat =
        specification_instantiate(task, compiled.specification, &diagnostics);
    fuzzing_require(flat != NULL, "what compiles can be instantiated");
    JsonWriter writer = {.text = {.task = task}};
    write_specification(&writer, NULL, flat);
    if (!compile_texts(task, writer.text.bytes, NULL, &diagnostics, &compiled))
        fuzzing_require(false, diagnostic_sentence(task, &diagnostics.errors.items[0]));
    return true;
}

bool fuzzing_compile_uppaal(Task *task, Bytes file) {
    Diagnostics diagnostics = {.task = task};
    const char *envelope = uppaal_envelope(task, file, &(Interface){0}, &diagnostics);
    fuzzing_require(envelope || diagnostics.errors.count > 0, "a refusal has a reason");
    return envelope && fuzzing_compile_both_forms(task, envelope);
}
