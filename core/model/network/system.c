/* From automata to processes. Only the templates that the system line uses are ever read. */
#include <string.h>

#include "core/base/limits.h"
#include "core/model/network/building.h"

/* An automaton, or else a partial instantiation of an earlier template. */
typedef struct Template {
    const char *name;
    const AutomatonSource *automaton;
    const Syntax *parameters, *call;
    const struct Template *base; /* NULL after an error */
} Template;

typedef struct {
    Network *network;
    Checker *checker;
    Interner names;
    VECTOR(Template *) templates;
    const Syntax *line;
} System;

typedef struct {
    Value value;
    const Syntax *at;
} Argument;

typedef VECTOR(Argument) Arguments;

static void declare_builtins(Checker *checker) {
    static const Snippet builtins = {
        .text = "const int INT8_MIN = -128, INT8_MAX = 127, UINT8_MAX = 255,"
                "  INT16_MIN = -32768, INT16_MAX = 32767, UINT16_MAX = 65535,"
                "  INT32_MIN = -2147483648, INT32_MAX = 2147483647;"
                "typedef int[INT8_MIN, INT8_MAX] int8_t; typedef int[0, UINT8_MAX] uint8_t;"
                "typedef int[INT16_MIN, INT16_MAX] int16_t; typedef int[0, UINT16_MAX] uint16_t;"
                "typedef int[INT32_MIN, INT32_MAX] int32_t;"};
    /* In a scope of their own, since models from before they were built in declare them. */
    Scope *scope = NEW(checker->scratch, Scope);
    checker->context.scope = scope;
    const Syntax *list = checker_parse(checker, &builtins, GRAMMAR_DECLARATIONS);
    for (const Syntax *item = list->first; item; item = item->next)
        checker_declaration(checker, item, NULL);
    checker->globals.parent = scope;
    checker->context.scope = &checker->globals;
}

void network_declare_clocks(Checker *checker, Snippets clocks) {
    for (uint32_t i = 0; i < clocks.count; i++) {
        const Snippet *name = &clocks.items[i];
        if (!name->text)
            continue;
        if (!*name->text) {
            diagnostics_error(checker->diagnostics, name->place, "this clock needs a name");
        } else if (scope_find_own(checker->context.scope, name->text) ||
                   scope_find_own(&checker->globals, name->text)) {
            diagnostics_error(checker->diagnostics, name->place,
                              "duplicate name: \"%s\" is declared twice", name->text);
        } else {
            odd_names_note(&checker->odd_names, name->text, NAME_STANDS_ALONE);
            checker_note_name(checker, name->text, name->place);
            const Variable *clock =
                inventory_add(checker->inventory, name->text, &type_clock, STORAGE_CONSTANT);
            scope_add(checker->scratch, checker->context.scope,
                      (Symbol){.name = name->text,
                               .kind = SYMBOL_PLACE,
                               .type = &type_clock,
                               .place = checker_whole(checker, clock).term});
            if (checker->inventory->clock_names.count == LIMIT_CLOCKS + 2)
                diagnostics_error(checker->diagnostics, name->place,
                                  "with %s, there are more than %d clocks (LIMIT_CLOCKS)",
                                  name->text, LIMIT_CLOCKS);
        }
    }
}

static void declare_port(Checker *checker, const Syntax *port) {
    Value value = checker_symbol(checker, port, checker_lookup(checker, port));
    if (!checker_require_plain_place(checker, port, value))
        return;
    Inventory *inventory = checker->inventory;
    for (uint32_t i = 0; i < value.type->size; i++) {
        uint32_t cell = term_first_cell(value.term) + i;
        if (inventory->cells.items[cell].type->kind != TYPE_CHANNEL) {
            checker_error(checker, port, "\"%s\" is not a channel", port->name);
            return;
        }
        VECTOR_PUSH(
            inventory->task, inventory->ports,
            (Port){(uint32_t)inventory->values.items[cell], port->flags & SYNTAX_IS_SENDING});
    }
}

