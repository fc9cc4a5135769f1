/* A reference for suites that solves no game. */
#ifndef TACTUS_TESTS_REACHED_H
#define TACTUS_TESTS_REACHED_H

#include "core/suite/suite.h"

/* For each of the `count` goals, numbered as a suite does, whether the exact zone graph meets it.
 */
bool *goals_reached_by_search(Task *task, const Model *model, Cover cover, uint32_t count);

#endif
