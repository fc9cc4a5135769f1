/* Logs in every form: what they mean, and what is said of those that mean nothing for sure. */
#include <inttypes.h>
#include <string.h>

#include "schema/log/log.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"

/* Most samples need no options. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define MS DURATION_MILLISECOND

static const Alphabet *lamp_alphabet(Task *task) {
    static const Action ACTIONS[] = {{"press", ACTION_INPUT},
                                     {"glow", ACTION_OUTPUT},
                                     {"pr\xC3\xAAt", ACTION_OUTPUT},
                                     {"warm", ACTION_INTERNAL},
                                     {"move", ACTION_OUTPUT, .value_count = 2}};
    Alphabet *alphabet = NEW(task, Alphabet);
    for (size_t i = 0; i < COUNT_OF(ACTIONS); i++)
        alphabet_add(task, alphabet, ACTIONS[i]);
    return alphabet;
}

static void add_faults(Text *text, const char *mark, const DiagnosticList *list) {
    for (uint32_t i = 0; i < list->count; i++)
        text_add_format(text, "%s%s %s\n", mark, list->items[i].place.pointer,
                        diagnostic_sentence(text->task, &list->items[i]));
}

/* "DELAY ACTION@LINE" for each step, and then the warnings; or only the errors. */
static const char *meaning_of(Task *task, LogInput input, LogOptions options, Duration unit) {
    Diagnostics diagnostics = {.task = task};
    LogReader *log = log_open(task, input, &options, &diagnostics);
    log_expect(log, lamp_alphabet(task), unit);
    Text text = {.task = task};
    for (Step step; log_next(log, &step);) {
        text_add_format(&text, "%s%s %s", text.length ? ", " : "", ticks_text(step.delay).digits,
                        step.action ? step.action : "-");
        if (log_line(log))
            text_add_format(&text, "@%" PRIu64, log_line(log));
    }
    if (log_ignored(log))
        text_add_format(&text, " (%" PRIu64 " ignored)", log_ignored(log));
    add_faults(&text, " warning", &diagnostics.warnings);
    if (diagnostics.error_count)
        text_clear(&text);
    add_faults(&text, log_is_unreadable(log) ? "unreadable" : "error", &diagnostics.errors);
    return text_string(&text);
}

typedef struct {
    const char *text; /* with ' for " */
    const char *meaning;
    LogOptions options;
    Duration unit;
} Sample;

static const char *meaning_of_sample(Task *task, const Sample *sample) {
    Bytes bytes = bytes_of_string(models_json(task, sample->text));
    return meaning_of(task, (LogInput){.bytes = bytes}, sample->options, sample->unit);
}

static void expect_meanings(Task *task, const Sample *samples, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_string_equal(meaning_of_sample(task, &samples[i]), samples[i].meaning);
}

static void expect_faults(Task *task, const Sample *samples, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_contains(meaning_of_sample(task, &samples[i]), samples[i].meaning);
}

static void json_comes_in_three_forms(void **state) {
    static const Sample SAMPLES[] = {
        {"[{'delay': 12345678.123456789, 'action': 'press'}, {}, {'delay': '0.30000000000000004',"
         " 'action': null}, {'at': 12345679, 'delay': null, 'action': 'move(-3,0)'},"
         " {'delay': 15e-10}]",
         "12345678.123456789 press, 0 -, 0.3 -, 0.576543211 move(-3,0), 0.000000002 -"},
        {" [ ] ", ""},
        {"{'trace': [{'action': 'pr\\u00eat'}]}", "0 pr\xC3\xAAt"},
        {"{'verdict': 'fail', 'states': [{'a': [1]}], 'trace': [{'at': 2}], 'steps': 1}", "2 -"},
        {"{'action': 'press'}\n\n{'delay': 2, 'action': 'glow', 'by': {'x': [1]}}\r\n",
         "0 press@1, 2 glow@3"},
        {"{'Event': 'press', 'trace': 'a1', 'TIME': '0.5'}", "0.5 press@1"},
        {"{'ts': 1, 'msg': 'hello', 'event': 'press'}\r{'ts': 3, 'msg': 'glow'}\r{'ts': 4}",
         "1 press@1, 2 glow@2, 1 -@3"},
        {"[{'time': 1, 'event': 'press', 'level': 'info'}]", "1 press"},
        {"[{'delay': 6e8}, {'delay': 6e8}]", "600000000 -, 600000000 -"},
        {"{'trace': [], 'date': 'x'}", " warning/date the key \"date\" means nothing here\n"},
        {"{'trace': [], 'status': 1}", " warning/status the key \"status\" means nothing here\n"},
        {"{'trace': [], 'stage': 1}", " warning/stage the key \"stage\" means nothing here\n"},
        {"{'trace': [], 'track': 1}", " warning/track the key \"track\" means nothing here\n"},
        {"{'trace': [], 'comment': 1}",
         " warning/comment the key \"comment\" means nothing here\n"},
    };
    expect_meanings(*state, SAMPLES, COUNT_OF(SAMPLES));
}

