/* Nothing may pass from the environment to the system unless the tester can pass it too. So a
 * variable that the one writes and the other reads must be carried by an action. Where the user
 * binds no values at all, they are bound here. Otherwise an error shows the same binding. */
#include "core/base/limits.h"
#include "core/model/analysis/ranges.h"
#include "core/model/analysis/relevance.h"
#include "core/model/analysis/side.h"
#include "core/model/network/building.h"
#include "core/model/network/inference.h"

typedef struct {
    const Network *network;
    Ranges *ranges;
    Task *task;
    const Direction *directions;
    Side system;
    VECTOR(const Variable *) unbound;
    bool has_idle_counter;
    Footprint footprint;
    Indices found;
} Search;

static Search search_unbound(const Network *network, Ranges *ranges, const Direction *directions,
                             const bool *relevant) {
    Task *task = network->checker->scratch;
    const Inventory *inventory = network->checker->inventory;
    Search search = {.network = network,
                     .ranges = ranges,
                     .task = task,
                     .directions = directions,
                     .system = side_of_processes(network, ranges, false),
                     .footprint = {.task = task, .reach = FOOTPRINT_WRITTEN}};
    Side environment = side_of_processes(network, ranges, true);
    const bool *carried = network_carried_cells(network);
    const Variable *latest = NULL;
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++) {
        uint32_t unit = ranges_unit(ranges, cell);
        const Cell *about = &inventory->cells.items[cell];
        if (!environment.writes[unit] || !search.system.reads[unit] || carried[cell] ||
            !about->type->has_data || about->variable == latest)
            continue;
        /* Both sides may count their steps in one variable that nothing depends on. */
        if (search.system.writes[unit] && !relevant[cell])
            search.has_idle_counter = true;
        else
            VECTOR_PUSH(task, search.unbound, latest = about->variable);
    }
    return search;
}

static bool edge_writes(Search *search, const NetworkEdge *edge, const Variable *variable) {
    task_check(search->task);
    footprint_clear(&search->footprint);
    footprint_add(&search->footprint, edge->update);
    for (uint32_t i = 0; i < search->footprint.writes.count; i++)
        if (search->footprint.writes.items[i]->first->variable == variable)
            return true;
    return false;
}

/* What may carry a value: an edge's own action, or else its channel. */
typedef struct {
    uint32_t action, channel;
    Direction direction; /* 0 if the edge is hidden */
} Carrier;

typedef VECTOR(Carrier) CarrierList;

typedef struct {
    CarrierList list;
    Place first_write;
    const NetworkEdge *hidden_write; /* or NULL */
    CarrierList own_inputs;          /* of the processes that write it */
} Carriers;

static Carrier carrier_of(Search *search, const NetworkEdge *edge) {
    Carrier carrier = {edge->action, NO_INDEX, direction_of_action(search->network, edge->action)};
    if (carrier.direction || edge->sync == SYNC_NONE)
        return carrier;
    ranges_handles(search->ranges, edge->channel, &search->found);
    for (uint32_t i = 0; i < search->found.count && !carrier.direction; i++) {
        carrier.channel = search->found.items[i];
        carrier.direction = search->directions[carrier.channel];
    }
    if (carrier.direction == DIRECTION_BOTH)
        carrier.direction = edge->sync == SYNC_SEND ? DIRECTION_IN : DIRECTION_OUT;
    return carrier;
}

/* The actions of the environment's edges that write the variable. If no input is among them, the
 * implementation would never learn the value: then the inputs of the processes that write it, or
 * else those of the others. */
