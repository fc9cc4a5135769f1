#include "server/cli/tests.h"

#include "server/cli/files.h"
#include "server/cli/progress.h"

typedef struct {
    Task *task;
    const Compiled *compiled;
    Cover cover;
    SynthesisOptions options;
    const Suite *suite;
} SuiteWork;

static void synthesize_suite(void *context) {
    SuiteWork *work = context;
    work->suite = suite_synthesize(work->task, compiled_specification(work->compiled), work->cover,
                                   work->options);
}

static Exported synthesize(Task *task, const InputSettings *settings, const char *specification,
                           const char *purpose, int cover) {
    Inputs inputs = inputs_load(task, settings, specification, purpose);
    Exported tests = {.is_suite = !purpose,
                      .name = inputs.name,
                      .specification = inputs.document,
                      .time_unit = inputs.compiled.specification->time_unit};
    if (purpose) {
        const char *name = inputs.compiled.purpose->name;
        SuiteTest test = {.name = name ? name : "purpose",
                          .strategy = inputs_synthesize(task, settings, &inputs)};
        VECTOR_PUSH(task, tests.suite.tests, test);
    } else {
        SuiteWork work = {task, &inputs.compiled, (Cover)cover, inputs_synthesis_options(settings),
                          NULL};
        progress_run(task, synthesize_suite, &work);
        tests.suite = *work.suite;
    }
    return tests;
}

bool tests_are_exported(Task *task, const char *path) {
    Bytes bytes = file_peek(task, path);
    return export_recognized(task, bytes.start, bytes.size);
}

static Exported read_exported(Task *task, const char *path) {
    Task *scratch = task_child(task);
    Bytes bytes = file_read(scratch, path);
    Exported tests = export_read(task, bytes.start, bytes.size);
    tests.name = tests.name ? tests.name : file_title(path);
    task_delete(scratch);
    return tests;
}

Exported tests_load(Task *task, const InputSettings *settings, Strings operands, int cover) {
    const char *purpose = operands.count > 1 ? operands.items[1] : NULL;
    if (purpose && cover != NO_COVER)
        failure_raise(FAILURE_INPUT, "give either a PURPOSE or --cover, not both");
    Task *work = inputs_limit(task, settings);
    return purpose || cover != NO_COVER
               ? synthesize(work, settings, operands.items[0], purpose, cover)
               : read_exported(work, operands.items[0]);
}
