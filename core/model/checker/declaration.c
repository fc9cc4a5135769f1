#include "core/base/limits.h"
#include "core/model/checker/checker.h"

static void define_place(Checker *checker, const Parameter *declared, const Term *place) {
    checker_define(checker, declared->declarator,
                   (Symbol){.kind = SYMBOL_PLACE,
                            .type = declared->type,
                            .is_read_only = declared->is_constant,
                            .place = place});
}

static void define_broken(Checker *checker, const Syntax *at) {
    checker_define(checker, at, (Symbol){.kind = SYMBOL_BROKEN, .type = &type_broken});
}

static Variable *add_variable(Checker *checker, const Parameter *declared) {
    const char *name = declared->declarator->name;
    if (checker->context.function)
        return checker_local(checker, name, declared->type);
    if (checker->context.process)
        name = task_format(checker->scratch, "%s.%s", checker->context.process, name);
    if (declared->type->has_doubles)
        checker_note_dropped(checker, declared->declarator, name);
    Inventory *inventory = checker->inventory;
    bool had_room = inventory->clock_names.count <= LIMIT_CLOCKS + 1;
    Variable *variable = inventory_add(
        inventory, name, declared->type,
        declared->is_constant || !declared->type->has_data ? STORAGE_CONSTANT : STORAGE_STATE);
    if (had_room && inventory->clock_names.count > LIMIT_CLOCKS + 1)
        checker_error(checker, declared->declarator,
                      "with %s, there are more than %d clocks (LIMIT_CLOCKS)", name, LIMIT_CLOCKS);
    return variable;
}

static bool start_clock(Checker *checker, const Syntax *at, Value clock, Value source) {
    static const char MESSAGE[] = "a clock always starts at 0: initial values are not supported "
                                  "for a clock that is compared";
    if (type_is_number(source.type) && term_is_constant(checker_read(checker, source), 0))
        return true;
    if (checker->uppaal_semantics)
        VECTOR_PUSH(checker->scratch, checker->started_clocks,
                    checker_defer(checker, TERM_UNKNOWN, checker_read(checker, clock),
                                  (DeferredError){at, MESSAGE}));
    else
        checker_error(checker, at, MESSAGE);
    return checker->uppaal_semantics;
}

/* Within a function the statement joins `block`. Elsewhere it is run at once. */
static bool initialise(Checker *checker, const Syntax *at, Value target, Value source,
                       Term *block) {
    if (target.type->kind == TYPE_CLOCK)
        return start_clock(checker, at, target, source);
    if (!block && (source.term->traits & TRAIT_WRITES)) {
        checker_error(checker, at, "an initial value must not change other variables");
        return false;
    }
    Term *statement = checker_store(checker, at, target, source);
    if (block)
        term_append(block, statement);
    int32_t ignored = 0;
    return block || checker_run(checker, at, statement, &ignored);
}

static bool initialise_part(Checker *checker, const Syntax *syntax, const Variable *variable,
                            RecordField part, Term *block) {
    const Type *type = part.type;
    if (syntax->kind != SYNTAX_LIST) {
        Value target = {.type = type,
                        .term = term_place(checker->task, variable, part.offset, type->size)};
        return initialise(checker, syntax, target, checker_value(checker, syntax), block);
    }
    if (!type_is_compound(type)) {
        checker_error(checker, syntax, "%s takes one value, without braces", type_noun(type));
        return false;
    }
    if (syntax->count != type_part_count(type)) {
        checker_error(checker, syntax, "expected %u values here, but found %u",
                      type_part_count(type), syntax->count);
        return false;
    }
    bool succeeded = true;
    uint32_t index = 0;
    for (const Syntax *item = syntax->first; item; item = item->next) {
        RecordField inner = type_part(type, index++);
        inner.offset += part.offset;
        succeeded &= initialise_part(checker, item, variable, inner, block);
    }
    return succeeded;
}

/* In a function, `const int n = N + 1;` can size an array, and `const int m = a[i];` cannot. */
static bool define_local_constant(Checker *checker, const Parameter *declared, const Term *block) {
    const Term *statement = block->last;
    if (!declared->is_constant || declared->type->kind != TYPE_INT || !statement ||
        statement->kind != TERM_ASSIGN || statement->last->kind != TERM_CONSTANT)
        return false;
    checker_define(
        checker, declared->declarator,
        (Symbol){.kind = SYMBOL_CONSTANT, .type = declared->type, .value = statement->last->value});
    return true;
}

static void declare_variable(Checker *checker, const Parameter *declared, Term *block) {
    const Syntax *declarator = declared->declarator;
    const Type *type = declared->type;
    const Variable *variable = add_variable(checker, declared);
    Term *place = checker_whole(checker, variable).term;
    bool is_known = true;
    if (declarator->count > 1) {
        is_known = initialise_part(checker, declarator->last, variable, (RecordField){.type = type},
                                   block);
        if (is_known && block && define_local_constant(checker, declared, block))
            return;
    } else if (declared->is_constant && type->has_data) {
        checker_error(checker, declarator, "the constant \"%s\" needs a value", declarator->name);
        is_known = false;
    } else if (block) {
        term_append(block, term_write(checker->task, TERM_CLEAR,
                                      checker_whole(checker, variable).term, NULL));
    } else if (type->has_data && type_default(type) != 0) {
        checker_warn(checker, declarator,
                     "\"%s\" has no initialiser and cannot be 0, so it starts at its least value",
                     declarator->name);
    }
    if (is_known || !declared->is_constant)
        define_place(checker, declared, place);
    else
        define_broken(checker, declarator);
}

