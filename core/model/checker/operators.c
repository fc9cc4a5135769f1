/* Operators on data and on clocks. */
#include "core/base/limits.h"
#include "core/model/checker/checker.h"

static Value truth_value(Term *term) {
    return (Value){.type = &type_bool, .term = term};
}

static Value as_clock_sum(Checker *checker, const Syntax *at, Value value) {
    if (value.form == FORM_CLOCK_SUM)
        return value;
    Value sum = {.type = &type_clock, .form = FORM_CLOCK_SUM};
    if (value.type->kind == TYPE_CLOCK && value.form == FORM_PLAIN) {
        sum.added = checker_read(checker, value);
        sum.term = term_constant(checker->task, 0);
    } else {
        sum.term = checker_as_integer(checker, at, value);
    }
    return sum;
}

static Value swap_clocks(Value sum) {
    Term *added = sum.added;
    sum.added = sum.subtracted;
    sum.subtracted = added;
    return sum;
}

/* Gives `left` the clocks of both sums. False if there are too many: `left` is then the result. */
static bool gather_clocks(Checker *checker, const Syntax *at, Value *left, Value right) {
    if ((left->added && right.added) || (left->subtracted && right.subtracted)) {
        Term *effects = checker_double(checker, left->term, right.term).term;
        *left = (Value){.type = &type_int,
                        .term = checker_misused_clock(
                            checker, at, effects,
                            "clocks cannot be added up: compare one clock, or the difference of "
                            "two, with an integer")};
        return false;
    }
    left->added = left->added ? left->added : right.added;
    left->subtracted = left->subtracted ? left->subtracted : right.subtracted;
    return true;
}

static Term *difference(Checker *checker, Term *left, Term *right) {
    return term_is_constant(right, 0)
               ? left
               : term_arithmetic(checker->task, OPERATOR_SUBTRACT, left, right);
}

bool checker_within_clock_limit(Checker *checker, const Syntax *at, const Term *value) {
    if (value->kind != TERM_CONSTANT ||
        (value->value <= LIMIT_CLOCK_CONSTANT && value->value >= -LIMIT_CLOCK_CONSTANT))
        return true;
    checker_error(checker, at,
                  "%d is past the limit of %d for a clock (LIMIT_CLOCK_CONSTANT): choose a larger "
                  "unit of time",
                  value->value, LIMIT_CLOCK_CONSTANT);
    return false;
}

static Value compare_clocks(Checker *checker, const Syntax *at, Operator comparison, Value left,
                            Value right) {
    if (!checker->context.reads_clocks)
        return truth_value(checker_misused_clock(
            checker, at, checker_double(checker, left.term, right.term).term,
            "clocks can only be compared in guards, invariants and purposes"));
    if (!gather_clocks(checker, at, &left, swap_clocks(right)))
        return checker_broken(checker);
    bool mirrors = !left.added;
    Term *bound = mirrors ? difference(checker, left.term, right.term)
                          : difference(checker, right.term, left.term);
    if (!checker_within_clock_limit(checker, at, bound))
        return checker_broken(checker);
    if (mirrors)
        left = swap_clocks(left);
    Term *second = left.subtracted ? left.subtracted : term_constant(checker->task, 0);
    Term *term = term_append(term_pair(checker->task, TERM_CONSTRAINT, left.added, second), bound);
    term->operation = mirrors ? operator_mirrored(comparison) : comparison;
    term->traits |= TRAIT_CLOCKED;
    term->size = LIMIT_CLOCK_CONSTANT;
    return truth_value(term);
}

/* The operands of one operator, and where each stands. */
typedef struct {
    Value left, right;
    const Syntax *left_at, *right_at;
} Operands;

static Value apply_to_clocks(Checker *checker, Operator operation, const Operands *operands) {
    Value left = as_clock_sum(checker, operands->left_at, operands->left);
    Value right = as_clock_sum(checker, operands->right_at, operands->right);
    if (left.term->kind == TERM_BROKEN || right.term->kind == TERM_BROKEN)
        return checker_broken(checker);
    if (operator_compares(operation))
        return compare_clocks(checker, operands->left_at, operation, left, right);
    if (!gather_clocks(checker, operands->left_at, &left,
                       operation == OPERATOR_ADD ? right : swap_clocks(right)))
        return left;
    left.term = term_arithmetic(checker->task, operation, left.term, right.term);
    return left;
}

static Value compare_compounds(Checker *checker, Operator operation, const Operands *operands) {
    const Type *type = operands->left.type;
    if (!type_matches(type, operands->right.type) || type->has_handles || type->has_doubles)
        return checker_error(checker, operands->left_at,
                             "only arrays or structs of integers and booleans that have the same "
                             "shape can be compared");
    Term *same = term_pair(checker->task, TERM_SAME, operands->left.term, operands->right.term);
    return truth_value(operation == OPERATOR_EQUAL ? same : term_not(checker->task, same));
}

