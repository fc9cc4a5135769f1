/* The system alone. Each edge of the environment becomes a loop without a guard, with the same
 * channel and action, that may give any value to whatever the edge could change for the system or
 * the tester. The loops of one process can so follow each of its runs, at any pace.
 *
 * Where that would take too many loops, as with counters that have no range of their own, the
 * environment keeps its edges and so its values. It loses its deadlines, and each location gains
 * loops that hear whatever the system sends, and that give any of its inputs. */
#include "core/base/limits.h"
#include "core/model/analysis/ranges.h"
#include "core/model/analysis/side.h"
#include "core/model/network/building.h"

/* A cell that may be given any of these values, or a clock that may be. For a clock, -1 stands for
 * leaving it alone. */
typedef struct {
    bool is_clock;
    uint32_t target;
    Interval values;
} Choice;

typedef struct {
    Network *network;
    Ranges *ranges;
    Task *task;
    Side system;
    const bool *carried;
    Footprint footprint;
    Indices found, channels, key;
    VECTOR(Choice) choices;
    Interner known;
    Process *process;
} Opener;

static void add_choice(Opener *opener, Choice choice) {
    for (uint32_t i = 0; i < opener->choices.count; i++) {
        Choice *known = &opener->choices.items[i];
        if (known->is_clock == choice.is_clock && known->target == choice.target) {
            known->values = interval_hull(known->values, choice.values);
            return;
        }
    }
    VECTOR_PUSH(opener->task, opener->choices, choice);
}

static void add_cell_choices(Opener *opener, const Term *place) {
    const Cell *cells = opener->network->checker->inventory->cells.items;
    uint32_t end = place->variable->first_cell + place->variable->type->size;
    ranges_units(opener->ranges, place, &opener->found);
    for (uint32_t i = 0; i < opener->found.count; i++) {
        uint32_t unit = opener->found.items[i];
        for (uint32_t cell = unit; cell < end && ranges_unit(opener->ranges, cell) == unit; cell++)
            if (opener->carried[cell])
                add_choice(
                    opener,
                    (Choice){false, cell, {cells[cell].type->least, cells[cell].type->greatest}});
    }
}

static uint64_t count_choices(const Opener *opener) {
    uint64_t count = 1;
    for (uint32_t i = 0; i < opener->choices.count && count <= LIMIT_OPEN_CHOICES; i++) {
        Interval values = opener->choices.items[i].values;
        count *= (uint64_t)((int64_t)values.greatest - values.least + 1);
    }
    return count;
}

/* What the edge might change that the system or the tester could notice. */
static void find_choices(Opener *opener, const NetworkEdge *edge) {
    Footprint *footprint = &opener->footprint;
    footprint_clear(footprint);
    footprint_add(footprint, edge->update);
    opener->choices.count = 0;
    for (uint32_t i = 0; i < footprint->writes.count; i++)
        add_cell_choices(opener, footprint->writes.items[i]->first);
    if (count_choices(opener) > LIMIT_OPEN_CHOICES)
        for (uint32_t i = 0; i < opener->choices.count; i++)
            opener->choices.items[i].values =
                ranges_of_cell(opener->ranges, opener->choices.items[i].target);
    for (uint32_t i = 0; i < footprint->settings.count; i++) {
        const Term *setting = footprint->settings.items[i];
        Interval values = interval_clamp(ranges_of_term(opener->ranges, setting->last),
                                         (Interval){0, LIMIT_CLOCK_CONSTANT});
        ranges_handles(opener->ranges, setting->first, &opener->found);
        for (uint32_t j = 0; j < opener->found.count; j++)
            if (opener->system.compares[opener->found.items[j]])
                add_choice(opener, (Choice){true, opener->found.items[j], {-1, values.greatest}});
    }
}

