#include <stdio.h>
#include <string.h>

#include "schema/conformance.h"
#include "server/cli/command.h"
#include "server/cli/inputs.h"
#include "server/cli/progress.h"

static const Usage usage = {
    .operands = "MODEL SPEC",
    .description =
        "Decides whether MODEL conforms to SPEC, so that no test of SPEC could fail it, and prints "
        "the answer as JSON. MODEL is taken as a program: it ignores an input that it cannot take, "
        "and falls silent in a timelock. SPEC is read with `avoid` unless it says otherwise. The "
        "options for a UPPAAL file apply to MODEL and SPEC alike.\n\n"
        "Exits with 0 if it conforms, with 1 and a trace that `tactus verdict` fails if it does "
        "not conform, and with 3 and the cause if it is undecided.",
};

typedef struct {
    Task *task;
    Specification model, specification;
    uint32_t tester_clocks;
    Conformance found;
} Question;

static void decide(void *context) {
    Question *question = context;
    question->found = conformance_decide(question->task, question->model, question->specification,
                                         question->tester_clocks);
}

static ExitCode conforms(Task *task, int argc, char **argv) {
    InputSettings settings = {.default_unaccepted_inputs = UNACCEPTED_AVOID,
                              .is_interface_shared = true};
    OptionGroup groups[] = {INPUT_OPTION_GROUPS(&settings), {0}};
    Strings paths = options_parse(task, &usage, groups, argc, argv).operands;
    if (strcmp(paths.items[0], "-") == 0 && strcmp(paths.items[1], "-") == 0)
        failure_raise(FAILURE_INPUT, "only one file can come from standard input");
    Task *work = inputs_limit(task, &settings);
    Inputs model = inputs_load(work, &settings, paths.items[0], NULL);
    Inputs specification = inputs_load(work, &settings, paths.items[1], NULL);
    if (interface_is_given(&settings.interface) && !model.is_uppaal && !specification.is_uppaal)
        failure_raise(
            FAILURE_INPUT,
            "the options for a UPPAAL file were given, but both files state their own interface");
    Question question = {work, specification_as_program(work, model.compiled.specification),
                         compiled_specification(&specification.compiled),
                         .tester_clocks = (uint32_t)settings.tester_clocks};
    progress_run(work, decide, &question);
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    write_conformance(&writer, NULL, &question.found,
                      specification.compiled.model->unaccepted_inputs);
    puts(text_string(&writer.text));
    return question.found.kind == CONFORMANCE_PROVED    ? EXIT_DONE
           : question.found.kind == CONFORMANCE_REFUTED ? EXIT_FAIL
                                                        : EXIT_INCONCLUSIVE;
}

const Command command_conforms = {"conforms", "Decides whether one model conforms to another",
                                  conforms};
