/* What a step does: the updates of its edges, and the move of the purpose. */
#include <string.h>

#include "core/base/limits.h"
#include "core/model/program/stand_in.h"
#include "core/model/program/stepping.h"

static void count_step(Stepper *stepper) {
    if (++stepper->visits > LIMIT_STATE_TRANSITIONS)
        failure_raise(FAILURE_LIMIT,
                      "more than %d transitions leave one state (LIMIT_STATE_TRANSITIONS)",
                      LIMIT_STATE_TRANSITIONS);
}

static void visit_cases(Stepper *stepper, Transition *transition, Condition cases) {
    for (uint32_t i = 0; i < cases.count; i++) {
        count_step(stepper);
        transition->guard = cases.items[i];
        stepper->visit(stepper->context, transition);
    }
}

static void visit_fault(Stepper *stepper, Transition transition, Condition cases,
                        const char *fault) {
    transition.fault = fault;
    transition.target = NULL;
    transition.update = (Update){0};
    visit_cases(stepper, &transition, cases);
}

static void store_all(int32_t *state, SlotValues stores) {
    for (uint32_t i = 0; i < stores.count; i++)
        state[stores.items[i].slot] = stores.items[i].value;
}

/* Runs the updates on the target, in order. Returns their fault, or NULL. */
static const char *run_updates(Stepper *stepper, uint32_t count, Update *update) {
    const Effect *only = &stepper->taken[0]->edge->effect;
    Machine *machine = &stepper->machine;
    machine->carried.count = 0;
    if (count == 1 && !only->term) {
        store_all(stepper->target, only->stores);
        *update = only->clocks;
        return NULL;
    }
    machine->assignments.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Effect *effect = &stepper->taken[i]->edge->effect;
        store_all(stepper->target, effect->stores);
        for (uint32_t j = 0; j < effect->clocks.count; j++)
            machine_set_clock(machine, effect->clocks.items[j].clock,
                              effect->clocks.items[j].value);
        if (!effect->term)
            continue;
        machine_start(machine, stepper->target);
        machine_evaluate(machine, effect->term);
        if (machine_failed(machine))
            return stepper_edge_fault(stepper, stepper->taken[i]->edge);
    }
    *update = (Update){machine->assignments.items, machine->assignments.count};
    return NULL;
}

static bool is_live(const int32_t *state, LiveReaders readers) {
    for (uint32_t i = 0; i < readers.count; i++)
        if (readers.items[i].is_live[state[readers.items[i].process]])
            return true;
    return false;
}

static void forget_dead_values(int32_t *state, const ProgramEdge *edge) {
    for (uint32_t i = 0; i < edge->ending_count; i++) {
        SlotValue initial = edge->endings[i].initial;
        if (state[initial.slot] != initial.value && !is_live(state, edge->endings[i].readers))
            state[initial.slot] = initial.value;
    }
}

static uint32_t value_count(const Stepper *stepper, uint32_t action) {
    return action == NO_ACTION ? 0 : stepper->model->alphabet.actions.items[action].value_count;
}

static void read_carried_values(Stepper *stepper, uint32_t action) {
    const Program *program = stepper->program;
    for (uint32_t i = 0; i < value_count(stepper, action); i++) {
        uint32_t cell = program->carried[action][i];
        uint32_t slot = cell_slot(program->cells, cell);
        stepper->values[i] = slot == NO_INDEX ? program->memory[cell] : stepper->target[slot];
        if (i < stepper->machine.carried.count)
            stepper->values[i] = stepper->machine.carried.items[i];
    }
}

/* The two updates set different clocks. */
static Update joined(Scratch *scratch, Update first, Update second) {
    if (first.count == 0 || second.count == 0)
        return first.count ? first : second;
    Assignment *items = SCRATCH_ARRAY(scratch, Assignment, first.count + second.count);
    memcpy(items, first.items, first.count * sizeof *items);
    memcpy(items + first.count, second.items, second.count * sizeof *items);
    return (Update){items, first.count + second.count};
}

static bool watches(const Stepper *stepper, const ProgramEdge *edge, const Transition *transition) {
    if (edge->action != transition->action || !edge->values)
        return edge->action == transition->action;
    return transition->values &&
           memcmp(edge->values, transition->values,
                  value_count(stepper, edge->action) * sizeof *edge->values) == 0;
}

static void visit_with_purpose(Stepper *stepper, Transition *transition, Condition cases) {
    uint32_t slot = stepper->program->process_count;
    const ProgramLocation *location = stepper_location(stepper, stepper->source, slot);
    Scratch *scratch = &stepper->scratch;
    Scratch earlier = *scratch;
    Update own = transition->update;
    Condition covered = CASES_FALSE;
    for (const ProgramEdge *edge = location->edges; edge < location->edges + location->edge_count;
         edge++) {
        if (!watches(stepper, edge, transition))
            continue;
        Condition guard = stepper_evaluate(stepper, scratch, &edge->guard, stepper->source);
        covered = cases_or(scratch, covered, guard);
        if (machine_failed(&stepper->machine)) {
            visit_fault(stepper, *transition, cases_and(scratch, cases, guard),
                        stepper_edge_fault(stepper, edge));
            continue;
        }
        stepper->target[slot] = (int32_t)edge->to;
        transition->update = joined(scratch, own, edge->effect.clocks);
        visit_cases(stepper, transition, cases_and(scratch, cases, guard));
    }
    stepper->target[slot] = stepper->source[slot];
    transition->update = own;
    visit_cases(stepper, transition,
                covered.count ? cases_and(scratch, cases, cases_not(scratch, covered)) : cases);
    scratch_rewind(scratch, &earlier);
}

