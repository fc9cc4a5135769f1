#include "core/model/syntax/parser.h"

typedef struct {
    const char *word;
    SyntaxKind kind;
} TypeWord;

static const TypeWord type_words[] = {
    {"int", SYNTAX_INT},       {"bool", SYNTAX_BOOL},     {"clock", SYNTAX_CLOCK},
    {"chan", SYNTAX_CHANNEL},  {"void", SYNTAX_VOID},     {"scalar", SYNTAX_SCALAR},
    {"struct", SYNTAX_STRUCT}, {"double", SYNTAX_DOUBLE},
};

static const TypeWord *type_word_at(const Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(type_words); i++)
        if (parser_at(parser, type_words[i].word))
            return &type_words[i];
    return NULL;
}

bool parser_at_type_keyword(const Parser *parser) {
    return type_word_at(parser) || parser_at(parser, "const") || parser_at(parser, "urgent") ||
           parser_at(parser, "broadcast") || parser_at(parser, "meta") ||
           parser_at(parser, "typedef");
}

static bool at_words(const Parser *parser, const char *first, const char *second) {
    return parser_at(parser, first) &&
           parser_spells(parser, parser_after(parser, parser->token), second);
}

static bool at_word_before_name(const Parser *parser, const char *word) {
    return parser_at(parser, word) && parser_after(parser, parser->token).kind == TOKEN_NAME;
}

/* `meta` is read and forgotten: keeping such a variable in the state is never wrong. */
static unsigned parse_qualifiers(Parser *parser) {
    for (unsigned flags = 0;;) {
        if (parser_accept(parser, "const"))
            flags |= SYNTAX_IS_CONSTANT;
        else if (parser_accept(parser, "urgent"))
            flags |= SYNTAX_IS_URGENT;
        else if (parser_accept(parser, "broadcast"))
            flags |= SYNTAX_IS_BROADCAST;
        else if (!parser_accept(parser, "meta"))
            return flags;
    }
}

static void parse_type_details(Parser *parser, Syntax *type) {
    if (type->kind == SYNTAX_INT && parser_accept(parser, "[")) {
        syntax_append(type, parse_expression(parser));
        parser_expect(parser, ",");
        syntax_append(type, parse_expression(parser));
        parser_expect(parser, "]");
    } else if (type->kind == SYNTAX_SCALAR) {
        parser_expect(parser, "[");
        syntax_append(type, parse_expression(parser));
        parser_expect(parser, "]");
    } else if (type->kind == SYNTAX_STRUCT) {
        parser_expect(parser, "{");
        do
            syntax_append(type, parse_declaration(parser));
        while (parser->token.kind != TOKEN_END && !parser_at(parser, "}"));
        parser_expect(parser, "}");
    }
}

Syntax *parse_type(Parser *parser) {
    Syntax *type = parser_node(parser, SYNTAX_BROKEN);
    type->flags = parse_qualifiers(parser);
    const TypeWord *word = type_word_at(parser);
    if (at_words(parser, "hybrid", "clock")) {
        type->kind = SYNTAX_DOUBLE;
        parser_advance(parser);
        parser_advance(parser);
    } else if (word) {
        type->kind = word->kind;
        parser_advance(parser);
        parser_descend(parser);
        parse_type_details(parser, type);
        parser->depth--;
    } else if (parser->token.kind == TOKEN_NAME) {
        type->kind = SYNTAX_TYPE_NAME;
        type->start = parser->token.start;
        type->name = parser_take_text(parser);
    } else {
        parser_expected(parser, "a type");
    }
    if (parser->stuck)
        type->kind = SYNTAX_BROKEN;
    return type;
}

/* UPPAAL 3 gave constants no type: `const N 5, M N + 1;`, and `const id` as a parameter. */
static bool at_untyped_constant(const Parser *parser, bool is_parameter) {
    if (!parser_at(parser, "const"))
        return false;
    Parser ahead = *parser;
    parser_advance(&ahead);
    if (ahead.token.kind != TOKEN_NAME || parser_at_type_keyword(&ahead))
        return false;
    parser_advance(&ahead);
    if (ahead.token.kind != TOKEN_NAME)
        return !parser_at(&ahead, "&");
    parser_advance(&ahead);
    return !is_parameter && ahead.token.kind != TOKEN_ASSIGN && !parser_at(&ahead, "[") &&
           !parser_at(&ahead, "(");
}

static Syntax *parse_untyped_constant(Parser *parser) {
    Syntax *type = parser_node(parser, SYNTAX_INT);
    type->flags = parse_qualifiers(parser);
    return type;
}

