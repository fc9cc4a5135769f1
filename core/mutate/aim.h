/* Aiming: from one fault to tests that catch it, each tried on programs before it is trusted. */
#ifndef TACTUS_MUTATE_AIM_H
#define TACTUS_MUTATE_AIM_H

#include "core/mutate/recording.h"

/* A test that the specification's own programs do not fail. */
typedef struct {
    Task *task; /* holds all of it, and nothing else */
    const Strategy *strategy;
    Recording recordings[HABITS];
    unsigned kills; /* a bit for each habit in which it catches the fault that it aims at */
} Candidate;

/* A fault being worked on, by one thread. */
typedef struct {
    Task *task;
    const FaultModel *model;
    Fault fault;
    Specification models;
    Interpreter *program, *original;
    TraceJudge *judge;
} Target;

/* A bit for each of the `habits` in which the fault's first step that differs from the candidate's
 * recording is a fail. The test itself may catch more. */
unsigned aim_kills_at_once(const Target *target, const Candidate *candidate, unsigned habits);

/* Compares the fault with the specification, and returns its fate. If that is FATE_AIMED_AT, sets
 * `candidate` to a test that steers by ranks, in a child of `holder`. The cause lives in the
 * target's task. */
FaultFate aim_by_ranks(const Target *target, Task *holder, Candidate *candidate);

/* What a test for the target's fault says of itself, without a guide or a script. */
FaultAim aim_of(Task *task, const Target *target, int32_t scale);

/* Fills in the rest of a candidate that has its task and strategy. Returns false if it would blame
 * a correct program, as it can where the specification has a timelock. */
bool aim_try_out(const Target *target, Candidate *candidate);

#endif
