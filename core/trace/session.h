/* Sessions: one test, followed step by step.
 *
 * A session holds what the steps so far imply, so a step costs the same however many came before.
 * The same steps always give the same answers. One thread at a time uses a session; any number may
 * share a strategy. After a failure a session may only be deleted: replay its steps for another. */
#ifndef TACTUS_TRACE_SESSION_H
#define TACTUS_TRACE_SESSION_H

#include "core/base/steps.h"
#include "core/game/strategy.h"
#include "core/trace/spans.h"

typedef enum { VERDICT_RUNNING, VERDICT_PASS, VERDICT_FAIL, VERDICT_INCONCLUSIVE } Verdict;

const char *verdict_name(Verdict verdict);

typedef struct {
    const char *action;
    VECTOR(Window) windows;
} AllowedOutput;

/* What could have happened in place of a failing step, in delays since the step before it. */
typedef struct {
    VECTOR(AllowedOutput) outputs;
    Ticks silence; /* the longest, or TICKS_NEVER */
    bool silence_excluded;
    /* The delays that `outputs` covers: all, unless hidden steps make the windows repeat. */
    Ticks from, until;
} Allowed;

typedef struct {
    Verdict verdict;
    uint32_t step;          /* the deciding one, or NO_INDEX */
    const char *reason;     /* one plain sentence */
    const Allowed *allowed; /* NULL unless the verdict is fail */
} Judgement;

typedef enum { MOVE_SEND, MOVE_WAIT } MoveKind;

typedef struct {
    MoveKind kind;
    Ticks delay;        /* TICKS_NEVER for a wait without end */
    const char *action; /* the input to send */
    Ticks latest;       /* the end of its window, or TICKS_NEVER */
    bool latest_excluded;
    Strings expect; /* the outputs that would lower the rank */
} Move;

typedef struct {
    const char *name;
    Ticks value;
} ClockValue;

/* A state of an exact tester. */
typedef struct {
    uint32_t location;
    VECTOR(ClockValue) clocks;
} TesterState;

typedef struct {
    Judgement judgement;
    Rank rank;                /* RANK_NONE unless running */
    const Move *move;         /* NULL unless running */
    const TesterState *state; /* NULL unless the tester is exact and the state is known */
} TestStatus;

typedef struct Session Session;

/* Each step's time since the start may be off by `tolerance` either way. The session lives and
 * works in `task`, under that task's budget. */
Session *session_new(Task *task, const Strategy *strategy, Ticks tolerance);

/* Starts from a state of the tester. Raises FAILURE_INPUT, with the cause, if the strategy is not
 * exact or that is no state of it. */
Session *session_new_at(Task *task, const Strategy *strategy, Ticks tolerance,
                        const TesterState *state);

/* Steps after a verdict are taken too, since a later fail overrules a pass. Raises FAILURE_INPUT if
 * the action is neither an input nor an output, and FAILURE_LIMIT if the step costs too much. */
void session_step(Session *session, Step step);

Verdict session_verdict(const Session *session);
/* These allocate their answers in `task`. */
Judgement session_judgement(Task *task, Session *session);
TestStatus session_status(Task *task, Session *session);

#endif
