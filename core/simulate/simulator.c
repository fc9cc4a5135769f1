#include "core/simulate/simulator_kind.h"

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
