/* A graph in which an arc means "needs". Its nodes are a root, the units of data, the statements,
 * and for each function its jumps, which any statement in it needs, and its effect, which needs
 * every call of it. What the root reaches is kept. */
#include "core/model/analysis/relevance.h"

#include "core/model/analysis/footprint.h"
#include "core/model/analysis/graph.h"
#include "core/model/analysis/ranges.h"

typedef struct {
    Task *task;
    const Network *network;
    Ranges *ranges;
    Digraph needs;
    uint32_t root, first_statement;
    Terms statements;
    VECTOR(const Function *) functions; /* those that something calls */
    bool *is_called;
    const Function *function; /* whose body is being read, or NULL */
    Footprint footprint;
    Indices units;
} Slicer;

static uint32_t jumps_of(const Slicer *slicer, const Function *function) {
    return slicer->root + 1 + 2 * function->number;
}

static uint32_t effect_of(const Slicer *slicer, const Function *function) {
    return jumps_of(slicer, function) + 1;
}

/* If `node` is kept, the function that it stands in must run. */
static void show_outside(Slicer *slicer, uint32_t node) {
    if (slicer->function)
        digraph_add(&slicer->needs, node, effect_of(slicer, slicer->function));
}

static void keep(Slicer *slicer, uint32_t node) {
    digraph_add(&slicer->needs, slicer->root, node);
    show_outside(slicer, node);
}

static void link_write(Slicer *slicer, uint32_t node, const Term *write) {
    const Checker *checker = slicer->network->checker;
    const Term *place = write->first;
    for (uint32_t i = 0; i < place->size && !checker->uppaal_semantics; i++) {
        if (checker->inventory->cells.items[term_first_cell(place) + i].type->is_ranged) {
            keep(slicer, node);
            break;
        }
    }
    if (write->is_argument)
        return;
    if (place->variable->owner != slicer->function)
        show_outside(slicer, node);
    ranges_units(slicer->ranges, place, &slicer->units);
    for (uint32_t i = 0; i < slicer->units.count; i++) {
        digraph_add(&slicer->needs, slicer->units.items[i], node);
        digraph_add(&slicer->needs, node, slicer->units.items[i]);
    }
}

static void link_call(Slicer *slicer, uint32_t node, const Function *callee) {
    if (!slicer->is_called[callee->number])
        VECTOR_PUSH(slicer->task, slicer->functions, callee);
    slicer->is_called[callee->number] = true;
    digraph_add(&slicer->needs, node, jumps_of(slicer, callee));
    digraph_add(&slicer->needs, effect_of(slicer, callee), node);
    show_outside(slicer, effect_of(slicer, callee));
}

static void link_expression(Slicer *slicer, uint32_t node, Term *expression) {
    Footprint *footprint = &slicer->footprint;
    footprint_clear(footprint);
    footprint_add(footprint, expression);
    for (uint32_t i = 0; i < footprint->reads.count; i++) {
        ranges_units(slicer->ranges, footprint->reads.items[i], &slicer->units);
        for (uint32_t j = 0; j < slicer->units.count; j++)
            digraph_add(&slicer->needs, node, slicer->units.items[j]);
    }
    for (uint32_t i = 0; i < footprint->writes.count; i++)
        link_write(slicer, node, footprint->writes.items[i]);
    for (uint32_t i = 0; i < footprint->calls.count; i++)
        link_call(slicer, node, footprint->calls.items[i]->function);
    if (footprint->settings.count ||
        (footprint->has_partial_operation && !slicer->network->checker->uppaal_semantics))
        keep(slicer, node);
}

static void link_block(Slicer *slicer, uint32_t parent, const Term *block);