static Term *chosen_update(const Opener *opener, uint64_t combination) {
    const Checker *checker = opener->network->checker;
    Task *task = checker->task;
    Term *update = term_new(task, TERM_BLOCK);
    for (uint32_t i = 0; i < opener->choices.count; i++) {
        const Choice *choice = &opener->choices.items[i];
        uint64_t count = (uint64_t)((int64_t)choice->values.greatest - choice->values.least + 1);
        Term *value = term_constant(task, choice->values.least + (int32_t)(combination % count));
        combination /= count;
        if (!choice->is_clock) {
            const Variable *variable = checker->inventory->cells.items[choice->target].variable;
            Term *place = term_place(task, variable, choice->target - variable->first_cell, 1);
            term_append(update, term_write(task, TERM_ASSIGN, place, value));
        } else if (value->value >= 0) {
            term_append(update,
                        term_set_clock(task, term_constant(task, (int32_t)choice->target), value));
        }
    }
    return update;
}

static bool is_new_loop(Opener *opener, const NetworkEdge *loop, uint32_t channel) {
    uint32_t head[] = {loop->sync, channel, loop->action, loop->is_committed};
    opener->key.count = 0;
    for (size_t i = 0; i < COUNT_OF(head); i++)
        VECTOR_PUSH(opener->task, opener->key, head[i]);
    for (uint32_t i = 0; i < opener->choices.count; i++) {
        const Choice *choice = &opener->choices.items[i];
        VECTOR_PUSH(opener->task, opener->key, 2 * choice->target + choice->is_clock);
        VECTOR_PUSH(opener->task, opener->key, (uint32_t)choice->values.greatest);
    }
    uint32_t count = interner_count(&opener->known);
    return interner_add(opener->task, &opener->known, opener->key.items,
                        opener->key.count * sizeof *opener->key.items) == count;
}

/* True if the real process can receive on the channel in every location, whatever the data. */
static bool always_receives(const Opener *opener, const Process *real, uint32_t channel) {
    bool *receives = NEW_ARRAY(opener->task, bool, real->locations.count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < real->edges.count; i++) {
        const NetworkEdge *edge = &real->edges.items[i];
        if (edge->sync == SYNC_RECEIVE && !edge->guard && !receives[edge->from] &&
            term_is_constant(edge->channel, (int32_t)channel)) {
            receives[edge->from] = true;
            count++;
        }
    }
    return count == real->locations.count;
}

static void add_loops(Opener *opener, const Process *real, const NetworkEdge *edge,
                      uint32_t channel) {
    Network *network = opener->network;
    NetworkEdge loop = {.part = edge->part,
                        .action = edge->action,
                        .source = edge->source,
                        .is_committed = edge->is_committed,
                        .is_optional = true};
    const NetworkChannel *about = channel == NO_INDEX ? NULL : &network->channels[channel];
    /* Between the environment's own processes, a hidden channel no longer restricts anything. */
    if (about && (about->senders.in_system || about->receivers.in_system ||
                  alphabet_kind(&network->alphabet, about->action) != ACTION_INTERNAL)) {
        loop.sync = edge->sync;
        loop.channel = term_constant(network->checker->task, (int32_t)channel);
    }
    bool shows = loop.sync || loop.action != NO_ACTION || opener->choices.count;
    if (!shows || !is_new_loop(opener, &loop, loop.sync ? channel : NO_INDEX))
        return;
    if (loop.sync == SYNC_RECEIVE && about->type->is_urgent)
        loop.is_optional = !always_receives(opener, real, channel);
    uint64_t count = count_choices(opener);
    for (uint64_t combination = 0; combination < count; combination++) {
        task_check(opener->task);
        loop.update = chosen_update(opener, combination);
        VECTOR_PUSH(opener->task, opener->process->edges, loop);
    }
}

static void drop_deadlines(Process *process) {
    for (uint32_t i = 0; i < process->locations.count; i++) {
        process->locations.items[i].kind = LOCATION_PLAIN;
        process->locations.items[i].invariant = NULL;
    }
}

