/* Conditions that are constant by accident, such as `n == 1 || 2` and `x > 3 && x < 1`.
 *
 * This reads the syntax and not the terms, in which constants and parameters have been folded: a
 * guard that is constant for one value of those is meant to be. So every name is taken to have any
 * value that its declaration allows, and the condition becomes a formula (formula.h). The innermost
 * part that has only one outcome is reported, and counts as unknown from then on. `true`, `false`
 * and bounds that merely repeat a range, as `x >= 0` does, are taken to be on purpose. */
#include <ctype.h>
#include <string.h>

#include "core/model/checker/checker.h"
#include "core/model/checker/formula.h"
#include "core/model/syntax/cures.h"

enum { LONGEST_QUOTED = 120 };

typedef struct {
    Checker *checker;
    Task *task;
    const char *text;
    Interner names;
    VECTOR(Quantity *) quantities;
} Review;

/* What is known of an expression: that it is a number, that it is a truth, or neither. */
typedef struct {
    const Syntax *first, *last; /* the same, unless it is a part of a chain */
    bool is_number;
    int32_t number;
    const Formula *truth;
} Operand;

static const char *quoted(const Review *review, Operand operand) {
    const char *start = review->text + operand.first->text_start;
    size_t length = operand.last->text_end - operand.first->text_start;
    if (length <= LONGEST_QUOTED)
        return task_format(review->task, "\"%.*s\"", (int)length, start);
    for (length = LONGEST_QUOTED; length && ((unsigned char)start[length] & 0xC0) == 0x80;)
        length--;
    return task_format(review->task, "\"%.*s...\"", (int)length, start);
}

static Operand spanning(Operand left, Operand right, const Formula *truth) {
    return (Operand){.first = left.first, .last = right.last, .truth = truth};
}

static Operand unknown(const Review *review, Operand operand) {
    return spanning(operand, operand, formula_unknown(review->task));
}

static Operand report(Review *review, Operand whole, bool holds, const char *why) {
    checker_warn(review->checker, whole.first, "%s is %s true%s", quoted(review, whole),
                 holds ? "always" : "never", why);
    return unknown(review, whole);
}

/* Its text without the spaces that can be left out. A long one is told by where it stands. */
static const char *key_of(const Review *review, Operand operand) {
    uint32_t start = operand.first->text_start, end = operand.last->text_end;
    if (end <= start || end - start > LONGEST_QUOTED)
        return task_format(review->task, "%u %u %u", operand.first->start, start, end);
    char *key = task_alloc(review->task, end - start + 1, 1), *next = key;
    bool in_quotes = false;
    for (const char *at = review->text + start; at < review->text + end; at++) {
        in_quotes ^= *at == '"';
        if (in_quotes || !isspace((unsigned char)*at))
            *next++ = *at;
    }
    return key;
}

static Quantity *quantity_named(Review *review, const char *key, Quantity values) {
    uint32_t index = interner_add_string(review->task, &review->names, key);
    if (index == review->quantities.count)
        VECTOR_PUSH(review->task, review->quantities, COPY_ARRAY(review->task, &values, 1));
    return review->quantities.items[index];
}

static const Quantity ANY_VALUE = {.least = INT32_MIN * INT64_C(2), .greatest = UINT32_MAX};

/* The process that a member belongs to, or NULL. */
static const Namespace *process_of(const Review *review, const Syntax *member) {
    const Checker *checker = review->checker;
    const Syntax *owner = member->first;
    if (owner->kind != SYNTAX_NAME && owner->kind != SYNTAX_CALL)
        return NULL;
    const Symbol *symbol = scope_find(checker->context.scope, owner->name);
    if (symbol && symbol->type && symbol->type->kind == TYPE_STRUCT)
        return NULL;
    const char *text = review->text + member->text_start;
    Text name = {.task = review->task};
    text_add(&name, owner->name);
    if (owner->kind == SYNTAX_CALL)
        text_add_bytes(&name, text + strcspn(text, "("),
                       strcspn(text, ")") + 1 - strcspn(text, "("));
    uint32_t index = interner_find_string(&checker->process_names, name.bytes);
    return index == NO_INDEX ? NULL : checker->processes.items[index];
}

