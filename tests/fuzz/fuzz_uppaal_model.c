/* UPPAAL's XML files, through the compiler. */
#include "tests/fuzz/fuzzing.h"

static void compile_file(Task *task, Bytes input) {
    fuzzing_compile_uppaal(task, input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_file, data, size);
}
