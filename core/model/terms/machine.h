/* Machines: the one evaluator of terms, for constants while a model is checked and for guards and
 * updates while it runs.
 *
 * Call machine_start, then machine_evaluate any number of times, then ask machine_failed. After a
 * fault, values are meaningless but nothing unsafe happens. */
#ifndef TACTUS_MODEL_TERMS_MACHINE_H
#define TACTUS_MODEL_TERMS_MACHINE_H

#include "core/model/terms/term.h"
#include "core/zone/constraint.h"

typedef enum { JUMP_NONE, JUMP_BREAK, JUMP_CONTINUE, JUMP_RETURN, JUMP_FAULT } Jump;

typedef struct {
    Task *task;
    const Cell *cells;
    int32_t *memory; /* by cell, for the variables that have no slots */
    const char *const *clock_names;
    VECTOR(Assignment) assignments; /* to clocks; the caller empties it */
    VECTOR(int32_t) carried;        /* from a TERM_CARRY; likewise */
    Text fault;                     /* the first one, as a clause */

    int32_t *state;
    const Function *function;
    uint32_t steps;
    Jump jump;
} Machine;

/* `state` is written only by terms with TRAIT_WRITES, and may be NULL while nothing has a slot. */
static inline void machine_start(Machine *machine, const int32_t *state) {
    machine->state = (int32_t *)state;
    machine->steps = 0;
    machine->jump = JUMP_NONE;
}

static inline bool machine_failed(const Machine *machine) {
    return machine->jump == JUMP_FAULT;
}

/* Needs a term without TRAIT_BROKEN and TRAIT_CLOCKED. */
int32_t machine_evaluate(Machine *machine, const Term *term);

void machine_set_clock(Machine *machine, Clock clock, int32_t value);
void machine_fail(Machine *machine, const char *format, ...) PRINTF_LIKE(2, 3);

/* Appends "Gate.list[2]". */
void cell_print(Text *text, const Cell *cells, uint32_t cell);
const char *cell_name(Task *task, const Cell *cells, uint32_t cell);

#endif
