#include "core/model/checker/names.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/base/unicode.h"
#include "core/model/syntax/lexer.h"

void odd_names_note(OddNames *names, const char *name, NameUse use) {
    size_t length = strlen(name);
    Token token = lexer_token(name, 0);
    bool is_plain = token.start == 0 && token.end == length &&
                    (token.kind == TOKEN_NAME || token.kind == TOKEN_NUMBER);
    bool is_instance = use == NAME_STANDS_ALONE && token.kind == TOKEN_NAME &&
                       name[token.end] == '(' && name[length - 1] == ')';
    if (length && length <= LIMIT_BARE_NAME_BYTES && !is_plain && !is_instance)
        interner_add_string(names->task, &names->quoted[use], name);
}

/* Whether the tokens from `token` on end just where `length` bytes do. */
static bool ends_with_token(const char *text, Token token, size_t length) {
    size_t end = token.start + length;
    while (token.end < end && token.kind != TOKEN_END)
        token = lexer_token(text, token.end);
    /* In 1st.On, the number takes the dot for its own. */
    return token.end == end || text[end] == '.';
}

static const char *longest_at(OddNames *names, const char *text, Token token, NameUse use) {
    const char *longest = NULL;
    for (uint32_t i = 0; i < interner_count(&names->quoted[use]); i++, names->comparisons++) {
        const char *name = interner_key(&names->quoted[use], i);
        if (*name != text[token.start])
            continue;
        size_t length = strlen(name);
        if (strncmp(name, text + token.start, length) == 0 &&
            (!longest || length > strlen(longest)) && ends_with_token(text, token, length))
            longest = name;
    }
    return longest;
}

BareName odd_names_find_bare(OddNames *names, const char *text, uint32_t from, uint32_t to) {
    if (!text || interner_count(&names->quoted[NAME_STANDS_ALONE]) +
                         interner_count(&names->quoted[NAME_FOLLOWS_DOT]) ==
                     0)
        return (BareName){0};
    NameUse use = NAME_STANDS_ALONE;
    Token owner = {0};
    for (Token token = lexer_token(text, 0); token.kind != TOKEN_END && token.start <= to &&
                                             names->comparisons++ < LIMIT_BARE_NAME_COMPARISONS;
         token = lexer_token(text, token.end)) {
        const char *name = longest_at(names, text, token, use);
        if (name && token.start + strlen(name) > from)
            return (BareName){name, token.start,
                              use == NAME_FOLLOWS_DOT && owner.kind == TOKEN_NAME ? owner.start
                                                                                  : token.start};
        use = text[token.start] == '.' ? NAME_FOLLOWS_DOT : NAME_STANDS_ALONE;
        owner = use == NAME_FOLLOWS_DOT ? owner : token;
    }
    return (BareName){0};
}

const char *odd_names_find_double(OddNames *names, const char *name) {
    if (is_ascii(name))
        return NULL;
    NormalForm form;
    unicode_normalize(name, strlen(name), &form);
    uint32_t index = interner_add(names->task, &names->normal_forms, form.characters,
                                  form.count * sizeof *form.characters);
    if (index == names->spellings.count)
        VECTOR_PUSH(names->task, names->spellings, task_string(names->task, name));
    if (form.count == NORMAL_FORM_LENGTH || strcmp(names->spellings.items[index], name) == 0)
        return NULL;
    Text warning = {.task = names->task};
    text_add_format(&warning,
                    "\"%s\" is declared in two Unicode normalizations, and so is two names: the "
                    "other has ",
                    name);
    unicode_add_difference(&warning, names->spellings.items[index], name);
    return warning.bytes;
}
