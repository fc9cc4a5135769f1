/* The inner loops of narrow zones, as vector code where the processor has AVX2 and as portable
 * code everywhere. Both give the same bits. dbm.inc picks one at each call. */
#ifndef TACTUS_ZONE_KERNELS_H
#define TACTUS_ZONE_KERNELS_H

#include "core/zone/bound.h"

/* As dbm_close, dbm_includes and dbm_constrain; `tighten` needs a bound that changes the zone and
 * does not empty it. */
bool portable_close(Bound *dbm, uint32_t dim);
bool portable_includes(const Bound *outer, const Bound *inner, uint32_t dim);
void portable_tighten(Bound *dbm, uint32_t dim, uint32_t i, uint32_t j, Bound bound);

bool wide_portable_close(WideBound *dbm, uint32_t dim);
bool wide_portable_includes(const WideBound *outer, const WideBound *inner, uint32_t dim);
void wide_portable_tighten(WideBound *dbm, uint32_t dim, uint32_t i, uint32_t j, WideBound bound);

#if defined(__x86_64__) && !defined(TACTUS_PORTABLE)
#define HAVE_VECTOR_KERNELS 1

/* A row must fill at least one short vector. */
static inline bool vector_kernels_serve(uint32_t dim) {
    return dim >= 4 && __builtin_cpu_supports("avx2");
}

bool vector_close(Bound *dbm, uint32_t dim);
bool vector_includes(const Bound *outer, const Bound *inner, uint32_t dim);
void vector_tighten(Bound *dbm, uint32_t dim, uint32_t i, uint32_t j, Bound bound);
#endif

#endif
