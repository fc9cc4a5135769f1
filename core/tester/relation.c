/* Pieces are kept by location, and compared by simulation under LU bounds. The rows of the tester's
 * clocks get bounds above every constant, so that they must agree exactly, and the usual test then
 * compares states at the same valuation of those clocks. */
#include "core/tester/relation.h"

#include <stdlib.h>
#include <string.h>

#include "core/explore/edge.h"

/* Above every bound of a zone: a clock with this LU bound is only simulated by its own value. */
#define EXACT LIMIT_CLOCK_CONSTANT

/* What the allocations for a new member cost, in operations. */
enum { MEMBER_COST = 20 };

typedef struct {
    int32_t lower[LARGEST_DIMENSION], upper[LARGEST_DIMENSION];
} RowBounds;

/* Simulation by bounds is unsound for clocks that are compared with each other. */
static void find_row_bounds(RowBounds *lu, const Subject *subject, Piece piece, const bool *exact) {
    ClockSet clocks = subject_clocks(subject, piece.location);
    lu->lower[0] = lu->upper[0] = 0;
    for (uint32_t row = 1; row < piece.dim; row++) {
        bool bounded = row < piece.own && !subject->in_difference[clocks.items[row]] &&
                       !(exact && exact[clocks.items[row]]);
        lu->lower[row] = bounded ? subject->lu.lower[piece.location][row] : EXACT;
        lu->upper[row] = bounded ? subject->lu.upper[piece.location][row] : EXACT;
    }
}

/* The test of Herbreteau, Srivathsan and Walukiewicz. */
static bool simulates(const Bound *outer, const Bound *inner, uint32_t dim, const RowBounds *lu) {
    for (uint32_t y = dim; y-- > 0;) {
        if (lu->lower[y] == NO_CONSTANT)
            continue;
        for (uint32_t x = 0; x < dim; x++)
            if (outer[y * dim + x] < inner[y * dim + x] && lu->upper[x] != NO_CONSTANT &&
                inner[x] >= BOUND_UP_TO(-lu->upper[x]) &&
                bound_add(outer[y * dim + x], BOUND_BELOW(-lu->lower[y])) < inner[x])
                return false;
    }
    return true;
}

static bool one_simulates(const Federation *zones, const Bound *inner, const RowBounds *lu) {
    for (uint32_t at = zones->count; at-- > 0;)
        if (simulates(federation_zone(zones, at), inner, zones->dim, lu))
            return true;
    return false;
}

int32_t piece_largest_constant(Piece piece) {
    int32_t largest = 0;
    for (uint32_t at = 0; at < piece.dim * piece.dim; at++) {
        int32_t size = piece.zone[at] == BOUND_NONE ? 0 : abs(BOUND_VALUE(piece.zone[at]));
        constant_raise(&largest, size);
    }
    return largest;
}

static Federation *zones_at(const Relation *relation, uint32_t location) {
    uint32_t id = interner_find(&relation->locations, &location, sizeof location);
    return id == NO_INDEX ? NULL : &relation->members.items[id].zones;
}

bool relation_add(Relation *relation, Piece piece) {
    subject_check_range(relation->subject, piece_largest_constant(piece), piece.dim);
    uint32_t id =
        interner_add(relation->task, &relation->locations, &piece.location, sizeof piece.location);
    if (id == relation->members.count) {
        subject_spend(relation->subject, MEMBER_COST, 0);
        VECTOR_PUSH(relation->task, relation->members,
                    (Member){piece.location, federation_new(relation->task, piece.dim)});
    }
    Federation *zones = &relation->members.items[id].zones;
    subject_spend(relation->subject, 4 + zones->count / 2, piece.dim);
    if (zones->count > 0) {
        RowBounds lu;
        find_row_bounds(&lu, relation->subject, piece, NULL);
        if (one_simulates(zones, piece.zone, &lu))
            return false;
        for (uint32_t at = zones->count; at-- > 0;)
            if (simulates(piece.zone, federation_zone(zones, at), piece.dim, &lu))
                federation_remove(zones, at);
    }
    federation_push(zones, piece.zone);
    return true;
}

bool relation_holds(const Relation *relation, Piece piece) {
    const Federation *zones = zones_at(relation, piece.location);
    for (uint32_t at = zones ? zones->count : 0; at-- > 0;)
        if (memcmp(federation_zone(zones, at), piece.zone, sizeof(Bound) * piece.dim * piece.dim) ==
            0)
            return true;
    return false;
}

bool relation_covers(const Relation *relation, Piece piece) {
    const Federation *zones = zones_at(relation, piece.location);
    if (!zones)
        return false;
    subject_check_range(relation->subject, 0, piece.dim);
    subject_spend(relation->subject, 1 + zones->count / 2, piece.dim);
    RowBounds lu;
    find_row_bounds(&lu, relation->subject, piece, NULL);
    if (one_simulates(zones, piece.zone, &lu))
        return true;
    if (zones->count == 1)
        return false;
    Federation rest = federation_new(relation->task, piece.dim);
    federation_push(&rest, piece.zone);
    for (uint32_t with = 0; with < zones->count && rest.count > 0; with++) {
        subject_spend(relation->subject, (uint64_t)rest.count * piece.dim, piece.dim);
        if (!federation_subtract_zone(&rest, federation_zone(zones, with)))
            continue;
        subject_spend(relation->subject, (uint64_t)rest.count * zones->count / 2, piece.dim);
        for (uint32_t at = rest.count; at-- > 0;)
            if (one_simulates(zones, federation_zone(&rest, at), &lu))
                federation_remove(&rest, at);
    }
    bool covered = rest.count == 0;
    federation_free(&rest);
    return covered;
}

