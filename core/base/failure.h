/* Failures: the one way in which exhaustion, cancellation and fatal faults travel.
 *
 * failure_raise jumps to the innermost failure_catch of the calling thread. Nothing leaks, because
 * all memory belongs to a Task (task.h) that the catcher deletes. So no other function returns an
 * error for these causes, and algorithms read as their formulas do.
 *
 * Never raise while holding a lock or inside a foreign library's callback, and hand any other
 * resource to task_defer. A value that was being changed when a failure came may only be deleted,
 * unless its module promises more. */
#ifndef TACTUS_BASE_FAILURE_H
#define TACTUS_BASE_FAILURE_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

typedef enum {
    FAILURE_NONE,
    FAILURE_INPUT,  /* the caller's data is wrong */
    FAILURE_MODEL,  /* a real run of the model breaks a rule, such as a variable's range */
    FAILURE_LIMIT,  /* past a limit of limits.h */
    FAILURE_MEMORY, /* past the budget's memory */
    FAILURE_TIME,   /* past the budget's time */
    FAILURE_CANCELLED,
    FAILURE_SYSTEM, /* the disk, the database or the operating system refused */
    FAILURE_INTERNAL,
} FailureKind;

struct Budget;
struct Trace;

typedef struct {
    FailureKind kind;
    char message[1024];        /* valid UTF-8 if its arguments were */
    const struct Trace *trace; /* leads to a FAILURE_MODEL, or NULL; lives in the caller's task */
    /* Whose time or memory ran out, or NULL. It may be gone by now, so it is only compared. */
    const struct Budget *refuser;
} Failure;

/* Runs body(context). Returns false, with `failure` filled, if it raised. */
bool failure_catch(void (*body)(void *context), void *context, Failure *failure);

/* The same, but only for a fault of the model or a fixed limit, which the same work would meet
 * under any budget. Other failures are passed on. */
bool failure_catch_inherent(void (*body)(void *context), void *context, Failure *failure);

_Noreturn void failure_raise(FailureKind kind, const char *format, ...) PRINTF_LIKE(2, 3);

/* Raises FAILURE_MODEL. `trace` may be NULL. */
_Noreturn void failure_raise_with_trace(const struct Trace *trace, const char *message);

/* Raises a failure that was caught or prepared earlier. */
_Noreturn void failure_pass_on(const Failure *failure);

#endif
