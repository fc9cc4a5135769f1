/* Cases: what a guard says about clocks, once its data is known, as a union of conjunctions.
 *
 * No case has a constraint that always holds, two on the same pair of clocks in the same order, or
 * two that contradict each other outright. Results live in the scratch, or are among the operands.
 * More than LIMIT_GUARD_CASES raise FAILURE_LIMIT. */
#ifndef TACTUS_MODEL_PROGRAM_CASES_H
#define TACTUS_MODEL_PROGRAM_CASES_H

#include "core/model/program/scratch.h"
#include "core/model/terms/machine.h"

extern const Condition cases_true;
#define CASES_FALSE ((Condition){0})

static inline bool cases_are_true(Condition cases) {
    return cases.count == 1 && cases.items[0].count == 0;
}

/* True if the constraint is among those of one case, as it is or tighter. */
bool conjunction_implies(Conjunction conjunction, Constraint constraint);

Condition cases_and(Scratch *scratch, Condition left, Condition right);
Condition cases_or(Scratch *scratch, Condition left, Condition right);
Condition cases_not(Scratch *scratch, Condition cases);
/* Its two clocks may be the same. */
Condition cases_of_constraint(Scratch *scratch, Constraint constraint);

/* Where the term holds. If the machine fails, it is where evaluation gets as far as the fault. */
Condition cases_of_term(Scratch *scratch, Machine *machine, const Term *term);

#endif
