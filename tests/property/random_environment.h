/* What a RandomModel's system is without its environment. */
#ifndef TACTUS_TESTS_RANDOM_ENVIRONMENT_H
#define TACTUS_TESTS_RANDOM_ENVIRONMENT_H

#include "tests/property/random_model.h"

/* The model without a purpose, and with an environment, if it has one, that stays in one location
 * and may there do at any time whatever it ever could. */
const RandomModel *random_system_alone(Task *task, const RandomModel *model);

bool random_restart_depends_on_environment(const RandomModel *model);

/* Whether some edge has the channel and the action. -1 stands for any channel, and RANDOM_ACTIONS
 * for any action. */
bool random_process_has(const RandomProcess *process, int channel, RandomAction action);

#endif
