#include "server/cli/options.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/diagnostics.h"
#include "core/base/text.h"
#include "schema/name_list.h"
#include "server/cli/options_help.h"

/* An option together with its field. */
typedef struct {
    const Option *option;
    void *field;
    bool from_environment;
    bool given;
} Binding;

typedef VECTOR(Binding) Bindings;

/* A value, and where the user wrote it: an option or an environment variable. */
typedef struct {
    const char *text;
    const char *origin;
} Value;

static _Noreturn void refuse(Value value, const char *wanted) {
    failure_raise(FAILURE_INPUT, "%s takes %s, not \"%s\"", value.origin, wanted, value.text);
}

static void check_range(Task *task, const Option *option, Value value, double number) {
    const char *unit = option->type == OPTION_TYPE_DURATION ? " seconds" : "";
    if (option->greatest != 0 && (number < option->least || number > option->greatest))
        refuse(value, task_format(task, "a value from %.15g to %.15g%s", option->least,
                                  option->greatest, unit));
    if (number < option->least)
        refuse(value, task_format(task, "a value of at least %.15g%s", option->least, unit));
}

static bool read_flag(Value value) {
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(value.text, words[i]) == 0)
            return i % 2 == 1;
    refuse(value, "true or false");
}

static int read_choice(Task *task, const Option *option, Value value) {
    const char *word = option->value_name;
    for (int index = 0; *word; index++) {
        size_t length = strcspn(word, "|");
        if (strlen(value.text) == length && strncmp(value.text, word, length) == 0)
            return index;
        word += length + (word[length] == '|');
    }
    refuse(value, task_format(task, "one of %s", option->value_name));
}

static int64_t read_integer(Task *task, const Option *option, Value value) {
    char *end = NULL;
    errno = 0;
    int64_t number = strtoll(value.text, &end, 10);
    if (end == value.text || *end || errno)
        refuse(value, "a whole number");
    check_range(task, option, value, (double)number);
    return number;
}

static double read_real(Task *task, const Option *option, Value value) {
    char *end = NULL;
    double number = strtod(value.text, &end);
    if (end == value.text || *end || !isfinite(number))
        refuse(value, "a number");
    check_range(task, option, value, number);
    return number;
}

static TimeOption read_time(Task *task, Value value) {
    TimeOption time = {.origin = value.origin};
    time.is_duration = duration_parse(value.text, &time.amount) == TICKS_OK;
    if (!time.is_duration && ticks_parse(value.text, &time.amount) != TICKS_OK)
        refuse(value, task_format(task, "a decimal from 0 to %d, or a duration such as 30ms",
                                  LIMIT_TRACE_TIME));
    return time;
}

Ticks option_ticks(TimeOption time, Duration unit, Ticks otherwise) {
    if (!time.is_duration)
        return time.origin ? time.amount : otherwise;
    if (unit == NO_TIME_UNIT)
        failure_raise(FAILURE_INPUT,
                      "%s %s needs the length of a time unit: give the specification a "
                      "\"time_unit\", or write a number of units",
                      time.origin, duration_text(time.amount).digits);
    return duration_ticks(time.amount, unit);
}

static double read_duration(Task *task, const Option *option, Value value) {
    Duration duration = 0;
    /* Seconds with nine places are nanoseconds. */
    if (duration_parse(value.text, &duration) != TICKS_OK &&
        ticks_parse(value.text, &duration) != TICKS_OK)
        refuse(value, "a duration such as 10ms, 1.5s, 5m, 2h or 30d");
    double seconds = (double)duration / DURATION_SECOND;
    check_range(task, option, value, seconds);
    return seconds;
}

static void assign(Task *task, Binding *binding, Value value) {
    const Option *option = binding->option;
    binding->given = true;
    switch (option->type) {
    case OPTION_TYPE_FLAG:
        *(bool *)binding->field = read_flag(value);
        break;
    case OPTION_TYPE_TEXT:
        *(const char **)binding->field = value.text;
        break;
    case OPTION_TYPE_LIST:
        name_list_add(task, binding->field, value.text);
        break;
    case OPTION_TYPE_CHOICE:
        *(int *)binding->field = read_choice(task, option, value);
        break;
    case OPTION_TYPE_INTEGER:
        *(int64_t *)binding->field = read_integer(task, option, value);
        break;
    case OPTION_TYPE_REAL:
        *(double *)binding->field = read_real(task, option, value);
        break;
    case OPTION_TYPE_TIME:
        *(TimeOption *)binding->field = read_time(task, value);
        break;
    case OPTION_TYPE_DURATION:
        *(double *)binding->field = read_duration(task, option, value);
        break;
    }
}