/* The type of a variable or of a part of one, or NULL. */
static const Type *type_of(const Review *review, const Syntax *syntax) {
    const Symbol *symbol = NULL;
    if (syntax->kind == SYNTAX_INDEX) {
        const Type *array = type_of(review, syntax->first);
        return array ? array->element : NULL;
    }
    if (syntax->kind == SYNTAX_NAME)
        symbol = scope_find(review->checker->context.scope, syntax->name);
    const Namespace *process = syntax->kind == SYNTAX_MEMBER ? process_of(review, syntax) : NULL;
    if (process)
        symbol = scope_find_own(&process->scope, syntax->name);
    return symbol && symbol->kind == SYMBOL_PLACE ? symbol->type : NULL;
}

/* In a template, the range of a local may depend on the parameters. Functions test the ranges of
 * their arguments on purpose. */
static bool has_fixed_range(const Review *review, const Syntax *syntax) {
    const Checker *checker = review->checker;
    while (syntax->kind == SYNTAX_INDEX)
        syntax = syntax->first;
    if (checker->context.function)
        return false;
    if (!checker->uppaal_semantics || syntax->kind != SYNTAX_NAME)
        return true;
    return scope_find(checker->context.scope, syntax->name) ==
           scope_find(&checker->globals, syntax->name);
}

static Quantity *quantity_of(Review *review, Operand operand) {
    const Type *type = operand.first == operand.last ? type_of(review, operand.first) : NULL;
    Quantity values = ANY_VALUE;
    if (type && type->kind == TYPE_CLOCK)
        values.least = 0;
    else if (type && (type->kind == TYPE_BOOL || (type->kind == TYPE_INT && type->is_ranged &&
                                                  has_fixed_range(review, operand.first))))
        values = (Quantity){.least = type->least, .greatest = type->greatest};
    /* A sum may be one of clocks. */
    values.is_real = !type || type->kind == TYPE_CLOCK;
    return quantity_named(review, key_of(review, operand), values);
}

static const Formula *location_test(Review *review, const Syntax *member) {
    const Namespace *process = process_of(review, member);
    uint32_t location = process ? interner_find_string(process->locations, member->name) : NO_INDEX;
    if (location == NO_INDEX || member->count > 1)
        return NULL;
    Quantity *quantity =
        quantity_named(review, task_format(review->task, "at %s", process->name), ANY_VALUE);
    return formula_compare(review->task, quantity, OPERATOR_EQUAL, location);
}

static const Formula *as_truth(Review *review, Operand operand) {
    if (operand.truth)
        return operand.truth;
    if (!operand.is_number)
        return formula_compare(review->task, quantity_of(review, operand), OPERATOR_UNEQUAL, 0);
    if (operand.number != 0 && operand.number != 1)
        report(review, operand, true, ", since it is a number and no condition; compare it");
    return formula_unknown(review->task);
}

static Operand compare_with_number(Review *review, Operand whole, Operand quantity,
                                   Operator comparison, int32_t number) {
    if (quantity.truth) {
        bool if_false = operator_apply_wide(comparison, 0, number);
        if (if_false == operator_apply_wide(comparison, 1, number))
            return report(review, whole, if_false,
                          task_format(review->task,
                                      ", since %s is a condition, which is 0 or 1; compare each "
                                      "value by itself, or add parentheses",
                                      quoted(review, quantity)));
        whole.truth = if_false ? formula_join(review->task, OPERATOR_NOT, quantity.truth, NULL)
                               : quantity.truth;
        return whole;
    }
    Quantity *values = quantity_of(review, quantity);
    whole.truth = formula_compare(review->task, values, comparison, number);
    unsigned outcomes = formula_outcomes(whole.truth, &review->checker->review_work);
    if (outcomes == CAN_BE_EITHER)
        return whole;
    if (outcomes == CAN_BE_TRUE && number >= values->least - 1 && number <= values->greatest + 1)
        return unknown(review, whole);
    return report(review, whole, outcomes == CAN_BE_TRUE,
                  values->is_real
                      ? ", since a clock is never negative"
                      : task_format(review->task, ", since %s is declared from %d to %d",
                                    quoted(review, quantity), (int)values->least,
                                    (int)values->greatest));
}

