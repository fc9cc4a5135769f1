/* Shrinking a fail (core/play/shrink.h) against an adapter. */
#ifndef TACTUS_RUN_SHRINKING_H
#define TACTUS_RUN_SHRINKING_H

#include "server/run/runner.h"

typedef struct {
    uint32_t replays;
    double seconds;
} ShrinkBounds;

/* Fills in the `shrunk` of a result that is a fail, whose trace starts with a fresh adapter. Each
 * replay gets another. `specification` is a document. Whatever goes wrong only ends the search. */
void shrink_result(Task *task, TestResult *result, const char *specification,
                   const RunOptions *options, ShrinkBounds bounds);

#endif
