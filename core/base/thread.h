/* Threads whose stacks are deep enough to read and solve any model. */
#ifndef TACTUS_BASE_THREAD_H
#define TACTUS_BASE_THREAD_H

#include <pthread.h>

/* Runs body(context) on a new thread, to be joined. `name` shows in debuggers and in `top -H`, and
 * has at most 15 bytes. Raises FAILURE_SYSTEM if the system refuses. */
pthread_t thread_start(const char *name, void *(*body)(void *context), void *context);

#endif
