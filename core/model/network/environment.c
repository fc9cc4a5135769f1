/* The border between the environment and the system. */
#include "core/base/limits.h"
#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"

/* An open environment chooses from whole declared ranges while that gives this many edges at most,
 * and otherwise from the values that the real one can write. */
enum { MOST_DECLARED_CHOICES = 4096 };

/* What the processes of one side touch, by unit and by clock. */
typedef struct {
    Footprint footprint;
    bool *reads, *writes, *compares, *sets;
} Side;

static void mark(bool *marks, const Indices *indices) {
    for (uint32_t i = 0; i < indices->count; i++)
        marks[indices->items[i]] = true;
}

static Side side_of_footprint(const Network *network, Ranges *ranges, Footprint footprint) {
    Task *task = network->checker->scratch;
    const Inventory *inventory = network->checker->inventory;
    Side side = {footprint, NEW_ARRAY(task, bool, inventory->cells.count),
                 NEW_ARRAY(task, bool, inventory->cells.count),
                 NEW_ARRAY(task, bool, inventory->clock_names.count),
                 NEW_ARRAY(task, bool, inventory->clock_names.count)};
    Indices found = {0};
    for (uint32_t i = 0; i < footprint.reads.count; i++) {
        ranges_units(ranges, footprint.reads.items[i], &found);
        mark(side.reads, &found);
    }
    for (uint32_t i = 0; i < footprint.writes.count; i++) {
        ranges_units(ranges, footprint.writes.items[i]->first, &found);
        if (footprint.writes.items[i]->traits & TRAIT_WRITES &&
            footprint.writes.items[i]->first->variable->storage == STORAGE_STATE)
            mark(side.writes, &found);
    }
    for (uint32_t i = 0; i < 2 * footprint.constraints.count; i++) {
        const Term *first = footprint.constraints.items[i / 2]->first;
        ranges_handles(ranges, i % 2 ? first->next : first, &found);
        mark(side.compares, &found);
    }
    for (uint32_t i = 0; i < footprint.settings.count; i++) {
        ranges_handles(ranges, footprint.settings.items[i]->first, &found);
        mark(side.sets, &found);
    }
    return side;
}

static Side side_of(const Network *network, Ranges *ranges, bool in_environment) {
    Footprint footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN};
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (network->processes.items[i]->in_environment == in_environment)
            footprint_add_process(&footprint, network->processes.items[i]);
    return side_of_footprint(network, ranges, footprint);
}

static bool *carried_cells(const Network *network) {
    bool *carried =
        NEW_ARRAY(network->checker->scratch, bool, network->checker->inventory->cells.count);
    for (uint32_t action = 0; action < network->carried.count; action++)
        mark(carried, &network->carried.items[action]);
    return carried;
}

typedef struct {
    const Network *network;
    Ranges *ranges;
    Footprint footprint;
    Indices found;
} Search;

static bool edge_writes(Search *search, const NetworkEdge *edge, const Variable *variable) {
    footprint_clear(&search->footprint);
    footprint_add(&search->footprint, edge->update);
    for (uint32_t i = 0; i < search->footprint.writes.count; i++)
        if (search->footprint.writes.items[i]->first->variable == variable)
            return true;
    return false;
}

/* The name under which `values` would bind the edge's action, or NULL if it is internal. */
static const char *binding_name(Search *search, const NetworkEdge *edge) {
    const Network *network = search->network;
    const Inventory *inventory = network->checker->inventory;
    if (alphabet_kind(&network->alphabet, edge->action) != ACTION_INTERNAL)
        return network->alphabet.actions.items[edge->action].name;
    if (edge->sync == SYNC_NONE)
        return NULL;
    ranges_handles(search->ranges, edge->channel, &search->found);
    uint32_t channel = search->found.items[0];
    if (alphabet_kind(&network->alphabet, network->channels[channel].action) == ACTION_INTERNAL)
        return NULL;
    return inventory->cells.items[inventory->channel_cells.items[channel]].variable->name;
}

