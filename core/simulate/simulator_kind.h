/* What the two kinds of simulator share. Each one's structure starts with a Simulator. */
#ifndef TACTUS_SIMULATE_SIMULATOR_KIND_H
#define TACTUS_SIMULATE_SIMULATOR_KIND_H

#include "core/simulate/simulator.h"

/* As the functions of simulator.h. */
typedef struct {
    const char *(*wait_until)(Simulator *simulator, Ticks time);
    Ticks (*next_time)(Simulator *simulator);
    bool (*send)(Simulator *simulator, const char *input);
} SimulatorKind;

struct Simulator {
    const SimulatorKind *kind;
    Ticks now;
};

#endif
