#include "server/cli/replays.h"

#include "server/cli/tests.h"

/* What an adapter may need for a step in virtual time. The wall clock has no usual timeout. */
#define STEP_SECONDS 0.01

const Option replay_options[] = {
    {"replay", OPTION_TEXT(ReplaySettings, saved), .value_name = "FILE",
     .help = "Sends the inputs of a saved trace or a log again, and judges what comes by SPEC "
             "alone. FILE may also be the JSON itself."},
    {0},
};

/* An exported file keeps the reading that it was made with. */
static void load_specification(Task *task, const LogFile *file, InputSettings settings,
                               const char *path, SavedTest *saved) {
    if (tests_are_exported(task, path)) {
        Exported tests =
            tests_load(task, &settings, (Strings){&path, 1, 1}, (TestRequest){.cover = NO_COVER});
        saved->inputs = (Inputs){.compiled = compile_or_raise(task, tests.specification, NULL),
                                 .name = tests.name,
                                 .document = tests.specification};
        return;
    }
    log_file_lend_reading(file, &settings);
    settings.default_unaccepted_inputs = UNACCEPTED_AVOID;
    saved->inputs = inputs_load(inputs_limit(task, &settings), &settings, path, NULL);
}

SavedTest replay_load(Task *task, const ReplaySettings *settings, const InputSettings *inputs,
                      Strings operands) {
    SavedTest saved = {0};
    LogFile file = log_file_open(task, settings->saved, &settings->reading, operands);
    load_specification(task, &file, *inputs, operands.items[0], &saved);
    const Model *model = saved.inputs.compiled.model;
    Duration recorded = log_file_time_unit(&file, NO_TIME_UNIT, NO_TIME_UNIT);
    saved.time_unit =
        log_file_time_unit(&file, inputs_time_unit(inputs, NO_TIME_UNIT), model->time_unit);
    saved.is_rescaled = recorded != NO_TIME_UNIT && recorded != saved.time_unit;
    saved.tolerance = log_file_tolerance(&file, (TimeOption){0}, saved.time_unit);
    if (log_heading(file.log)->state.value)
        node_error(&log_heading(file.log)->state, "a replay starts from the initial state");
    log_expect(file.log, &model->alphabet, saved.time_unit);
    saved.trace = log_rest(task, file.log);
    log_file_report(&file);
    return saved;
}

/* A trace from virtual time, or from a slower clock, knows nothing of the jitter of this one. */
Ticks replay_tolerance(const SavedTest *saved, Ticks usual) {
    return saved->tolerance == 0 || saved->is_rescaled ? ticks_max(saved->tolerance, usual)
                                                       : saved->tolerance;
}

void replay_widen_bounds(const SavedTest *saved, const Arguments *arguments, RunOptions *run) {
    const Trace *trace = &saved->trace;
    if (!arguments_give(arguments, "max-steps"))
        run->play.max_steps += trace->steps.count < UINT32_MAX / 4 ? 2 * trace->steps.count : 0;
    run->play.patience = 0;
    if (arguments_give(arguments, "timeout") || run->adapter.test_seconds == 0)
        return;
    run->adapter.test_seconds += STEP_SECONDS * trace->steps.count;
}