/* NULL if there is no name. */
static Syntax *parse_declarator(Parser *parser) {
    unsigned flags = parser_accept(parser, "&") ? SYNTAX_IS_REFERENCE : 0;
    Syntax *declarator = parser_node(parser, SYNTAX_DECLARATOR);
    declarator->flags = flags;
    declarator->name = parser_expect_name(parser);
    Syntax *dimensions = parser_node(parser, SYNTAX_LIST);
    uint32_t depth = parser->depth;
    while (parser_accept(parser, "[")) {
        parser_descend(parser);
        Syntax *size =
            parser_at_type_keyword(parser) ? parse_type(parser) : parse_expression(parser);
        parser_expect(parser, "]");
        syntax_append(dimensions, parser->stuck ? parser_node(parser, SYNTAX_BROKEN) : size);
    }
    parser->depth = depth;
    return declarator->name ? syntax_append(declarator, dimensions) : NULL;
}

static Syntax *parse_initialiser(Parser *parser) {
    if (!parser_at(parser, "{"))
        return parse_expression(parser);
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    parser_advance(parser);
    parser_descend(parser);
    do
        syntax_append(list, parse_initialiser(parser));
    while (parser_accept(parser, ",") && !parser_at(parser, "}"));
    parser->depth--;
    parser_expect(parser, "}");
    return list;
}

/* In UPPAAL 3, `int a, b; chan c` declares three parameters. */
static bool at_parameter_of_same_type(const Parser *parser) {
    Token next = parser_after(parser, parser->token);
    return parser->token.kind == TOKEN_NAME && !parser_at_type_keyword(parser) &&
           next.kind != TOKEN_NAME && !parser_spells(parser, next, "&");
}

Syntax *parse_parameters(Parser *parser) {
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    while (parser->token.kind != TOKEN_END && !parser_at(parser, ")")) {
        if (!list->last || !at_parameter_of_same_type(parser)) {
            syntax_append(list, parser_node(parser, SYNTAX_DECLARATION));
            syntax_append(list->last, at_untyped_constant(parser, true)
                                          ? parse_untyped_constant(parser)
                                          : parse_type(parser));
        }
        Syntax *declarator = parse_declarator(parser);
        if (declarator)
            syntax_append(list->last, declarator);
        if (!parser_accept(parser, ",") && !parser_accept(parser, ";"))
            break;
    }
    return list;
}

static Syntax *parse_function(Parser *parser, Syntax *type) {
    size_t errors = parser->diagnostics->error_count;
    Syntax *function = syntax_append(parser_node(parser, SYNTAX_FUNCTION), type);
    if (parser_at(parser, "__ON_CONSTRUCT__") || parser_at(parser, "__ON_BEGIN__"))
        parser_refuse(parser, "functions that run before the model starts are not supported: give "
                              "the variables initialisers");
    function->name = parser_take_text(parser);
    parser_expect(parser, "(");
    if (at_words(parser, "void", ")"))
        parser_advance(parser);
    syntax_append(function, parse_parameters(parser));
    parser_expect(parser, ")");
    syntax_append(function, parse_block(parser));
    if (parser->diagnostics->error_count != errors || parser->stuck)
        function->flags = SYNTAX_IS_INCOMPLETE;
    return function;
}

Syntax *parse_declaration(Parser *parser) {
    Syntax *declaration = parser_node(parser, SYNTAX_DECLARATION);
    declaration->flags = parser_accept(parser, "typedef") ? SYNTAX_IS_TYPEDEF : 0;
    bool untyped = at_untyped_constant(parser, false);
    Syntax *type = untyped ? parse_untyped_constant(parser) : parse_type(parser);
    if (!untyped && !declaration->flags && parser->token.kind == TOKEN_NAME &&
        parser_spells(parser, parser_after(parser, parser->token), "("))
        return parse_function(parser, type);
    syntax_append(declaration, type);
    do {
        Syntax *declarator = parse_declarator(parser);
        if (!declarator)
            break;
        syntax_append(declaration, declarator);
        if (parser_accept(parser, "=") || parser_accept(parser, ":=") || untyped) {
            Syntax *value = parse_initialiser(parser);
            syntax_append(declarator, parser->stuck ? parser_node(parser, SYNTAX_BROKEN) : value);
        }
    } while (parser_accept(parser, ","));
    parser_expect(parser, ";");
    return declaration;
}

static Syntax *parse_instantiation(Parser *parser) {
    Syntax *node = parser_node(parser, SYNTAX_INSTANTIATION);
    node->name = parser_take_text(parser);
    bool has_parameters = parser_accept(parser, "(");
    syntax_append(node,
                  has_parameters ? parse_parameters(parser) : parser_node(parser, SYNTAX_LIST));
    if (has_parameters)
        parser_expect(parser, ")");
    if (!parser_accept(parser, ":="))
        parser_expect(parser, "=");
    syntax_append(node, parse_expression(parser));
    if (parser->stuck)
        node->flags = SYNTAX_IS_INCOMPLETE;
    parser_expect(parser, ";");
    return node;
}

