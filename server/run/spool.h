/* Spools: a trace that is kept in a temporary file, so that its length costs no memory. The file
 * has no name, and is gone with the task. Trouble with it raises FAILURE_SYSTEM. */
#ifndef TACTUS_RUN_SPOOL_H
#define TACTUS_RUN_SPOOL_H

#include "core/base/steps.h"

typedef struct Spool Spool;

Spool *spool_new(Task *task);
void spool_clear(Spool *spool);
void spool_add(Spool *spool, Step step);
uint32_t spool_count(const Spool *spool);

/* Visits the first `count` steps at most. A step's action is valid during its visit. */
void spool_visit(Spool *spool, uint32_t count, void (*visit)(void *context, Step step),
                 void *context);
/* The same steps, allocated in `task`. */
Trace spool_read(Task *task, Spool *spool, uint32_t count);

#endif
