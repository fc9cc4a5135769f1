#include "core/model/syntax/cures.h"

#include <ctype.h>
#include <string.h>

#include "core/base/unicode.h"

typedef struct {
    const char *written, *meant;
} Sign;

/* A sign stands before those that it starts with. */
static const Sign SIGNS[] = {
    {"≤", "<="},   {"⩽", "<="},     {"≦", "<="},     {"=<", "<="},   {"< =", "<="}, {"≥", ">="},
    {"⩾", ">="},   {"≧", ">="},     {"=>", ">="},    {"> =", ">="},  {"≠", "!="},   {"<>", "!="},
    {"!==", "!="}, {"~=", "!="},    {"! =", "!="},   {"===", "=="},  {"= =", "=="}, {"≡", "=="},
    {"∧", "&&"},   {"/\\", "&&"},   {"& &", "&&"},   {"∨", "||"},    {"\\/", "||"}, {"| |", "||"},
    {"¬", "!"},    {"->", "imply"}, {"→", "imply"},  {"⇒", "imply"}, {"←", "="},    {"≔", "="},
    {"−", "-"},    {"–", "-"},      {"—", "-"},      {"‐", "-"},     {"‑", "-"},    {"×", "*"},
    {"·", "*"},    {"⋅", "*"},      {"∗", "*"},      {"÷", "/"},     {"＜", "<"},   {"＞", ">"},
    {"＝", "="},   {"（", "("},     {"）", ")"},     {"，", ","},    {"；", ";"},   {"！", "!"},
    {"？", "?"},   {"∀", "forall"}, {"∃", "exists"}, {"&lt;", "<"},  {"&gt;", ">"}, {"&amp;", "&"},
};

static const Sign WORDS[] = {
    {"AND", "&&"},    {"And", "&&"},    {"OR", "||"},       {"Or", "||"},
    {"NOT", "!"},     {"mod", "%"},     {"div", "/"},       {"implies", "imply"},
    {"True", "true"}, {"TRUE", "true"}, {"False", "false"}, {"FALSE", "false"},
};

static const char *const QUOTES[] = {"“", "”", "„", "‘", "’", "'", "`"};

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *replacement(Task *task, const Sign *sign) {
    if (strcmp(sign->written, "=>") == 0)
        return "; in place of \"=>\", write \">=\", or \"imply\" for an implication";
    return task_format(task, "; in place of \"%s\", write \"%s\"", sign->written, sign->meant);
}

/* The first sign that overlaps the bytes from `start` to `end`. */
static const Sign *find_sign(const char *text, size_t start, size_t end) {
    const size_t reach = strlen("&amp");
    for (size_t at = start > reach ? start - reach : 0; at < end; at++)
        for (const Sign *sign = SIGNS; sign < SIGNS + COUNT_OF(SIGNS); sign++)
            if (starts_with(text + at, sign->written) && at + strlen(sign->written) > start)
                return sign;
    return NULL;
}

static const char *cure_for_span(Task *task, const char *text, size_t start, size_t end) {
    const size_t longest_searched = 200;
    for (const Sign *word = WORDS; word < WORDS + COUNT_OF(WORDS); word++)
        if (strlen(word->written) == end - start && starts_with(text + start, word->written))
            return replacement(task, word);
    const Sign *sign =
        find_sign(text, start, end - start < longest_searched ? end : start + longest_searched);
    return sign ? replacement(task, sign) : "";
}

const char *cure_for_name(Task *task, const char *name) {
    return cure_for_span(task, name, 0, strlen(name));
}

static bool is_digit_at(const char *text, size_t at) {
    return isdigit((unsigned char)text[at]);
}

/* 2,5 and 1 500 and 1'500 and 1_500, whichever part of them the parser stopped at. */
static const char *cure_for_number(const char *text, Token token, uint32_t previous_end) {
    static const char separated[] = "; write a number without separators, as in 1500";
    size_t at = token.start;
    if (token.kind == TOKEN_INVALID && is_digit_at(text, at))
        at += strspn(text + at, "0123456789");
    else if (token.kind == TOKEN_NUMBER && at > 1 && strchr(",'", text[at - 1]))
        at--;
    else if (token.kind == TOKEN_NUMBER)
        return previous_end && is_digit_at(text, previous_end - 1) ? separated : "";
    if (at == 0 || !is_digit_at(text, at - 1))
        return "";
    const char *rest = text + at;
    uint32_t separator = *rest ? unicode_next(&rest) : 0;
    if (!is_digit_at(rest, 0))
        return "";
    if (separator == ',' || separator == u'，')
        return "; " COMMA_IN_NUMBER;
    return separator == '\'' || separator == '_' || separator == u'’' || separator == u'\u2009' ||
                   separator == u'\u202F'
               ? separated
               : "";
}

const char *cure_for_token(Task *task, const char *text, Token token, uint32_t previous_end) {
    const char *cure = cure_for_number(text, token, previous_end), *at = text + token.start;
    if (!*cure)
        cure = cure_for_span(task, text, token.start, token.end);
    if (*cure)
        return cure;
    for (size_t i = 0; i < COUNT_OF(QUOTES); i++)
        if (starts_with(at, QUOTES[i]))
            return "; a name is quoted with plain double quotes, as in Door.\"half open\"";
    if (token.kind == TOKEN_INVALID && (unsigned char)*at >= 0x80)
        return task_format(task, "; remove this character, U+%04X", unicode_next(&at));
    return "";
}

static bool orders(Operator operation) {
    return operation >= OPERATOR_LESS && operation <= OPERATOR_GREATER;
}

bool comparisons_are_chained(const Syntax *operand) {
    const Syntax *next = operand->next;
    return next && operator_compares(operand->joint) && operator_compares(next->joint) &&
           orders(operand->joint) == orders(next->joint);
}

const char *cure_for_chain(Task *task, const Syntax *first) {
    const Syntax *middle = first->next;
    while (middle && !comparisons_are_chained(middle))
        middle = middle->next;
    if (!middle)
        return "";
    const char *text = first->snippet->text;
    Text cure = {.task = task};
    text_add(&cure, "; write \"");
    text_add_bytes(&cure, text + first->text_start, middle->text_end - first->text_start);
    for (; comparisons_are_chained(middle); middle = middle->next) {
        text_add(&cure, " && ");
        text_add_bytes(&cure, text + middle->text_start,
                       middle->next->text_end - middle->text_start);
    }
    text_add_char(&cure, '"');
    return cure.bytes;
}
