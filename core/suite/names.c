/* Goals choose tests, and not the other way round: in a fixed order, each goal gives its name to a
 * test that still lacks one. A new goal then takes at most one test's name away.
 *
 * A test with one aim is named after that. Chains are regrouped when an aim is added, so they
 * prefer an edge or a location that they pass on their way. An added edge is never one of those,
 * since the aims could be reached without it.
 *
 * A mutant is caught by many tests, and which of them a suite keeps changes with the model. So
 * mutants go in the order of their fingerprints, and name any test that catches them: the same few
 * come first, whatever the tests are. Each takes the test that catches the fewest, which leaves the
 * most choice to the others, and does not depend on the order of the tests. */
#include "core/suite/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/interner.h"
#include "core/base/limits.h"

/* A dash and six digits; and room for a number, where even those are the same. */
enum { FINGERPRINT_BYTES = 7, NUMBER_BYTES = 8 };
enum { LONGEST_STEM = LIMIT_TEST_NAME_BYTES - FINGERPRINT_BYTES - NUMBER_BYTES };

/* FNV-1a. Unlike hash_bytes, it is the same on every machine. */
static uint32_t fingerprint(const char *words) {
    uint32_t hash = 2166136261U;
    for (; *words; words++)
        hash = (hash ^ (unsigned char)*words) * 16777619U;
    return (hash >> 24 ^ hash) & 0xFFFFFF;
}

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

/* The words between dashes, as far as they fit. Returns whether they all did. */
static bool add_stem(Text *name, const char *words) {
    bool is_whole = true;
    for (const char *at = words; *at;) {
        size_t length = 0;
        while (is_word_byte(at[length]) || (length > 0 && at[length] == '.'))
            length++;
        is_whole &= (unsigned char)*at < 0x80;
        if (length > 0 && name->length + 1 + length > LONGEST_STEM) {
            text_add_bytes(name, at, name->length == 0 ? LONGEST_STEM : 0);
            return false;
        }
        text_add(name, length > 0 && name->length > 0 ? "-" : "");
        text_add_bytes(name, at, length);
        at += length > 0 ? length : 1;
    }
    return is_whole;
}

/* A mutant gives only its fingerprint: its words would pass for what the test mainly aims at. */
static const char *new_name(Task *task, Interner *used, const char *words, bool is_mutant) {
    Text name = {.task = task};
    bool is_whole = add_stem(&name, is_mutant ? "fault" : words) && !is_mutant;
    if (!is_whole || name.length == 0 || interner_find_string(used, name.bytes) != NO_INDEX)
        text_add_format(&name, "%s-%06x", name.length == 0 ? "test" : "", fingerprint(words));
    const char *unique = name.bytes;
    if (interner_find_string(used, unique) != NO_INDEX)
        unique = task_format(task, "%s-%u", name.bytes, interner_count(used));
    interner_add_string(task, used, unique);
    return unique;
}

static const char **name_goals(Task *task, const Suite *suite, Interner *used) {
    const char **names = NEW_ARRAY(task, const char *, suite->goals.count);
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        names[goal] = new_name(task, used, suite->goals.items[goal], suite->faults != NULL);
    return names;
}

const char **suite_goal_names(Task *task, const Suite *suite) {
    return name_goals(task, suite, &(Interner){0});
}

static bool title_lists(Task *task, const char *title, const char *goal) {
    size_t length = strlen(goal), gap = strlen(TITLE_SEPARATOR);
    for (const char *at = title;; at += gap) {
        task_check(task);
        if (strncmp(at, goal, length) == 0 &&
            (at[length] == '\0' || strncmp(at + length, TITLE_SEPARATOR, gap) == 0))
            return true;
        at = strstr(at, TITLE_SEPARATOR);
        if (!at)
            return false;
    }
}

/* For an edge or a location among a test's goals. NO_INDEX if it may not name that test. */
static uint32_t priority_in(Task *task, const char *title, const char *goal) {
    enum { ONLY_AIM, ON_THE_WAY, AIM_OF_CHAIN };
    if (!strstr(title, TITLE_SEPARATOR))
        return strcmp(title, goal) == 0 ? ONLY_AIM : NO_INDEX;
    return title_lists(task, title, goal) ? AIM_OF_CHAIN : ON_THE_WAY;
}

/* A goal that could name a test. */
typedef struct {
    uint32_t priority, goal;
    uint32_t breadth, title_print; /* of a test for faults; else 0 */
    uint32_t test;
} Offer;

static int better_first(const void *left, const void *right) {
    const Offer *one = left, *other = right;
    const uint32_t keys[][2] = {{one->priority, other->priority},
                                {one->goal, other->goal},
                                {one->breadth, other->breadth},
                                {one->title_print, other->title_print},
                                {one->test, other->test}};
    for (size_t at = 0; at < COUNT_OF(keys); at++)
        if (keys[at][0] != keys[at][1])
            return keys[at][0] < keys[at][1] ? -1 : 1;
    return 0;
}

typedef VECTOR(Offer) Offers;

static Offers gather_offers(Task *task, const Suite *suite) {
    Offers offers = {0};
    for (uint32_t index = 0; index < suite->tests.count; index++) {
        const SuiteTest *test = &suite->tests.items[index];
        uint32_t breadth = suite->faults ? test->goals.count : 0;
        uint32_t title_print = suite->faults ? fingerprint(test->title) : 0;
        for (uint32_t at = 0; at < test->goals.count; at++) {
            task_check(task);
            uint32_t goal = test->goals.items[at];
            const char *words = suite->goals.items[goal];
            uint32_t priority =
                suite->faults ? fingerprint(words) : priority_in(task, test->title, words);
            if (priority != NO_INDEX)
                VECTOR_PUSH(task, offers, (Offer){priority, goal, breadth, title_print, index});
        }
    }
    if (offers.count > 1)
        qsort(offers.items, offers.count, sizeof *offers.items, better_first);
    return offers;
}

void suite_name_tests(Task *task, Suite *suite) {
    Task *scratch = task_child(task);
    SuiteTest *tests = suite->tests.items;
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        tests[at].title = tests[at].name;
        tests[at].name = NULL;
    }
    Interner used = {0};
    const char **unused = name_goals(scratch, suite, &used);
    Offers offers = gather_offers(scratch, suite);
    for (uint32_t at = 0; at < offers.count; at++) {
        Offer offer = offers.items[at];
        if (unused[offer.goal] && !tests[offer.test].name) {
            tests[offer.test].name = task_string(task, unused[offer.goal]);
            unused[offer.goal] = NULL;
        }
    }
    for (uint32_t at = 0; at < suite->tests.count; at++)
        if (!tests[at].name)
            tests[at].name =
                task_string(task, new_name(scratch, &used, tests[at].title, suite->faults != NULL));
    task_delete(scratch);
}
