/* A receiver only reads together with a sender. So where another process writes the cell, as it
 * does to pass a value, the read is counted against the senders, who are seldom ready. */
#include "core/model/analysis/liveness.h"

#include "core/model/analysis/backflow.h"
#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"

/* In cells, locations and edges looked at: a few hundredths of a second. */
enum { MOST_WORK = 4000000 };

enum { SEVERAL = NO_INDEX >> 1 };

typedef struct {
    Task *task;
    const Network *network;
    Ranges *ranges;
    uint32_t cell_count;
    size_t work;
    Footprint possible, certain;
    Indices units, cells, channels;

    uint32_t *writers; /* by cell: the process plus one, SEVERAL, or 0 for none */
    bool *is_pinned;   /* by cell: always live */
    /* By channel: the cells that its receivers read before and after the sender's update. */
    Digraph early_reads, late_reads;

    /* Of the present edge: what it reads of the state before it, and what it has set so far. */
    Indices guard_reads, update_reads, sets;
    uint32_t edge_round, *set_rounds;
} Analyser;

/* Adds the cells of a place that a step could reset. */
static void add_cells(Analyser *analyser, const Term *place, Indices *cells) {
    if (place->variable->first_slot == NO_INDEX || ranges_lumps(place->variable))
        return;
    ranges_units(analyser->ranges, place, &analyser->units);
    analyser->work += analyser->units.count;
    for (uint32_t i = 0; i < analyser->units.count && analyser->work < MOST_WORK; i++)
        VECTOR_PUSH(analyser->task, *cells, analyser->units.items[i]);
}

static const Indices *cells_touched(Analyser *analyser, Term *term, bool written) {
    Footprint *footprint = &analyser->possible;
    footprint_clear(footprint);
    footprint_add(footprint, term);
    analyser->cells.count = 0;
    const Terms *terms = written ? &footprint->writes : &footprint->reads;
    analyser->work += footprint->writes.count + footprint->reads.count;
    for (uint32_t i = 0; i < terms->count; i++)
        add_cells(analyser, written ? terms->items[i]->first : terms->items[i], &analyser->cells);
    return &analyser->cells;
}

static bool is_set(const Analyser *analyser, uint32_t cell) {
    return analyser->set_rounds[cell] == analyser->edge_round;
}

static void add_reads(Analyser *analyser, Term *term, Indices *reads) {
    const Indices *cells = cells_touched(analyser, term, false);
    for (uint32_t i = 0; i < cells->count; i++)
        if (!is_set(analyser, cells->items[i]))
            VECTOR_PUSH(analyser->task, *reads, cells->items[i]);
}

static void read_edge(Analyser *analyser, const NetworkEdge *edge) {
    analyser->edge_round++;
    analyser->guard_reads.count = analyser->update_reads.count = analyser->sets.count = 0;
    add_reads(analyser, edge->guard, &analyser->guard_reads);
    add_reads(analyser, edge->channel, &analyser->guard_reads);
    for (Term *item = edge->update ? edge->update->first : NULL; item; item = item->next) {
        add_reads(analyser, item, &analyser->update_reads);
        footprint_clear(&analyser->certain);
        footprint_add(&analyser->certain, item);
        uint32_t known = analyser->sets.count;
        for (uint32_t i = 0; i < analyser->certain.writes.count; i++)
            if (term_is_plain_place(analyser->certain.writes.items[i]->first))
                add_cells(analyser, analyser->certain.writes.items[i]->first, &analyser->sets);
        for (; known < analyser->sets.count; known++)
            analyser->set_rounds[analyser->sets.items[known]] = analyser->edge_round;
    }
}

/* Under UNACCEPTED_AVOID, what the system accepts matters even while its environment is not ready
 * to send. A guard's reads then stay with the receiver. */
static bool is_passed_on(const Analyser *analyser, uint32_t process, const NetworkEdge *edge,
                         uint32_t cell, bool is_late) {
    const SpecificationSource *source = analyser->network->source;
    if (!is_late && source->unaccepted_inputs == UNACCEPTED_AVOID && source->environment.count)
        return false;
    return edge->sync == SYNC_RECEIVE && edge->channel->kind == TERM_CONSTANT &&
           !analyser->network->channels[edge->channel->value].is_open &&
           analyser->writers[cell] != process + 1;
}

