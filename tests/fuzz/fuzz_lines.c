/* A line map, then a NUL, and then what a program writes. A map that passes its check must read any
 * bytes as outputs of the specification, or stop with an error. */
#include <string.h>

#include "server/run/line_reader.h"
#include "tests/fuzz/fuzzing.h"

static Alphabet alphabet_of_a_cell(Task *task) {
    Alphabet alphabet = {0};
    alphabet_add(task, &alphabet, (Action){"set", ACTION_INPUT, .value_count = 1});
    alphabet_add(task, &alphabet, (Action){"get", .kind = ACTION_INPUT});
    alphabet_add(task, &alphabet, (Action){"value", ACTION_OUTPUT, .value_count = 1});
    alphabet_add(task, &alphabet, (Action){"nil", .kind = ACTION_OUTPUT});
    return alphabet;
}

static void read_by_map(Task *task, Bytes input) {
    size_t length = strnlen(input.start, input.size);
    Diagnostics diagnostics = {.task = task};
    Alphabet alphabet = alphabet_of_a_cell(task);
    Node root;
    const LineMap *map = node_parse(task, (Bytes){input.start, length}, "", &diagnostics, &root)
                             ? line_map_read(task, &root)
                             : NULL;
    fuzzing_require(map || diagnostics.errors.count > 0, "a refusal has a reason");
    if (map)
        line_map_check(map, &alphabet, &diagnostics);
    if (diagnostics.errors.count > 0 || length == input.size)
        return;
    Link link = {.task = task, .pending = {input.start + length + 1, 0}};
    LineReader reader = line_reader_new(&link, map, &alphabet, line_log_new(task));
    line_reader_note_sent(&reader, "get");
    /* It comes in pieces of every small size. */
    for (size_t left = input.size - length - 1, piece = 1; left > 0; piece = piece % 7 + 1) {
        link.pending.size += piece < left ? piece : left;
        left -= piece < left ? piece : left;
        for (const char *action; (action = line_reader_output(&reader));)
            fuzzing_require(alphabet_kind_of(&alphabet, action) == ACTION_OUTPUT,
                            "it is an output");
    }
    line_reader_finish(&reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(read_by_map, data, size);
}
