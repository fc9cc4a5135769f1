/* Rows are not padded. The last vector of a row overlaps the one before it, which does no harm
 * since taking a minimum twice changes nothing. */
#include "core/zone/kernels.h"

#ifdef HAVE_VECTOR_KERNELS

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

static inline AVX2 __m256i load8(const Bound *at) {
    return _mm256_loadu_si256((const __m256i *)at);
}

/* A row of four to eight bounds, as its first four and its last four. */
static inline AVX2 __m256i load_short(const Bound *row, uint32_t dim) {
    return _mm256_loadu2_m128i((const __m128i *)(row + dim - 4), (const __m128i *)row);
}

static inline AVX2 void store_short(Bound *row, uint32_t dim, __m256i bounds) {
    _mm256_storeu2_m128i((__m128i *)(row + dim - 4), (__m128i *)row, bounds);
}

/* min(row, base + via), where the base is a real bound or `via` is not. */
static inline AVX2 __m256i relaxed(__m256i row, __m256i base, __m256i via) {
    __m256i weak = _mm256_and_si256(_mm256_or_si256(base, via), _mm256_set1_epi32(1));
    __m256i sum = _mm256_sub_epi32(_mm256_add_epi32(base, via), weak);
    __m256i absent = _mm256_cmpeq_epi32(via, _mm256_set1_epi32(BOUND_NONE));
    return _mm256_min_epi32(row, _mm256_blendv_epi8(sum, via, absent));
}

static inline AVX2 void relax_row(Bound *row, Bound base, const Bound *via, uint32_t dim) {
    __m256i bases = _mm256_set1_epi32(base);
    if (dim < 8) {
        store_short(row, dim, relaxed(load_short(row, dim), bases, load_short(via, dim)));
        return;
    }
    __m256i last = relaxed(load8(row + dim - 8), bases, load8(via + dim - 8));
    for (uint32_t at = 0; at + 8 < dim; at += 8)
        _mm256_storeu_si256((__m256i *)(row + at),
                            relaxed(load8(row + at), bases, load8(via + at)));
    _mm256_storeu_si256((__m256i *)(row + dim - 8), last);
}

AVX2 bool vector_close(Bound *dbm, uint32_t dim) {
    for (uint32_t k = 0; k < dim; k++) {
        const Bound *via = dbm + k * dim;
        for (uint32_t i = 0; i < dim; i++) {
            Bound *row = dbm + i * dim;
            if (i == k || row[k] == BOUND_NONE)
                continue;
            if (bound_add(row[k], via[i]) < BOUND_ZERO)
                return false;
            relax_row(row, row[k], via, dim);
        }
    }
    return true;
}

/* Every row is rewritten, since on short ones that costs less than guessing wrong which change. */
static inline AVX2 void tighten_short(Bound *dbm, uint32_t dim, uint32_t i, uint32_t j,
                                      Bound bound) {
    __m256i none = _mm256_set1_epi32(BOUND_NONE);
    __m256i onward = relaxed(none, _mm256_set1_epi32(bound), load_short(dbm + j * dim, dim));
    for (Bound *row = dbm; row < dbm + dim * dim; row += dim) {
        __m256i base = _mm256_set1_epi32(row[i]);
        __m256i via = _mm256_blendv_epi8(onward, none, _mm256_cmpeq_epi32(base, none));
        store_short(row, dim, relaxed(load_short(row, dim), base, via));
    }
}

AVX2 void vector_tighten(Bound *dbm, uint32_t dim, uint32_t i, uint32_t j, Bound bound) {
    if (dim <= 8) {
        tighten_short(dbm, dim, i, j, bound);
        return;
    }
    const Bound *via = dbm + j * dim;
    for (Bound *row = dbm; row < dbm + dim * dim; row += dim) {
        Bound base = bound_add(row[i], bound);
        if (base < row[j])
            relax_row(row, base, via, dim);
    }
}

AVX2 bool vector_includes(const Bound *outer, const Bound *inner, uint32_t dim) {
    uint32_t last = dim * dim - 8;
    __m256i looser = _mm256_cmpgt_epi32(load8(inner + last), load8(outer + last));
    for (uint32_t at = 0; at < last; at += 8) {
        looser = _mm256_or_si256(looser, _mm256_cmpgt_epi32(load8(inner + at), load8(outer + at)));
        if (!_mm256_testz_si256(looser, looser))
            return false;
    }
    return true;
}

#endif
