/* Verdicts, and what is said to explain one. docs/concepts.md defines them. */
#ifndef TACTUS_MONITOR_JUDGEMENT_H
#define TACTUS_MONITOR_JUDGEMENT_H

#include "core/base/duration.h"
#include "core/zone/spans.h"

typedef enum { VERDICT_RUNNING, VERDICT_PASS, VERDICT_FAIL, VERDICT_INCONCLUSIVE } Verdict;

static inline const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {"running", "pass", "fail", "inconclusive"};
    return names[verdict];
}

typedef struct {
    const char *action;
    Spans windows;
} AllowedOutput;

typedef struct {
    const char *process, *location;
} NamedLocation;

typedef struct {
    const char *name;
    int32_t value;
} VariableValue;

typedef struct {
    const char *name;
    Span range;
} ClockRange;

/* States of the specification. Variables and clocks that nothing will read are left out. */
typedef struct {
    VECTOR(NamedLocation) locations;
    VECTOR(VariableValue) variables;
    VECTOR(ClockRange) clocks;
} PossibleState;

typedef struct {
    VECTOR(PossibleState) list; /* empty if finding them would pass a limit */
    bool has_more;
    bool is_approximate; /* the whole trace might rule some of them out */
    Duration time_unit;  /* for printing them */
} PossibleStates;

/* What the reason of a fail names. Either may be empty. */
typedef struct {
    VECTOR(NamedLocation) deadlines; /* the locations that had to be left by then */
    Indices edges;                   /* the parts whose guard the output missed */
} Missed;

/* What could have happened in place of a failing step, in delays since the step before it. */
typedef struct {
    VECTOR(AllowedOutput) outputs;
    Instant silence; /* the longest, or INSTANT_NEVER */
    /* The delays that `outputs` covers: all, unless hidden steps make the windows repeat. */
    Ticks from, until;
    PossibleStates before; /* as the step before left them */
    Missed missed;
} Allowed;

typedef struct {
    Verdict verdict;
    uint32_t step;          /* the deciding one, or NO_INDEX */
    const char *reason;     /* a plain sentence or two */
    const Allowed *allowed; /* NULL unless the verdict is fail */
} Judgement;

#endif
