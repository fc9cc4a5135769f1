/* Federations, for one width.
 *
 * The zones stand in one array, in no order. An operation appends its results behind the old zones
 * and then drops those, so it needs no second array; but any append may move them all, and zones
 * are held by index. Subtraction is what multiplies zones: it splits off one part for each bound
 * that is broken, and most of the care here goes into splitting less. */

static inline ZoneBound *zone_at(const ZoneFederation *federation, uint32_t index) {
    return ZONE(federation_zone)(federation, index);
}

static inline void reserve(ZoneFederation *federation, size_t zones) {
    size_t wanted = zones * federation->dim * federation->dim;
    if (wanted <= federation->capacity)
        return;
    wanted += wanted / 2;
    federation->bounds =
        task_resize(federation->task, federation->bounds, wanted, sizeof(ZoneBound));
    federation->capacity = wanted;
}

void ZONE(federation_free)(ZoneFederation *federation) {
    task_free(federation->task, federation->bounds);
    *federation = ZONE(federation_new)(federation->task, federation->dim);
}

void ZONE(federation_copy)(ZoneFederation *to, const ZoneFederation *from) {
    to->dim = from->dim;
    reserve(to, from->count);
    to->count = from->count;
    if (from->count)
        memcpy(to->bounds, from->bounds, sizeof(ZoneBound) * from->count * from->dim * from->dim);
}

void ZONE(federation_push)(ZoneFederation *federation, const ZoneBound *dbm) {
    ASSERT_CANONICAL(dbm, federation->dim);
    reserve(federation, (size_t)federation->count + 1);
    ZONE(dbm_copy)(zone_at(federation, federation->count++), dbm, federation->dim);
}

/* Appends a copy of one of the federation's own zones. */
static ZoneBound *push_copy(ZoneFederation *federation, uint32_t index) {
    reserve(federation, (size_t)federation->count + 1);
    ZoneBound *copy = zone_at(federation, federation->count++);
    ZONE(dbm_copy)(copy, zone_at(federation, index), federation->dim);
    return copy;
}

void ZONE(federation_remove)(ZoneFederation *federation, uint32_t index) {
    assert(index < federation->count);
    if (index != --federation->count)
        ZONE(dbm_copy)
    (zone_at(federation, index), zone_at(federation, federation->count), federation->dim);
}

static bool one_zone_includes(const ZoneFederation *federation, const ZoneBound *dbm) {
    for (uint32_t at = 0; at < federation->count; at++)
        if (ZONE(dbm_includes)(zone_at(federation, at), dbm, federation->dim))
            return true;
    return false;
}

/* Small federations are the rule, and their callers check the budget often enough. */
static inline void check_if_large(const ZoneFederation *federation) {
    if (federation->count * federation->dim > 64)
        task_check(federation->task);
}

bool ZONE(federation_add)(ZoneFederation *federation, const ZoneBound *dbm) {
    check_if_large(federation);
    if (one_zone_includes(federation, dbm))
        return false;
    for (uint32_t at = federation->count; at-- > 0;)
        if (ZONE(dbm_includes)(dbm, zone_at(federation, at), federation->dim))
            ZONE(federation_remove)(federation, at);
    ZONE(federation_push)(federation, dbm);
    return true;
}

void ZONE(federation_unite)(ZoneFederation *federation, const ZoneFederation *other) {
    assert(federation != other && federation->dim == other->dim);
    for (uint32_t at = 0; at < other->count; at++)
        ZONE(federation_add)(federation, zone_at(other, at));
}

/* Drops every zone that another includes. */
static void drop_included(ZoneFederation *federation) {
    for (uint32_t inner = federation->count; inner-- > 0;) {
        check_if_large(federation);
        for (uint32_t outer = 0; outer < federation->count; outer++) {
            if (outer != inner && ZONE(dbm_includes)(zone_at(federation, outer),
                                                     zone_at(federation, inner), federation->dim)) {
                ZONE(federation_remove)(federation, inner);
                break;
            }
        }
    }
}

/* Removes the first `count` zones, after their results were appended. */
static void drop_first(ZoneFederation *federation, uint32_t count) {
    while (count-- > 0)
        ZONE(federation_remove)(federation, count);
}

