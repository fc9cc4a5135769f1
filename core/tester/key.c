/* A key's words are the number of the tester's clocks, the anchor of each, and then the pieces in
 * a fixed order, each as its location and its matrix. */
#include "core/tester/key.h"

#include <stdlib.h>
#include <string.h>

static Bound bound_at(Piece piece, uint32_t i, uint32_t j) {
    return piece.zone[i * piece.dim + j];
}

static bool at_fixed_distance(Piece piece, uint32_t i, uint32_t j) {
    return bound_add(bound_at(piece, i, j), bound_at(piece, j, i)) == BOUND_ZERO;
}

/* For each row, the one that stands for all at a fixed distance from it: zero if it can, or else a
 * clock of the tester. */
static void find_leaders(Piece piece, uint32_t *leaders) {
    uint32_t order[LARGEST_DIMENSION], count = 0;
    for (uint32_t row = 0; row <= piece.dim - piece.own; row++)
        order[count++] = piece_row(piece, row);
    for (uint32_t row = 1; row < piece.own; row++)
        order[count++] = row;
    for (uint32_t at = 0; at < count; at++) {
        uint32_t first = 0;
        while (!at_fixed_distance(piece, order[first], order[at]))
            first++;
        leaders[order[at]] = order[first];
    }
}

static bool is_implied(Piece piece, const uint32_t *leaders, uint32_t i, uint32_t j) {
    for (uint32_t k = 0; k < piece.dim; k++)
        if (k != i && k != j && leaders[k] == k &&
            bound_add(bound_at(piece, i, k), bound_at(piece, k, j)) <= bound_at(piece, i, j))
            return true;
    return false;
}

static void keep_both_ways(Piece to, Piece from, const uint32_t *leaders, uint32_t i, uint32_t j) {
    if (leaders[i] != i || !is_implied(from, leaders, i, j))
        to.zone[i * to.dim + j] = bound_at(from, i, j);
    if (leaders[i] != i || !is_implied(from, leaders, j, i))
        to.zone[j * to.dim + i] = bound_at(from, j, i);
}

/* The piece with only those of its minimal constraints that speak of the product's clocks.
 * `anchor_rows` gives, by clock, the tester's row that anchors it. */
static Piece generalize(const Relation *states, Piece piece, const uint32_t *anchor_rows) {
    ClockSet clocks = subject_clocks(states->subject, piece.location);
    uint32_t leaders[LARGEST_DIMENSION];
    find_leaders(piece, leaders);
    Piece general = piece_clone(states->task, piece);
    dbm_universe(general.zone, general.dim);
    for (uint32_t x = 1; x < piece.own; x++) {
        uint32_t anchor = anchor_rows[clocks.items[x]];
        if (leaders[x] != x) {
            keep_both_ways(general, piece, leaders, x,
                           anchor ? piece_row(piece, anchor) : leaders[x]);
            continue;
        }
        for (uint32_t other = 0; other < piece.dim; other++)
            if (other != x && leaders[other] == other)
                keep_both_ways(general, piece, leaders, x, other);
    }
    subject_spend(states->subject, piece.dim, piece.dim);
    dbm_close(general.zone, general.dim);
    return general;
}

/* The bound that the tester's row `y` puts on row `x` from one side, unless others imply it. */
static Bound needed_bound(Piece piece, const uint32_t *leaders, uint32_t x, uint32_t y,
                          bool upper) {
    uint32_t row = piece_row(piece, y), i = upper ? x : row, j = upper ? row : x;
    return leaders[row] != row || is_implied(piece, leaders, i, j) ? BOUND_NONE
                                                                   : bound_at(piece, i, j);
}

static bool find_rivals(Piece piece, const uint32_t *leaders, uint32_t x, bool upper,
                        Constraint *line) {
    uint32_t count = piece.dim - piece.own + 1, first = 0;
    Bound first_bound = BOUND_NONE;
    for (uint32_t at = 1; at <= count; at++) {
        uint32_t y = at % count;
        Bound bound = needed_bound(piece, leaders, x, y, upper);
        if (bound == BOUND_NONE)
            continue;
        if (first_bound != BOUND_NONE) {
            int32_t gap = BOUND_VALUE(first_bound) - BOUND_VALUE(bound);
            bool strict = BOUND_IS_STRICT(first_bound) && !BOUND_IS_STRICT(bound);
            *line = (Constraint){upper ? y : first, upper ? first : y,
                                 strict ? BOUND_BELOW(gap) : BOUND_UP_TO(gap)};
            return true;
        }
        first = y;
        first_bound = bound;
    }
    return false;
}

bool key_find_competing_bounds(const GuardCell *cell, Constraint *line) {
    uint32_t leaders[LARGEST_DIMENSION];
    for (PieceCursor at = {0}; relation_next(&cell->states, &at);) {
        subject_spend(cell->states.subject, at.piece.own, at.piece.dim);
        find_leaders(at.piece, leaders);
        for (uint32_t x = 1; x < at.piece.own; x++)
            if (leaders[x] == x && (find_rivals(at.piece, leaders, x, true, line) ||
                                    find_rivals(at.piece, leaders, x, false, line)))
                return true;
    }
    return false;
}

