/* Zones and federations, in two widths from one source.
 *
 * operations.inc lists the operations. Each exists twice:
 *
 *     narrow, in time units    Bound        Federation        dbm_up        federation_subtract
 *     wide, in ticks           WideBound    WideFederation    wide_dbm_up wide_federation_subtract
 *
 * Constraints and updates are always in time units; the wide operations scale them. */
#ifndef TACTUS_ZONE_ZONE_H
#define TACTUS_ZONE_ZONE_H

#include "core/base/vector.h"
#include "core/zone/constraint.h"

#include "core/zone/narrow.inc"
#include "core/zone/operations.inc"
#include "core/zone/wide.inc"
/* NOLINTNEXTLINE(readability-duplicate-include): the same declarations, now wide */
#include "core/zone/operations.inc"

/* Drops what no guard can tell apart (Extra+ LU of Behrmann, Bouyer, Larsen and Pelanek).
 * lower[i] and upper[i] are the largest constants that bound row i's clock from below and from
 * above, or NO_CONSTANT; those of row 0 are not read. With lower = upper, and no guard on a
 * difference of clocks, every added valuation is bisimilar to an old one. */
void dbm_extrapolate(Bound *dbm, uint32_t dim, const int32_t *lower, const int32_t *upper);

/* Grows `dbm` to include `more` by dropping each bound that `more` breaks: the widening of abstract
 * interpretation. Unlike extrapolation, it may add valuations that behave like no old one. */
void dbm_drop_growing_bounds(Bound *dbm, const Bound *more, uint32_t dim);

/* The fewest constraints that give the zone, leaving out "x >= 0". `out` has room for dim * dim.
 * They speak of the clocks of `clocks`, not of rows. Returns their number. */
uint32_t dbm_constraints(const Bound *dbm, ClockSet clocks, Constraint *out);

/* The same for a whole federation, allocated in `task`. */
Condition federation_condition(Task *task, const Federation *federation, ClockSet clocks);

void dbm_widen(WideBound *wide, const Bound *dbm, uint32_t dim);

#endif
