/* Logs in every form. Whatever is accepted must come back the same from its written form, and a
 * file must read as the same bytes in memory do. The input's length chooses the options. */
#include <string.h>

#include "schema/log/log.h"
#include "schema/trace.h"
#include "tests/fuzz/fuzzing.h"

static const Action ACTIONS[] = {{.name = "go", .kind = ACTION_INPUT},
                                 {.name = "prêt", .kind = ACTION_OUTPUT},
                                 {.name = "hidden", .kind = ACTION_INTERNAL},
                                 {.name = "level", .kind = ACTION_OUTPUT, .value_count = 2}};

static const LogOptions OPTIONS[] = {
    {.ignore_unknown = false},
    {.ignore_unknown = true, .is_request = true},
    {.log_unit = 86400 * DURATION_SECOND, .origin = "first", .decimal = DECIMAL_COMMA},
    {.origin = "2024-03-13T10:00:00Z", .encoding = "CP932", .ignore_unknown = true},
    {.time_column = "1", .action_column = "2", .log_unit = 1},
};

static const Duration UNITS[] = {NO_TIME_UNIT, 7 * DURATION_MILLISECOND, 86400 * DURATION_SECOND};

/* "refused" if the input is. */
static const char *rewrite(Task *task, LogInput input, const Alphabet *alphabet, size_t choice) {
    Diagnostics diagnostics = {.task = task};
    LogReader *log = log_open(task, input, &OPTIONS[choice % COUNT_OF(OPTIONS)], &diagnostics);
    log_expect(log, alphabet, UNITS[choice % COUNT_OF(UNITS)]);
    Trace trace = log_rest(task, log);
    fuzzing_require(log_has_faults(log) == (diagnostics.errors.count > 0),
                    "a refusal has a reason");
    if (log_has_faults(log))
        return "refused";
    JsonWriter writer = {.text = {.task = task}};
    write_trace(&writer, NULL, &trace);
    return writer.text.bytes;
}

static void close_file(void *file) {
    fclose(file);
}

static void read_in_all_ways(Task *task, Bytes input) {
    Alphabet alphabet = {0};
    for (size_t i = 0; i < COUNT_OF(ACTIONS); i++)
        alphabet_add(task, &alphabet, ACTIONS[i]);
    const char *once = rewrite(task, (LogInput){.bytes = input}, &alphabet, input.size);
    const char *twice = rewrite(task, (LogInput){.bytes = bytes_of_string(once)}, &alphabet, 0);
    fuzzing_require(strcmp(once, twice) == 0, "a written trace reads the same");
    FILE *file = input.size ? fmemopen((char *)input.start, input.size, "r") : NULL;
    if (!file)
        return;
    task_defer(task, close_file, file);
    fuzzing_require(strcmp(once, rewrite(task, (LogInput){.file = file}, &alphabet, input.size)) ==
                        0,
                    "a file reads as its bytes do");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(read_in_all_ways, data, size);
}
