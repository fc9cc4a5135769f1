#include "schema/lines/template.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 4 };

static bool take_word(const char **at, const char *word) {
    bool is_there = strncmp(*at, word, strlen(word)) == 0;
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

TemplatePiece template_take(const char **template) {
    const char *start = *template;
    if (take_word(template, "{test}"))
        return (TemplatePiece){.kind = PIECE_TEST};
    if (take_word(template, "{{}"))
        return (TemplatePiece){.text = {start, 1}};
    size_t digits = *start == '{' ? strspn(start + 1, "0123456789") : 0;
    if (digits > 0 && digits <= MOST_DIGITS && start[1 + digits] == '}') {
        *template += digits + 2;
        return (TemplatePiece){PIECE_VALUE, .number = (uint32_t)strtoul(start + 1, NULL, 10)};
    }
    *template += 1 + strcspn(start + 1, "{");
    return (TemplatePiece){.text = {start, (size_t)(*template - start)}};
}

void template_fill(Text *text, const char *template, const Bytes *values, const char *test) {
    while (*template) {
        TemplatePiece piece = template_take(&template);
        Bytes filling = piece.kind == PIECE_VALUE  ? values[piece.number - 1]
                        : piece.kind == PIECE_TEST ? bytes_of_string(test)
                                                   : piece.text;
        text_add_bytes(text, filling.start, filling.size);
    }
}