static Carriers carriers_of(Search *search, const Variable *variable) {
    const Network *network = search->network;
    Carriers writing = {0};
    CarrierList all_inputs = {0};
    Direction written_on = 0;
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        uint32_t first_input = all_inputs.count;
        bool is_writer = false;
        for (uint32_t j = 0; j < process->edges.count && process->in_environment; j++) {
            const NetworkEdge *edge = &process->edges.items[j];
            Carrier carrier = carrier_of(search, edge);
            if (carrier.direction == DIRECTION_IN)
                VECTOR_PUSH(search->task, all_inputs, carrier);
            if (!edge_writes(search, edge, variable))
                continue;
            is_writer = true;
            written_on |= carrier.direction;
            if (!writing.first_write.pointer)
                writing.first_write = edge->source->update.place;
            if (carrier.direction)
                VECTOR_PUSH(search->task, writing.list, carrier);
            else if (!writing.hidden_write)
                writing.hidden_write = edge;
        }
        for (uint32_t j = first_input; j < all_inputs.count && is_writer; j++)
            VECTOR_PUSH(search->task, writing.own_inputs, all_inputs.items[j]);
    }
    if (!(written_on & DIRECTION_IN) && all_inputs.count)
        writing.list = writing.own_inputs.count ? writing.own_inputs : all_inputs;
    return writing;
}

static bool holds_only_channels(const Type *type) {
    while (type->kind == TYPE_ARRAY)
        type = type_part(type, 0).type;
    return type->kind == TYPE_CHANNEL;
}

/* Its key in `values`. The channels of an array are bound together. */
static const char *binding_name(const Network *network, Carrier carrier) {
    if (carrier.channel == NO_INDEX)
        return network->alphabet.actions.items[carrier.action].name;
    const NetworkChannel *channel = &network->channels[carrier.channel];
    const Variable *whole = network_channel_variable(network, carrier.channel);
    return !channel->is_two_way && holds_only_channels(whole->type)
               ? whole->name
               : network->alphabet.actions.items[channel->action].name;
}

/* The members of a key "values", in the making. */
typedef struct {
    Task *task; /* for the suggestion */
    Interner names;
    Suggestion members;
} Bindings;

static void add_binding(Task *scratch, Bindings *bindings, const char *name, const char *variable) {
    Task *task = bindings->task;
    uint32_t index = interner_add_string(scratch, &bindings->names, name);
    if (index == bindings->members.count)
        VECTOR_PUSH(task, bindings->members,
                    (SuggestedList){.key = "values", .member = task_string(task, name)});
    Strings *variables = &bindings->members.items[index].names;
    if (variables->count == 0 || variables->items[variables->count - 1] != variable)
        VECTOR_PUSH(task, *variables, variable);
}

static const char *bindings_in_words(Task *task, const Bindings *bindings) {
    Text text = {.task = task};
    text_add(&text, "\"values\": {");
    for (uint32_t i = 0; i < bindings->members.count; i++) {
        const SuggestedList *member = &bindings->members.items[i];
        text_add_format(&text, "%s\"%s\": [", i ? ", " : "", member->member);
        for (uint32_t j = 0; j < member->names.count; j++)
            text_add_format(&text, "%s\"%s\"", j ? ", " : "", member->names.items[j]);
        text_add_char(&text, ']');
    }
    text_add_char(&text, '}');
    return text.bytes;
}

static void report_unbound(Search *search, const Variable *variable) {
    Carriers carriers = carriers_of(search, variable);
    Bindings bindings = {.task = search->task};
    for (uint32_t i = 0; i < carriers.list.count; i++)
        add_binding(search->task, &bindings, binding_name(search->network, carriers.list.items[i]),
                    variable->name);
    if (carriers.list.count == 0)
        add_binding(search->task, &bindings, "INPUT", variable->name);
    diagnostics_error(search->network->checker->diagnostics, carriers.first_write,
                      "the environment writes %s and the system reads it, but no action carries "
                      "its value: add %s",
                      variable->name, bindings_in_words(search->task, &bindings));
}

static const Process *process_located(const Search *search, uint32_t read) {
    return search->network->processes.items[search->system.footprint.locations.items[read]->size];
}

void network_check_environment(const Network *network, Ranges *ranges, const bool *relevant) {
    Search search = search_unbound(network, ranges, directions_in_force(network), relevant);
    for (uint32_t i = 0; i < search.unbound.count; i++)
        report_unbound(&search, search.unbound.items[i]);
    for (uint32_t i = 0; i < search.system.footprint.locations.count; i++) {
        const Process *process = process_located(&search, i);
        if (process->in_environment)
            diagnostics_error(network->checker->diagnostics, process->source->place,
                              "%s is in the environment, so the system cannot read its location",
                              process->names.name);
    }
}

