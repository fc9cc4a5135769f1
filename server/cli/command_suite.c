#include <stdio.h>
#include <string.h>

#include "schema/suite.h"
#include "server/cli/command.h"
#include "server/cli/files.h"
#include "server/cli/tests.h"

typedef struct {
    TestRequest request;
    const char *output;
    int64_t export_version; /* 0 for the usual one */
} Settings;

static const Option options[] = {
    {"cover", OPTION_CHOICE(Settings, request.cover), .value_name = COVER_WORDS, .initial = "edges",
     .help = "What the tests must cover. With faults, they catch the model's mutants."},
    {"tolerance", OPTION_TIME(Settings, request.tolerance), .value_name = "T",
     .help = "The tolerance that a suite for faults will be run with. Default: 0."},
    {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE",
     .help = "Exports the suite, for `tactus run FILE`."},
    {"export-version", OPTION_INTEGER(Settings, export_version), .value_name = "1|2",
     .least = EXPORT_SEPARATE, .greatest = EXPORT_PACKED,
     .help = "Version 2 stores once what the tests share, and is far smaller. Older releases read "
             "only version 1. By default, 2 for faults and otherwise 1."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC",
    .description = "Synthesizes a few tests that together cover all reachable edges or locations "
                   "of a specification, or that catch each of its mutants that does not conform. "
                   "Prints the tests, and what is unreachable or became of each mutant, as JSON.",
};

static void print_summary(Task *task, const Suite *suite) {
    Text text = {.task = task};
    print_suite_inexactness(&text, suite);
    print_suite_seconds(&text, suite);
    fputs(text_string(&text), stderr);
}

static ExitCode suite(Task *task, int argc, char **argv) {
    Settings settings = {0};
    InputSettings inputs = {0};
    OptionGroup groups[] = {
        {.options = options, .settings = &settings}, INPUT_OPTION_GROUPS(&inputs), {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    Exported tests = tests_load(task, &inputs, arguments.operands, settings.request);
    tests_print_faults(task, &tests.suite, inputs_time_unit(&inputs, tests.time_unit));
    print_summary(task, &tests.suite);
    if (settings.output) {
        Text file = {.task = task};
        export_suite(&file, tests.specification, &tests.suite,
                     settings.export_version ? (ExportVersion)settings.export_version
                                             : export_usual_version(tests.suite.cover));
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

const Command command_suite = {"suite", "Synthesizes tests that cover a specification", suite};
