/* The implementation's side of the line protocol, with a simulator behind it. */
#ifndef TACTUS_RUN_DEVICE_H
#define TACTUS_RUN_DEVICE_H

#include "core/simulate/interpreter.h"

typedef struct {
    Specification specification;
    uint64_t seed;
    bool is_program; /* else it is fair */
    Manner manner;
    /* With neither of these, it keeps time as the tester asks. */
    bool only_virtual;
    int64_t unit; /* in nanoseconds, whatever the tester's is */
} Device;

/* Serves one test, until the tester stops it or hangs up. A failure is told to the tester, and then
 * passed on. */
void device_serve(Task *task, const Device *device, int input, int output);

#endif
