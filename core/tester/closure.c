/* A breadth-first search along internal steps and delays, which keeps only the pieces that no other
 * simulates. The tester's clocks run along, so a hidden cycle yields new pieces for ever.
 *
 * Once one shows, the search is repeated up to a horizon that doubles, until the states there are
 * those of one period earlier. That period then stands for all later time. */
#include "core/tester/closure.h"

#include "core/tester/marks.h"
#include "core/tester/observables.h"

/* A run that waits in one location this often is taken to be on a cycle. */
enum { LAPS_BEFORE_FOLDING = 3, PERIODS_TRIED = 12 };

typedef struct {
    Piece piece;
    uint32_t parent; /* or NO_INDEX */
} Visit;

/* A breadth-first search along internal steps. */
typedef struct {
    Relation reached;
    VECTOR(Visit) visits;
    bool waits;    /* false: only states that cannot wait take steps, and no time passes */
    Bound horizon; /* on the time since the seeds, or BOUND_NONE */
    bool met_horizon, met_cycle;
    Piece next;
    Bound *scratch;
} Search;

static bool is_urgent(const Subject *subject, uint32_t location) {
    return automaton_shape(subject->product, location)->urgent;
}

static uint32_t laps_before(const Search *search, uint32_t parent, uint32_t location) {
    uint32_t laps = 0, depth = 0;
    for (uint32_t at = parent; at != NO_INDEX; at = search->visits.items[at].parent, depth++)
        laps += search->visits.items[at].piece.location == location;
    subject_spend(search->reached.subject, depth / 8, 0);
    return laps;
}

/* Takes `search->next`, which satisfies its invariant. */
static void arrive(Search *search, uint32_t parent) {
    const Subject *subject = search->reached.subject;
    Piece piece = search->next;
    bool waits = search->waits && !is_urgent(subject, piece.location);
    if (waits) {
        uint32_t elapsed = piece.dim - 1;
        dbm_up(piece.zone, piece.dim);
        piece_satisfy_invariant(subject, piece);
        if (piece.zone[elapsed * piece.dim] > search->horizon) {
            search->met_horizon = true;
            dbm_constrain(piece.zone, piece.dim, elapsed, 0, search->horizon);
        }
    }
    if (!relation_add(&search->reached, piece))
        return;
    if (waits && search->horizon == BOUND_NONE &&
        laps_before(search, parent, piece.location) >= LAPS_BEFORE_FOLDING)
        search->met_cycle = true;
    Task *task = search->reached.task;
    VECTOR_PUSH(task, search->visits, (Visit){piece_clone(task, piece), parent});
}