bool relation_covers_all(const Relation *outer, const Relation *inner) {
    for (PieceCursor at = {0}; relation_next(inner, &at);)
        if (!relation_covers(outer, at.piece))
            return false;
    return true;
}

/* Zones may fill their hull together though no two of them can be joined. */
static void merge_member(Relation *relation, Member *member) {
    Federation *zones = &member->zones;
    subject_spend(relation->subject, (uint64_t)zones->count * zones->count, zones->dim);
    federation_merge(zones);
    if (zones->count == 1)
        return;
    Piece hull = {member->location, zones->dim - relation->extra, zones->dim,
                  zone_clone(relation->task, zones->bounds, zones->dim)};
    for (uint32_t at = 1; at < zones->count; at++)
        dbm_hull(hull.zone, federation_zone(zones, at), hull.dim);
    if (relation_covers(relation, hull)) {
        federation_clear(zones, hull.dim);
        federation_push(zones, hull.zone);
    }
}

void relation_merge(Relation *relation) {
    for (uint32_t at = 0; at < relation->members.count; at++)
        if (relation->members.items[at].zones.count > 1)
            merge_member(relation, &relation->members.items[at]);
}

bool relation_next(const Relation *relation, PieceCursor *cursor) {
    for (; cursor->member < relation->members.count; cursor->member++, cursor->index = 0) {
        const Member *member = &relation->members.items[cursor->member];
        if (cursor->index < member->zones.count) {
            uint32_t dim = member->zones.dim;
            cursor->piece = (Piece){member->location, dim - relation->extra, dim,
                                    federation_zone(&member->zones, cursor->index++)};
            return true;
        }
    }
    return false;
}

void piece_copy(Piece *to, Piece from) {
    dbm_copy(to->zone, from.zone, from.dim);
    *to = (Piece){from.location, from.own, from.dim, to->zone};
}

void piece_project(Piece piece, Bound *projection) {
    uint32_t dim = piece.dim - piece.own + 1;
    for (uint32_t i = 0; i < dim; i++)
        for (uint32_t j = 0; j < dim; j++)
            projection[i * dim + j] =
                piece.zone[piece_row(piece, i) * piece.dim + piece_row(piece, j)];
}

bool piece_restrict(Piece piece, const Bound *cell) {
    uint32_t dim = piece.dim - piece.own + 1;
    for (uint32_t i = 0; i < dim; i++) {
        for (uint32_t j = 0; j < dim; j++) {
            uint32_t left = piece_row(piece, i), right = piece_row(piece, j);
            if (cell[i * dim + j] < piece.zone[left * piece.dim + right] &&
                !dbm_constrain(piece.zone, piece.dim, left, right, cell[i * dim + j]))
                return false;
        }
    }
    return true;
}

bool piece_satisfy_invariant(const Subject *subject, Piece piece) {
    return shape_confine(automaton_shape(subject->product, piece.location), piece.zone, piece.dim);
}

bool piece_cannot_wait(const Subject *subject, Piece piece) {
    const Shape *shape = automaton_shape(subject->product, piece.location);
    Conjunction invariant = shape->invariant.items[0];
    for (uint32_t at = 0; at < invariant.count; at++) {
        Constraint limit = invariant.items[at];
        if (limit.right == 0 &&
            bound_add(limit.bound, piece.zone[clock_set_row(shape->clocks, limit.left)]) <=
                BOUND_ZERO)
            return true;
    }
    return shape->urgent;
}

bool piece_step(Subject *subject, Piece from, Edge edge, Piece *to, Bound *scratch) {
    uint32_t own = subject_clocks(subject, edge.target).count;
    *to = (Piece){edge.target, own, own + from.dim - from.own, to->zone};
    subject_spend(subject, 3, from.dim);
    subject_check_range(subject, 0, to->dim);
    return edge_successor(subject->product, from.location, edge, from.zone, from.dim, scratch,
                          to->zone);
}

static void drop_upper_bounds(Piece piece, uint32_t x) {
    for (uint32_t other = 0; other < piece.dim; other++)
        if (other != x)
            piece.zone[x * piece.dim + other] = BOUND_NONE;
}

/* All but its least value. */
static void drop_lower_bounds(Piece piece, uint32_t x) {
    for (uint32_t other = 1; other < piece.dim; other++)
        if (other != x)
            piece.zone[other * piece.dim + x] =
                bound_add(piece.zone[other * piece.dim], piece.zone[x]);
}

/* Extrapolation alone would keep x <= y - 9 wherever x can be small, though y - 9 be past every
 * guard on x. Such offsets can grow without end. */
void piece_extrapolate(const Subject *subject, Piece piece, const bool *exact, Bound *scratch) {
    static void (*const drops[])(Piece, uint32_t) = {drop_upper_bounds, drop_lower_bounds};
    RowBounds lu;
    find_row_bounds(&lu, subject, piece, exact);
    Piece trial = {.zone = scratch};
    for (uint32_t x = 1; x < piece.own; x++) {
        for (size_t side = 0; side < COUNT_OF(drops) && lu.lower[x] != EXACT; side++) {
            piece_copy(&trial, piece);
            drops[side](trial, x);
            if (simulates(piece.zone, trial.zone, piece.dim, &lu))
                dbm_copy(piece.zone, trial.zone, piece.dim);
        }
    }
    dbm_extrapolate(piece.zone, piece.dim, lu.lower, lu.upper);
}
