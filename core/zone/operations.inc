/* The operations on zones, declared once for both widths. Include zone.h, not this.
 *
 * A zone is a difference-bound matrix: dim * dim bounds that the caller owns, where dbm[i * dim +
 * j] bounds clock i minus clock j, and row 0 is the constant zero. Every operation takes and leaves
 * zones canonical and not empty, unless it returns false: then the zone is empty and its matrix
 * must not be used. Debug builds assert this of small zones. Costs are O(dim^2) unless stated. */

/* Every clock is 0. */
void ZONE(dbm_zero)(ZoneBound *dbm, uint32_t dim);
/* Every clock is at least 0. */
void ZONE(dbm_universe)(ZoneBound *dbm, uint32_t dim);
void ZONE(dbm_copy)(ZoneBound *to, const ZoneBound *from, uint32_t dim);

/* Makes any matrix canonical. O(dim^3). */
bool ZONE(dbm_close)(ZoneBound *dbm, uint32_t dim);
/* Whether a matrix is canonical and not empty. O(dim^3). */
bool ZONE(dbm_is_canonical)(const ZoneBound *dbm, uint32_t dim);

/* Keeps the valuations where row i minus row j is within `bound`. */
bool ZONE(dbm_constrain)(ZoneBound *dbm, uint32_t dim, uint32_t i, uint32_t j, ZoneBound bound);
/* Keeps those that satisfy `guard`, whose clocks are all in `clocks`. Those clocks are the first
 * rows; further rows, up to `dim`, are the caller's own. */
bool ZONE(dbm_satisfy)(ZoneBound *dbm, uint32_t dim, ClockSet clocks, Conjunction guard);
/* O(dim^3) at worst. */
bool ZONE(dbm_intersect)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim);
/* Grows `dbm` to the smallest zone that holds both. */
void ZONE(dbm_hull)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim);
/* The same if that adds no other valuation. Otherwise returns false, and changes nothing. */
bool ZONE(dbm_join)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim);

bool ZONE(dbm_includes)(const ZoneBound *outer, const ZoneBound *inner, uint32_t dim);
/* A quick test: true proves the zones disjoint, and false proves nothing. */
bool ZONE(dbm_apart)(const ZoneBound *left, const ZoneBound *right, uint32_t dim);
bool ZONE(dbm_holds_origin)(const ZoneBound *dbm, uint32_t dim);
/* Whether time can pass for ever within the zone. */
bool ZONE(dbm_is_unbounded)(const ZoneBound *dbm, uint32_t dim);

/* Adds the future, or the past, of every valuation. */
void ZONE(dbm_up)(ZoneBound *dbm, uint32_t dim);
void ZONE(dbm_down)(ZoneBound *dbm, uint32_t dim);
/* Adds the future as far as it satisfies `invariant`, as the zone does already. O(dim) for each
 * constraint. */
void ZONE(dbm_up_within)(ZoneBound *dbm, ClockSet clocks, Conjunction invariant);
/* `value` is in this width's own unit. */
void ZONE(dbm_reset)(ZoneBound *dbm, uint32_t dim, uint32_t row, ZoneBound value);
/* Forgets all about one clock. */
void ZONE(dbm_free)(ZoneBound *dbm, uint32_t dim, uint32_t row);

/* Projects, reorders, copies and resets clocks at once: row i of `to` is row rows[i] of `from`.
 * rows[0] is 0; any other 0 makes a clock that is zero, and NO_INDEX one that is free. */
void ZONE(dbm_select)(ZoneBound *to, uint32_t to_dim, const ZoneBound *from, uint32_t from_dim,
                      const uint32_t *rows);

/* The zone after `update`, over `to_clocks`, each of which is updated or in `from_clocks`. Both
 * zones have `extra` rows of the caller's own after their clocks, which keep their values. */
void ZONE(dbm_image)(ZoneBound *to, ClockSet to_clocks, const ZoneBound *from, ClockSet from_clocks,
                     Update update, uint32_t extra);
/* The reverse: keeps the valuations of `from` that the map takes into `to`. O(dim^3) at worst. */
bool ZONE(dbm_pull)(ZoneBound *from, uint32_t from_dim, const ZoneBound *to, const RowMap *map);

/* Federations: unions of zones over the same clocks, which may overlap. They grow in their task,
 * which moves their zones, and long operations check its budget. An operand is never the target,
 * nor one of its zones. */
