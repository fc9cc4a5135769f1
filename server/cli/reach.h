/* How `tactus run` reaches the implementation: through an adapter, or directly by a line map. */
#ifndef TACTUS_CLI_REACH_H
#define TACTUS_CLI_REACH_H

#include "server/cli/options.h"
#include "server/run/adapter.h"

typedef struct {
    const char *connect, *serial, *lines;
    const LineMap *map; /* what `lines` names, once it is read; or NULL */
    Carryover *carryover;
} ReachSettings;

/* --connect, --serial and --lines. */
extern const Option reach_options[];

#define REACH_OPTION_GROUP(reach_settings)                                                         \
    { .options = reach_options, .settings = (reach_settings), .title = "The implementation" }

/* Checks the options against each other, and reads the map. This and the next print its faults on
 * standard error, and then raise FAILURE_INPUT. */
void reach_prepare(Task *task, ReachSettings *settings, char *const *command, bool is_virtual);

/* Checks the map, if there is one, against the specification. */
void reach_check(Task *task, const ReachSettings *settings, const Alphabet *alphabet);

/* The tests that may play side by side: `wanted`, or else one, with a warning that says why. */
uint32_t reach_jobs(const ReachSettings *settings, uint32_t wanted);

#endif
