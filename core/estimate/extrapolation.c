#include "core/estimate/extrapolation.h"

#include <stdlib.h>
#include <string.h>

/* A zone that differences would cut into more pieces than this is left as it is. */
enum { MOST_PIECES = 64 };

static void raise_to(int32_t *largest, int32_t constant) {
    *largest = constant > *largest ? constant : *largest;
}

static void read_condition(Task *task, Extrapolation *extrapolation, Condition condition,
                           int32_t largest_setting) {
    for (uint32_t at = 0; at < condition.count; at++) {
        for (uint32_t i = 0; i < condition.items[at].count; i++) {
            const Constraint *constraint = &condition.items[at].items[i];
            int32_t constant = abs(BOUND_VALUE(constraint->bound));
            if (constraint->left && constraint->right) {
                /* Once either clock is set, this compares the other with a constant. */
                constant += largest_setting;
                interner_add(task, &extrapolation->differences, constraint, sizeof *constraint);
            }
            raise_to(&extrapolation->constants[constraint->left], constant);
            raise_to(&extrapolation->constants[constraint->right], constant);
            raise_to(&extrapolation->largest_constant, constant);
        }
    }
}

Extrapolation extrapolation_of_automaton(Task *task, const Automaton *automaton) {
    Extrapolation extrapolation = {.constants =
                                       NEW_ARRAY(task, int32_t, automaton->clock_names.count)};
    int32_t largest_setting = 0;
    for (uint32_t id = 0; id < automaton->labels.count; id++) {
        Update update = automaton->labels.items[id].update;
        for (uint32_t at = 0; at < update.count; at++) {
            raise_to(&largest_setting, update.items[at].value);
            extrapolation.renames |= update.items[at].from != 0;
        }
    }
    for (uint32_t id = 0; id < automaton->labels.count; id++)
        read_condition(task, &extrapolation, (Condition){&automaton->labels.items[id].guard, 1},
                       largest_setting);
    for (uint32_t id = 0; id < automaton->shapes.count; id++) {
        read_condition(task, &extrapolation, automaton->shapes.items[id].invariant,
                       largest_setting);
        read_condition(task, &extrapolation, automaton->shapes.items[id].accepting,
                       largest_setting);
    }
    extrapolation.has_differences = interner_count(&extrapolation.differences) > 0;
    return extrapolation;
}

/* What is known of the zone at hand. */
typedef struct {
    const Extrapolation *extrapolation;
    ClockSet clocks;
    WideFederation *pieces;
    Ticks constants[LARGEST_DIMENSION]; /* by row */
    bool exceeds[LARGEST_DIMENSION];    /* by row: the clock can be above its largest */
} Subject;

static int32_t constant_of(const Subject *subject, uint32_t location, uint32_t row) {
    const Extrapolation *extrapolation = subject->extrapolation;
    if (!extrapolation->unfolding)
        return extrapolation->renames ? extrapolation->largest_constant
                                      : extrapolation->constants[subject->clocks.items[row]];
    ClockBounds bounds = unfolding_bounds(extrapolation->unfolding, location);
    return bounds.lower[row] > bounds.upper[row] ? bounds.lower[row] : bounds.upper[row];
}

/* Extra+ of Behrmann, Bouyer, Larsen and Pelanek, which holds for bounds of any precision. */
static void extrapolate(const Subject *subject, WideBound *zone) {
    uint32_t dim = subject->pieces->dim;
    for (uint32_t row = 1; row < subject->clocks.count; row++) {
        Ticks largest = subject->constants[row];
        bool above = zone[row] <= BOUND_BELOW(-largest);
        for (uint32_t other = 0; other < dim; other++) {
            if (other != row && (above || zone[row * dim + other] > BOUND_UP_TO(largest)))
                zone[row * dim + other] = WIDE_BOUND_NONE;
            if (other != row && above)
                zone[other * dim + row] = other ? WIDE_BOUND_NONE : BOUND_BELOW(-largest);
        }
    }
    wide_dbm_close(zone, dim);
}

/* A bound on one row minus another that no valuation may cross as the zone grows. */
typedef struct {
    uint32_t left, right;
    WideBound bound;
} Cut;

typedef VECTOR(Cut) Cuts;

static void list_known_cuts(const Subject *subject, uint32_t left, uint32_t right, Cuts *cuts) {
    const Extrapolation *extrapolation = subject->extrapolation;
    for (uint32_t id = 0; id < interner_count(&extrapolation->differences); id++) {
        Constraint known;
        memcpy(&known, interner_key(&extrapolation->differences, id), sizeof known);
        if (extrapolation->renames || (known.left == subject->clocks.items[left] &&
                                       known.right == subject->clocks.items[right]))
            VECTOR_PUSH(subject->pieces->task, *cuts, (Cut){left, right, bound_widen(known.bound)});
    }
}

/* An unfolding's later guards are unknown, so any whole number up to the constants may matter.
 * Lists those in and next to the range of the difference; false if they are too many. */
