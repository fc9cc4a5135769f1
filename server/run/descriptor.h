/* File descriptors that close when their task ends. */
#ifndef TACTUS_RUN_DESCRIPTOR_H
#define TACTUS_RUN_DESCRIPTOR_H

#include "core/base/task.h"

/* A place that holds -1. Make it before the descriptor, so that none can leak. */
int *descriptor_holder(Task *task);

#endif