bool checker_require_referable(Checker *checker, const Parameter *parameter, const Syntax *at,
                               Value argument) {
    const char *name = parameter->declarator->name;
    if (argument.type->kind == TYPE_BROKEN || parameter->type->kind == TYPE_BROKEN)
        return false;
    if (!type_matches(parameter->type, argument.type))
        checker_error(checker, at, "this is %s, which does not fit \"%s\", %s%s",
                      type_noun(argument.type), name, type_noun(parameter->type),
                      argument.type->kind == parameter->type->kind ? " of another shape" : "");
    else if (argument.term->kind != TERM_PLACE || argument.form != FORM_PLAIN ||
             (argument.is_read_only && !parameter->is_constant && argument.type->has_data))
        checker_error(checker, at, "\"%s\" is a reference, so this must name a variable", name);
    else
        return true;
    return false;
}

static bool names_variable(Value value) {
    return term_is_plain_place(value.term) && value.form == FORM_PLAIN &&
           value.term->variable->storage == STORAGE_STATE;
}

static bool bind_reference(Checker *checker, const Parameter *parameter, const Syntax *at,
                           Value argument) {
    if (!checker_require_referable(checker, parameter, at, argument) ||
        !checker_require_plain_place(checker, at, argument))
        return false;
    define_place(checker, parameter, argument.term);
    return true;
}

static bool bind_value(Checker *checker, const Parameter *parameter, const Syntax *at,
                       Value argument) {
    if (argument.term->traits & TRAIT_VARIES) {
        checker_error(checker, at, "\"%s\" is passed by value, so this must be a constant",
                      parameter->declarator->name);
        return false;
    }
    const Variable *variable = add_variable(checker, parameter);
    if (!initialise(checker, at, checker_whole(checker, variable), argument, NULL))
        return false;
    define_place(checker, parameter, checker_whole(checker, variable).term);
    return true;
}

void checker_bind(Checker *checker, Parameter *parameter, const Syntax *at, Value argument) {
    /* A hybrid clock may stand for a clock. */
    if (parameter->type->kind == TYPE_CLOCK && argument.type->kind == TYPE_DOUBLE)
        parameter->type = argument.type;
    bool by_reference = parameter->is_reference;
    if (by_reference && parameter->is_constant && !parameter->type->has_handles) {
        by_reference = names_variable(argument);
    } else if (!by_reference && !parameter->is_constant && names_variable(argument)) {
        /* Later versions refuse this, so the file can only mean what UPPAAL 3 took it for. */
        by_reference = true;
        checker_warn(checker, at,
                     "\"%s\" is given a variable, so it is taken as a reference, as in UPPAAL 3",
                     parameter->declarator->name);
    }
    parameter->is_reference = by_reference;
    if (parameter->type->kind == TYPE_BROKEN ||
        !(by_reference ? bind_reference : bind_value)(checker, parameter, at, argument))
        define_broken(checker, parameter->declarator);
}

/* `chan &c = go;` does for an automaton what a parameter does for a template, so the right side is
 * read in the global scope, as an argument is. */
static void declare_reference(Checker *checker, Parameter *declared) {
    const Syntax *declarator = declared->declarator;
    if (checker->context.function || declarator->count < 2) {
        checker_error(checker, declarator,
                      "a reference stands outside functions and names a global: int &n = count;");
        define_broken(checker, declarator);
        return;
    }
    Scope *own = checker->context.scope;
    checker->context.scope = &checker->globals;
    Value argument = checker_value(checker, declarator->last);
    checker->context.scope = own;
    checker_bind(checker, declared, declarator->last, argument);
}

void checker_declaration(Checker *checker, const Syntax *declaration, Term *block) {
    Parameter declared = {0};
    const Type *base = checker_type(checker, declaration->first, &declared.is_constant);
    for (const Syntax *name = declaration->first->next; name; name = name->next) {
        declared.declarator = name;
        declared.type = checker_declarator_type(checker, base, name);
        declared.is_reference = name->flags & SYNTAX_IS_REFERENCE;
        bool is_typedef = declaration->flags & SYNTAX_IS_TYPEDEF;
        if (is_typedef && (name->count > 1 || declared.is_reference))
            declared.type = checker_error(checker, name, "a typedef only names a type").type;
        else if (!is_typedef && block && declared.type->has_handles)
            declared.type =
                checker_error(checker, name, "a function cannot declare clocks or channels").type;
        else if (!is_typedef && !checker->uppaal_semantics)
            declared.type = checker_inhabited(checker, name, declared.type);
        if (declared.type->kind == TYPE_BROKEN)
            define_broken(checker, name);
        else if (is_typedef)
            checker_define(checker, name,
                           (Symbol){.kind = SYMBOL_TYPE,
                                    .type = declared.type,
                                    .is_read_only = declared.is_constant});
        else if (declared.type->least > declared.type->greatest)
            checker_define(checker, name, (Symbol){.kind = SYMBOL_EMPTY, .type = declared.type});
        else if (declared.is_reference)
            declare_reference(checker, &declared);
        else
            declare_variable(checker, &declared, block);
    }
}
