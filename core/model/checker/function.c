/* Functions and calls. A function is checked where it is declared, as if all its parameters were
 * values, and again for each new combination of variables that its references stand for. */
#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/model/checker/checker.h"

typedef struct {
    Function function;
    /* What a call fills, in order: each parameter passed by value, and each index of one passed by
     * reference. */
    VECTOR(const Variable *) inputs;
} Instance;

typedef struct Definition {
    const Syntax *syntax;
    const Scope *scope;
    uint32_t visible;
    const Type *result;
    Parameters parameters;
    Instance *by_value; /* NULL until the body has been checked */
    Interner keys;
    VECTOR(Instance *) instances;
} Definition;

/* The same place as `argument`, with its indices read from new inputs. */
static Term *refer_to(Checker *checker, Instance *instance, const Term *argument) {
    Term *place =
        term_place(checker->task, argument->variable, (uint32_t)argument->value, argument->size);
    for (const Term *index = argument->first; index; index = index->next) {
        const Variable *input = checker_local(checker, "an index", &type_wide_int);
        VECTOR_PUSH(checker->scratch, instance->inputs, input);
        Term *step = term_new(checker->task, TERM_INDEX);
        step->least = index->least;
        step->size = index->size;
        step->value = index->value;
        term_append(place, term_append(step, checker_whole(checker, input).term));
    }
    return place;
}

static void define_parameter(Checker *checker, Instance *instance, const Parameter *parameter,
                             const Term *referred) {
    Symbol symbol = {.type = parameter->type, .is_read_only = parameter->is_constant};
    symbol.kind = parameter->type->kind == TYPE_BROKEN ? SYMBOL_BROKEN : SYMBOL_PLACE;
    if (referred) {
        symbol.place = refer_to(checker, instance, referred);
        instance->function.refers_to_locals |= !parameter->is_constant &&
                                               parameter->type->has_data &&
                                               referred->variable->storage == STORAGE_LOCAL;
    } else {
        const Variable *input =
            checker_local(checker, parameter->declarator->name, parameter->type);
        VECTOR_PUSH(checker->scratch, instance->inputs, input);
        symbol.place = checker_whole(checker, input).term;
    }
    checker_define(checker, parameter->declarator, symbol);
}

/* `referred` is NULL, or has for each parameter the place that it stands for or NULL. */
static Instance *instantiate(Checker *checker, const Definition *definition,
                             const Term *const *referred) {
    Instance *instance = NEW(checker->task, Instance);
    Function *function = &instance->function;
    function->name = task_string(checker->task, definition->syntax->name);
    function->number = checker->inventory->function_count++;
    function->call_depth = 1;

    Context outer = checker->context;
    Scope parameters = {
        .parent = definition->scope, .hides_later = true, .visible = definition->visible};
    Scope locals = {.parent = &parameters};
    checker->context = (Context){.scope = &parameters, .function = function};
    if (definition->result->kind != TYPE_VOID)
        function->result = checker_local(checker, "the result", definition->result);
    for (uint32_t i = 0; i < definition->parameters.count; i++)
        define_parameter(checker, instance, &definition->parameters.items[i],
                         referred ? referred[i] : NULL);
    size_t errors = checker->diagnostics->error_count;
    checker->context.scope = &locals;
    function->body = checker_statements(checker, definition->syntax->last);
    if (checker->diagnostics->error_count != errors)
        function->body->traits |= TRAIT_BROKEN;
    checker->context = outer;
    return instance;
}

void checker_function(Checker *checker, const Syntax *syntax) {
    Symbol *symbol =
        checker_define(checker, syntax, (Symbol){.kind = SYMBOL_BROKEN, .type = &type_broken});
    if (syntax->flags & SYNTAX_IS_INCOMPLETE)
        return;
    Definition *definition = NEW(checker->scratch, Definition);
    bool is_constant = false;
    *definition = (Definition){.syntax = syntax,
                               .scope = checker->context.scope,
                               .visible = checker->context.scope->count,
                               .result = checker_type(checker, syntax->first, &is_constant)};
    if (definition->result->has_handles)
        definition->result =
            checker_error(checker, syntax, "a function cannot return a clock or a channel").type;
    for (const Syntax *each = syntax->first->next->first; each; each = each->next)
        checker_add_parameters(checker, each, &definition->parameters);
    symbol->kind = SYMBOL_FUNCTION;
    symbol->type = definition->result;
    symbol->definition = definition;
    definition->by_value = instantiate(checker, definition, NULL);
}

