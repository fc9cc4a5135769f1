/* The stand-in: a process that takes the system's place on the inputs that the system ignores.
 *
 * It has one location, and loops without guards or updates: one for each way in which the system
 * could ever take part in an input. Run with the environment alone, it so gives every input that
 * the tester may send, with all that the environment does then and nothing that the system does. */
#ifndef TACTUS_MODEL_PROGRAM_STAND_IN_H
#define TACTUS_MODEL_PROGRAM_STAND_IN_H

#include "core/model/program/program.h"

struct StandIn {
    ProgramLocation location;    /* its edges have NO_INDEX for their process and their part */
    const bool *is_given_values; /* by action: the environment writes what it carries */
};

const StandIn *stand_in_of(const Network *network, Ranges *ranges);

#endif