/* The process keeps its slot, but never leaves its initial location. */
static void open_process(Opener *opener, Process *process) {
    Process real = *process;
    opener->process = process;
    opener->known = (Interner){0};
    process->edges.items = NULL;
    process->edges.count = process->edges.capacity = 0;
    for (uint32_t i = 0; i < real.edges.count; i++) {
        const NetworkEdge *edge = &real.edges.items[i];
        find_choices(opener, edge);
        opener->channels.count = 0;
        if (edge->sync == SYNC_NONE)
            add_loops(opener, &real, edge, NO_INDEX);
        else
            ranges_handles(opener->ranges, edge->channel, &opener->channels);
        for (uint32_t j = 0; j < opener->channels.count; j++)
            add_loops(opener, &real, edge, opener->channels.items[j]);
    }
    for (uint32_t i = 0; i < process->edges.count; i++)
        process->edges.items[i].from = process->edges.items[i].to = process->initial;
    drop_deadlines(process);
}

static void loop_everywhere(Opener *opener, NetworkEdge loop) {
    for (loop.from = loop.to = 0; loop.from < opener->process->locations.count;
         loop.to = ++loop.from)
        network_keep_edge(opener->network, opener->process, loop);
}

static void listen_everywhere(Opener *opener, const Process *real, const NetworkEdge *edge,
                              uint32_t channel) {
    Network *network = opener->network;
    NetworkEdge loop = {.part = edge->part,
                        .action = edge->action,
                        .sync = SYNC_RECEIVE,
                        .channel = term_constant(network->checker->task, (int32_t)channel),
                        .source = edge->source};
    if (!network->channels[channel].senders.in_system || !is_new_loop(opener, &loop, channel))
        return;
    loop.is_optional = !always_receives(opener, real, channel);
    loop_everywhere(opener, loop);
}

static void relax_process(Opener *opener, Process *process) {
    Process real = *process;
    real.edges.items = COPY_ARRAY(opener->task, real.edges.items, real.edges.count);
    opener->process = process;
    opener->known = (Interner){0};
    opener->choices.count = 0;
    for (uint32_t i = 0; i < real.edges.count; i++) {
        const NetworkEdge *edge = &real.edges.items[i];
        process->edges.items[i].is_optional = true;
        if (alphabet_kind(&opener->network->alphabet, network_edge_action(opener->network, edge)) ==
            ACTION_INPUT)
            loop_everywhere(opener, process->edges.items[i]);
        if (edge->sync != SYNC_RECEIVE)
            continue;
        ranges_handles(opener->ranges, edge->channel, &opener->channels);
        for (uint32_t j = 0; j < opener->channels.count; j++)
            listen_everywhere(opener, &real, edge, opener->channels.items[j]);
    }
    drop_deadlines(process);
}

static bool has_few_choices(Opener *opener) {
    for (uint32_t i = 0; i < opener->network->processes.count; i++) {
        const Process *process = opener->network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count && process->in_environment; j++) {
            find_choices(opener, &process->edges.items[j]);
            if (count_choices(opener) > LIMIT_OPEN_CHOICES)
                return false;
        }
    }
    return true;
}

static bool overlap(const bool *left, const bool *right, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (left[i] && right[i])
            return true;
    return false;
}

bool network_restart_depends_on_environment(const Network *network, Ranges *ranges) {
    const Inventory *inventory = network->checker->inventory;
    Footprint footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN};
    footprint_add(&footprint, network->restart_guard);
    for (uint32_t i = 0; i < footprint.locations.count; i++)
        if (network->processes.items[footprint.locations.items[i]->size]->in_environment)
            return true;
    Side guard = side_of_footprint(network, ranges, footprint);
    Side environment = side_of_processes(network, ranges, true);
    return overlap(guard.reads, environment.writes, inventory->cells.count) ||
           overlap(guard.compares, environment.sets, inventory->clock_names.count);
}

void network_open_environment(Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    network->purpose = NULL;
    network->reach = NULL;
    if (network_restart_depends_on_environment(network, ranges))
        network->restart_guard = term_constant(network->checker->task, 1);
    Opener opener = {.network = network,
                     .ranges = ranges,
                     .task = task,
                     .system = side_of_processes(network, ranges, false),
                     .carried = network_carried_cells(network),
                     .footprint = {.task = task, .reach = FOOTPRINT_WRITTEN}};
    /* All alike, since a process that keeps its guards reads what the others write. */
    bool opens = has_few_choices(&opener);
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (network->processes.items[i]->in_environment)
            (opens ? open_process : relax_process)(&opener, network->processes.items[i]);
}
