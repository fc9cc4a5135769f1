/* Short names for a suite's tests, such as `Door-Closing-Opening-obstruct` or `fault-05613d`.
 *
 * A test is named after one of its goals, and a goal's name depends on its own words alone. So a
 * name goes on meaning the same when the model grows, and the tests are regrouped. Names are unique
 * within a suite, have at most LIMIT_TEST_NAME_BYTES, and need no quotes in a shell. */
#ifndef TACTUS_SUITE_NAMES_H
#define TACTUS_SUITE_NAMES_H

#include "core/suite/suite.h"

/* Joins the goals of a chain in its title. */
#define TITLE_SEPARATOR ", then "

/* For each goal, the name that a test would take from it. */
const char **suite_goal_names(Task *task, const Suite *suite);

/* Each test comes with its title as its name, and leaves with both. */
void suite_name_tests(Task *task, Suite *suite);

#endif
