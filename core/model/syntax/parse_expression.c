/* Recursive descent, with precedence climbing for binary operators. A run of operators that can be
 * applied from the left becomes one chain and not a nest of pairs, so a long sum is no deeper than
 * a short one. */
#include <ctype.h>

#include "core/model/syntax/cures.h"
#include "core/model/syntax/parser.h"

enum { WEAKEST = 1 };

static int precedence(Operator operation) {
    static const int table[] = {
        [OPERATOR_OR] = WEAKEST,   [OPERATOR_XOR] = WEAKEST,   [OPERATOR_IMPLY] = WEAKEST,
        [OPERATOR_AND] = 2,        [OPERATOR_BIT_OR] = 3,      [OPERATOR_BIT_XOR] = 4,
        [OPERATOR_BIT_AND] = 5,    [OPERATOR_EQUAL] = 6,       [OPERATOR_UNEQUAL] = 6,
        [OPERATOR_LESS] = 7,       [OPERATOR_AT_MOST] = 7,     [OPERATOR_AT_LEAST] = 7,
        [OPERATOR_GREATER] = 7,    [OPERATOR_MINIMUM] = 8,     [OPERATOR_MAXIMUM] = 8,
        [OPERATOR_SHIFT_LEFT] = 9, [OPERATOR_SHIFT_RIGHT] = 9, [OPERATOR_ADD] = 10,
        [OPERATOR_SUBTRACT] = 10,  [OPERATOR_MULTIPLY] = 11,   [OPERATOR_DIVIDE] = 11,
        [OPERATOR_REMAINDER] = 11, [OPERATOR_POWER] = 12,
    };
    return table[operation];
}

static Syntax *parse_nested(Parser *parser) {
    parser_descend(parser);
    Syntax *inner = parse_expression(parser);
    parser->depth--;
    return inner;
}

/* A node that starts where its first child does. */
static Syntax *wrap(Parser *parser, SyntaxKind kind, Syntax *child) {
    Syntax *node = parser_node(parser, kind);
    node->start = child->start;
    return syntax_append(node, child);
}

/* Notes that the node's text runs from `start` to the latest token. */
static Syntax *spanning(const Parser *parser, uint32_t start, Syntax *node) {
    node->text_start = start;
    node->text_end = parser->previous_end;
    return node;
}

Syntax *parse_binding(Parser *parser, Syntax *node) {
    node->name = parser_expect_name(parser);
    parser_expect(parser, ":");
    return syntax_append(node, parse_type(parser));
}

static Operator quantifier_at(const Parser *parser) {
    Operator operation = parser_at(parser, "forall")   ? OPERATOR_AND
                         : parser_at(parser, "exists") ? OPERATOR_OR
                         : parser_at(parser, "sum")    ? OPERATOR_ADD
                                                       : OPERATOR_NONE;
    if (operation == OPERATOR_NONE)
        return operation;
    Token open = parser_after(parser, parser->token);
    Token colon = parser_after(parser, parser_after(parser, open));
    return parser_spells(parser, open, "(") && parser_spells(parser, colon, ":") ? operation
                                                                                 : OPERATOR_NONE;
}

static Syntax *parse_quantifier(Parser *parser, Operator operation) {
    Syntax *node = parser_node(parser, SYNTAX_QUANTIFIER);
    node->operation = operation;
    parser_advance(parser);
    parser_expect(parser, "(");
    parse_binding(parser, node);
    parser_expect(parser, ")");
    return syntax_append(node, parse_nested(parser));
}

static Syntax *parse_arguments(Parser *parser, Syntax *call) {
    call->kind = SYNTAX_CALL;
    parser_expect(parser, "(");
    if (!parser_at(parser, ")")) {
        do
            syntax_append(call, parse_nested(parser));
        while (parser_accept(parser, ","));
    }
    parser_expect(parser, ")");
    return call;
}

static Syntax *parse_name(Parser *parser) {
    Operator quantifier = quantifier_at(parser);
    if (quantifier != OPERATOR_NONE)
        return parse_quantifier(parser, quantifier);
    if (parser_at(parser, "true") || parser_at(parser, "false")) {
        Syntax *truth = parser_number(parser, parser_at(parser, "true"));
        parser_advance(parser);
        return truth;
    }
    if (parser_at(parser, "spawn") && parser_after(parser, parser->token).kind == TOKEN_NAME)
        return parser_fail(parser, "dynamic templates are not supported");
    Syntax *node = parser_node(parser, SYNTAX_NAME);
    node->name = parser_take_text(parser);
    return parser_at(parser, "(") ? parse_arguments(parser, node) : node;
}

