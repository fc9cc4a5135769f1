#include "schema/uppaal/splice.h"

#include <string.h>

#include "core/model/syntax/lexer.h"

/* How far a piece has been copied. */
typedef struct {
    const Snippet *piece;
    uint32_t offset, mark;
} Cursor;

static void copy_until(Splice *splice, Cursor *cursor, uint32_t end) {
    const Snippet *piece = cursor->piece;
    for (; cursor->mark < piece->mark_count && piece->marks[cursor->mark].offset < end;
         cursor->mark++) {
        SourceMark mark = piece->marks[cursor->mark];
        mark.offset = (uint32_t)splice->text.length + mark.offset - cursor->offset;
        VECTOR_PUSH(splice->text.task, splice->marks, mark);
    }
    text_add_bytes(&splice->text, piece->text + cursor->offset, end - cursor->offset);
    cursor->offset = end;
}

void splice_add_renaming(Splice *splice, const Snippet *piece, const char *old,
                         const char *renamed) {
    if (splice->marks.count == 0)
        splice->place = piece->place;
    if (piece->mark_count == 0)
        VECTOR_PUSH(
            splice->text.task, splice->marks,
            (SourceMark){(uint32_t)splice->text.length, piece->place.line, piece->place.column});
    Cursor cursor = {.piece = piece};
    const char *text = piece->text;
    bool is_member = false;
    for (Token token = lexer_token(text, 0); old && token.kind != TOKEN_END;
         token = lexer_token(text, token.end)) {
        task_check(splice->text.task);
        if (!is_member && token_spells(text, token, old)) {
            copy_until(splice, &cursor, token.end);
            splice->text.length -= token.end - token.start;
            text_add(&splice->text, renamed);
        }
        is_member = token_spells(text, token, ".");
    }
    copy_until(splice, &cursor, (uint32_t)strlen(text));
}

void splice_add(Splice *splice, const Snippet *piece) {
    splice_add_renaming(splice, piece, NULL, NULL);
}

Snippet splice_snippet(const Splice *splice) {
    return (Snippet){splice->text.bytes, splice->place, splice->marks.items, splice->marks.count};
}