static Syntax *parse_system(Parser *parser) {
    Syntax *system = parser_node(parser, SYNTAX_SYSTEM);
    parser_advance(parser);
    do {
        Syntax *process = parser_node(parser, SYNTAX_NAME);
        process->name = parser_expect_name(parser);
        if (process->name)
            syntax_append(system, process);
        if (parser_at(parser, "<"))
            parser_refuse(parser, "priorities are not supported: separate processes with commas");
    } while (parser_accept(parser, ",") || parser_accept(parser, "<"));
    parser_expect(parser, ";");
    return system;
}

/* ECDAR's `IO Machine { coin?, tea! }`. An element stands for its whole array. */
static Syntax *parse_ports(Parser *parser) {
    Syntax *ports = parser_node(parser, SYNTAX_PORTS);
    parser_advance(parser);
    parser_advance(parser);
    parser_expect(parser, "{");
    while (parser->token.kind != TOKEN_END && !parser_at(parser, "}")) {
        Syntax *port = parse_declarator(parser);
        if (!port)
            break;
        if (parser_accept(parser, "!"))
            port->flags = SYNTAX_IS_SENDING;
        else if (!parser_accept(parser, "?"))
            parser_expected(parser, PARSER_DIRECTION);
        syntax_append(ports, port);
        if (!parser_accept(parser, ","))
            break;
    }
    parser_expect(parser, "}");
    return ports;
}

/* Progress measures, Gantt charts and queries have no bearing on behaviour. */
static Syntax *skip_annotation(Parser *parser) {
    while (parser->token.kind != TOKEN_END && !parser_at(parser, "}"))
        parser_advance(parser);
    parser_expect(parser, "}");
    return NULL;
}

/* `before_update { ... }` and `after_update { ... }` give the list of their updates. */
static Syntax *parse_hook(Parser *parser) {
    uint32_t start = parser->token.start;
    parser_advance(parser);
    parser_advance(parser);
    Syntax *updates = parse_expressions(parser);
    updates->start = start;
    parser_expect(parser, "}");
    return parser->stuck ? parser_node(parser, SYNTAX_BROKEN) : updates;
}

static const char *refusal_at(const Parser *parser) {
    Token next = parser_after(parser, parser->token);
    if (parser_at(parser, "import") && next.kind == TOKEN_STRING)
        return "external functions are not supported";
    if (at_words(parser, "chan", "priority")) {
        Token third = parser_after(parser, next);
        return third.kind == TOKEN_NAME ? "priorities are not supported" : NULL;
    }
    if (at_word_before_name(parser, "dynamic"))
        return "dynamic templates are not supported";
    if (at_word_before_name(parser, "process") &&
        parser_spells(parser, parser_after(parser, next), "{"))
        return "a process can only be declared at the top of an .xta file";
    return NULL;
}

/* NULL for what declares nothing. */
static Syntax *parse_top_level(Parser *parser) {
    const char *refusal = refusal_at(parser);
    if (refusal)
        return parser_fail(parser, "%s", refusal);
    if (parser_accept(parser, ";"))
        return NULL;
    if (at_words(parser, "progress", "{") || at_words(parser, "gantt", "{") ||
        at_words(parser, "query", "{"))
        return skip_annotation(parser);
    if (at_words(parser, "before_update", "{") || at_words(parser, "after_update", "{"))
        return parse_hook(parser);
    if (at_word_before_name(parser, "system"))
        return parse_system(parser);
    Token next = parser_after(parser, parser->token);
    if (at_word_before_name(parser, "IO") && parser_spells(parser, parser_after(parser, next), "{"))
        return parse_ports(parser);
    if (parser->token.kind == TOKEN_NAME && !parser_at_type_keyword(parser) &&
        (next.kind == TOKEN_ASSIGN || parser_spells(parser, next, "(")))
        return parse_instantiation(parser);
    return parse_declaration(parser);
}

Syntax *parse_declarations(Parser *parser) {
    Syntax *list = parser_node(parser, SYNTAX_LIST);
    while (parser->token.kind != TOKEN_END) {
        uint32_t start = parser->token.start;
        Syntax *item = parse_top_level(parser);
        parser_recover(parser, start);
        if (item) {
            item->text_start = start;
            item->text_end = parser->previous_end;
            syntax_append(list, item);
        }
    }
    return list;
}
