/* Applying a mutation to edges and locations.
 *
 * An action carries what its variables hold after the step. A program that mishandles a value
 * breaks that link, so such an edge gets a TERM_CARRY, which says what the tester sees, apart from
 * what the system goes on with. */
#include "core/mutate/faults/mutation.h"

#include "core/model/network/building.h"

typedef struct {
    Network *network;
    Task *task;
    const Mutation *mutation;
    Rewriter rewriter;
} Editor;

static const Cell *cell_at(const Editor *editor, uint32_t cell) {
    return &editor->network->checker->inventory->cells.items[cell];
}

static Term *place_of(const Editor *editor, uint32_t cell) {
    const Variable *variable = cell_at(editor, cell)->variable;
    return term_place(editor->task, variable, cell - variable->first_cell, 1);
}

static void add_assignment(const Editor *editor, Term *block, uint32_t cell, Term *value) {
    term_append(block, term_write(editor->task, TERM_ASSIGN, place_of(editor, cell), value));
}

static void add_update(Editor *editor, Term *block, const Term *update) {
    for (const Term *item = update ? update->first : NULL; item; item = item->next)
        term_append(block, rewriter_copy(&editor->rewriter, item));
}

static Indices carried_cells(const Editor *editor, const NetworkEdge *edge) {
    uint32_t action = network_edge_action(editor->network, edge);
    return action == NO_ACTION ? (Indices){0} : editor->network->carried.items[action];
}

/* The next value of the cell, or the one before; after the last of its range comes the first. */
static Term *shifted(const Editor *editor, uint32_t cell, int32_t direction) {
    Task *task = editor->task;
    const Type *type = cell_at(editor, cell)->type;
    Term *last = term_constant(task, direction > 0 ? type->greatest : type->least);
    return term_conditional(task,
                            term_arithmetic(task, OPERATOR_EQUAL, place_of(editor, cell), last),
                            term_constant(task, direction > 0 ? type->least : type->greatest),
                            term_arithmetic(task, OPERATOR_ADD, place_of(editor, cell),
                                            term_constant(task, direction)));
}

static void add_carry(const Editor *editor, Term *block, const NetworkEdge *edge) {
    const Mutation *mutation = editor->mutation;
    Indices cells = carried_cells(editor, edge);
    Term *carry = term_new(editor->task, TERM_CARRY);
    for (uint32_t i = 0; i < cells.count; i++) {
        uint32_t cell = cells.items[i];
        bool is_off = mutation->edit == EDIT_SHIFT_VALUE && cell == (uint32_t)mutation->value;
        term_append(carry,
                    is_off ? shifted(editor, cell, mutation->other) : place_of(editor, cell));
    }
    term_append(block, carry);
}

/* The statements of the edge's update that give its action its values. */
static void add_carried_assignments(Editor *editor, Term *block, const NetworkEdge *edge) {
    Indices cells = carried_cells(editor, edge);
    for (const Term *item = edge->update ? edge->update->first : NULL; item; item = item->next) {
        bool gives_value = false;
        for (uint32_t i = 0; i < cells.count && item->kind == TERM_ASSIGN; i++)
            gives_value |= item->first->variable == cell_at(editor, cells.items[i])->variable;
        if (gives_value)
            term_append(block, rewriter_copy(&editor->rewriter, item));
    }
}

static void add_update_keeping(Editor *editor, Term *block, const NetworkEdge *edge,
                               uint32_t cell) {
    uint32_t kept =
        checker_local(editor->network->checker, "the old value", &type_wide_int)->first_cell;
    add_assignment(editor, block, kept, place_of(editor, cell));
    add_update(editor, block, edge->update);
    add_carry(editor, block, edge);
    add_assignment(editor, block, cell, place_of(editor, kept));
}

/* `choices` are the edges of the same part, as they were. */
static Term *edited_update(Editor *editor, const NetworkEdge *edge, const NetworkEdge *choices) {
    Task *task = editor->task;
    const Mutation *mutation = editor->mutation;
    Term *block = term_new(task, TERM_BLOCK);
    switch (mutation->edit) {
    case EDIT_ADD_RESET:
        add_update(editor, block, edge->update);
        term_append(block, term_set_clock(task, term_constant(task, mutation->value),
                                          term_constant(task, 0)));
        break;
    case EDIT_KEEP_VALUE:
        add_update_keeping(editor, block, edge, (uint32_t)mutation->value);
        break;
    case EDIT_FIX_VALUE:
        add_carry(editor, block, edge);
        add_assignment(editor, block, (uint32_t)mutation->value,
                       term_constant(task, mutation->other));
        add_update(editor, block, edge->update);
        break;
    case EDIT_FIX_CHOICE:
        add_carried_assignments(editor, block, edge);
        add_carry(editor, block, edge);
        add_update(editor, block, choices[mutation->value].update);
        break;
    case EDIT_SHIFT_VALUE:
        add_update(editor, block, edge->update);
        add_carry(editor, block, edge);
        break;
    default:
        return rewriter_copy(&editor->rewriter, edge->update);
    }
    return block;
}