static Syntax *parse_number(Parser *parser, int sign) {
    int64_t value = sign * parser->token.value;
    Syntax *node = parser_node(parser, SYNTAX_BROKEN);
    if (parser->token.kind == TOKEN_REAL) {
        node->kind = SYNTAX_REAL;
    } else if (value < INT32_MIN || value > INT32_MAX) {
        parser_refuse(parser, "this number does not fit in 32 bits");
    } else {
        node->kind = SYNTAX_NUMBER;
        node->value = (int32_t)value;
    }
    parser_advance(parser);
    return node;
}

static Syntax *parse_duration(Parser *parser) {
    Syntax *node = parser_node(parser, SYNTAX_DURATION);
    node->name = parser_take_text(parser);
    return node;
}

static Syntax *parse_primary(Parser *parser) {
    TokenKind kind = parser->token.kind;
    if (kind == TOKEN_NUMBER || kind == TOKEN_REAL)
        return parse_number(parser, 1);
    if (kind == TOKEN_DURATION)
        return parse_duration(parser);
    if (kind == TOKEN_NAME || kind == TOKEN_STRING)
        return parse_name(parser);
    if (!parser_accept(parser, "("))
        return parser_expected(parser, "a name, a number or \"(\"");
    Syntax *inner = parse_nested(parser);
    parser_expect(parser, ")");
    return inner;
}

static bool at_increment(const Parser *parser) {
    return parser_at(parser, "++") || parser_at(parser, "--");
}

static Syntax *parse_member(Parser *parser, Syntax *whole) {
    TokenKind kind = parser->token.kind;
    if (kind != TOKEN_NAME && kind != TOKEN_STRING && kind != TOKEN_NUMBER)
        return parser_expected(parser, "a name after \".\"");
    Syntax *member = parser_node(parser, SYNTAX_MEMBER);
    member->name = parser_take_text(parser);
    Syntax call = *member;
    syntax_append(member, whole);
    if (parser_at(parser, "("))
        syntax_append(member, parse_arguments(parser, COPY_ARRAY(parser->task, &call, 1)));
    return member;
}

static Syntax *parse_postfix(Parser *parser) {
    Syntax *node = parse_primary(parser);
    uint32_t depth = parser->depth;
    for (; parser->token.kind == TOKEN_MARK; parser_descend(parser)) {
        if (parser_accept(parser, "[")) {
            node = syntax_append(wrap(parser, SYNTAX_INDEX, node), parse_nested(parser));
            parser_expect(parser, "]");
        } else if (parser_accept(parser, ".")) {
            node = parse_member(parser, node);
        } else if (parser_accept(parser, "'")) {
            node = wrap(parser, SYNTAX_RATE, node);
        } else if (at_increment(parser)) {
            node = syntax_append(wrap(parser, SYNTAX_ASSIGN, node), parser_number(parser, 1));
            node->operation = parser->token.operation;
            node->flags = SYNTAX_IS_POSTFIX;
            parser_advance(parser);
        } else {
            break;
        }
    }
    parser->depth = depth;
    return node;
}

/* UPPAAL 4.0 bound `not` more loosely than comparisons, and later versions bind it as `!`. */
static void warn_of_not(Parser *parser, const Syntax *node) {
    if (parser->token.kind == TOKEN_BINARY && operator_compares(parser->token.operation))
        parser_warn(parser, node,
                    "\"not\" applies only to the left side of this comparison, though old "
                    "versions of UPPAAL applied it to the whole; add parentheses");
}

static Syntax *parse_unary(Parser *parser);

static Syntax *parse_prefixed(Parser *parser) {
    Operator operation = parser->token.operation;
    bool increments = at_increment(parser);
    bool is_sign = parser_at(parser, "-") || parser_at(parser, "+");
    if (!increments && !is_sign && operation != OPERATOR_NOT)
        return parse_postfix(parser);
    bool is_word = parser_at(parser, "not");
    Syntax *node = parser_node(parser, increments ? SYNTAX_ASSIGN : SYNTAX_UNARY);
    node->operation = operation;
    parser_advance(parser);
    if (is_sign && operation == OPERATOR_SUBTRACT && parser->token.value == -(int64_t)INT32_MIN)
        return parse_number(parser, -1);
    parser_descend(parser);
    syntax_append(node, parse_unary(parser));
    parser->depth--;
    if (is_word)
        warn_of_not(parser, node);
    return increments ? syntax_append(node, parser_number(parser, 1)) : node;
}

