#include "core/model/terms/term.h"

#include "core/base/limits.h"

Term *term_new(Task *task, TermKind kind) {
    Term *term = NEW(task, Term);
    term->kind = kind;
    if (kind == TERM_BROKEN)
        term->traits = TRAIT_BROKEN;
    if (kind == TERM_RETURN || kind == TERM_BREAK || kind == TERM_CONTINUE)
        term->traits = TRAIT_JUMPS;
    return term;
}

Term *term_append(Term *parent, Term *operand) {
    *(parent->last ? &parent->last->next : &parent->first) = operand;
    parent->last = operand;
    parent->traits |= operand->traits;
    if (operand->depth >= parent->depth)
        parent->depth = operand->depth + 1;
    return parent;
}

Term *term_pair(Task *task, TermKind kind, Term *first, Term *second) {
    return term_append(term_append(term_new(task, kind), first), second);
}

Term *term_constant(Task *task, int32_t value) {
    Term *term = term_new(task, TERM_CONSTANT);
    term->value = value;
    return term;
}

Term *term_place(Task *task, const Variable *variable, uint32_t offset, uint32_t size) {
    Term *place = term_new(task, TERM_PLACE);
    place->variable = variable;
    place->value = (int32_t)offset;
    place->size = size;
    place->traits = variable->storage == STORAGE_STATE   ? TRAIT_VARIES
                    : variable->storage == STORAGE_LOCAL ? TRAIT_LOCAL
                                                         : 0;
    return place;
}

Term *term_write(Task *task, TermKind kind, Term *place, Term *source) {
    Term *term = term_append(term_new(task, kind), place);
    if (place->variable->storage == STORAGE_STATE)
        term->traits |= TRAIT_WRITES;
    return source ? term_append(term, source) : term;
}

Term *term_set_clock(Task *task, Term *clock, Term *value) {
    Term *term = term_pair(task, TERM_SET_CLOCK, clock, value);
    term->traits |= TRAIT_WRITES;
    term->size = LIMIT_CLOCK_CONSTANT;
    return term;
}

Term *term_arithmetic(Task *task, Operator operation, Term *left, Term *right) {
    int32_t result = 0;
    if (left->kind == TERM_CONSTANT && right->kind == TERM_CONSTANT &&
        !operator_apply(operation, left->value, right->value, &result)) {
        left->value = result;
        return left;
    }
    right->joint = operation;
    return left->kind == TERM_ARITHMETIC ? term_append(left, right)
                                         : term_pair(task, TERM_ARITHMETIC, left, right);
}

Term *term_logic(Task *task, TermKind kind, Term *left, Term *right) {
    bool decisive = kind == TERM_OR;
    if (left->kind == TERM_CONSTANT && ((left->value != 0) == decisive))
        return term_constant(task, decisive);
    if (left->kind == TERM_CONSTANT && right->kind == TERM_CONSTANT)
        return term_constant(task, right->value != 0);
    /* A lone operand stays wrapped, so that the value is still 0 or 1. */
    Term *whole = left->kind == kind ? left : term_new(task, kind);
    if (left != whole && left->kind != TERM_CONSTANT)
        term_append(whole, left);
    if (right->kind == TERM_CONSTANT && (right->value != 0) != decisive)
        return whole;
    if (right->kind != kind)
        return term_append(whole, right);
    for (Term *operand = right->first; operand; operand = operand->next)
        term_append(whole, operand);
    return whole;
}

Term *term_not(Task *task, Term *operand) {
    if (operand->kind == TERM_CONSTANT)
        return term_constant(task, !operand->value);
    if (operand->kind == TERM_CONSTRAINT) {
        operand->operation = operator_negated(operand->operation);
        return operand;
    }
    return term_append(term_new(task, TERM_NOT), operand);
}

Term *term_conditional(Task *task, Term *condition, Term *then, Term *otherwise) {
    if (condition->kind == TERM_CONSTANT)
        return condition->value ? then : otherwise;
    return term_append(term_pair(task, TERM_CONDITIONAL, condition, then), otherwise);
}

/* Stops once the result has left 32 bits. */
static int64_t power(int64_t base, int32_t exponent) {
    if (base >= -1 && base <= 1 && exponent > 2)
        exponent = 2 - exponent % 2;
    int64_t result = 1;
    for (; exponent > 0 && result >= INT32_MIN && result <= INT32_MAX; exponent--)
        result *= base;
    return result;
}

int64_t operator_apply_wide(Operator operation, int64_t left, int64_t right) {
    switch (operation) {
    case OPERATOR_POWER:
        return power(left, (int32_t)right);
    case OPERATOR_MULTIPLY:
        return left * right;
    case OPERATOR_DIVIDE:
        return left / right;
    case OPERATOR_REMAINDER:
        return left % right;
    case OPERATOR_ADD:
        return left + right;
    case OPERATOR_SUBTRACT:
        return left - right;
    case OPERATOR_SHIFT_LEFT:
        return left * (INT64_C(1) << (right < 32 ? right : 32));
    case OPERATOR_SHIFT_RIGHT:
        return left >> (right < 32 ? right : 32);
    case OPERATOR_MINIMUM:
        return left < right ? left : right;
    case OPERATOR_MAXIMUM:
        return left > right ? left : right;
    case OPERATOR_LESS:
        return left < right;
    case OPERATOR_AT_MOST:
        return left <= right;
    case OPERATOR_AT_LEAST:
        return left >= right;
    case OPERATOR_GREATER:
        return left > right;
    case OPERATOR_EQUAL:
        return left == right;
    case OPERATOR_UNEQUAL:
        return left != right;
    case OPERATOR_BIT_AND:
        return left & right;
    case OPERATOR_BIT_XOR:
        return left ^ right;
    case OPERATOR_BIT_OR:
        return left | right;
    default:
        return !left != !right;
    }
}

const char *operator_apply(Operator operation, int32_t left, int32_t right, int32_t *result) {
    if (right == 0 && (operation == OPERATOR_DIVIDE || operation == OPERATOR_REMAINDER))
        return "division by zero";
    if (right < 0 && (operation == OPERATOR_SHIFT_LEFT || operation == OPERATOR_SHIFT_RIGHT))
        return "a shift by a negative count";
    if (right < 0 && operation == OPERATOR_POWER)
        return "a power with a negative exponent";
    int64_t wide = operator_apply_wide(operation, left, right);
    if (wide < INT32_MIN || wide > INT32_MAX)
        return "an arithmetic overflow, past the range of 32 bits";
    *result = (int32_t)wide;
    return NULL;
}
