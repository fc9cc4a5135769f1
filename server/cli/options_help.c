#include "server/cli/options_help.h"

#include <ctype.h>
#include <string.h>

#include "core/base/text.h"

enum { PAGE_WIDTH = 80, HELP_COLUMN = 28 };

const char *option_variable(Task *task, const Option *option) {
    char *name = task_format(task, "TACTUS_%s", option->name);
    for (char *at = name; *at; at++)
        *at = (char)(*at == '-' ? '_' : toupper((unsigned char)*at));
    return name;
}

static size_t current_column(const Text *text) {
    const char *line_break = strrchr(text_string(text), '\n');
    return line_break ? strlen(line_break + 1) : text->length;
}

/* Adds the words up to the end of the line, and returns that end. */
static const char *add_wrapped(Text *text, const char *words, size_t margin) {
    while (*words && *words != '\n') {
        size_t length = strcspn(words, " \n"), column = current_column(text);
        if (column > margin && column + 1 + length > PAGE_WIDTH)
            text_add_format(text, "\n%*s", (int)margin, "");
        else if (column > margin)
            text_add_char(text, ' ');
        text_add_bytes(text, words, length);
        words += length + strspn(words + length, " ");
    }
    return words;
}

static void add_description(Text *text, const char *description) {
    for (const char *at = description; *at; at += *at == '\n') {
        size_t verbatim = *at == ' ' ? strcspn(at, "\n") : 0;
        text_add_bytes(text, at, verbatim);
        at = add_wrapped(text, at + verbatim, 0);
        text_add_char(text, '\n');
    }
}

static const char *value_name(const Option *option) {
    static const char *const usual[] = {
        [OPTION_TYPE_FLAG] = "",
        [OPTION_TYPE_TEXT] = "TEXT",
        [OPTION_TYPE_LIST] = "A,B",
        [OPTION_TYPE_INTEGER] = "N",
        [OPTION_TYPE_REAL] = "NUMBER",
        [OPTION_TYPE_TIME] = "TIME",
        [OPTION_TYPE_DURATION] = "DURATION",
    };
    return option->value_name ? option->value_name : usual[option->type];
}

static void add_option(Text *text, const Option *option, bool from_environment) {
    text_add(text, "  ");
    if (option->letter)
        text_add_format(text, "-%c, ", option->letter);
    text_add_format(text, "--%s", option->name);
    if (option->type != OPTION_TYPE_FLAG)
        text_add_format(text, " %s", value_name(option));
    if (current_column(text) + 2 > HELP_COLUMN)
        text_add_char(text, '\n');
    text_add_format(text, "%*s", (int)(HELP_COLUMN - current_column(text)), "");
    add_wrapped(text, option->help, HELP_COLUMN);
    if (option->initial)
        add_wrapped(text, task_format(text->task, "Default: %s.", option->initial), HELP_COLUMN);
    if (from_environment)
        add_wrapped(text, task_format(text->task, "[%s]", option_variable(text->task, option)),
                    HELP_COLUMN);
    text_add_char(text, '\n');
}

const char *options_help(Task *task, const char *command, const Usage *usage,
                         const OptionGroup *groups) {
    static const Option help = {.name = "help", .letter = 'h', .help = "Prints this help."};
    Text text = {.task = task};
    text_add_format(&text, "Usage: tactus %s [OPTIONS]", command);
    if (usage->operands)
        text_add_format(&text, " %s", usage->operands);
    text_add(&text, usage->takes_command ? " [-- COMMAND...]\n\n" : "\n\n");
    add_description(&text, usage->description);
    text_add(&text, "\nOptions:\n");
    add_option(&text, &help, false);
    for (const OptionGroup *group = groups; group->options; group++) {
        if (group->title)
            text_add_format(&text, "\n%s:\n", group->title);
        for (const Option *option = group->options; option->name; option++)
            add_option(&text, option, group->from_environment);
    }
    return text_string(&text);
}
