/* Diagnosis: the faults that would explain a failing trace. */
#ifndef TACTUS_MUTATE_DIAGNOSIS_H
#define TACTUS_MUTATE_DIAGNOSIS_H

#include "core/suite/suite.h"

typedef struct {
    const SuiteTest *test;
    const Trace *trace; /* which ends with the failing step */
    Strings faults;     /* the result: those that the test aims at first */
} Diagnosis;

/* Lists for each trace the mutants that could have given it as programs, under the tolerance. The
 * suite covers the faults of `source`. Past LIMIT_DIAGNOSIS_WORK the lists may lack some. */
void diagnose(Task *task, const SpecificationSource *source, const Suite *suite, Ticks tolerance,
              Diagnosis *diagnoses, uint32_t count);

#endif
