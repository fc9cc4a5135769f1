/* A term is copied from its leaves up, and each copy that stands at one of the mutation's sites is
 * edited. A function that it calls is copied once, so that only the chosen edges call the faulty
 * one. Functions cannot recurse, so a copy may use the original's locals. */
#include "core/base/limits.h"
#include "core/mutate/faults/mutation.h"

typedef struct {
    uintptr_t start, end, kind;
} SiteKey;

static SiteKey key_of(const Term *term) {
    return (SiteKey){(uintptr_t)term->origin.start, (uintptr_t)term->origin.end, term->kind};
}

uint32_t site_number(Task *task, Interner *sites, const Term *term) {
    SiteKey key = key_of(term);
    return interner_add(task, sites, &key, sizeof key);
}

bool sites_hold(const Interner *sites, const Term *term) {
    SiteKey key = key_of(term);
    return term->origin.start && interner_find(sites, &key, sizeof key) != NO_INDEX;
}

Rewriter rewriter_new(Checker *checker, const Mutation *mutation, int32_t size) {
    return (Rewriter){
        checker, mutation, size < LIMIT_CLOCK_CONSTANT ? size : LIMIT_CLOCK_CONSTANT,
        NEW_ARRAY(checker->scratch, const Function *, checker->inventory->function_count)};
}

static Term *with_constant(Task *task, Term *left, Operator operation, int32_t right) {
    return term_arithmetic(task, operation, left, term_constant(task, right));
}

static Term *sum_within(Task *task, Term *term, int32_t amount, Interval range) {
    term = with_constant(task, term, OPERATOR_ADD, amount);
    return amount < 0 ? with_constant(task, term, OPERATOR_MAXIMUM, range.least)
                      : with_constant(task, term, OPERATOR_MINIMUM, range.greatest);
}

static void move_bound(Task *task, Term *constraint, int32_t amount) {
    Term *subtracted = constraint->first->next;
    Interval range = {term_is_constant(subtracted, 0) ? 0 : -LIMIT_CLOCK_CONSTANT,
                      LIMIT_CLOCK_CONSTANT};
    subtracted->next = constraint->last = sum_within(task, constraint->last, amount, range);
}

static Term *edited(const Rewriter *rewriter, Term *term) {
    Task *task = rewriter->checker->task;
    const Mutation *mutation = rewriter->mutation;
    switch (mutation->edit) {
    case EDIT_MOVE_BOUND:
        move_bound(task, term, mutation->value * rewriter->size);
        return term;
    case EDIT_COMPARE:
        term->operation = (Operator)mutation->value;
        return term;
    case EDIT_SWAP_CONNECTIVE:
        term->kind = term->kind == TERM_AND ? TERM_OR : TERM_AND;
        return term;
    case EDIT_ADD:
        return sum_within(task, term, mutation->value, mutation->range);
    case EDIT_STEP:
        term->last->value = mutation->value;
        return term;
    case EDIT_REPLACE:
        return term_constant(task, mutation->value);
    case EDIT_NEGATE:
        return term_not(task, term);
    case EDIT_SKIP_RESET:
        return term->last; /* in x = y = 0, that is the other reset */
    default:
        return term;
    }
}

static const Function *copy_function(Rewriter *rewriter, const Function *function) {
    if (!rewriter->copies[function->number]) {
        Function *copy = COPY_ARRAY(rewriter->checker->task, function, 1);
        copy->number = rewriter->checker->inventory->function_count++;
        copy->body = rewriter_copy(rewriter, function->body);
        rewriter->copies[function->number] = copy;
    }
    return rewriter->copies[function->number];
}

Term *rewriter_copy(Rewriter *rewriter, const Term *term) {
    if (!term)
        return NULL;
    task_check(rewriter->checker->scratch);
    const Mutation *mutation = rewriter->mutation;
    Term *copy = COPY_ARRAY(rewriter->checker->task, term, 1);
    copy->first = copy->last = copy->next = NULL;
    for (const Term *operand = term->first; operand; operand = operand->next)
        term_append(copy, rewriter_copy(rewriter, operand));
    copy->traits = term->traits;
    if (term->kind == TERM_CALL)
        copy->function = copy_function(rewriter, term->function);
    if (sites_hold(&mutation->sites, term)) {
        copy = edited(rewriter, copy);
        copy->joint = mutation->edit == EDIT_JOIN ? (Operator)mutation->value : term->joint;
    }
    return copy;
}
