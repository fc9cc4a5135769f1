#include "core/model/syntax/parser.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/model/syntax/cures.h"

enum { LONGEST_QUOTED_TOKEN = 40 };

bool snippet_is_blank(const Snippet *snippet) {
    return !snippet->text || lexer_token(snippet->text, 0).kind == TOKEN_END;
}

static SourceMark mark_before(const Snippet *snippet, uint32_t offset) {
    if (snippet->mark_count == 0 || snippet->marks[0].offset > offset)
        return (SourceMark){0, snippet->place.line ? snippet->place.line : 1,
                            snippet->place.column ? snippet->place.column : 1};
    uint32_t low = 0;
    for (uint32_t high = snippet->mark_count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        if (snippet->marks[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return snippet->marks[low];
}

static Place snippet_place(const Snippet *snippet, uint32_t offset) {
    SourceMark mark = mark_before(snippet, offset);
    Place place = {snippet->place.pointer, snippet->place.context, mark.line, mark.column};
    for (uint32_t i = mark.offset; i < offset; i++) {
        if (snippet->text[i] == '\n') {
            place.line++;
            place.column = 1;
        } else if (((unsigned char)snippet->text[i] & 0xC0) != 0x80) {
            place.column++;
        }
    }
    return place;
}

void snippet_report(Diagnostics *diagnostics, Severity severity, const Snippet *snippet,
                    uint32_t offset, const char *format, va_list arguments) {
    bool is_error = severity == SEVERITY_ERROR;
    /* Finding the place takes time, so it is not done for what will not be shown. */
    if ((is_error ? diagnostics->errors.count : diagnostics->warnings.count) >= LIMIT_DIAGNOSTICS) {
        diagnostics->error_count += is_error;
        return;
    }
    Text message = {.task = diagnostics->task};
    text_add_format_list(&message, format, arguments);
    (is_error ? diagnostics_error : diagnostics_warn)(diagnostics, snippet_place(snippet, offset),
                                                      "%s", message.bytes);
    task_free(message.task, message.bytes);
}

Token parser_after(const Parser *parser, Token token) {
    return parser->stuck ? token : lexer_token(parser->snippet->text, token.end);
}

void parser_advance(Parser *parser) {
    task_check(parser->task);
    parser->previous_end = parser->token.end;
    parser->token = parser_after(parser, parser->token);
}

bool parser_spells(const Parser *parser, Token token, const char *spelling) {
    return token_spells(parser->snippet->text, token, spelling);
}

bool parser_at(const Parser *parser, const char *spelling) {
    return parser_spells(parser, parser->token, spelling);
}

bool parser_accept(Parser *parser, const char *spelling) {
    bool found = parser_at(parser, spelling);
    if (found)
        parser_advance(parser);
    return found;
}

void parser_expect(Parser *parser, const char *spelling) {
    if (!parser_accept(parser, spelling) && !parser->stuck)
        parser_expected(parser, task_format(parser->task, "\"%s\"", spelling));
}

const char *parser_take_text(Parser *parser) {
    Token token = parser->token;
    uint32_t quote = token.kind == TOKEN_STRING;
    parser_advance(parser);
    return task_substring(parser->task, parser->snippet->text + token.start + quote,
                          token.end - token.start - 2 * quote);
}

const char *parser_expect_name(Parser *parser) {
    if (parser->token.kind == TOKEN_NAME && !parser_at_type_keyword(parser) &&
        !parser_at(parser, "true") && !parser_at(parser, "false"))
        return parser_take_text(parser);
    parser_expected(parser, "a name");
    return NULL;
}

static PRINTF_LIKE(2, 0) void report(Parser *parser, const char *format, va_list arguments) {
    if (!parser->stuck)
        snippet_report(parser->diagnostics, SEVERITY_ERROR, parser->snippet, parser->token.start,
                       format, arguments);
}

void parser_warn(Parser *parser, const Syntax *at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    snippet_report(parser->diagnostics, SEVERITY_WARNING, at->snippet, at->start, format,
                   arguments);
    va_end(arguments);
}

void parser_refuse(Parser *parser, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(parser, format, arguments);
    va_end(arguments);
}

bool parser_refuse_since(Parser *parser, Edition since, Token token, const char *message) {
    Parser earlier = *parser;
    earlier.token = token;
    if (parser->edition >= since)
        parser_refuse(&earlier, "%s", message);
    else
        parser_warn(parser, parser_node(&earlier, SYNTAX_BROKEN),
                    "%s; it is read as it was in edition %d", message, (int)parser->edition);
    return parser->edition >= since;
}

Syntax *parser_fail(Parser *parser, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(parser, format, arguments);
    va_end(arguments);
    parser->stuck = true;
    parser->token =
        (Token){.kind = TOKEN_END, .start = parser->token.start, .end = parser->token.start};
    return parser_node(parser, SYNTAX_BROKEN);
}

Syntax *parser_expected(Parser *parser, const char *what) {
    Token token = parser->token;
    if (token.kind == TOKEN_END)
        return parser_fail(parser, "expected %s, but the text ends", what);
    if (token.kind == TOKEN_OPEN_COMMENT)
        return parser_fail(parser, "this comment is never closed with \"*/\"");
    const char *text = parser->snippet->text + token.start;
    uint32_t length = token.end - token.start;
    if (length > LONGEST_QUOTED_TOKEN)
        for (length = LONGEST_QUOTED_TOKEN; length && ((unsigned char)text[length] & 0xC0) == 0x80;)
            length--;
    return parser_fail(
        parser, "expected %s, but found \"%.*s\"%s", what, (int)length, text,
        cure_for_token(parser->task, parser->snippet->text, token, parser->previous_end));
}

void parser_recover(Parser *parser, uint32_t start) {
    uint32_t error = parser->token.start;
    if (!parser->stuck || parser->snippet->text[error] == '\0')
        return;
    parser->stuck = false;
    parser->token = lexer_token(parser->snippet->text, start);
    for (uint32_t braces = 0; parser->token.kind != TOKEN_END;) {
        bool closes = parser_at(parser, "}");
        if (closes && braces == 0 && parser->token.start > start)
            return;
        braces += parser_at(parser, "{");
        braces -= closes && braces > 0;
        bool ends =
            braces == 0 && parser->token.start >= error && (closes || parser_at(parser, ";"));
        parser_advance(parser);
        if (ends)
            return;
    }
    /* All that is still open at the end of the text follows from the same error. */
    parser->stuck = true;
}

void parser_descend(Parser *parser) {
    if (parser->depth++ >= LIMIT_EXPRESSION_DEPTH)
        parser_fail(parser, "this nests more than %d deep (LIMIT_EXPRESSION_DEPTH)",
                    LIMIT_EXPRESSION_DEPTH);
}

Syntax *parser_node(Parser *parser, SyntaxKind kind) {
    Syntax *node = NEW(parser->task, Syntax);
    node->kind = kind;
    node->snippet = parser->snippet;
    node->start = parser->token.start;
    return node;
}

Syntax *parser_number(Parser *parser, int32_t value) {
    Syntax *node = parser_node(parser, SYNTAX_NUMBER);
    node->value = value;
    return node;
}

Syntax *syntax_append(Syntax *parent, Syntax *child) {
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    return parent;
}

static Syntax *parse_predicate(Parser *parser) {
    Syntax *list = parse_expressions(parser);
    if (list->count == 1)
        return list->first;
    list->kind = SYNTAX_CHAIN;
    for (Syntax *operand = list->first->next; operand; operand = operand->next)
        operand->joint = OPERATOR_AND;
    return list;
}

static Syntax *parse_query(Parser *parser) {
    Token second = parser_after(parser, parser->token);
    Token third = parser_after(parser, second);
    bool eventually = parser_spells(parser, second, "<") && parser_spells(parser, third, ">");
    bool always = parser_spells(parser, second, "[") && parser_spells(parser, third, "]");
    if (eventually && parser_at(parser, "E")) {
        parser->token = third;
        parser_advance(parser);
    } else if ((eventually || always) && (parser_at(parser, "A") || parser_at(parser, "E"))) {
        return parser_fail(parser, "a purpose says what to reach, so only \"E<>\" may start it");
    }
    return parse_predicate(parser);
}

static Syntax *parse_sync(Parser *parser) {
    Syntax *channel = parse_expression(parser);
    if (parser_accept(parser, "!"))
        channel->flags |= SYNTAX_IS_SENDING;
    else if (!parser_accept(parser, "?"))
        parser_expected(parser, PARSER_DIRECTION);
    return channel;
}

static Syntax *parse_select(Parser *parser) {
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    do
        syntax_append(list, parse_binding(parser, parser_node(parser, SYNTAX_BINDING)));
    while (parser_accept(parser, ","));
    return list;
}

const Syntax *syntax_parse(Task *task, const Snippet *snippet, Grammar grammar, Edition edition,
                           Diagnostics *diagnostics) {
    static Syntax *(*const parsers[])(Parser *) = {
        [GRAMMAR_EXPRESSION] = parse_expression, [GRAMMAR_PREDICATE] = parse_predicate,
        [GRAMMAR_QUERY] = parse_query,           [GRAMMAR_SYNC] = parse_sync,
        [GRAMMAR_UPDATE] = parse_expressions,    [GRAMMAR_SELECT] = parse_select,
        [GRAMMAR_PARAMETERS] = parse_parameters, [GRAMMAR_DECLARATIONS] = parse_declarations,
    };
    Parser parser = {
        .task = task, .diagnostics = diagnostics, .snippet = snippet, .edition = edition};
    if (snippet->text)
        parser.token = lexer_token(snippet->text, 0);
    if (parser.token.kind == TOKEN_END)
        return parser_node(&parser, SYNTAX_LIST);
    Syntax *tree = parsers[grammar](&parser);
    if (parser.token.kind != TOKEN_END)
        parser_expected(&parser, grammar >= GRAMMAR_UPDATE ? "\",\" or the end"
                                 : grammar == GRAMMAR_SYNC ? "the end"
                                                           : "an operator or the end");
    return parser.stuck && grammar != GRAMMAR_DECLARATIONS ? parser_node(&parser, SYNTAX_BROKEN)
                                                           : tree;
}
