/* A zone in which no clock can be above its constant is left alone, and most are. Otherwise the
 * bounds beyond those constants are dropped. Where the model compares two clocks, the zone is first
 * split along such comparisons, and each part is kept on its own side of them. */
#include "core/estimate/extrapolation.h"

#include <stdlib.h>

/* A zone that differences would cut into more pieces than this is left as it is. */
enum { MOST_PIECES = 64 };

Extrapolation extrapolation_of_automaton(Task *task, const Automaton *automaton) {
    Constants constants = automaton_constants(task, automaton);
    Extrapolation extrapolation = {.has_differences = interner_count(&constants.diagonals) > 0,
                                   .constants = constants};
    for (uint32_t id = 0; id < interner_count(&constants.diagonals); id++) {
        /* Once either clock is set, this compares the other with a constant. */
        Constraint diagonal = constants_diagonal(&constants, id);
        int32_t constant = abs(BOUND_VALUE(diagonal.bound)) + constants.largest_setting;
        constant_raise(&constants.compared[diagonal.left], constant);
        constant_raise(&constants.compared[diagonal.right], constant);
    }
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
        constant_raise(&extrapolation.largest_constant, constants.compared[clock]);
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
        return extrapolation->constants.renames
                   ? extrapolation->largest_constant
                   : extrapolation->constants.compared[subject->clocks.items[row]];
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

/* Constraints over rows, which no valuation may cross as the zone grows. */
typedef VECTOR(Constraint) Cuts;

static void list_known_cuts(const Subject *subject, Clock left, Clock right, Cuts *cuts) {
    const Constants *constants = &subject->extrapolation->constants;
    for (uint32_t id = 0; id < interner_count(&constants->diagonals); id++) {
        Constraint known = constants_diagonal(constants, id);
        if (constants->renames || (known.left == subject->clocks.items[left] &&
                                   known.right == subject->clocks.items[right]))
            VECTOR_PUSH(subject->pieces->task, *cuts, (Constraint){left, right, known.bound});
    }
}

/* An unfolding's later guards are unknown, so any whole number up to the constants may matter.
 * Lists those in and next to the range of the difference; false if they are too many. */
static bool list_possible_cuts(const Subject *subject, Clock left, Clock right, Cuts *cuts) {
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
                    (Constraint){left, right, BOUND_UP_TO((Bound)whole)});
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

static void extrapolate_within_cuts(const Subject *subject) {
    WideFederation *pieces = subject->pieces;
    uint32_t dim = pieces->dim;
    WideBound *old = task_resize(pieces->task, NULL, (size_t)dim * dim, sizeof *old);
    wide_dbm_copy(old, pieces->bounds, dim);
    Cuts cuts = {0};
    bool is_listed = list_cuts(subject, &cuts);
    Conjunction sides = {cuts.items, cuts.count};
    if (is_listed && wide_federation_split(pieces, sides, MOST_PIECES)) {
        for (uint32_t at = 0; at < pieces->count; at++) {
            WideBound *piece = wide_federation_zone(pieces, at);
            wide_dbm_copy(old, piece, dim);
            extrapolate(subject, piece);
            wide_dbm_keep_sides(piece, old, dim, sides);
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
    if (extrapolation->is_suspended)
        return;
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