static void find_writers(Analyser *analyser, uint32_t index) {
    const Process *process = analyser->network->processes.items[index];
    for (uint32_t i = 0; i < process->edges.count && analyser->work < MOST_WORK; i++) {
        const Indices *cells = cells_touched(analyser, process->edges.items[i].update, true);
        for (uint32_t j = 0; j < cells->count; j++) {
            uint32_t *writer = &analyser->writers[cells->items[j]];
            *writer = *writer == 0 || *writer == index + 1 ? index + 1 : SEVERAL;
        }
    }
}

static void pass_reads_on(Analyser *analyser, uint32_t index) {
    const Process *process = analyser->network->processes.items[index];
    for (uint32_t i = 0; i < process->edges.count && analyser->work < MOST_WORK; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        if (edge->sync != SYNC_RECEIVE)
            continue;
        read_edge(analyser, edge);
        for (int late = 0; late < 2; late++) {
            const Indices *reads = late ? &analyser->update_reads : &analyser->guard_reads;
            for (uint32_t j = 0; j < reads->count; j++)
                if (is_passed_on(analyser, index, edge, reads->items[j], late))
                    digraph_add(late ? &analyser->late_reads : &analyser->early_reads,
                                (uint32_t)edge->channel->value, reads->items[j]);
        }
    }
}

/* What one process does with cells, each as cell -> location or edge. */
typedef struct {
    Digraph reads, writes;
    Backflow flow;
} Uses;

static void use_all(Analyser *analyser, Uses *uses, const NetworkEdge *edge, Neighbours cells,
                    bool after_update) {
    analyser->work += cells.count;
    for (uint32_t i = 0; i < cells.count && analyser->work < MOST_WORK; i++)
        if (!after_update || !is_set(analyser, cells.items[i]))
            digraph_add(&uses->reads, cells.items[i], edge->from);
}

static void use_carried(Analyser *analyser, Uses *uses, const NetworkEdge *edge, uint32_t action) {
    if (action == NO_ACTION)
        return;
    const Indices *cells = &analyser->network->carried.items[action];
    use_all(analyser, uses, edge, (Neighbours){cells->items, cells->count}, true);
}

static void use_channels(Analyser *analyser, Uses *uses, const NetworkEdge *edge) {
    ranges_handles(analyser->ranges, edge->channel, &analyser->channels);
    for (uint32_t i = 0; i < analyser->channels.count; i++) {
        uint32_t index = analyser->channels.items[i];
        const NetworkChannel *channel = &analyser->network->channels[index];
        if (edge->sync == SYNC_SEND || channel->is_open)
            use_carried(analyser, uses, edge, channel->action);
        if (edge->sync == SYNC_SEND) {
            use_all(analyser, uses, edge, digraph_targets(&analyser->early_reads, index), false);
            use_all(analyser, uses, edge, digraph_targets(&analyser->late_reads, index), true);
        }
    }
}

static void use_edge(Analyser *analyser, Uses *uses, uint32_t process, uint32_t index) {
    const NetworkEdge *edge = &uses->flow.process->edges.items[index];
    read_edge(analyser, edge);
    for (int late = 0; late < 2; late++) {
        const Indices *reads = late ? &analyser->update_reads : &analyser->guard_reads;
        for (uint32_t i = 0; i < reads->count; i++)
            if (!is_passed_on(analyser, process, edge, reads->items[i], late))
                digraph_add(&uses->reads, reads->items[i], edge->from);
    }
    use_carried(analyser, uses, edge, edge->action);
    if (edge->sync != SYNC_NONE)
        use_channels(analyser, uses, edge);
    for (uint32_t i = 0; i < analyser->sets.count; i++)
        digraph_add(&uses->flow.sets, index, analyser->sets.items[i]);
    const Indices *written = cells_touched(analyser, edge->update, true);
    for (uint32_t i = 0; i < written->count; i++)
        digraph_add(&uses->writes, written->items[i], index);
}

