#include <stdio.h>
#include <string.h>

#include "schema/suite.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/tests.h"

typedef struct {
    int cover;
    const char *output;
} Settings;

static const Option options[] = {
    {"cover", OPTION_CHOICE(Settings, cover), .value_name = COVER_WORDS, .initial = "edges",
     .help = "What the tests must reach."},
    {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE",
     .help = "Export the suite, for `tactus run FILE`."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC",
    .description = "Synthesizes a few tests that together cover all reachable edges or locations "
                   "of a specification. Prints the tests, and what is unreachable, as JSON.",
};

static ExitCode suite(Task *task, int argc, char **argv) {
    Settings settings = {0};
    InputSettings inputs = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &settings}, INPUT_OPTION_GROUPS(&inputs), {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    Exported tests = tests_load(task, &inputs, arguments.operands, settings.cover);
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
