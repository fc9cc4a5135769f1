/* The portable kernels of kernels.h, for one width. */

static inline void relax_row(ZoneBound *row, ZoneBound base, const ZoneBound *via, uint32_t dim) {
    for (uint32_t column = 0; column < dim; column++) {
        ZoneBound sum = ZONE(bound_add)(base, via[column]);
        row[column] = sum < row[column] ? sum : row[column];
    }
}

bool ZONE(portable_close)(ZoneBound *dbm, uint32_t dim) {
    for (uint32_t k = 0; k < dim; k++) {
        const ZoneBound *via = dbm + k * dim;
        for (uint32_t i = 0; i < dim; i++) {
            ZoneBound *row = dbm + i * dim;
            if (i == k || row[k] == ZONE_NONE)
                continue;
            /* Stopping at the first negative cycle keeps the sums from overflowing. */
            if (ZONE(bound_add)(row[k], via[i]) < BOUND_ZERO)
                return false;
            relax_row(row, row[k], via, dim);
        }
    }
    return true;
}

void ZONE(portable_tighten)(ZoneBound *dbm, uint32_t dim, uint32_t i, uint32_t j, ZoneBound bound) {
    const ZoneBound *via = dbm + j * dim;
    for (ZoneBound *row = dbm; row < dbm + dim * dim; row += dim) {
        ZoneBound base = ZONE(bound_add)(row[i], bound);
        if (base < row[j])
            relax_row(row, base, via, dim);
    }
}

bool ZONE(portable_includes)(const ZoneBound *outer, const ZoneBound *inner, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        if (inner[at] > outer[at])
            return false;
    return true;
}
