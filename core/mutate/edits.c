#include "core/mutate/edits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/text.h"

typedef struct {
    const char *start, *end;
} Span;

typedef VECTOR(Span) Tokens;

static bool in_word(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || (byte & 0x80);
}

static const char *skip_blanks_and_comments(const char *at) {
    for (;;) {
        at += strspn(at, " \t\r\n");
        const char *close = strncmp(at, "/*", 2) == 0 ? strstr(at + 2, "*/") : NULL;
        if (close)
            at = close + 2;
        else if (strncmp(at, "//", 2) == 0)
            at += strcspn(at, "\n");
        else
            return at;
    }
}

static const char *token_end(const char *at) {
    static const char *const pairs[] = {"<=", ">=", "==", "!=", "&&", "||",
                                        "<<", ">>", "<?", ">?", ":="};
    if (in_word(*at)) {
        while (in_word(*at))
            at++;
        return at;
    }
    for (size_t pair = 0; pair < COUNT_OF(pairs); pair++)
        if (strncmp(at, pairs[pair], 2) == 0)
            return at + 2;
    return at + 1;
}

static Tokens tokenize(Task *task, const char *text) {
    Tokens tokens = {0};
    for (const char *at = skip_blanks_and_comments(text ? text : ""); *at;
         at = skip_blanks_and_comments(token_end(at)))
        VECTOR_PUSH(task, tokens, (Span){at, token_end(at)});
    return tokens;
}

/* `words` has a space before and after each word. */
static bool is_one_of(Span token, const char *words) {
    size_t length = (size_t)(token.end - token.start);
    for (const char *at = words; at; at = strchr(at + 1, ' '))
        if (strncmp(at + 1, token.start, length) == 0 && at[1 + length] == ' ')
            return true;
    return false;
}

static int nesting_change(Span token) {
    return is_one_of(token, " ( [ ") - is_one_of(token, " ) ] ");
}

static bool is_clock(ClockScope scope, Span token) {
    size_t length = (size_t)(token.end - token.start), prefix = strlen(scope.process);
    for (uint32_t clock = 1; clock < scope.model->clock_count; clock++) {
        const char *name = scope.model->clock_names[clock];
        if (strncmp(name, scope.process, prefix) == 0 && name[prefix] == '.')
            name += prefix + 1;
        if (strncmp(name, token.start, length) == 0 && (!name[length] || name[length] == '['))
            return true;
    }
    return false;
}

typedef struct {
    Span text; /* `start` is NULL if there is none */
    bool has_clock;
} Operand;

/* The operand before the token at `from`, if `direction` is -1, or after it, if that is 1. */
static Operand operand_beside(ClockScope scope, const Tokens *tokens, uint32_t from,
                              int direction) {
    Operand operand = {0};
    int depth = 0;
    for (int64_t at = (int64_t)from + direction; at >= 0 && at < tokens->count; at += direction) {
        Span token = tokens->items[at];
        depth += direction * nesting_change(token);
        if (depth < 0 || (depth == 0 && is_one_of(token, " && || , ? : and or not imply ")))
            break;
        operand.has_clock |= is_clock(scope, token);
        if (!operand.text.start || direction < 0)
            operand.text.start = token.start;
        if (!operand.text.end || direction > 0)
            operand.text.end = token.end;
    }
    return operand;
}

static const char *splice(Task *task, const char *text, Span old, const char *new) {
    return task_format(task, "%.*s%s%s", (int)(old.start - text), text, new, old.end);
}

static void move_bound(Task *task, Strings *edits, const char *expression, Span bound) {
    int length = (int)(bound.end - bound.start);
    bool is_literal = length < 10 && strspn(bound.start, "0123456789") == (size_t)length;
    for (int change = -1; change <= 1; change += 2) {
        long value = is_literal ? strtol(bound.start, NULL, 10) + change : 0;
        const char *moved = is_literal ? task_format(task, "%ld", value)
                                       : task_format(task, "%.*s %c 1", length, bound.start,
                                                     change < 0 ? '-' : '+');
        if (value >= 0)
            VECTOR_PUSH(task, *edits, splice(task, expression, bound, moved));
    }
}

Strings edits_moving_a_bound(Task *task, ClockScope scope, const char *expression) {
    Strings edits = {0};
    Tokens tokens = tokenize(task, expression);
    for (uint32_t at = 0; at < tokens.count; at++) {
        task_check(task);
        if (!is_one_of(tokens.items[at], " < <= == != >= > "))
            continue;
        Operand left = operand_beside(scope, &tokens, at, -1);
        Operand right = operand_beside(scope, &tokens, at, 1);
        if (left.text.start && right.text.start && (left.has_clock || right.has_clock))
            move_bound(task, &edits, expression, left.has_clock ? right.text : left.text);
    }
    VECTOR_FREE(task, tokens);
    return edits;
}

/* The index of the comma that ends the assignment at `first`, or the count of the tokens. */
static uint32_t assignment_end(const Tokens *tokens, uint32_t first) {
    uint32_t at = first;
    for (int depth = 0; at < tokens->count && (depth > 0 || !is_one_of(tokens->items[at], " , "));
         at++)
        depth += nesting_change(tokens->items[at]);
    return at;
}

Strings edits_losing_a_reset(Task *task, ClockScope scope, const char *update) {
    Strings edits = {0};
    Tokens tokens = tokenize(task, update);
    for (uint32_t first = 0, end = 0; first < tokens.count; first = end + 1) {
        task_check(task);
        end = assignment_end(&tokens, first);
        if (!is_clock(scope, tokens.items[first]))
            continue;
        /* One comma goes with it: the one after, or for the last assignment the one before. */
        Span lost = {tokens.items[first].start, update + strlen(update)};
        if (end + 1 < tokens.count)
            lost.end = tokens.items[end + 1].start;
        else if (first > 0)
            lost.start = tokens.items[first - 1].start;
        VECTOR_PUSH(task, edits, splice(task, update, lost, ""));
    }
    VECTOR_FREE(task, tokens);
    return edits;
}
