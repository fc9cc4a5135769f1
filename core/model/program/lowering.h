/* Lowering: from terms to the plain arrays of a program. The variables must have their slots. */
#ifndef TACTUS_MODEL_PROGRAM_LOWERING_H
#define TACTUS_MODEL_PROGRAM_LOWERING_H

#include "core/model/analysis/footprint.h"
#include "core/model/program/cases.h"
#include "core/model/program/program.h"

typedef struct {
    Task *task, *scratch_task;
    Ranges *ranges;
    const int32_t *initial;
    Machine machine;
    Scratch scratch;
    Footprint footprint;
    Indices units;
    VECTOR(SlotTest) tests;
    VECTOR(SlotValue) stores;
} Lowering;

Lowering lowering_new(const Network *network, Ranges *ranges, const int32_t *initial);

/* True if the term always has one value, without effects or faults. Variables that never change
 * count as constants. */
bool lower_constant(Lowering *lowering, Term *term, int32_t *value);
/* Both accept NULL. */
Predicate lower_predicate(Lowering *lowering, Term *term);
Effect lower_effect(Lowering *lowering, Term *update);

/* True if lowering found that the predicate never holds. */
bool predicate_is_false(const Predicate *predicate);

#endif