static bool list_possible_cuts(const Subject *subject, uint32_t left, uint32_t right, Cuts *cuts) {
    const WideBound *zone = subject->pieces->bounds;
    uint32_t dim = subject->pieces->dim;
    Ticks most =
        subject->constants[subject->constants[left] > subject->constants[right] ? left : right];
    Ticks ends[] = {-BOUND_VALUE(zone[right * dim + left]) - TICKS_PER_UNIT,
                    BOUND_VALUE(zone[left * dim + right]) + TICKS_PER_UNIT};
    for (size_t at = 0; at < COUNT_OF(ends); at++)
        ends[at] = (ends[at] < -most ? -most : ends[at] > most ? most : ends[at]) / TICKS_PER_UNIT;
    if (ends[1] - ends[0] > MOST_PIECES)
        return false;
    for (Ticks whole = ends[0]; whole <= ends[1]; whole++)
        VECTOR_PUSH(subject->pieces->task, *cuts,
                    (Cut){left, right, BOUND_UP_TO(whole * TICKS_PER_UNIT)});
    return true;
}

static bool list_cuts(const Subject *subject, Cuts *cuts) {
    for (uint32_t left = 1; left < subject->clocks.count; left++) {
        for (uint32_t right = 1; right < subject->clocks.count; right++) {
            if (left == right || !(subject->exceeds[left] || subject->exceeds[right]))
                continue;
            if (!subject->extrapolation->unfolding)
                list_known_cuts(subject, left, right, cuts);
            else if (!list_possible_cuts(subject, left, right, cuts))
                return false;
        }
    }
    return true;
}

static bool is_within(const WideBound *zone, uint32_t dim, Cut cut) {
    return zone[cut.left * dim + cut.right] <= cut.bound;
}

static Cut opposite(Cut cut) {
    return (Cut){cut.right, cut.left, BOUND_NEGATE(cut.bound)};
}

static void keep_within(WideBound *zone, uint32_t dim, Cut cut) {
    wide_dbm_constrain(zone, dim, cut.left, cut.right, cut.bound);
}

/* Splits until each piece is on one side of every cut; false if that takes too many. */
static bool split(WideFederation *pieces, const Cuts *cuts, WideBound *spare) {
    uint32_t dim = pieces->dim;
    for (uint32_t id = 0; id < cuts->count && pieces->count <= MOST_PIECES; id++) {
        Cut cut = cuts->items[id];
        for (uint32_t at = pieces->count; at-- > 0;) {
            WideBound *piece = wide_federation_zone(pieces, at);
            if (is_within(piece, dim, cut) || is_within(piece, dim, opposite(cut)))
                continue;
            wide_dbm_copy(spare, piece, dim);
            keep_within(piece, dim, cut);
            keep_within(spare, dim, opposite(cut));
            wide_federation_push(pieces, spare);
        }
    }
    return pieces->count <= MOST_PIECES;
}

/* The method of Bengtsson and Yi: split, extrapolate each piece, and cut it back to its own sides.
 */
static void extrapolate_within_cuts(const Subject *subject) {
    WideFederation *pieces = subject->pieces;
    uint32_t dim = pieces->dim;
    WideBound *old = task_resize(pieces->task, NULL, (size_t)2 * dim * dim, sizeof *old);
    wide_dbm_copy(old, pieces->bounds, dim);
    Cuts cuts = {0};
    if (list_cuts(subject, &cuts) && split(pieces, &cuts, old + dim * dim)) {
        for (uint32_t at = 0; at < pieces->count; at++) {
            WideBound *piece = wide_federation_zone(pieces, at);
            wide_dbm_copy(old, piece, dim);
            extrapolate(subject, piece);
            for (const Cut *cut = cuts.items; cuts.count && cut < cuts.items + cuts.count; cut++)
                keep_within(piece, dim, is_within(old, dim, *cut) ? *cut : opposite(*cut));
        }
        wide_federation_merge(pieces);
    } else {
        wide_federation_clear(pieces, dim);
        wide_federation_push(pieces, old);
    }
    VECTOR_FREE(pieces->task, cuts);
    task_free(pieces->task, old);
}

void extrapolation_apply(const Extrapolation *extrapolation, uint32_t location, ClockSet clocks,
                         WideFederation *zones) {
    Subject subject;
    subject.extrapolation = extrapolation;
    subject.clocks = clocks;
    subject.pieces = zones;
    bool any_exceeds = false;
    for (uint32_t row = 1; row < clocks.count; row++) {
        subject.constants[row] = constant_of(&subject, location, row) * TICKS_PER_UNIT;
        subject.exceeds[row] =
            zones->bounds[row * zones->dim] > BOUND_UP_TO(subject.constants[row]);
        any_exceeds |= subject.exceeds[row];
    }
    if (any_exceeds && extrapolation->has_differences)
        extrapolate_within_cuts(&subject);
    else if (any_exceeds)
        extrapolate(&subject, zones->bounds);
}
