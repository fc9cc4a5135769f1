#include "core/model/checker/checker.h"

Variable *checker_local(Checker *checker, const char *name, const Type *type) {
    Variable *variable = inventory_add(checker->inventory, name, type, STORAGE_LOCAL);
    variable->owner = checker->context.function;
    return variable;
}

Value checker_whole(Checker *checker, const Variable *variable) {
    return (Value){.type = variable->type,
                   .term = term_place(checker->task, variable, 0, variable->type->size)};
}

Term *checker_store(Checker *checker, const Syntax *at, Value target, Value source) {
    if (target.type->kind == TYPE_BROKEN || source.type->kind == TYPE_BROKEN)
        return checker_broken(checker).term;
    if (target.type->kind == TYPE_DOUBLE && !type_is_compound(source.type))
        return checker_double(checker, target.term, source.term).term;
    if (type_is_number(target.type))
        return term_write(checker->task, TERM_ASSIGN, target.term,
                          checker_as_integer(checker, at, source));
    if (target.type->has_handles)
        return checker_error(checker, at, "clocks and channels cannot be copied").term;
    if (!type_matches(target.type, source.type))
        return checker_error(checker, at,
                             "this is %s, which does not have the shape of %s it goes to",
                             type_noun(source.type),
                             target.type->kind == TYPE_ARRAY ? "the array" : "the struct")
            .term;
    return term_write(checker->task, TERM_COPY, target.term, source.term);
}

static Value set_clock(Checker *checker, const Syntax *syntax, Value clock, Value source) {
    Term *value = syntax->operation != OPERATOR_NONE || source.type->kind == TYPE_CLOCK
                      ? checker_misused_clock(checker, syntax, source.term,
                                              "a clock can only be set to an integer, as in x = 0")
                      : checker_as_integer(checker, syntax->last, source);
    if (!checker_within_clock_limit(checker, syntax->last, value))
        return checker_broken(checker);
    if (value->kind == TERM_CONSTANT && value->value < 0 && !checker->uppaal_semantics)
        return checker_error(checker, syntax->last, "a clock cannot be set to a negative value");
    return (Value){.type = &type_int,
                   .term = term_set_clock(checker->task, checker_read(checker, clock), value)};
}

static Value assign_to(Checker *checker, const Syntax *syntax, const Syntax *left);

/* `(c ? a : b) = 1` is `c ? (a = 1) : (b = 1)`. */
static Value assign_to_either(Checker *checker, const Syntax *syntax, const Syntax *choice) {
    Term *condition = checker_integer(checker, choice->first);
    Value then = assign_to(checker, syntax, choice->first->next);
    Value otherwise = assign_to(checker, syntax, choice->last);
    return (Value){.type = then.type,
                   .term = term_conditional(checker->task, condition, then.term, otherwise.term)};
}

static Value assign_to(Checker *checker, const Syntax *syntax, const Syntax *left) {
    if (left->kind == SYNTAX_CONDITIONAL)
        return assign_to_either(checker, syntax, left);
    Value target = checker_value(checker, left);
    Value source = checker_value(checker, syntax->last);
    if (target.type->kind == TYPE_BROKEN)
        return target;
    if (target.type->kind == TYPE_CLOCK && target.form == FORM_PLAIN)
        return set_clock(checker, syntax, target, source);
    if (target.type->kind == TYPE_DOUBLE && target.form == FORM_PLAIN && !target.is_read_only)
        return checker_double(checker, checker_store(checker, syntax->last, target, source), NULL);
    if (target.term->kind != TERM_PLACE || target.form != FORM_PLAIN || target.is_read_only)
        return left->kind == SYNTAX_NAME
                   ? checker_error(checker, left, "\"%s\" is a constant, and cannot be assigned to",
                                   left->name)
                   : checker_error(checker, left, "only a variable or a clock can be assigned to%s",
                                   left->kind == SYNTAX_CHAIN
                                       ? ": compare with \"==\", and join updates with commas"
                                       : "");
    if (syntax->operation != OPERATOR_NONE && !type_is_number(target.type))
        return checker_error(checker, left, "%s can only be assigned to with \"=\"",
                             type_noun(target.type));
    Term *term = checker_store(checker, syntax->last, target, source);
    term->operation = syntax->operation;
    term->is_postfix = (syntax->flags & SYNTAX_IS_POSTFIX) != 0;
    return (Value){.type = type_is_number(target.type) ? target.type : &type_void, .term = term};
}

Value checker_assignment(Checker *checker, const Syntax *syntax) {
    return assign_to(checker, syntax, syntax->first);
}