static void raise_maxima(int32_t *maxima, const Subject *subject, Piece piece) {
    for (uint32_t x = 1; x < piece.own; x++) {
        int32_t maximum = lu_maximum(subject->lu, piece.location, x);
        for (uint32_t row = 1; row <= piece.dim - piece.own; row++) {
            uint32_t y = piece_row(piece, row);
            Bound upper = bound_at(piece, x, y), lower = bound_at(piece, y, x);
            if (upper < bound_add(bound_at(piece, x, 0), bound_at(piece, 0, y)))
                constant_raise(&maxima[row], maximum - BOUND_VALUE(upper));
            if (lower < bound_add(bound_at(piece, y, 0), bound_at(piece, 0, x)))
                constant_raise(&maxima[row], maximum + BOUND_VALUE(lower));
        }
    }
}

static int compare_pieces(const void *left_item, const void *right_item) {
    const Piece *left = left_item, *right = right_item;
    if (left->location != right->location)
        return left->location < right->location ? -1 : 1;
    for (uint32_t at = 0; at < left->dim * left->dim; at++)
        if (left->zone[at] != right->zone[at])
            return left->zone[at] < right->zone[at] ? -1 : 1;
    return 0;
}

static void append_piece(Task *task, Indices *words, Piece piece) {
    uint32_t size = piece.dim * piece.dim;
    VECTOR_PUSH(task, *words, piece.location);
    VECTOR_RESERVE(task, *words, (size_t)words->count + size);
    memcpy(words->items + words->count, piece.zone, size * sizeof(Bound));
    words->count += size;
}

static Relation extrapolated(const Relation *states, const bool *anchored) {
    Relation result = relation_new(states->task, states->subject, states->extra);
    Piece piece = piece_new(states);
    Bound *scratch = piece_new(states).zone;
    for (PieceCursor at = {0}; relation_next(states, &at);) {
        subject_spend(states->subject, at.piece.dim, at.piece.dim);
        piece_copy(&piece, at.piece);
        piece_extrapolate(states->subject, piece, anchored, scratch);
        relation_add(&result, piece);
    }
    relation_merge(&result);
    return result;
}

Key key_of(const GuardCell *cell) {
    Task *task = cell->states.task;
    const Subject *subject = cell->states.subject;
    uint32_t extra = cell->states.extra, clock_count = subject->product->clock_names.count;
    uint32_t *anchor_rows = NEW_ARRAY(task, uint32_t, clock_count);
    bool *anchored = NEW_ARRAY(task, bool, clock_count);
    int32_t *maxima = NEW_ARRAY(task, int32_t, extra + 1);
    Key key = {.maxima = maxima};
    VECTOR_PUSH(task, key.words, extra);
    for (uint32_t row = 1; row <= extra; row++) {
        Clock anchor = cell->origins[row - 1].anchor;
        anchor_rows[anchor] = row;
        anchored[anchor] = true;
        VECTOR_PUSH(task, key.words, anchor);
    }
    Relation states = extrapolated(&cell->states, anchored);
    VECTOR(Piece) pieces = {0};
    for (PieceCursor at = {0}; relation_next(&states, &at);)
        VECTOR_PUSH(task, pieces, generalize(&states, at.piece, anchor_rows));
    if (pieces.count > 1)
        qsort(pieces.items, pieces.count, sizeof(Piece), compare_pieces);
    for (uint32_t at = 0; at < pieces.count; at++) {
        raise_maxima(maxima, subject, pieces.items[at]);
        constant_raise(&key.largest_offset, piece_largest_constant(pieces.items[at]));
        append_piece(task, &key.words, pieces.items[at]);
    }
    return key;
}

Relation key_states(Task *task, Subject *subject, const uint32_t *words, uint32_t word_count,
                    Bound *domain) {
    uint32_t extra = words[0];
    subject_check_range(subject, 0, subject->widest + extra + 1);
    Bound *projection = zone_new(task, extra + 1);
    VECTOR(Piece) pieces = {0};
    for (uint32_t at = 1 + extra; at < word_count;) {
        uint32_t own = subject_clocks(subject, words[at]).count, dim = own + extra;
        Piece piece = {words[at], own, dim, zone_clone(task, (const Bound *)words + at + 1, dim)};
        subject_spend(subject, dim, dim);
        piece_satisfy_invariant(subject, piece);
        piece_project(piece, projection);
        dbm_intersect(domain, projection, extra + 1);
        VECTOR_PUSH(task, pieces, piece);
        at += 1 + dim * dim;
    }
    Relation states = relation_new(task, subject, extra + 1);
    Bound *zone = piece_new(&states).zone;
    uint32_t rows[LARGEST_DIMENSION];
    for (uint32_t at = 0; at < pieces.count; at++) {
        Piece piece = pieces.items[at];
        piece_restrict(piece, domain);
        for (uint32_t row = 0; row <= piece.dim; row++)
            rows[row] = row < piece.dim ? row : 0;
        dbm_select(zone, piece.dim + 1, piece.zone, piece.dim, rows);
        relation_add(&states, (Piece){piece.location, piece.own, piece.dim + 1, zone});
    }
    return states;
}