static void visit_step(Stepper *stepper, Transition *transition, Condition cases) {
    if (stepper->program->has_purpose)
        visit_with_purpose(stepper, transition, cases);
    else
        visit_cases(stepper, transition, cases);
}

static bool is_input(const Stepper *stepper, uint32_t action) {
    return alphabet_kind(&stepper->model->alphabet, action) == ACTION_INPUT;
}

static void mention_watched_instances(Stepper *stepper, uint32_t family) {
    if (!stepper->program->has_purpose)
        return;
    const ProgramLocation *location =
        stepper_location(stepper, stepper->source, stepper->program->process_count);
    for (uint32_t i = 0; i < location->edge_count; i++)
        if (location->edges[i].action == family && location->edges[i].values)
            enabled_inputs_mention(stepper, family, location->edges[i].values);
}

/* The tester is free to choose the values. Those that no edge here tells apart share a transition.
 */
static void ignore_any_values(Stepper *stepper, Transition transition, Condition cases) {
    mention_watched_instances(stepper, transition.action);
    const Interner *inputs = &stepper->enabled.inputs;
    for (uint32_t id = 0; id < interner_count(inputs); id++) {
        const int32_t *key = interner_key(inputs, id);
        if ((uint32_t)key[0] != transition.action)
            continue;
        memcpy(stepper->values, key + 1, value_count(stepper, transition.action) * sizeof *key);
        visit_step(stepper, &transition, enabled_inputs_outside(stepper, &transition, cases));
    }
    transition.values = NULL;
    visit_step(stepper, &transition, cases);
}

static void ignore(Stepper *stepper, Transition *transition, Condition cases) {
    bool has_values = transition->part_count > 0 &&
                      stepper->program->stand_in->is_given_values[transition->action];
    if (value_count(stepper, transition->action) > 0 && !has_values)
        ignore_any_values(stepper, *transition, cases);
    else
        visit_step(stepper, transition, enabled_inputs_outside(stepper, transition, cases));
}

static void note_enabled_input(Stepper *stepper, Transition transition, Condition cases,
                               const char *fault) {
    if (stepper->is_ignoring || !is_input(stepper, transition.action))
        return;
    transition.target = fault ? NULL : transition.target;
    enabled_inputs_add(stepper, &transition, cases);
}

static void move_processes(Stepper *stepper, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const ProgramEdge *edge = stepper->taken[i]->edge;
        if (edge->process != NO_INDEX)
            stepper->target[edge->process] = (int32_t)edge->to;
    }
    for (uint32_t i = 0; i < count; i++)
        forget_dead_values(stepper->target, stepper->taken[i]->edge);
}

void stepper_fire(Stepper *stepper, uint32_t count, Condition cases, uint32_t action) {
    bool is_allowed = !stepper->is_committed;
    const char *fault = NULL;
    uint32_t part_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Offer *offer = stepper->taken[i];
        stepper->parts[part_count] = offer->edge->part;
        part_count += offer->edge->part != NO_INDEX;
        is_allowed |= offer->edge->is_committed;
        action = offer->edge->action == NO_ACTION ? action : offer->edge->action;
        fault = fault ? fault : offer->fault;
    }
    if (!is_allowed || cases.count == 0 || (stepper->is_ignoring && !is_input(stepper, action))) {
        count_step(stepper);
        return;
    }
    Transition transition = {.action = action,
                             .values = stepper->values,
                             .parts = stepper->parts,
                             .part_count = part_count,
                             .target = stepper->target};
    memcpy(stepper->target, stepper->source, stepper->model->slot_count * sizeof *stepper->target);
    if (!fault)
        fault = run_updates(stepper, count, &transition.update);
    if (stepper->program->most_carried)
        read_carried_values(stepper, action);
    if (!fault)
        move_processes(stepper, count);
    if (stepper->program->stand_in)
        note_enabled_input(stepper, transition, cases, fault);
    if (fault)
        visit_fault(stepper, transition, cases, fault);
    else if (stepper->is_ignoring)
        ignore(stepper, &transition, cases);
    else
        visit_step(stepper, &transition, cases);
}

void stepper_fire_restart(Stepper *stepper) {
    const Program *program = stepper->program;
    Transition transition = {.action = program->restart,
                             .update = {stepper->resets, stepper->model->clock_count - 1},
                             .target = stepper->model->initial};
    Condition cases = stepper->is_committed ? CASES_FALSE : cases_true;
    const char *fault = NULL;
    if (program->restart_guard) {
        cases =
            stepper_evaluate(stepper, &stepper->scratch, program->restart_guard, stepper->source);
        if (machine_failed(&stepper->machine))
            fault = stepper_fault(stepper, &stepper->scratch, "in the guard of the restart", "");
    }
    if (program->stand_in)
        note_enabled_input(stepper, transition, cases, fault);
    if (fault)
        visit_fault(stepper, transition, cases, fault);
    else
        visit_cases(stepper, &transition, cases);
}
