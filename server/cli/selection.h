/* Which of a suite's tests `tactus run` plays, and how many at a time. */
#ifndef TACTUS_CLI_SELECTION_H
#define TACTUS_CLI_SELECTION_H

#include "schema/export.h"
#include "server/cli/options.h"
#include "server/run/report.h"

typedef struct {
    int64_t jobs;
    const char *shard; /* K/N, or NULL */
    Strings only;
} SelectionSettings;

extern const Option selection_options[];

#define SELECTION_OPTION_GROUP(selection_settings)                                                 \
    { .options = selection_options, .settings = (selection_settings), .title = "Playing a suite" }

/* Refuses what is wrong whatever the tests are. `has_tests` is false for a run that has none to
 * choose from. */
void selection_check(const SelectionSettings *settings, bool has_tests);

/* Raises FAILURE_INPUT for a name that picks nothing. The report has its tolerance and its time
 * unit, and gets the selection if that may leave tests out. */
Indices selection_make(Task *task, const SelectionSettings *settings, const Exported *tests,
                       Report *report);

#endif
