#include <string.h>

#include "core/base/limits.h"
#include "core/model/checker/checker.h"

static bool fits(Checker *checker, const Syntax *at, uint64_t size, uint32_t depth) {
    if (size > LIMIT_ARRAY_ELEMENTS)
        checker_error(checker, at, "this has more than %d elements (LIMIT_ARRAY_ELEMENTS)",
                      LIMIT_ARRAY_ELEMENTS);
    else if (depth >= LIMIT_EXPRESSION_DEPTH)
        checker_error(checker, at, "this type nests more than %d deep (LIMIT_EXPRESSION_DEPTH)",
                      LIMIT_EXPRESSION_DEPTH);
    return size <= LIMIT_ARRAY_ELEMENTS && depth < LIMIT_EXPRESSION_DEPTH;
}

static const Type *check_bounds(Checker *checker, const Syntax *syntax) {
    int32_t least = 0;
    int32_t greatest = 0;
    bool has_least = checker_constant(checker, syntax->first, &least);
    if (!checker_constant(checker, syntax->last, &greatest) || !has_least)
        return &type_broken;
    return type_range(checker->task, least, greatest);
}

const Type *checker_inhabited(Checker *checker, const Syntax *at, const Type *type) {
    if (type->least <= type->greatest)
        return type;
    return checker_error(checker, at, "the range %d to %d is empty", type->least, type->greatest)
        .type;
}

/* The range 0 to n - 1. */
static const Type *check_size(Checker *checker, const Syntax *syntax) {
    int32_t size = 0;
    if (!checker_constant(checker, syntax, &size))
        return &type_broken;
    if (size < (checker->uppaal_semantics ? 0 : 1))
        return checker_error(checker, syntax, "a size must be at least 1, but this is %d", size)
            .type;
    return type_range(checker->task, 0, size - 1);
}

static bool add_field(Checker *checker, Type *record, const Type *base, const Syntax *declarator) {
    const Type *type =
        checker_inhabited(checker, declarator, checker_declarator_type(checker, base, declarator));
    if (type->kind == TYPE_BROKEN ||
        !fits(checker, declarator, (uint64_t)record->size + type->size, type->depth))
        return false;
    if (declarator->count > 1 || declarator->flags)
        checker_error(checker, declarator, "a field cannot have an initialiser or be a reference");
    else if (!type_add_field(checker->task, record, declarator->name, type))
        checker_error(checker, declarator, "duplicate field: \"%s\" is declared twice",
                      declarator->name);
    return true;
}

static const Type *check_struct(Checker *checker, const Syntax *syntax) {
    Type *record = NEW(checker->task, Type);
    record->kind = TYPE_STRUCT;
    bool is_whole = true;
    for (const Syntax *fields = syntax->first; fields; fields = fields->next) {
        if (fields->kind != SYNTAX_DECLARATION || fields->flags)
            return checker_error(checker, fields, "a struct can only hold fields").type;
        bool is_constant = false;
        const Type *base = checker_type(checker, fields->first, &is_constant);
        for (const Syntax *field = fields->first->next; field; field = field->next)
            is_whole &= add_field(checker, record, base, field);
    }
    return is_whole && record->size ? record : &type_broken;
}

static const Type *check_type_name(Checker *checker, const Syntax *syntax, bool *is_constant) {
    if (!scope_find(checker->context.scope, syntax->name) && strcmp(syntax->name, "string") == 0)
        return checker_error(checker, syntax,
                             "strings are not supported: they only serve external functions")
            .type;
    const Symbol *symbol = checker_lookup(checker, syntax);
    if (!symbol)
        return &type_broken;
    if (symbol->kind != SYMBOL_TYPE)
        return checker_error(checker, syntax, "\"%s\" is not a type", syntax->name).type;
    *is_constant |= symbol->is_read_only;
    return symbol->type;
}

