/* The operators of the modelling language, as tokens, syntax trees and terms all name them. */
#ifndef TACTUS_MODEL_SYNTAX_OPERATOR_H
#define TACTUS_MODEL_SYNTAX_OPERATOR_H

#include <stdbool.h>

typedef enum {
    OPERATOR_NONE,
    OPERATOR_POWER,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_MINIMUM,
    OPERATOR_MAXIMUM,
    OPERATOR_LESS,
    OPERATOR_AT_MOST,
    OPERATOR_AT_LEAST,
    OPERATOR_GREATER,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_BIT_AND,
    OPERATOR_BIT_XOR,
    OPERATOR_BIT_OR,
    OPERATOR_AND,
    OPERATOR_OR,
    OPERATOR_XOR,
    OPERATOR_IMPLY,
    OPERATOR_NOT,
} Operator;

static inline bool operator_compares(Operator operation) {
    return operation >= OPERATOR_LESS && operation <= OPERATOR_UNEQUAL;
}

/* The comparison that means the same with its operands swapped. */
static inline Operator operator_mirrored(Operator comparison) {
    return comparison >= OPERATOR_EQUAL ? comparison
                                        : (Operator)(OPERATOR_LESS + OPERATOR_GREATER - comparison);
}

/* The comparison that holds exactly where this one does not. */
static inline Operator operator_negated(Operator comparison) {
    switch (comparison) {
    case OPERATOR_LESS:
        return OPERATOR_AT_LEAST;
    case OPERATOR_AT_MOST:
        return OPERATOR_GREATER;
    case OPERATOR_AT_LEAST:
        return OPERATOR_LESS;
    case OPERATOR_GREATER:
        return OPERATOR_AT_MOST;
    case OPERATOR_EQUAL:
        return OPERATOR_UNEQUAL;
    default:
        return OPERATOR_EQUAL;
    }
}

#endif