/* The unbound variables are bound together or not at all, so each action has room for them. */
static bool can_carry_all(const Search *search) {
    uint64_t size = 0;
    for (uint32_t i = 0; i < search->unbound.count; i++) {
        const Type *type = search->unbound.items[i]->type;
        if (type->has_handles || type->has_doubles)
            return false;
        size += type->size;
    }
    return size <= LIMIT_CARRIED_VALUES;
}

Separation network_separation(Network *network, Ranges *ranges, const Direction *directions) {
    Search search =
        search_unbound(network, ranges, directions, network_drop_irrelevant(network, ranges));
    for (uint32_t i = 0; i < search.system.footprint.locations.count; i++)
        if (process_located(&search, i)->in_environment)
            return SEPARATION_NONE;
    if (!can_carry_all(&search))
        return SEPARATION_NONE;
    for (uint32_t i = 0; i < search.unbound.count; i++)
        if (carriers_of(&search, search.unbound.items[i]).list.count == 0)
            return SEPARATION_NONE;
    return search.has_idle_counter ? SEPARATION_FRAGILE : SEPARATION_CLEAN;
}

static const SpecificationSource *with_values(Task *task, const SpecificationSource *source,
                                              Suggestion members) {
    SpecificationSource *copy = COPY_ARRAY(task, source, 1);
    for (uint32_t i = 0; i < members.count; i++) {
        BindingSource binding = {.channel.text = members.items[i].member};
        for (uint32_t j = 0; j < members.items[i].names.count; j++)
            VECTOR_PUSH(task, binding.variables,
                        (Snippet){.text = members.items[i].names.items[j]});
        VECTOR_PUSH(task, copy->values, binding);
    }
    return copy;
}

static bool is_bound_to(const Bindings *bindings, const char *action, const char *variable) {
    uint32_t index = interner_find_string(&bindings->names, action);
    if (index == NO_INDEX)
        return false;
    Strings variables = bindings->members.items[index].names;
    return variables.items[variables.count - 1] == variable;
}

/* A hidden edge may set the value for an input that was not given it. `variable` was bound last. */
static void warn_of_hidden_write(const Network *network, const Bindings *bindings,
                                 const Carriers *carriers, const char *variable) {
    for (uint32_t i = 0; i < carriers->own_inputs.count && carriers->hidden_write; i++) {
        const char *input = binding_name(network, carriers->own_inputs.items[i]);
        if (is_bound_to(bindings, input, variable))
            continue;
        diagnostics_warn(network->checker->diagnostics,
                         carriers->hidden_write->source->update.place,
                         "this hidden edge writes %s, but the input \"%s\" does not carry it; if "
                         "the implementation needs the value there, bind it in \"values\"",
                         variable, input);
        return;
    }
}

void network_infer_values(Network *network, Ranges *ranges) {
    Diagnostics *diagnostics = network->checker->diagnostics;
    Search search = search_unbound(network, ranges, directions_in_force(network),
                                   network_drop_irrelevant(network, ranges));
    if (!can_carry_all(&search))
        return;
    Bindings bindings = {.task = diagnostics->task};
    Strings bound = {0};
    for (uint32_t i = 0; i < search.unbound.count; i++) {
        const Variable *variable = search.unbound.items[i];
        const char *name = task_string(bindings.task, variable->name);
        Carriers carriers = carriers_of(&search, variable);
        for (uint32_t j = 0; j < carriers.list.count; j++)
            add_binding(search.task, &bindings, binding_name(network, carriers.list.items[j]),
                        name);
        warn_of_hidden_write(network, &bindings, &carriers, name);
        if (carriers.list.count)
            VECTOR_PUSH(search.task, bound, name);
    }
    if (bound.count == 0)
        return;
    network->source = with_values(search.task, network->source, bindings.members);
    diagnostics_suggest(diagnostics, (Place){0}, bindings.members,
                        task_format(search.task,
                                    "the values were bound, since \"values\" was left out and "
                                    "the system reads what the environment writes (%s): %s",
                                    names_in_words(search.task, bound),
                                    bindings_in_words(search.task, &bindings)));
}
