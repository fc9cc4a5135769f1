/* Threads whose stacks are deep enough to read and solve any model. */
#ifndef TACTUS_BASE_THREAD_H
#define TACTUS_BASE_THREAD_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Runs body(context) on a new thread, to be joined. `name` shows in debuggers and in `top -H`, and
 * has at most 15 bytes. Raises FAILURE_SYSTEM if the system refuses. */
pthread_t thread_start(const char *name, void *(*body)(void *context), void *context);

/* The same without a name, for a caller that can do without the thread. Returns 0, or the system's
 * error number. */
int thread_try_start(pthread_t *thread, void *(*body)(void *context), void *context);

/* As pthread_cond_wait, but at most until `deadline`, on clock_nanoseconds' scale. Returns false if
 * that passed. */
bool thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t deadline);

#endif
