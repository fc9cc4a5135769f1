/* The lexer keeps no state, so a parser looks ahead by asking again from a token's end.
 *
 * It knows no keywords other than the operators that are words. Real models call things `switch`,
 * `sum` and `state`, so the parser tells a keyword by where it stands. */
#ifndef TACTUS_MODEL_SYNTAX_LEXER_H
#define TACTUS_MODEL_SYNTAX_LEXER_H

#include <stdint.h>

#include "core/model/syntax/operator.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_REAL,
    TOKEN_DURATION, /* 500ms, 1.5s */
    TOKEN_STRING,   /* with its quotes */
    TOKEN_BINARY,
    TOKEN_ASSIGN, /* its operation is OPERATOR_NONE for a plain `=` */
    TOKEN_MARK,   /* any other punctuation */
    TOKEN_OPEN_COMMENT,
    TOKEN_INVALID,
} TokenKind;

typedef struct {
    TokenKind kind;
    Operator operation;
    uint32_t start, end;
    int64_t value; /* of a number; one too large for 32 bits stays so, but is not exact */
} Token;

/* The first token at or after `offset`, past white space and comments. */
Token lexer_token(const char *text, uint32_t offset);

bool token_spells(const char *text, Token token, const char *spelling);

#endif
