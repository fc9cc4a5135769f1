/* What a pattern is compiled to: Thompson's automaton, as a list of instructions. */
#ifndef TACTUS_SCHEMA_LINES_PATTERN_CODE_H
#define TACTUS_SCHEMA_LINES_PATTERN_CODE_H

#include "schema/lines/pattern.h"

typedef struct {
    uint32_t first, last;
} CharacterRange;

typedef struct {
    VECTOR(CharacterRange) ranges;
    bool is_negated;
} CharacterSet;

typedef enum {
    PATTERN_CHARACTER, /* takes one of `set` */
    PATTERN_FORK,      /* goes on at `next`, and with less priority at `other` */
    PATTERN_JUMP,      /* goes on at `next` */
    PATTERN_MARK,      /* notes the position: 2n where group n starts, and 2n + 1 where it ends */
    PATTERN_LINE_START,
    PATTERN_LINE_END,
    PATTERN_ACCEPT,
} PatternOperation;

/* Targets are relative, so a piece of code can be moved and repeated as it is. */
typedef struct {
    PatternOperation operation;
    int32_t next, other;
    uint32_t mark;
    CharacterSet set;
} PatternInstruction;

struct Pattern {
    VECTOR(PatternInstruction) code;
    uint32_t group_count;
};

/* Reads the character at `*at`, which is before `end`, and moves past it. A stray byte gets a
 * number beyond Unicode's. */
uint32_t pattern_take_character(const char **at, const char *end);

#endif
