/* What the subcommands share: the files SPEC and PURPOSE, the options that go with them, and their
 * faults printed for people.
 *
 *     InputSettings settings = {0};
 *     OptionGroup groups[] = {{own_options, &own}, INPUT_OPTION_GROUPS(&settings), {0}};
 *     Arguments arguments = options_parse(task, &usage, groups, argc, argv);
 *     Task *work = inputs_limit(task, &settings);
 *     Inputs inputs = inputs_load(work, &settings, specification_path, purpose_path);
 *     Strategy *strategy = inputs_synthesize(work, &settings, &inputs); */
#ifndef TACTUS_CLI_INPUTS_H
#define TACTUS_CLI_INPUTS_H

#include "schema/compile.h"
#include "schema/uppaal/envelope.h"
#include "server/cli/options.h"

typedef struct {
    Interface interface;
    bool is_interface_shared;      /* with another file, so that one in JSON may do without it */
    const char *unaccepted_inputs; /* as the option gives it, or NULL */
    /* Set by a command, for a specification that states no reading and is given none. */
    UnacceptedInputs default_unaccepted_inputs;
    bool is_reading_recorded; /* by a trace, whose "assume" leaves an unstated reading unstated */
    double time_unit, seconds;
    int64_t memory_mb, tester_clocks, threads;
} InputSettings;

/* --time-unit and --unaccepted-inputs. */
extern const Option specification_options[];
/* --inputs, --outputs, --environment, --values and --restart. */
extern const Option interface_options[];
/* --seconds, --memory-mb, --tester-clocks and --threads. */
extern const Option limit_options[];

/* clang-format off */
#define SPECIFICATION_OPTION_GROUPS(input_settings)                                                \
    {.options = specification_options, .settings = (input_settings), .title = "Reading SPEC"},     \
    {.options = interface_options, .settings = (input_settings), .title = "For a UPPAAL file"}
#define INPUT_OPTION_GROUPS(input_settings)                                                        \
    SPECIFICATION_OPTION_GROUPS(input_settings),                                                   \
    {.options = limit_options, .settings = (input_settings), .title = "Limits"}
/* clang-format on */

/* How long a time unit lasts for this command: --time-unit, or else what was `declared`. */
Duration inputs_time_unit(const InputSettings *settings, Duration declared);

/* What --unaccepted-inputs says, or UNACCEPTED_UNSTATED. */
UnacceptedInputs inputs_given_reading(const InputSettings *settings);

/* A child of `task` under the limits of time and memory. Its clock starts now. */
Task *inputs_limit(Task *task, const InputSettings *settings);
SynthesisOptions inputs_synthesis_options(const InputSettings *settings);

typedef struct {
    Compiled compiled;
    const char *name; /* the specification's, or else that of its file */
    /* The specification as a JSON document that stands alone, with the options applied. */
    const char *document;
    DiagnosticList warnings;
    bool is_uppaal;
} Inputs;

/* `purpose` may be NULL, or a JSON object in place of a path. Prints faults and warnings on
 * standard error, and then raises FAILURE_INPUT if there is a fault. */
Inputs inputs_load(Task *task, const InputSettings *settings, const char *specification,
                   const char *purpose);

/* Synthesizes under progress_run, and sets the strategy's `system`. */
Strategy *inputs_synthesize(Task *task, const InputSettings *settings, const Inputs *inputs);

#endif
