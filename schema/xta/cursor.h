/* A walk through the tokens of an .xta file that knows their lines and columns.
 *
 * The first fault of the frame ends the walk: from then on the cursor shows TOKEN_END, and reports
 * nothing more. */
#ifndef TACTUS_SCHEMA_XTA_CURSOR_H
#define TACTUS_SCHEMA_XTA_CURSOR_H

#include "core/model/syntax/lexer.h"
#include "schema/uppaal/parts.h"

typedef struct {
    Reader reader;
    const char *text;
    Token token;
    Place place; /* of the token, without a context */
    uint32_t previous_end;
    bool has_failed;
} XtaCursor;

XtaCursor xta_cursor(Reader reader, const char *text);
void xta_advance(XtaCursor *cursor);

Place xta_place(const XtaCursor *cursor);
bool xta_at(const XtaCursor *cursor, const char *spelling);
/* Whether the token is this word, and a name follows. */
bool xta_at_keyword(const XtaCursor *cursor, const char *word);
bool xta_accept(XtaCursor *cursor, const char *spelling);
void xta_expect(XtaCursor *cursor, const char *spelling);
/* Its text is "" after a fault. */
Snippet xta_expect_name(XtaCursor *cursor, const char *what);

void xta_fail(XtaCursor *cursor, Place place, const char *message);
/* `words` ends with NULL, and may be NULL. The nearest of them is offered for a misspelt name. */
void xta_expected(XtaCursor *cursor, const char *what, const char *const *words);

/* Passes the token or, if it is `{` or `(`, all up to its partner. */
void xta_skip_group(XtaCursor *cursor);
/* The text from the token of `start`, an earlier copy of the cursor, to the last one passed. */
Snippet xta_snippet_since(const XtaCursor *cursor, const XtaCursor *start);
/* Takes all before the next semicolon or brace. */
Snippet xta_take_label(XtaCursor *cursor);

#endif