void ZONE(federation_intersect_zone)(ZoneFederation *federation, const ZoneBound *dbm) {
    for (uint32_t at = federation->count; at-- > 0;)
        if (!ZONE(dbm_intersect)(zone_at(federation, at), dbm, federation->dim))
            ZONE(federation_remove)(federation, at);
}

void ZONE(federation_intersect)(ZoneFederation *federation, const ZoneFederation *other) {
    assert(federation != other && federation->dim == other->dim);
    uint32_t old_count = federation->count, dim = federation->dim;
    for (uint32_t at = 0; at < old_count; at++) {
        check_if_large(federation);
        if (one_zone_includes(other, zone_at(federation, at))) {
            push_copy(federation, at);
            continue;
        }
        for (uint32_t with = 0; with < other->count; with++)
            if (!ZONE(dbm_apart)(zone_at(federation, at), zone_at(other, with), dim) &&
                !ZONE(dbm_intersect)(push_copy(federation, at), zone_at(other, with), dim))
                federation->count--;
    }
    drop_first(federation, old_count);
    drop_included(federation);
}

void ZONE(federation_satisfy)(ZoneFederation *federation, ClockSet clocks, Condition condition) {
    uint32_t old_count = federation->count;
    if (old_count == 1 && condition.count == 1) { /* the usual case needs no copy */
        federation->count =
            ZONE(dbm_satisfy)(federation->bounds, federation->dim, clocks, condition.items[0]);
        return;
    }
    for (uint32_t at = 0; at < old_count; at++) {
        check_if_large(federation);
        for (uint32_t with = 0; with < condition.count; with++)
            if (!ZONE(dbm_satisfy)(push_copy(federation, at), federation->dim, clocks,
                                   condition.items[with]))
                federation->count--;
    }
    drop_first(federation, old_count);
    if (condition.count > 1)
        drop_included(federation);
}

ZoneFederation ZONE(federation_of_condition)(Task *task, ClockSet clocks, Condition condition) {
    ZoneFederation federation = ZONE(federation_new)(task, clocks.count);
    if (condition.count == 0)
        return federation;
    federation.capacity = (size_t)clocks.count * clocks.count;
    federation.bounds = task_resize(task, NULL, federation.capacity, sizeof(ZoneBound));
    federation.count = 1;
    ZONE(dbm_universe)(federation.bounds, clocks.count);
    ZONE(federation_satisfy)(&federation, clocks, condition);
    return federation;
}

void ZONE(federation_preimage)(ZoneFederation *from, ClockSet from_clocks, const ZoneFederation *to,
                               ClockSet to_clocks, Update update) {
    assert(from != to);
    RowMap map;
    row_map_init(&map, to_clocks, from_clocks, update, to->dim - to_clocks.count);
    uint32_t old_count = from->count;
    if (old_count == 1 && to->count == 1) {
        from->count = ZONE(dbm_pull)(from->bounds, from->dim, to->bounds, &map);
        return;
    }
    for (uint32_t at = 0; at < old_count; at++) {
        check_if_large(from);
        for (uint32_t with = 0; with < to->count; with++)
            if (!ZONE(dbm_pull)(push_copy(from, at), from->dim, zone_at(to, with), &map))
                from->count--;
    }
    drop_first(from, old_count);
    drop_included(from);
}

/* Whether two other bounds of the zone add up to this one. */
static bool is_implied(const ZoneBound *dbm, uint32_t dim, uint32_t i, uint32_t j) {
    for (uint32_t k = 0; k < dim; k++)
        if (k != i && k != j &&
            ZONE(bound_add)(dbm[i * dim + k], dbm[k * dim + j]) <= dbm[i * dim + j])
            return true;
    return false;
}

/* Splits off, as new zones, the parts of zone `rest` that break a bound of `dbm`. Returns false if
 * nothing of it would remain. */
