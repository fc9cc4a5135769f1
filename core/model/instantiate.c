/* A UPPAAL model in the JSON form. Each process becomes an automaton with its template's labels as
 * they are, and with declarations that give the parameters their values. */
#include <string.h>

#include "core/model/analysis/ranges.h"

static void print_parameter(Text *text, const Checker *checker, const Parameter *parameter,
                            const Symbol *symbol) {
    const Term *place = symbol->place;
    const Variable *variable = place->variable;
    bool is_own = !parameter->is_reference;
    if (parameter->is_constant)
        text_add(text, "const ");
    type_print_declaration(text, parameter->type,
                           task_format(checker->scratch, "%s%s", is_own ? "" : "&", symbol->name));
    text_add(text, " = ");
    if (is_own) {
        type_print_value(text, parameter->type,
                         checker->inventory->values.items + variable->first_cell);
    } else {
        text_add(text, variable->name);
        type_print_path(text, variable->type, (uint32_t)place->value, parameter->type->depth);
    }
    text_add(text, ";\n");
}

static AutomatonSource automaton_of(Task *task, const Checker *checker, const Process *process) {
    AutomatonSource automaton = *process->source;
    automaton.name = (Snippet){task_string(task, process->names.name), automaton.name.place, 0, 0};
    automaton.parameters = (Snippet){0};
    if (process->parameters.count == 0)
        return automaton;
    Text text = {.task = task};
    for (uint32_t i = 0; i < process->parameters.count; i++) {
        const Parameter *parameter = &process->parameters.items[i];
        print_parameter(&text, checker, parameter,
                        scope_find_own(&process->names.scope, parameter->declarator->name));
    }
    if (automaton.declarations.text)
        text_add(&text, automaton.declarations.text);
    automaton.declarations = (Snippet){.text = text.bytes, .place = automaton.place};
    return automaton;
}

static Snippets actions_of(Task *task, const Network *network, ActionKind kind) {
    Snippets names = {0};
    for (uint32_t i = 0; i < network->alphabet.actions.count; i++) {
        const Action *action = &network->alphabet.actions.items[i];
        /* The lists name a two-way channel without the marks of its actions. */
        if (action->kind == kind && !action->is_restart)
            VECTOR_PUSH(
                task, names,
                (Snippet){.text = task_substring(task, action->name, strcspn(action->name, "?!"))});
    }
    return names;
}

/* One that was inferred does not outlive the network. */
static BindingSource binding_copy(Task *task, BindingSource binding) {
    BindingSource copy = {.channel.text = task_string(task, binding.channel.text)};
    for (uint32_t i = 0; i < binding.variables.count; i++)
        VECTOR_PUSH(task, copy.variables,
                    (Snippet){.text = task_string(task, binding.variables.items[i].text)});
    return copy;
}

static const SpecificationSource *flatten(Task *task, const Network *network) {
    const SpecificationSource *source = network->source;
    SpecificationSource *flat = NEW(task, SpecificationSource);
    *flat = (SpecificationSource){.dialect = DIALECT_JSON,
                                  .edition = source->edition,
                                  .uppaal_semantics = true,
                                  .name = source->name,
                                  .description = source->description,
                                  .time_unit = source->time_unit,
                                  .inputs = actions_of(task, network, ACTION_INPUT),
                                  .outputs = actions_of(task, network, ACTION_OUTPUT),
                                  .infer_values = source->infer_values,
                                  .unaccepted_inputs = source->unaccepted_inputs,
                                  .restart_action = source->restart_action,
                                  .restart_guard = source->restart_guard};
    for (uint32_t i = 0; i < source->values.count; i++)
        VECTOR_PUSH(task, flat->values, binding_copy(task, source->values.items[i]));
    flat->declarations.text =
        task_format(task, "%s%s", source->declarations.text ? source->declarations.text : "",
                    text_string(&network->declarations));
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        VECTOR_PUSH(task, flat->automata, automaton_of(task, network->checker, process));
        if (process->in_environment)
            VECTOR_PUSH(task, flat->environment, flat->automata.items[i].name);
    }
    return flat;
}

const SpecificationSource *specification_instantiate(Task *task,
                                                     const SpecificationSource *specification,
                                                     Diagnostics *diagnostics) {
    Task *scratch = task_child(task);
    Network *network = network_build(checker_new(scratch, scratch, diagnostics), specification);
    network_connect(network, ranges_new(network));
    const SpecificationSource *flat = NULL;
    if (network_is_sound(network))
        flat = specification->dialect == DIALECT_JSON ? specification : flatten(task, network);
    task_delete(scratch);
    return flat;
}
