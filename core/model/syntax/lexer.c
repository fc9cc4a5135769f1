#include "core/model/syntax/lexer.h"

#include <string.h>

#include "core/base/duration.h"
#include "core/base/vector.h"

typedef struct {
    char spelling[6];
    TokenKind kind;
    Operator operation;
} Lexeme;

/* A spelling stands before those that it starts with. */
static const Lexeme punctuation[] = {
    {"&&", TOKEN_BINARY, OPERATOR_AND},         {"||", TOKEN_BINARY, OPERATOR_OR},
    {"==", TOKEN_BINARY, OPERATOR_EQUAL},       {"!=", TOKEN_BINARY, OPERATOR_UNEQUAL},
    {"=", TOKEN_ASSIGN, OPERATOR_NONE},         {":=", TOKEN_ASSIGN, OPERATOR_NONE},
    {"<<=", TOKEN_ASSIGN, OPERATOR_SHIFT_LEFT}, {">>=", TOKEN_ASSIGN, OPERATOR_SHIFT_RIGHT},
    {"<<", TOKEN_BINARY, OPERATOR_SHIFT_LEFT},  {">>", TOKEN_BINARY, OPERATOR_SHIFT_RIGHT},
    {"<=", TOKEN_BINARY, OPERATOR_AT_MOST},     {">=", TOKEN_BINARY, OPERATOR_AT_LEAST},
    {"<?", TOKEN_BINARY, OPERATOR_MINIMUM},     {">?", TOKEN_BINARY, OPERATOR_MAXIMUM},
    {"<", TOKEN_BINARY, OPERATOR_LESS},         {">", TOKEN_BINARY, OPERATOR_GREATER},
    {"++", TOKEN_MARK, OPERATOR_ADD},           {"--", TOKEN_MARK, OPERATOR_SUBTRACT},
    {"**", TOKEN_BINARY, OPERATOR_POWER},       {"+=", TOKEN_ASSIGN, OPERATOR_ADD},
    {"-=", TOKEN_ASSIGN, OPERATOR_SUBTRACT},    {"*=", TOKEN_ASSIGN, OPERATOR_MULTIPLY},
    {"/=", TOKEN_ASSIGN, OPERATOR_DIVIDE},      {"%=", TOKEN_ASSIGN, OPERATOR_REMAINDER},
    {"&=", TOKEN_ASSIGN, OPERATOR_BIT_AND},     {"^=", TOKEN_ASSIGN, OPERATOR_BIT_XOR},
    {"|=", TOKEN_ASSIGN, OPERATOR_BIT_OR},      {"+", TOKEN_BINARY, OPERATOR_ADD},
    {"-", TOKEN_BINARY, OPERATOR_SUBTRACT},     {"*", TOKEN_BINARY, OPERATOR_MULTIPLY},
    {"/", TOKEN_BINARY, OPERATOR_DIVIDE},       {"%", TOKEN_BINARY, OPERATOR_REMAINDER},
    {"&", TOKEN_BINARY, OPERATOR_BIT_AND},      {"^", TOKEN_BINARY, OPERATOR_BIT_XOR},
    {"|", TOKEN_BINARY, OPERATOR_BIT_OR},
};

static const Lexeme words[] = {
    {"and", TOKEN_BINARY, OPERATOR_AND}, {"or", TOKEN_BINARY, OPERATOR_OR},
    {"xor", TOKEN_BINARY, OPERATOR_XOR}, {"imply", TOKEN_BINARY, OPERATOR_IMPLY},
    {"not", TOKEN_MARK, OPERATOR_NOT},
};

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Word processors leave no-break spaces and byte-order marks in pasted text. */
static uint32_t space_length(const char *at) {
    if (*at == ' ' || (*at >= '\t' && *at <= '\r'))
        return 1;
    if (*at == '\\')
        return at[1] == '\n' || at[1] == '\r';
    if (*at == '\xC2')
        return at[1] == '\xA0' ? 2 : 0;
    return *at == '\xEF' && at[1] == '\xBB' && at[2] == '\xBF' ? 3 : 0;
}

/* Beyond ASCII all is a letter but U+2000 to U+2FFF, which hold the dashes, quotes and signs that
 * are mistaken for operators. */
static bool is_letter(const char *at) {
    if ((unsigned char)*at >= 0x80)
        return *at != '\xE2' && space_length(at) == 0;
    return *at == '_' || ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z');
}

