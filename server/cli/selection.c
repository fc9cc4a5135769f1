#include "server/cli/selection.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "core/suite/names.h"
#include "core/suite/shards.h"
#include "schema/compile.h"
#include "server/limits.h"

const Option selection_options[] = {
    {"jobs", OPTION_INTEGER(SelectionSettings, jobs), .letter = 'j', .initial = "1", .least = 1,
     .greatest = LIMIT_RUN_JOBS,
     .help = "Plays this many tests at a time, each with an adapter of its own."},
    {"shard", OPTION_TEXT(SelectionSettings, shard), .value_name = "K/N",
     .help = "Splits the tests into N parts that take about equally long, and plays part K, from 1 "
             "to N. An empty part passes."},
    {"only", OPTION_LIST(SelectionSettings, only), .value_name = "NAME,...",
     .help = "Plays only the tests with these names. In a name, * stands for any text."},
    {0},
};

static bool read_count(const char **at, char follower, uint32_t *count) {
    char *end = NULL;
    unsigned long long number = strtoull(*at, &end, 10);
    if (!isdigit((unsigned char)**at) || *end != follower || number < 1 || number > LIMIT_SHARDS)
        return false;
    *count = (uint32_t)number;
    *at = end + 1;
    return true;
}

static TestSelection read_shard(const char *text) {
    TestSelection selection = {0};
    const char *at = text;
    if (text && (!read_count(&at, '/', &selection.shard) ||
                 !read_count(&at, '\0', &selection.shards) || selection.shard > selection.shards))
        failure_raise(
            FAILURE_INPUT,
            "--shard takes K/N such as 2/4, with K from 1 to N and N up to %d, not \"%s\"",
            LIMIT_SHARDS, text);
    return selection;
}

void selection_check(const SelectionSettings *settings, bool has_tests) {
    read_shard(settings->shard);
    if (settings->only.items && settings->only.count == 0)
        failure_raise(FAILURE_INPUT, "--only needs the name of a test");
    if (!has_tests && (settings->shard || settings->only.items))
        failure_raise(FAILURE_INPUT, "%s picks among a suite's tests, and this run is one test",
                      settings->shard ? "--shard" : "--only");
}

static bool pick_by_name(const Suite *suite, const char *pattern, bool *is_picked) {
    bool is_found = false;
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        const char *name = suite->tests.items[at].name;
        if (strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0)
            is_found = is_picked[at] = true;
    }
    return is_found;
}

/* A name from before the model changed still picks a test for the goal that it stood for. */
static bool pick_by_goal(Task *task, const Suite *suite, const char *name, bool *is_picked) {
    const char **names = suite_goal_names(task, suite);
    for (uint32_t index = 0; index < suite->tests.count; index++) {
        const Indices *goals = &suite->tests.items[index].goals;
        for (uint32_t at = 0; at < goals->count; at++)
            if (strcmp(name, names[goals->items[at]]) == 0 ||
                strcmp(name, suite->goals.items[goals->items[at]]) == 0)
                return is_picked[index] = true;
    }
    return false;
}

static _Noreturn void refuse_name(Task *task, const Suite *suite, const char *name) {
    Spelling spelling = {.wanted = name};
    for (uint32_t at = 0; at < suite->tests.count; at++)
        spelling_offer(&spelling, suite->tests.items[at].name);
    /* Names share long beginnings, so only a near miss says anything. */
    const char *hint = spelling.distance <= 2 ? spelling_hint(task, &spelling) : "";
    if (!*hint && suite->tests.count > 0)
        hint = task_format(task, "; the first is \"%s\"", suite->tests.items[0].name);
    failure_raise(FAILURE_INPUT, "--only: no test is named \"%s\"%s", name, hint);
}

static Indices named_tests(Task *task, const Suite *suite, Strings names) {
    bool *is_picked = NEW_ARRAY(task, bool, suite->tests.count);
    for (uint32_t at = 0; at < names.count; at++)
        if (!pick_by_name(suite, names.items[at], is_picked) &&
            !pick_by_goal(task, suite, names.items[at], is_picked))
            refuse_name(task, suite, names.items[at]);
    Indices tests = {0};
    for (uint32_t at = 0; at < suite->tests.count; at++)
        if (is_picked[at] || names.count == 0)
            VECTOR_PUSH(task, tests, at);
    return tests;
}

static Indices shard_of(Task *task, const Exported *exported, Indices tests, const Report *report,
                        TestSelection *selection) {
    Task *scratch = task_child(task);
    Compiled compiled = compile_or_raise(scratch, exported->specification, NULL);
    const Rehearsal *rehearsals = suite_rehearse(
        scratch, &exported->suite, tests, compiled_specification(&compiled), report->tolerance,
        report->time_unit == NO_TIME_UNIT ? DURATION_SECOND : report->time_unit);
    const uint32_t *shards = shards_assign(scratch, rehearsals, tests.count, selection->shards);
    Indices own = {0};
    bool passes_here = false, passes_anywhere = false;
    for (uint32_t at = 0; at < tests.count; at++) {
        bool is_own = shards[at] + 1 == selection->shard;
        if (is_own)
            VECTOR_PUSH(task, own, tests.items[at]);
        passes_here |= is_own && rehearsals[at].passes;
        passes_anywhere |= rehearsals[at].passes;
    }
    selection->needs_no_pass = own.count == 0 || (passes_anywhere && !passes_here);
    task_delete(scratch);
    return own;
}

Indices selection_make(Task *task, const SelectionSettings *settings, const Exported *tests,
                       Report *report) {
    TestSelection selection = read_shard(settings->shard);
    Indices picked = named_tests(task, &tests->suite, settings->only);
    if (selection.shards > 1)
        picked = shard_of(task, tests, picked, report, &selection);
    selection.total = tests->suite.tests.count;
    if (settings->shard || settings->only.items)
        report->selection = COPY_ARRAY(task, &selection, 1);
    return picked;
}
