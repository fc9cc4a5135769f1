/* Situations: one state of an unfolded model with exact clock values, and how a run came there.
 * Legs lead from one situation to the next. */
#ifndef TACTUS_POLICY_ONLINE_SITUATION_H
#define TACTUS_POLICY_ONLINE_SITUATION_H

#include "core/base/random.h"
#include "core/estimate/point.h"
#include "core/explore/packing.h"
#include "core/explore/unfolding.h"
#include "core/policy/online/tally.h"

typedef enum {
    LEG_INPUT,
    LEG_RESTART,
    LEG_OUTPUT,
    LEG_HIDDEN,      /* a step of the implementation's own */
    LEG_ENVIRONMENT, /* a hidden step that the tester may imagine as it likes */
    LEG_UNUSABLE,    /* the edge has a fault, or no name to be sent by */
    /* These have no edge. */
    LEG_SILENCE,
    LEG_FRESH_START,
} LegKind;

/* Where in its window a step comes. */
typedef enum {
    PLACEMENT_FIRST,
    PLACEMENT_EARLY, /* just after that */
    PLACEMENT_MIDDLE,
    PLACEMENT_LATE, /* just before the end; or, if there is none, after every timer has run out */
    PLACEMENT_LAST,
    PLACEMENT_COUNT,
} Placement;

typedef struct {
    LegKind kind;
    Placement placement;
    Edge edge;
    Ticks delay;
} PlanLeg;

typedef VECTOR(PlanLeg) PlanLegs;

static inline bool leg_is_sent(LegKind kind) {
    return kind == LEG_INPUT || kind == LEG_RESTART;
}

static inline bool leg_is_hidden(LegKind kind) {
    return kind == LEG_HIDDEN || kind == LEG_ENVIRONMENT;
}

/* Whether the implementation chooses it. */
static inline bool leg_is_own(LegKind kind) {
    return kind == LEG_OUTPUT || kind == LEG_HIDDEN;
}

/* The keys of a label outlast the unfolding's own numbers. */
typedef struct {
    LegKind kind;
    TallyKey edges;   /* the model's edges that it takes */
    TallyKey variant; /* those, with the action's values and the guard's case */
} LabelKeys;

/* What the parts of an online policy share. */
typedef struct {
    Task *task;
    Unfolding *unfolding;
    const Automaton *automaton;
    PackedField *fields; /* by slot */
    VECTOR(LabelKeys) labels;
    Tally tally;
    Random random;
    Ticks tolerance;
    Ticks scale; /* longer than any constant that was met */
    Ticks inset; /* how far from a bound "just inside" is */
} Explorer;

Explorer explorer_new(Task *task, Unfolding *unfolding, Ticks tolerance, uint64_t seed);
LabelKeys explorer_label(Explorer *explorer, Edge edge);
TallyKey explorer_location(const Explorer *explorer, uint32_t location);
bool explorer_is_of_system(const Explorer *explorer, uint32_t part);

/* A leg without an edge has its delay yet to be set, too. */
PlanLeg leg_along(Explorer *explorer, Edge edge);
/* What a leg did, and also when, if the tester chose that. */
TallyKey leg_key(Explorer *explorer, PlanLeg leg);
TallyKey leg_timed_key(Explorer *explorer, PlanLeg leg);

/* The delay of the window, which holds a tick, that the placement stands for. */
Ticks placement_delay(Explorer *explorer, Placement placement, Span window);

static inline bool span_holds_tick(Span span) {
    return instant_ceiling(span.first) <= instant_floor(span.last);
}

enum { RECENT_LEGS = 3 };

typedef struct {
    Point point;
    /* The last legs of the system, the latest first, and how many came since it last showed itself
     * by an output or a silence. */
    TallyKey recent[RECENT_LEGS], recent_timed[RECENT_LEGS];
    uint32_t unshown;
    TallyKey *last_parts; /* by slot: the last edge of each process */
    TallyKey *resets;     /* by clock: the leg that last set it, if that made a difference; or 0 */
} Situation;

/* The initial one. */
Situation situation_new(const Explorer *explorer);
void situation_start(const Explorer *explorer, Situation *situation);
void situation_assign(const Explorer *explorer, Situation *to, const Situation *from);

/* The delays of `stay`, which the invariant allows, after which the edge is enabled. `waiting` is
 * the situation's trajectory. */
Span situation_window(const Situation *situation, const Trajectory *waiting, Span stay, Edge edge);
/* The same for a caller that has one edge to ask about. */
Span situation_window_of(const Situation *situation, Edge edge);

/* Does not ask whether the leg is enabled. */
void situation_take(Explorer *explorer, Situation *situation, PlanLeg leg);

#endif
