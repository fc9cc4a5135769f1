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
        const Action *known = &network->alphabet.actions.items[id];
        bool is_two_way = known->kind == ACTION_INPUT && action.kind == ACTION_OUTPUT;
        diagnostics_error(checker->diagnostics, place, "duplicate action: \"%s\" is already %s%s",
                          action.name, kind_noun(known),
                          is_two_way ? "; an edge names only its action, so give each direction a "
                                       "name of its own"
                                     : "");
        return NO_ACTION;
    }
    if (!checker->uppaal_semantics)
        checker_note_name(checker, action.name, place);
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

/* Adds the channels that `name` stands for: one, or all in an array. */
static void find_channels(Network *network, const Snippet *name, Indices *channels) {
    Checker *checker = network->checker;
    Value value;
    if (!find_place(checker, name, &value))
        return;
    const Inventory *inventory = checker->inventory;
    for (uint32_t i = 0; i < value.type->size; i++) {
        uint32_t cell = term_first_cell(value.term) + i;
        if (inventory->cells.items[cell].type->kind != TYPE_CHANNEL) {
            diagnostics_error(checker->diagnostics, name->place, "\"%s\" is not a channel",
                              name->text);
            return;
        }
        VECTOR_PUSH(checker->scratch, *channels, (uint32_t)inventory->values.items[cell]);
    }
}

bool network_name_channel(Network *network, uint32_t channel, ActionKind kind, Place place) {
    NetworkChannel *about = &network->channels[channel];
    Action action = {.name = network_channel_name(network, channel), .kind = kind};
    if (about->is_two_way && kind != ACTION_INTERNAL)
        action.name = task_format(network->checker->scratch, "%s%c", action.name,
                                  kind == ACTION_INPUT ? '?' : '!');
    uint32_t *own =
        about->is_two_way && kind == ACTION_OUTPUT ? &about->outward_action : &about->action;
    if (alphabet_kind(&network->alphabet, *own) == kind && kind != ACTION_INTERNAL)
        return true;
    uint32_t id = network_add_action(network, action, place);
    *own = id == NO_ACTION ? *own : id;
    return id != NO_ACTION;
}

/* For each name, its channels. */
static const Indices *find_listed(Network *network, Snippets names) {
    Indices *lists = NEW_ARRAY(network->checker->scratch, Indices, names.count);
    for (uint32_t i = 0; i < names.count; i++, task_check(network->checker->scratch))
        find_channels(network, &names.items[i], &lists[i]);
    return lists;
}

static void name_listed(Network *network, Snippets names, const Indices *lists, ActionKind kind) {
    for (uint32_t i = 0; i < names.count; i++)
        for (uint32_t j = 0; j < lists[i].count; j++, task_check(network->checker->scratch))
            if (!network_name_channel(network, lists[i].items[j], kind, names.items[i].place))
                break;
}

static void declare_channels(Network *network) {
    const SpecificationSource *source = network->source;
    const Indices *inputs = find_listed(network, source->inputs);
    const Indices *outputs = find_listed(network, source->outputs);
    bool *is_input = NEW_ARRAY(network->checker->scratch, bool, network_channel_count(network));
    for (uint32_t i = 0; i < source->inputs.count; i++)
        for (uint32_t j = 0; j < inputs[i].count; j++)
            is_input[inputs[i].items[j]] = true;
    for (uint32_t i = 0; i < source->outputs.count; i++)
        for (uint32_t j = 0; j < outputs[i].count; j++)
            network->channels[outputs[i].items[j]].is_two_way = is_input[outputs[i].items[j]];
    name_listed(network, source->inputs, inputs, ACTION_INPUT);
    name_listed(network, source->outputs, outputs, ACTION_OUTPUT);
    name_listed(network, source->internals, find_listed(network, source->internals),
                ACTION_INTERNAL);
}

static void declare_actions(Network *network, Snippets names, ActionKind kind) {
    for (uint32_t i = 0; i < names.count; i++, task_check(network->checker->scratch))
        if (names.items[i].text)
            network_add_action(network, (Action){.name = names.items[i].text, .kind = kind},
                               names.items[i].place);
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
    if (network->checker->uppaal_semantics) {
        declare_channels(network);
        return;
    }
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

/* The "?" or "!" by which a key of `values` picks one direction of a two-way channel, or 0. */
static char direction_mark(const Snippet *name) {
    size_t length = name->text ? strlen(name->text) : 0;
    return length && strchr("?!", name->text[length - 1]) ? name->text[length - 1] : '\0';
}

void network_find_bound_channels(Network *network, const Snippet *name, Indices *channels) {
    Task *task = network->checker->scratch;
    Snippet *bare = COPY_ARRAY(task, name, 1);
    if (direction_mark(name))
        bare->text = task_substring(task, name->text, strlen(name->text) - 1);
    find_channels(network, bare, channels);
}

static Indices find_bound_actions(Network *network, const Snippet *name) {
    Checker *checker = network->checker;
    Indices actions = {0};
    if (checker->uppaal_semantics) {
        Indices channels = {0};
        char mark = direction_mark(name);
        network_find_bound_channels(network, name, &channels);
        for (uint32_t i = 0; i < channels.count; i++) {
            const NetworkChannel *channel = &network->channels[channels.items[i]];
            if (!channel->is_two_way || mark != '!')
                VECTOR_PUSH(checker->scratch, actions, channel->action);
            if (channel->is_two_way && mark != '?')
                VECTOR_PUSH(checker->scratch, actions, channel->outward_action);
        }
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
