/* The patterns of line maps, against the C library's regexec, and where that would not end. */
#include "tests/support/testing.h"

#include <regex.h>
#include <string.h>

#include "core/base/random.h"
#include "core/base/text.h"
#include "schema/lines/pattern.h"

#define DRAW(random, choices) (choices)[random_below(random, COUNT_OF(choices))]

static void add_alternatives(Text *text, Random *random, int depth);

static void add_piece(Text *text, Random *random, int depth) {
    static const char *const atoms[] = {"a",     "b",     "1",   ".",           "[ab]", "[^a]",
                                        "[]a-]", "[a-c]", "\\.", "[[:digit:]]", "\\w"};
    static const char *const repetitions[] = {"",    "",     "",      "*",     "+",  "?",
                                              "{2}", "{1,}", "{0,2}", "{1,3}", "{0}"};
    if (depth > 0 && random_below(random, 3) == 0) {
        text_add_char(text, '(');
        add_alternatives(text, random, depth - 1);
        text_add_char(text, ')');
    } else {
        text_add(text, DRAW(random, atoms));
    }
    text_add(text, DRAW(random, repetitions));
}

/* The C library misplaces anchors within repeated groups, so they stay outside. */
static void add_alternatives(Text *text, Random *random, int depth) {
    for (bool has_more = true; has_more;) {
        text_add(text, depth == 2 && random_below(random, 3) == 0 ? "^" : "");
        for (uint64_t left = 1 + random_below(random, 3); left > 0; left--)
            add_piece(text, random, depth);
        text_add(text, depth == 2 && random_below(random, 3) == 0 ? "$" : "");
        has_more = random_below(random, 4) == 0;
        text_add(text, has_more ? "|" : "");
    }
}

static const Pattern *compile(Task *task, const char *source) {
    const char *fault = NULL;
    const Pattern *pattern = pattern_compile(task, source, &fault);
    if (!pattern)
        fail_msg("%s: %s", source, fault);
    return pattern;
}

static void compare(Task *task, Random *random, const char *source) {
    const Pattern *pattern = compile(task, source);
    regex_t reference;
    assert_int_equal(regcomp(&reference, source, REG_EXTENDED), 0);
    assert_int_equal(pattern_group_count(pattern), reference.re_nsub);
    for (int round = 0; round < 20; round++) {
        char line[9] = "";
        for (uint64_t at = 0, length = random_below(random, sizeof line); at < length; at++)
            line[at] = "aaabb1.c-"[random_below(random, 9)];
        regmatch_t wanted;
        PatternMatch got;
        bool matches = regexec(&reference, line, 1, &wanted, 0) == 0;
        if (pattern_match(task, pattern, bytes_of_string(line), &got) != matches ||
            (matches && (got.groups[0].start != line + wanted.rm_so ||
                         got.groups[0].size != (size_t)(wanted.rm_eo - wanted.rm_so))))
            fail_msg("%s differs on \"%s\"", source, line);
    }
    regfree(&reference);
}

static void matches_are_those_of_the_c_library(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(400); seed++) {
        Random random = {seed};
        Text source = {.task = task_child(*state)};
        add_alternatives(&source, &random, 2);
        if (source.length < 60)
            compare(source.task, &random, source.bytes);
        task_delete(source.task);
    }
}

static void groups_hold_their_text(void **state) {
    static const char *const rows[][4] = {
        {"^(-?[0-9]+),([0-9]*)$", "-12,", "-12", ""},
        {"^(open|opened)$", "opened", "opened", ""},
        {"(on|once)", "at once", "once", ""},
        {".*([0-9]+)", "a123", "3", ""},
        {"([0-9]+)(.*)", "a123b", "123", "b"},
        {"(a)|(b)", "b", "", "b"},
        {"^(([0-9]),)+$", "1,2,", "2,", "2"},
        {"^(.)([à-ü]+)$", "€éà", "€", "éà"},
        {"^(.)(\\d)\\s\\)}]$",
         "\xff"
         "1 )}]",
         "\xff", "1"},
        {"([[.-.][=a=]]+)([\\]*)", "x-a\\", "-a", "\\"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        PatternMatch match;
        assert_true(pattern_match(*state, compile(*state, rows[at][0]),
                                  bytes_of_string(rows[at][1]), &match));
        for (int group = 1; group <= 2; group++)
            assert_string_equal(
                task_substring(*state, match.groups[group].start, match.groups[group].size),
                rows[at][1 + group]);
    }
    assert_false(pattern_match(*state, compile(*state, "^ok$"), (Bytes){"ok\0no", 5}, NULL));
}

static void a_malformed_pattern_names_its_place(void **state) {
    static const char *const rows[][2] = {
        {"^+OK$", "character 2 of the pattern, + has nothing to repeat"},
        {"é(a", "character 2 of the pattern, this ( is never closed"},
        {"[]", "never closed"},
        {"[z-a]", "backwards"},
        {"[[:digits:]]", "no class"},
        {"(a*)*\\1", "back-references"},
        {"a\\", "backslash"},
        {"a{\"k\"}", "write [{]"},
        {"a{3,2}", "count"},
        {"((a{99}){99}){99}", "limit of 2000"},
        {"a{99999999999999999999}", "limit of 2000"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const char *fault = NULL;
        assert_null(pattern_compile(*state, rows[at][0], &fault));
        if (!strstr(fault, rows[at][1]))
            fail_msg("%s: %s", rows[at][0], fault);
    }
    const char *fault = NULL;
    char *deep = memset(task_alloc(*state, 100001, 1), '(', 100000);
    assert_null(pattern_compile(*state, deep, &fault));
    assert_non_null(strstr(fault, "nest"));
}

/* Backtracking would never end on the first two, and a table of states would not fit for the last.
 */
static void no_pattern_takes_exponential_time_or_memory(void **state) {
    static const char *const sources[] = {"^(a|b|ab|aa)*c", "((a*b*)*)*c", "(a|b)*a(a|b){30}c"};
    enum { LENGTH = 10000 };
    Random random = {1};
    char *line = task_alloc(*state, LENGTH, 1);
    for (size_t at = 0; at < LENGTH; at++)
        line[at] = "ab"[random_below(&random, 2)];
    Task *small = task_child_limited(*state, 0, 1 << 20);
    for (size_t at = 0; at < COUNT_OF(sources); at++)
        assert_false(
            pattern_match(small, compile(small, sources[at]), (Bytes){line, LENGTH}, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(matches_are_those_of_the_c_library),
        TASK_TEST(groups_hold_their_text),
        TASK_TEST(a_malformed_pattern_names_its_place),
        TASK_TEST(no_pattern_takes_exponential_time_or_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
