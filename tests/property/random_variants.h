/* Random models of the kinds that must have an exact tester, and variants of any. */
#ifndef TACTUS_TESTS_RANDOM_VARIANTS_H
#define TACTUS_TESTS_RANDOM_VARIANTS_H

#include "core/base/random.h"
#include "tests/property/random_model.h"

typedef enum {
    CLASS_AGREEING,        /* internal steps reset nothing, and an action decides the resets */
    CLASS_EVENT_RECORDING, /* each clock tells the time since one action */
    CLASS_INTEGER_RESET,   /* an edge that resets pins a clock to a whole value */
    CLASS_NON_ZENO,        /* every cycle takes a time unit */
    CLASS_COUNT,
} ModelClass;

const RandomModel *random_class_member(Task *task, uint64_t seed, ModelClass class);

typedef enum {
    REWRITE_DUPLICATE,   /* a location has a twin, and the edges into it lead to either */
    REWRITE_HIDDEN_COPY, /* an internal step leads to the twin */
    REWRITE_STAGES,      /* a stay of bounded length becomes two, with a hidden reset between */
    REWRITE_COMMITTED,   /* an edge's resets move into a committed location after it */
    REWRITE_COUNT,
} Rewrite;

/* A deterministic model, and another with the same traces that is not. */
typedef struct {
    const RandomModel *original, *rewritten;
} Rewriting;

Rewriting random_rewriting(Task *task, uint64_t seed, Rewrite rewrite);

/* A valid model that differs in one edge or location of its system, though perhaps to no effect. */
RandomModel *random_changed(Task *task, const RandomModel *model, Random *random);
/* The model with no invariant and no urgency in its first process. */
RandomModel *random_without_deadlines(Task *task, const RandomModel *model);

#endif
