/* A recursive descent that emits code as it reads. The code of whatever was read last is the tail
 * of the list, so a repetition or an alternative only has to wrap that tail, or copy it. */
#include <string.h>

#include "core/base/text.h"
#include "schema/lines/pattern_code.h"

#define UNBOUNDED UINT32_MAX

typedef struct {
    Task *task;
    Pattern *pattern;
    const char *source, *at, *end;
    const char *fault;
    uint32_t depth;
} PatternReader;

/* Only the first fault is kept. Reading then finds itself at the end. */
static void refuse(PatternReader *reader, const char *where, const char *fault) {
    Bytes before = {reader->source, (size_t)(where - reader->source)};
    if (!reader->fault)
        reader->fault =
            task_format(reader->task, "at character %u of the pattern, %s",
                        place_after((Place){.line = 1, .column = 1}, before).column, fault);
    reader->at = reader->end;
}

static bool accept(PatternReader *reader, char wanted) {
    bool is_there = *reader->at == wanted;
    reader->at += is_there;
    return is_there;
}

static uint32_t code_end(const PatternReader *reader) {
    return reader->pattern->code.count;
}

static void insert(PatternReader *reader, uint32_t at, PatternInstruction instruction) {
    Pattern *pattern = reader->pattern;
    if (pattern->code.count >= LIMIT_PATTERN_INSTRUCTIONS && !reader->fault)
        refuse(reader, reader->at - 1,
               task_format(reader->task,
                           "it passes the limit of %d parts, with its repetitions written out",
                           LIMIT_PATTERN_INSTRUCTIONS));
    VECTOR_PUSH(reader->task, pattern->code, instruction);
    memmove(&pattern->code.items[at + 1], &pattern->code.items[at],
            (pattern->code.count - 1 - at) * sizeof instruction);
    pattern->code.items[at] = instruction;
}

static void emit(PatternReader *reader, PatternInstruction instruction) {
    insert(reader, code_end(reader), instruction);
}

static PatternInstruction fork_to(int32_t next, int32_t other) {
    return (PatternInstruction){PATTERN_FORK, .next = next, .other = other};
}

/* `bounds` holds the first and the last character of each range. */
static void add_ranges(PatternReader *reader, CharacterSet *set, const char *bounds) {
    for (; *bounds; bounds += 2)
        VECTOR_PUSH(reader->task, set->ranges, (CharacterRange){bounds[0], bounds[1]});
}

static const struct {
    const char *name, *bounds;
} CLASSES[] = {
    {"[:alnum:]", "09AZaz"},   {"[:alpha:]", "AZaz"},
    {"[:blank:]", "\t\t  "},   {"[:cntrl:]", "\x01\x1f\x7f\x7f"},
    {"[:digit:]", "09"},       {"[:graph:]", "!~"},
    {"[:lower:]", "az"},       {"[:print:]", " ~"},
    {"[:punct:]", "!/:@[`{~"}, {"[:space:]", "\t\r  "},
    {"[:upper:]", "AZ"},       {"[:xdigit:]", "09AFaf"},
};

static void read_class(PatternReader *reader, CharacterSet *set) {
    for (size_t at = 0; at < COUNT_OF(CLASSES); at++) {
        size_t length = strlen(CLASSES[at].name);
        if (strncmp(reader->at, CLASSES[at].name, length) != 0)
            continue;
        add_ranges(reader, set, CLASSES[at].bounds);
        if (CLASSES[at].bounds[0] == '\x01') /* a string cannot start that range at NUL */
            VECTOR_PUSH(reader->task, set->ranges, (CharacterRange){0, 0});
        reader->at += length;
        return;
    }
    refuse(reader, reader->at, "this is no class such as [:digit:] or [:alpha:]");
}

/* A character in brackets, which may be written [.c.] or [=c=]. */
static uint32_t read_member(PatternReader *reader) {
    const char *start = reader->at;
    bool is_wrapped = start[0] == '[' && (start[1] == '.' || start[1] == '=') && start[2];
    reader->at += is_wrapped ? 2 : 0;
    uint32_t character = pattern_take_character(&reader->at, reader->end);
    if (is_wrapped && !(accept(reader, start[1]) && accept(reader, ']')))
        refuse(reader, start, "only one character may stand in [. .] or [= =]");
    return character;
}

