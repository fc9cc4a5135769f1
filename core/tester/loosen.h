/* Loosening: short guards and invariants, found by using the valuations that do not matter. */
#ifndef TACTUS_TESTER_LOOSEN_H
#define TACTUS_TESTER_LOOSEN_H

#include "core/zone/zone.h"

/* A superset of `wanted` that does not meet `unwanted`, as `wanted` must not. It reads few clocks,
 * and sheds the last ones first. */
Federation loosen(Task *task, const Federation *wanted, const Federation *unwanted);

/* The part of the zone outside `zones`. */
Federation zone_minus(Task *task, const Bound *zone, const Federation *zones);

#endif
