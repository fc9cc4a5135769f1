/* Single zones, for one width.
 *
 * A canonical matrix holds the tightest bound between every two clocks, so inclusion is a
 * comparison of entries, and emptiness shows in one pair of them. Most operations keep that form in
 * O(dim^2), and never need a full closure. KERNEL(name, dim) is the kernel to call. */

void ZONE(dbm_zero)(ZoneBound *dbm, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        dbm[at] = BOUND_ZERO;
}

void ZONE(dbm_universe)(ZoneBound *dbm, uint32_t dim) {
    for (uint32_t i = 0; i < dim; i++)
        for (uint32_t j = 0; j < dim; j++)
            dbm[i * dim + j] = i == 0 || i == j ? BOUND_ZERO : ZONE_NONE;
}

void ZONE(dbm_copy)(ZoneBound *to, const ZoneBound *from, uint32_t dim) {
    memcpy(to, from, sizeof *to * dim * dim);
}

bool ZONE(dbm_close)(ZoneBound *dbm, uint32_t dim) {
    return KERNEL(close, dim)(dbm, dim);
}

/* With a zero diagonal, the triangle inequality also shows that the zone is not empty. */
bool ZONE(dbm_is_canonical)(const ZoneBound *dbm, uint32_t dim) {
    int wrong = 0;
    for (uint32_t i = 0; i < dim; i++) {
        const ZoneBound *direct = dbm + i * dim;
        wrong |= direct[i] != BOUND_ZERO || dbm[i] > BOUND_ZERO;
        for (uint32_t k = 0; k < dim; k++) {
            const ZoneBound first = direct[k], *second = dbm + k * dim;
            if (first == ZONE_NONE || k == i)
                continue;
            for (uint32_t j = 0; j < dim; j++)
                wrong |= (second[j] != ZONE_NONE) &
                         (direct[j] > first + second[j] - ((first | second[j]) & 1));
        }
    }
    return !wrong;
}

/* The test costs as much as a closure, so it is for small zones, at the two places that all results
 * pass sooner or later: crossing an edge, and entering a federation. */
#define ASSERT_CANONICAL(dbm, dim) assert((dim) > 8 || ZONE(dbm_is_canonical)(dbm, dim))

bool ZONE(dbm_includes)(const ZoneBound *outer, const ZoneBound *inner, uint32_t dim) {
    return KERNEL(includes, dim)(outer, inner, dim);
}

static inline bool constrain(ZoneBound *dbm, uint32_t dim, uint32_t i, uint32_t j,
                             ZoneBound bound) {
    if (bound >= dbm[i * dim + j])
        return true;
    if (BOUND_NEGATE(bound) >= dbm[j * dim + i])
        return false;
    KERNEL(tighten, dim)(dbm, dim, i, j, bound);
    return true;
}

bool ZONE(dbm_constrain)(ZoneBound *dbm, uint32_t dim, uint32_t i, uint32_t j, ZoneBound bound) {
    assert(i < dim && j < dim);
    return constrain(dbm, dim, i, j, bound);
}

bool ZONE(dbm_satisfy)(ZoneBound *dbm, uint32_t dim, ClockSet clocks, Conjunction guard) {
    for (uint32_t at = 0; at < guard.count; at++) {
        Constraint constraint = guard.items[at];
        assert(clock_set_has(clocks, constraint.left) && clock_set_has(clocks, constraint.right));
        if (!constrain(dbm, dim, clock_set_row(clocks, constraint.left),
                       clock_set_row(clocks, constraint.right), ZONE_SCALE(constraint.bound)))
            return false;
    }
    return true;
}

static bool intersect_by_closing(ZoneBound *dbm, const ZoneBound *other, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        dbm[at] = other[at] < dbm[at] ? other[at] : dbm[at];
    return ZONE(dbm_close)(dbm, dim);
}

bool ZONE(dbm_intersect)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim) {
    /* A few constraints usually imply the rest, and each costs a dim-th of a closure. */
    uint32_t applied = 0;
    for (uint32_t i = 0; i < dim; i++) {
        for (uint32_t j = 0; j < dim; j++) {
            if (other[i * dim + j] >= dbm[i * dim + j])
                continue;
            if (++applied > 2 * dim)
                return intersect_by_closing(dbm, other, dim);
            if (!constrain(dbm, dim, i, j, other[i * dim + j]))
                return false;
        }
    }
    return true;
}

void ZONE(dbm_hull)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim) {
    for (size_t at = 0, size = (size_t)dim * dim; at < size; at++)
        dbm[at] = other[at] > dbm[at] ? other[at] : dbm[at];
}

bool ZONE(dbm_apart)(const ZoneBound *left, const ZoneBound *right, uint32_t dim) {
    /* Against an absent bound this comparison is never true, so those need no test. */
    for (uint32_t i = 1; i < dim; i++)
        for (uint32_t j = 0; j < i; j++)
            if (BOUND_NEGATE(left[i * dim + j]) >= right[j * dim + i] ||
                BOUND_NEGATE(right[i * dim + j]) >= left[j * dim + i])
                return true;
    return false;
}

bool ZONE(dbm_holds_origin)(const ZoneBound *dbm, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        if (dbm[at] < BOUND_ZERO)
            return false;
    return true;
}

