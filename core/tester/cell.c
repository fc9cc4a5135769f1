/* After an action, which states are possible depends on the tester's clocks. So the guard is first
 * cut until the same pieces are present all through each part.
 *
 * Each part then decides what the tester must remember. A clock of the product whose value the
 * tester knows in every state gets an anchor. Any other clock of the tester is forgotten if the
 * states are the same without it. */
#include "core/tester/cell.h"

#include "core/tester/key.h"

/* With so few clocks, cutting between competing bounds costs more locations than it saves. */
enum { CLOCKS_LEFT_UNCUT = 2 };

typedef struct {
    Task *task;
    uint32_t dim;         /* of the guards */
    const Clock *anchors; /* of the source, by row */
    bool few_clocks;
    bool initial;
    GuardCells cells;
} Splitter;

/* Selects rows of the tester into `to`, after `own` rows that stay. */
static void select_rows(Task *task, Bound *to, Piece from, const ClockOrigin *picks,
                        uint32_t count) {
    uint32_t dim = from.own + count;
    uint32_t *rows = NEW_ARRAY(task, uint32_t, dim);
    for (uint32_t row = 0; row < dim; row++)
        rows[row] = row < from.own ? row : piece_row(from, picks[row - from.own].row);
    dbm_select(to, dim, from.zone, from.dim, rows);
    for (uint32_t at = 0; at < count; at++)
        if (picks[at].value)
            dbm_reset(to, dim, from.own + at, picks[at].value);
}

/* The cell with other clocks, whose origins `picks` gives in terms of its present ones. */
static GuardCell rearrange(const GuardCell *cell, const ClockOrigin *picks, uint32_t count) {
    Task *task = cell->states.task;
    Relation states = relation_new(task, cell->states.subject, count);
    Bound *zone = piece_new(&states).zone;
    for (PieceCursor at = {0}; relation_next(&cell->states, &at);) {
        select_rows(task, zone, at.piece, picks, count);
        relation_add(&states, (Piece){at.piece.location, at.piece.own, at.piece.own + count, zone});
    }
    relation_merge(&states);
    Bound *projection = zone_new(task, count + 1);
    PieceCursor first = {0};
    relation_next(&states, &first);
    piece_project(first.piece, projection);
    ClockOrigin *origins = COPY_ARRAY(task, picks, count);
    for (uint32_t at = 0; at < count; at++)
        if (picks[at].row) {
            origins[at] = cell->origins[picks[at].row - 1];
            origins[at].anchor = picks[at].anchor;
        }
    return (GuardCell){cell->guard, origins, projection, states};
}

static Relation restricted(const Relation *relation, const Bound *projection) {
    Relation result = relation_new(relation->task, relation->subject, relation->extra);
    Piece piece = piece_new(relation);
    for (PieceCursor at = {0}; relation_next(relation, &at);) {
        subject_spend(relation->subject, 3, at.piece.dim);
        piece_copy(&piece, at.piece);
        if (piece_restrict(piece, projection))
            relation_add(&result, piece);
    }
    relation_merge(&result);
    return result;
}

/* Forgetting clocks. */

/* Whether projecting the clock in `row` away and cutting with the projection adds nothing new. */
static bool is_independent(const GuardCell *cell, uint32_t row) {
    Piece piece = piece_new(&cell->states);
    for (PieceCursor at = {0}; relation_next(&cell->states, &at);) {
        subject_spend(cell->states.subject, 4, at.piece.dim);
        piece_copy(&piece, at.piece);
        dbm_free(piece.zone, piece.dim, piece_row(piece, row));
        piece_restrict(piece, cell->projection);
        if (!dbm_includes(at.piece.zone, piece.zone, piece.dim) &&
            !relation_covers(&cell->states, piece))
            return false;
    }
    return true;
}

static GuardCell without_clock(const GuardCell *cell, uint32_t dropped) {
    uint32_t count = cell->states.extra - 1;
    ClockOrigin *picks = NEW_ARRAY(cell->states.task, ClockOrigin, count + 1);
    for (uint32_t at = 0; at < count; at++) {
        uint32_t row = at + 1 < dropped ? at + 1 : at + 2;
        picks[at] = (ClockOrigin){.row = row, .anchor = cell->origins[row - 1].anchor};
    }
    return rearrange(cell, picks, count);
}

/* The row of the oldest clock that is neither an anchor nor tried, or 0. Of two clocks at a fixed
 * distance the older must go, so that offsets are positive and end at the maximal constants. */
static uint32_t oldest_untried(const GuardCell *cell, const bool *tried) {
    uint32_t oldest = 0;
    for (uint32_t row = 1; row <= cell->states.extra; row++) {
        ClockOrigin origin = cell->origins[row - 1];
        if (!origin.anchor && !tried[origin.row] &&
            (!oldest || cell->projection[row] <= cell->projection[oldest]))
            oldest = row;
    }
    return oldest;
}