typedef struct {
    Task *task;
    ZoneBound *bounds;
    uint32_t dim, count;
    size_t capacity; /* in bounds */
} ZoneFederation;

static inline ZoneFederation ZONE(federation_new)(Task *task, uint32_t dim) {
    return (ZoneFederation){.task = task, .dim = dim};
}

/* Empties it, for reuse at any dimension without allocating again. */
static inline void ZONE(federation_clear)(ZoneFederation *federation, uint32_t dim) {
    federation->dim = dim;
    federation->count = 0;
}

static inline ZoneBound *ZONE(federation_zone)(const ZoneFederation *federation, uint32_t index) {
    return federation->bounds + (size_t)index * federation->dim * federation->dim;
}

void ZONE(federation_free)(ZoneFederation *federation);
/* `to` takes the dimension of `from`. */
void ZONE(federation_copy)(ZoneFederation *to, const ZoneFederation *from);

/* Appends a copy of the zone as it is. */
void ZONE(federation_push)(ZoneFederation *federation, const ZoneBound *dbm);
/* Puts the last zone in the place of this one. */
void ZONE(federation_remove)(ZoneFederation *federation, uint32_t index);
/* Adds the zone unless one zone includes it, and drops those that it includes. Returns whether it
 * was added. */
bool ZONE(federation_add)(ZoneFederation *federation, const ZoneBound *dbm);
void ZONE(federation_unite)(ZoneFederation *federation, const ZoneFederation *other);

void ZONE(federation_intersect_zone)(ZoneFederation *federation, const ZoneBound *dbm);
void ZONE(federation_intersect)(ZoneFederation *federation, const ZoneFederation *other);
/* Keeps the valuations that satisfy `condition`; `clocks` is as for dbm_satisfy. */
void ZONE(federation_satisfy)(ZoneFederation *federation, ClockSet clocks, Condition condition);

/* The valuations of `clocks` that satisfy `condition`, allocated in `task`. */
ZoneFederation ZONE(federation_of_condition)(Task *task, ClockSet clocks, Condition condition);

/* Keeps the valuations that `update` takes into `to`. */
void ZONE(federation_preimage)(ZoneFederation *from, ClockSet from_clocks, const ZoneFederation *to,
                               ClockSet to_clocks, Update update);

/* Drops the zones that one of `other` includes: the cheap part of a subtraction, best done before
 * others shatter them. Returns whether there were any. */
bool ZONE(federation_drop_covered)(ZoneFederation *federation, const ZoneFederation *other);
/* Disjoint zones stay disjoint. Returns whether anything was removed. */
bool ZONE(federation_subtract_zone)(ZoneFederation *federation, const ZoneBound *dbm);
bool ZONE(federation_subtract)(ZoneFederation *federation, const ZoneFederation *other);

/* Extrapolation under diagonal constraints (Bengtsson and Yi): split, extrapolate each part, and
 * cut it back to its own sides. `cuts` are those constraints, with rows in place of clocks.
 *
 * Splits until each zone is on one side of every cut. Stops, and returns false, past `most` zones.
 */
bool ZONE(federation_split)(ZoneFederation *federation, Conjunction cuts, uint32_t most);
/* Cuts `dbm`, which includes `part`, to the side of each cut that `part` is on. */
void ZONE(dbm_keep_sides)(ZoneBound *dbm, const ZoneBound *part, uint32_t dim, Conjunction cuts);

void ZONE(federation_up)(ZoneFederation *federation);
void ZONE(federation_down)(ZoneFederation *federation);

/* Exact tests. They allocate scratch space in `task`, so the federation may be shared. */
bool ZONE(federation_covers)(Task *task, const ZoneFederation *federation, const ZoneBound *dbm);
bool ZONE(federation_includes)(Task *task, const ZoneFederation *outer,
                               const ZoneFederation *inner);
bool ZONE(federation_meets)(Task *task, const ZoneFederation *federation, const ZoneBound *dbm);

/* The smallest zone that holds a federation which is not empty. */
void ZONE(federation_hull)(const ZoneFederation *federation, ZoneBound *hull);

/* The same set in fewer zones: drops included ones, and joins those whose union is convex. */
void ZONE(federation_merge)(ZoneFederation *federation);
