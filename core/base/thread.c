#include "core/base/thread.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/base/failure.h"
#include "core/base/limits.h"
#include "core/base/signals.h"

typedef struct {
    void *(*body)(void *context);
    void *context;
} ThreadStart;

static void *begin_thread(void *given) {
    ThreadStart start = *(ThreadStart *)given;
    free(given);
    signal_stack_provide();
    return start.body(start.context);
}

int thread_try_start(pthread_t *thread, void *(*body)(void *context), void *context) {
    ThreadStart *start = malloc(sizeof *start);
    if (!start)
        return ENOMEM;
    *start = (ThreadStart){body, context};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, LIMIT_THREAD_STACK_BYTES);
    int error = pthread_create(thread, &attributes, begin_thread, start);
    pthread_attr_destroy(&attributes);
    if (error)
        free(start);
    return error;
}

pthread_t thread_start(const char *name, void *(*body)(void *context), void *context) {
    pthread_t thread;
    int error = thread_try_start(&thread, body, context);
    if (error)
        failure_raise(FAILURE_SYSTEM, "cannot start the thread \"%s\": %s", name, strerror(error));
    pthread_setname_np(thread, name);
    return thread;
}

bool thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t deadline) {
    struct timespec until = {deadline / 1000000000, deadline % 1000000000};
    return pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &until) == 0;
}