static void tables_come_as_they_are_saved(void **state) {
    static const Sample SAMPLES[] = {
        {"time,action\n0.5,press\n2,glow", "0.5 press@2, 1.5 glow@3"},
        {"\xEF\xBB\xBF EVENT ;Note; Time\r\n press "
         ";'a;\r\n''b''';0,5\r\n;;\r\n\r\nglow;;1,500;;\r\n",
         "0.5 press@2, 1 glow@6"},
        {"Bench 'A, 2024\rName,Date\r\rdelay\taction\r1\tpress\r1\t\r", "1 press@5, 1 -@6"},
        {"[Export]\nsep=;\n'Time';'Action'\n'1 234,5';'press'\n1.235,5;glow\n",
         "1234.5 press@4, 1 glow@5"},
        {"# time,action\n# a comment, with 'commas\n1,move(1,-2)\n# time,action\n2,glow\n",
         "1 move(1,-2)@3, 1 glow@5"},
        {"time,action\n1,press\n\xEF\xBB\xBFtime,action\n'1,002.5',glow\n",
         "1 press@2, 1001.5 glow@4"},
        {"time|event|note\n1|pr\xEAt|caf\xE9\n", "1 pr\xC3\xAAt@2"},
        {"time,event\n1,pr\x88t\n", "1 pr\xC3\xAAt@2", {.encoding = "CP850"}},
        {"time,timestamp,was\n1,2,press\n",
         "2 press@2",
         {.time_column = "TimeStamp", .action_column = "was"}},
        {"press;1\nglow;3\n", "1 press@1, 3 glow@2", {.delay_column = "2", .action_column = "1"}},
        {"a,b\npress,1\n", "1 press@2", {.time_column = "2", .action_column = "1"}},
        {"time\taction\n1,500\tpress\n", "1.5 press@2", {.decimal = DECIMAL_COMMA}},
        {"time\taction\n1,500\tpress\n", "1500 press@2", {.decimal = DECIMAL_POINT}},
        {"```csv\ntime,action\n-,\n1,press\n```\n", "1 press@4"},
        {"time,action\n", " warning line 1: the log has no rows\n"},
    };
    expect_meanings(*state, SAMPLES, COUNT_OF(SAMPLES));
}

#define TIMES(first, second) "time;action\n" first ";press\n" second ";glow\n"
#define DATED(first, second)                                                                       \
    "Date,Time,Event\n2024-03-13," first ",press\n2024-03-14," second ",glow\n"
#define DELAYS(first, second) first " press@2, " second " glow@3"