static const Instance *instance_for(Checker *checker, Definition *definition,
                                    const Term *const *referred) {
    Task *task = checker->scratch;
    Indices key = {0};
    for (uint32_t i = 0; i < definition->parameters.count; i++) {
        if (!referred[i])
            continue;
        VECTOR_PUSH(task, key, i);
        VECTOR_PUSH(task, key, term_first_cell(referred[i]));
        for (const Term *index = referred[i]->first; index; index = index->next) {
            VECTOR_PUSH(task, key, index->size);
            VECTOR_PUSH(task, key, (uint32_t)index->value);
            VECTOR_PUSH(task, key, (uint32_t)index->least);
        }
        VECTOR_PUSH(task, key, 0);
    }
    if (key.count == 0)
        return definition->by_value;
    uint32_t id = interner_add(task, &definition->keys, key.items, key.count * sizeof *key.items);
    VECTOR_FREE(task, key);
    if (id == definition->instances.count)
        VECTOR_PUSH(task, definition->instances, instantiate(checker, definition, referred));
    return definition->instances.items[id];
}

typedef struct {
    Value value;
    const Syntax *at;
} Argument;

typedef struct {
    VECTOR(Argument) inputs;
    const Term **referred;
    unsigned traits;
} Arguments;

static void add_argument(Checker *checker, Arguments *arguments, uint32_t position,
                         const Parameter *parameter, const Syntax *at) {
    Value value = checker_value(checker, at);
    arguments->traits |= value.term->traits;
    bool is_temporary = value.term->kind != TERM_PLACE ||
                        (value.term->first && value.term->first->kind != TERM_INDEX);
    if (!parameter->is_reference ||
        (is_temporary && parameter->is_constant && !parameter->type->has_handles)) {
        VECTOR_PUSH(checker->scratch, arguments->inputs, (Argument){value, at});
    } else if (!checker_require_referable(checker, parameter, at, value)) {
        arguments->traits |= TRAIT_BROKEN;
    } else {
        arguments->referred[position] = value.term;
        for (Term *index = value.term->first; index; index = index->next)
            VECTOR_PUSH(checker->scratch, arguments->inputs,
                        (Argument){{.type = &type_int, .term = index->first}, at});
    }
}

static void pass(Checker *checker, Term *call, const Variable *input, const Argument *argument) {
    Term *statement =
        checker_store(checker, argument->at, checker_whole(checker, input), argument->value);
    statement->is_argument = true;
    term_append(call, statement);
}

static Term *build_call(Checker *checker, const Instance *instance, Arguments *arguments) {
    const Term *body = instance->function.body;
    Term *call = term_new(checker->task, TERM_CALL);
    call->function = &instance->function;
    /* In f(1, f(2, 3)), the inner call would overwrite the 1, so it waits in a temporary. */
    for (uint32_t i = 0; i < arguments->inputs.count && (arguments->traits & TRAIT_CALLS); i++) {
        const Variable *input = instance->inputs.items[i];
        const Variable *temporary = checker_local(checker, input->name, input->type);
        pass(checker, call, temporary, &arguments->inputs.items[i]);
        arguments->inputs.items[i].value = checker_whole(checker, temporary);
    }
    for (uint32_t i = 0; i < arguments->inputs.count; i++)
        pass(checker, call, instance->inputs.items[i], &arguments->inputs.items[i]);
    call->traits = (call->traits & (TRAIT_BROKEN | TRAIT_UNKNOWN)) |
                   (arguments->traits & ~(unsigned)TRAIT_UNKNOWN) | TRAIT_CALLS |
                   (body->traits & (TRAIT_BROKEN | TRAIT_VARIES | TRAIT_WRITES | TRAIT_UNKNOWN));
    if (body->depth >= call->depth)
        call->depth = body->depth + 1;
    return call;
}

