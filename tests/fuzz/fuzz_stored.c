/* Stored strategies, past their checksum. Whatever decodes must encode to bytes that decode again,
 * and must be safe to play and to show. */
#include "schema/stored.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/exercise.h"

static void decode_again(void *context) {
    const Text *bytes = context;
    decode_alone(bytes->task, bytes->bytes, bytes->length);
}

static void decode_and_exercise(Task *task, Bytes input) {
    char *bytes = task_copy(task, input.start, input.size, 1);
    mend_checksum(bytes, input.size);
    const Strategy *strategy = decode_alone(task, bytes, input.size);
    Text again = {.task = task};
    stored_encode(&again, strategy);
    Failure failure;
    failure_catch(decode_again, &again, &failure);
    fuzzing_require(failure.kind != FAILURE_INPUT, "what is encoded decodes");
    exercise_strategy(task, strategy, input.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(decode_and_exercise, data, size);
}
