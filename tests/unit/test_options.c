#include <stdlib.h>
#include <string.h>

#include "core/base/text.h"
#include "server/cli/options_help.h"
#include "tests/support/testing.h"

typedef struct {
    bool verbose;
    const char *output;
    Strings names;
    int cover;
    int64_t seed;
    double share, pause;
    TimeOption slack;
} Settings;

static const Option options[] = {
    {"verbose", OPTION_FLAG(Settings, verbose), .help = "Says more."},
    {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE",
     .help = "Writes."},
    {"names", OPTION_LIST(Settings, names), .help = "Names."},
    {"cover", OPTION_CHOICE(Settings, cover), .value_name = "edges|locations", .help = "Covers."},
    {"first-seed", OPTION_INTEGER(Settings, seed), .initial = "7", .least = 1, .greatest = 99,
     .help = "Seeds every choice that the command makes, so that a run can be repeated exactly."},
    {"share", OPTION_REAL(Settings, share), .help = "Shares."},
    {"pause", OPTION_DURATION(Settings, pause), .help = "Pauses."},
    {"slack", OPTION_TIME(Settings, slack), .help = "Allows."},
    {0},
};

typedef struct {
    Task *task;
    Usage usage;
    char *line;
    Settings settings;
    Arguments arguments;
    Failure failure;
} Parse;

static void run_parse(void *context) {
    Parse *parse = context;
    Strings words = {0};
    for (char *word = strtok(parse->line, " "); word; word = strtok(NULL, " "))
        VECTOR_PUSH(parse->task, words, word);
    VECTOR_PUSH(parse->task, words, NULL);
    OptionGroup groups[] = {{options, &parse->settings, .from_environment = true}, {0}};
    parse->arguments = options_parse(parse->task, &parse->usage, groups, (int)words.count - 1,
                                     (char **)words.items);
}

static Parse parse_with(Task *task, Usage usage, const char *line) {
    Parse parse = {.task = task, .usage = usage, .line = task_format(task, "try %s", line)};
    failure_catch(run_parse, &parse, &parse.failure);
    return parse;
}

static Parse parse_line(Task *task, const char *line) {
    return parse_with(task, (Usage){.operands = "SPEC [PURPOSE]"}, line);
}

static void every_type_is_read(void **state) {
    Parse parse =
        parse_line(*state, "--verbose a -o - --names=P(1,2),q --names r --cover locations "
                           "--share 0.5 --pause 10ms --slack 0.1 b");
    assert_string_equal(parse.failure.message, "");
    Settings settings = parse.settings;
    assert_true(settings.verbose && settings.share == 0.5 && settings.pause == 0.01);
    assert_string_equal(settings.output, "-");
    assert_int_equal(settings.names.count, 3);
    assert_string_equal(settings.names.items[0], "P(1,2)");
    assert_int_equal(settings.cover, 1);
    assert_int_equal(option_ticks(settings.slack, NO_TIME_UNIT, 0), TICKS_PER_UNIT / 10);
    assert_int_equal(parse.arguments.operands.count, 2);
    assert_null(parse_line(*state, "a").settings.names.items);
    assert_non_null(parse_line(*state, "a --names=").settings.names.items);
}

static void the_command_line_beats_the_environment_and_that_the_default(void **state) {
    assert_int_equal(parse_line(*state, "a").settings.seed, 7);
    setenv("TACTUS_FIRST_SEED", "8", 1);
    assert_int_equal(parse_line(*state, "a").settings.seed, 8);
    assert_int_equal(parse_line(*state, "a --first-seed 9").settings.seed, 9);
    unsetenv("TACTUS_FIRST_SEED");
}

static void two_dashes_end_the_options(void **state) {
    Parse parse = parse_with(*state, (Usage){"SPEC", .takes_command = true}, "a -- door --help");
    assert_string_equal(parse.arguments.command[1], "--help");
    assert_null(parse.arguments.command[2]);
    assert_string_equal(parse_line(*state, "-- --verbose").arguments.operands.items[0],
                        "--verbose");
    assert_int_equal(
        parse_with(*state, (Usage){.operands = "TRACE..."}, "a b c").arguments.operands.count, 3);
}

static void an_optional_operand_may_stand_in_the_middle(void **state) {
    Usage usage = {.operands = "SPEC [PURPOSE] TRACE"};
    assert_int_equal(parse_with(*state, usage, "a b").arguments.operands.count, 2);
    assert_non_null(strstr(parse_with(*state, usage, "a").failure.message, "TRACE is missing"));
}

static void bad_usage_is_explained(void **state) {
    static const char *const rows[][2] = {
        {"", "SPEC is missing; see `tactus try --help`"},
        {"a b c", "unexpected argument \"c\"; see `tactus try --help`"},
        {"a --verbos", "unknown option --verbos; did you mean \"--verbose\"?"},
        {"a --output", "--output needs a value"},
        {"a --output --verbose", "--output needs a value"},
        {"a --first-seed 100", "--first-seed takes a value from 1 to 99, not \"100\""},
        {"a --first-seed 1.5", "--first-seed takes a whole number, not \"1.5\""},
        {"a --share -1", "--share takes a value of at least 0, not \"-1\""},
        {"a --share nan", "--share takes a number, not \"nan\""},
        {"a --cover edge", "--cover takes one of edges|locations, not \"edge\""},
        {"a --verbose=maybe", "--verbose takes true or false, not \"maybe\""},
        {"a --pause 3w", "--pause takes a duration such as 10ms, 1.5s, 5m, 2h or 30d, not \"3w\""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Parse parse = parse_line(*state, rows[i][0]);
        assert_int_equal(parse.failure.kind, FAILURE_INPUT);
        assert_string_equal(parse.failure.message, rows[i][1]);
    }
}

static void the_help_is_wrapped_and_names_defaults(void **state) {
    Settings settings;
    const char *help = options_help(*state, "try", &(Usage){"SPEC", "Tries.\n\n  as  it is", false},
                                    (OptionGroup[]){{options, &settings, NULL, true}, {0}});
    assert_non_null(strstr(help, "Usage: tactus try [OPTIONS] SPEC\n\nTries.\n\n  as  it is\n"));
    assert_non_null(strstr(
        help, "  --first-seed N            Seeds every choice that the command makes, so that a\n"
              "                            run can be repeated exactly. Default: 7.\n"
              "                            [TACTUS_FIRST_SEED]\n"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_type_is_read),
        TASK_TEST(the_command_line_beats_the_environment_and_that_the_default),
        TASK_TEST(two_dashes_end_the_options),
        TASK_TEST(an_optional_operand_may_stand_in_the_middle),
        TASK_TEST(bad_usage_is_explained),
        TASK_TEST(the_help_is_wrapped_and_names_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
