/* The random models that a program can follow for ever, whatever it is sent. */
#ifndef TACTUS_TESTS_DIVERGENCE_H
#define TACTUS_TESTS_DIVERGENCE_H

#include "tests/property/trial.h"

/* Whether the trial's model, compiled as `model`, has no timelock and no loop in zero time. */
bool lets_time_diverge(Trial *trial, const Model *model);

#endif
