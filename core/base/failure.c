#include "core/base/failure.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Catcher {
    jmp_buf jump;
    Failure *failure;
    struct Catcher *outer;
} Catcher;

static _Thread_local Catcher *innermost;

bool failure_catch(void (*body)(void *context), void *context, Failure *failure) {
    Catcher catcher;
    catcher.failure = failure;
    catcher.outer = innermost;
    failure->kind = FAILURE_NONE;
    failure->message[0] = '\0';
    failure->trace = NULL;
    failure->refuser = NULL;
    innermost = &catcher;
    if (setjmp(catcher.jump) == 0)
        body(context);
    innermost = catcher.outer;
    return catcher.failure->kind == FAILURE_NONE;
}

bool failure_catch_inherent(void (*body)(void *context), void *context, Failure *failure) {
    if (failure_catch(body, context, failure))
        return true;
    if (failure->kind != FAILURE_MODEL && failure->kind != FAILURE_LIMIT)
        failure_pass_on(failure);
    return false;
}

void failure_pass_on(const Failure *failure) {
    if (!innermost) {
        fprintf(stderr, "tactus: uncaught failure: %s\n", failure->message);
        abort();
    }
    *innermost->failure = *failure;
    longjmp(innermost->jump, 1);
}

/* Ends a full buffer in dots, without cutting a UTF-8 sequence in two. */
static void mark_cut(char *message, size_t size) {
    size_t end = size - sizeof "...";
    while (end > 0 && ((unsigned char)message[end] & 0xC0) == 0x80)
        end--;
    memcpy(message + end, "...", sizeof "...");
}

void failure_raise(FailureKind kind, const char *format, ...) {
    Failure failure = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(failure.message, sizeof failure.message, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof failure.message)
        mark_cut(failure.message, sizeof failure.message);
    failure_pass_on(&failure);
}

void failure_raise_with_trace(const struct Trace *trace, const char *message) {
    Failure failure = {.kind = FAILURE_MODEL, .trace = trace};
    if (snprintf(failure.message, sizeof failure.message, "%s", message) >=
        (int)sizeof failure.message)
        mark_cut(failure.message, sizeof failure.message);
    failure_pass_on(&failure);
}
