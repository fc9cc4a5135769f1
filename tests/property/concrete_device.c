#include "tests/property/concrete_device.h"

#define QUARTER (TICKS_PER_UNIT / 4)

/* Takes a step with a `wanted` action, or, if that is NULL, with `*action`. */
static bool device_take(ConcreteDevice *device, bool (*wanted)(RandomAction),
                        RandomAction *action) {
    ConcreteSteps steps;
    concrete_steps(device->trial->model, &device->state, &steps);
    const ConcreteStep *chosen = NULL;
    for (int at = 0, seen = 0; at < steps.count; at++)
        if ((wanted ? wanted(steps.items[at].action) : steps.items[at].action == *action) &&
            random_below(&device->trial->random, ++seen) == 0)
            chosen = &steps.items[at];
    if (chosen) {
        device->state = chosen->target;
        *action = chosen->action;
    }
    return chosen != NULL;
}

static bool is_its_own(RandomAction action) {
    return !random_action_is_input(action);
}

/* At most until the next clock is a multiple of a quarter. */
static Ticks device_pace(const ConcreteDevice *device, Ticks most) {
    for (int clock = 1; clock <= RANDOM_CLOCKS; clock++)
        if (QUARTER - device->state.clocks[clock] % QUARTER < most)
            most = QUARTER - device->state.clocks[clock] % QUARTER;
    return most;
}

Step concrete_device_answer(ConcreteDevice *device, const Move *move) {
    Step step = {0};
    for (int instant_steps = 0; instant_steps < 50; instant_steps++) {
        Ticks pace = device_pace(device, move->delay - step.delay);
        bool can_wait = concrete_can_wait(device->trial->model, &device->state, pace);
        RandomAction action = RANDOM_UNNAMED;
        if ((!can_wait || random_below(&device->trial->random, 4) == 0) &&
            device_take(device, is_its_own, &action)) {
            if (random_action_is_output(action))
                return (Step){step.delay, random_action_name(action)};
        } else if (pace == 0) {
            action = move->action ? random_action_named(move->action) : action;
            device->strayed = move->action && !device_take(device, NULL, &action);
            return (Step){step.delay, move->action};
        } else if (can_wait) {
            device->state = concrete_after(&device->state, pace);
            step.delay += pace;
            instant_steps = 0;
        }
    }
    device->strayed = true;
    return step;
}
