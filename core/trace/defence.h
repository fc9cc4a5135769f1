/* The defence: every reading of a trace that could clear the implementation, once the tester itself
 * cannot follow it.
 *
 * With an environment, it follows the system alone. With a tolerance, it also lets an output
 * overtake the inputs that were logged just before it, and notes an input that some timing leaves
 * unspecified. Whatever goes wrong in here, a fault of the open system included, ends as
 * PLEA_UNKNOWN and reaches the caller only if time ran out or the work was cancelled.
 *
 * Most traces conform, so steps are only noted, and followed in batches or when a plea is asked. */
#ifndef TACTUS_TRACE_DEFENCE_H
#define TACTUS_TRACE_DEFENCE_H

#include "core/trace/estimate_inside.h"
#include "core/trace/point.h"
#include "core/trace/session.h"

typedef enum {
    PLEA_FOLLOWS,     /* some reading follows the steps so far */
    PLEA_UNSPECIFIED, /* an input may have been unspecified; this and the rest are final */
    PLEA_UNKNOWN,
    PLEA_NONE,
} PleaKind;

static inline bool plea_is_final(PleaKind kind) {
    return kind >= PLEA_UNSPECIFIED;
}

typedef struct {
    PleaKind kind;
    uint32_t step;          /* of the input, for PLEA_UNSPECIFIED */
    const char *cause;      /* for PLEA_UNKNOWN */
    const Estimate *before; /* for PLEA_NONE: the states before the last step */
} Plea;

typedef struct Defence Defence;

/* `start` is NULL for the initial state, and is copied. */
Defence *defence_new(Task *task, const Strategy *strategy, Ticks tolerance, const Point *start);
void defence_note(Defence *defence, Step step);
Plea defence_plea(Defence *defence);

#endif
