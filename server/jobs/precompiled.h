/* A job's models as its submission compiled them, so that its worker need not do that again. */
#ifndef TACTUS_JOBS_PRECOMPILED_H
#define TACTUS_JOBS_PRECOMPILED_H

#include "schema/compile.h"

typedef struct {
    Task *task;       /* holds the rest; NULL if there are no models */
    Task *model_task; /* a child of that, which holds `compiled` and nothing else */
    Compiled compiled;
    DiagnosticList warnings;
} Precompiled;

#endif
