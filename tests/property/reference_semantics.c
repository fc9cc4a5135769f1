#include "tests/property/reference_semantics.h"

#include <string.h>

#include "core/base/text.h"
#include "tests/property/random_environment.h"
#include "tests/support/testing.h"

static bool related(int64_t left, RandomRelation relation, int64_t right) {
    switch (relation) {
    case RANDOM_LESS:
        return left < right;
    case RANDOM_AT_MOST:
        return left <= right;
    case RANDOM_EQUAL:
        return left == right;
    case RANDOM_AT_LEAST:
        return left >= right;
    case RANDOM_GREATER:
        return left > right;
    default:
        return left != right;
    }
}

static bool holds(const RandomFormula *formula, const Concrete *state) {
    if (!formula)
        return true;
    switch (formula->kind) {
    case RANDOM_CLOCK_TEST: {
        int units = formula->value + (formula->plus_variable ? state->variable : 0);
        return related(state->clocks[formula->clock] - state->clocks[formula->minus],
                       formula->relation, units * TICKS_PER_UNIT);
    }
    case RANDOM_VARIABLE_TEST:
        return related(state->variable, formula->relation, formula->value);
    case RANDOM_LOCATION_TEST:
        return state->locations[formula->process] == formula->value;
    case RANDOM_AND:
        return holds(formula->left, state) && holds(formula->right, state);
    case RANDOM_OR:
        return holds(formula->left, state) || holds(formula->right, state);
    default:
        return !holds(formula->left, state);
    }
}

static const RandomLocation *location_of(const RandomModel *model, const Concrete *state,
                                         int process) {
    return &model->processes[process].locations[state->locations[process]];
}

static bool within_invariants(const RandomModel *model, const Concrete *state) {
    for (int process = 0; process < model->process_count; process++)
        if (!holds(location_of(model, state, process)->invariant, state))
            return false;
    return true;
}

static RandomUrgency greatest_urgency(const RandomModel *model, const Concrete *state) {
    RandomUrgency greatest = RANDOM_PLAIN;
    for (int process = 0; process < model->process_count; process++)
        if (location_of(model, state, process)->urgency > greatest)
            greatest = location_of(model, state, process)->urgency;
    return greatest;
}

bool concrete_accepts(const RandomModel *model, const Concrete *state) {
    if (model->purpose.form == RANDOM_REACH)
        return holds(model->purpose.reach, state);
    return state->purpose == model->purpose.observer.location_count - 1;
}

bool concrete_is_urgent(const RandomModel *model, const Concrete *state) {
    return greatest_urgency(model, state) != RANDOM_PLAIN;
}

Concrete concrete_after(const Concrete *state, Ticks delay) {
    Concrete later = *state;
    for (int clock = 1; clock <= ELAPSED; clock++)
        later.clocks[clock] += delay;
    return later;
}

/* Invariants are convex, so the end of the wait decides. */
bool concrete_can_wait(const RandomModel *model, const Concrete *state, Ticks delay) {
    Concrete later = concrete_after(state, delay);
    return delay == 0 || (!concrete_is_urgent(model, state) && within_invariants(model, &later));
}

static bool can_take(const RandomEdge *edge, int location, const Concrete *state) {
    return edge->from == location && holds(edge->guard, state);
}

static void take(const RandomEdge *edge, int *location, Concrete *state) {
    *location = edge->to;
    for (int clock = 1; clock <= RANDOM_CLOCKS; clock++)
        if (edge->update.sets[clock])
            state->clocks[clock] = edge->update.values[clock] * TICKS_PER_UNIT;
    if (edge->update.change == RANDOM_ASSIGN)
        state->variable = edge->update.assigned;
    if (edge->update.change == RANDOM_INCREMENT)
        state->variable = (state->variable + 1) % (RANDOM_VARIABLE_TOP + 1);
}

