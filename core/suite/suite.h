/* Suites: a few strategies whose passes together cover every reachable edge, or every reachable
 * location, of a specification. docs/suites.md describes how they are chosen.
 *
 * A suite costs one exploration, mostly one determinization, and a few solved games for each goal
 * that no other goal implies. A finished suite never changes, and threads may share it. */
#ifndef TACTUS_SUITE_SUITE_H
#define TACTUS_SUITE_SUITE_H

#include "core/game/strategy.h"

typedef enum { COVER_EDGES, COVER_LOCATIONS, COVER_FAULTS } Cover;

/* The names in that order, and then NULL. */
extern const char *const COVER_NAMES[];

static inline const char *cover_name(Cover cover) {
    return COVER_NAMES[cover];
}

/* How a mutant ends in a suite that covers faults. */
typedef enum {
    FATE_AIMED_AT,
    FATE_CONFORMING, /* proved */
    FATE_WITHIN_TOLERANCE,
    FATE_INVALID,
    FATE_UNDECIDED,
    FATE_COUNT,
} Fate;

/* "aimed_at", and so on, and then NULL. */
extern const char *const FATE_NAMES[];

typedef struct {
    Fate fate;
    const char *cause; /* a sentence, or NULL */
    const char *kind;  /* of the mutant: "reset lost" */
    /* What it changes, numbered as the goals of a suite for edges, and of one for locations. */
    Indices edges, locations;
} FaultFate;

typedef struct {
    const FaultFate *fates; /* by goal */
    Ticks tolerance;
    /* Of all the tests, each against the slower of an early and a late correct program. */
    Ticks duration;
    uint64_t steps;
    const char *warning; /* why the suite was cut short, or NULL */
} FaultAccount;

typedef struct {
    const char *name;  /* short and unique: see names.h */
    const char *title; /* the goals that it aims at, in words */
    const Strategy *strategy;
    Indices goals; /* ascending: all that a pass implies */
} SuiteTest;

/* Wall time, by the phases of the budget. */
typedef struct {
    double exploring, determinizing;
    double solving;            /* for edges and locations */
    double aiming, shortening; /* for faults */
} SuiteSeconds;

/* `start` is from clock_nanoseconds. */
static inline double seconds_since(int64_t start) {
    return (double)(clock_nanoseconds() - start) / 1e9;
}

typedef struct {
    Cover cover;
    /* The name of each of the model's own edges or locations. Exactly those that no run reaches are
     * among the goals of no test. */
    Strings goals;
    Strings avoided; /* and these, which only UNACCEPTED_AVOID puts out of reach */
    VECTOR(SuiteTest) tests;
    const FaultAccount *faults;  /* NULL unless the goals are mutants */
    const SuiteSeconds *seconds; /* NULL for one that was read from a file */
} Suite;

/* For edges or locations. The specification has no purpose. Its system alone is all that the suite
 * refers to outside `task`. The strategies share memory, so none outlives the suite. Goes through
 * the phases of strategy_synthesize, and reports the goals settled so far as PROGRESS_GOALS. */
Suite *suite_synthesize(Task *task, Specification specification, Cover cover,
                        SynthesisOptions options);

/* For a suite that covers faults. */
uint32_t suite_count_fate(const Suite *suite, Fate fate);

/* For each goal, whether some test covers it. */
bool *suite_covered(Task *task, const Suite *suite);

#endif
