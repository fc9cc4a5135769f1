/* What `tactus run --replay` does differently from any other run. */
#ifndef TACTUS_CLI_REPLAYS_H
#define TACTUS_CLI_REPLAYS_H

#include "server/cli/logs.h"
#include "server/run/runner.h"

typedef struct {
    const char *saved; /* or NULL */
    LogSettings reading;
} ReplaySettings;

extern const Option replay_options[];

/* clang-format off */
#define REPLAY_OPTION_GROUPS(replay_settings)                                                      \
    {.options = replay_options, .settings = (replay_settings), .title = "Replaying"},              \
    {.options = log_reading_options, .settings = &(replay_settings)->reading}
/* clang-format on */

typedef struct {
    Inputs inputs;
    Trace trace;
    Duration time_unit; /* the user's, else the recorded one, else the model's */
    bool is_rescaled;   /* that is not the recorded one */
    Ticks tolerance;    /* as recorded, or 0 */
} SavedTest;

/* Reads the saved trace, and the specification as that says it was read. The first operand is a
 * specification or an exported file; a purpose after it is not needed. */
SavedTest replay_load(Task *task, const ReplaySettings *settings, const InputSettings *inputs,
                      Strings operands);

/* The tolerance of a replay for which none is given, where a test would get the `usual` one. */
Ticks replay_tolerance(const SavedTest *saved, Ticks usual);

/* Makes the bounds on steps and real time outlast the trace, unless they were given. */
void replay_widen_bounds(const SavedTest *saved, const Arguments *arguments, RunOptions *run);

#endif
