/* Strategies: all that is needed to play a test and to judge it. A finished strategy never changes,
 * so any number of threads may read it without a lock. */
#ifndef TACTUS_GAME_STRATEGY_H
#define TACTUS_GAME_STRATEGY_H

#include "core/base/steps.h"
#include "core/game/ranks.h"
#include "core/tester/determinize.h"

/* In seconds of wall time. */
typedef struct {
    double exploring, determinizing, solving;
} Timings;

/* What makes a strategy a test for one fault. Its automaton then only guides the moves
 * (core/policy/fault.h), and the specification judges on the fly. */
typedef struct {
    const char *fault; /* in the user's terms */
    Specification specification;
    int32_t scale;      /* the guide counts time in this many parts of a unit */
    uint32_t patience;  /* in units: how long to watch for an output that has no last moment */
    uint32_t elsewhere; /* the guide's location for all that it leaves out */
    /* Or NULL. A trace that the fault fails, whose inputs are sent again in place of a guide's. */
    const Trace *script;
} FaultAim;

typedef struct {
    const Automaton *product;
    /* What `ranks` speaks of: the product itself if that is deterministic, or if not `exact`. */
    const Automaton *tester;
    const Ranks *ranks;
    bool exact;
    const char *inexact_reason; /* NULL if exact */
    Timings timings;
    const Model *system; /* that of its Specification */
    const FaultAim *aim; /* or NULL */
} Strategy;

typedef struct {
    uint32_t tester_clocks; /* 0 for LIMIT_TESTER_CLOCKS_DEFAULT */
    uint32_t threads;       /* 0 or 1 for the calling thread alone */
    Cores *cores;           /* or NULL */
} SynthesisOptions;

/* Explores, determinizes and solves, in the budget's phases "exploring", "determinizing" and
 * "solving". The strategy lives in `task` and refers to the system alone, but not to the whole. */
Strategy *strategy_synthesize(Task *task, Specification specification, SynthesisOptions options);

/* The last two phases alone, for a product that is already explored. The strategy refers to its
 * automaton. */
Strategy *strategy_for_product(Task *task, const Product *product, const Model *system,
                               uint32_t tester_clocks, ThreadPool *pool);

/* The last phase alone. The strategy also refers to the tester, or to the reason for none. */
Strategy *strategy_for_tester(Task *task, const Product *product, Determinization found,
                              const Model *system, ThreadPool *pool);

#endif
