#include "core/base/text.h"

#include <stdio.h>
#include <string.h>

void text_reserve(Text *text, size_t more) {
    size_t wanted = text->length + more + 1;
    if (wanted <= text->capacity)
        return;
    size_t grown = text->capacity + text->capacity / 2 + 64;
    grown = grown > wanted ? grown : wanted;
    text->bytes = task_resize(text->task, text->bytes, grown, 1);
    text->capacity = grown;
    text->bytes[text->length] = '\0';
}

void text_add_bytes(Text *text, const void *bytes, size_t length) {
    text_reserve(text, length);
    if (length)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char byte) {
    text_add_bytes(text, &byte, 1);
}

void text_add_format_list(Text *text, const char *format, va_list arguments) {
    char small[256];
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(small, sizeof small, format, copy);
    va_end(copy);
    if (length < 0)
        failure_raise(FAILURE_LIMIT, "a message is too long to print");
    if ((size_t)length < sizeof small) {
        text_add_bytes(text, small, (size_t)length);
        return;
    }
    text_reserve(text, (size_t)length);
    vsnprintf(text->bytes + text->length, (size_t)length + 1, format, arguments);
    text->length += (size_t)length;
}

void text_add_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(text, format, arguments);
    va_end(arguments);
}

void text_clear(Text *text) {
    text->length = 0;
    if (text->bytes)
        text->bytes[0] = '\0';
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

char *task_format(Task *task, const char *format, ...) {
    Text text = {.task = task};
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&text, format, arguments);
    va_end(arguments);
    char *string = task_substring(task, text.bytes, text.length);
    task_free(task, text.bytes);
    return string;
}
