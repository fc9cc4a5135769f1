#include "server/cli/repeat.h"

#include <errno.h>
#include <string.h>

#include "core/base/text.h"
#include "schema/printable.h"

/* What says how to read SPEC, and how to reach the adapter and time it. */
static const char *const FOR_REPLAY[] = {
    "inputs", "outputs", "environment",  "values",    "restart",   "unaccepted-inputs", "connect",
    "serial", "lines",   "virtual-time", "time-unit", "tolerance", "reply-timeout",     NULL};

static const char *const NOT_FOR_RERUN[] = {
    "trace",          "junit", "html",  "json", "shrink", "shrink-replays",
    "shrink-timeout", "jobs",  "shard", "only", NULL};

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

/* The bytes of the character at `at` if it could steer a terminal, or is no character; else 0. */
static size_t control_length(const unsigned char *at) {
    if (*at < 0x80)
        return *at < ' ' || *at == 0x7F;
    size_t length = utf8_sequence_length(at, SIZE_MAX);
    return length == 0 ? 1 : hidden_control(at, length) ? length : 0;
}

/* POSIX has no escape for a control character but printf's. A line feed, which that would lose, is
 * cut from the shell's IFS, which starts as a space, a tab and a line feed. */
static void add_quoted(Text *line, const char *word) {
    text_add_char(line, '\'');
    for (const unsigned char *at = (const unsigned char *)word; *at;) {
        size_t escaped = control_length(at);
        size_t length = escaped ? escaped : *at < 0x80 ? 1 : utf8_sequence_length(at, SIZE_MAX);
        if (*at == '\'')
            text_add(line, "'\\''");
        else if (*at == '\n')
            text_add(line, "'\"${IFS#??}\"'");
        else if (!escaped)
            text_add_bytes(line, at, length);
        for (size_t byte = 0; byte < escaped && *at != '\n'; byte++)
            text_add_format(line, "'\"$(printf '\\%03o')\"'", at[byte]);
        at += length;
    }
    text_add_char(line, '\'');
}

static void add_word(Text *line, const char *word) {
    static const char PLAIN[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+.,/:@";
    if (line->length > 0)
        text_add_char(line, ' ');
    if (*word && word[strspn(word, PLAIN)] == '\0')
        text_add(line, word);
    else
        add_quoted(line, word);
}

static void add_option(Text *line, GivenOption option) {
    const char *name = task_format(line->task, "--%s", option.name);
    if (option.value && (option.is_flag || strncmp(option.value, "--", 2) == 0)) {
        add_word(line, task_format(line->task, "%s=%s", name, option.value));
        return;
    }
    add_word(line, name);
    if (option.value)
        add_word(line, option.value);
}

static Text start_line(Task *task, Strings operands, uint32_t count) {
    Text line = {.task = task};
    add_word(&line, program_invocation_name);
    add_word(&line, "run");
    for (uint32_t at = 0; at < count; at++)
        add_word(&line, operands.items[at]);
    return line;
}

static const char *end_line(Text *line, char **command) {
    if (command)
        add_word(line, "--");
    for (; command && *command; command++)
        add_word(line, *command);
    return line->bytes;
}

const char *repeat_by_replay(Task *task, const Arguments *arguments, const char *saved) {
    Text line = start_line(task, arguments->operands, 1);
    add_option(&line, (GivenOption){.name = "replay", .value = saved});
    for (uint32_t at = 0; at < arguments->options.count; at++)
        if (is_among(arguments->options.items[at].name, FOR_REPLAY))
            add_option(&line, arguments->options.items[at]);
    return end_line(&line, arguments->command);
}

const char *repeat_by_rerun(Task *task, const Arguments *arguments, const char *test) {
    Text line = start_line(task, arguments->operands, arguments->operands.count);
    for (uint32_t at = 0; at < arguments->options.count; at++)
        if (!is_among(arguments->options.items[at].name, NOT_FOR_RERUN))
            add_option(&line, arguments->options.items[at]);
    if (test)
        add_option(&line, (GivenOption){.name = "only", .value = test});
    return end_line(&line, arguments->command);
}
