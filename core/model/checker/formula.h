/* Formulas: small boolean combinations of comparisons between a quantity and a number. A quantity
 * is anything whose value is not known. All that they are for is to ask what truth values they can
 * have. */
#ifndef TACTUS_MODEL_CHECKER_FORMULA_H
#define TACTUS_MODEL_CHECKER_FORMULA_H

#include "core/base/limits.h"
#include "core/base/vector.h"
#include "core/model/syntax/operator.h"

typedef struct {
    int64_t least, greatest;
    bool is_real; /* it also takes the values between integers, as a clock does */
    /* While a formula is being decided. */
    uint32_t uses;
    int64_t doubled_value;
} Quantity;

typedef struct Formula {
    /* OPERATOR_AND, OPERATOR_OR, OPERATOR_NOT with only `left`, or a comparison. */
    Operator operation;
    const struct Formula *left, *right;
    Quantity *quantity;
    int64_t number;
    uint32_t size; /* in nodes, at most LIMIT_REVIEW_NODES */
} Formula;

const Formula *formula_compare(Task *task, Quantity *quantity, Operator comparison, int64_t number);
/* One of which nothing is known. */
const Formula *formula_unknown(Task *task);
/* `right` is NULL for OPERATOR_NOT. What would be too large is unknown. */
const Formula *formula_join(Task *task, Operator operation, const Formula *left,
                            const Formula *right);

enum { CAN_BE_FALSE = 1, CAN_BE_TRUE = 2, CAN_BE_EITHER = CAN_BE_FALSE | CAN_BE_TRUE };

/* Exact, except that it gives CAN_BE_EITHER once `work` has been counted down to 0. */
unsigned formula_outcomes(const Formula *formula, size_t *work);

#endif
