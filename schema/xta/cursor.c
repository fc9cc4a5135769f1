#include "schema/xta/cursor.h"

#include <string.h>

void xta_fail(XtaCursor *cursor, Place place, const char *message) {
    if (!cursor->has_failed)
        diagnostics_error(cursor->reader.diagnostics, place, "%s", message);
    cursor->has_failed = true;
    cursor->token.kind = TOKEN_END;
    cursor->token.end = cursor->token.start;
}

Place xta_place(const XtaCursor *cursor) {
    Place place = cursor->place;
    place.context = cursor->reader.context;
    return place;
}

static Bytes token_bytes(const XtaCursor *cursor) {
    return (Bytes){cursor->text + cursor->token.start, cursor->token.end - cursor->token.start};
}

void xta_advance(XtaCursor *cursor) {
    if (cursor->has_failed)
        return;
    task_check(cursor->reader.task);
    Token passed = cursor->token;
    cursor->previous_end = passed.end;
    cursor->token = lexer_token(cursor->text, passed.end);
    cursor->place = place_after(
        cursor->place, (Bytes){cursor->text + passed.start, cursor->token.start - passed.start});
    Bytes token = token_bytes(cursor);
    if (cursor->token.kind == TOKEN_OPEN_COMMENT)
        xta_fail(cursor, xta_place(cursor), "this comment is never closed with \"*/\"");
    else if (memmem(token.start, token.size, REPLACEMENT_CHARACTER, strlen(REPLACEMENT_CHARACTER)))
        xta_fail(cursor, xta_place(cursor),
                 "this name is not UTF-8: the file seems to be in a legacy code page; save it as "
                 "UTF-8");
}

XtaCursor xta_cursor(Reader reader, const char *text) {
    XtaCursor cursor = {.reader = reader,
                        .text = text,
                        .place = {.pointer = reader.pointer, .line = 1, .column = 1}};
    xta_advance(&cursor);
    return cursor;
}

bool xta_at(const XtaCursor *cursor, const char *spelling) {
    return token_spells(cursor->text, cursor->token, spelling);
}

bool xta_at_keyword(const XtaCursor *cursor, const char *word) {
    return xta_at(cursor, word) && lexer_token(cursor->text, cursor->token.end).kind == TOKEN_NAME;
}

bool xta_accept(XtaCursor *cursor, const char *spelling) {
    bool is_there = xta_at(cursor, spelling);
    if (is_there)
        xta_advance(cursor);
    return is_there;
}

void xta_expected(XtaCursor *cursor, const char *what, const char *const *words) {
    Task *scratch = cursor->reader.scratch;
    Bytes token = token_bytes(cursor);
    Spelling spelling = {.wanted = task_substring(scratch, token.start, token.size)};
    for (; words && *words && cursor->token.kind == TOKEN_NAME; words++)
        spelling_offer(&spelling, *words);
    xta_fail(cursor, xta_place(cursor),
             cursor->token.kind == TOKEN_END
                 ? task_format(scratch, "expected %s, but the file ends", what)
                 : task_format(scratch, "expected %s, but found \"%.40s\"%s", what, spelling.wanted,
                               spelling_hint(scratch, &spelling)));
}

void xta_expect(XtaCursor *cursor, const char *spelling) {
    if (!xta_accept(cursor, spelling))
        xta_expected(cursor, task_format(cursor->reader.scratch, "\"%s\"", spelling), NULL);
}

Snippet xta_expect_name(XtaCursor *cursor, const char *what) {
    if (cursor->token.kind != TOKEN_NAME)
        xta_expected(cursor, what, NULL);
    Bytes token = token_bytes(cursor);
    Snippet name = {.text = task_substring(cursor->reader.task, token.start, token.size),
                    .place = xta_place(cursor)};
    xta_advance(cursor);
    return name;
}

static bool at_any(const XtaCursor *cursor, const char *marks) {
    return cursor->token.kind == TOKEN_MARK && strchr(marks, cursor->text[cursor->token.start]);
}

/* Only brackets of the first one's kind are counted. A stray one of another kind is then found in
 * the snippet, close to where it stands. */
void xta_skip_group(XtaCursor *cursor) {
    const char *pair = xta_at(cursor, "{") ? "{}" : xta_at(cursor, "(") ? "()" : NULL;
    Place start = xta_place(cursor);
    size_t depth = 0;
    do {
        if (pair && at_any(cursor, pair))
            depth = cursor->text[cursor->token.start] == pair[0] ? depth + 1 : depth - 1;
        xta_advance(cursor);
    } while (depth > 0 && cursor->token.kind != TOKEN_END);
    if (depth > 0)
        xta_fail(cursor, start,
                 task_format(cursor->reader.scratch, "this \"%c\" is never closed", pair[0]));
}

Snippet xta_snippet_since(const XtaCursor *cursor, const XtaCursor *start) {
    uint32_t first = start->token.start;
    if (cursor->previous_end <= first)
        return (Snippet){0};
    return (Snippet){.text = task_substring(cursor->reader.task, cursor->text + first,
                                            cursor->previous_end - first),
                     .place = xta_place(start)};
}

Snippet xta_take_label(XtaCursor *cursor) {
    XtaCursor start = *cursor;
    while (cursor->token.kind != TOKEN_END && !at_any(cursor, ";{}"))
        xta_advance(cursor);
    return xta_snippet_since(cursor, &start);
}
