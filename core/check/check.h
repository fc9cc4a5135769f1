/* The model check: breaches of the method's assumptions, and common modelling mistakes. Every
 * finding is real, not an artefact of an approximation. docs/checking.md lists the codes. */
#ifndef TACTUS_CHECK_CHECK_H
#define TACTUS_CHECK_CHECK_H

#include "core/base/steps.h"
#include "core/model/model.h"

typedef struct {
    const char *code;    /* such as "timelock" */
    const char *message; /* one sentence */
    Place place;
    const Trace *trace; /* shows it; NULL where none can exist */
} Finding;

typedef struct {
    VECTOR(Finding) findings;
    Strings notes; /* what could not be examined in full, and why */
} CheckReport;

/* `model` has no purpose. Raises FAILURE_MODEL as explore_model does. The report lives in `task`,
 * and may refer to the model. */
CheckReport check_model(Task *task, const Model *model);

#endif