static Operand compare(Review *review, Operand left, Operator comparison, Operand right) {
    Operand whole = spanning(left, right, NULL);
    if (left.is_number && right.is_number) {
        bool is_idiom = (left.number | right.number | 1) == 1;
        return is_idiom ? unknown(review, whole)
                        : report(review, whole,
                                 operator_apply_wide(comparison, left.number, right.number),
                                 ", since it compares two numbers; if that is meant, write true or "
                                 "false");
    }
    if (right.is_number)
        return compare_with_number(review, whole, left, comparison, right.number);
    if (left.is_number)
        return compare_with_number(review, whole, right, operator_mirrored(comparison),
                                   left.number);
    const char *keys[] = {key_of(review, left), key_of(review, right)};
    int order = strcmp(keys[0], keys[1]);
    if (order == 0)
        return report(review, whole, operator_apply_wide(comparison, 0, 0),
                      ", since both of its sides are the same");
    Quantity values = ANY_VALUE;
    values.is_real = true;
    Quantity *difference = quantity_named(
        review, task_format(review->task, "%s - %s", keys[order > 0], keys[order < 0]), values);
    whole.truth = formula_compare(review->task, difference,
                                  order < 0 ? comparison : operator_mirrored(comparison), 0);
    return whole;
}

static const Symbol *named_constant(const Review *review, const Syntax *syntax) {
    const Symbol *symbol = syntax->kind == SYNTAX_NAME
                               ? scope_find(review->checker->context.scope, syntax->name)
                               : NULL;
    return symbol && symbol->kind == SYMBOL_PLACE && symbol->type->kind == TYPE_INT &&
                   symbol->place->variable->storage == STORAGE_CONSTANT
               ? symbol
               : NULL;
}

static bool is_written_in_digits(const Review *review, const Syntax *syntax) {
    return syntax->kind == SYNTAX_NUMBER && isdigit((unsigned char)review->text[syntax->start]);
}

/* `n == 1 || 2` and `state == IDLE || BUSY`, as people say it. `value` follows `before`. */
static bool reports_elision(Review *review, Operand left, const Syntax *before,
                            const Syntax *value) {
    const Syntax *compared = before->kind == SYNTAX_CHAIN ? before->last : before;
    uint32_t start =
        before->kind == SYNTAX_CHAIN ? before->first->text_start : left.first->text_start;
    if (compared->joint != (value->joint == OPERATOR_OR ? OPERATOR_EQUAL : OPERATOR_UNEQUAL))
        return false;
    if (!(is_written_in_digits(review, compared) && is_written_in_digits(review, value)) &&
        !(named_constant(review, compared) && named_constant(review, value)))
        return false;
    int length = (int)(value->text_end - value->text_start);
    checker_warn(review->checker, value,
                 "\"%.*s\" is not compared with anything, so it is constant; write \"%.*s%.*s\"",
                 length, review->text + value->text_start, (int)(compared->text_start - start),
                 review->text + start, length, review->text + value->text_start);
    return true;
}

static Operand connect(Review *review, Operand left, Operator joint, Operand right) {
    Task *task = review->task;
    const Formula *first = as_truth(review, left);
    if (joint != OPERATOR_IMPLY && reports_elision(review, left, left.last, right.first))
        return unknown(review, spanning(left, right, NULL));
    if (joint == OPERATOR_IMPLY)
        first = formula_join(task, OPERATOR_NOT, first, NULL);
    Operand whole = spanning(left, right,
                             formula_join(task, joint == OPERATOR_AND ? joint : OPERATOR_OR, first,
                                          as_truth(review, right)));
    unsigned outcomes = formula_outcomes(whole.truth, &review->checker->review_work);
    if (outcomes == CAN_BE_EITHER)
        return whole;
    if (outcomes == CAN_BE_FALSE)
        return report(review, whole, false,
                      ", since its parts exclude each other; if either will do, write \"||\"");
    return report(review, whole, true,
                  ", since one part holds where the other does not; if both must hold, write "
                  "\"&&\"");
}

