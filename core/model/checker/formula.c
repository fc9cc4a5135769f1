/* A quantity that occurs once can make its comparison come out either way, whatever the others do,
 * so it needs no value. Each of the others is given every value at or next to one of its numbers,
 * which meets every class of values that the formula can tell apart. Values are doubled, so that
 * the odd ones stand for those between integers. */
#include "core/model/checker/formula.h"

#include "core/model/terms/term.h"

const Formula *formula_compare(Task *task, Quantity *quantity, Operator comparison,
                               int64_t number) {
    Formula formula = {.operation = comparison, .quantity = quantity, .number = number, .size = 1};
    return COPY_ARRAY(task, &formula, 1);
}

const Formula *formula_unknown(Task *task) {
    Quantity *quantity = NEW(task, Quantity);
    quantity->greatest = 1;
    return formula_compare(task, quantity, OPERATOR_EQUAL, 1);
}

const Formula *formula_join(Task *task, Operator operation, const Formula *left,
                            const Formula *right) {
    Formula formula = {.operation = operation,
                       .left = left,
                       .right = right,
                       .size = 1 + left->size + (right ? right->size : 0)};
    return formula.size > LIMIT_REVIEW_NODES ? formula_unknown(task)
                                             : COPY_ARRAY(task, &formula, 1);
}

static unsigned outcome_at(const Formula *atom, int64_t doubled_value) {
    int64_t difference = doubled_value - 2 * atom->number;
    return operator_apply_wide(atom->operation, (difference > 0) - (difference < 0), 0)
               ? CAN_BE_TRUE
               : CAN_BE_FALSE;
}

/* The doubled value just below, at or just above the atom's number, as far as there is one. */
static int64_t value_near(const Formula *atom, int64_t side) {
    const Quantity *quantity = atom->quantity;
    int64_t value = 2 * atom->number + (quantity->is_real ? side : 2 * side);
    return value < 2 * quantity->least      ? 2 * quantity->least
           : value > 2 * quantity->greatest ? 2 * quantity->greatest
                                            : value;
}

static unsigned negated(unsigned outcomes) {
    return outcomes == CAN_BE_EITHER ? outcomes : outcomes ^ CAN_BE_EITHER;
}

static unsigned evaluate(const Formula *formula) {
    if (formula->quantity && formula->quantity->uses > 1)
        return outcome_at(formula, formula->quantity->doubled_value);
    if (formula->quantity)
        return outcome_at(formula, value_near(formula, -1)) |
               outcome_at(formula, value_near(formula, 0)) |
               outcome_at(formula, value_near(formula, 1));
    unsigned left = evaluate(formula->left);
    if (formula->operation == OPERATOR_NOT)
        return negated(left);
    unsigned right = evaluate(formula->right);
    unsigned decisive = formula->operation == OPERATOR_AND ? CAN_BE_FALSE : CAN_BE_TRUE;
    return ((left | right) & decisive) | (left & right & ~decisive);
}

typedef struct {
    const Formula *formula;
    const Formula *atoms[LIMIT_REVIEW_NODES];
    uint32_t atom_count;
    Quantity *repeated[LIMIT_REVIEW_NODES];
    uint32_t repeated_count;
    size_t work;
    unsigned outcomes;
} Decision;

static void gather(Decision *decision, const Formula *formula) {
    if (formula->quantity) {
        decision->atoms[decision->atom_count++] = formula;
        if (++formula->quantity->uses == 2)
            decision->repeated[decision->repeated_count++] = formula->quantity;
        return;
    }
    gather(decision, formula->left);
    if (formula->right)
        gather(decision, formula->right);
}

/* Tries the values of the repeated quantities from this one on. */
static void try_values(Decision *decision, uint32_t index) {
    if (index == decision->repeated_count) {
        bool can_afford = decision->work >= decision->formula->size;
        decision->work -= can_afford ? decision->formula->size : decision->work;
        decision->outcomes |= can_afford ? evaluate(decision->formula) : CAN_BE_EITHER;
        return;
    }
    for (uint32_t i = 0; i < decision->atom_count; i++) {
        const Formula *atom = decision->atoms[i];
        if (atom->quantity != decision->repeated[index])
            continue;
        for (int side = -1; side <= 1 && decision->outcomes != CAN_BE_EITHER; side++) {
            atom->quantity->doubled_value = value_near(atom, side);
            try_values(decision, index + 1);
        }
    }
}

unsigned formula_outcomes(const Formula *formula, size_t *work) {
    if (*work == 0)
        return CAN_BE_EITHER;
    size_t share = *work < LIMIT_REVIEW_WORK_FOR_ONE ? *work : LIMIT_REVIEW_WORK_FOR_ONE;
    Decision decision = {.formula = formula, .work = share};
    gather(&decision, formula);
    try_values(&decision, 0);
    for (uint32_t i = 0; i < decision.atom_count; i++)
        decision.atoms[i]->quantity->uses = 0;
    *work -= share - decision.work;
    return decision.outcomes;
}
