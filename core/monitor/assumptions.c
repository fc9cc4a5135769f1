#include "core/monitor/assumptions.h"

#include "core/base/limits.h"
#include "core/estimate/inputs.h"
#include "core/estimate/symbolic.h"

#define ADVICE                                                                                     \
    "If it ignores such inputs, set \"unaccepted_inputs\" to \"avoid\" or \"ignored\" in the "     \
    "specification."

struct Assumptions {
    Task *task;
    const Oracle *oracle;
    Ticks tolerance;
    uint32_t step_count;

    /* Since the last fresh start. `work` holds these, and is NULL before the first step. */
    Task *work;
    VECTOR(Step) noted;
    Estimate *estimate, *spare; /* before the noted steps; NULL until they are followed */
    bool is_lost;
    uint32_t first_step;
    const char *first_input; /* NULL while there is no assumption */
};

Assumptions *assumptions_new(Task *task, const Oracle *oracle, Ticks tolerance) {
    if (oracle_reading(oracle) != UNACCEPTED_UNSTATED ||
        (oracle->exact && oracle->tester == oracle->product))
        return NULL;
    Assumptions *assumptions = NEW(task, Assumptions);
    *assumptions = (Assumptions){.task = task, .oracle = oracle, .tolerance = tolerance};
    return assumptions;
}

static Task *work_of(Assumptions *assumptions) {
    if (!assumptions->work)
        assumptions->work = task_child_limited(assumptions->task, 0, LIMIT_CONFIRMATION_BYTES);
    return assumptions->work;
}

void assumptions_note(Assumptions *assumptions, Step step) {
    if (!assumptions)
        return;
    const Alphabet *alphabet = &assumptions->oracle->product->alphabet;
    uint32_t action = step.action ? alphabet_find(alphabet, step.action) : NO_ACTION;
    const Action *known = action == NO_ACTION ? NULL : &alphabet->actions.items[action];
    assumptions->step_count++;
    if (known && known->always_works) {
        task_delete(assumptions->work);
        *assumptions = (Assumptions){assumptions->task, assumptions->oracle, assumptions->tolerance,
                                     .step_count = assumptions->step_count};
        return;
    }
    assumptions->is_lost |= assumptions->noted.count == LIMIT_ASSUMPTION_STEPS;
    /* Values that the product never met leave their family's name, which no state can follow. */
    if (!assumptions->is_lost)
        VECTOR_PUSH(work_of(assumptions), assumptions->noted,
                    (Step){step.delay, known ? known->name : NULL});
}

typedef struct {
    Assumptions *assumptions;
    Step next; /* an input to ask about, or no action */
    bool is_refused;
} Inquiry;

static bool is_assumed(Assumptions *assumptions, Step step) {
    Estimate *met = assumptions->spare;
    if (alphabet_kind_of(&estimate_automaton(met)->alphabet, step.action) != ACTION_INPUT)
        return false;
    estimate_assign(met, assumptions->estimate);
    return estimate_step(met, (Step){step.delay, NULL}) &&
           estimate_some_state_refuses(met, step.action);
}

static void inquire(void *context) {
    Inquiry *inquiry = context;
    Assumptions *assumptions = inquiry->assumptions;
    const Oracle *oracle = assumptions->oracle;
    if (!assumptions->estimate) {
        const Model *system = oracle->specification.system;
        assumptions->estimate =
            system ? estimate_of_model(assumptions->work, system, assumptions->tolerance)
                   : estimate_new(assumptions->work, oracle->product, assumptions->tolerance);
        assumptions->spare = estimate_like(assumptions->work, assumptions->estimate);
    }
    for (uint32_t at = 0; at < assumptions->noted.count && !assumptions->is_lost; at++) {
        Step step = assumptions->noted.items[at];
        if (!assumptions->first_input && is_assumed(assumptions, step)) {
            assumptions->first_input = step.action;
            assumptions->first_step = assumptions->step_count - assumptions->noted.count + at;
        }
        assumptions->is_lost = !estimate_step(assumptions->estimate, step);
    }
    assumptions->noted.count = 0;
    inquiry->is_refused = !assumptions->is_lost && is_assumed(assumptions, inquiry->next);
}

/* Follows the noted steps, and returns whether `next` would then be an assumption. */
static bool follow(Assumptions *assumptions, Step next) {
    if (assumptions->is_lost)
        return false;
    Task *work = work_of(assumptions);
    Inquiry inquiry = {assumptions, next, false};
    Failure failure;
    if (!failure_catch(inquire, &inquiry, &failure)) {
        if (!task_owns_failure(work, &failure))
            failure_pass_on(&failure);
        assumptions->is_lost = true;
    }
    return inquiry.is_refused;
}

const char *assumptions_warning(Task *task, Assumptions *assumptions, Step input) {
    if (!assumptions || !follow(assumptions, input))
        return NULL;
    return task_format(task,
                       "The implementation may be in a state that does not accept %s, and is "
                       "assumed not to be. " ADVICE,
                       input.action);
}

const char *assumptions_remark(Task *task, Assumptions *assumptions) {
    if (!assumptions)
        return NULL;
    follow(assumptions, (Step){0});
    if (!assumptions->first_input)
        return NULL;
    return task_format(task,
                       "The implementation may have been in a state that does not accept the "
                       "input %s of step %u, and was assumed not to be. " ADVICE,
                       assumptions->first_input, assumptions->first_step);
}