static void report_unbound(Search *search, const Variable *variable) {
    const Network *network = search->network;
    Task *task = network->checker->scratch;
    Text bindings = {.task = task};
    Interner named = {0};
    Place place = {0};
    const char *fallback = "INPUT";
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count && process->in_environment; j++) {
            const NetworkEdge *edge = &process->edges.items[j];
            const char *name = binding_name(search, edge);
            if (name && edge->sync == SYNC_SEND)
                fallback = name;
            if (!edge_writes(search, edge, variable))
                continue;
            if (!place.pointer)
                place = edge->source->update.place;
            uint32_t count = interner_count(&named);
            if (name && interner_add_string(task, &named, name) == count)
                text_add_format(&bindings, "%s\"%s\": [\"%s\"]", count ? ", " : "", name,
                                variable->name);
        }
    }
    if (!bindings.length)
        text_add_format(&bindings, "\"%s\": [\"%s\"]", fallback, variable->name);
    diagnostics_error(network->checker->diagnostics, place,
                      "the environment writes %s and the system reads it, but no action carries "
                      "its value: add \"values\": {%s}",
                      variable->name, bindings.bytes);
}

static void check_locations_read(const Network *network, const Footprint *system) {
    for (uint32_t i = 0; i < system->locations.count; i++) {
        const Process *process = network->processes.items[system->locations.items[i]->size];
        if (process->in_environment)
            diagnostics_error(network->checker->diagnostics, process->source->place,
                              "%s is in the environment, so the system cannot read its location",
                              process->names.name);
    }
}

void network_check_environment(const Network *network, Ranges *ranges, const bool *relevant) {
    const Inventory *inventory = network->checker->inventory;
    Side environment = side_of(network, ranges, true);
    Side system = side_of(network, ranges, false);
    const bool *carried = carried_cells(network);
    Search search = {.network = network,
                     .ranges = ranges,
                     .footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN}};
    const Variable *reported = NULL;
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++) {
        uint32_t unit = ranges_unit(ranges, cell);
        const Cell *about = &inventory->cells.items[cell];
        /* Both sides may count their steps in one variable that nothing depends on. */
        bool is_idle_counter = system.writes[unit] && !relevant[cell];
        if (environment.writes[unit] && system.reads[unit] && !carried[cell] && !is_idle_counter &&
            about->type->has_data && about->variable != reported) {
            reported = about->variable;
            report_unbound(&search, reported);
        }
    }
    check_locations_read(network, &system.footprint);
}

/* A cell that may be given any of these values, or a clock that may be. For a clock, -1 stands for
 * leaving it alone. Without padding, since it is part of a key. */
typedef struct {
    uint32_t is_clock, target;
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
    for (uint32_t i = 0; i < opener->choices.count && count <= LIMIT_SELECT_VALUES; i++) {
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
    if (count_choices(opener) > MOST_DECLARED_CHOICES)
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
    if (count > LIMIT_SELECT_VALUES)
        failure_raise(FAILURE_LIMIT,
                      "on the edge %s, the environment could choose among more than %d values "
                      "(LIMIT_SELECT_VALUES): give the variables narrower ranges",
                      network->parts.items[edge->part].name, LIMIT_SELECT_VALUES);
    for (uint64_t combination = 0; combination < count; combination++) {
        task_check(opener->task);
        loop.update = chosen_update(opener, combination);
        VECTOR_PUSH(opener->task, opener->process->edges, loop);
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
    for (uint32_t i = 0; i < process->locations.count; i++) {
        process->locations.items[i].kind = LOCATION_PLAIN;
        process->locations.items[i].invariant = NULL;
    }
}

static bool overlap(const bool *left, const bool *right, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (left[i] && right[i])
            return true;
    return false;
}

static bool restart_depends_on_environment(const Network *network, Ranges *ranges) {
    const Inventory *inventory = network->checker->inventory;
    Footprint footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN};
    footprint_add(&footprint, network->restart_guard);
    for (uint32_t i = 0; i < footprint.locations.count; i++)
        if (network->processes.items[footprint.locations.items[i]->size]->in_environment)
            return true;
    Side guard = side_of_footprint(network, ranges, footprint);
    Side environment = side_of(network, ranges, true);
    return overlap(guard.reads, environment.writes, inventory->cells.count) ||
           overlap(guard.compares, environment.sets, inventory->clock_names.count);
}

void network_open_environment(Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    network->purpose = NULL;
    network->reach = NULL;
    if (restart_depends_on_environment(network, ranges))
        network->restart_guard = term_constant(network->checker->task, 1);
    Opener opener = {.network = network,
                     .ranges = ranges,
                     .task = task,
                     .system = side_of(network, ranges, false),
                     .carried = carried_cells(network),
                     .footprint = {.task = task, .reach = FOOTPRINT_WRITTEN}};
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (network->processes.items[i]->in_environment)
            open_process(&opener, network->processes.items[i]);
}