static Operand calculate(Review *review, Operand left, Operator operation, Operand right) {
    Operand whole = spanning(left, right, NULL);
    const Syntax *second = right.first;
    bool is_bitwise = operation >= OPERATOR_BIT_AND && operation <= OPERATOR_BIT_OR;
    if (is_bitwise && !left.truth && second->kind == SYNTAX_CHAIN &&
        operator_compares(second->last->joint) && second->first->kind == SYNTAX_NUMBER &&
        review->text[second->text_start] != '(')
        checker_warn(
            review->checker, whole.first, "in %s the comparison comes first; write \"(%.*s)%.*s\"",
            quoted(review, whole), (int)(second->first->text_end - whole.first->text_start),
            review->text + whole.first->text_start,
            (int)(second->text_end - second->first->text_end),
            review->text + second->first->text_end);
    whole.is_number = left.is_number && right.is_number &&
                      !operator_apply(operation, left.number, right.number, &whole.number);
    if (whole.is_number && operation == OPERATOR_DIVIDE &&
        whole.number * right.number != left.number)
        checker_warn(review->checker, whole.first,
                     "%s is %d, since numbers are integers; for a fraction choose a smaller unit",
                     quoted(review, whole), whole.number);
    return whole;
}

static Operand translate(Review *review, const Syntax *syntax);

static Operand translate_chain(Review *review, const Syntax *chain) {
    Operand left = translate(review, chain->first);
    for (const Syntax *next = chain->first->next; next; next = next->next) {
        Operator joint = next->joint;
        Operand right = translate(review, next);
        /* The parser has warned of these. */
        if (left.last != chain->first && comparisons_are_chained(left.last))
            left = unknown(review, spanning(left, right, NULL));
        else if (operator_compares(joint))
            left = compare(review, left, joint, right);
        else if (joint == OPERATOR_AND || joint == OPERATOR_OR || joint == OPERATOR_IMPLY)
            left = connect(review, left, joint, right);
        else
            left = calculate(review, left, joint, right);
    }
    return left;
}

static Operand translate_unary(Review *review, const Syntax *syntax) {
    Operand inner = translate(review, syntax->first);
    if (syntax->operation == OPERATOR_NOT)
        return (Operand){
            .truth = formula_join(review->task, OPERATOR_NOT, as_truth(review, inner), NULL)};
    Operand result = {0};
    result.is_number =
        inner.is_number && !operator_apply(syntax->operation, 0, inner.number, &result.number);
    return result;
}

static Operand translate(Review *review, const Syntax *syntax) {
    task_check(review->task);
    Operand operand = {.is_number = syntax->kind == SYNTAX_NUMBER, .number = syntax->value};
    Duration duration = 0;
    if (syntax->kind == SYNTAX_CHAIN) {
        operand = translate_chain(review, syntax);
    } else if (syntax->kind == SYNTAX_UNARY) {
        operand = translate_unary(review, syntax);
    } else if (syntax->kind == SYNTAX_MEMBER) {
        operand.truth = location_test(review, syntax);
    } else if (syntax->kind == SYNTAX_CONDITIONAL) {
        for (const Syntax *part = syntax->first; part; part = part->next)
            translate(review, part);
    } else if (syntax->kind == SYNTAX_DURATION &&
               duration_parse(syntax->name, &duration) == TICKS_OK) {
        operand.is_number = true;
        operand.number = (int32_t)(duration / review->checker->time_unit);
    }
    /* A chain of commas has no text of its own. */
    if (syntax->text_end || !operand.first)
        operand.first = operand.last = syntax;
    return operand;
}

/* A label is checked for each process and each value of its `select`. */
static bool is_first_review(Checker *checker, const Syntax *condition) {
    uint32_t count = interner_count(&checker->reviewed);
    uintptr_t address = (uintptr_t)(condition->snippet->text + condition->start);
    return interner_add(checker->scratch, &checker->reviewed, &address, sizeof address) == count;
}

void checker_review_condition(Checker *checker, const Syntax *condition, const Term *term) {
    if (checker->context.function && condition->kind == SYNTAX_ASSIGN &&
        condition->operation == OPERATOR_NONE && condition->last->kind == SYNTAX_NUMBER)
        checker_warn(checker, condition,
                     "this assigns a number, and so is constant: to compare, write \"==\"");
    if ((term->traits & (TRAIT_BROKEN | TRAIT_WRITES)) || checker->review_work == 0 ||
        !is_first_review(checker, condition))
        return;
    Review review = {
        .checker = checker, .task = task_child(checker->scratch), .text = condition->snippet->text};
    as_truth(&review, translate(&review, condition));
    task_delete(review.task);
}
