/* Loosening: short guards and invariants, found by using the valuations that do not matter. */
#ifndef TACTUS_TESTER_LOOSEN_H
#define TACTUS_TESTER_LOOSEN_H

#include "core/zone/zone.h"

/* A set that agrees with `wanted` within `care`, and keeps clear of `taken` as `wanted` must. It
 * reads few clocks, and sheds the last ones first. `taken` may be NULL. */
Federation loosen(Task *task, const Federation *wanted, const Federation *care,
                  const Federation *taken);

#endif
