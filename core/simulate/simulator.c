#include "core/simulate/simulator_kind.h"

#include "core/base/limits.h"

Ticks simulator_time(const Simulator *simulator) {
    return simulator->now;
}

const char *simulator_wait_until(Simulator *simulator, Ticks time) {
    return simulator->kind->wait_until(simulator, time);
}

Ticks simulator_next_time(Simulator *simulator) {
    return simulator->kind->next_time(simulator);
}

bool simulator_send(Simulator *simulator, const char *input) {
    return simulator->kind->send(simulator, input);
}

Step simulator_next_output(Simulator *simulator, Ticks wait) {
    Ticks start = simulator->now;
    const char *output = NULL;
    if (wait != TICKS_NEVER)
        output = simulator_wait_until(simulator, ticks_min(start + wait, TICKS_LONGEST));
    for (int round = 0; wait == TICKS_NEVER && !output && round < LIMIT_ENDLESS_WAITS; round++) {
        Ticks next = simulator_next_time(simulator);
        if (next > TICKS_LONGEST)
            break;
        output = simulator_wait_until(simulator, next);
    }
    return (Step){simulator->now - start, output};
}

static const char *carry_out(void *context, const Move *move, Step *step) {
    Simulator *simulator = context;
    Ticks before = simulator->now;
    step->action = simulator_wait_until(simulator, before + move->delay);
    step->delay = simulator->now - before;
    if (!step->action && move->kind == MOVE_SEND) {
        step->action = move->action;
        simulator_send(simulator, move->action);
    }
    return NULL;
}

Implementation simulator_implementation(Simulator *simulator) {
    return (Implementation){carry_out, simulator};
}
