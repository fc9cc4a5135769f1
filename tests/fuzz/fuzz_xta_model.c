/* .xta files, through the compiler: what is accepted must be recognized by its content too. */
#include "schema/xta/reader.h"
#include "tests/fuzz/fuzzing.h"

static void compile_file(Task *task, Bytes input) {
    bool is_recognized = looks_like_xta(task, input) || looks_like_xml(input);
    bool is_accepted = fuzzing_compile_uppaal(task, input);
    fuzzing_require(is_recognized || !is_accepted, "a sound file is recognized");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_file, data, size);
}