static bool split_off(ZoneFederation *federation, uint32_t rest, const ZoneBound *dbm,
                      bool skip_implied) {
    uint32_t dim = federation->dim;
    const ZoneBound *remaining = zone_at(federation, rest);
    for (uint32_t i = 0; i < dim; i++) {
        for (uint32_t j = 0; j < dim; j++) {
            ZoneBound bound = dbm[i * dim + j];
            if (bound >= remaining[i * dim + j] || (skip_implied && is_implied(dbm, dim, i, j)))
                continue;
            if (BOUND_NEGATE(bound) >= remaining[j * dim + i])
                return false;
            KERNEL(tighten, dim)(push_copy(federation, rest), dim, j, i, BOUND_NEGATE(bound));
            KERNEL(tighten, dim)(zone_at(federation, rest), dim, i, j, bound);
            remaining = zone_at(federation, rest);
        }
    }
    return true;
}

/* Appends the parts of zone `index` outside `dbm`; or nothing, and returns false, if the two turn
 * out not to meet. */
static bool push_difference(ZoneFederation *federation, uint32_t index, const ZoneBound *dbm) {
    uint32_t rest = federation->count;
    push_copy(federation, index);
    /* Splitting on minimal constraints gives the fewest parts. Clocks at a fixed distance make
     * each other's bounds look implied, and the second pass takes those. */
    bool meet = split_off(federation, rest, dbm, true) &&
                (ZONE(dbm_includes)(dbm, zone_at(federation, rest), federation->dim) ||
                 split_off(federation, rest, dbm, false));
    if (meet)
        ZONE(federation_remove)(federation, rest);
    else
        federation->count = rest;
    return meet;
}

bool ZONE(federation_subtract_zone)(ZoneFederation *federation, const ZoneBound *dbm) {
    bool changed = false;
    for (uint32_t at = federation->count; at-- > 0;) {
        const ZoneBound *zone = zone_at(federation, at);
        if (ZONE(dbm_includes)(dbm, zone, federation->dim) ||
            (!ZONE(dbm_apart)(zone, dbm, federation->dim) &&
             push_difference(federation, at, dbm))) {
            ZONE(federation_remove)(federation, at);
            check_if_large(federation);
            changed = true;
        }
    }
    return changed;
}

bool ZONE(federation_drop_covered)(ZoneFederation *federation, const ZoneFederation *other) {
    assert(federation != other && federation->dim == other->dim);
    uint32_t old_count = federation->count;
    for (uint32_t at = old_count; at-- > 0;) {
        check_if_large(federation);
        if (one_zone_includes(other, zone_at(federation, at)))
            ZONE(federation_remove)(federation, at);
    }
    return federation->count < old_count;
}

bool ZONE(federation_subtract)(ZoneFederation *federation, const ZoneFederation *other) {
    assert(federation != other && federation->dim == other->dim);
    bool changed = other->count > 1 && ZONE(federation_drop_covered)(federation, other);
    for (uint32_t at = 0; at < other->count && federation->count > 0; at++) {
        check_if_large(federation);
        changed |= ZONE(federation_subtract_zone)(federation, zone_at(other, at));
    }
    return changed;
}

bool ZONE(federation_split)(ZoneFederation *federation, Conjunction cuts, uint32_t most) {
    uint32_t dim = federation->dim;
    for (uint32_t id = 0; id < cuts.count && federation->count <= most; id++) {
        uint32_t i = cuts.items[id].left, j = cuts.items[id].right;
        ZoneBound bound = ZONE_SCALE(cuts.items[id].bound);
        for (uint32_t at = federation->count; at-- > 0; check_if_large(federation)) {
            const ZoneBound *zone = zone_at(federation, at);
            if (zone[i * dim + j] <= bound || zone[j * dim + i] <= BOUND_NEGATE(bound))
                continue;
            constrain(push_copy(federation, at), dim, j, i, BOUND_NEGATE(bound));
            constrain(zone_at(federation, at), dim, i, j, bound);
        }
    }
    return federation->count <= most;
}

void ZONE(federation_up)(ZoneFederation *federation) {
    for (uint32_t at = 0; at < federation->count; at++)
        ZONE(dbm_up)(zone_at(federation, at), federation->dim);
    drop_included(federation);
}

void ZONE(federation_down)(ZoneFederation *federation) {
    for (uint32_t at = 0; at < federation->count; at++)
        ZONE(dbm_down)(zone_at(federation, at), federation->dim);
    drop_included(federation);
}

