/* Templates: the lines and the actions of a map, with holes for what is known only in a test.
 *
 * {1} is the first value, {test} a word that is unique to the test, and {{} a brace. Any other
 * brace is text, so a line of JSON needs no escapes. What fills a hole is never read again. */
#ifndef TACTUS_SCHEMA_LINES_TEMPLATE_H
#define TACTUS_SCHEMA_LINES_TEMPLATE_H

#include "core/base/text.h"
#include "schema/encoding.h"

typedef enum { PIECE_TEXT, PIECE_VALUE, PIECE_TEST } TemplatePieceKind;

typedef struct {
    TemplatePieceKind kind;
    Bytes text;
    uint32_t number; /* of a value, as it is written */
} TemplatePiece;

/* Takes the first piece off a template that is not empty. */
TemplatePiece template_take(const char **template);

/* Appends the template, with values[0] for {1}. It must have a value for each of its holes. */
void template_fill(Text *text, const char *template, const Bytes *values, const char *test);

#endif
