#include "server/run/protocol.h"

#include <string.h>

#include "core/base/vector.h"

#define LEAST_MARGIN_NANOSECONDS 1000000
#define BLANKS " \t\r"

static const struct {
    const char *word;
    bool has_delay, has_text;
} forms[] = {
    [MESSAGE_COMMENT] = {.word = "#", .has_text = true},
    [MESSAGE_START] = {.word = "start"},
    [MESSAGE_INPUT] = {.word = "input", .has_text = true},
    [MESSAGE_WAIT] = {.word = "wait", .has_delay = true},
    [MESSAGE_PING] = {.word = "ping"},
    [MESSAGE_STOP] = {.word = "stop"},
    [MESSAGE_OFFER] = {.word = "#offer heartbeat"},
    [MESSAGE_READY] = {.word = "ready"},
    [MESSAGE_PONG] = {.word = "pong"},
    [MESSAGE_OUTPUT] = {.word = "output", .has_text = true},
    [MESSAGE_AFTER] = {.word = "after", .has_delay = true, .has_text = true},
    [MESSAGE_QUIET] = {.word = "quiet"},
    [MESSAGE_LATE] = {.word = "late", .has_text = true},
    [MESSAGE_ERROR] = {.word = "error", .has_text = true},
    [MESSAGE_STOPPED] = {.word = "stopped"},
};

/* Cuts the first word off `*rest`, and the blanks after it. */
static const char *take_word(char **rest) {
    char *word = *rest, *end = word + strcspn(word, BLANKS);
    *rest = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

static const char *parse_timing(char **rest, Timing *timing) {
    if (strcmp(take_word(rest), PROTOCOL_VERSION) != 0)
        return "only version " PROTOCOL_VERSION " of the protocol is known";
    const char *clock = take_word(rest);
    if (strcmp(clock, "virtual") == 0)
        return NULL;
    if (strcmp(clock, "wall") != 0)
        return "the clock must be \"virtual\" or \"wall\"";
    /* Seconds with nine places are nanoseconds. */
    if (ticks_parse(take_word(rest), &timing->unit) != TICKS_OK || timing->unit == 0 ||
        ticks_parse(take_word(rest), &timing->tolerance) != TICKS_OK)
        return "a wall clock needs a time unit in seconds and a tolerance";
    return NULL;
}

static const char *parse_arguments(char *rest, Message *message) {
    const char *fault =
        message->kind == MESSAGE_START ? parse_timing(&rest, &message->timing) : NULL;
    if (fault)
        return fault;
    if (forms[message->kind].has_delay &&
        ticks_parse(take_word(&rest), &message->delay) != TICKS_OK)
        return "the delay must be a decimal from 0 to 1e9";
    if (!forms[message->kind].has_text)
        return *rest ? "the line goes on after its last word" : NULL;
    message->text = rest;
    return *rest ? NULL : "the line ends too soon";
}

const char *message_parse(char *line, size_t length, Message *message) {
    *message = (Message){.kind = MESSAGE_COMMENT, .text = ""};
    if (memchr(line, '\0', length))
        return "the line is not text";
    while (length > 0 && strchr(BLANKS, line[length - 1]))
        line[--length] = '\0';
    line += strspn(line, BLANKS);
    if (strcmp(line, forms[MESSAGE_OFFER].word) == 0)
        message->kind = MESSAGE_OFFER;
    if (*line == '\0' || *line == '#')
        return NULL;
    const char *word = take_word(&line);
    for (size_t kind = 0; kind < COUNT_OF(forms); kind++) {
        if (strcmp(word, forms[kind].word) == 0) {
            message->kind = (MessageKind)kind;
            return parse_arguments(line, message);
        }
    }
    return "the protocol has no such line";
}

void message_print(Text *text, const Message *message) {
    text_add(text, forms[message->kind].word);
    if (message->kind == MESSAGE_START && message->timing.unit == 0)
        text_add(text, " " PROTOCOL_VERSION " virtual");
    else if (message->kind == MESSAGE_START)
        text_add_format(text, " " PROTOCOL_VERSION " wall %s %s",
                        ticks_text(message->timing.unit).digits,
                        ticks_text(message->timing.tolerance).digits);
    if (forms[message->kind].has_delay)
        text_add_format(text, " %s", ticks_text(message->delay).digits);
    if (forms[message->kind].has_text) {
        text_add_char(text, ' ');
        for (const char *at = message->text; *at; at++)
            text_add_char(text, *at == '\n' ? ' ' : *at);
    }
    text_add_char(text, '\n');
}

Duration timing_margin(Timing timing) {
    Duration margin = ticks_duration(timing.tolerance, timing.unit);
    return margin > LEAST_MARGIN_NANOSECONDS ? margin : LEAST_MARGIN_NANOSECONDS;
}