static void assign_default(Task *task, Binding *binding) {
    const char *variable = option_variable(task, binding->option);
    const char *text = binding->from_environment ? getenv(variable) : NULL;
    if (text && *text)
        assign(task, binding, (Value){text, variable});
    else if (binding->option->initial)
        assign(task, binding, (Value){binding->option->initial, binding->option->name});
}

static Bindings bind_groups(Task *task, const OptionGroup *groups) {
    Bindings bindings = {0};
    for (const OptionGroup *group = groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            VECTOR_PUSH(task, bindings,
                        (Binding){.option = option,
                                  .field = (char *)group->settings + option->offset,
                                  .from_environment = group->from_environment});
    return bindings;
}

/* `written` has its dashes. */
static Binding *find_binding(Task *task, Bindings bindings, const char *command,
                             const char *written) {
    Spelling spelling = {.wanted = written};
    for (uint32_t i = 0; i < bindings.count; i++) {
        const Option *option = bindings.items[i].option;
        const char *long_form = task_format(task, "--%s", option->name);
        const char short_form[] = {'-', option->letter, '\0'};
        if (strcmp(written, long_form) == 0 || (option->letter && strcmp(written, short_form) == 0))
            return &bindings.items[i];
        spelling_offer(&spelling, long_form);
    }
    const char *hint = spelling_hint(task, &spelling);
    failure_raise(FAILURE_INPUT, "unknown option %s%s", written,
                  *hint ? hint : task_format(task, "; see `tactus %s --help`", command));
}

/* Returns how many of the words after `words[0]` it took. */
static int read_option(Task *task, Bindings bindings, const char *command, char **words,
                       Arguments *arguments) {
    size_t length = strcspn(words[0], "=");
    const char *written = task_substring(task, words[0], length);
    Binding *binding = find_binding(task, bindings, command, written);
    GivenOption given = {binding->option->name, words[0][length] ? words[0] + length + 1 : NULL,
                         binding->option->type == OPTION_TYPE_FLAG};
    bool takes_word = !given.value && !given.is_flag;
    if (takes_word && (!words[1] || strncmp(words[1], "--", 2) == 0))
        failure_raise(FAILURE_INPUT, "%s needs a value", written);
    given.value = takes_word ? words[1] : given.value;
    assign(task, binding, (Value){given.value ? given.value : "true", written});
    VECTOR_PUSH(task, arguments->options, given);
    return takes_word;
}

static void check_operands(const Usage *usage, const char *command, Strings operands) {
    const char *words = usage->operands ? usage->operands : "";
    uint32_t named = 0, required = 0;
    for (const char *word = words; *word; named++) {
        int length = (int)strcspn(word, " ");
        if (*word != '[' && required++ == operands.count)
            failure_raise(FAILURE_INPUT, "%.*s is missing; see `tactus %s --help`", length, word,
                          command);
        word += length + (word[length] == ' ');
    }
    if (operands.count > named && !strstr(words, "..."))
        failure_raise(FAILURE_INPUT, "unexpected argument \"%s\"; see `tactus %s --help`",
                      operands.items[named], command);
}

static bool asks_for_help(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return false;
}

Arguments options_parse(Task *task, const Usage *usage, const OptionGroup *groups, int argc,
                        char **argv) {
    if (asks_for_help(argc, argv)) {
        fputs(options_help(task, argv[0], usage, groups), stdout);
        exit(EXIT_SUCCESS);
    }
    Bindings bindings = bind_groups(task, groups);
    Arguments arguments = {0};
    int at = 1;
    for (; at < argc && strcmp(argv[at], "--") != 0; at++) {
        if (argv[at][0] == '-' && argv[at][1] != '\0')
            at += read_option(task, bindings, argv[0], argv + at, &arguments);
        else
            VECTOR_PUSH(task, arguments.operands, argv[at]);
    }
    if (usage->takes_command)
        arguments.command = at + 1 < argc ? argv + at + 1 : NULL;
    else
        while (++at < argc)
            VECTOR_PUSH(task, arguments.operands, argv[at]);
    check_operands(usage, argv[0], arguments.operands);
    for (uint32_t i = 0; i < bindings.count; i++)
        if (!bindings.items[i].given)
            assign_default(task, &bindings.items[i]);
    return arguments;
}

bool arguments_give(const Arguments *arguments, const char *option_name) {
    for (uint32_t i = 0; i < arguments->options.count; i++)
        if (strcmp(arguments->options.items[i].name, option_name) == 0)
            return true;
    return false;
}