static void link_statement(Slicer *slicer, uint32_t parent, Term *statement) {
    uint32_t node = slicer->first_statement + slicer->statements.count;
    VECTOR_PUSH(slicer->task, slicer->statements, statement);
    digraph_add(&slicer->needs, node, parent);
    TermKind kind = statement->kind;
    if (kind == TERM_BLOCK) {
        link_block(slicer, node, statement);
    } else if (statement->last && statement->last->kind == TERM_BLOCK) {
        /* An `if` or a loop: a head, then blocks. */
        link_expression(slicer, node, statement->first);
        for (const Term *block = statement->first->next; block; block = block->next)
            link_block(slicer, node, block);
    } else {
        link_expression(slicer, node, statement);
    }
    /* A function that works with unknowns cannot be run to see whether its loops end. */
    bool can_run = !slicer->function || !(slicer->function->body->traits & TRAIT_UNKNOWN);
    if ((kind == TERM_LOOP && can_run) || kind == TERM_ASSERT || kind == TERM_CARRY)
        keep(slicer, node);
    if (kind == TERM_RETURN || kind == TERM_BREAK || kind == TERM_CONTINUE)
        digraph_add(&slicer->needs, jumps_of(slicer, slicer->function), node);
}

static void link_block(Slicer *slicer, uint32_t parent, const Term *block) {
    for (Term *statement = block->first; statement; statement = statement->next)
        link_statement(slicer, parent, statement);
}

static void link_process(Slicer *slicer, const Process *process) {
    for (uint32_t i = 0; i < process->locations.count; i++)
        link_expression(slicer, slicer->root, process->locations.items[i].invariant);
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        link_expression(slicer, slicer->root, edge->guard);
        link_expression(slicer, slicer->root, edge->channel);
        if (edge->update)
            link_block(slicer, slicer->root, edge->update);
    }
}

static void link_network(Slicer *slicer) {
    const Network *network = slicer->network;
    for (uint32_t i = 0; i < network->processes.count; i++)
        link_process(slicer, network->processes.items[i]);
    if (network->purpose)
        link_process(slicer, network->purpose);
    link_expression(slicer, slicer->root, network->restart_guard);
    link_expression(slicer, slicer->root, network->reach);
    for (uint32_t action = 0; action < network->carried.count; action++)
        for (uint32_t i = 0; i < network->carried.items[action].count; i++)
            keep(slicer, ranges_unit(slicer->ranges, network->carried.items[action].items[i]));
    for (uint32_t i = 0; i < slicer->functions.count; i++) {
        slicer->function = slicer->functions.items[i];
        link_block(slicer, jumps_of(slicer, slicer->function), slicer->function->body);
    }
}

static bool *reach_from_root(Slicer *slicer) {
    uint32_t node_count = slicer->first_statement + slicer->statements.count;
    digraph_finish(&slicer->needs, node_count);
    bool *reached = NEW_ARRAY(slicer->task, bool, node_count);
    Indices waiting = {0};
    VECTOR_PUSH(slicer->task, waiting, slicer->root);
    while (waiting.count) {
        task_check(slicer->task);
        Neighbours needed = digraph_targets(&slicer->needs, waiting.items[--waiting.count]);
        for (uint32_t i = 0; i < needed.count; i++) {
            if (!reached[needed.items[i]])
                VECTOR_PUSH(slicer->task, waiting, needed.items[i]);
            reached[needed.items[i]] = true;
        }
    }
    return reached;
}

static const bool *slice(Network *network, Ranges *ranges, bool keeps_state) {
    Task *task = network->checker->scratch;
    const Inventory *inventory = network->checker->inventory;
    Slicer slicer = {.task = task,
                     .network = network,
                     .ranges = ranges,
                     .needs = {.task = task},
                     .root = inventory->cells.count,
                     .first_statement = inventory->cells.count + 1 + 2 * inventory->function_count,
                     .is_called = NEW_ARRAY(task, bool, inventory->function_count),
                     .footprint = {.task = task, .reach = FOOTPRINT_SHALLOW}};
    for (uint32_t cell = 0; keeps_state && cell < inventory->cells.count; cell++)
        if (inventory->cells.items[cell].variable->storage == STORAGE_STATE)
            keep(&slicer, ranges_unit(ranges, cell));
    link_network(&slicer);
    bool *kept = reach_from_root(&slicer);
    for (uint32_t i = 0; i < slicer.statements.count; i++)
        slicer.statements.items[i]->is_dropped = !kept[slicer.first_statement + i];
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++)
        kept[cell] = kept[ranges_unit(ranges, cell)];
    return kept;
}

const bool *network_drop_irrelevant(Network *network, Ranges *ranges) {
    return slice(network, ranges, false);
}

void network_drop_stateless(Network *network, Ranges *ranges) {
    slice(network, ranges, true);
}