/* Where the output is the channel itself, the edge goes without its partners too. */
static void silence(NetworkEdge *edge) {
    if (edge->action == NO_ACTION) {
        edge->sync = SYNC_NONE;
        edge->channel = NULL;
    }
    edge->action = NO_ACTION;
}

static NetworkEdge edited_edge(Editor *editor, const NetworkEdge *choices, uint32_t position) {
    const Mutation *mutation = editor->mutation;
    NetworkEdge edge = choices[position];
    edge.guard = rewriter_copy(&editor->rewriter, edge.guard);
    edge.update = edited_update(editor, &edge, choices);
    switch (mutation->edit) {
    case EDIT_REMOVE:
        if (mutation->value < 0 || (uint32_t)mutation->value == position)
            edge.guard = term_constant(editor->task, 0);
        break;
    case EDIT_SET_SOURCE:
        edge.from = (uint32_t)mutation->value;
        break;
    case EDIT_SET_TARGET:
        edge.to = (uint32_t)mutation->value;
        break;
    case EDIT_COPY:
        edge.from = (uint32_t)mutation->value;
        edge.to = (uint32_t)mutation->other;
        break;
    case EDIT_DROP_GUARD:
        edge.guard = NULL;
        break;
    case EDIT_SET_ACTION:
        edge.action = (uint32_t)mutation->value; /* it stands before that of a channel */
        break;
    case EDIT_SILENCE:
        silence(&edge);
        break;
    default:
        break;
    }
    return edge;
}

/* The edges of a part stand together, and parts ascend. Returns where the next part starts. */
static uint32_t edit_part(Editor *editor, Process *process, uint32_t part, uint32_t first) {
    Network *network = editor->network;
    while (process->edges.items[first].part != part)
        first++;
    uint32_t count = 1;
    while (first + count < process->edges.count && process->edges.items[first + count].part == part)
        count++;
    const NetworkEdge *choices =
        COPY_ARRAY(network->checker->scratch, process->edges.items + first, count);
    for (uint32_t i = 0; i < count; i++) {
        NetworkEdge edge = edited_edge(editor, choices, i);
        if (editor->mutation->edit == EDIT_COPY) {
            network_keep_edge(network, process, edge);
        } else {
            process->edges.items[first + i] = edge;
            network->parts.items[part].from = edge.from;
            network->parts.items[part].to = edge.to;
        }
    }
    return first + count;
}

static void edit_parts(Editor *editor) {
    const Network *network = editor->network;
    Indices parts = editor->mutation->parts;
    const Process *previous = NULL;
    for (uint32_t i = 0, next = 0; i < parts.count; i++) {
        Process *process = network->processes.items[network->parts.items[parts.items[i]].process];
        next = edit_part(editor, process, parts.items[i], process == previous ? next : 0);
        previous = process;
    }
}

static void edit_location(Editor *editor, ProcessLocation at) {
    NetworkLocation *location =
        &editor->network->processes.items[at.process]->locations.items[at.location];
    location->invariant = rewriter_copy(&editor->rewriter, location->invariant);
    if (editor->mutation->edit == EDIT_LET_TIME_PASS)
        location->kind = LOCATION_PLAIN;
}

static void settle_commitments(const Process *process) {
    for (uint32_t i = 0; i < process->edges.count; i++) {
        NetworkEdge *edge = &process->edges.items[i];
        edge->is_committed = process->locations.items[edge->from].kind == LOCATION_COMMITTED;
    }
}

void mutation_apply(const Mutation *mutation, int32_t size, Network *network) {
    Checker *checker = network->checker;
    Editor editor = {network, checker->task, mutation, rewriter_new(checker, mutation, size)};
    edit_parts(&editor);
    for (uint32_t i = 0; i < mutation->locations.count; i++)
        edit_location(&editor, mutation->locations.items[i]);
    if (mutation->edit == EDIT_START_AT)
        checker->inventory->values.items[mutation->value] = mutation->other;
    for (uint32_t i = 0; i < network->processes.count; i++)
        settle_commitments(network->processes.items[i]);
}
