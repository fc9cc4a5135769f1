/* Suites as JSON, as the API, `tactus suite` and exported files show them. */
#ifndef TACTUS_SCHEMA_SUITE_H
#define TACTUS_SCHEMA_SUITE_H

#include "core/suite/suite.h"
#include "schema/json/writer.h"

/* Adds to an open object "cover", "coverage": {covered, total, unreachable}, "goals", and "tests":
 * [{name, exact, initial_rank, goals}], where a test's goals are indices into the suite's.
 *
 * `ids` is NULL, or names each test's stored strategy: they become "strategies", and each test's
 * "strategy". */
void write_suite_members(JsonWriter *writer, const Suite *suite, const char *const *ids);

#endif