static void declare_hook(Checker *checker, const Syntax *updates) {
    DeferredError error = {updates, "before_update and after_update are not supported where "
                                    "anything depends on them: put their work on the edges"};
    Term *hook = checker_defer(checker, TERM_UNKNOWN, checker_statements(checker, updates), error);
    VECTOR_PUSH(checker->scratch, checker->hooks, hook);
}

static void declare_item(Checker *checker, const Syntax *item) {
    if (item->kind == SYNTAX_DECLARATION)
        checker_declaration(checker, item, NULL);
    else if (item->kind == SYNTAX_FUNCTION)
        checker_function(checker, item);
    else if (item->kind == SYNTAX_PORTS)
        for (const Syntax *port = item->first; port; port = port->next)
            declare_port(checker, port);
    else if (item->kind == SYNTAX_LIST)
        declare_hook(checker, item);
    else if (item->kind == SYNTAX_BROKEN)
        checker->misses_names = true;
    else if (!(item->flags & SYNTAX_IS_INCOMPLETE))
        checker_error(checker, item,
                      item->kind == SYNTAX_SYSTEM
                          ? "a system line can only stand in the system part of a UPPAAL model"
                          : "expected a declaration, which starts with a type");
}

static void declare_all(Checker *checker, const Snippet *declarations) {
    const Syntax *list = checker_parse(checker, declarations, GRAMMAR_DECLARATIONS);
    for (const Syntax *item = list->first; item; item = item->next)
        declare_item(checker, item);
}

static void declare_locals(Checker *checker, Process *process) {
    checker->context = (Context){.scope = &process->names.scope, .process = process->names.name};
    declare_all(checker, &process->source->declarations);
    checker->context = (Context){.scope = &checker->globals};
}

static Process *add_process(Network *network, const Snippet *name, const AutomatonSource *source) {
    Checker *checker = network->checker;
    if (network->processes.count == LIMIT_PROCESSES)
        failure_raise(FAILURE_LIMIT, "the model has more than %d processes (LIMIT_PROCESSES)",
                      LIMIT_PROCESSES);
    Process *process = network_process_new(checker, name->text ? name->text : "", source);
    VECTOR_PUSH(checker->scratch, network->processes, process);
    odd_names_note(&checker->odd_names, process->names.name, NAME_STANDS_ALONE);
    if (checker_add_name(checker, &checker->process_names, name, "automaton"))
        VECTOR_PUSH(checker->scratch, checker->processes, &process->names);
    return process;
}

static void declare_automata(Network *network) {
    Checker *checker = network->checker;
    const SpecificationSource *source = network->source;
    for (uint32_t i = 0; i < source->automata.count; i++)
        add_process(network, &source->automata.items[i].name, &source->automata.items[i]);
    network_declare_clocks(checker, source->clocks);
    declare_all(checker, &source->declarations);
    for (uint32_t i = 0; i < network->processes.count; i++)
        declare_locals(checker, network->processes.items[i]);
    if (source->automata.count == 0 && checker->diagnostics->error_count == 0)
        diagnostics_error(checker->diagnostics, (Place){0},
                          "a specification needs at least one automaton");
}

static Template *find_template(System *system, const Syntax *at) {
    Checker *checker = system->checker;
    uint32_t index = interner_find_string(&system->names, at->name);
    if (index == NO_INDEX) {
        Spelling spelling = {.wanted = at->name};
        checker_offer_names(checker, &spelling, &system->names);
        checker_error(checker, at, "unknown template \"%s\"%s", at->name,
                      spelling_hint(checker->scratch, &spelling));
        return NULL;
    }
    Template *template = system->templates.items[index];
    if (!template->parameters)
        template->parameters =
            checker_parse(checker, &template->automaton->parameters, GRAMMAR_PARAMETERS);
    return template;
}

static void add_template(System *system, const Snippet *name, Template template) {
    Checker *checker = system->checker;
    template.name = name->text;
    if (checker_add_name(checker, &system->names, name, "template"))
        VECTOR_PUSH(checker->scratch, system->templates,
                    COPY_ARRAY(checker->scratch, &template, 1));
}