static const Type *check_base(Checker *checker, const Syntax *syntax, bool *is_constant) {
    switch (syntax->kind) {
    case SYNTAX_INT:
        /* As in UPPAAL, a constant is not held to the default range. */
        return syntax->first  ? check_bounds(checker, syntax)
               : *is_constant ? &type_wide_int
                              : &type_int;
    case SYNTAX_BOOL:
        return &type_bool;
    case SYNTAX_DOUBLE:
        return &type_double;
    case SYNTAX_CLOCK:
        return &type_clock;
    case SYNTAX_CHANNEL:
        return type_channel(checker->task, false, false);
    case SYNTAX_VOID:
        return &type_void;
    case SYNTAX_SCALAR:
        return check_size(checker, syntax->first);
    case SYNTAX_STRUCT:
        return check_struct(checker, syntax);
    case SYNTAX_TYPE_NAME:
    case SYNTAX_NAME:
        return check_type_name(checker, syntax, is_constant);
    default:
        return &type_broken;
    }
}

const Type *checker_type(Checker *checker, const Syntax *syntax, bool *is_constant) {
    *is_constant = syntax->flags & SYNTAX_IS_CONSTANT;
    const Type *type = check_base(checker, syntax, is_constant);
    bool is_urgent = syntax->flags & SYNTAX_IS_URGENT;
    bool is_broadcast = syntax->flags & SYNTAX_IS_BROADCAST;
    if ((!is_urgent && !is_broadcast) || type->kind == TYPE_BROKEN)
        return type;
    if (type->kind != TYPE_CHANNEL)
        return checker_error(checker, syntax, "only a channel can be urgent or broadcast").type;
    return type_channel(checker->task, is_urgent || type->is_urgent,
                        is_broadcast || type->is_broadcast);
}

const Type *checker_range(Checker *checker, const Syntax *syntax) {
    bool is_constant = false;
    const Type *type = checker_type(checker, syntax, &is_constant);
    if (type_is_number(type) && type != &type_wide_int)
        return type;
    if (type->kind != TYPE_BROKEN)
        checker_error(checker, syntax, "this must be a bounded integer type, such as int[0,3]");
    return NULL;
}

/* The indices, or NULL after an error. */
static const Type *check_dimension(Checker *checker, const Syntax *syntax) {
    const Symbol *symbol =
        syntax->kind == SYNTAX_NAME ? scope_find(checker->context.scope, syntax->name) : NULL;
    if ((syntax->kind >= SYNTAX_INT && syntax->kind <= SYNTAX_TYPE_NAME) ||
        (symbol && symbol->kind == SYMBOL_TYPE))
        return checker_range(checker, syntax);
    const Type *indices = check_size(checker, syntax);
    return indices->kind == TYPE_BROKEN ? NULL : indices;
}

static const Type *with_dimensions(Checker *checker, const Type *base, const Syntax *dimension) {
    if (!dimension)
        return base;
    const Type *indices = check_dimension(checker, dimension);
    const Type *element = with_dimensions(checker, base, dimension->next);
    if (!indices || element->kind == TYPE_BROKEN)
        return &type_broken;
    /* An array without values has no more than an empty range has. */
    if (indices->least > indices->greatest || element->least > element->greatest)
        return indices->least > indices->greatest ? indices : element;
    uint64_t length = type_value_count(indices);
    return fits(checker, dimension, length * element->size, element->depth)
               ? type_array(checker->task, element, indices->least, (uint32_t)length)
               : &type_broken;
}

const Type *checker_declarator_type(Checker *checker, const Type *base, const Syntax *declarator) {
    if (base->kind == TYPE_VOID)
        return checker_error(checker, declarator, "only a function can be void").type;
    return with_dimensions(checker, base, declarator->first->first);
}

void checker_add_parameters(Checker *checker, const Syntax *declaration, Parameters *parameters) {
    bool is_constant = false;
    const Type *base = checker_type(checker, declaration->first, &is_constant);
    for (const Syntax *name = declaration->first->next; name; name = name->next) {
        const Type *type = checker_declarator_type(checker, base, name);
        /* UPPAAL 3 wrote no `&`, and a clock or a channel cannot be passed in any other way. */
        bool is_reference = (name->flags & SYNTAX_IS_REFERENCE) || type->has_handles;
        VECTOR_PUSH(checker->scratch, *parameters,
                    (Parameter){name, type, is_constant, is_reference});
    }
}
