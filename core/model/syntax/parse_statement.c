#include "core/model/syntax/parser.h"

static Syntax *parse_statement(Parser *parser);

static bool at_declaration(const Parser *parser) {
    return parser_at_type_keyword(parser) ||
           (parser->token.kind == TOKEN_NAME &&
            parser_after(parser, parser->token).kind == TOKEN_NAME);
}

static Syntax *parse_condition(Parser *parser) {
    parser_expect(parser, "(");
    Syntax *condition = parse_expression(parser);
    parser_expect(parser, ")");
    return condition;
}

static Syntax *parse_expressions_until(Parser *parser, const char *end) {
    Syntax *list =
        parser_at(parser, end) ? parser_node(parser, SYNTAX_LIST) : parse_expressions(parser);
    parser_expect(parser, end);
    return list;
}

static Syntax *parse_for(Parser *parser, Syntax *loop) {
    parser_expect(parser, "(");
    if (parser_spells(parser, parser_after(parser, parser->token), ":")) {
        loop->kind = SYNTAX_EACH;
        parse_binding(parser, loop);
        parser_expect(parser, ")");
    } else {
        syntax_append(loop, at_declaration(parser) ? parse_declaration(parser)
                                                   : parse_expressions_until(parser, ";"));
        syntax_append(loop,
                      parser_at(parser, ";") ? parser_number(parser, 1) : parse_expression(parser));
        parser_expect(parser, ";");
        syntax_append(loop, parse_expressions_until(parser, ")"));
    }
    return syntax_append(loop, parse_statement(parser));
}

static Syntax *parse_while(Parser *parser, Syntax *loop, bool tests_last) {
    Syntax *body = NULL;
    if (tests_last) {
        loop->flags = SYNTAX_TESTS_LAST;
        body = parse_statement(parser);
        parser_expect(parser, "while");
    }
    syntax_append(loop, parser_node(parser, SYNTAX_LIST));
    syntax_append(loop, parse_condition(parser));
    syntax_append(loop, parser_node(parser, SYNTAX_LIST));
    if (tests_last)
        parser_expect(parser, ";");
    return syntax_append(loop, tests_last ? body : parse_statement(parser));
}

static Syntax *parse_if(Parser *parser, Syntax *node) {
    node->kind = SYNTAX_IF;
    syntax_append(node, parse_condition(parser));
    syntax_append(node, parse_statement(parser));
    return parser_accept(parser, "else") ? syntax_append(node, parse_statement(parser)) : node;
}

static Syntax *parse_jump(Parser *parser, Syntax *node, SyntaxKind kind) {
    node->kind = kind;
    if (kind == SYNTAX_RETURN && !parser_at(parser, ";"))
        syntax_append(node, parse_expression(parser));
    parser_expect(parser, ";");
    return node;
}

/* Whether more of an expression follows the parentheses that `token` opens. */
static bool continues_past_group(const Parser *parser, Token token) {
    size_t depth = 0;
    do {
        depth += parser_spells(parser, token, "(");
        depth -= parser_spells(parser, token, ")");
        token = parser_after(parser, token);
    } while (depth > 0 && token.kind != TOKEN_END && !parser_spells(parser, token, ";"));
    return token.kind == TOKEN_BINARY || parser_spells(parser, token, "?");
}

/* UPPAAL's `assert` needs no parentheses. Without them it would look like a declaration. */
static bool at_bare_assertion(const Parser *parser) {
    if (!parser_at(parser, "assert"))
        return false;
    Token next = parser_after(parser, parser->token);
    if (next.kind == TOKEN_NAME || next.kind == TOKEN_NUMBER || next.operation == OPERATOR_NOT)
        return true;
    /* In edition 1, these can start an expression with the model's own `assert`. */
    return parser->edition >= EDITION_2 &&
           (parser_spells(parser, next, "-") ||
            (parser_spells(parser, next, "(") && continues_past_group(parser, next)));
}

static Syntax *parse_bare_assertion(Parser *parser) {
    Syntax *list = parser_node(parser, SYNTAX_LIST), *call = parser_node(parser, SYNTAX_CALL);
    call->text_start = parser->token.start;
    call->name = parser_take_text(parser);
    syntax_append(call, parse_expression(parser));
    call->text_end = parser->previous_end;
    parser_expect(parser, ";");
    return syntax_append(list, call);
}

static Syntax *parse_any_statement(Parser *parser) {
    if (parser_at(parser, "{"))
        return parse_block(parser);
    Syntax *node = parser_node(parser, SYNTAX_LOOP);
    if (parser_accept(parser, "for"))
        return parse_for(parser, node);
    if (parser_accept(parser, "while"))
        return parse_while(parser, node, false);
    if (parser_accept(parser, "do"))
        return parse_while(parser, node, true);
    if (parser_accept(parser, "if"))
        return parse_if(parser, node);
    if (parser_accept(parser, "return"))
        return parse_jump(parser, node, SYNTAX_RETURN);
    if (parser_accept(parser, "break"))
        return parse_jump(parser, node, SYNTAX_BREAK);
    if (parser_accept(parser, "continue"))
        return parse_jump(parser, node, SYNTAX_CONTINUE);
    if (at_bare_assertion(parser))
        return parse_bare_assertion(parser);
    return at_declaration(parser) ? parse_declaration(parser)
                                  : parse_expressions_until(parser, ";");
}

static Syntax *parse_statement(Parser *parser) {
    parser_descend(parser);
    Syntax *statement =
        parser->stuck ? parser_node(parser, SYNTAX_BROKEN) : parse_any_statement(parser);
    parser->depth--;
    return statement;
}

Syntax *parse_block(Parser *parser) {
    Syntax *block = parser_node(parser, SYNTAX_BLOCK);
    parser_expect(parser, "{");
    while (parser->token.kind != TOKEN_END && !parser_at(parser, "}")) {
        uint32_t start = parser->token.start;
        syntax_append(block, parse_statement(parser));
        parser_recover(parser, start);
    }
    parser_expect(parser, "}");
    return block;
}