static GuardCell forget_clocks(const Splitter *splitter, GuardCell cell) {
    bool *tried = NEW_ARRAY(splitter->task, bool, splitter->dim);
    for (uint32_t row = 0; (row = oldest_untried(&cell, tried)) != 0;) {
        tried[cell.origins[row - 1].row] = true;
        if (is_independent(&cell, row))
            cell = without_clock(&cell, row);
    }
    return cell;
}

/* Anchoring clocks. */

static bool is_tied(Piece piece, uint32_t left, uint32_t right, int32_t distance) {
    return piece.zone[left * piece.dim + right] == BOUND_UP_TO(distance) &&
           piece.zone[right * piece.dim + left] == BOUND_UP_TO(-distance);
}

/* How the tester could know the value of the product's clock in `row`: zero, or else its anchor so
 * far, or else a constant, or else any clock. If it cannot, the result is no anchor. */
static ClockOrigin propose_anchor(const Splitter *splitter, const GuardCell *cell, Piece piece,
                                  uint32_t row, Clock clock) {
    if (is_tied(piece, row, 0, 0))
        return (ClockOrigin){.anchor = clock};
    ClockOrigin proposal = {0};
    for (uint32_t with = cell->states.extra; with > 0; with--) {
        if (!is_tied(piece, row, piece_row(piece, with), 0))
            continue;
        proposal = (ClockOrigin){.row = with, .anchor = clock};
        if (splitter->anchors[cell->origins[with - 1].row] == clock)
            return proposal;
    }
    int32_t least = -BOUND_VALUE(piece.zone[row]);
    if (!splitter->initial && is_tied(piece, row, 0, least))
        return (ClockOrigin){.value = least, .anchor = clock};
    return proposal;
}

/* For each clock of the product, its anchor if it has one. */
static ClockOrigin *find_anchors(const Splitter *splitter, const GuardCell *cell) {
    const Subject *subject = cell->states.subject;
    ClockOrigin *found =
        NEW_ARRAY(splitter->task, ClockOrigin, subject->product->clock_names.count);
    bool *seen = NEW_ARRAY(splitter->task, bool, subject->product->clock_names.count);
    for (PieceCursor at = {0}; relation_next(&cell->states, &at);) {
        ClockSet clocks = subject_clocks(subject, at.piece.location);
        for (uint32_t row = 1; row < clocks.count; row++) {
            Clock clock = clocks.items[row];
            if (!seen[clock])
                found[clock] = propose_anchor(splitter, cell, at.piece, row, clock);
            else if (!is_tied(at.piece, row, piece_row(at.piece, found[clock].row),
                              found[clock].value))
                found[clock].anchor = 0;
            seen[clock] = true;
        }
    }
    return found;
}

/* Whether the clock in `row` tells anything of a clock of the product that has no anchor. If not,
 * it can go without a closer look. */
static bool may_matter(const GuardCell *cell, const ClockOrigin *found, uint32_t row) {
    for (PieceCursor at = {0}; relation_next(&cell->states, &at);) {
        Piece piece = at.piece;
        ClockSet clocks = subject_clocks(cell->states.subject, piece.location);
        uint32_t y = piece_row(piece, row), dim = piece.dim;
        for (uint32_t x = 1; x < piece.own; x++)
            if (!found[clocks.items[x]].anchor &&
                (piece.zone[x * dim + y] < bound_add(piece.zone[x * dim], piece.zone[y]) ||
                 piece.zone[y * dim + x] < bound_add(piece.zone[y * dim], piece.zone[x])))
                return true;
    }
    return false;
}

static GuardCell anchor_clocks(const Splitter *splitter, const GuardCell *cell) {
    uint32_t clock_count = cell->states.subject->product->clock_names.count, count = 0;
    const ClockOrigin *found = find_anchors(splitter, cell);
    ClockOrigin *picks = NEW_ARRAY(splitter->task, ClockOrigin, clock_count + cell->states.extra);
    bool *taken = NEW_ARRAY(splitter->task, bool, cell->states.extra + 1);
    for (uint32_t clock = 1; clock < clock_count; clock++) {
        if (found[clock].anchor) {
            picks[count++] = found[clock];
            taken[found[clock].row] = true;
        }
    }
    for (uint32_t row = 1; row <= cell->states.extra; row++)
        if (!taken[row] && may_matter(cell, found, row))
            picks[count++] = (ClockOrigin){.row = row};
    return rearrange(cell, picks, count);
}

/* Splitting guards. */

/* The part of the cell where row `left` minus row `right` is within `bound`, if there is one. */
static bool part_of(const Splitter *splitter, const GuardCell *cell, Constraint side,
                    GuardCell *part) {
    uint32_t dim = cell->states.extra + 1;
    Bound *projection = zone_clone(splitter->task, cell->projection, dim);
    if (!dbm_constrain(projection, dim, side.left, side.right, side.bound))
        return false;
    Bound *guard = zone_clone(splitter->task, cell->guard, splitter->dim);
    dbm_constrain(guard, splitter->dim, side.left ? cell->origins[side.left - 1].row : 0,
                  side.right ? cell->origins[side.right - 1].row : 0, side.bound);
    *part = (GuardCell){guard, cell->origins, projection, restricted(&cell->states, projection)};
    return true;
}

