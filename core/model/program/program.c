#include "core/model/program/program.h"

#include "core/base/limits.h"
#include "core/model/analysis/graph.h"
#include "core/model/analysis/presets.h"
#include "core/model/analysis/ranges.h"
#include "core/model/program/lowering.h"
#include "core/model/program/stand_in.h"

typedef struct {
    Task *task;
    Network *network;
    Ranges *ranges;
    Program *program;
    VECTOR(Slot) slots;
    VECTOR(int32_t) initial;
    Lowering lowering;
    Liveness liveness;
    Indices channels;
} Assembler;

static void add_slot(Assembler *assembler, Slot slot, int32_t initial) {
    if (assembler->slots.count == LIMIT_STATE_SLOTS)
        failure_raise(FAILURE_LIMIT, "with %s, a state has more than %d parts (LIMIT_STATE_SLOTS)",
                      slot.name, LIMIT_STATE_SLOTS);
    VECTOR_PUSH(assembler->task, assembler->slots, slot);
    VECTOR_PUSH(assembler->task, assembler->initial, initial);
}

static void add_process_slot(Assembler *assembler, const Process *process, SlotKind kind) {
    Task *task = assembler->task;
    uint32_t count = process->locations.count;
    const char **names = NEW_ARRAY(task, const char *, count);
    Place *places = process->source ? NEW_ARRAY(task, Place, count) : NULL;
    for (uint32_t i = 0; i < count; i++) {
        const LocationSource *source = process->locations.items[i].source;
        names[i] = source ? source->name.text
                          : task_string(task, interner_key(&process->location_names, i));
        if (source && places)
            places[i] = source->place;
    }
    add_slot(assembler,
             (Slot){process->names.name, kind, 0, (int32_t)count - 1, names, places,
                    process->in_environment},
             (int32_t)process->initial);
}

/* Indexing needs a variable's cells side by side, so all get slots if one does. The idle ones have
 * a single value, which takes no bits in a packed state. */
static void add_variable_slots(Assembler *assembler, Variable *variable, const bool *relevant) {
    const Inventory *inventory = assembler->network->checker->inventory;
    uint32_t end = variable->first_cell + variable->type->size;
    bool changes = false;
    for (uint32_t cell = variable->first_cell; cell < end; cell++)
        changes |= relevant[cell] && !interval_is_point(ranges_of_cell(assembler->ranges, cell));
    if (!changes)
        return;
    variable->first_slot = assembler->slots.count;
    for (uint32_t cell = variable->first_cell; cell < end; cell++) {
        int32_t initial = inventory->values.items[cell];
        Interval range =
            relevant[cell] ? ranges_of_cell(assembler->ranges, cell) : (Interval){initial, initial};
        add_slot(assembler,
                 (Slot){.name = cell_name(assembler->task, inventory->cells.items, cell),
                        .kind = SLOT_VARIABLE,
                        .least = range.least,
                        .greatest = range.greatest},
                 initial);
    }
}

static void add_slots(Assembler *assembler, const bool *relevant) {
    const Network *network = assembler->network;
    for (uint32_t i = 0; i < network->processes.count; i++)
        add_process_slot(assembler, network->processes.items[i], SLOT_PROCESS);
    if (network->purpose)
        add_process_slot(assembler, network->purpose, SLOT_PURPOSE);
    const Inventory *inventory = network->checker->inventory;
    for (uint32_t i = 0; i < inventory->variables.count; i++)
        if (inventory->variables.items[i]->storage == STORAGE_STATE)
            add_variable_slots(assembler, inventory->variables.items[i], relevant);
}

static const ProgramChannel *lower_channels(const Assembler *assembler) {
    const Network *network = assembler->network;
    ProgramChannel *channels =
        NEW_ARRAY(assembler->task, ProgramChannel, network_channel_count(network));
    for (uint32_t i = 0; i < network_channel_count(network); i++) {
        const NetworkChannel *channel = &network->channels[i];
        /* The tester sends when it likes, so such a channel cannot stop time. */
        bool is_open_input =
            channel->is_open && alphabet_kind(&network->alphabet, channel->action) == ACTION_INPUT;
        channels[i] = (ProgramChannel){.action = channel->action,
                                       .is_broadcast = channel->type->is_broadcast,
                                       .is_urgent = channel->type->is_urgent && !is_open_input,
                                       .is_open = channel->is_open};
    }
    return channels;
}