static void read_range(PatternReader *reader, CharacterSet *set) {
    const char *start = reader->at;
    uint32_t first = read_member(reader), last = first;
    if (reader->at[0] == '-' && reader->at[1] && reader->at[1] != ']') {
        reader->at++;
        last = read_member(reader);
    }
    if (last < first)
        refuse(reader, start, "this range runs backwards");
    VECTOR_PUSH(reader->task, set->ranges, (CharacterRange){first, last});
}

static CharacterSet read_brackets(PatternReader *reader) {
    const char *open = reader->at - 1;
    CharacterSet set = {.is_negated = accept(reader, '^')};
    while (set.ranges.count == 0 || !accept(reader, ']')) {
        if (!*reader->at || set.ranges.count > LIMIT_PATTERN_RANGES) {
            refuse(reader, open,
                   *reader->at ? task_format(reader->task, "this [ passes the limit of %d ranges",
                                             LIMIT_PATTERN_RANGES)
                               : "this [ is never closed");
            break;
        }
        if (strncmp(reader->at, "[:", 2) == 0)
            read_class(reader, &set);
        else
            read_range(reader, &set);
    }
    return set;
}

static CharacterSet read_literal(PatternReader *reader) {
    CharacterSet set = {0};
    uint32_t character = pattern_take_character(&reader->at, reader->end);
    VECTOR_PUSH(reader->task, set.ranges, (CharacterRange){character, character});
    return set;
}

static CharacterSet read_escape(PatternReader *reader) {
    static const char LETTERS[] = "dDsSwW";
    static const char *const BOUNDS[] = {"09", "\t\r  ", "09AZ__az"};
    char letter = *reader->at;
    const char *shorthand = letter ? strchr(LETTERS, letter) : NULL;
    CharacterSet set = {0};
    if (shorthand) {
        set.is_negated = (shorthand - LETTERS) % 2;
        add_ranges(reader, &set, BOUNDS[(shorthand - LETTERS) / 2]);
        reader->at++;
    } else if (letter >= '0' && letter <= '9') {
        refuse(reader, reader->at - 1, "POSIX extended patterns have no back-references");
    } else if (!letter || ((letter | ' ') >= 'a' && (letter | ' ') <= 'z')) {
        refuse(reader, reader->at - 1,
               "a backslash must come before punctuation, or one of d, s, w, D, S and W");
    } else {
        set = read_literal(reader);
    }
    return set;
}

static void read_alternatives(PatternReader *reader);

static void read_group(PatternReader *reader) {
    const char *open = reader->at - 1;
    uint32_t group = ++reader->pattern->group_count;
    if (++reader->depth > LIMIT_PATTERN_DEPTH)
        refuse(
            reader, open,
            task_format(reader->task, "groups nest beyond the limit of %d", LIMIT_PATTERN_DEPTH));
    emit(reader, (PatternInstruction){PATTERN_MARK, .mark = 2 * group});
    read_alternatives(reader);
    emit(reader, (PatternInstruction){PATTERN_MARK, .mark = 2 * group + 1});
    reader->depth--;
    if (!accept(reader, ')'))
        refuse(reader, open, "this ( is never closed");
}

static bool is_at_repetition(const PatternReader *reader) {
    return *reader->at && strchr("*+?{", *reader->at);
}

/* Returns whether it may be repeated. */
static bool read_atom(PatternReader *reader) {
    if (accept(reader, '^') || accept(reader, '$')) {
        emit(reader, (PatternInstruction){.operation = reader->at[-1] == '^' ? PATTERN_LINE_START
                                                                             : PATTERN_LINE_END});
        return false;
    }
    if (accept(reader, '(')) {
        read_group(reader);
    } else if (is_at_repetition(reader)) {
        refuse(reader, reader->at,
               task_format(reader->task,
                           "%c has nothing to repeat; for the character itself, write [%c]",
                           *reader->at, *reader->at));
    } else {
        CharacterSet set = accept(reader, '.')    ? (CharacterSet){.is_negated = true}
                           : accept(reader, '[')  ? read_brackets(reader)
                           : accept(reader, '\\') ? read_escape(reader)
                                                  : read_literal(reader);
        emit(reader, (PatternInstruction){PATTERN_CHARACTER, .set = set});
    }
    return true;
}

