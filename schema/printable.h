/* Printable text: users' words as they may go to a terminal or a log.
 *
 * A control character could repaint a line or forge another, and a bidirectional one could reorder
 * it. These are spelt out, as \x1b or \u202e, and so are bytes that are not UTF-8. Text that is
 * printable already stays as it is. */
#ifndef TACTUS_SCHEMA_PRINTABLE_H
#define TACTUS_SCHEMA_PRINTABLE_H

#include <stdio.h>

#include "core/base/text.h"
#include "schema/encoding.h"

/* The code point of the UTF-8 sequence of `length` bytes at `at`, if it is such a character and
 * beyond ASCII; else 0. */
uint32_t hidden_control(const unsigned char *at, size_t length);

void text_add_printable(Text *text, Bytes bytes);

/* One line and its line feed, whatever the arguments hold. */
void text_add_line(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same to a stream, in one piece. It never raises, and cuts off a line of many kilobytes. */
void print_line(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