static Value result_of(Checker *checker, const Syntax *syntax, Term *call) {
    const Variable *result = call->function->result;
    if (!result)
        return (Value){.type = &type_void, .term = call};
    if (type_is_compound(result->type)) {
        Value returned = checker_whole(checker, result);
        term_append(returned.term, call);
        const Variable *kept = checker_local(checker, result->name, result->type);
        Value value = checker_whole(checker, kept);
        term_append(value.term,
                    checker_store(checker, syntax, checker_whole(checker, kept), returned));
        value.is_read_only = true;
        return value;
    }
    call = checker_within_depth(checker, syntax, call);
    if (call->traits == TRAIT_CALLS && !checker->context.is_dead) {
        int32_t value = inventory_evaluate(checker->inventory, &checker->machine, call);
        if (!machine_failed(&checker->machine))
            call = term_constant(checker->task, value);
    }
    return (Value){.type = result->type, .term = call};
}

static Value call_defined(Checker *checker, const Syntax *syntax, Definition *definition) {
    uint32_t count = definition->parameters.count;
    if (!definition->by_value)
        return checker_error(checker, syntax, "%s calls itself, and recursion is not supported",
                             syntax->name);
    if (syntax->count != count)
        return checker_error(checker, syntax, "%s takes %u argument%s, but is given %u",
                             syntax->name, count, count == 1 ? "" : "s", syntax->count);
    const Function *callee = &definition->by_value->function;
    if (callee->call_depth > LIMIT_CALL_DEPTH)
        return checker_error(checker, syntax, "calls nest more than %d deep (LIMIT_CALL_DEPTH)",
                             LIMIT_CALL_DEPTH);
    Function *caller = checker->context.function;
    if (caller && caller->call_depth <= callee->call_depth)
        caller->call_depth = callee->call_depth + 1;

    Arguments arguments = {.referred = NEW_ARRAY(checker->scratch, const Term *, count)};
    uint32_t position = 0;
    for (const Syntax *at = syntax->first; at; at = at->next, position++)
        add_argument(checker, &arguments, position, &definition->parameters.items[position], at);
    if (((arguments.traits | callee->body->traits) & TRAIT_BROKEN) ||
        definition->result->kind == TYPE_BROKEN)
        return checker_broken(checker);
    Term *call =
        build_call(checker, instance_for(checker, definition, arguments.referred), &arguments);
    VECTOR_FREE(checker->scratch, arguments.inputs);
    return result_of(checker, syntax, call);
}

static Value call_absolute(Checker *checker, const Syntax *syntax) {
    if (syntax->count != 1)
        return checker_error(checker, syntax, "abs takes 1 argument, but is given %u",
                             syntax->count);
    Term *operand = checker_integer(checker, syntax->first);
    Term *term = operand->kind == TERM_CONSTANT && operand->value != INT32_MIN
                     ? term_constant(checker->task, abs(operand->value))
                     : term_append(term_new(checker->task, TERM_ABSOLUTE), operand);
    return (Value){.type = &type_int, .term = term};
}

static Value call_assert(Checker *checker, const Syntax *syntax) {
    if (syntax->count != 1)
        return checker_error(checker, syntax, "assert takes 1 argument, but is given %u",
                             syntax->count);
    Term *condition = checker_integer(checker, syntax->first);
    if (condition->traits & TRAIT_UNKNOWN)
        return (Value){.type = &type_void, .term = checker_double(checker, condition, NULL).term};
    return (Value){.type = &type_void,
                   .term = term_append(term_new(checker->task, TERM_ASSERT), condition)};
}

Value checker_call_symbol(Checker *checker, const Syntax *call, const Symbol *symbol) {
    if (symbol && symbol->kind == SYMBOL_FUNCTION)
        return call_defined(checker, call, symbol->definition);
    if (symbol && symbol->kind != SYMBOL_BROKEN)
        checker_error(checker, call, "\"%s\" is not a function", call->name);
    for (const Syntax *argument = call->first; argument; argument = argument->next)
        checker_value(checker, argument);
    return checker_broken(checker);
}

Value checker_call(Checker *checker, const Syntax *call) {
    if (!scope_find(checker->context.scope, call->name)) {
        if (strcmp(call->name, "abs") == 0)
            return call_absolute(checker, call);
        if (strcmp(call->name, "assert") == 0)
            return call_assert(checker, call);
        if (is_function_on_doubles(call->name))
            return checker_double_call(checker, call);
    }
    return checker_call_symbol(checker, call, checker_lookup(checker, call));
}
