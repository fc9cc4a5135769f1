#include "tests/property/random_environment.h"

bool random_process_has(const RandomProcess *process, int channel, RandomAction action) {
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const RandomEdge *edge = &process->edges.items[i];
        if ((channel < 0 || edge->channel == channel) &&
            (action == RANDOM_ACTIONS || edge->action == action))
            return true;
    }
    return false;
}

static bool is_set_by(const RandomProcess *process, int clock) {
    for (uint32_t i = 0; i < process->edges.count; i++)
        if (process->edges.items[i].update.sets[clock])
            return true;
    return false;
}

static bool reads_environment(const RandomModel *model, const RandomFormula *formula) {
    if (!formula)
        return false;
    if (formula->kind == RANDOM_LOCATION_TEST)
        return formula->process == 1;
    if (formula->kind == RANDOM_CLOCK_TEST)
        return is_set_by(&model->processes[1], formula->clock) ||
               is_set_by(&model->processes[1], formula->minus);
    return reads_environment(model, formula->left) || reads_environment(model, formula->right);
}

bool random_restart_depends_on_environment(const RandomModel *model) {
    return model->has_environment && reads_environment(model, model->restart_guard);
}

/* Each edge sets one clock at most, and its loops may or may not. */
static RandomProcess opened(Task *task, const RandomModel *model) {
    const RandomProcess *real = &model->processes[1];
    RandomProcess open = {.location_count = 1};
    for (uint32_t i = 0; i < real->edges.count; i++) {
        const RandomEdge *edge = &real->edges.items[i];
        RandomEdge loop = {.action = edge->action,
                           .is_committed = real->locations[edge->from].urgency == RANDOM_COMMITTED};
        if (random_process_has(&model->processes[0], edge->channel, RANDOM_ACTIONS))
            loop.channel = edge->channel;
        VECTOR_PUSH(task, open.edges, loop);
        loop.update = edge->update;
        if (loop.update.sets[model->clock_count - model->purpose.has_clock])
            VECTOR_PUSH(task, open.edges, loop);
    }
    return open;
}

const RandomModel *random_system_alone(Task *task, const RandomModel *model) {
    static const RandomFormula always = {.kind = RANDOM_VARIABLE_TEST, .relation = RANDOM_AT_LEAST};
    static const RandomFormula never = {.kind = RANDOM_NOT};
    RandomModel *alone = COPY_ARRAY(task, model, 1);
    alone->purpose = (RandomPurpose){.form = RANDOM_REACH, .reach = &never};
    alone->clock_count -= model->purpose.has_clock;
    if (!model->has_environment)
        return alone;
    alone->processes[1] = opened(task, model);
    if (random_restart_depends_on_environment(model))
        alone->restart_guard = &always;
    return alone;
}