static void add_step(ConcreteSteps *steps, ConcreteStep step) {
    assert_true(steps->count < CONCRETE_STEPS);
    steps->items[steps->count++] = step;
}

/* Completes a step of the specification with what the purpose makes of it. */
static void add_watched(const RandomModel *model, const Concrete *source, ConcreteStep step,
                        ConcreteSteps *steps) {
    if (!within_invariants(model, &step.target))
        return;
    const RandomProcess *observer = &model->purpose.observer;
    int before = steps->count;
    for (uint32_t i = 0; i < observer->edges.count; i++) {
        const RandomEdge *edge = &observer->edges.items[i];
        if (edge->action != step.action || !can_take(edge, source->purpose, source))
            continue;
        ConcreteStep watched = step;
        take(edge, &watched.target.purpose, &watched.target);
        add_step(steps, watched);
    }
    if (steps->count == before)
        add_step(steps, step);
}

/* `step` holds the sender's half. With two processes, a handshake involves any committed one. */
static void add_handshakes(const RandomModel *model, const Concrete *source, int receiver,
                           int channel, const ConcreteStep *step, ConcreteSteps *steps) {
    const RandomProcess *process = &model->processes[receiver];
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const RandomEdge *edge = &process->edges.items[i];
        if (edge->channel != channel || edge->sends ||
            !can_take(edge, source->locations[receiver], source))
            continue;
        ConcreteStep joint = *step;
        joint.moves_system = true;
        if (edge->action != RANDOM_UNNAMED)
            joint.action = edge->action;
        take(edge, &joint.target.locations[receiver], &joint.target);
        add_watched(model, source, joint, steps);
    }
}

static void add_enabled_steps(const RandomModel *model, const Concrete *state,
                              ConcreteSteps *steps) {
    bool committed = greatest_urgency(model, state) == RANDOM_COMMITTED;
    for (int process = 0; process < model->process_count; process++) {
        bool may_move =
            !committed || location_of(model, state, process)->urgency == RANDOM_COMMITTED;
        for (uint32_t i = 0; i < model->processes[process].edges.count; i++) {
            const RandomEdge *edge = &model->processes[process].edges.items[i];
            if (!can_take(edge, state->locations[process], state))
                continue;
            ConcreteStep step = {edge->action, *state, process == 0 || !model->has_environment};
            take(edge, &step.target.locations[process], &step.target);
            if (edge->sends)
                add_handshakes(model, state, 1 - process, edge->channel, &step, steps);
            else if (!edge->channel && (may_move || edge->is_committed))
                add_watched(model, state, step, steps);
        }
    }
    if (model->has_restart &&
        (model->restart_guard ? holds(model->restart_guard, state) : !committed)) {
        ConcreteStep restart = {.action = RANDOM_RESTART};
        restart.target.clocks[ELAPSED] = state->clocks[ELAPSED];
        add_step(steps, restart);
    }
}

static bool has_step(const ConcreteSteps *steps, RandomAction action) {
    for (int i = 0; i < steps->count; i++)
        if (steps->items[i].action == action)
            return true;
    return false;
}

/* Whether the input can come with nothing for the environment to do. */
static bool passes_environment_by(const RandomModel *model, RandomAction input) {
    if (input == RANDOM_RESTART)
        return model->has_restart && !random_restart_depends_on_environment(model);
    const RandomProcess *system = &model->processes[0], *environment = &model->processes[1];
    bool is_shared = false;
    for (uint32_t i = 0; i < system->edges.count; i++) {
        const RandomEdge *edge = &system->edges.items[i];
        if (edge->action != input)
            continue;
        if (!edge->channel || !random_process_has(environment, edge->channel, RANDOM_ACTIONS))
            return true;
        is_shared = true;
    }
    return !is_shared && !random_process_has(environment, -1, input);
}