/* The rate of a hybrid clock never matters. That of a clock may, unless it is 1. */
static Value state_rate(Checker *checker, const Syntax *at, Value clock, Value rate) {
    static const char MESSAGE[] = "stopwatches are not supported, nor is any rate but 1, for a "
                                  "clock that can be compared before it is set again";
    if (clock.type->kind == TYPE_DOUBLE ||
        (type_is_number(rate.type) && term_is_constant(checker_read(checker, rate), 1)))
        return truth_value(term_constant(checker->task, 1));
    return truth_value(checker_defer(checker, TERM_RATE, checker_read(checker, clock),
                                     (DeferredError){at, MESSAGE}));
}

static Value apply_to_doubles(Checker *checker, Operator operation, const Operands *operands) {
    bool is_left = operands->left.type->kind == TYPE_DOUBLE;
    Value result = checker_double(checker, operands->left.term, operands->right.term);
    if (operator_compares(operation) && checker->context.reads_clocks)
        return truth_value(checker_double_as_integer(
            checker, is_left ? operands->left_at : operands->right_at, result));
    return result;
}

static Value apply_binary(Checker *checker, Operator operation, const Operands *operands) {
    const Value *left = &operands->left;
    const Value *right = &operands->right;
    if (left->type->kind == TYPE_BROKEN || right->type->kind == TYPE_BROKEN)
        return checker_broken(checker);
    if (operation == OPERATOR_EQUAL && left->form == FORM_RATE)
        return state_rate(checker, operands->left_at, *left, *right);
    if (operation == OPERATOR_EQUAL && right->form == FORM_RATE)
        return state_rate(checker, operands->right_at, *right, *left);
    if (left->type->kind == TYPE_DOUBLE || right->type->kind == TYPE_DOUBLE)
        return apply_to_doubles(checker, operation, operands);
    bool compares = operator_compares(operation);
    if ((left->type->kind == TYPE_CLOCK || right->type->kind == TYPE_CLOCK) &&
        (compares || operation == OPERATOR_ADD || operation == OPERATOR_SUBTRACT))
        return apply_to_clocks(checker, operation, operands);
    if (type_is_compound(left->type) &&
        (operation == OPERATOR_EQUAL || operation == OPERATOR_UNEQUAL))
        return compare_compounds(checker, operation, operands);
    Term *first = checker_as_integer(checker, operands->left_at, *left);
    Term *second = checker_as_integer(checker, operands->right_at, *right);
    return (Value){.type = compares ? &type_bool : &type_int,
                   .term = term_arithmetic(checker->task, operation, first, second)};
}

static Value check_unless(Checker *checker, const Syntax *syntax, bool is_dead) {
    bool was_dead = checker->context.is_dead;
    checker->context.is_dead |= is_dead;
    Value value = checker_value(checker, syntax);
    checker->context.is_dead = was_dead;
    return value;
}

static Term *extend_logic(Checker *checker, TermKind kind, Term *left, const Syntax *syntax) {
    bool decided = left->kind == TERM_CONSTANT && (left->value != 0) == (kind == TERM_OR);
    Term *right = checker_as_truth(checker, syntax, check_unless(checker, syntax, decided));
    return checker_within_depth(checker, syntax, term_logic(checker->task, kind, left, right));
}

/* A rate is never worked out, so it may be made from anything. */
static Value check_right_side(Checker *checker, const Syntax *syntax, Value left) {
    bool reads_clocks = checker->context.reads_clocks;
    checker->context.reads_clocks &= left.form != FORM_RATE;
    Value value = checker_value(checker, syntax);
    checker->context.reads_clocks = reads_clocks;
    return value;
}

Value checker_chain(Checker *checker, const Syntax *chain) {
    Operands operands = {.left = checker_value(checker, chain->first), .left_at = chain->first};
    for (const Syntax *next = chain->first->next; next; next = next->next) {
        Operator joint = next->joint;
        if (joint == OPERATOR_AND || joint == OPERATOR_OR || joint == OPERATOR_IMPLY) {
            Term *left = checker_as_truth(checker, chain->first, operands.left);
            if (joint == OPERATOR_IMPLY)
                left = term_not(checker->task, left);
            operands.left = truth_value(
                extend_logic(checker, joint == OPERATOR_AND ? TERM_AND : TERM_OR, left, next));
        } else {
            operands.right = check_right_side(checker, next, operands.left);
            operands.right_at = next;
            operands.left = apply_binary(checker, joint, &operands);
            operands.left.term = checker_within_depth(checker, next, operands.left.term);
        }
        operands.left.term->origin = checker_excerpt(chain->first, next);
    }
    return operands.left;
}

