#include "tests/fuzz/fuzzing.h"

#include <stdio.h>
#include <stdlib.h>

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
