/* An implementation of a RandomModel that is in one state, and makes its hidden choices at once and
 * at random. It takes its own steps only when a clock is a multiple of a quarter, or a move ends.
 */
#ifndef TACTUS_TESTS_CONCRETE_DEVICE_H
#define TACTUS_TESTS_CONCRETE_DEVICE_H

#include "tests/property/trial.h"

typedef struct {
    Trial *trial;
    Concrete state;
    bool strayed; /* into a timelock, a loop in no time, or an input that its state does not take */
} ConcreteDevice;

/* Carries out a move whose delay has an end. The step means nothing if the device has strayed. */
Step concrete_device_answer(ConcreteDevice *device, const Move *move);

#endif
