/* Pike's simulation: all the paths through a pattern move along the line together, in order of
 * priority. Two paths at one instruction have the same future, so only the first is kept, and a
 * character costs at most one visit to each instruction. */
#include "schema/lines/pattern_code.h"

enum { MARK_COUNT = 2 * (1 + LIMIT_PATTERN_GROUPS), FIRST_STRAY_BYTE = 0x110000 };

typedef struct {
    uint32_t instruction;
    uint32_t marks[MARK_COUNT]; /* offsets into the line */
} PatternPath;

typedef VECTOR(PatternPath) PatternPaths;

typedef struct {
    Task *task;
    const Pattern *pattern;
    uint32_t position, length;
    uint32_t *visited;  /* by instruction: one more than the position of its last visit */
    PatternPaths paths; /* those that wait for the character at `position` */
    bool has_matched;
    PatternPath best;
} Matching;

uint32_t pattern_take_character(const char **at, const char *end) {
    const unsigned char *bytes = (const unsigned char *)*at;
    size_t length = bytes[0] < 0x80 ? 0 : utf8_sequence_length(bytes, (size_t)(end - *at));
    *at += length ? length : 1;
    if (length == 0)
        return bytes[0] < 0x80 ? bytes[0] : FIRST_STRAY_BYTE + bytes[0];
    uint32_t character = bytes[0] & (0x7F >> length);
    for (size_t next = 1; next < length; next++)
        character = character << 6 | (bytes[next] & 0x3F);
    return character;
}

static bool set_has(const CharacterSet *set, uint32_t character) {
    for (uint32_t at = 0; at < set->ranges.count; at++)
        if (set->ranges.items[at].first <= character && character <= set->ranges.items[at].last)
            return !set->is_negated;
    return set->is_negated;
}

/* Follows the path from instruction `at` to wherever it needs a character, or accepts. */
static void follow(Matching *matching, PatternPath *path, uint32_t at) {
    if (matching->visited[at] == matching->position + 1)
        return;
    matching->visited[at] = matching->position + 1;
    const PatternInstruction *instruction = &matching->pattern->code.items[at];
    switch (instruction->operation) {
    case PATTERN_CHARACTER:
        path->instruction = at;
        VECTOR_PUSH(matching->task, matching->paths, *path);
        break;
    case PATTERN_FORK:
    case PATTERN_JUMP:
        follow(matching, path, at + instruction->next);
        if (instruction->operation == PATTERN_FORK)
            follow(matching, path, at + instruction->other);
        break;
    case PATTERN_MARK: {
        uint32_t unused = 0;
        uint32_t *mark = instruction->mark < MARK_COUNT ? &path->marks[instruction->mark] : &unused;
        uint32_t before = *mark;
        *mark = matching->position;
        follow(matching, path, at + 1);
        *mark = before;
        break;
    }
    case PATTERN_LINE_START:
    case PATTERN_LINE_END:
        if (matching->position ==
            (instruction->operation == PATTERN_LINE_START ? 0 : matching->length))
            follow(matching, path, at + 1);
        break;
    case PATTERN_ACCEPT: /* it is longer than the best, and `advance` lets none start later */
        matching->best = *path;
        matching->has_matched = true;
        break;
    }
}

static void advance(Matching *matching, const PatternPaths *paths, uint32_t character) {
    for (uint32_t at = 0; at < paths->count; at++) {
        PatternPath *path = &paths->items[at];
        if (matching->has_matched && path->marks[0] > matching->best.marks[0])
            return;
        if (set_has(&matching->pattern->code.items[path->instruction].set, character))
            follow(matching, path, path->instruction + 1);
    }
}

static void search(Matching *matching, Bytes line) {
    bool is_anchored = matching->pattern->code.items[1].operation == PATTERN_LINE_START;
    PatternPaths waiting = {0};
    for (const char *at = line.start;;) {
        bool may_start = !matching->has_matched && (at == line.start || !is_anchored);
        if (may_start)
            follow(matching, &(PatternPath){0}, 0);
        if (matching->position == line.size || (matching->paths.count == 0 && !may_start))
            return;
        task_check(matching->task);
        uint32_t character = pattern_take_character(&at, line.start + line.size);
        matching->position = (uint32_t)(at - line.start);
        PatternPaths spent = waiting;
        waiting = matching->paths;
        matching->paths = spent;
        matching->paths.count = 0;
        advance(matching, &waiting, character);
    }
}

bool pattern_match(Task *task, const Pattern *pattern, Bytes line, PatternMatch *match) {
    Task *scratch = task_child(task);
    Matching matching = {.task = scratch,
                         .pattern = pattern,
                         .length = (uint32_t)line.size,
                         .visited = NEW_ARRAY(scratch, uint32_t, pattern->code.count)};
    search(&matching, line);
    task_delete(scratch);
    const uint32_t *marks = matching.best.marks;
    for (uint32_t group = 0; match && group < COUNT_OF(match->groups); group++, marks += 2)
        match->groups[group] = (Bytes){line.start + marks[0], marks[1] - marks[0]};
    return matching.has_matched;
}