static void lower_sync(Assembler *assembler, const NetworkEdge *edge, ProgramEdge *lowered) {
    int32_t channel = 0;
    if (lower_constant(&assembler->lowering, edge->channel, &channel))
        lowered->channel = (uint32_t)channel;
    else
        lowered->channel_term = edge->channel;
    ranges_handles(assembler->ranges, edge->channel, &assembler->channels);
    for (uint32_t i = 0; i < assembler->channels.count && !edge->is_optional; i++)
        lowered->may_be_urgent |=
            assembler->program->channels[assembler->channels.items[i]].is_urgent;
}

static void lower_endings(Assembler *assembler, Neighbours cells, ProgramEdge *lowered) {
    const Inventory *inventory = assembler->network->checker->inventory;
    Ending *endings = NEW_ARRAY(assembler->task, Ending, cells.count);
    lowered->endings = endings;
    for (uint32_t i = 0; i < cells.count; i++) {
        uint32_t cell = cells.items[i];
        SlotValue initial = {cell_slot(inventory->cells.items, cell),
                             inventory->values.items[cell]};
        if (!assembler->liveness.is_pinned[cell])
            endings[lowered->ending_count++] = (Ending){initial, assembler->liveness.readers[cell]};
    }
}

/* False if the edge can never be taken. */
static bool lower_edge(Assembler *assembler, uint32_t slot, const Process *process, uint32_t index,
                       ProgramEdge *lowered) {
    const NetworkEdge *edge = &process->edges.items[index];
    *lowered = (ProgramEdge){.guard = lower_predicate(&assembler->lowering, edge->guard),
                             .sync = edge->sync,
                             .is_committed = edge->is_committed,
                             .process = slot,
                             .to = edge->to,
                             .part = edge->part,
                             .action = edge->action,
                             .channel = NO_INDEX,
                             .values = edge->values};
    if (predicate_is_false(&lowered->guard))
        return false;
    lowered->effect = lower_effect(&assembler->lowering, edge->update);
    if (edge->sync != SYNC_NONE)
        lower_sync(assembler, edge, lowered);
    if (assembler->liveness.endings && process != assembler->network->purpose)
        lower_endings(assembler, digraph_targets(&assembler->liveness.endings[slot], index),
                      lowered);
    return true;
}

static ProgramLocation lower_location(Assembler *assembler, const NetworkLocation *location,
                                      ClockDemands demands) {
    assembler->program->has_committed |= location->kind == LOCATION_COMMITTED;
    return (ProgramLocation){.kind = location->kind,
                             .has_invariant = location->invariant != NULL,
                             .is_accepting = location->is_accepting,
                             .invariant =
                                 lower_predicate(&assembler->lowering, location->invariant),
                             .demands = demands};
}

static const ProgramLocation *lower_process(Assembler *assembler, uint32_t slot,
                                            const Process *process, const ClockDemands *demands) {
    Program *program = assembler->program;
    Digraph groups = {.task = assembler->network->checker->scratch};
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        digraph_add(&groups, 2 * edge->from + (edge->sync == SYNC_RECEIVE), i);
    }
    digraph_finish(&groups, 2 * process->locations.count);
    ProgramLocation *locations =
        NEW_ARRAY(assembler->task, ProgramLocation, process->locations.count);
    ProgramEdge *next = NEW_ARRAY(assembler->task, ProgramEdge, process->edges.count + 1);
    for (uint32_t i = 0; i < process->locations.count; i++) {
        ProgramLocation *location = &locations[i];
        *location = lower_location(assembler, &process->locations.items[i], demands[i]);
        location->edges = next;
        for (uint32_t receives = 0; receives < 2; receives++) {
            location->first_receiver = location->edge_count;
            Neighbours group = digraph_targets(&groups, 2 * i + receives);
            for (uint32_t j = 0; j < group.count; j++) {
                task_check(assembler->task);
                if (lower_edge(assembler, slot, process, group.items[j], next)) {
                    location->has_urgent_edges |= next++->may_be_urgent;
                    location->edge_count++;
                }
            }
        }
        program->has_receivers |= location->first_receiver < location->edge_count;
        program->has_urgent_edges |= location->has_urgent_edges;
    }
    return locations;
}

