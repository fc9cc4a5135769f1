/* The tests that `run`, `suite` and `mutate` work on: read from an exported file, or synthesized.
 */
#ifndef TACTUS_CLI_TESTS_H
#define TACTUS_CLI_TESTS_H

#include "schema/export.h"
#include "server/cli/inputs.h"

/* The values of --cover, in the order of Cover. */
#define COVER_WORDS "edges|locations"
#define NO_COVER (-1)

bool tests_are_exported(Task *task, const char *path);

/* The operands are SPEC and PURPOSE; or SPEC, if there is a `cover`; or an exported file. The name
 * is never NULL. Works within the limits of `settings`. */
Exported tests_load(Task *task, const InputSettings *settings, Strings operands, int cover);

#endif
