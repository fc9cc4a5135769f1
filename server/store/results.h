/* Strategies and suites in the form that the store takes. Each gets a new id. */
#ifndef TACTUS_STORE_RESULTS_H
#define TACTUS_STORE_RESULTS_H

#include "core/suite/suite.h"
#include "server/store/store.h"

/* `warnings` are those of the model, and go into each summary. */
NewStrategy prepare_strategy(Task *task, const Strategy *strategy, const DiagnosticList *warnings);
JobResults prepare_suite(Task *task, const Suite *suite, const DiagnosticList *warnings, Id *id);

#endif
