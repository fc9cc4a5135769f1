#include <stdio.h>
#include <string.h>

#include "schema/export.h"
#include "schema/summary.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/inputs.h"

typedef struct {
    const char *output;
} Settings;

static const Option options[] = {
    {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE",
     .help = "Also writes the strategy to a file that `tactus run` plays without solving. With "
             "\"-\" it is printed in place of the summary."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC PURPOSE",
    .description =
        "Synthesizes the test strategy for a purpose, and prints its summary as JSON.\n\n"
        "SPEC is a JSON model, a UPPAAL file (.xml or .xta) or an Ecdar component. PURPOSE is a "
        "JSON file, or the JSON itself. Either may be "
        "\"-\" for standard input. Exits with 3 if the purpose cannot be reached.\n\n"
        "  tactus solve specification.json purpose.json\n"
        "  tactus solve lamp.xml '{\"reach\": \"Lamp.On\"}' --inputs press --outputs light",
};

static void print_summary(Task *task, const Strategy *strategy, const DiagnosticList *warnings) {
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    write_object(&writer, NULL);
    write_summary_members(&writer, strategy, warnings);
    write_object_end(&writer);
    puts(writer.text.bytes);
}

static ExitCode run(Task *task, int argc, char **argv) {
    Settings own = {0};
    InputSettings settings = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &own}, INPUT_OPTION_GROUPS(&settings), {0}};
    Strings paths = options_parse(task, &usage, groups, argc, argv).operands;
    Task *work = inputs_limit(task, &settings);
    Inputs inputs = inputs_load(work, &settings, paths.items[0], paths.items[1]);
    const Strategy *strategy = inputs_synthesize(work, &settings, &inputs);

    if (own.output) {
        Text file = {.task = task};
        export_strategy(&file, inputs.document, strategy);
        file_write(task, own.output, file.bytes, file.length);
    }
    if (!own.output || strcmp(own.output, "-") != 0)
        print_summary(task, strategy, &inputs.warnings);
    return rank_exists(ranks_initial(strategy->ranks, strategy->tester)) ? EXIT_DONE
                                                                         : EXIT_INCONCLUSIVE;
}

const Command command_solve = {"solve", "Synthesizes a test strategy and prints its summary", run};
