#include "schema/json/tokens.h"

static bool skip_digits(const char **at, const char *end) {
    const char *start = *at;
    while (*at < end && token_is_digit(**at))
        ++*at;
    return *at > start;
}

static bool skip_one_of(const char **at, const char *end, char one, char other) {
    bool found = *at < end && (**at == one || **at == other);
    *at += found;
    return found;
}

bool token_is_number(Bytes token) {
    const char *at = token.start, *end = at + token.size;
    skip_one_of(&at, end, '-', '-');
    if (!skip_one_of(&at, end, '0', '0') && !skip_digits(&at, end))
        return false;
    if (skip_one_of(&at, end, '.', '.') && !skip_digits(&at, end))
        return false;
    if (!skip_one_of(&at, end, 'e', 'E'))
        return at == end;
    skip_one_of(&at, end, '+', '-');
    return skip_digits(&at, end) && at == end;
}

const char *token_hint(char byte) {
    switch (byte) {
    case '`':
        return "; remove the Markdown fence";
    case '/':
    case '#':
        return "; JSON has no comments";
    case '\'':
        return "; strings need plain double quotes";
    default:
        return "";
    }
}
