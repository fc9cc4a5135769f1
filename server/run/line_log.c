#include "server/run/line_log.h"

#include <inttypes.h>
#include <string.h>

#include "server/limits.h"
#include "server/run/wire.h"

typedef struct {
    char start[LIMIT_EXCERPT_BYTES + 1]; /* one more than is shown, to tell that it goes on */
    size_t length;
    uint64_t count;
} UnmatchedLine;

struct LineLog {
    UnmatchedLine lines[LIMIT_UNMATCHED_LINES]; /* all different, and the latest last */
    uint32_t line_count;
    uint64_t total;
    bool hints[MAP_HINT_COUNT];
};

static const char *const HINTS[MAP_HINT_COUNT] = {
    [MAP_HINT_BUFFERED] = "The program wrote nothing at all. If it holds its output in a buffer, "
                          "give the map \"terminal\": true.",
    [MAP_HINT_ECHO] = "An output was the very line that had been sent. If the program echoes its "
                      "input, give the map \"echo\": true.",
    [MAP_HINT_STALE] = "If the program keeps its state from one test to the next, give the map "
                       "\"first\" lines that reset it.",
};

LineLog *line_log_new(Task *task) {
    return NEW(task, LineLog);
}

static bool is_same(const UnmatchedLine *one, const UnmatchedLine *other) {
    return one->length == other->length && memcmp(one->start, other->start, one->length) == 0;
}

void line_log_add_unmatched(LineLog *log, Bytes line) {
    UnmatchedLine added = {
        .length = line.size < sizeof added.start ? line.size : sizeof added.start, .count = 1};
    memcpy(added.start, line.start, added.length);
    uint32_t place = 0;
    while (place < log->line_count && !is_same(&log->lines[place], &added))
        place++;
    if (place < log->line_count)
        added.count += log->lines[place].count;
    else if (log->line_count < COUNT_OF(log->lines))
        log->line_count++;
    else
        place = 0;
    memmove(&log->lines[place], &log->lines[place + 1],
            (log->line_count - 1 - place) * sizeof added);
    log->lines[log->line_count - 1] = added;
    log->total++;
}

void line_log_add_hint(LineLog *log, MapHint hint) {
    log->hints[hint] = true;
}

static void print_unmatched(Text *text, const LineLog *log) {
    uint64_t left_out = log->total;
    text_add(text, "  Lines that matched nothing:");
    for (uint32_t at = 0; at < log->line_count; at++) {
        const UnmatchedLine *line = &log->lines[at];
        text_add_format(text, "%s \"%s\"", at ? "," : "",
                        wire_excerpt(text->task, line->start, line->length));
        if (line->count > 1)
            text_add_format(text, " (%" PRIu64 " times)", line->count);
        left_out -= line->count;
    }
    if (left_out > 0)
        text_add_format(text, ", and %" PRIu64 " before these", left_out);
    text_add_char(text, '\n');
}

static Strings hints_of(Task *task, const LineLog *log) {
    Strings hints = {0};
    for (MapHint hint = 0; hint < MAP_HINT_COUNT; hint++)
        if (log->hints[hint])
            VECTOR_PUSH(task, hints, HINTS[hint]);
    return hints;
}

void line_log_print(Text *text, const LineLog *log, bool with_hints) {
    if (log && log->total > 0)
        print_unmatched(text, log);
    Strings hints = log && with_hints ? hints_of(text->task, log) : (Strings){0};
    for (uint32_t at = 0; at < hints.count; at++)
        text_add_format(text, "  Hint: %s\n", hints.items[at]);
}

static void write_unmatched(JsonWriter *writer, const LineLog *log) {
    write_array(writer, "unmatched");
    for (uint32_t at = 0; at < log->line_count; at++) {
        const UnmatchedLine *line = &log->lines[at];
        write_object(writer, NULL);
        write_string(writer, "line", wire_excerpt(writer->text.task, line->start, line->length));
        write_integer(writer, "count", (int64_t)line->count);
        write_object_end(writer);
    }
    write_array_end(writer);
    write_integer(writer, "unmatched_count", (int64_t)log->total);
}

void write_line_log_members(JsonWriter *writer, const LineLog *log, bool with_hints) {
    if (log && log->total > 0)
        write_unmatched(writer, log);
    Strings hints = log && with_hints ? hints_of(writer->text.task, log) : (Strings){0};
    if (hints.count > 0)
        write_strings(writer, "hints", hints);
}
