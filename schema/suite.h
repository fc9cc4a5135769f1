/* Suites as JSON, as the API, `tactus suite` and exported files show them. */
#ifndef TACTUS_SCHEMA_SUITE_H
#define TACTUS_SCHEMA_SUITE_H

#include "core/suite/suite.h"
#include "schema/json/node.h"
#include "schema/json/writer.h"

/* Adds the members of suite.schema.json to an open object.
 *
 * `ids` is NULL, or names each test's stored strategy: they become "strategies", and each test's
 * "strategy". */
void write_suite_members(JsonWriter *writer, const Suite *suite, const char *const *ids);

/* Lines for people: the seconds of each phase, which the suite must have; and each reason why tests
 * for edges or locations are not exact. */
void print_suite_seconds(Text *text, const Suite *suite);
void print_suite_inexactness(Text *text, const Suite *suite);

/* Adds "total", and the number of mutants with each fate, to an open object. */
void write_fault_counts(JsonWriter *writer, const Suite *suite);

/* The same in a sentence. */
void print_fault_counts(Text *text, const Suite *suite);

/* From the members of a suite that covers faults. Reports what is wrong to the node's diagnostics.
 */
const FaultAccount *read_fault_account(Task *task, const Node *suite, uint32_t goal_count);

#endif