bool ZONE(dbm_is_unbounded)(const ZoneBound *dbm, uint32_t dim) {
    for (uint32_t i = 1; i < dim; i++)
        if (dbm[i * dim] != ZONE_NONE)
            return false;
    return true;
}

void ZONE(dbm_up)(ZoneBound *dbm, uint32_t dim) {
    for (uint32_t i = 1; i < dim; i++)
        dbm[i * dim] = ZONE_NONE;
}

/* Waiting keeps differences and lower bounds, so only the first column can change. */
void ZONE(dbm_up_within)(ZoneBound *dbm, ClockSet clocks, Conjunction invariant) {
    uint32_t dim = clocks.count;
    ZONE(dbm_up)(dbm, dim);
    for (uint32_t at = 0; at < invariant.count; at++) {
        if (invariant.items[at].right != 0)
            continue;
        uint32_t bounded = clock_set_row(clocks, invariant.items[at].left);
        for (ZoneBound *row = dbm + dim; row < dbm + dim * dim; row += dim) {
            ZoneBound bound = ZONE(bound_add)(row[bounded], ZONE_SCALE(invariant.items[at].bound));
            row[0] = bound < row[0] ? bound : row[0];
        }
    }
    ASSERT_CANONICAL(dbm, dim);
}

void ZONE(dbm_down)(ZoneBound *dbm, uint32_t dim) {
    for (uint32_t j = 1; j < dim; j++) {
        ZoneBound least = BOUND_ZERO;
        for (uint32_t i = 1; i < dim; i++)
            least = dbm[i * dim + j] < least ? dbm[i * dim + j] : least;
        dbm[j] = least;
    }
}

static inline ZoneBound shifted(ZoneBound bound, ZoneBound by) {
    return bound == ZONE_NONE ? bound : bound + 2 * by;
}

void ZONE(dbm_reset)(ZoneBound *dbm, uint32_t dim, uint32_t row, ZoneBound value) {
    assert(0 < row && row < dim && value >= 0);
    for (uint32_t other = 0; other < dim; other++) {
        if (other == row)
            continue;
        dbm[row * dim + other] = shifted(dbm[other], value);
        dbm[other * dim + row] = shifted(dbm[other * dim], -value);
    }
}

void ZONE(dbm_free)(ZoneBound *dbm, uint32_t dim, uint32_t row) {
    assert(0 < row && row < dim);
    for (uint32_t other = 0; other < dim; other++) {
        if (other == row)
            continue;
        dbm[row * dim + other] = ZONE_NONE;
        dbm[other * dim + row] = dbm[other * dim];
    }
}

void ZONE(dbm_select)(ZoneBound *to, uint32_t to_dim, const ZoneBound *from, uint32_t from_dim,
                      const uint32_t *rows) {
    assert(rows[0] == 0);
    for (uint32_t i = 0; i < to_dim; i++, to += to_dim) {
        for (uint32_t j = 0; j < to_dim; j++)
            to[j] = rows[i] == NO_INDEX
                        ? ZONE_NONE
                        : from[rows[i] * from_dim + (rows[j] == NO_INDEX ? 0 : rows[j])];
        to[i] = BOUND_ZERO;
    }
}

/* The constant that a row is set to, in this width's unit. */
static inline ZoneBound offset_of(const RowMap *map, uint32_t row) {
    return BOUND_VALUE(ZONE_SCALE(BOUND_BELOW(map->offsets[row])));
}

void ZONE(dbm_image)(ZoneBound *to, ClockSet to_clocks, const ZoneBound *from, ClockSet from_clocks,
                     Update update, uint32_t extra) {
    RowMap map;
    row_map_init(&map, to_clocks, from_clocks, update, extra);
    uint32_t dim = map.dim, from_dim = from_clocks.count + extra;
    for (uint32_t i = 0; i < dim; i++) {
        const ZoneBound *row = from + map.rows[i] * from_dim;
        for (uint32_t j = 0; j < dim; j++)
            to[i * dim + j] = row[map.rows[j]];
    }
    for (uint32_t i = 1; map.has_offsets && i < dim; i++)
        if (map.offsets[i])
            ZONE(dbm_reset)(to, dim, i, offset_of(&map, i));
    ASSERT_CANONICAL(to, dim);
}

bool ZONE(dbm_pull)(ZoneBound *from, uint32_t from_dim, const ZoneBound *to, const RowMap *map) {
    uint32_t dim = map->dim;
    for (uint32_t i = 0; i < dim; i++) {
        for (uint32_t j = 0; j < dim; j++) {
            ZoneBound bound = to[i * dim + j];
            if (map->has_offsets)
                bound = shifted(bound, offset_of(map, j) - offset_of(map, i));
            if (!constrain(from, from_dim, map->rows[i], map->rows[j], bound))
                return false;
        }
    }
    return true;
}

void ZONE(dbm_keep_sides)(ZoneBound *dbm, const ZoneBound *part, uint32_t dim, Conjunction cuts) {
    assert(ZONE(dbm_includes)(dbm, part, dim));
    for (uint32_t id = 0; id < cuts.count; id++) {
        uint32_t i = cuts.items[id].left, j = cuts.items[id].right;
        ZoneBound bound = ZONE_SCALE(cuts.items[id].bound);
        if (part[i * dim + j] <= bound)
            constrain(dbm, dim, i, j, bound);
        else
            constrain(dbm, dim, j, i, BOUND_NEGATE(bound));
    }
}