/* Looks for a clock that stops mattering within the cell, once the product's clocks that it tells
 * of have passed their maximal constants. */
static bool cut_at_maximum(const Splitter *splitter, const GuardCell *cell, GuardCell *below,
                           GuardCell *above) {
    const int32_t *maxima = key_of(cell).maxima;
    for (uint32_t row = 1; row <= cell->states.extra; row++) {
        Bound bound = BOUND_UP_TO(maxima[row]);
        if (part_of(splitter, cell, (Constraint){0, row, BOUND_NEGATE(bound)}, above) &&
            is_independent(above, row) &&
            part_of(splitter, cell, (Constraint){row, 0, bound}, below))
            return true;
    }
    return false;
}

/* Of all the moments that bound a hidden reset, only the two tightest need be remembered. */
static bool cut_between_bounds(const Splitter *splitter, const GuardCell *cell, GuardCell *below,
                               GuardCell *above) {
    Constraint line;
    return cell->states.extra > CLOCKS_LEFT_UNCUT && key_find_competing_bounds(cell, &line) &&
           part_of(splitter, cell, line, below) &&
           part_of(splitter, cell, (Constraint){line.right, line.left, BOUND_NEGATE(line.bound)},
                   above);
}

static void finish(Splitter *splitter, GuardCell cell) {
    GuardCells pending = {0};
    VECTOR_PUSH(splitter->task, pending, cell);
    while (pending.count > 0) {
        cell = pending.items[--pending.count];
        if (splitter->few_clocks) {
            GuardCell below, above;
            cell = forget_clocks(splitter, cell);
            if (cut_at_maximum(splitter, &cell, &below, &above) ||
                cut_between_bounds(splitter, &cell, &below, &above)) {
                VECTOR_PUSH(splitter->task, pending, above);
                VECTOR_PUSH(splitter->task, pending, below);
                continue;
            }
        }
        cell = forget_clocks(splitter, anchor_clocks(splitter, &cell));
        VECTOR_PUSH(splitter->task, splitter->cells, cell);
    }
}

typedef VECTOR(Federation) Partition;

/* Refines the partition so that each part lies within `projection` or outside it, and all of that
 * is covered. */
static void refine(const Relation *targets, Partition *parts, const Bound *projection) {
    uint32_t dim = targets->extra + 1;
    Federation uncovered = federation_new(targets->task, dim);
    federation_push(&uncovered, projection);
    for (uint32_t at = 0, count = parts->count; at < count; at++) {
        Federation *part = &parts->items[at];
        subject_spend(targets->subject, 2 * (uint64_t)part->count, dim);
        if (!federation_meets(targets->task, part, projection))
            continue;
        subject_spend(targets->subject, (uint64_t)part->count * (uncovered.count + 2) * dim, dim);
        federation_subtract(&uncovered, part);
        Federation outside = federation_new(targets->task, dim);
        federation_copy(&outside, part);
        federation_subtract_zone(&outside, projection);
        federation_intersect_zone(part, projection);
        if (outside.count > 0)
            VECTOR_PUSH(targets->task, *parts, outside);
    }
    if (uncovered.count > 0)
        VECTOR_PUSH(targets->task, *parts, uncovered);
}

/* The coarsest partition of the relation's projection in which no piece's projection cuts a part.
 */
static Partition partition_projections(const Relation *targets) {
    uint32_t dim = targets->extra + 1;
    Partition parts = {0};
    Interner seen = {0};
    Bound *projection = zone_new(targets->task, dim);
    for (PieceCursor at = {0}; relation_next(targets, &at);) {
        uint32_t known = interner_count(&seen);
        piece_project(at.piece, projection);
        if (interner_add(targets->task, &seen, projection, sizeof *projection * dim * dim) == known)
            refine(targets, &parts, projection);
    }
    return parts;
}

static void split(Splitter *splitter, const Relation *targets) {
    ClockOrigin *origins = NEW_ARRAY(splitter->task, ClockOrigin, splitter->dim);
    for (uint32_t row = 1; row < splitter->dim; row++)
        origins[row - 1].row = row;
    Partition parts = partition_projections(targets);
    for (uint32_t at = 0; at < parts.count; at++) {
        Federation *part = &parts.items[at];
        subject_spend(targets->subject, (uint64_t)part->count * part->count, part->dim);
        federation_merge(part);
        for (uint32_t index = 0; index < part->count; index++) {
            const Bound *guard = federation_zone(part, index);
            finish(splitter, (GuardCell){guard, origins, guard, restricted(targets, guard)});
        }
    }
}

GuardCells cells_split(const Relation *targets, const Clock *anchors, bool few_clocks) {
    Splitter splitter = {targets->task, targets->extra + 1, anchors, .few_clocks = few_clocks};
    split(&splitter, targets);
    return splitter.cells;
}

GuardCell cell_initial(const Relation *states) {
    static const Clock no_anchors[1] = {0};
    Splitter splitter = {states->task, 1, no_anchors, .initial = true};
    split(&splitter, states);
    return splitter.cells.items[0];
}
