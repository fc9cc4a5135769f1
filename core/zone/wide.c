/* Zones and federations with wide bounds. */
#include <assert.h>
#include <string.h>

#include "core/zone/kernels.h"
#include "core/zone/zone.h"

#include "core/zone/wide.inc"

#define KERNEL(name, dim) wide_portable_##name

#include "core/zone/portable.inc"

#include "core/zone/dbm.inc"

#include "core/zone/federation.inc"

void dbm_widen(WideBound *wide, const Bound *dbm, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        wide[at] = bound_widen(dbm[at]);
}
