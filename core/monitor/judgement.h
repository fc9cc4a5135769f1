/* Verdicts, and what is said to explain one. docs/concepts.md defines them. */
#ifndef TACTUS_MONITOR_JUDGEMENT_H
#define TACTUS_MONITOR_JUDGEMENT_H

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

/* What could have happened in place of a failing step, in delays since the step before it. */
typedef struct {
    VECTOR(AllowedOutput) outputs;
    Instant silence; /* the longest, or INSTANT_NEVER */
    /* The delays that `outputs` covers: all, unless hidden steps make the windows repeat. */
    Ticks from, until;
} Allowed;

typedef struct {
    Verdict verdict;
    uint32_t step;          /* the deciding one, or NO_INDEX */
    const char *reason;     /* one plain sentence */
    const Allowed *allowed; /* NULL unless the verdict is fail */
} Judgement;

#endif
