/* A term is evaluated straight into disjunctive normal form. Parts without clocks become true or
 * false on the spot, and negation is pushed down to the comparisons. Operands are read from the
 * left and only as far as C would, so an index that an earlier operand guards is no fault. */
#include "core/model/program/cases.h"

#include <string.h>

#include "core/base/limits.h"

static const Conjunction no_constraints;
const Condition cases_true = {&no_constraints, 1};

/* Adds to a conjunction that has room for one more. False if that makes it empty. */
static bool tighten(Constraint *items, uint32_t *count, Constraint added) {
    Constraint *same = NULL;
    for (Constraint *known = items; known < items + *count; known++) {
        if (known->left == added.left && known->right == added.right)
            same = known;
        else if (known->left == added.right && known->right == added.left &&
                 bound_add(known->bound, added.bound) < BOUND_ZERO)
            return false;
    }
    if (!same)
        items[(*count)++] = added;
    else if (added.bound < same->bound)
        same->bound = added.bound;
    return true;
}

static bool conjoin(Scratch *scratch, Conjunction left, Conjunction right, Conjunction *both) {
    Constraint *items = SCRATCH_ARRAY(scratch, Constraint, left.count + right.count);
    uint32_t count = left.count;
    for (uint32_t i = 0; i < left.count; i++)
        items[i] = left.items[i];
    for (uint32_t i = 0; i < right.count; i++)
        if (!tighten(items, &count, right.items[i]))
            return false;
    *both = (Conjunction){items, count};
    return true;
}

bool conjunction_implies(Conjunction conjunction, Constraint constraint) {
    for (uint32_t i = 0; i < conjunction.count; i++)
        if (conjunction.items[i].left == constraint.left &&
            conjunction.items[i].right == constraint.right)
            return conjunction.items[i].bound <= constraint.bound;
    return false;
}

static bool includes(Conjunction wider, Conjunction narrower) {
    for (uint32_t i = 0; i < wider.count; i++)
        if (!conjunction_implies(narrower, wider.items[i]))
            return false;
    return true;
}

typedef struct {
    Scratch *scratch;
    Conjunction *items;
    uint32_t count, capacity;
} Union;

static void unite(Union *cases, Conjunction added) {
    task_check(cases->scratch->task);
    for (uint32_t i = 0; i < cases->count; i++)
        if (includes(cases->items[i], added))
            return;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < cases->count; i++)
        if (!includes(added, cases->items[i]))
            cases->items[kept++] = cases->items[i];
    if (kept == LIMIT_GUARD_CASES)
        failure_raise(FAILURE_LIMIT,
                      "a guard over clocks splits into more than %d cases (LIMIT_GUARD_CASES)",
                      LIMIT_GUARD_CASES);
    if (kept == cases->capacity) {
        cases->capacity = 2 * kept + 1;
        Conjunction *items = SCRATCH_ARRAY(cases->scratch, Conjunction, cases->capacity);
        if (kept)
            memcpy(items, cases->items, kept * sizeof *items);
        cases->items = items;
    }
    cases->items[kept] = added;
    cases->count = kept + 1;
}

static void unite_all(Union *cases, Condition added) {
    for (uint32_t i = 0; i < added.count; i++)
        unite(cases, added.items[i]);
}

static Condition finish(const Union *cases) {
    return (Condition){cases->items, cases->count};
}

Condition cases_and(Scratch *scratch, Condition left, Condition right) {
    if (cases_are_true(left))
        return right;
    if (cases_are_true(right))
        return left;
    Union cases = {.scratch = scratch};
    for (uint32_t i = 0; i < left.count; i++) {
        for (uint32_t j = 0; j < right.count; j++) {
            Conjunction both;
            if (conjoin(scratch, left.items[i], right.items[j], &both))
                unite(&cases, both);
        }
    }
    return finish(&cases);
}

Condition cases_or(Scratch *scratch, Condition left, Condition right) {
    if (left.count == 0)
        return right;
    Union cases = {.scratch = scratch};
    unite_all(&cases, left);
    unite_all(&cases, right);
    return finish(&cases);
}

static Condition of_constraint(Scratch *scratch, Clock left, Clock right, Bound bound) {
    /* No clock is negative, so some bounds decide the matter by themselves. */
    if ((left == right || left == 0) && bound >= BOUND_ZERO)
        return cases_true;
    if ((left == right || right == 0) && bound < BOUND_ZERO)
        return CASES_FALSE;
    Constraint *constraint = SCRATCH_ARRAY(scratch, Constraint, 1);
    *constraint = (Constraint){left, right, bound};
    Conjunction *conjunction = SCRATCH_ARRAY(scratch, Conjunction, 1);
    *conjunction = (Conjunction){constraint, 1};
    return (Condition){conjunction, 1};
}

Condition cases_of_constraint(Scratch *scratch, Constraint constraint) {
    return of_constraint(scratch, constraint.left, constraint.right, constraint.bound);
}

