/* Doubles, hybrid clocks and the cost of UPPAAL CORA. Models often keep an energy in them, only to
 * plot it. Such a value is never worked out: whatever is made from a double is a double, and
 * storing into one does nothing. An integer made from one is a TERM_UNKNOWN, and
 * analysis/unknowns.h finds out whether anything depends on that. */
#include <string.h>

#include "core/model/checker/checker.h"

enum { MOST_DROPPED_LISTED = 10 };

bool term_has_effects(const Term *term) {
    if (term->traits & TRAIT_WRITES)
        return true;
    if (!(term->traits & (TRAIT_LOCAL | TRAIT_CALLS)))
        return false;
    if (((term->kind == TERM_ASSIGN || term->kind == TERM_COPY) && !term->is_argument) ||
        (term->kind == TERM_CALL && term->function->refers_to_locals))
        return true;
    const Term *operand = term->first;
    while (operand && !term_has_effects(operand))
        operand = operand->next;
    return operand != NULL;
}

/* Side effects hang in a chain of `|`, which runs them in order and cannot overflow. */
static Term *with_effects(Task *task, Term *chain, Term *operand) {
    if (!operand || !term_has_effects(operand))
        return chain;
    operand->is_discarded |= operand->kind == TERM_CALL;
    return term_arithmetic(task, OPERATOR_BIT_OR, chain, operand);
}

Value checker_double(Checker *checker, Term *first, Term *second) {
    if ((first && (first->traits & TRAIT_BROKEN)) || (second && (second->traits & TRAIT_BROKEN)))
        return checker_broken(checker);
    Term *chain = with_effects(checker->task, term_constant(checker->task, 0), first);
    return (Value){.type = &type_double,
                   .term = with_effects(checker->task, chain, second),
                   .is_read_only = true};
}

Term *checker_defer(Checker *checker, TermKind kind, Term *operand, DeferredError error) {
    Term *term = term_new(checker->task, kind);
    term->traits = TRAIT_UNKNOWN;
    term->size = checker->deferred.count;
    VECTOR_PUSH(checker->scratch, checker->deferred, error);
    return operand ? term_append(term, operand) : term;
}

Term *checker_unknown(Checker *checker, const Syntax *at, Term *operands, const char *message) {
    if (checker->context.reads_clocks)
        return checker_error(checker, at, "%s", message).term;
    return checker_defer(checker, TERM_UNKNOWN, checker_double(checker, operands, NULL).term,
                         (DeferredError){at, message});
}

static bool is_cost(const Checker *checker, const Syntax *syntax) {
    return checker->uppaal_semantics && syntax->kind == SYNTAX_NAME &&
           strcmp(syntax->name, "cost") == 0 && !scope_find(checker->context.scope, syntax->name);
}

Term *checker_double_as_integer(Checker *checker, const Syntax *at, Value value) {
    return checker_unknown(
        checker, at, value.term,
        is_cost(checker, at) || (at->first && is_cost(checker, at->first))
            ? "the costs of UPPAAL CORA are not supported where anything depends on them; if "
              "\"cost\" is a variable, declare it"
            : "doubles are not supported, nor are hybrid clocks, where anything depends on them: "
              "use integers, in a smaller unit");
}

Term *checker_misused_clock(Checker *checker, const Syntax *at, Term *operands,
                            const char *message) {
    return checker->uppaal_semantics ? checker_unknown(checker, at, operands, message)
                                     : checker_error(checker, at, "%s", message).term;
}

void checker_report_deferred(Checker *checker, const Term *term) {
    while (term->kind != TERM_UNKNOWN && term->kind != TERM_RATE) {
        const Term *operand = term->first;
        while (operand && !(operand->traits & TRAIT_UNKNOWN))
            operand = operand->next;
        term = operand ? operand : term->function->body;
    }
    DeferredError error = checker->deferred.items[term->size];
    checker_error(checker, error.at, "%s", error.message);
}

void checker_note_dropped(Checker *checker, const Syntax *at, const char *name) {
    if (!checker->first_dropped)
        checker->first_dropped = at;
    interner_add_string(checker->scratch, &checker->dropped, name);
}

void checker_warn_of_dropped(Checker *checker) {
    uint32_t count = interner_count(&checker->dropped);
    Text names = {.task = checker->scratch};
    for (uint32_t i = 0; i < count && i < MOST_DROPPED_LISTED; i++)
        text_add_format(&names, "%s%s", i ? ", " : "",
                        (const char *)interner_key(&checker->dropped, i));
    if (count > MOST_DROPPED_LISTED)
        text_add_format(&names, " and %u more", count - MOST_DROPPED_LISTED);
    if (count > 0)
        checker_warn(checker, checker->first_dropped,
                     "doubles, hybrid clocks, rates and costs are dropped, since no guard, "
                     "invariant or integer depends on them: %s",
                     names.bytes);
}

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

bool checker_builtin_double(Checker *checker, const Syntax *name, Value *value) {
    static const char *const constants[] = {
        "DBL_MAX",    "DBL_MIN", "FLT_MAX", "FLT_MIN",   "M_1_PI",   "M_2_PI",
        "M_2_SQRTPI", "M_E",     "M_LN10",  "M_LN2",     "M_LOG10E", "M_LOG2E",
        "M_PI",       "M_PI_2",  "M_PI_4",  "M_SQRT1_2", "M_SQRT2"};
    bool names_cost = is_cost(checker, name);
    if (!names_cost && !is_among(name->name, constants, COUNT_OF(constants)))
        return false;
    if (names_cost)
        checker_note_dropped(checker, name, name->name);
    *value = checker_double(checker, NULL, NULL);
    value->is_read_only = !names_cost;
    return true;
}

Value checker_double_call(Checker *checker, const Syntax *call) {
    Value value = checker_double(checker, NULL, NULL);
    for (const Syntax *argument = call->first; argument; argument = argument->next)
        value = checker_double(checker, value.term, checker_value(checker, argument).term);
    return value;
}

bool is_function_on_doubles(const char *name) {
    static const char *const names[] = {
        "acos",       "acosh",    "asin",  "asinh",     "atan",     "atan2",      "atanh",  "cbrt",
        "ceil",       "copysign", "cos",   "cosh",      "erf",      "erfc",       "exp",    "exp2",
        "expm1",      "fabs",     "fdim",  "fint",      "floor",    "fma",        "fmax",   "fmin",
        "fmod",       "hypot",    "ilogb", "ldexp",     "lgamma",   "ln",         "log",    "log10",
        "log1p",      "log2",     "logb",  "nextafter", "normal",   "pow",        "random", "round",
        "signbit",    "sin",      "sinh",  "sqrt",      "tan",      "tanh",       "tgamma", "trunc",
        "fpclassify", "isfinite", "isinf", "isnan",     "isnormal", "isunordered"};
    return is_among(name, names, COUNT_OF(names)) ||
           strncmp(name, "random_", strlen("random_")) == 0;
}
