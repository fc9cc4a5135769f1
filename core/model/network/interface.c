/* What the user says of the test interface: actions, the environment and bound values. */
#include <string.h>

#include "core/base/limits.h"
#include "core/model/network/building.h"

static const char *kind_noun(const Action *action) {
    return action->is_restart              ? "the restart"
           : action->kind == ACTION_INPUT  ? "an input"
           : action->kind == ACTION_OUTPUT ? "an output"
                                           : "an internal action";
}

uint32_t network_add_action(Network *network, Action action, Place place) {
    Checker *checker = network->checker;
    if (!*action.name) {
        diagnostics_error(checker->diagnostics, place, "this action needs a name");
        return NO_ACTION;
    }
    uint32_t id = alphabet_add(checker->task, &network->alphabet, action);
    if (id < network->action_places.count) {
        diagnostics_error(checker->diagnostics, place, "duplicate action: \"%s\" is already %s",
                          action.name, kind_noun(&network->alphabet.actions.items[id]));
        return NO_ACTION;
    }
    VECTOR_PUSH(checker->task, network->action_places, place);
    VECTOR_PUSH(checker->scratch, network->carried, (Indices){0});
    return id;
}

/* The value of a name such as `appr[2]` or `Gate.list`, if it is a plain place. */
static bool find_place(Checker *checker, const Snippet *name, Value *value) {
    if (!name->text)
        return false;
    const Syntax *syntax = checker_parse(checker, name, GRAMMAR_EXPRESSION);
    *value = checker_value(checker, syntax);
    return checker_require_plain_place(checker, syntax, *value);
}

bool network_find_channels(Network *network, const Snippet *name, Indices *channels) {
    Checker *checker = network->checker;
    Value value;
    if (!find_place(checker, name, &value))
        return false;
    const Inventory *inventory = checker->inventory;
    for (uint32_t i = 0; i < value.type->size; i++) {
        uint32_t cell = term_first_cell(value.term) + i;
        if (inventory->cells.items[cell].type->kind != TYPE_CHANNEL) {
            diagnostics_error(checker->diagnostics, name->place, "\"%s\" is not a channel",
                              name->text);
            return false;
        }
        VECTOR_PUSH(checker->scratch, *channels, (uint32_t)inventory->values.items[cell]);
    }
    return true;
}

static void declare_channels(Network *network, const Snippet *name, ActionKind kind) {
    Indices channels = {0};
    network_find_channels(network, name, &channels);
    for (uint32_t i = 0; i < channels.count; i++) {
        task_check(network->checker->scratch);
        NetworkChannel *channel = &network->channels[channels.items[i]];
        if (alphabet_kind(&network->alphabet, channel->action) == kind && kind != ACTION_INTERNAL)
            continue;
        Action action = {.name = network_channel_name(network, channels.items[i]), .kind = kind};
        uint32_t id = network_add_action(network, action, name->place);
        if (id == NO_ACTION)
            break;
        channel->action = id;
    }
    VECTOR_FREE(network->checker->scratch, channels);
}

static void declare_actions(Network *network, Snippets names, ActionKind kind) {
    for (uint32_t i = 0; i < names.count; i++) {
        const Snippet *name = &names.items[i];
        task_check(network->checker->scratch);
        if (name->text && network->checker->uppaal_semantics)
            declare_channels(network, name, kind);
        else if (name->text)
            network_add_action(network, (Action){.name = name->text, .kind = kind}, name->place);
    }
}

static void declare_environment(Network *network) {
    Checker *checker = network->checker;
    Snippets listed = network->source->environment;
    Interner known = {0};
    Interner chosen = {0};
    for (uint32_t i = 0; i < listed.count; i++)
        if (listed.items[i].text)
            interner_add_string(checker->scratch, &chosen, listed.items[i].text);
    for (uint32_t i = 0; i < network->processes.count && listed.count; i++) {
        Process *process = network->processes.items[i];
        for (uint32_t j = 0; j <= process->templates.count; j++) {
            const char *name = j ? process->templates.items[j - 1] : process->names.name;
            interner_add_string(checker->scratch, &known, name);
            process->in_environment |= interner_find_string(&chosen, name) != NO_INDEX;
        }
    }
    for (uint32_t i = 0; i < listed.count; i++)
        checker_find(checker, &known, &listed.items[i], "process or template");
}

void network_declare_interface(Network *network) {
    const SpecificationSource *source = network->source;
    declare_environment(network);
    declare_actions(network, source->inputs, ACTION_INPUT);
    declare_actions(network, source->outputs, ACTION_OUTPUT);
    declare_actions(network, source->internals, ACTION_INTERNAL);
}

static void add_carried_cells(Checker *checker, const Snippet *name, Indices *cells) {
    Value value;
    if (!find_place(checker, name, &value))
        return;
    if (value.type->has_handles || value.type->has_doubles)
        diagnostics_error(checker->diagnostics, name->place,
                          "an action can only carry integers and booleans");
    else if (value.type->size > LIMIT_CARRIED_VALUES - cells->count)
        diagnostics_error(checker->diagnostics, name->place,
                          "an action can carry at most %d values (LIMIT_CARRIED_VALUES)",
                          LIMIT_CARRIED_VALUES);
    else
        for (uint32_t i = 0; i < value.type->size; i++)
            VECTOR_PUSH(checker->scratch, *cells, term_first_cell(value.term) + i);
}

static Indices find_bound_actions(Network *network, const Snippet *name) {
    Checker *checker = network->checker;
    Indices actions = {0};
    if (checker->uppaal_semantics) {
        network_find_channels(network, name, &actions);
        for (uint32_t i = 0; i < actions.count; i++)
            actions.items[i] = network->channels[actions.items[i]].action;
    } else {
        uint32_t action = checker_find(checker, &network->alphabet.names, name, "action");
        if (action != NO_ACTION)
            VECTOR_PUSH(checker->scratch, actions, action);
    }
    return actions;
}

static void bind(Network *network, const BindingSource *binding) {
    Checker *checker = network->checker;
    const Snippet *name = &binding->channel;
    Indices actions = find_bound_actions(network, name);
    Indices cells = {0};
    for (uint32_t i = 0; i < binding->variables.count; i++)
        add_carried_cells(checker, &binding->variables.items[i], &cells);
    uint32_t bound = 0;
    for (uint32_t i = 0; i < actions.count; i++) {
        uint32_t action = actions.items[i];
        if (alphabet_kind(&network->alphabet, action) == ACTION_INTERNAL ||
            action == network->restart)
            continue;
        if (network->carried.items[action].count)
            diagnostics_error(checker->diagnostics, name->place, "\"%s\" is given values twice",
                              name->text);
        network->carried.items[action] = cells;
        network->alphabet.actions.items[action].value_count = cells.count;
        bound++;
    }
    if (actions.count && !bound)
        diagnostics_error(checker->diagnostics, name->place,
                          "\"%s\" is not among the inputs and outputs, so it cannot carry values",
                          name->text);
}

void network_bind_values(Network *network) {
    for (uint32_t i = 0; i < network->source->values.count; i++)
        bind(network, &network->source->values.items[i]);
}
