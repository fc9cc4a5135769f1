/* Assertions on messages for people, whose exact wording is seldom the point. */
#ifndef TACTUS_TESTS_MESSAGES_H
#define TACTUS_TESTS_MESSAGES_H

#include <string.h>

#include "tests/support/testing.h"

static inline void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("expected \"%s\" in:\n%s", part, text);
}

static inline uint32_t count_lines(const char *text) {
    uint32_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static inline void assert_line_count(const char *text, uint32_t count) {
    if (count_lines(text) != count)
        fail_msg("expected %u lines in:\n%s", count, text);
}

#endif
