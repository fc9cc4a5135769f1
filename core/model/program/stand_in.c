#include "core/model/program/stand_in.h"

#include "core/model/analysis/ranges.h"
#include "core/model/analysis/side.h"

typedef struct {
    uint32_t sync, channel, action;
} LoopKey;

typedef struct {
    Task *task;
    const Network *network;
    Ranges *ranges;
    Indices channels;
    /* By channel and SyncKind: some edge of the environment, or of the system, has that end. */
    bool (*in_environment)[SYNC_RECEIVE + 1], (*in_system)[SYNC_RECEIVE + 1];
    bool *is_offered; /* by action: the environment takes part in it */
    Interner loops;
} StandInBuilder;

typedef void EdgeEndVisit(StandInBuilder *builder, const NetworkEdge *edge, uint32_t channel,
                          bool in_environment);

/* Visits each edge once for each channel that it may be on, or else with NO_INDEX. */
static void visit_edge_ends(StandInBuilder *builder, EdgeEndVisit *visit) {
    for (uint32_t i = 0; i < builder->network->processes.count; i++) {
        const Process *process = builder->network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count; j++, task_check(builder->task)) {
            const NetworkEdge *edge = &process->edges.items[j];
            if (edge->sync == SYNC_NONE) {
                visit(builder, edge, NO_INDEX, process->in_environment);
                continue;
            }
            ranges_handles(builder->ranges, edge->channel, &builder->channels);
            for (uint32_t k = 0; k < builder->channels.count; k++)
                visit(builder, edge, builder->channels.items[k], process->in_environment);
        }
    }
}

static bool is_input(const StandInBuilder *builder, uint32_t action) {
    return alphabet_kind(&builder->network->alphabet, action) == ACTION_INPUT;
}

static uint32_t action_of(const StandInBuilder *builder, const NetworkEdge *edge,
                          uint32_t channel) {
    return edge->action != NO_ACTION || channel == NO_INDEX
               ? edge->action
               : builder->network->channels[channel].action;
}

static void note_end(StandInBuilder *builder, const NetworkEdge *edge, uint32_t channel,
                     bool in_environment) {
    if (channel != NO_INDEX)
        (in_environment ? builder->in_environment : builder->in_system)[channel][edge->sync] = true;
    uint32_t action = action_of(builder, edge, channel);
    if (in_environment && action != NO_ACTION)
        builder->is_offered[action] = true;
}

static void add_loop(StandInBuilder *builder, LoopKey loop) {
    interner_add(builder->task, &builder->loops, &loop, sizeof loop);
}

static void add_loops_for(StandInBuilder *builder, const NetworkEdge *edge, uint32_t channel,
                          bool in_environment) {
    if (in_environment)
        return;
    uint32_t action = action_of(builder, edge, channel);
    SyncKind partner = edge->sync == SYNC_SEND ? SYNC_RECEIVE : SYNC_SEND;
    bool meets_environment = channel != NO_INDEX && builder->in_environment[channel][partner];
    if (meets_environment) {
        add_loop(builder, (LoopKey){edge->sync, channel, edge->action});
        if (action != NO_ACTION)
            builder->is_offered[action] = true;
    }
    if (is_input(builder, action) && (!meets_environment || builder->in_system[channel][partner]))
        add_loop(builder, (LoopKey){SYNC_NONE, NO_INDEX, action});
}

/* Inputs that no edge has, and the restart. Where the environment decides whether that is enabled,
 * the system itself always accepts it. */
static void add_unoffered_inputs(StandInBuilder *builder) {
    const Network *network = builder->network;
    for (uint32_t action = 0; action < network->alphabet.actions.count; action++)
        if (is_input(builder, action) && !builder->is_offered[action] &&
            (action != network->restart ||
             !network_restart_depends_on_environment(network, builder->ranges)))
            add_loop(builder, (LoopKey){SYNC_NONE, NO_INDEX, action});
}

static ProgramLocation lay_out_loops(Task *task, const Interner *loops) {
    ProgramEdge *edges = NEW_ARRAY(task, ProgramEdge, interner_count(loops) + 1);
    ProgramLocation location = {.edges = edges};
    for (int receives = 0; receives < 2; receives++) {
        location.first_receiver = location.edge_count;
        for (uint32_t id = 0; id < interner_count(loops); id++) {
            const LoopKey *loop = interner_key(loops, id);
            if ((loop->sync == SYNC_RECEIVE) == receives)
                edges[location.edge_count++] = (ProgramEdge){.sync = (SyncKind)loop->sync,
                                                             .process = NO_INDEX,
                                                             .part = NO_INDEX,
                                                             .action = loop->action,
                                                             .channel = loop->channel};
        }
    }
    return location;
}

static const bool *find_given_values(const Network *network, Ranges *ranges) {
    Side environment = side_of_processes(network, ranges, true);
    bool *is_given = NEW_ARRAY(network->checker->task, bool, network->carried.count);
    for (uint32_t action = 0; action < network->carried.count; action++) {
        const Indices *cells = &network->carried.items[action];
        for (uint32_t i = 0; i < cells->count; i++)
            is_given[action] |= environment.writes[ranges_unit(ranges, cells->items[i])];
    }
    return is_given;
}

const StandIn *stand_in_of(const Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    uint32_t channel_count = network_channel_count(network);
    StandInBuilder builder = {
        .task = task,
        .network = network,
        .ranges = ranges,
        .in_environment = task_alloc(task, channel_count, sizeof *builder.in_environment),
        .in_system = task_alloc(task, channel_count, sizeof *builder.in_system),
        .is_offered = NEW_ARRAY(task, bool, network->alphabet.actions.count)};
    visit_edge_ends(&builder, note_end);
    visit_edge_ends(&builder, add_loops_for);
    add_unoffered_inputs(&builder);
    StandIn *stand_in = NEW(network->checker->task, StandIn);
    *stand_in = (StandIn){lay_out_loops(network->checker->task, &builder.loops),
                          find_given_values(network, ranges)};
    return stand_in;
}