static void times_count_from_their_origin(void **state) {
    static const Sample SAMPLES[] = {
        {TIMES("2024-02-28T23:59:59.75Z", "2024-03-01 05:30:00,25+05:30"), DELAYS("0", "86400.5")},
        {TIMES("2024-03-31T01:59:59+0100", "2024-03-31T03:00:01+02"), DELAYS("0", "200"),
         .unit = 10 * MS},
        {TIMES("1999-12-31 23:59:59", "2000/1/1 0:00:00.000000001"), DELAYS("0", "1.000000001")},
        {TIMES("20240313T100000Z", "2024-03-13 10:01 UTC"), DELAYS("0", "60")},
        {TIMES("10:59:59.5", "11:00:01"), DELAYS("0", "1.5")},
        {"Date;Time;Event\n13.03.2024;23:59:59;press\n14.03.2024;00:00:01;glow\n",
         DELAYS("0", "2")},
        {DATED("1710374399", "1710374401"), DELAYS("0", "2")},
        {DATED("1", "3"), DELAYS("1", "2"), {.time_column = "time"}},
        {DATED("500", "2000"), DELAYS("0.5", "1.5"), {.log_unit = MS}},
        {TIMES("1700000000.123456789", "1700000001.5"), DELAYS("0", "1.376543211")},
        {TIMES("1700000000000", "1700000001500"), DELAYS("0", "15"), .unit = 100 * MS},
        {TIMES("1700000000000000", "1700000000000001"), DELAYS("0", "0.000001")},
        {TIMES("1700000000000000000", "1700000000000000001"), DELAYS("0", "1"), .unit = 1},
        {TIMES("999999999", "1000000002"), DELAYS("999999999", "3"), .unit = MS},
        {TIMES("500", "2000"), DELAYS("0.5", "1.5"), {.log_unit = MS}},
        {TIMES("2000000000", "2000000500"), DELAYS("2000000", "0.5"), {.log_unit = MS}},
        {TIMES("1700000000000", "1700000000500"), DELAYS("0", "0.5"), {.log_unit = MS}},
        {TIMES("-2", "5"), DELAYS("0", "7"), {.origin = "first"}},
        {TIMES("100", "105"), DELAYS("1", "5"), {.origin = "99"}},
        {TIMES("1700000001000", "1700000002000"), DELAYS("1", "1"), {.origin = "1700000000"}},
        {TIMES("1700000001", "1700000002"), DELAYS("1", "1"), {.origin = "2023-11-14T22:13:20Z"}},
        {"Time (ms);action\n500;press\n750;glow", DELAYS("50", "25"), .unit = 10 * MS},
        {"elapsed_s;action\n1;press\n2;glow", DELAYS("100", "100"), .unit = 10 * MS},
        {"time;action\n[ms];\n500;press\n", "0.5 press@3", .unit = DURATION_SECOND},
        /* Rounding each delay would lose a tick in three. */
        {"t;action\n1;press\n2;glow\n3;glow",
         DELAYS("0.333333333", "0.333333334") ", 0.333333333 glow@4",
         {.log_unit = MS},
         3 * MS},
        {TIMES("2024-01-01", "2024-01-25"),
         "0 press@2, 1000000000 -@3, 1000000000 -@3, 73600000 glow@3", .unit = MS},
    };
    expect_meanings(*state, SAMPLES, COUNT_OF(SAMPLES));
}

static void the_time_of_ignored_rows_still_passes(void **state) {
    const LogOptions ignoring = {.ignore_unknown = true};
    const Sample samples[] = {
        {"time,event\n1700000000,boot\n1700000001,press\n1700000002,warm\n1700000009,cron\n",
         "1 press@3, 8 -@5 (3 ignored)", ignoring},
        {"{'note': 'started'}\n{'time': 1, 'cpu': 3}\n{'time': 2, 'event': 'press'}\n",
         "2 press@3 (2 ignored)", ignoring},
        {"time,event\n0,Press\n0,Press\n0,glow\n",
         "0 glow@4 (2 ignored) warning line 2: \"Press\" is ignored; did you mean \"press\"?\n",
         ignoring},
        {"time,event\n0,boot\n", " (1 ignored) warning line 2: no row has an action of the model\n",
         ignoring},
    };
    expect_meanings(*state, samples, COUNT_OF(samples));
}

