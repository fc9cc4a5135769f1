/* SIGINT, SIGTERM and SIGHUP while tests run. An adapter has its own process group, so they do not
 * reach it. They cancel the tests, which ends it in order and still leaves the reports. */
#ifndef TACTUS_CLI_INTERRUPTS_H
#define TACTUS_CLI_INTERRUPTS_H

#include "core/base/task.h"

/* A child of `parent` that those signals cancel from now on. There is one at a time. */
Task *interruptible_task(Task *parent);

#endif
