#include "schema/printable.h"

#include <string.h>

enum { LONGEST_PRINTED = 8192, LONGEST_SPELLING = sizeof "\\u202e" };

/* The C1 controls, the separators of lines and paragraphs, and Unicode's Bidi_Control. */
uint32_t hidden_control(const unsigned char *at, size_t length) {
    uint32_t point = length == 2   ? (at[0] & 0x1FU) << 6 | (at[1] & 0x3FU)
                     : length == 3 ? (at[0] & 0x0FU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU)
                                   : 0;
    bool is_control = point <= 0x9F || point == 0x061C || point == 0x200E || point == 0x200F ||
                      (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
    return is_control ? point : 0;
}

typedef struct {
    char bytes[LONGEST_SPELLING];
    size_t length;
} Spelt;

/* Takes the first character off `rest`. */
static Spelt spell_next(Bytes *rest) {
    const unsigned char *at = (const unsigned char *)rest->start;
    size_t length =
        *at < 0x80 ? (size_t)(*at >= ' ' && *at != 0x7F) : utf8_sequence_length(at, rest->size);
    uint32_t control = hidden_control(at, length);
    Spelt spelt = {.length = length};
    if (length == 0)
        spelt.length = (size_t)snprintf(spelt.bytes, sizeof spelt.bytes, "\\x%02x", *at);
    else if (control)
        spelt.length =
            (size_t)snprintf(spelt.bytes, sizeof spelt.bytes, "\\u%04x", control & 0xFFFF);
    else
        memcpy(spelt.bytes, at, length);
    length += length == 0;
    *rest = (Bytes){rest->start + length, rest->size - length};
    return spelt;
}

void text_add_printable(Text *text, Bytes bytes) {
    while (bytes.size > 0) {
        Spelt spelt = spell_next(&bytes);
        text_add_bytes(text, spelt.bytes, spelt.length);
    }
}

void text_add_line(Text *text, const char *format, ...) {
    Text raw = {.task = text->task};
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&raw, format, arguments);
    va_end(arguments);
    text_add_printable(text, (Bytes){raw.bytes, raw.length});
    text_add_char(text, '\n');
    task_free(raw.task, raw.bytes);
}

void print_line(FILE *stream, const char *format, ...) {
    char raw[LONGEST_PRINTED + 1], line[LONGEST_PRINTED + LONGEST_SPELLING];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    size_t length = 0;
    for (Bytes rest = bytes_of_string(raw); rest.size > 0 && length < LONGEST_PRINTED;) {
        Spelt spelt = spell_next(&rest);
        memcpy(line + length, spelt.bytes, spelt.length);
        length += spelt.length;
    }
    fprintf(stream, "%.*s%s\n", (int)length, line, length < LONGEST_PRINTED ? "" : "...");
}