static void what_is_wrong_or_ambiguous_names_its_line(void **state) {
    static const Sample SAMPLES[] = {
        {TIMES("2", "1"),
         "line 3: time runs backwards: this step is at 1, and the one before at 2"},
        {TIMES("2024-03-13T10:00:00Z", "2024-03-13T10:30:00+01:00"), "line 3: time runs backwards"},
        {TIMES("2024-03-13T10:00:00Z", "2024-03-13T10:30:00"),
         "line 3: \"2024-03-13T10:30:00\" is"},
        {TIMES("2024-03-13T10:00:00Z", "5"), "line 3: \"5\" is a number"},
        {TIMES("1700000000", "1700000001000"), "line 3: 1700000001000 seems to count"},
        {TIMES("1700000000", "5"), "line 3: time runs backwards"},
        {TIMES("5", "1700000000"), "line 3: 1700000000 is past the limit"},
        {TIMES("01/02/2024 10:00:00", "1"),
         "line 2: \"01/02/2024 10:00:00\" may start with the day"},
        {TIMES("10:30.5", "1"), "line 2: \"10:30.5\" may start with hours or minutes"},
        {TIMES("2023-02-29", "1"), "line 2: \"2023-02-29\" is not in the calendar"},
        {TIMES("20240313100000", "1"), "line 2: 20240313100000 may be a date"},
        {TIMES("20240313100000123", "1"), "line 2: 20240313100000123 may be a date"},
        {DATED("100000", "100002"), "line 2: 100000 stands beside a date"},
        {"{'date': '2024-03-13', 'time': 1000, 'event': 'press'}",
         "line 1: 1000 stands beside a date"},
        {TIMES("0,5", "1.234"), "line 3: \"1.234\" is not a time with a decimal comma"},
        {TIMES("1", ""), "line 3: this row has no time"},
        {TIMES("1", "NaN"), "line 3: \"NaN\" is not a time"},
        {TIMES("-1", "1"), "line 2: a time cannot be negative"},
        {TIMES("1", "2"), "line 2: 1 is before the origin", {.origin = "1.5"}},
        {TIMES("1", "2"), "--origin is a date", {.origin = "2024-03-13"}},
        {TIMES("1", "2"), "the parameter origin is neither", {.origin = "x", .is_request = true}},
        {TIMES("1.71033E+12", "1.71033E+12"), "warning line 2: 1.71033E+12 has few digits"},
        {"time\taction\n1,234\tpress\n", "line 2: \"1,234\" has a comma that may mark"},
        {"action,time\npress,1,5\n", "line 2: this row has 3 cells"},
        {"time_ms,action\n1,press\n", "line 2: \"time_ms\" counts in units of 1ms"},
        {"title\ntime,timestamp,action\n", "line 2: both \"time\" and \"timestamp\" could be"},
        {"time,event,action\n", "choose one with --action-column"},
        {"time,what\n1,press\n", "error line 1: the header has no column for the action"},
        {"time,event\n", "the header has no column \"when\"", {.time_column = "when"}},
        {"1,press\n", "unreadable line 1: this is neither JSON nor a table"},
        {"", "unreadable line 1: the text is empty"},
        {"time,event,note\n1,press,'a\n2,glow,b\n", "line 2: a quote in this row is never closed"},
        {"time,event,note\n1,press,'a\n2,glow,'b'\n", "line 2: text follows a cell's closing"},
        {"time,event\n\n1,pres\n", "line 3: unknown action \"pres\""},
        {"time,event\n1,move(01,2)\n",
         "line 2: the action \"move\" carries",
         {.ignore_unknown = 1}},
        {"time,event\n1,pr\x88t\n", "line 2: this action is not in UTF-8", {.ignore_unknown = 1}},
        {"{'action': 'press'}\n{'dealy': 1, 'action': 'glow'}", "line 2: this record has no time"},
        {"{'time': 1, 'event': 'press'}\n{'action': 'glow'}", "line 2: this record has no time"},
        {"{'v': 1}\n{'time': 1}\n{'action': 'glow'}",
         "line 3: this record has no time",
         {.ignore_unknown = true}},
        {"{'time': 1, 'what': 'press'}\n", "line 1: this record has no action"},
        {"{'time': 1}\n{'time': 2,}\n", "unreadable line 2, column 12: not valid JSON: no comma"},
        {"{'time': 1}\n{'\xC3\xA9': 01}", "line 2, column 7: not valid JSON: expected a number"},
        {"// steps\n[{}]", "line 1, column 1: not valid JSON: expected '[' or '{', but found '/'"},
        {"[{}] []", "expected nothing after the list"},
        {"{'trace': [{'delay': 1}", "but found the end of the text"},
        {"[{'delay': 1, 'delay': 2}]", "error/0/delay duplicate key"},
        {"[{},\n{'at': -1}]", "error/1/at line 2: time runs backwards"},
        {"{'tolerence': 1, 'trace': []}", "did you mean \"tolerance\"?", {.is_request = true}},
        {"{'verdict': 'pass', 'trace': [], 'Tolerance': 1}",
         "did you mean \"tolerance\"?",
         {.is_request = true}},
        {"{'trace': [], 'stat': {}}", "did you mean \"state\"?", {.is_request = true}},
        {"{'trase': []}", "did you mean \"trace\"?"},
        {"{'trace': [], 'x': 1}", "error/x unknown key", {.is_request = true}},
        {"{'trace': [], 'trace': []}", "duplicate key \"trace\""},
        {"{'trace': 1}", "error/trace expected an array"},
        {"{}", "the key \"trace\" is missing"},
    };
    expect_faults(*state, SAMPLES, COUNT_OF(SAMPLES));
}

