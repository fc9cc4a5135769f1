/* Times and traces in a short form, for tests. */
#ifndef TACTUS_TESTS_STEPS_H
#define TACTUS_TESTS_STEPS_H

#include "core/base/steps.h"

Ticks ticks(const char *decimal);
/* Steps such as "0.5:go 2:", where the last has no action. */
Trace trace_of(Task *task, const char *text);

#endif