Condition cases_not(Scratch *scratch, Condition cases) {
    Condition outside = cases_true;
    for (uint32_t i = 0; i < cases.count && outside.count; i++) {
        Union broken = {.scratch = scratch};
        for (uint32_t j = 0; j < cases.items[i].count; j++) {
            Constraint held = cases.items[i].items[j];
            unite_all(&broken,
                      of_constraint(scratch, held.right, held.left, BOUND_NEGATE(held.bound)));
        }
        outside = cases_and(scratch, outside, finish(&broken));
    }
    return outside;
}

static Condition of_comparison(Scratch *scratch, Clock left, Clock right, Operator comparison,
                               int32_t value) {
    switch (comparison) {
    case OPERATOR_LESS:
        return of_constraint(scratch, left, right, BOUND_BELOW(value));
    case OPERATOR_AT_MOST:
        return of_constraint(scratch, left, right, BOUND_UP_TO(value));
    case OPERATOR_AT_LEAST:
        return of_constraint(scratch, right, left, BOUND_UP_TO(-value));
    case OPERATOR_GREATER:
        return of_constraint(scratch, right, left, BOUND_BELOW(-value));
    case OPERATOR_EQUAL:
        return cases_and(scratch, of_comparison(scratch, left, right, OPERATOR_AT_LEAST, value),
                         of_comparison(scratch, left, right, OPERATOR_AT_MOST, value));
    default:
        return cases_or(scratch, of_comparison(scratch, left, right, OPERATOR_LESS, value),
                        of_comparison(scratch, left, right, OPERATOR_GREATER, value));
    }
}

static Condition of_clock_term(Scratch *scratch, Machine *machine, const Term *term, bool negated) {
    Clock left = (Clock)machine_evaluate(machine, term->first);
    Clock right = (Clock)machine_evaluate(machine, term->first->next);
    int32_t value = machine_evaluate(machine, term->last);
    if (right == 0 && value < 0)
        value = -1;
    if (value > (int32_t)term->size || (right && value < -(int32_t)term->size))
        machine_fail(machine, "the clock %s is compared with %d, past %u (LIMIT_CLOCK_CONSTANT)",
                     machine->clock_names[left], value, term->size);
    if (machine_failed(machine))
        return cases_true;
    return of_comparison(scratch, left, right,
                         negated ? operator_negated(term->operation) : term->operation, value);
}

static Condition evaluate(Scratch *scratch, Machine *machine, const Term *term, bool negated);

static Condition of_all(Scratch *scratch, Machine *machine, const Term *term, bool negated) {
    Condition all = cases_true;
    for (const Term *operand = term->first; operand && all.count && !machine_failed(machine);
         operand = operand->next)
        all = cases_and(scratch, all, evaluate(scratch, machine, operand, negated));
    return all;
}

static Condition of_any(Scratch *scratch, Machine *machine, const Term *term, bool negated) {
    Union any = {.scratch = scratch};
    for (const Term *operand = term->first; operand && !cases_are_true(finish(&any));
         operand = operand->next) {
        Condition cases = evaluate(scratch, machine, operand, negated);
        if (machine_failed(machine))
            return cases_and(scratch, cases_not(scratch, finish(&any)), cases);
        unite_all(&any, cases);
    }
    return finish(&any);
}

static Condition of_choice(Scratch *scratch, Machine *machine, const Term *term, bool negated) {
    Condition chosen = evaluate(scratch, machine, term->first, false);
    Condition either = CASES_FALSE;
    for (const Term *branch = term->first->next; branch && !machine_failed(machine);
         branch = branch->next) {
        Condition where = branch->next ? chosen : cases_not(scratch, chosen);
        if (where.count)
            where = cases_and(scratch, where, evaluate(scratch, machine, branch, negated));
        if (machine_failed(machine))
            return where;
        either = cases_or(scratch, either, where);
    }
    return machine_failed(machine) ? chosen : either;
}

static Condition evaluate(Scratch *scratch, Machine *machine, const Term *term, bool negated) {
    if (!(term->traits & TRAIT_CLOCKED)) {
        bool holds = (machine_evaluate(machine, term) != 0) != negated;
        return holds || machine_failed(machine) ? cases_true : CASES_FALSE;
    }
    if (term->kind == TERM_CONSTRAINT)
        return of_clock_term(scratch, machine, term, negated);
    if (term->kind == TERM_NOT)
        return evaluate(scratch, machine, term->first, !negated);
    if (term->kind == TERM_CONDITIONAL)
        return of_choice(scratch, machine, term, negated);
    return ((term->kind == TERM_AND) != negated ? of_all : of_any)(scratch, machine, term, negated);
}

Condition cases_of_term(Scratch *scratch, Machine *machine, const Term *term) {
    return evaluate(scratch, machine, term, false);
}
