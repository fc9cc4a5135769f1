/* Text: a growable buffer of bytes. Start with `Text text = {.task = task};`. */
#ifndef TACTUS_BASE_TEXT_H
#define TACTUS_BASE_TEXT_H

#include <stdarg.h>

#include "core/base/task.h"

typedef struct {
    Task *task;
    char *bytes; /* NULL until something is added; then followed by a terminator */
    size_t length, capacity;
} Text;

/* Makes room for `more` bytes and a terminator after the present ones. */
void text_reserve(Text *text, size_t more);
void text_add_bytes(Text *text, const void *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char byte);
void text_add_format(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_add_format_list(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void text_clear(Text *text);

/* Never NULL. Valid until the text changes. */
const char *text_string(const Text *text);

/* A formatted string that lives as long as `task`. */
char *task_format(Task *task, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
