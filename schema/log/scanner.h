/* JSON, a token at a time, from a stream of any length. schema/json/node.h reads whole documents.
 *
 * A fault in the syntax makes the row unreadable, and from then on the text seems to have ended, so
 * that no loop needs a check of its own. */
#ifndef TACTUS_SCHEMA_LOG_SCANNER_H
#define TACTUS_SCHEMA_LOG_SCANNER_H

#include "schema/log/row.h"
#include "schema/log/stream.h"

enum { SCANNER_END = -1 };

/* Start with `{stream, row, .line = 1}`. */
typedef struct {
    TextStream *stream;
    Row *row;
    uint64_t line;
    uint64_t line_offset; /* of the line's start, were each of its characters one byte long */
    Text unescaped;
} JsonScanner;

/* The next byte that is not white space, which stays unread; or SCANNER_END. */
int scanner_peek(JsonScanner *scanner);
/* Makes the row unreadable, unless `byte` comes next, which it then reads. */
void scanner_expect(JsonScanner *scanner, int byte, const char *what);

/* Reads what stands before the next item of an array, or the next member of an object: the opening
 * bracket if `is_first`, else a comma. Returns false once it has read the closing bracket. */
bool scanner_next_item(JsonScanner *scanner, bool is_first);
bool scanner_next_member(JsonScanner *scanner, bool is_first);

/* Its text is valid until the scanner's next call. A string has no quotes or escapes. An array is
 * "[...]" and an object "{...}". */
typedef struct {
    NodeType type;
    Bytes text;
} JsonValue;

/* A member's key; then read its colon, and then its value. */
Bytes scanner_key(JsonScanner *scanner);
void scanner_colon(JsonScanner *scanner);
JsonValue scanner_value(JsonScanner *scanner);
/* Reads a value, and writes it under `key` unless `writer` is NULL. */
void scanner_copy(JsonScanner *scanner, JsonWriter *writer, const char *key);

#endif
