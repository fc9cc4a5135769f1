/* What the parts of the parser share.
 *
 * After an error the parser is stuck: it shows TOKEN_END and reports nothing more, so every loop
 * ends and every caller returns, until parser_recover finds a place to go on from. */
#ifndef TACTUS_MODEL_SYNTAX_PARSER_H
#define TACTUS_MODEL_SYNTAX_PARSER_H

#include "core/model/syntax/lexer.h"
#include "core/model/syntax/syntax.h"

typedef struct {
    Task *task;
    Diagnostics *diagnostics;
    const Snippet *snippet;
    Edition edition;
    Token token;
    uint32_t previous_end;
    uint32_t depth;
    bool stuck;
} Parser;

#define PARSER_DIRECTION "\"!\" or \"?\" after the channel (CSP-style syncs are not supported)"

void parser_advance(Parser *parser);
Token parser_after(const Parser *parser, Token token);
bool parser_spells(const Parser *parser, Token token, const char *spelling);
bool parser_at(const Parser *parser, const char *spelling);
bool parser_accept(Parser *parser, const char *spelling);
void parser_expect(Parser *parser, const char *spelling);
/* Takes the present token, and gives its text without any quotes. */
const char *parser_take_text(Parser *parser);
/* NULL if the present token is not a name that a user may choose. */
const char *parser_expect_name(Parser *parser);

void parser_warn(Parser *parser, const Syntax *at, const char *format, ...) PRINTF_LIKE(3, 4);
/* An error at the present token. The parser goes on after the first, and is stuck after the other
 * two, which return a broken node. */
void parser_refuse(Parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
Syntax *parser_fail(Parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
Syntax *parser_expected(Parser *parser, const char *what);
/* As parser_refuse, at an earlier token. Before the edition `since`, it is a warning, and this
 * gives false. */
bool parser_refuse_since(Parser *parser, Edition since, Token token, const char *message);
/* If stuck, goes on after the statement or declaration that began at `start`. */
void parser_recover(Parser *parser, uint32_t start);

/* Goes one level deeper, or fails. The caller puts `depth` back. */
void parser_descend(Parser *parser);

/* A node that starts at the present token. */
Syntax *parser_node(Parser *parser, SyntaxKind kind);
Syntax *parser_number(Parser *parser, int32_t value);
/* Returns `parent`. */
Syntax *syntax_append(Syntax *parent, Syntax *child);

Syntax *parse_expression(Parser *parser);
/* Expressions with commas between them. */
Syntax *parse_expressions(Parser *parser);
/* `name : type`, added to `node`. */
Syntax *parse_binding(Parser *parser, Syntax *node);

bool parser_at_type_keyword(const Parser *parser);
Syntax *parse_type(Parser *parser);
Syntax *parse_parameters(Parser *parser);
Syntax *parse_declaration(Parser *parser);
Syntax *parse_declarations(Parser *parser);
Syntax *parse_block(Parser *parser);

#endif