static void take_internal_steps(Search *search, uint32_t visit) {
    Subject *subject = search->reached.subject;
    Piece piece = search->visits.items[visit].piece;
    if (!relation_holds(&search->reached, piece) ||
        !(search->waits || piece_cannot_wait(subject, piece)))
        return;
    Edges edges = automaton_edges(subject->product, piece.location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (automaton_edge_kind(subject->product, edges.items[at]) == ACTION_INTERNAL &&
            piece_step(subject, piece, edges.items[at], &search->next, search->scratch))
            arrive(search, visit);
}

/* Without a horizon, a search that waits stops short when it meets a cycle. */
static Search search_from(const Relation *seeds, bool waits, Bound horizon) {
    Search search = {.reached = relation_new(seeds->task, seeds->subject, seeds->extra),
                     .waits = waits,
                     .horizon = horizon,
                     .next = piece_new(seeds),
                     .scratch = piece_new(seeds).zone};
    for (PieceCursor at = {0}; relation_next(seeds, &at);) {
        piece_copy(&search.next, at.piece);
        arrive(&search, NO_INDEX);
    }
    for (uint32_t at = 0; at < search.visits.count && !search.met_cycle; at++)
        take_internal_steps(&search, at);
    return search;
}

/* Folding cycles.
 *
 * The product never reads the tester's clocks. So if the states at the horizon are those of one
 * period before, they repeat for ever. If the observables are moreover the same all through that
 * period, they never change again, and the states of the period may stand for all later ones. */

/* The states at one time since the seeds, with the tester's clocks moved on by `shift`. */
static Relation slice_at(const Relation *closure, int32_t time, int32_t shift) {
    Relation slice = relation_new(closure->task, closure->subject, closure->extra);
    Piece piece = piece_new(closure);
    for (PieceCursor at = {0}; relation_next(closure, &at);) {
        piece_copy(&piece, at.piece);
        uint32_t dim = piece.dim;
        subject_spend(closure->subject, 2, dim);
        if (!dbm_constrain(piece.zone, dim, dim - 1, 0, BOUND_UP_TO(time)) ||
            !dbm_constrain(piece.zone, dim, 0, dim - 1, BOUND_UP_TO(-time)))
            continue;
        for (uint32_t y = piece.own; y < dim; y++) {
            for (uint32_t x = 0; x < piece.own; x++) {
                piece.zone[y * dim + x] = bound_add(piece.zone[y * dim + x], BOUND_UP_TO(shift));
                piece.zone[x * dim + y] = bound_add(piece.zone[x * dim + y], BOUND_UP_TO(-shift));
            }
        }
        relation_add(&slice, piece);
    }
    return slice;
}

static bool repeats(const Relation *closure, const Relation *last, int32_t horizon,
                    int32_t period) {
    Relation earlier = slice_at(closure, horizon - period, period);
    return relation_covers_all(last, &earlier) && relation_covers_all(&earlier, last);
}

static int32_t earliest_time(Piece piece) {
    return -BOUND_VALUE(piece.zone[piece.dim - 1]);
}

/* Tries the times between the laps of the latest run. Cycles that may take a range of times end up
 * repeating with any period. Returns 0 if none is found. */
static int32_t find_period(const Search *search, int32_t horizon) {
    const Visit *visits = search->visits.items, *latest = visits;
    for (uint32_t at = 1; at < search->visits.count; at++)
        if (earliest_time(visits[at].piece) >= earliest_time(latest->piece))
            latest = &visits[at];
    Relation last = slice_at(&search->reached, horizon, 0);
    int32_t tried = 0;
    uint32_t tries = 0;
    for (uint32_t at = latest->parent; at != NO_INDEX && tries < PERIODS_TRIED;
         at = visits[at].parent) {
        int32_t period = earliest_time(latest->piece) - earliest_time(visits[at].piece);
        if (visits[at].piece.location != latest->piece.location || period <= tried)
            continue;
        if (repeats(&search->reached, &last, horizon, period))
            return period;
        tried = period;
        tries++;
    }
    return repeats(&search->reached, &last, horizon, horizon / 2) ? horizon / 2 : 0;
}

/* The states from time `start` on, each with all later times too, up to `end`. */
static void add_prolonged(Relation *to, const Relation *closure, int32_t start, Bound end) {
    Piece piece = piece_new(closure);
    for (PieceCursor at = {0}; relation_next(closure, &at);) {
        piece_copy(&piece, at.piece);
        uint32_t dim = piece.dim;
        if (!dbm_constrain(piece.zone, dim, 0, dim - 1, BOUND_UP_TO(-start)))
            continue;
        for (uint32_t y = piece.own; y < dim; y++)
            for (uint32_t x = 0; x < piece.own; x++)
                piece.zone[y * dim + x] = BOUND_NONE;
        if (end == BOUND_NONE || dbm_constrain(piece.zone, dim, dim - 1, 0, end))
            relation_add(to, piece);
    }
}

static Relation fold(Relation closure, int32_t horizon, int32_t period) {
    relation_merge(&closure);
    Relation lap = relation_new(closure.task, closure.subject, closure.extra);
    add_prolonged(&lap, &closure, horizon - period, BOUND_UP_TO(horizon));
    Observables real = observables_of(&closure), prolonged = observables_of(&lap);
    long long units = (long long)period * closure.subject->unit;
    if (!observables_covers(&real, &prolonged))
        failure_raise(
            FAILURE_LIMIT,
            "Internal steps repeat every %lld time unit%s without end, and what may happen "
            "next depends on their phase, which no clock of a tester can follow.",
            units, units == 1 ? "" : "s");
    if (!marks_cover(&closure, &lap))
        closure.subject->marking = NULL;
    Relation folded = relation_new(closure.task, closure.subject, closure.extra);
    add_prolonged(&folded, &closure, horizon - period, BOUND_NONE);
    for (PieceCursor at = {0}; relation_next(&closure, &at);)
        relation_add(&folded, at.piece);
    return folded;
}

static int32_t largest_lu_bound(const Relation *relation) {
    int32_t highest = 1;
    for (PieceCursor at = {0}; relation_next(relation, &at);) {
        for (uint32_t row = 1; row < at.piece.own; row++) {
            int32_t maximum = lu_maximum(relation->subject->lu, at.piece.location, row);
            highest = maximum > highest ? maximum : highest;
        }
    }
    return highest;
}

Relation closure_of(const Relation *seeds) {
    Search search = search_from(seeds, true, BOUND_NONE);
    if (!search.met_cycle)
        return search.reached;
    for (int32_t horizon = 2 * largest_lu_bound(&search.reached);; horizon *= 2) {
        subject_check_range(seeds->subject, horizon, seeds->subject->widest + seeds->extra);
        search = search_from(seeds, true, BOUND_UP_TO(horizon));
        if (!search.met_horizon)
            return search.reached;
        int32_t period = find_period(&search, horizon);
        if (period > 0)
            return fold(search.reached, horizon, period);
    }
}

static bool all_can_wait(const Relation *relation) {
    for (PieceCursor at = {0}; relation_next(relation, &at);)
        if (piece_cannot_wait(relation->subject, at.piece))
            return false;
    return true;
}

/* Whether the piece adds nothing to `settled`, whose observables these are. */
static bool is_redundant(const Relation *settled, const Observables *observables, Piece piece) {
    Task *scratch = task_child(settled->task);
    Relation alone = relation_new(scratch, settled->subject, settled->extra);
    relation_add(&alone, piece);
    Observables own = observables_of(&alone);
    bool covered = observables_covers(observables, &own) && marks_cover(settled, &alone);
    task_delete(scratch);
    return covered;
}

Relation closure_settle(const Relation *seeds, Relation *passed) {
    *passed = *seeds;
    if (all_can_wait(seeds))
        return *seeds;
    Relation reached = *passed = search_from(seeds, false, BOUND_NONE).reached;
    Relation settled = relation_new(seeds->task, seeds->subject, seeds->extra);
    for (PieceCursor at = {0}; relation_next(&reached, &at);)
        if (!piece_cannot_wait(seeds->subject, at.piece))
            relation_add(&settled, at.piece);
    /* The deepest come first, so that the last of a chain stands for those that only lead to it. */
    Observables observables = observables_of(&settled);
    for (uint32_t member = reached.members.count; member-- > 0;) {
        for (PieceCursor at = {.member = member};
             relation_next(&reached, &at) && at.member == member;)
            if (piece_cannot_wait(seeds->subject, at.piece) &&
                !is_redundant(&settled, &observables, at.piece) && relation_add(&settled, at.piece))
                observables_add(&observables, at.piece);
    }
    return settled;
}
