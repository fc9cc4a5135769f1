/* The two ways to make a zone larger so that a search ends. */
#include "core/zone/zone.h"

void dbm_extrapolate(Bound *dbm, uint32_t dim, const int32_t *lower, const int32_t *upper) {
    /* For each clock that is surely above its upper constant, the bound that replaces its column.
     */
    Bound column_floor[LARGEST_DIMENSION];
    column_floor[0] = -BOUND_NONE;
    for (uint32_t j = 1; j < dim; j++)
        column_floor[j] = -BOUND_VALUE(dbm[j]) > upper[j] ? BOUND_NONE : -BOUND_NONE;
    int changed = 0;
    for (uint32_t i = 1; i < dim; i++) {
        Bound *row = dbm + i * dim;
        Bound kept = -BOUND_VALUE(dbm[i]) > lower[i] ? -BOUND_NONE : BOUND_UP_TO(lower[i]);
        row[i] = BOUND_NONE;
        for (uint32_t j = 0; j < dim; j++) {
            Bound bound = row[j] > kept || row[j] < column_floor[j] ? BOUND_NONE : row[j];
            changed |= bound != row[j];
            row[j] = bound;
        }
        row[i] = BOUND_ZERO;
    }
    for (uint32_t j = 1; j < dim; j++) {
        if (column_floor[j] == BOUND_NONE) {
            dbm[j] = upper[j] == NO_CONSTANT ? BOUND_ZERO : BOUND_BELOW(-upper[j]);
            changed = 1;
        }
    }
    if (changed)
        dbm_close(dbm, dim);
}

void dbm_drop_growing_bounds(Bound *dbm, const Bound *more, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        if (more[at] > dbm[at])
            dbm[at] = at < dim ? BOUND_ZERO : BOUND_NONE;
    dbm_close(dbm, dim);
}
