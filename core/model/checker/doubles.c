/* Doubles and hybrid clocks. Models often keep a cost or an energy in them, only to plot it. Such a
 * value is never worked out: whatever is made from a double is a double, storing into one does
 * nothing, and any use that could bear on the behaviour is refused. */
#include <string.h>

#include "core/model/checker/checker.h"

Value checker_double(Checker *checker, const Syntax *at, unsigned traits) {
    if (traits & TRAIT_BROKEN)
        return checker_broken(checker);
    if (traits & TRAIT_WRITES)
        return checker_error(
            checker, at,
            "doubles are not worked out, so an expression with one must not change "
            "variables or clocks");
    return (Value){.type = &type_double, .term = term_constant(checker->task, 0)};
}

Value checker_refuse_double(Checker *checker, const Syntax *at) {
    return checker_error(checker, at,
                         "doubles are not supported, nor are hybrid clocks, where anything depends "
                         "on them: use integers, in a smaller unit");
}

Value checker_double_call(Checker *checker, const Syntax *call) {
    unsigned traits = 0;
    for (const Syntax *argument = call->first; argument; argument = argument->next)
        traits |= checker_value(checker, argument).term->traits;
    return checker_double(checker, call, traits);
}

bool is_function_on_doubles(const char *name) {
    static const char *const names[] = {
        "acos",    "acosh",    "asin",  "asinh",     "atan",   "atan2", "atanh",  "cbrt",
        "ceil",    "copysign", "cos",   "cosh",      "erf",    "erfc",  "exp",    "exp2",
        "expm1",   "fabs",     "fdim",  "fint",      "floor",  "fma",   "fmax",   "fmin",
        "fmod",    "hypot",    "ilogb", "ldexp",     "lgamma", "ln",    "log",    "log10",
        "log1p",   "log2",     "logb",  "nextafter", "normal", "pow",   "random", "round",
        "signbit", "sin",      "sinh",  "sqrt",      "tan",    "tanh",  "tgamma", "trunc"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return strncmp(name, "random_", strlen("random_")) == 0;
}