static const Predicate *lower_optional(Assembler *assembler, Term *term) {
    if (!term)
        return NULL;
    Predicate predicate = lower_predicate(&assembler->lowering, term);
    return COPY_ARRAY(assembler->task, &predicate, 1);
}

static void lower_carried(Assembler *assembler) {
    const Network *network = assembler->network;
    const uint32_t **carried = NEW_ARRAY(assembler->task, const uint32_t *, network->carried.count);
    for (uint32_t action = 0; action < network->carried.count; action++) {
        const Indices *cells = &network->carried.items[action];
        carried[action] = COPY_ARRAY(assembler->task, cells->items, cells->count);
        if (cells->count > assembler->program->most_carried)
            assembler->program->most_carried = cells->count;
    }
    assembler->program->carried = carried;
}

static void lower_network(Assembler *assembler, const ClockAnalysis *clocks) {
    const Network *network = assembler->network;
    const Inventory *inventory = network->checker->inventory;
    uint32_t count = network->processes.count;
    const ProgramLocation **locations =
        NEW_ARRAY(assembler->task, const ProgramLocation *, count + 1);
    *assembler->program = (Program){.locations = locations,
                                    .process_count = count,
                                    .has_purpose = network->purpose != NULL,
                                    .channels = lower_channels(assembler),
                                    .channel_count = network_channel_count(network),
                                    .cells = inventory->cells.items,
                                    .memory = inventory->values.items,
                                    .cell_count = inventory->cells.count,
                                    .restart = network->restart,
                                    .clock_bounds = clocks->everywhere};
    assembler->program->restart_guard = lower_optional(assembler, network->restart_guard);
    assembler->program->reach = lower_optional(assembler, network->reach);
    for (uint32_t i = 0; i < count; i++)
        locations[i] = lower_process(assembler, i, network->processes.items[i], clocks->local[i]);
    if (network->purpose)
        locations[count] = lower_process(assembler, count, network->purpose, clocks->local[count]);
    lower_carried(assembler);
    if (network->source->environment.count > 0)
        assembler->program->preset_slots = network_preset_slots(network, assembler->ranges);
    if (network->source->unaccepted_inputs == UNACCEPTED_IGNORED)
        assembler->program->stand_in = stand_in_of(network, assembler->ranges);
}

Model *model_from_network(Network *network, Ranges *ranges, const bool *relevant) {
    Task *task = network->checker->task;
    ClockAnalysis clocks = network_analyse_clocks(network, ranges);
    Assembler assembler = {
        .task = task, .network = network, .ranges = ranges, .program = NEW(task, Program)};
    add_slots(&assembler, relevant);
    assembler.lowering = lowering_new(network, ranges, assembler.initial.items);
    if (network->checker->uppaal_semantics && !network->is_literal)
        assembler.liveness = network_analyse_liveness(network, ranges);
    lower_network(&assembler, &clocks);

    Model *model = NEW(task, Model);
    *model = (Model){.slots = assembler.slots.items,
                     .slot_count = assembler.slots.count,
                     .initial = assembler.initial.items,
                     .clock_names = network->checker->inventory->clock_names.items,
                     .clock_count = network->checker->inventory->clock_names.count,
                     .alphabet = network->alphabet,
                     .action_places = network->action_places.items,
                     .parts = network->parts.items,
                     .part_count = network->parts.count,
                     .has_environment = network->source->environment.count > 0,
                     .time_unit = network->source->time_unit,
                     .unaccepted_inputs = network->source->unaccepted_inputs,
                     .has_differences = clocks.has_differences,
                     .program = assembler.program};
    return model;
}