Value checker_unary(Checker *checker, const Syntax *syntax) {
    Value operand = checker_value(checker, syntax->first);
    if (syntax->operation == OPERATOR_NOT)
        return truth_value(
            term_not(checker->task, checker_as_truth(checker, syntax->first, operand)));
    Operands operands = {{.type = &type_int, .term = term_constant(checker->task, 0)},
                         operand,
                         syntax,
                         syntax->first};
    return apply_binary(checker, syntax->operation, &operands);
}

/* The chosen array or struct is copied, so that the result is one place. */
static Value choose_compound(Checker *checker, const Syntax *syntax, Term *condition, Value then,
                             Value otherwise) {
    const Variable *chosen = checker_local(checker, "the result of ?:", then.type);
    Term *first = checker_store(checker, syntax, checker_whole(checker, chosen), then);
    Term *second = checker_store(checker, syntax, checker_whole(checker, chosen), otherwise);
    Value result = checker_whole(checker, chosen);
    term_append(result.term, term_conditional(checker->task, condition, first, second));
    result.is_read_only = true;
    return result;
}

/* In an update, UPPAAL takes the value of a clock for a double. */
static bool is_double_beside(const Checker *checker, Value value, Value other) {
    return value.type->kind == TYPE_DOUBLE ||
           (value.type->kind == TYPE_CLOCK && checker->uppaal_semantics &&
            !checker->context.reads_clocks &&
            (value.form == FORM_CLOCK_SUM || type_is_number(other.type)));
}

static Value choose_double(Checker *checker, Term *condition, Value then, Value otherwise) {
    Term *choice =
        term_conditional(checker->task, condition, checker_double(checker, then.term, NULL).term,
                         checker_double(checker, otherwise.term, NULL).term);
    return checker_double(checker, choice, NULL);
}

Value checker_conditional(Checker *checker, const Syntax *syntax) {
    const Syntax *middle = syntax->first->next;
    Term *condition =
        checker_as_truth(checker, syntax->first, checker_value(checker, syntax->first));
    bool is_decided = condition->kind == TERM_CONSTANT;
    Value then = check_unless(checker, middle, is_decided && !condition->value);
    Value otherwise = check_unless(checker, syntax->last, is_decided && condition->value);
    if (then.type->kind == TYPE_BROKEN || otherwise.type->kind == TYPE_BROKEN)
        return checker_broken(checker);
    if (is_double_beside(checker, then, otherwise) || is_double_beside(checker, otherwise, then))
        return choose_double(checker, condition, then, otherwise);
    if (!type_matches(then.type, otherwise.type))
        return checker_error(checker, syntax,
                             "the two results of ?: are %s and %s, which do not match",
                             type_noun(then.type), type_noun(otherwise.type));
    if (is_decided)
        return condition->value ? then : otherwise;
    if (!type_is_number(then.type))
        condition = checker_as_integer(checker, syntax->first, truth_value(condition));
    if (type_is_compound(then.type))
        return choose_compound(checker, syntax, condition, then, otherwise);
    if (then.form != FORM_PLAIN || otherwise.form != FORM_PLAIN)
        return checker_error(checker, syntax, "?: cannot choose between sums or rates of clocks");
    return (Value){.type = then.type,
                   .term = term_conditional(checker->task, condition, checker_read(checker, then),
                                            checker_read(checker, otherwise))};
}

/* Always spelt out, since `P(i).done` and `x[i] < 3` need a constant i. */
Value checker_quantifier(Checker *checker, const Syntax *syntax) {
    const Type *range = checker_range(checker, syntax->first);
    if (!range)
        return checker_broken(checker);
    Scope *outer = checker->context.scope;
    Scope scope = {.parent = outer};
    checker->context.scope = &scope;
    Symbol *bound =
        checker_define(checker, syntax, (Symbol){.kind = SYMBOL_CONSTANT, .type = range});
    Operator operation = syntax->operation;
    Term *result = term_constant(checker->task, operation == OPERATOR_AND);
    size_t errors = checker->diagnostics->error_count, nodes = checker->nodes_checked;
    for (int64_t value = range->least;
         value <= range->greatest && checker->diagnostics->error_count == errors; value++) {
        bound->value = (int32_t)value;
        result = operation == OPERATOR_ADD
                     ? term_arithmetic(checker->task, operation, result,
                                       checker_integer(checker, syntax->last))
                     : extend_logic(checker, operation == OPERATOR_AND ? TERM_AND : TERM_OR, result,
                                    syntax->last);
        if (value == range->least)
            checker_foresee(checker, syntax, nodes, type_value_count(range));
    }
    checker->context.scope = outer;
    return (Value){.type = operation == OPERATOR_ADD ? &type_int : &type_bool, .term = result};
}
