/* Traces: whatever is accepted must come back the same from its written form. */
#include <string.h>

#include "schema/trace.h"
#include "tests/fuzz/fuzzing.h"

static const Action ACTIONS[] = {{.name = "go", .kind = ACTION_INPUT},
                                 {.name = "prêt", .kind = ACTION_OUTPUT},
                                 {.name = "hidden", .kind = ACTION_INTERNAL},
                                 {.name = "level", .kind = ACTION_OUTPUT, .value_count = 2}};

/* NULL if the input is refused. */
static const char *rewrite(Task *task, Bytes input, const Alphabet *alphabet) {
    Diagnostics diagnostics = {.task = task};
    Node root;
    Trace trace;
    bool is_read = node_parse(task, input, "", &diagnostics, &root) &&
                   read_trace(task, &root, alphabet, &trace);
    fuzzing_require(is_read || diagnostics.errors.count > 0, "a refusal has a reason");
    if (!is_read)
        return NULL;
    JsonWriter writer = {.text = {.task = task}};
    write_trace(&writer, NULL, &trace);
    return writer.text.bytes;
}

static void read_twice(Task *task, Bytes input) {
    Alphabet alphabet = {0};
    for (size_t i = 0; i < COUNT_OF(ACTIONS); i++)
        alphabet_add(task, &alphabet, ACTIONS[i]);
    const char *once = rewrite(task, input, &alphabet);
    const char *twice = once ? rewrite(task, bytes_of_string(once), &alphabet) : NULL;
    fuzzing_require(!once || (twice && strcmp(once, twice) == 0), "a written trace reads the same");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(read_twice, data, size);
}