static void follow_cell(Analyser *analyser, Uses *uses, uint32_t index, uint32_t cell,
                        Liveness *liveness) {
    Backflow *flow = &uses->flow;
    const Process *process = flow->process;
    Neighbours reading = digraph_targets(&uses->reads, cell);
    Neighbours writing = digraph_targets(&uses->writes, cell);
    backflow_begin(flow, cell);
    for (uint32_t i = 0; i < reading.count; i++)
        backflow_spread(flow, reading.items[i]);
    for (uint32_t i = 0; i < writing.count; i++) {
        const NetworkEdge *edge = &process->edges.items[writing.items[i]];
        if (!backflow_has_reached(flow, edge->from) && !backflow_has_reached(flow, edge->to))
            digraph_add(&liveness->endings[index], writing.items[i], cell);
    }
    if (reading.count == 0)
        return;
    analyser->work += process->locations.count + process->edges.count;
    analyser->is_pinned[cell] |= flow->reached.count == process->locations.count;
    for (uint32_t i = 0; i < process->edges.count; i++)
        if (backflow_has_reached(flow, process->edges.items[i].from) &&
            !backflow_has_reached(flow, process->edges.items[i].to))
            digraph_add(&liveness->endings[index], i, cell);
    Task *lasting = analyser->network->checker->task;
    bool *is_live = NEW_ARRAY(lasting, bool, process->locations.count);
    for (uint32_t i = 0; i < flow->reached.count; i++)
        is_live[flow->reached.items[i]] = true;
    VECTOR_PUSH(lasting, liveness->readers[cell], (LiveReader){index, is_live});
}

static void analyse_process(Analyser *analyser, uint32_t index, Liveness *liveness) {
    const Process *process = analyser->network->processes.items[index];
    Task *task = task_child(analyser->task);
    Uses uses = {{.task = task}, {.task = task}, backflow_new(task, process)};
    for (uint32_t i = 0; i < process->locations.count; i++) {
        const Indices *cells =
            cells_touched(analyser, process->locations.items[i].invariant, false);
        for (uint32_t j = 0; j < cells->count; j++)
            digraph_add(&uses.reads, cells->items[j], i);
    }
    for (uint32_t i = 0; i < process->edges.count && analyser->work < MOST_WORK; i++)
        use_edge(analyser, &uses, index, i);
    digraph_finish(&uses.reads, analyser->cell_count);
    digraph_finish(&uses.writes, analyser->cell_count);
    analyser->work += analyser->cell_count;
    liveness->endings[index].task = analyser->task;
    for (uint32_t cell = 0; cell < analyser->cell_count && analyser->work < MOST_WORK; cell++)
        if (!analyser->is_pinned[cell] && analyser->writers[cell])
            follow_cell(analyser, &uses, index, cell, liveness);
    digraph_finish(&liveness->endings[index], process->edges.count);
    task_delete(task);
}

static void pin(Analyser *analyser, Term *term) {
    const Indices *cells = cells_touched(analyser, term, false);
    for (uint32_t i = 0; i < cells->count; i++)
        analyser->is_pinned[cells->items[i]] = true;
}

static void pin_watched_cells(Analyser *analyser) {
    const Network *network = analyser->network;
    pin(analyser, network->reach);
    pin(analyser, network->restart_guard);
    for (uint32_t i = 0; network->purpose && i < network->purpose->edges.count; i++)
        pin(analyser, network->purpose->edges.items[i].guard);
}

Liveness network_analyse_liveness(const Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    uint32_t cell_count = network->checker->inventory->cells.count;
    uint32_t count = network->processes.count;
    if (cell_count >= MOST_WORK / count)
        return (Liveness){0};
    Analyser analyser = {.task = task,
                         .network = network,
                         .ranges = ranges,
                         .cell_count = cell_count,
                         .possible = {.task = task, .reach = FOOTPRINT_POSSIBLE},
                         .certain = {.task = task, .reach = FOOTPRINT_CERTAIN},
                         .writers = NEW_ARRAY(task, uint32_t, cell_count),
                         .is_pinned = NEW_ARRAY(task, bool, cell_count),
                         .early_reads = {.task = task},
                         .late_reads = {.task = task},
                         .set_rounds = NEW_ARRAY(task, uint32_t, cell_count)};
    Liveness liveness = {NEW_ARRAY(task, LiveReaders, cell_count), NEW_ARRAY(task, Digraph, count),
                         analyser.is_pinned};
    pin_watched_cells(&analyser);
    for (uint32_t i = 0; i < count; i++)
        find_writers(&analyser, i);
    for (uint32_t i = 0; i < count; i++)
        pass_reads_on(&analyser, i);
    digraph_finish(&analyser.early_reads, network_channel_count(network));
    digraph_finish(&analyser.late_reads, network_channel_count(network));
    for (uint32_t i = 0; i < count && analyser.work < MOST_WORK; i++)
        analyse_process(&analyser, i, &liveness);
    return analyser.work < MOST_WORK ? liveness : (Liveness){0};
}
