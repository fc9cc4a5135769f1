#include "core/model/analysis/footprint.h"

void footprint_clear(Footprint *footprint) {
    footprint->reads.count = footprint->writes.count = footprint->locations.count = 0;
    footprint->constraints.count = footprint->settings.count = footprint->calls.count = 0;
    footprint->unknowns.count = 0;
    footprint->has_partial_operation = false;
    footprint->round++;
}

static bool is_partial(Operator operation, const Term *right) {
    return (operation == OPERATOR_DIVIDE || operation == OPERATOR_REMAINDER ||
            operation == OPERATOR_SHIFT_LEFT || operation == OPERATOR_SHIFT_RIGHT ||
            operation == OPERATOR_POWER) &&
           (right->kind != TERM_CONSTANT || right->value <= 0);
}

static void add_operands(Footprint *footprint, const Term *term) {
    bool only_certain = footprint->reach == FOOTPRINT_CERTAIN;
    if (only_certain && (term->kind == TERM_LOOP || term->kind == TERM_EACH))
        return;
    bool branches =
        term->kind == TERM_AND || term->kind == TERM_OR || term->kind == TERM_CONDITIONAL;
    for (Term *operand = term->first; operand; operand = operand->next) {
        if (term->kind == TERM_ARITHMETIC && operand != term->first)
            footprint->has_partial_operation |= is_partial(operand->joint, operand);
        footprint_add(footprint, operand);
        if (only_certain && (branches || (operand->traits & TRAIT_JUMPS)))
            break;
    }
}

static void add_write(Footprint *footprint, Term *term) {
    VECTOR_PUSH(footprint->task, footprint->writes, term);
    if (term->operation != OPERATOR_NONE)
        VECTOR_PUSH(footprint->task, footprint->reads, term->first);
    footprint->has_partial_operation |= is_partial(term->operation, term->last);
    add_operands(footprint, term->first);
    if (term->kind != TERM_EACH || footprint->reach != FOOTPRINT_CERTAIN)
        footprint_add(footprint, term->first->next);
}

static void add_body(Footprint *footprint, const Function *function) {
    while (footprint->visits.count <= function->number)
        VECTOR_PUSH(footprint->task, footprint->visits, 0);
    if (footprint->reach != FOOTPRINT_SHALLOW &&
        footprint->visits.items[function->number] != footprint->round + 1) {
        footprint->visits.items[function->number] = footprint->round + 1;
        footprint_add(footprint, function->body);
    }
}

void footprint_add(Footprint *footprint, Term *term) {
    if (!term || term->kind == TERM_CONSTANT ||
        (term->is_dropped &&
         (footprint->reach == FOOTPRINT_POSSIBLE || footprint->reach == FOOTPRINT_CERTAIN)))
        return;
    task_check(footprint->task);
    switch (term->kind) {
    case TERM_ASSIGN:
    case TERM_COPY:
    case TERM_CLEAR:
    case TERM_EACH:
        add_write(footprint, term);
        return;
    case TERM_PLACE:
        VECTOR_PUSH(footprint->task, footprint->reads, term);
        break;
    case TERM_INDEX:
        footprint->has_partial_operation = true;
        break;
    case TERM_LOCATION:
        VECTOR_PUSH(footprint->task, footprint->locations, term);
        break;
    case TERM_CONSTRAINT:
        VECTOR_PUSH(footprint->task, footprint->constraints, term);
        break;
    case TERM_SET_CLOCK:
        VECTOR_PUSH(footprint->task, footprint->settings, term);
        break;
    case TERM_CALL:
        VECTOR_PUSH(footprint->task, footprint->calls, term);
        break;
    case TERM_UNKNOWN:
    case TERM_RATE:
        VECTOR_PUSH(footprint->task, footprint->unknowns, term);
        break;
    default:
        break;
    }
    add_operands(footprint, term);
    if (term->kind == TERM_CALL)
        add_body(footprint, term->function);
}

void footprint_add_edge(Footprint *footprint, const NetworkEdge *edge) {
    footprint_add(footprint, edge->guard);
    footprint_add(footprint, edge->channel);
    footprint_add(footprint, edge->update);
}

void footprint_add_process(Footprint *footprint, const Process *process) {
    for (uint32_t i = 0; i < process->locations.count; i++)
        footprint_add(footprint, process->locations.items[i].invariant);
    for (uint32_t i = 0; i < process->edges.count; i++)
        footprint_add_edge(footprint, &process->edges.items[i]);
}

void footprint_add_network(Footprint *footprint, const Network *network) {
    for (uint32_t i = 0; i < network->processes.count; i++)
        footprint_add_process(footprint, network->processes.items[i]);
    if (network->purpose)
        footprint_add_process(footprint, network->purpose);
    footprint_add(footprint, network->restart_guard);
    footprint_add(footprint, network->reach);
}
