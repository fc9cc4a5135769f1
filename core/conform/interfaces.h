/* Whether two models can be compared at all. */
#ifndef TACTUS_CONFORM_INTERFACES_H
#define TACTUS_CONFORM_INTERFACES_H

#include "core/model/model.h"

/* Raises FAILURE_INPUT, naming the actions, unless both have the same inputs and outputs and the
 * same unit of time. */
void conformance_check_interfaces(Task *task, const Model *model, const Model *specification);

#endif
