/* Patterns: POSIX extended regular expressions over UTF-8, matched in linear time.
 *
 * The C library's regexec may take exponential time or memory, cannot be interrupted, and lets one
 * thread at a time use a pattern. These take time in proportion to the line's length times the
 * pattern's, heed the task's budget, and never change once they are compiled.
 *
 * The match is the leftmost, and of those the longest. Where its groups could still be cut in
 * several ways, earlier repetitions take most, and earlier alternatives go first. Classes such as
 * [:alpha:] are those of ASCII; \d, \s, \w and their capitals are short for them. */
#ifndef TACTUS_SCHEMA_LINES_PATTERN_H
#define TACTUS_SCHEMA_LINES_PATTERN_H

#include "core/base/limits.h"
#include "schema/encoding.h"

typedef struct Pattern Pattern;

/* Returns NULL, with `*fault` saying what is wrong and at which character, if it is malformed. */
const Pattern *pattern_compile(Task *task, const char *source, const char **fault);

uint32_t pattern_group_count(const Pattern *pattern);

/* The whole match, and then its first groups. One that took no part is empty. */
typedef struct {
    Bytes groups[1 + LIMIT_PATTERN_GROUPS];
} PatternMatch;

/* The line may hold any bytes: one that is not UTF-8 counts as a character. `match` may be NULL. */
bool pattern_match(Task *task, const Pattern *pattern, Bytes line, PatternMatch *match);

#endif
