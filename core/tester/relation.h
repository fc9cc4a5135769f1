/* Relations: for each valuation of a tester's clocks, a set of states of the product.
 *
 * A relation is a union of pieces. A piece is a location of the product and a zone whose rows are
 * that location's clocks, then the `extra` clocks of the tester. Its projection is the zone
 * over the tester's clocks alone.
 *
 * Only traces matter, so a relation may lose a state that another of its states simulates (in the
 * sense of lower and upper bounds) at the same valuation of the tester's clocks, or gain one. */
#ifndef TACTUS_TESTER_RELATION_H
#define TACTUS_TESTER_RELATION_H

#include "core/tester/subject.h"

typedef struct {
    uint32_t location;
    uint32_t own; /* the rows of the product's clocks, row 0 included */
    uint32_t dim;
    Bound *zone;
} Piece;

typedef struct {
    uint32_t location;
    Federation zones;
} Member;

typedef struct {
    Task *task;
    Subject *subject;
    uint32_t extra;
    VECTOR(Member) members;
    Interner locations;
} Relation;

static inline Relation relation_new(Task *task, Subject *subject, uint32_t extra) {
    return (Relation){.task = task, .subject = subject, .extra = extra};
}

/* Adds a copy of the piece unless one piece simulates it, and drops those that it simulates.
 * Returns whether it was added. Linear in the pieces at its location. */
bool relation_add(Relation *relation, Piece piece);
/* Whether this very piece was added and not dropped since. */
bool relation_holds(const Relation *relation, Piece piece);
/* True proves that the relation simulates every state of the piece. */
bool relation_covers(const Relation *relation, Piece piece);
bool relation_covers_all(const Relation *outer, const Relation *inner);
/* The same states in fewer pieces. */
void relation_merge(Relation *relation);

/* `for (PieceCursor at = {0}; relation_next(relation, &at);)` visits each piece, in place. */
typedef struct {
    Piece piece;
    uint32_t member, index;
} PieceCursor;

bool relation_next(const Relation *relation, PieceCursor *cursor);

static inline Bound *zone_new(Task *task, uint32_t dim) {
    return NEW_ARRAY(task, Bound, (size_t)dim * dim);
}

static inline Bound *zone_clone(Task *task, const Bound *zone, uint32_t dim) {
    return task_copy(task, zone, (size_t)dim * dim, sizeof *zone);
}

/* Room for any piece with the relation's extra clocks. */
static inline Piece piece_new(const Relation *relation) {
    return (Piece){.zone = zone_new(relation->task, relation->subject->widest + relation->extra)};
}

/* `to` has room. */
void piece_copy(Piece *to, Piece from);

static inline Piece piece_clone(Task *task, Piece piece) {
    piece.zone = zone_clone(task, piece.zone, piece.dim);
    return piece;
}

/* The piece's row for the tester's row `row`, where 0 is the constant zero. */
static inline uint32_t piece_row(Piece piece, uint32_t row) {
    return row ? piece.own + row - 1 : 0;
}

int32_t piece_largest_constant(Piece piece);
void piece_project(Piece piece, Bound *projection);
/* Whether time stands still in all its states. */
bool piece_cannot_wait(const Subject *subject, Piece piece);

/* These return false if nothing is left. `cell` is a zone over the tester's clocks. */
bool piece_restrict(Piece piece, const Bound *cell);
bool piece_satisfy_invariant(const Subject *subject, Piece piece);
/* The states after `edge`. `to` and `scratch` have room. */
bool piece_step(Subject *subject, Piece from, Edge edge, Piece *to, Bound *scratch);

/* Adds states that the piece simulates, so that its bounds on the product's clocks stay within
 * their LU bounds. The clocks in `exact`, an array by clock or NULL, are left as they are. */
void piece_extrapolate(const Subject *subject, Piece piece, const bool *exact, Bound *scratch);

#endif
