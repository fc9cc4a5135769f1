/* Ecdar's components, through the compiler. */
#include "schema/ecdar.h"
#include "tests/fuzz/fuzzing.h"

static void compile_component(Task *task, Bytes input) {
    Node root;
    if (node_parse(task, input, "", &(Diagnostics){.task = task}, &root) &&
        is_ecdar_component(&root))
        fuzzing_compile_both_forms(task, node_text(task, &root));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_component, data, size);
}
