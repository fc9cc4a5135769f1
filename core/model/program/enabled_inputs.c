/* A transition is enabled where its guard holds and its target's invariants will. Those are turned
 * into constraints on the clocks before the update. Most belong to processes that do not move, hold
 * already, and are left out: the complement of what remains is then short. */
#include "core/model/program/enabled_inputs.h"

#include <string.h>

#include "core/model/program/stepping.h"

/* `cases` may lie in the stepper's own scratch, which is taken back after each step. */
static Condition copy_cases(Scratch *scratch, Condition cases) {
    Conjunction *items = SCRATCH_ARRAY(scratch, Conjunction, cases.count);
    for (uint32_t i = 0; i < cases.count; i++) {
        Constraint *constraints = SCRATCH_ARRAY(scratch, Constraint, cases.items[i].count);
        for (uint32_t j = 0; j < cases.items[i].count; j++)
            constraints[j] = cases.items[i].items[j];
        items[i] = (Conjunction){constraints, cases.items[i].count};
    }
    return (Condition){items, cases.count};
}

/* One that runs into a fault counts as holding, so that the fault is met and not ignored. */
static Condition invariant_of(Stepper *stepper, const int32_t *state, uint32_t slot) {
    const ProgramLocation *location = stepper_location(stepper, state, slot);
    if (!location->has_invariant)
        return cases_true;
    Condition cases =
        stepper_evaluate(stepper, &stepper->enabled.scratch, &location->invariant, state);
    return machine_failed(&stepper->machine) ? cases_true : cases;
}

void enabled_inputs_begin(Stepper *stepper) {
    EnabledInputs *enabled = &stepper->enabled;
    enabled->scratch.used = enabled->where.count = 0;
    interner_free(stepper->task, &enabled->inputs);
    Condition all = cases_true;
    for (uint32_t slot = 0; slot < stepper->program->process_count; slot++)
        all = cases_and(&enabled->scratch, all, invariant_of(stepper, stepper->source, slot));
    enabled->invariant = all.count ? all.items[0] : (Conjunction){0};
}

static Condition within_target(Stepper *stepper, const Transition *transition, Condition cases) {
    EnabledInputs *enabled = &stepper->enabled;
    for (uint32_t slot = 0; slot < stepper->program->process_count && cases.count; slot++) {
        Condition invariant = invariant_of(stepper, transition->target, slot);
        if (invariant.count == 0)
            return CASES_FALSE;
        for (uint32_t i = 0; i < invariant.items[0].count; i++) {
            Constraint before = constraint_before(invariant.items[0].items[i], transition->update);
            if (!conjunction_implies(enabled->invariant, before))
                cases = cases_and(&enabled->scratch, cases,
                                  cases_of_constraint(&enabled->scratch, before));
        }
    }
    return cases;
}

static Condition *accepted(Stepper *stepper, uint32_t action, const int32_t *values) {
    EnabledInputs *enabled = &stepper->enabled;
    uint32_t count = values ? stepper->model->alphabet.actions.items[action].value_count : 0;
    int32_t *key = SCRATCH_ARRAY(&enabled->scratch, int32_t, count + 1);
    key[0] = (int32_t)action;
    for (uint32_t i = 0; i < count; i++)
        key[i + 1] = values[i];
    uint32_t id = interner_add(stepper->task, &enabled->inputs, key, (count + 1) * sizeof *key);
    if (id == enabled->where.count)
        VECTOR_PUSH(stepper->task, enabled->where, CASES_FALSE);
    return &enabled->where.items[id];
}

void enabled_inputs_mention(Stepper *stepper, uint32_t action, const int32_t *values) {
    accepted(stepper, action, values);
}

void enabled_inputs_add(Stepper *stepper, const Transition *transition, Condition cases) {
    Scratch *scratch = &stepper->enabled.scratch;
    if (transition->target)
        cases = within_target(stepper, transition, cases);
    Condition *where = accepted(stepper, transition->action, transition->values);
    *where = cases_or(scratch, *where, copy_cases(scratch, cases));
}

Condition enabled_inputs_outside(Stepper *stepper, const Transition *transition, Condition cases) {
    Scratch *scratch = &stepper->enabled.scratch;
    Condition where = *accepted(stepper, transition->action, transition->values);
    return cases_and(scratch, cases, cases_not(scratch, where));
}
