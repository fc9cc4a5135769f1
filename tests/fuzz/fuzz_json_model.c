/* {specification, purpose} in JSON, through the compiler: what is accepted must still be once it is
 * written out again. */
#include "schema/compile.h"
#include "schema/specification.h"
#include "tests/fuzz/fuzzing.h"

static void compile_twice(Task *task, Bytes input) {
    Diagnostics diagnostics = {.task = task};
    Node root, specification, purpose;
    Compiled compiled = {0};
    bool is_compiled = node_parse(task, input, "", &diagnostics, &root) &&
                       node_fields(&root, (Field[]){{"specification", &specification, REQUIRED},
                                                    {"purpose", &purpose, OPTIONAL},
                                                    {0}}) &&
                       compile_nodes(task, &specification, &purpose, &compiled);
    fuzzing_require(is_compiled || diagnostics.errors.count > 0, "a refusal has a reason");
    if (!is_compiled || compiled.specification->dialect != DIALECT_JSON)
        return;
    JsonWriter writer = {.text = {.task = task}};
    write_specification(&writer, NULL, compiled.specification);
    const char *goal = purpose.value ? node_text(task, &purpose) : NULL;
    fuzzing_require(compile_texts(task, writer.text.bytes, goal, &diagnostics, &compiled),
                    "a written specification compiles");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_twice, data, size);
}
