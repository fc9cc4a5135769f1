#include <stdio.h>

#include "schema/findings.h"
#include "server/cli/command.h"
#include "server/cli/inputs.h"
#include "server/cli/progress.h"

typedef struct {
    Task *task;
    InputSettings input;
    bool strict;
    const Model *model;
    CheckReport report;
} Check;

static const Usage usage = {
    .operands = "SPEC",
    .description = "Looks for mistakes in a specification: timelocks, loops in zero time, dead "
                   "ends, a restart that can be lost, inputs that only some hidden states accept, "
                   "and edges, locations and actions that are never used. Prints the findings as "
                   "JSON, each with a trace that shows it.",
};

static const Option options[] = {
    {"strict", OPTION_FLAG(Check, strict), .help = "Exits with 1 if there is any finding."},
    {0},
};

static void examine(void *context) {
    Check *check = context;
    check->report = check_model(check->task, check->model);
}

static ExitCode run(Task *task, int argc, char **argv) {
    Check check = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &check}, INPUT_OPTION_GROUPS(&check.input), {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    check.task = inputs_limit(task, &check.input);
    check.model =
        inputs_load(check.task, &check.input, arguments.operands.items[0], NULL).compiled.model;
    progress_run(check.task, examine, &check);

    JsonWriter writer = {.text = {.task = task}, .indented = true};
    write_object(&writer, NULL);
    write_findings(&writer, "findings", &check.report);
    write_check_notes(&writer, "notes", &check.report);
    write_object_end(&writer);
    puts(writer.text.bytes);
    return check.strict && check.report.findings.count > 0 ? EXIT_FAIL : EXIT_DONE;
}

const Command command_check = {"check", "Looks for mistakes in a specification", run};
