/* Kill matrices: which tests catch which faults, in which habits; and the suite that follows. */
#ifndef TACTUS_MUTATE_KILL_MATRIX_H
#define TACTUS_MUTATE_KILL_MATRIX_H

#include "core/mutate/aim.h"

typedef struct {
    Fault fault;
    const char *description;
    bool is_settled;
    FaultFate fate;          /* unless a test catches it */
    Indices killers[HABITS]; /* tests */
    uint32_t own_test;       /* NO_INDEX, unless it was caught in no habit and this aims at it */
} KillRow;

typedef struct {
    VECTOR(KillRow) rows;
    VECTOR(Candidate) tests;
} KillMatrix;

/* A bit for each habit in which some test catches the fault. */
unsigned kill_row_habits(const KillRow *row);
/* Each call may name another task. All of them must outlive the row. */
void kill_row_note(Task *task, KillRow *row, uint32_t test, unsigned habits);

/* The tests that are known to catch the most, as many as have `steps` steps in all habits. */
Indices kill_matrix_strongest(Task *task, const KillMatrix *matrix, uint32_t steps);

/* Keeps few and short tests that catch all that any does, and deletes the others. Rows that are not
 * settled are undecided, with the warning as their cause. */
Suite *kill_matrix_suite(Task *task, const KillMatrix *matrix, const FaultModel *model,
                         const char *warning);

#endif
