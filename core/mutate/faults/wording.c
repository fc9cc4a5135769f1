#include "core/mutate/faults/wording.h"

#include <string.h>

Token excerpt_token(Excerpt excerpt, uint32_t offset) {
    Token token = lexer_token(excerpt.start, offset);
    if (excerpt.start + token.start >= excerpt.end)
        token.kind = TOKEN_END;
    return token;
}

bool excerpt_holds(Excerpt outer, Excerpt inner) {
    return inner.start && (uintptr_t)outer.start <= (uintptr_t)inner.start &&
           (uintptr_t)inner.end <= (uintptr_t)outer.end;
}

Excerpt excerpt_operator(Excerpt label, Excerpt operand, Operator operation) {
    if (!excerpt_holds(label, operand))
        return (Excerpt){0};
    Token token = excerpt_token(label, (uint32_t)(operand.end - label.start));
    while (token.kind == TOKEN_MARK && label.start[token.start] == ')')
        token = excerpt_token(label, token.end);
    return token.kind == TOKEN_BINARY && token.operation == operation
               ? (Excerpt){label.start + token.start, label.start + token.end}
               : (Excerpt){0};
}

static void add_excerpt(Text *text, Excerpt excerpt) {
    for (uint32_t end = 0;;) {
        Token token = excerpt_token(excerpt, end);
        if (token.start > end && excerpt.start + end < excerpt.end)
            text_add_char(text, ' ');
        if (token.kind == TOKEN_END)
            return;
        text_add_bytes(text, excerpt.start + token.start, token.end - token.start);
        end = token.end;
    }
}

const char *excerpt_text(Task *task, Excerpt excerpt) {
    Text text = {.task = task};
    add_excerpt(&text, excerpt);
    return text_string(&text);
}

const char *words_for_change(Task *task, Excerpt label, Excerpt old, const char *replacement) {
    Text text = {.task = task};
    text_add_char(&text, '"');
    add_excerpt(&text, label);
    text_add(&text, "\" becomes \"");
    add_excerpt(&text, (Excerpt){label.start, old.start});
    text_add(&text, replacement);
    add_excerpt(&text, (Excerpt){old.end, label.end});
    text_add_char(&text, '"');
    return text.bytes;
}

/* In parentheses if it has an operator outside them that binds more weakly than `weakest`. */
static const char *as_operand(Task *task, Excerpt excerpt, Operator weakest) {
    int depth = 0;
    for (Token token = excerpt_token(excerpt, 0); token.kind != TOKEN_END;
         token = excerpt_token(excerpt, token.end)) {
        char mark = excerpt.start[token.start];
        depth += (mark == '(' || mark == '[') - (mark == ')' || mark == ']');
        if (depth == 0 && (mark == '?' || token.kind == TOKEN_ASSIGN ||
                           (token.kind == TOKEN_BINARY && token.operation > weakest)))
            return task_format(task, "(%s)", excerpt_text(task, excerpt));
    }
    return excerpt_text(task, excerpt);
}

const char *words_for_sum(Task *task, Excerpt operand, int32_t amount) {
    Token token = excerpt_token(operand, 0);
    if (token.kind == TOKEN_NUMBER && operand.start + token.end == operand.end)
        return task_format(task, "%lld", (long long)token.value + amount);
    return task_format(task, "%s %c %d", as_operand(task, operand, OPERATOR_SUBTRACT),
                       amount < 0 ? '-' : '+', amount < 0 ? -amount : amount);
}

const char *words_for_negation(Task *task, Excerpt operand) {
    const char *text = as_operand(task, operand, OPERATOR_NONE);
    if (strcmp(text, "true") == 0 || strcmp(text, "1") == 0)
        return "false";
    if (strcmp(text, "false") == 0 || strcmp(text, "0") == 0)
        return "true";
    return *text == '!' ? text + 1 : task_format(task, "!%s", text);
}

const char *words_for_lost_reset(Task *task, const Term *reset) {
    if (reset->last->kind == TERM_SET_CLOCK && excerpt_holds(reset->origin, reset->last->origin))
        return words_for_change(task, reset->origin, reset->origin,
                                excerpt_text(task, reset->last->origin));
    return task_format(task, "\"%s\" is left out", excerpt_text(task, reset->origin));
}

const char *words_for_operator(Operator operation) {
    static const char *const spellings[OPERATOR_NOT + 1] = {
        [OPERATOR_MULTIPLY] = "*", [OPERATOR_DIVIDE] = "/",      [OPERATOR_ADD] = "+",
        [OPERATOR_SUBTRACT] = "-", [OPERATOR_SHIFT_LEFT] = "<<", [OPERATOR_SHIFT_RIGHT] = ">>",
        [OPERATOR_MINIMUM] = "<?", [OPERATOR_MAXIMUM] = ">?",    [OPERATOR_LESS] = "<",
        [OPERATOR_AT_MOST] = "<=", [OPERATOR_AT_LEAST] = ">=",   [OPERATOR_GREATER] = ">",
        [OPERATOR_EQUAL] = "==",   [OPERATOR_UNEQUAL] = "!=",    [OPERATOR_BIT_AND] = "&",
        [OPERATOR_BIT_OR] = "|",   [OPERATOR_AND] = "&&",        [OPERATOR_OR] = "||",
    };
    return spellings[operation];
}