static void every_fault_of_a_list_is_reported(void **state) {
    static const char *const STEPS[][2] = {
        {"{'delay': 5, 'action': 'pres'}", "/action unknown action \"pres\": it is neither an "
                                           "input nor an output; did you mean \"press\"?"},
        {"{'at': 4}", "/at time runs backwards: this step is at 4, and the one before at 5"},
        {"{'at': 6, 'delay': 1}", "/at a step has \"delay\" or \"at\", not both"},
        {"{'delay': -1}", "/delay a time cannot be negative"},
        {"{'delay': '1,5'}", "/delay \"1,5\" is not a time"},
        {"{'delay': null}", "/delay expected the time that really passed"},
        {"{'delay': 1e999}", "/delay 1e999 is past the limit"},
        {"{'action': 'warm'}", "/action the action \"warm\" is internal"},
        {"{'action': 'move(03,1)'}", "/action the action \"move\" carries 2 values"},
        {"{'action': ''}", "/action unknown action \"\""},
        {"{'dealy': 1}", "/dealy unknown key \"dealy\"; did you mean \"delay\"?"},
        {"'press'", " expected an object, but found a string"},
    };
    Text text = {.task = *state};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++)
        text_add_format(&text, "%c%s", i ? ',' : '[', STEPS[i][0]);
    text_add(&text, "]");
    const char *faults = meaning_of_sample(*state, &(Sample){.text = text.bytes});
    for (size_t i = 0; i < COUNT_OF(STEPS); i++)
        assert_contains(faults, task_format(*state, "error/%zu%s", i, STEPS[i][1]));
}

static void a_run_gives_its_tolerance_and_not_its_state(void **state) {
    Diagnostics diagnostics = {.task = *state};
    const char *run = "{'verdict': 'running', 'state': {}, 'trace': [], 'tolerance': 0.25}";
    LogReader *log =
        log_open(*state, (LogInput){.bytes = bytes_of_string(models_json(*state, run))},
                 &(LogOptions){0}, &diagnostics);
    Ticks tolerance = 0;
    assert_true(node_ticks(&log_heading(log)->tolerance, &tolerance));
    assert_int_equal(tolerance, TICKS_PER_UNIT / 4);
    assert_int_equal(node_type(&log_heading(log)->state), NODE_ABSENT);
}

/* Each byte as a character of Latin-1, in UTF-16LE. */
static Bytes widened(Task *task, const Text *text) {
    char *wide = task_alloc(task, text->length + 1, 2);
    memcpy(wide, (char[]){'\xFF', '\xFE'}, 2);
    for (size_t i = 0; i < text->length; i++)
        wide[2 + 2 * i] = text->bytes[i];
    return (Bytes){wide, 2 * text->length + 2};
}

/* A stream that has no descriptor is read as a pipe is. */
static const char *meaning_of_file(Task *task, Bytes bytes, bool is_pipe) {
    FILE *file = is_pipe ? fmemopen((char *)bytes.start, bytes.size, "r") : tmpfile();
    if (!is_pipe) {
        assert_int_equal(fwrite(bytes.start, 1, bytes.size, file), bytes.size);
        rewind(file);
    }
    const char *meaning = meaning_of(task, (LogInput){.file = file}, (LogOptions){0}, 0);
    fclose(file);
    return meaning;
}

