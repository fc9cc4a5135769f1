/* Fault suites: each mutant of a specification is proved harmless, or gets a test that catches it.
 * docs/faults.md describes the method. */
#ifndef TACTUS_MUTATE_FAULT_SUITE_H
#define TACTUS_MUTATE_FAULT_SUITE_H

#include "core/suite/suite.h"

/* The source must compile, and outlive the suite. The result is the same for any number of threads.
 * If the task's time or memory is about to run out, it is the suite so far, with a warning. Reports
 * the mutants settled as PROGRESS_GOALS, in the phase "aiming". */
Suite *fault_suite_synthesize(Task *task, const SpecificationSource *source, Ticks tolerance,
                              SynthesisOptions options);

#endif
