/* A document's name may have any length, and a page of a list holds many. So lists cut them. */
#ifndef TACTUS_STORE_LISTED_NAME_H
#define TACTUS_STORE_LISTED_NAME_H

#include "core/base/task.h"

/* The whole characters among the first LIMIT_LISTED_NAME_BYTES of a string. NULL for NULL. */
const char *listed_name(Task *task, const char *name);

#endif