static uint32_t read_count(PatternReader *reader, uint32_t otherwise) {
    const char *start = reader->at;
    uint32_t count = 0;
    for (; *reader->at >= '0' && *reader->at <= '9'; reader->at++)
        if (count <= LIMIT_PATTERN_INSTRUCTIONS)
            count = 10 * count + (uint32_t)(*reader->at - '0');
    return reader->at > start ? count : otherwise;
}

typedef struct {
    uint32_t least, most;
} Repetition;

static Repetition read_repetition(PatternReader *reader) {
    const char *start = reader->at++;
    if (*start != '{')
        return (Repetition){*start == '+', *start == '?' ? 1 : UNBOUNDED};
    uint32_t least = read_count(reader, 0);
    uint32_t most = accept(reader, ',') ? read_count(reader, UNBOUNDED) : least;
    if (reader->at == start + 1 || !accept(reader, '}') || most < least)
        refuse(reader, start,
               "{ must begin a count such as {2} or {1,3}; for the character itself, write [{]");
    return (Repetition){least, most};
}

/* Repeats the code from `start` on. */
static void repeat(PatternReader *reader, uint32_t start, Repetition repetition) {
    Pattern *pattern = reader->pattern;
    int32_t length = (int32_t)(code_end(reader) - start);
    Task *scratch = task_child(reader->task);
    const PatternInstruction *piece = COPY_ARRAY(scratch, pattern->code.items + start, length);
    bool loops = repetition.most == UNBOUNDED;
    uint32_t copies = !loops ? repetition.most : repetition.least > 0 ? repetition.least : 1;
    pattern->code.count = start;
    for (uint32_t copy = 0; copy < copies && !reader->fault; copy++) {
        if (copy >= repetition.least)
            emit(reader, fork_to(1, (int32_t)(copies - copy) * (length + 1) + loops));
        for (int32_t at = 0; at < length; at++)
            emit(reader, piece[at]);
    }
    if (loops)
        emit(reader, fork_to(-length, 1));
    task_delete(scratch);
}

static void read_sequence(PatternReader *reader) {
    while (*reader->at && *reader->at != '|' && (*reader->at != ')' || reader->depth == 0)) {
        uint32_t start = code_end(reader);
        bool may_repeat = read_atom(reader);
        while (may_repeat && is_at_repetition(reader))
            repeat(reader, start, read_repetition(reader));
    }
}

static void read_alternatives(PatternReader *reader) {
    uint32_t start = code_end(reader);
    read_sequence(reader);
    while (accept(reader, '|')) {
        insert(reader, start, fork_to(1, (int32_t)(code_end(reader) - start) + 2));
        uint32_t second = code_end(reader);
        read_sequence(reader);
        insert(
            reader, second,
            (PatternInstruction){PATTERN_JUMP, .next = (int32_t)(code_end(reader) - second) + 1});
    }
}

const Pattern *pattern_compile(Task *task, const char *source, const char **fault) {
    PatternReader reader = {.task = task,
                            .pattern = NEW(task, Pattern),
                            .source = source,
                            .at = source,
                            .end = source + strlen(source)};
    emit(&reader, (PatternInstruction){PATTERN_MARK, .mark = 0});
    read_alternatives(&reader);
    emit(&reader, (PatternInstruction){PATTERN_MARK, .mark = 1});
    emit(&reader, (PatternInstruction){.operation = PATTERN_ACCEPT});
    *fault = reader.fault;
    return reader.fault ? NULL : reader.pattern;
}

uint32_t pattern_group_count(const Pattern *pattern) {
    return pattern->group_count;
}
