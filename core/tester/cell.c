#include "core/tester/cell.h"

#include "core/tester/key.h"

/* With so few clocks, cutting between rivals costs more locations than it saves. */
enum { CLOCKS_WITHOUT_RIVALRY = 2 };

typedef struct {
    Task *task;
    uint32_t dim;         /* of the guards */
    const Clock *anchors; /* of the source, by row */
    bool thrifty;
    bool initial;
    Cells cells;
} Splitter;

/* Selects rows of the tester into `to`, after `own` rows that stay. */
static void select_rows(Task *task, Bound *to, Piece from, const Origin *picks, uint32_t count) {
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
static Cell rearrange(const Cell *cell, const Origin *picks, uint32_t count) {
    Task *task = cell->states.task;
    Relation states = relation_new(task, cell->states.subject, count);
    Bound *zone = piece_new(&states).zone;
    for (Cursor at = {0}; relation_next(&cell->states, &at);) {
        select_rows(task, zone, at.piece, picks, count);
        relation_add(&states, (Piece){at.piece.location, at.piece.own, at.piece.own + count, zone});
    }
    relation_merge(&states);
    Bound *shadow = zone_new(task, count + 1);
    Cursor first = {0};
    relation_next(&states, &first);
    piece_shadow(first.piece, shadow);
    Origin *origins = COPY_ARRAY(task, picks, count);
    for (uint32_t at = 0; at < count; at++)
        if (picks[at].row) {
            origins[at] = cell->origins[picks[at].row - 1];
            origins[at].anchor = picks[at].anchor;
        }
    return (Cell){cell->guard, origins, shadow, states};
}

static Relation restricted(const Relation *relation, const Bound *shadow) {
    Relation result = relation_new(relation->task, relation->subject, relation->extra);
    Piece piece = piece_new(relation);
    for (Cursor at = {0}; relation_next(relation, &at);) {
        subject_spend(relation->subject, 3, at.piece.dim);
        piece_copy(&piece, at.piece);
        if (piece_restrict(piece, shadow))
            relation_add(&result, piece);
    }
    relation_merge(&result);
    return result;
}

/* Forgetting clocks. */

/* Whether projecting the clock in `row` away and cutting with the shadow adds nothing new. */
static bool is_independent(const Cell *cell, uint32_t row) {
    Piece piece = piece_new(&cell->states);
    for (Cursor at = {0}; relation_next(&cell->states, &at);) {
        subject_spend(cell->states.subject, 4, at.piece.dim);
        piece_copy(&piece, at.piece);
        dbm_free(piece.zone, piece.dim, piece_row(piece, row));
        piece_restrict(piece, cell->shadow);
        if (!dbm_includes(at.piece.zone, piece.zone, piece.dim) &&
            !relation_covers(&cell->states, piece))
            return false;
    }
    return true;
}

static Cell without_clock(const Cell *cell, uint32_t dropped) {
    uint32_t count = cell->states.extra - 1;
    Origin *picks = NEW_ARRAY(cell->states.task, Origin, count + 1);
    for (uint32_t at = 0; at < count; at++) {
        uint32_t row = at + 1 < dropped ? at + 1 : at + 2;
        picks[at] = (Origin){.row = row, .anchor = cell->origins[row - 1].anchor};
    }
    return rearrange(cell, picks, count);
}

/* The row of the oldest clock that is neither an anchor nor tried, or 0. Of two clocks at a fixed
 * distance the older must go, so that offsets are positive and end at the ceilings. */
static uint32_t oldest_untried(const Cell *cell, const bool *tried) {
    uint32_t oldest = 0;
    for (uint32_t row = 1; row <= cell->states.extra; row++) {
        Origin origin = cell->origins[row - 1];
        if (!origin.anchor && !tried[origin.row] &&
            (!oldest || cell->shadow[row] <= cell->shadow[oldest]))
            oldest = row;
    }
    return oldest;
}

static Cell forget_clocks(const Splitter *splitter, Cell cell) {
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
static Origin propose_anchor(const Splitter *splitter, const Cell *cell, Piece piece, uint32_t row,
                             Clock clock) {
    if (is_tied(piece, row, 0, 0))
        return (Origin){.anchor = clock};
    Origin proposal = {0};
    for (uint32_t with = cell->states.extra; with > 0; with--) {
        if (!is_tied(piece, row, piece_row(piece, with), 0))
            continue;
        proposal = (Origin){.row = with, .anchor = clock};
        if (splitter->anchors[cell->origins[with - 1].row] == clock)
            return proposal;
    }
    int32_t least = -BOUND_VALUE(piece.zone[row]);
    if (!splitter->initial && is_tied(piece, row, 0, least))
        return (Origin){.value = least, .anchor = clock};
    return proposal;
}

/* For each clock of the product, its anchor if it has one. */
static Origin *find_anchors(const Splitter *splitter, const Cell *cell) {
    const Subject *subject = cell->states.subject;
    Origin *found = NEW_ARRAY(splitter->task, Origin, subject->product->clock_names.count);
    bool *seen = NEW_ARRAY(splitter->task, bool, subject->product->clock_names.count);
    for (Cursor at = {0}; relation_next(&cell->states, &at);) {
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
static bool may_matter(const Cell *cell, const Origin *found, uint32_t row) {
    for (Cursor at = {0}; relation_next(&cell->states, &at);) {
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

static Cell anchor_clocks(const Splitter *splitter, const Cell *cell) {
    uint32_t clock_count = cell->states.subject->product->clock_names.count, count = 0;
    const Origin *found = find_anchors(splitter, cell);
    Origin *picks = NEW_ARRAY(splitter->task, Origin, clock_count + cell->states.extra);
    bool *taken = NEW_ARRAY(splitter->task, bool, cell->states.extra + 1);
    for (uint32_t clock = 1; clock < clock_count; clock++) {
        if (found[clock].anchor) {
            picks[count++] = found[clock];
            taken[found[clock].row] = true;
        }
    }
    for (uint32_t row = 1; row <= cell->states.extra; row++)
        if (!taken[row] && may_matter(cell, found, row))
            picks[count++] = (Origin){.row = row};
    return rearrange(cell, picks, count);
}

/* Splitting guards. */

/* The part of the cell where row `left` minus row `right` is within `bound`, if there is one. */
static bool part_of(const Splitter *splitter, const Cell *cell, Constraint side, Cell *part) {
    uint32_t dim = cell->states.extra + 1;
    Bound *shadow = zone_clone(splitter->task, cell->shadow, dim);
    if (!dbm_constrain(shadow, dim, side.left, side.right, side.bound))
        return false;
    Bound *guard = zone_clone(splitter->task, cell->guard, splitter->dim);
    dbm_constrain(guard, splitter->dim, side.left ? cell->origins[side.left - 1].row : 0,
                  side.right ? cell->origins[side.right - 1].row : 0, side.bound);
    *part = (Cell){guard, cell->origins, shadow, restricted(&cell->states, shadow)};
    return true;
}

/* Looks for a clock that stops mattering within the cell, once the product's clocks that it tells
 * of have passed their ceilings. */
static bool cut_at_ceiling(const Splitter *splitter, const Cell *cell, Cell *below, Cell *above) {
    const int32_t *ceilings = key_of(cell).ceilings;
    for (uint32_t row = 1; row <= cell->states.extra; row++) {
        Bound bound = BOUND_UP_TO(ceilings[row]);
        if (part_of(splitter, cell, (Constraint){0, row, BOUND_NEGATE(bound)}, above) &&
            is_independent(above, row) &&
            part_of(splitter, cell, (Constraint){row, 0, bound}, below))
            return true;
    }
    return false;
}

/* Of all the moments that bound a hidden reset, only the two tightest need be remembered. */
static bool cut_between_rivals(const Splitter *splitter, const Cell *cell, Cell *below,
                               Cell *above) {
    Constraint line;
    return cell->states.extra > CLOCKS_WITHOUT_RIVALRY && key_find_rivals(cell, &line) &&
           part_of(splitter, cell, line, below) &&
           part_of(splitter, cell, (Constraint){line.right, line.left, BOUND_NEGATE(line.bound)},
                   above);
}

static void finish(Splitter *splitter, Cell cell) {
    Cells pending = {0};
    VECTOR_PUSH(splitter->task, pending, cell);
    while (pending.count > 0) {
        cell = pending.items[--pending.count];
        if (splitter->thrifty) {
            Cell below, above;
            cell = forget_clocks(splitter, cell);
            if (cut_at_ceiling(splitter, &cell, &below, &above) ||
                cut_between_rivals(splitter, &cell, &below, &above)) {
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

/* Refines the partition so that each part lies within `shadow` or outside it, and all of that is
 * covered. */
static void refine(const Relation *targets, Partition *parts, const Bound *shadow) {
    uint32_t dim = targets->extra + 1;
    Federation uncovered = federation_new(targets->task, dim);
    federation_push(&uncovered, shadow);
    for (uint32_t at = 0, count = parts->count; at < count; at++) {
        Federation *part = &parts->items[at];
        subject_spend(targets->subject, 2 * (uint64_t)part->count, dim);
        if (!federation_meets(targets->task, part, shadow))
            continue;
        subject_spend(targets->subject, (uint64_t)part->count * (uncovered.count + 2) * dim, dim);
        federation_subtract(&uncovered, part);
        Federation outside = federation_new(targets->task, dim);
        federation_copy(&outside, part);
        federation_subtract_zone(&outside, shadow);
        federation_intersect_zone(part, shadow);
        if (outside.count > 0)
            VECTOR_PUSH(targets->task, *parts, outside);
    }
    if (uncovered.count > 0)
        VECTOR_PUSH(targets->task, *parts, uncovered);
}

/* The coarsest partition of the relation's shadow in which no piece's shadow cuts a part. */
static Partition partition_shadows(const Relation *targets) {
    uint32_t dim = targets->extra + 1;
    Partition parts = {0};
    Interner seen = {0};
    Bound *shadow = zone_new(targets->task, dim);
    for (Cursor at = {0}; relation_next(targets, &at);) {
        uint32_t known = interner_count(&seen);
        piece_shadow(at.piece, shadow);
        if (interner_add(targets->task, &seen, shadow, sizeof *shadow * dim * dim) == known)
            refine(targets, &parts, shadow);
    }
    return parts;
}

static void split(Splitter *splitter, const Relation *targets) {
    Origin *origins = NEW_ARRAY(splitter->task, Origin, splitter->dim);
    for (uint32_t row = 1; row < splitter->dim; row++)
        origins[row - 1].row = row;
    Partition parts = partition_shadows(targets);
    for (uint32_t at = 0; at < parts.count; at++) {
        Federation *part = &parts.items[at];
        subject_spend(targets->subject, (uint64_t)part->count * part->count, part->dim);
        federation_merge(part);
        for (uint32_t index = 0; index < part->count; index++) {
            const Bound *guard = federation_zone(part, index);
            finish(splitter, (Cell){guard, origins, guard, restricted(targets, guard)});
        }
    }
}

Cells cells_split(const Relation *targets, const Clock *anchors, bool thrifty) {
    Splitter splitter = {targets->task, targets->extra + 1, anchors, .thrifty = thrifty};
    split(&splitter, targets);
    return splitter.cells;
}

Cell cell_initial(const Relation *states) {
    static const Clock no_anchors[1] = {0};
    Splitter splitter = {states->task, 1, no_anchors, .initial = true};
    split(&splitter, states);
    return splitter.cells.items[0];
}
