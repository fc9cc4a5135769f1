#include "core/trace/widening.h"

#include <stdlib.h>
#include <string.h>

/* A zone that differences would cut into more pieces than this is left as it is. */
enum { MOST_PIECES = 64 };

static void raise_to(int32_t *ceiling, int32_t constant) {
    *ceiling = constant > *ceiling ? constant : *ceiling;
}

static void read_condition(Task *task, Widening *widening, Condition condition,
                           int32_t largest_setting) {
    for (uint32_t at = 0; at < condition.count; at++) {
        for (uint32_t i = 0; i < condition.items[at].count; i++) {
            const Constraint *constraint = &condition.items[at].items[i];
            int32_t constant = abs(BOUND_VALUE(constraint->bound));
            if (constraint->left && constraint->right) {
                /* Once either clock is set, this compares the other with a constant. */
                constant += largest_setting;
                interner_add(task, &widening->differences, constraint, sizeof *constraint);
            }
            raise_to(&widening->ceilings[constraint->left], constant);
            raise_to(&widening->ceilings[constraint->right], constant);
            raise_to(&widening->largest_ceiling, constant);
        }
    }
}

Widening widening_of_automaton(Task *task, const Automaton *automaton) {
    Widening widening = {.ceilings = NEW_ARRAY(task, int32_t, automaton->clock_names.count)};
    int32_t largest_setting = 0;
    for (uint32_t id = 0; id < automaton->labels.count; id++) {
        Update update = automaton->labels.items[id].update;
        for (uint32_t at = 0; at < update.count; at++) {
            raise_to(&largest_setting, update.items[at].value);
            widening.renames |= update.items[at].from != 0;
        }
    }
    for (uint32_t id = 0; id < automaton->labels.count; id++)
        read_condition(task, &widening, (Condition){&automaton->labels.items[id].guard, 1},
                       largest_setting);
    for (uint32_t id = 0; id < automaton->shapes.count; id++) {
        read_condition(task, &widening, automaton->shapes.items[id].invariant, largest_setting);
        read_condition(task, &widening, automaton->shapes.items[id].accepting, largest_setting);
    }
    widening.has_differences = interner_count(&widening.differences) > 0;
    return widening;
}

/* What is known of the zone at hand. */
typedef struct {
    const Widening *widening;
    ClockSet clocks;
    WideFederation *pieces;
    Ticks ceilings[LARGEST_DIMENSION]; /* by row */
    bool exceeds[LARGEST_DIMENSION];   /* by row: the clock can be above its ceiling */
} Subject;

static int32_t ceiling_of(const Subject *subject, uint32_t location, uint32_t row) {
    const Widening *widening = subject->widening;
    if (!widening->unfolding)
        return widening->renames ? widening->largest_ceiling
                                 : widening->ceilings[subject->clocks.items[row]];
    ClockBounds bounds = unfolding_bounds(widening->unfolding, location);
    return bounds.lower[row] > bounds.upper[row] ? bounds.lower[row] : bounds.upper[row];
}

/* Extra+ of Behrmann, Bouyer, Larsen and Pelanek, which holds for bounds of any precision. */
static void extrapolate(const Subject *subject, WideBound *zone) {
    uint32_t dim = subject->pieces->dim;
    for (uint32_t row = 1; row < subject->clocks.count; row++) {
        Ticks ceiling = subject->ceilings[row];
        bool above = zone[row] <= BOUND_BELOW(-ceiling);
        for (uint32_t other = 0; other < dim; other++) {
            if (other != row && (above || zone[row * dim + other] > BOUND_UP_TO(ceiling)))
                zone[row * dim + other] = WIDE_BOUND_NONE;
            if (other != row && above)
                zone[other * dim + row] = other ? WIDE_BOUND_NONE : BOUND_BELOW(-ceiling);
        }
    }
    wide_dbm_close(zone, dim);
}

/* A bound on one row minus another that no valuation may cross as the zone widens. */
typedef struct {
    uint32_t left, right;
    WideBound bound;
} Cut;

typedef VECTOR(Cut) Cuts;

static void list_known_cuts(const Subject *subject, uint32_t left, uint32_t right, Cuts *cuts) {
    const Widening *widening = subject->widening;
    for (uint32_t id = 0; id < interner_count(&widening->differences); id++) {
        Constraint known;
        memcpy(&known, interner_key(&widening->differences, id), sizeof known);
        if (widening->renames || (known.left == subject->clocks.items[left] &&
                                  known.right == subject->clocks.items[right]))
            VECTOR_PUSH(subject->pieces->task, *cuts, (Cut){left, right, bound_widen(known.bound)});
    }
}

/* An unfolding's later guards are unknown, so any whole number up to the ceilings may matter. Lists
 * those in and next to the range of the difference; false if they are too many. */
static bool list_possible_cuts(const Subject *subject, uint32_t left, uint32_t right, Cuts *cuts) {
    const WideBound *zone = subject->pieces->bounds;
    uint32_t dim = subject->pieces->dim;
    Ticks most =
        subject->ceilings[subject->ceilings[left] > subject->ceilings[right] ? left : right];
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
            if (!subject->widening->unfolding)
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

/* The method of Bengtsson and Yi: split, widen each piece, and cut it back to its own sides. */
static void widen_within_cuts(const Subject *subject) {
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

void widening_apply(const Widening *widening, uint32_t location, ClockSet clocks,
                    WideFederation *zones) {
    Subject subject;
    subject.widening = widening;
    subject.clocks = clocks;
    subject.pieces = zones;
    bool any_exceeds = false;
    for (uint32_t row = 1; row < clocks.count; row++) {
        subject.ceilings[row] = ceiling_of(&subject, location, row) * TICKS_PER_UNIT;
        subject.exceeds[row] = zones->bounds[row * zones->dim] > BOUND_UP_TO(subject.ceilings[row]);
        any_exceeds |= subject.exceeds[row];
    }
    if (any_exceeds && widening->has_differences)
        widen_within_cuts(&subject);
    else if (any_exceeds)
        extrapolate(&subject, zones->bounds);
}
