#include "server/run/line_reader.h"

#include <string.h>

#include "schema/lines/template.h"
#include "server/limits.h"
#include "server/run/wire.h"

/* The front of the pending bytes. */
typedef struct {
    Bytes text;
    bool is_whole;
    size_t size; /* with its end */
} PendingLine;

LineReader line_reader_new(Link *link, const LineMap *map, const Alphabet *alphabet, LineLog *log) {
    return (LineReader){.link = link,
                        .map = map,
                        .alphabet = alphabet,
                        .log = log,
                        .unechoed.task = link->task,
                        .action.task = link->task};
}

static const char *quote(const LineReader *reader, Bytes line) {
    return wire_excerpt(reader->link->task, line.start, line.size);
}

static void doubt(LineReader *reader, Bytes line, const char *why) {
    if (!reader->doubt)
        reader->doubt =
            task_format(reader->link->task, "The line \"%s\" %s.", quote(reader, line), why);
}

static bool matches(const LineReader *reader, const Pattern *pattern, Bytes line) {
    return pattern_match(reader->link->task, pattern, line, NULL);
}

static void take(LineReader *reader, size_t count) {
    link_take(reader->link, count);
    reader->searched -= count < reader->searched ? count : reader->searched;
}

static void take_line(LineReader *reader, const PendingLine *line) {
    reader->is_after_return =
        line->size > line->text.size && line->text.start[line->size - 1] == '\r';
    reader->is_mid_line = !line->is_whole;
    take(reader, line->size);
}

static PendingLine front_line(LineReader *reader) {
    const Bytes *pending = &reader->link->pending;
    if (reader->is_after_return && pending->size > 0) {
        reader->is_after_return = false;
        take(reader, pending->start[0] == '\n');
    }
    Bytes end = bytes_of_string(reader->map->line_end);
    for (size_t at = reader->searched; at < pending->size; at++) {
        const char *here = pending->start + at;
        size_t end_size = *here == '\n' || *here == '\r';
        if (!end_size && *here == end.start[0] && end.size <= pending->size - at &&
            memcmp(here, end.start, end.size) == 0)
            end_size = end.size;
        if (end_size > 0)
            return (PendingLine){{pending->start, at}, true, at + end_size};
    }
    reader->searched = pending->size > end.size ? pending->size - end.size : 0;
    return (PendingLine){*pending, reader->link->has_ended, pending->size};
}

/* Returns false if nothing is pending. Passes over overlong lines, and the bare end of a line whose
 * text was taken before. */
static bool next_line(LineReader *reader, PendingLine *line) {
    for (;;) {
        task_check(reader->link->task);
        *line = front_line(reader);
        if (line->size == 0)
            return false;
        if (line->text.size > LIMIT_PROTOCOL_LINE_BYTES && !reader->is_overlong) {
            reader->is_overlong = true;
            line_log_add_unmatched(reader->log, line->text);
            doubt(reader, line->text, "was too long to be matched");
        }
        if (!reader->is_overlong && (line->text.size > 0 || !reader->is_mid_line))
            return true;
        reader->is_overlong &= !line->is_whole;
        take_line(reader, line);
    }
}

static Bytes without_prompts(const LineReader *reader, Bytes line) {
    PatternMatch match;
    while (reader->map->prompt &&
           pattern_match(reader->link->task, reader->map->prompt, line, &match) &&
           match.groups[0].start == line.start && match.groups[0].size > 0)
        line = (Bytes){line.start + match.groups[0].size, line.size - match.groups[0].size};
    return line;
}

static void forget_sent(LineReader *reader, size_t bytes) {
    Text *sent = &reader->unechoed;
    sent->length -= bytes;
    memmove(sent->bytes, sent->bytes + bytes, sent->length + 1);
}

void line_reader_note_sent(LineReader *reader, const char *line) {
    Text *sent = &reader->unechoed;
    if (!reader->map->has_echo)
        text_clear(sent);
    while (sent->length > LIMIT_PROTOCOL_LINE_BYTES)
        forget_sent(reader, strlen(sent->bytes) + 1);
    text_add_bytes(sent, line, strlen(line) + 1);
}

/* Lines come back in order, though some may not, as a password does not. */
static bool take_echo(LineReader *reader, Bytes line) {
    const Text *sent = &reader->unechoed;
    for (size_t at = 0, length; at < sent->length; at += length + 1) {
        length = strlen(sent->bytes + at);
        if (length == line.size && memcmp(sent->bytes + at, line.start, length) == 0) {
            forget_sent(reader, at + length + 1);
            return true;
        }
    }
    return false;
}

/* The first entry that matches. A partial one must take something, or it would match for ever. */
static const MappedOutput *find_output(const LineReader *reader, Bytes line, bool is_whole,
                                       PatternMatch *match) {
    for (uint32_t at = 0; at < reader->map->outputs.count; at++) {
        const MappedOutput *output = &reader->map->outputs.items[at];
        if ((is_whole || output->is_partial) &&
            pattern_match(reader->link->task, output->pattern, line, match) &&
            (!output->is_partial || match->groups[0].size > 0))
            return output;
    }
    return NULL;
}