static Syntax *parse_unary(Parser *parser) {
    uint32_t start = parser->token.start;
    return spanning(parser, start, parse_prefixed(parser));
}

static bool at_binary(const Parser *parser, int weakest) {
    return parser->token.kind == TOKEN_BINARY && precedence(parser->token.operation) >= weakest;
}

static void warn_of_chained_comparison(Parser *parser, const Syntax *chain) {
    const char *cure = parser->stuck ? "" : cure_for_chain(parser->task, chain->first);
    if (*cure)
        parser_warn(
            parser, chain,
            "comparisons do not chain: the second compares the 0 or 1 that the first gives%s",
            cure);
}

/* Continues from `first` through the operators that bind at least as strongly as `weakest`. */
static Syntax *parse_chain(Parser *parser, Syntax *first, int weakest) {
    Syntax *chain = wrap(parser, SYNTAX_CHAIN, first);
    while (at_binary(parser, weakest)) {
        Operator joint = parser->token.operation;
        parser_advance(parser);
        Syntax *operand = parse_unary(parser);
        if (at_binary(parser, precedence(joint) + 1)) {
            parser_descend(parser);
            operand = parse_chain(parser, operand, precedence(joint) + 1);
            parser->depth--;
        }
        operand->joint = joint;
        syntax_append(chain, operand);
    }
    warn_of_chained_comparison(parser, chain);
    return spanning(parser, first->text_start, chain);
}

Syntax *parse_expression(Parser *parser) {
    uint32_t start = parser->token.start;
    Syntax *node = parse_unary(parser);
    if (at_binary(parser, WEAKEST))
        node = parse_chain(parser, node, WEAKEST);
    if (parser->token.kind == TOKEN_ASSIGN) {
        node = wrap(parser, SYNTAX_ASSIGN, node);
        node->operation = parser->token.operation;
        parser_advance(parser);
        return spanning(parser, start, syntax_append(node, parse_nested(parser)));
    }
    /* A question mark at the very end is that of a `sync`. */
    if (!parser_at(parser, "?") || parser_after(parser, parser->token).kind == TOKEN_END)
        return node;
    parser_advance(parser);
    node = syntax_append(wrap(parser, SYNTAX_CONDITIONAL, node), parse_nested(parser));
    parser_expect(parser, ":");
    return spanning(parser, start, syntax_append(node, parse_nested(parser)));
}

static bool is_logical(Operator operation) {
    return operation >= OPERATOR_AND && operation <= OPERATOR_IMPLY;
}

/* Whether the first condition of the expression is a mere number, as in 5 * N && done. */
static bool starts_with_number(const Syntax *node) {
    if (node->kind != SYNTAX_CHAIN)
        return node->kind == SYNTAX_NUMBER || node->kind == SYNTAX_DURATION;
    for (const Syntax *next = node->first->next; next && !is_logical(next->joint);
         next = next->next)
        if (operator_compares(next->joint))
            return false;
    return starts_with_number(node->first);
}

static bool ends_with_number(const Syntax *node) {
    return node->kind == SYNTAX_CHAIN
               ? is_logical(node->last->joint) && ends_with_number(node->last)
               : node->kind == SYNTAX_NUMBER;
}

/* A comma may join conditions or updates, so x <= 2,5 would read as x <= 2 && 5. */
static bool splits_number(const Parser *parser, const Syntax *left, const Syntax *right) {
    const char *text = parser->snippet->text;
    return !parser->stuck && isdigit((unsigned char)text[left->text_end - 1]) &&
           isdigit((unsigned char)text[right->text_start]) &&
           (ends_with_number(left) || starts_with_number(right));
}

Syntax *parse_expressions(Parser *parser) {
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    syntax_append(list, parse_expression(parser));
    for (Token comma = parser->token; parser_accept(parser, ","); comma = parser->token) {
        Syntax *next = parse_expression(parser);
        if (splits_number(parser, list->last, next) &&
            parser_refuse_since(parser, EDITION_2, comma, COMMA_IN_NUMBER))
            next->kind = SYNTAX_BROKEN;
        syntax_append(list, next);
    }
    return list;
}
