/* Diagnosis: the faults that would explain a failing trace. */
#ifndef TACTUS_MUTATE_DIAGNOSIS_H
#define TACTUS_MUTATE_DIAGNOSIS_H

#include "core/suite/suite.h"

/* It keeps the mutants that it has compiled, so later traces cost far less than the first. After a
 * failure it may only be deleted. */
typedef struct Diagnoser Diagnoser;

/* The suite covers the faults of `source`. Both must outlive the result. */
Diagnoser *diagnoser_new(Task *task, const SpecificationSource *source, const Suite *suite,
                         Ticks tolerance);

/* The mutants that could have given the trace as programs, under the tolerance: first those that
 * the test aims at. The trace ends with its failing step. Past LIMIT_DIAGNOSIS_WORK the list may
 * lack some. It lives as long as the diagnoser. */
Strings diagnose(Diagnoser *diagnoser, const SuiteTest *test, const Trace *trace);

#endif