static void add_instantiation(System *system, const Syntax *item) {
    Checker *checker = system->checker;
    Template template = {.name = item->name, .parameters = item->first, .call = item->last};
    if (!(item->flags & SYNTAX_IS_INCOMPLETE) && item->last->kind != SYNTAX_CALL)
        checker_error(checker, item->last, "expected a template and its arguments, as in P(1)");
    else if (!(item->flags & SYNTAX_IS_INCOMPLETE))
        template.base = find_template(system, item->last);
    uint32_t index = interner_add_string(checker->scratch, &system->names, item->name);
    Template *added = COPY_ARRAY(checker->scratch, &template, 1);
    if (index == system->templates.count)
        VECTOR_PUSH(checker->scratch, system->templates, added);
    else if (system->templates.items[index]->automaton)
        system->templates.items[index] = added; /* as in `Gate = Gate(1);` */
    else
        checker_error(checker, item, "duplicate name: \"%s\" is declared twice", item->name);
}

static void read_system_part(System *system, const Snippet *snippet) {
    Checker *checker = system->checker;
    const Syntax *list = checker_parse(checker, snippet, GRAMMAR_DECLARATIONS);
    for (const Syntax *item = list->first; item; item = item->next) {
        if (item->kind == SYNTAX_INSTANTIATION) {
            add_instantiation(system, item);
        } else if (item->kind == SYNTAX_SYSTEM) {
            if (system->line)
                checker_error(checker, item, "there can only be one system line");
            system->line = item;
        } else {
            declare_item(checker, item);
            text_add_char(&system->network->declarations, '\n');
            text_add_bytes(&system->network->declarations, snippet->text + item->text_start,
                           item->text_end - item->text_start);
        }
    }
}

/* Declares the template's parameters in the present scope. */
static bool bind_parameters(Checker *checker, const Template *template, const Syntax *at,
                            const Arguments *arguments, Parameters *parameters) {
    if (template->parameters->kind == SYNTAX_BROKEN)
        return false;
    for (const Syntax *each = template->parameters->first; each; each = each->next) {
        uint32_t next = parameters->count;
        checker_add_parameters(checker, each, parameters);
        for (; next < parameters->count && next < arguments->count; next++) {
            Parameter *parameter = &parameters->items[next];
            /* An instantiation only passes its values on, so they cannot change. */
            parameter->is_constant |= !template->automaton && !parameter->is_reference;
            checker_bind(checker, parameter, arguments->items[next].at,
                         arguments->items[next].value);
        }
    }
    if (parameters->count != arguments->count)
        checker_error(checker, at, "%s takes %u argument%s, but is given %u", template->name,
                      parameters->count, parameters->count == 1 ? "" : "s", arguments->count);
    return parameters->count == arguments->count;
}

/* Turns the arguments of a partial instantiation into those of its base. */
static bool pass_arguments_on(Checker *checker, const Template *template, const Syntax *at,
                              Arguments *arguments) {
    Scope scope = {.parent = &checker->globals};
    Parameters parameters = {0};
    checker->context.scope = &scope;
    bool is_bound = bind_parameters(checker, template, at, arguments, &parameters);
    arguments->count = 0;
    for (const Syntax *each = template->call->first; each && is_bound; each = each->next)
        VECTOR_PUSH(checker->scratch, *arguments, (Argument){checker_value(checker, each), each});
    checker->context.scope = &checker->globals;
    return is_bound;
}

static void instantiate(System *system, const Template *template, const Syntax *at,
                        const char *name, Arguments *arguments) {
    Checker *checker = system->checker;
    Strings templates = {0};
    for (; !template->automaton; at = template->call, template = template->base) {
        VECTOR_PUSH(checker->scratch, templates, template->name);
        if (!template->base || !pass_arguments_on(checker, template, at, arguments))
            return;
    }
    VECTOR_PUSH(checker->scratch, templates, template->name);
    Process *process = add_process(system->network, &(Snippet){.text = name}, template->automaton);
    process->templates = templates;
    checker->context = (Context){.scope = &process->names.scope, .process = process->names.name};
    if (!bind_parameters(checker, template, at, arguments, &process->parameters))
        checker->misses_names = true;
    declare_locals(checker, process);
}