bool ZONE(federation_covers)(Task *task, const ZoneFederation *federation, const ZoneBound *dbm) {
    if (one_zone_includes(federation, dbm))
        return true;
    if (federation->count < 2)
        return false;
    ZoneFederation rest = ZONE(federation_new)(task, federation->dim);
    ZONE(federation_push)(&rest, dbm);
    ZONE(federation_subtract)(&rest, federation);
    bool covered = rest.count == 0;
    ZONE(federation_free)(&rest);
    return covered;
}

bool ZONE(federation_includes)(Task *task, const ZoneFederation *outer,
                               const ZoneFederation *inner) {
    assert(outer->dim == inner->dim);
    for (uint32_t at = 0; at < inner->count; at++)
        if (!ZONE(federation_covers)(task, outer, zone_at(inner, at)))
            return false;
    return true;
}

bool ZONE(federation_meets)(Task *task, const ZoneFederation *federation, const ZoneBound *dbm) {
    ZoneFederation common = ZONE(federation_new)(task, federation->dim);
    for (uint32_t at = 0; at < federation->count && common.count == 0; at++) {
        if (ZONE(dbm_apart)(zone_at(federation, at), dbm, federation->dim))
            continue;
        ZONE(federation_push)(&common, dbm);
        ZONE(federation_intersect_zone)(&common, zone_at(federation, at));
    }
    bool met = common.count > 0;
    ZONE(federation_free)(&common);
    return met;
}

static inline ZoneBound looser(ZoneBound left, ZoneBound right) {
    return left > right ? left : right;
}

/* Whether the hull of two zones has a valuation that breaks bound (i, j) of `left` and also some
 * bound of `right`: the two negated bounds then close no negative cycle in the hull. */
static bool hull_escapes_both(const ZoneBound *left, const ZoneBound *right, uint32_t dim,
                              uint32_t i, uint32_t j) {
    for (uint32_t k = 0; k < dim; k++) {
        ZoneBound back = ZONE(bound_add)(looser(left[k * dim + j], right[k * dim + j]),
                                         BOUND_NEGATE(left[i * dim + j]));
        for (uint32_t l = 0; l < dim; l++) {
            if (right[k * dim + l] >= left[k * dim + l])
                continue;
            ZoneBound forth = ZONE(bound_add)(looser(left[i * dim + l], right[i * dim + l]),
                                              BOUND_NEGATE(right[k * dim + l]));
            if (ZONE(bound_add)(forth, back) >= BOUND_ZERO)
                return true;
        }
    }
    return false;
}

/* The test of Bagnara, Hill and Zaffanella, with strict bounds. */
static bool union_is_convex(const ZoneBound *left, const ZoneBound *right, uint32_t dim) {
    for (uint32_t i = 0; i < dim; i++)
        for (uint32_t j = 0; j < dim; j++)
            if (left[i * dim + j] < right[i * dim + j] && hull_escapes_both(left, right, dim, i, j))
                return false;
    return true;
}

bool ZONE(dbm_join)(ZoneBound *dbm, const ZoneBound *other, uint32_t dim) {
    if (!union_is_convex(other, dbm, dim))
        return false;
    ZONE(dbm_hull)(dbm, other, dim);
    return true;
}

void ZONE(federation_hull)(const ZoneFederation *federation, ZoneBound *hull) {
    assert(federation->count > 0);
    ZONE(dbm_copy)(hull, zone_at(federation, 0), federation->dim);
    for (uint32_t at = 1; at < federation->count; at++)
        ZONE(dbm_hull)(hull, zone_at(federation, at), federation->dim);
}

void ZONE(federation_merge)(ZoneFederation *federation) {
    /* No two of the zones before `settled` can be joined. */
    for (uint32_t settled = 1; settled < federation->count;) {
        check_if_large(federation);
        ZoneBound *next = zone_at(federation, settled);
        uint32_t partner = 0;
        while (partner < settled &&
               !ZONE(dbm_join)(next, zone_at(federation, partner), federation->dim))
            partner++;
        if (partner == settled) {
            settled++;
            continue;
        }
        if (partner != --settled)
            ZONE(dbm_copy)
        (zone_at(federation, partner), zone_at(federation, settled), federation->dim);
        ZONE(dbm_copy)(zone_at(federation, settled), next, federation->dim);
        ZONE(federation_remove)(federation, settled + 1);
    }
}