static uint32_t character_end(const char *text, uint32_t at) {
    do
        at++;
    while (((unsigned char)text[at] & 0xC0) == 0x80);
    return at;
}

static uint32_t name_end(const char *text, uint32_t at) {
    while (is_letter(text + at) || is_digit(text[at]) || text[at] == '$' || text[at] == '#')
        at = character_end(text, at);
    return at;
}

/* Stops at a comment that is never closed. */
static uint32_t skip_blanks(const char *text, uint32_t at) {
    for (;;) {
        uint32_t space = space_length(text + at);
        if (space) {
            at += space;
        } else if (text[at] == '/' && text[at + 1] == '/') {
            at += (uint32_t)strcspn(text + at, "\r\n");
        } else if (text[at] == '/' && text[at + 1] == '*') {
            uint32_t end = at + 2;
            while (text[end] && !(text[end] == '*' && text[end + 1] == '/'))
                end++;
            if (!text[end])
                return at;
            at = end + 2;
        } else {
            return at;
        }
    }
}

static Token read_word(const char *text, uint32_t start) {
    Token token = {.kind = TOKEN_NAME, .start = start, .end = name_end(text, start)};
    size_t length = token.end - start;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (words[i].spelling[0] == text[start] && strlen(words[i].spelling) == length &&
            memcmp(words[i].spelling, text + start, length) == 0) {
            token.kind = words[i].kind;
            token.operation = words[i].operation;
        }
    }
    return token;
}

static Token read_number(const char *text, uint32_t start) {
    Token token = {.kind = TOKEN_NUMBER, .start = start, .end = start};
    for (; is_digit(text[token.end]); token.end++)
        if (token.value <= UINT32_MAX)
            token.value = token.value * 10 + (text[token.end] - '0');
    const char *rest = text + token.end;
    bool has_exponent = (*rest | 0x20) == 'e' && (is_digit(rest[1]) || rest[1] == '-');
    if (*rest == '.' || has_exponent) {
        token.kind = TOKEN_REAL;
        token.end = name_end(text, token.end + 1);
    } else if (is_letter(rest)) {
        token.kind = TOKEN_INVALID;
        token.end = name_end(text, token.end);
    }
    if (token.kind != TOKEN_NUMBER && duration_has_suffix(text + start, token.end - start))
        return (Token){.kind = TOKEN_DURATION, .start = start, .end = token.end};
    return token;
}

static Token read_string(const char *text, uint32_t start) {
    uint32_t close = start + 1 + (uint32_t)strcspn(text + start + 1, "\"\n");
    if (text[close] != '"')
        return (Token){.kind = TOKEN_INVALID, .start = start, .end = start + 1};
    return (Token){.kind = TOKEN_STRING, .start = start, .end = close + 1};
}

static Token read_punctuation(const char *text, uint32_t start) {
    for (size_t i = 0; i < COUNT_OF(punctuation); i++) {
        const Lexeme *lexeme = &punctuation[i];
        if (lexeme->spelling[0] != text[start])
            continue;
        uint32_t length = (uint32_t)strlen(lexeme->spelling);
        if (strncmp(lexeme->spelling, text + start, length) == 0)
            return (Token){lexeme->kind, lexeme->operation, start, start + length, 0};
    }
    return (Token){.kind = strchr("()[]{},;:.?!'", text[start]) ? TOKEN_MARK : TOKEN_INVALID,
                   .operation = text[start] == '!' ? OPERATOR_NOT : OPERATOR_NONE,
                   .start = start,
                   .end = character_end(text, start)};
}

Token lexer_token(const char *text, uint32_t offset) {
    uint32_t start = skip_blanks(text, offset);
    const char *at = text + start;
    if (*at == '\0')
        return (Token){.kind = TOKEN_END, .start = start, .end = start};
    if (at[0] == '/' && at[1] == '*')
        return (Token){
            .kind = TOKEN_OPEN_COMMENT, .start = start, .end = start + (uint32_t)strlen(at)};
    if (is_letter(at))
        return read_word(text, start);
    if (is_digit(*at))
        return read_number(text, start);
    return *at == '"' ? read_string(text, start) : read_punctuation(text, start);
}

bool token_spells(const char *text, Token token, const char *spelling) {
    const char *start = text + token.start;
    size_t length = token.end - token.start;
    return *start == *spelling && strncmp(start, spelling, length) == 0 && spelling[length] == '\0';
}