/* The number of processes that the free parameters give; also 0 after an error. */
static uint32_t count_instances(Checker *checker, const Syntax *at, const Parameters *parameters) {
    uint64_t count = 1;
    for (uint32_t i = 0; i < parameters->count && count <= LIMIT_PROCESSES; i++) {
        const Parameter *free = &parameters->items[i];
        if (free->type->kind == TYPE_BROKEN)
            return 0;
        if (free->is_reference || !(free->type->is_ranged || free->type->kind == TYPE_BOOL)) {
            checker_error(checker, at,
                          "the parameter \"%s\" of %s is not a bounded integer, so it needs an "
                          "argument, as in P = %s(...);",
                          free->declarator->name, at->name, at->name);
            return 0;
        }
        count *= type_value_count(free->type);
    }
    if (count > LIMIT_PROCESSES)
        checker_error(checker, at, "%s gives more than %d processes (LIMIT_PROCESSES)", at->name,
                      LIMIT_PROCESSES);
    return count > LIMIT_PROCESSES ? 0 : (uint32_t)count;
}

static void instantiate_all(System *system, const Template *template, const Syntax *at) {
    Checker *checker = system->checker;
    Parameters free = {0};
    for (const Syntax *each = template->parameters->first; each; each = each->next)
        checker_add_parameters(checker, each, &free);
    uint32_t count = count_instances(checker, at, &free);
    Arguments arguments = {0};
    Text name = {.task = checker->scratch};
    for (uint32_t instance = 0; instance < count; instance++) {
        text_clear(&name);
        text_add(&name, at->name);
        arguments.count = 0;
        for (uint32_t i = 0, period = count; i < free.count; i++) {
            const Type *type = free.items[i].type;
            uint32_t value_count = (uint32_t)type_value_count(type);
            period /= value_count;
            int32_t value = type->least + (int32_t)(instance / period % value_count);
            text_add_format(&name, "%c%d%s", i ? ',' : '(', value, i + 1 == free.count ? ")" : "");
            Value argument = {.type = &type_int, .term = term_constant(checker->task, value)};
            VECTOR_PUSH(checker->scratch, arguments, (Argument){argument, at});
        }
        instantiate(system, template, at, name.bytes, &arguments);
    }
}

static void declare_system(Network *network) {
    Checker *checker = network->checker;
    const SpecificationSource *source = network->source;
    System system = {.network = network, .checker = checker};
    declare_all(checker, &source->declarations);
    for (uint32_t i = 0; i < source->automata.count; i++)
        add_template(&system, &source->automata.items[i].name,
                     (Template){.automaton = &source->automata.items[i]});
    read_system_part(&system, &source->instantiation);
    read_system_part(&system, &source->system);
    if (!system.line) {
        if (checker->diagnostics->error_count == 0)
            diagnostics_error(checker->diagnostics, source->system.place,
                              "the model has no system line, such as \"system P, Q;\"");
        return;
    }
    Interner listed = {0};
    for (const Syntax *name = system.line->first; name; name = name->next) {
        uint32_t count = interner_count(&listed);
        const Template *template = find_template(&system, name);
        if (interner_add_string(checker->scratch, &listed, name->name) < count)
            checker_error(checker, name, "\"%s\" is in the system line twice", name->name);
        else if (template)
            instantiate_all(&system, template, name);
    }
    if (network->processes.count == 0 && checker->diagnostics->error_count == 0)
        checker_error(checker, system.line,
                      "this gives no process, since the ranges of the parameters are empty");
}

void network_declare(Network *network) {
    network->checker->time_unit = network->source->time_unit;
    declare_builtins(network->checker);
    if (network->source->dialect == DIALECT_UPPAAL)
        declare_system(network);
    else
        declare_automata(network);
}
