/* The tests that `run`, `suite` and `mutate` work on: read from an exported file, or synthesized.
 */
#ifndef TACTUS_CLI_TESTS_H
#define TACTUS_CLI_TESTS_H

#include "schema/export.h"
#include "server/cli/inputs.h"
#include "server/cli/reach.h"

/* The values of --cover, in the order of Cover. */
#define COVER_WORDS "edges|locations|faults"
#define NO_COVER (-1)

/* Which suite to synthesize, and the tolerance that one for faults is made for. */
typedef struct {
    int cover;
    TimeOption tolerance;
    Duration usual_tolerance;   /* on the wall clock, where none is given; else 0 */
    const ReachSettings *reach; /* or NULL; its map is checked before any synthesis */
} TestRequest;

/* `unit` is that of the tests, or NO_TIME_UNIT. */
Ticks test_request_tolerance(const TestRequest *request, Duration unit);

/* Says on standard error what became of a suite's mutants, and how long its tests will take. */
void tests_print_faults(Task *task, const Suite *suite, Duration unit);

bool tests_are_exported(Task *task, const char *path);

/* The operands are SPEC and PURPOSE; or SPEC, if there is a cover; or an exported file. The name
 * is never NULL. Works within the limits of `settings`. */
Exported tests_load(Task *task, const InputSettings *settings, Strings operands,
                    TestRequest request);

#endif