/* Without escape sequences, control characters and the blanks around it. */
static Bytes as_it_looks(Task *task, Bytes line) {
    Text bare = {.task = task};
    for (size_t at = 0; at < line.size; at++) {
        unsigned char byte = (unsigned char)line.start[at];
        if (byte == '\033' && at + 1 < line.size && line.start[at + 1] == '[') {
            for (at += 2; at < line.size && (unsigned char)line.start[at] < '@';)
                at++;
        } else if (byte > ' ' || (byte == ' ' && bare.length > 0)) {
            text_add_char(&bare, (char)byte);
        }
    }
    while (bare.length > 0 && bare.bytes[bare.length - 1] == ' ')
        bare.length--;
    return (Bytes){text_string(&bare), bare.length};
}

static bool looks_like_output(const LineReader *reader, Bytes line) {
    Task *scratch = task_child(reader->link->task);
    Bytes bare = as_it_looks(scratch, line);
    bool does = bare.size > 0 && bare.size < line.size &&
                find_output(reader, bare, true, &(PatternMatch){0});
    task_delete(scratch);
    return does;
}

/* Returns false for a line that is empty or ignored. */
static bool log_unmatched(LineReader *reader, Bytes line) {
    bool is_ignored = line.size == 0;
    for (uint32_t at = 0; at < reader->map->ignored.count && !is_ignored; at++)
        is_ignored = matches(reader, reader->map->ignored.items[at], line);
    if (!is_ignored)
        line_log_add_unmatched(reader->log, line);
    return !is_ignored;
}

static void pass_over(LineReader *reader, Bytes line) {
    if (!log_unmatched(reader, line))
        return;
    if (reader->map->is_strict)
        failure_raise(FAILURE_SYSTEM, "the line \"%s\" matches nothing, and the map is strict",
                      quote(reader, line));
    if (!reader->doubt && looks_like_output(reader, line))
        doubt(reader, line, "would match, but for its blanks or control characters");
}

static const char *action_of(LineReader *reader, const MappedOutput *output, Bytes line,
                             const PatternMatch *match) {
    Text *action = &reader->action;
    text_clear(action);
    template_fill(action, output->action, match->groups + 1, "");
    const char *name = text_string(action);
    if (strlen(name) < action->length || alphabet_kind_of(reader->alphabet, name) != ACTION_OUTPUT)
        failure_raise(
            FAILURE_SYSTEM, "by %s of the map, the line \"%s\" is \"%s\", which is not an output%s",
            output->pointer, quote(reader, line), quote(reader, (Bytes){name, action->length}),
            strchr(name, '(')
                ? "; a value is a whole number, with no + or 0 before it and no blanks"
                : "");
    reader->output_length = line.size;
    return name;
}

const char *line_reader_output(LineReader *reader) {
    for (PendingLine line; next_line(reader, &line);) {
        Bytes text = without_prompts(reader, line.text);
        bool is_echo = line.is_whole && take_echo(reader, text);
        PatternMatch match;
        const MappedOutput *output = is_echo && reader->map->has_echo
                                         ? NULL
                                         : find_output(reader, text, line.is_whole, &match);
        if (!output && !line.is_whole)
            return NULL;
        if (output && output->is_partial) {
            size_t size = (size_t)(match.groups[0].start - line.text.start) + match.groups[0].size;
            line = (PendingLine){{line.text.start, size}, false, size};
        }
        take_line(reader, &line);
        if (output && is_echo)
            line_log_add_hint(reader->log, MAP_HINT_ECHO);
        if (output)
            return action_of(reader, output, text, &match);
        if (!is_echo || !reader->map->has_echo)
            pass_over(reader, text);
    }
    return NULL;
}

bool line_reader_find(LineReader *reader, const Pattern *awaited) {
    for (PendingLine line; next_line(reader, &line);) {
        Bytes text = without_prompts(reader, line.text);
        bool is_echo = reader->map->has_echo && line.is_whole && take_echo(reader, text);
        bool is_found =
            !is_echo && (matches(reader, awaited, line.text) || matches(reader, awaited, text));
        if (!is_found && !line.is_whole)
            return false;
        take_line(reader, &line);
        if (is_found)
            return true;
        if (!is_echo)
            log_unmatched(reader, text);
    }
    return false;
}

void line_reader_finish(LineReader *reader) {
    PendingLine line;
    if (!next_line(reader, &line) || line.is_whole)
        return;
    Bytes text = without_prompts(reader, line.text);
    take_line(reader, &line);
    if (log_unmatched(reader, text) &&
        (find_output(reader, text, true, &(PatternMatch){0}) || looks_like_output(reader, text)))
        doubt(reader, text, "had no end, and the map does not call its output \"partial\"");
}
