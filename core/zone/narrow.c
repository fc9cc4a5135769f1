/* Zones and federations with narrow bounds. */
#include <assert.h>
#include <string.h>

#include "core/zone/kernels.h"
#include "core/zone/zone.h"

#include "core/zone/narrow.inc"

#ifdef HAVE_VECTOR_KERNELS
#define KERNEL(name, dim) (vector_kernels_serve(dim) ? vector_##name : portable_##name)
#else
#define KERNEL(name, dim) portable_##name
#endif

#include "core/zone/portable.inc"

#include "core/zone/dbm.inc"

#include "core/zone/federation.inc"
