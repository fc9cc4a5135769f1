#include <stdio.h>
#include <string.h>

#include "schema/suite.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/tests.h"

typedef struct {
    TestRequest request;
    const char *output;
} Settings;

static const Option options[] = {
    {"cover", OPTION_CHOICE(Settings, request.cover), .value_name = COVER_WORDS, .initial = "edges",
     .help = "What the tests must reach, or that they must catch the model's mutants."},
    {"tolerance", OPTION_TIME(Settings, request.tolerance), .value_name = "T",
     .help = "For faults: the tolerance that the tests will be run with. None unless given."},
    {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE",
     .help = "Export the suite, for `tactus run FILE`."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC",
    .description = "Synthesizes a few tests that together cover all reachable edges or locations "
                   "of a specification, or that catch each of its mutants that does not conform. "
                   "Prints the tests, and what is unreachable or became of each mutant, as JSON.",
};

static ExitCode suite(Task *task, int argc, char **argv) {
    Settings settings = {0};
    InputSettings inputs = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &settings}, INPUT_OPTION_GROUPS(&inputs), {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    Exported tests = tests_load(task, &inputs, arguments.operands, settings.request);
    tests_print_faults(task, &tests.suite, inputs_time_unit(&inputs, tests.time_unit));
    if (settings.output) {
        Text file = {.task = task};
        export_suite(&file, tests.specification, &tests.suite);
        file_write(task, settings.output, file.bytes, file.length);
        if (strcmp(settings.output, "-") == 0)
            return EXIT_DONE;
    }
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    write_object(&writer, NULL);
    write_suite_members(&writer, &tests.suite, NULL);
    write_object_end(&writer);
    puts(text_string(&writer.text));
    return EXIT_DONE;
}

const Command command_suite = {"suite", "Synthesize tests that cover a specification", suite};