/* The padding moves the window's edge through every byte of a row. */
static void a_window_may_end_anywhere(void **state) {
    static const char *const FORMS[][3] = {
        {"delay,action,note\r\n", "1.5, 'move(1,2)' ,'a\r\n''b'\r\n# c\r\n2,move(3,4),\r\n", ""},
        {"", "{'delay': 1.5, 'action': 'gl\\u006fw', 'a': [true, {}]}\r\n", ""},
        {"{'trace': [", "{'delay': 1.25e0, 'action': null},\r\n", "{}], 'tolerance': 1}"}};
    enum { WINDOW = 1 << 16 };
    for (size_t form = 0; form < COUNT_OF(FORMS); form++)
        for (size_t shift = 0; shift <= strlen(FORMS[form][1]); shift++) {
            Task *task = task_child(*state);
            Text text = {.task = task};
            const char *row = models_json(task, FORMS[form][1]);
            text_add_format(&text, "%s%s%*s", models_json(task, FORMS[form][0]), row,
                            (int)(WINDOW - 4 * strlen(row) + shift), "\n");
            for (int i = 0; i < 6; i++)
                text_add(&text, row);
            text_add(&text, models_json(task, FORMS[form][2]));
            Bytes bytes = {text.bytes, text.length};
            const char *meaning = meaning_of(task, (LogInput){.bytes = bytes}, (LogOptions){0}, 0);
            assert_true(meaning[0] == '1');
            assert_string_equal(meaning_of_file(task, bytes, shift % 2), meaning);
            assert_string_equal(meaning_of_file(task, widened(task, &text), !(shift % 2)), meaning);
            task_delete(task);
        }
}

static void a_long_log_takes_no_more_memory(void **state) {
    static const char *const FORMS[][3] = {{"time,event\n", "%d,other%d\n", ""},
                                           {"", "{\"time\": %d, \"key%d\": 0}\n", ""},
                                           {"{\"trace\": [", "{\"at\": %d.%d},", "{}]}"}};
    for (size_t form = 0; form < COUNT_OF(FORMS); form++) {
        FILE *file = tmpfile();
        fputs(FORMS[form][0], file);
        for (int row = 0; row < 60000; row++)
            fprintf(file, FORMS[form][1], row, row);
        fputs(FORMS[form][2], file);
        rewind(file);
        Task *task = task_child_limited(*state, 0, 600 << 10);
        Diagnostics diagnostics = {.task = task};
        LogReader *log = log_open(task, (LogInput){.file = file},
                                  &(LogOptions){.ignore_unknown = true}, &diagnostics);
        log_expect(log, lamp_alphabet(task), NO_TIME_UNIT);
        Ticks time = 0;
        for (Step step; log_next(log, &step);)
            time += step.delay;
        assert_int_equal(time / TICKS_PER_UNIT, 59999);
        fclose(file);
    }
}

static void a_row_has_a_limit(void **state) {
    static const char *const STARTS[] = {"time,event\n1,", "{\"time\": 1}\n{\"event\": \""};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++) {
        const char *text = task_format(*state, "%s%*s", STARTS[i], 2 * LIMIT_LOG_ROW_BYTES, "");
        const char *meaning = meaning_of_file(*state, bytes_of_string(text), true);
        assert_contains(meaning, "unreadable line 2");
        assert_contains(meaning, "longer than the limit");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(json_comes_in_three_forms),
        TASK_TEST(tables_come_as_they_are_saved),
        TASK_TEST(times_count_from_their_origin),
        TASK_TEST(the_time_of_ignored_rows_still_passes),
        TASK_TEST(what_is_wrong_or_ambiguous_names_its_line),
        TASK_TEST(every_fault_of_a_list_is_reported),
        TASK_TEST(a_run_gives_its_tolerance_and_not_its_state),
        TASK_TEST(a_window_may_end_anywhere),
        TASK_TEST(a_long_log_takes_no_more_memory),
        TASK_TEST(a_row_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