/* Whether the environment's edge is its part in the input, wherever the system may be. */
static bool offers(const RandomModel *model, const RandomEdge *edge, RandomAction input) {
    if (!edge->channel)
        return edge->action == input;
    return (edge->action == input || edge->action == RANDOM_UNNAMED) &&
           random_process_has(&model->processes[0], edge->channel,
                              edge->action == input ? RANDOM_UNNAMED : input);
}

static void add_ignoring_steps(const RandomModel *model, const Concrete *state, RandomAction input,
                               ConcreteSteps *steps) {
    ConcreteStep unmoved = {input, *state, false};
    if (!model->has_environment) {
        if (input != RANDOM_RESTART || model->has_restart)
            add_watched(model, state, unmoved, steps);
        return;
    }
    if (passes_environment_by(model, input) &&
        location_of(model, state, 1)->urgency != RANDOM_COMMITTED)
        add_watched(model, state, unmoved, steps);
    for (uint32_t i = 0; i < model->processes[1].edges.count; i++) {
        const RandomEdge *edge = &model->processes[1].edges.items[i];
        if (!offers(model, edge, input) || !can_take(edge, state->locations[1], state))
            continue;
        ConcreteStep step = unmoved;
        take(edge, &step.target.locations[1], &step.target);
        add_watched(model, state, step, steps);
    }
}

void concrete_steps(const RandomModel *model, const Concrete *state, ConcreteSteps *steps) {
    steps->count = 0;
    add_enabled_steps(model, state, steps);
    if (model->unaccepted_inputs != UNACCEPTED_IGNORED)
        return;
    for (RandomAction input = RANDOM_INPUT_A; input <= RANDOM_RESTART; input++)
        if (!has_step(steps, input))
            add_ignoring_steps(model, state, input, steps);
}

static bool is_unseen(const ConcreteStep *step) {
    return random_action_is_internal(step->action) && step->moves_system;
}

static bool must_leave_unseen(const RandomModel *model, const Concrete *state,
                              const ConcreteSteps *steps) {
    bool can_leave = false;
    for (int i = 0; i < steps->count; i++) {
        if (random_action_is_output(steps->items[i].action))
            return false;
        can_leave |= is_unseen(&steps->items[i]);
    }
    return can_leave && !concrete_can_wait(model, state, 1);
}

/* The states that led to one, the latest first. */
typedef struct Ancestry {
    const Concrete *state;
    const struct Ancestry *earlier;
} Ancestry;

static bool can_cycle(const RandomModel *model, const Concrete *state, const Ancestry *ancestry) {
    ConcreteSteps steps;
    concrete_steps(model, state, &steps);
    if (!must_leave_unseen(model, state, &steps))
        return false;
    for (const Ancestry *at = ancestry; at; at = at->earlier)
        if (memcmp(at->state, state, sizeof *state) == 0)
            return true;
    for (int i = 0; i < steps.count; i++)
        if (is_unseen(&steps.items[i]) &&
            can_cycle(model, &steps.items[i].target, &(Ancestry){state, ancestry}))
            return true;
    return false;
}

bool concrete_refuses(const RandomModel *system, const Concrete *state, RandomAction input) {
    Concrete own = *state;
    own.purpose = 0;
    if (system->has_environment)
        own.locations[1] = 0;
    ConcreteSteps steps;
    concrete_steps(system, &own, &steps);
    return !has_step(&steps, input) &&
           (!must_leave_unseen(system, &own, &steps) || can_cycle(system, &own, NULL));
}

const char *concrete_text(Task *task, const RandomModel *model, const Concrete *state) {
    Text text = {.task = task};
    for (int process = 0; process < model->process_count; process++)
        text_add_format(&text, "P%d.L%d, ", process, state->locations[process]);
    text_add_format(&text, "purpose.L%d, n = %d", state->purpose, state->variable);
    for (int clock = 1; clock <= model->clock_count; clock++)
        text_add_format(&text, ", x%d = %s", clock, ticks_text(state->clocks[clock]).digits);
    return text.bytes;
}
