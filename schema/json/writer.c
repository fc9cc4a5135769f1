#include "schema/json/writer.h"

#include <math.h>

#include "schema/printable.h"

/* The number of bytes from `start` on that need no escape. */
static size_t plain_length(const unsigned char *start) {
    for (const unsigned char *at = start;;) {
        size_t length = *at >= 0x80
                            ? utf8_sequence_length(at, SIZE_MAX)
                            : (size_t)(*at >= ' ' && *at != '"' && *at != '\\' && *at != 0x7F);
        if (length == 0 || (length > 1 && hidden_control(at, length)))
            return (size_t)(at - start);
        at += length;
    }
}

/* Returns the bytes that the character at `at` took. */
static size_t add_escape(Text *text, const unsigned char *at) {
    size_t length = *at < 0x80 ? 0 : utf8_sequence_length(at, SIZE_MAX);
    if (*at == '"' || *at == '\\' || *at == '\n')
        text_add_format(text, "\\%c", *at == '\n' ? 'n' : *at);
    else
        text_add_format(text, "\\u%04x",
                        *at < 0x80 ? *at
                        : length   ? hidden_control(at, length)
                                   : 0xFFFDU);
    return length ? length : 1;
}

static void add_quoted(Text *text, const char *string) {
    text_add_char(text, '"');
    for (const unsigned char *at = (const unsigned char *)string;;) {
        size_t length = plain_length(at);
        text_add_bytes(text, at, length);
        at += length;
        if (*at == '\0')
            break;
        at += add_escape(text, at);
    }
    text_add_char(text, '"');
}

static void break_line(JsonWriter *writer) {
    if (writer->indented)
        text_add_format(&writer->text, "\n%*s", (int)(2 * writer->depth), "");
}

static void begin_value(JsonWriter *writer, const char *key) {
    if (writer->after_value)
        text_add_char(&writer->text, ',');
    if (writer->depth > 0)
        break_line(writer);
    if (key) {
        add_quoted(&writer->text, key);
        text_add(&writer->text, writer->indented ? ": " : ":");
    }
    writer->after_value = true;
}

static void open_bracket(JsonWriter *writer, const char *key, char bracket) {
    begin_value(writer, key);
    text_add_char(&writer->text, bracket);
    writer->depth++;
    writer->after_value = false;
}

static void close_bracket(JsonWriter *writer, char bracket) {
    writer->depth--;
    if (writer->after_value)
        break_line(writer);
    text_add_char(&writer->text, bracket);
    writer->after_value = true;
}

void write_object(JsonWriter *writer, const char *key) {
    open_bracket(writer, key, '{');
}

void write_object_end(JsonWriter *writer) {
    close_bracket(writer, '}');
}

void write_array(JsonWriter *writer, const char *key) {
    open_bracket(writer, key, '[');
}

void write_array_end(JsonWriter *writer) {
    close_bracket(writer, ']');
}

/* In valid JSON, what may steer a terminal stands only within strings, where it can be escaped. */
void write_raw(JsonWriter *writer, const char *key, const char *json) {
    begin_value(writer, key);
    const unsigned char *start = (const unsigned char *)json, *at = start;
    while (*at) {
        if (*at < 0x7F || (*at > 0x7F && !hidden_control(at, utf8_sequence_length(at, SIZE_MAX)))) {
            at++;
            continue;
        }
        text_add_bytes(&writer->text, start, (size_t)(at - start));
        start = at += add_escape(&writer->text, at);
    }
    text_add_bytes(&writer->text, start, (size_t)(at - start));
}

void write_null(JsonWriter *writer, const char *key) {
    write_raw(writer, key, "null");
}

void write_string(JsonWriter *writer, const char *key, const char *value) {
    begin_value(writer, key);
    if (value)
        add_quoted(&writer->text, value);
    else
        text_add(&writer->text, "null");
}

void write_strings(JsonWriter *writer, const char *key, Strings values) {
    write_array(writer, key);
    for (uint32_t i = 0; i < values.count; i++)
        write_string(writer, NULL, values.items[i]);
    write_array_end(writer);
}

void write_indices(JsonWriter *writer, const char *key, Indices values) {
    write_array(writer, key);
    for (uint32_t i = 0; i < values.count; i++)
        write_integer(writer, NULL, values.items[i]);
    write_array_end(writer);
}

void write_integer(JsonWriter *writer, const char *key, int64_t value) {
    begin_value(writer, key);
    char digits[20];
    size_t start = sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do
        digits[--start] = (char)('0' + rest % 10);
    while ((rest /= 10) > 0);
    if (value < 0)
        digits[--start] = '-';
    text_add_bytes(&writer->text, digits + start, sizeof digits - start);
}

void write_bool(JsonWriter *writer, const char *key, bool value) {
    write_raw(writer, key, value ? "true" : "false");
}

void write_ticks(JsonWriter *writer, const char *key, Ticks value) {
    write_raw(writer, key, value == TICKS_NEVER ? "null" : ticks_text(value).digits);
}

void write_real(JsonWriter *writer, const char *key, double value) {
    begin_value(writer, key);
    if (isfinite(value))
        text_add_format(&writer->text, "%.6f", value);
    else
        text_add(&writer->text, "null");
}
