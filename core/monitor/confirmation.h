/* Confirming a fail: every explanation of a trace that could clear the implementation, once the
 * monitor itself cannot follow it.
 *
 * With an environment, it follows the system alone. With a tolerance, it also lets an output
 * overtake the inputs that were logged just before it, and notes an input that some timing leaves
 * unspecified. A fault of the open system, or passing a limit that is the same for every caller,
 * ends as EXCUSE_UNKNOWN. Any other failure is passed on.
 *
 * Most traces conform, so steps are only noted, and followed in batches or when an answer is due.
 */
#ifndef TACTUS_MONITOR_CONFIRMATION_H
#define TACTUS_MONITOR_CONFIRMATION_H

#include "core/monitor/monitor.h"

typedef enum {
    EXCUSE_FOLLOWS, /* some explanation follows the steps so far */
    EXCUSE_DOUBT,   /* an input may have been unspecified; a restart without a guard ends this */
    EXCUSE_UNSPECIFIED, /* an input was; this and the rest are final */
    EXCUSE_UNKNOWN,
    EXCUSE_NONE,
} ExcuseKind;

static inline bool excuse_is_final(ExcuseKind kind) {
    return kind >= EXCUSE_UNSPECIFIED;
}

typedef struct {
    ExcuseKind kind;
    uint32_t step;          /* of the input in doubt or unspecified, or that left it unknown */
    const char *cause;      /* for EXCUSE_UNKNOWN */
    const Estimate *before; /* for EXCUSE_NONE: the states before the last step, or NULL */
} Excuse;

typedef struct Confirmation Confirmation;

/* `start` is NULL for the initial state, and is copied. The oracle must stay where it is. */
Confirmation *confirmation_new(Task *task, const Oracle *oracle, Ticks tolerance,
                               const Point *start);
void confirmation_note(Confirmation *confirmation, Step step);
Excuse confirmation_excuse(Confirmation *confirmation);

/* In place of both, for a step whose true times open with the tolerance but are only `width` wide.
 * From step to step, they must not close any earlier. */
Excuse confirmation_follow_within(Confirmation *confirmation, Step step, Ticks width);

/* Runs code that looks ahead from the confirmation's estimates. Returns false if that meets a fault
 * of the open system or a limit. After a limit they are gone: a confirmed fail stands, and
 * anything else ends as EXCUSE_UNKNOWN. */
bool confirmation_look(Confirmation *confirmation, void (*look)(void *context), void *context);

/* The steps of an input in doubt, and of the restart that ended that. */
typedef struct {
    uint32_t from, until; /* `from` is NO_INDEX for none */
} Lapse;

/* The rest tell of the steps up to the last excuse that was asked for. This is the first doubt that
 * covered a step and has ended. */
Lapse confirmation_ended_doubt(const Confirmation *confirmation);
/* These two need an excuse that is not final. The states once all inputs have arrived; and the
 * delay from which one more input is not too many in flight. */
const Estimate *confirmation_estimate(const Confirmation *confirmation);
Instant confirmation_room_from(const Confirmation *confirmation);

#endif
