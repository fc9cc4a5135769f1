#include "server/cli/tests.h"

#include <stdio.h>
#include <string.h>

#include "core/game/judged.h"
#include "core/mutate/fault_suite.h"
#include "schema/printable.h"
#include "schema/suite.h"
#include "server/cli/files.h"
#include "server/cli/progress.h"

typedef struct {
    Task *task;
    const Compiled *compiled;
    Cover cover;
    Ticks tolerance;
    SynthesisOptions options;
    const Suite *suite;
} SuiteWork;

static void synthesize_suite(void *context) {
    SuiteWork *work = context;
    work->suite = work->cover == COVER_FAULTS
                      ? fault_suite_synthesize(work->task, work->compiled->specification,
                                               work->tolerance, work->options)
                      : suite_synthesize(work->task, compiled_specification(work->compiled),
                                         work->cover, work->options);
}

Ticks test_request_tolerance(const TestRequest *request, Duration unit) {
    if (request->usual_tolerance == 0)
        return option_ticks(request->tolerance, unit, 0);
    unit = unit == NO_TIME_UNIT ? DURATION_SECOND : unit;
    return option_ticks(request->tolerance, unit, duration_ticks(request->usual_tolerance, unit));
}

static int64_t two_digits_of(int64_t number) {
    int64_t place = 1;
    while (number / place >= 100)
        place *= 10;
    return (number + place / 2) / place * place;
}

static const char *rough_time(Task *task, Ticks ticks, Duration unit) {
    const Duration minute = 60 * DURATION_SECOND;
    if (unit == NO_TIME_UNIT)
        return task_format(task, "%s time units", ticks_text(two_digits_of(ticks)).digits);
    Duration duration = ticks_duration(ticks, unit);
    if (duration < 3 * minute)
        return task_string(task, duration_text(two_digits_of(duration)).digits);
    return task_format(task, "%lld minutes",
                       (long long)two_digits_of((duration + minute / 2) / minute));
}

void tests_print_faults(Task *task, const Suite *suite, Duration unit) {
    const FaultAccount *account = suite->faults;
    if (!account)
        return;
    if (account->warning)
        print_line(stderr, "warning: %s", account->warning);
    Text text = {.task = task};
    print_fault_counts(&text, suite);
    fprintf(stderr, "%s\n%u test%s: about %llu steps and %s against a correct program.\n",
            text_string(&text), suite->tests.count, suite->tests.count == 1 ? "" : "s",
            (unsigned long long)account->steps, rough_time(task, account->duration, unit));
}

static Exported synthesize(Task *task, InputSettings *settings, const char *specification,
                           const char *purpose, TestRequest request) {
    if (request.cover == COVER_FAULTS)
        settings->default_unaccepted_inputs = UNACCEPTED_AVOID;
    Inputs inputs = inputs_load(task, settings, specification, purpose);
    if (request.reach)
        reach_check(task, request.reach, &inputs.compiled.model->alphabet);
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
        SuiteWork work = {
            task,
            &inputs.compiled,
            (Cover)request.cover,
            test_request_tolerance(&request, inputs_time_unit(settings, tests.time_unit)),
            inputs_synthesis_options(settings),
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

static void require_reading(const Suite *suite, UnacceptedInputs given, const char *path) {
    if (given == UNACCEPTED_UNSTATED || suite->tests.count == 0)
        return;
    const char *own = unaccepted_name(strategy_reading(suite->tests.items[0].strategy));
    if (strcmp(own, unaccepted_name(given)) != 0)
        failure_raise(FAILURE_INPUT, "%s was made with --unaccepted-inputs %s, and keeps to that",
                      path, own);
}

static Exported read_exported(Task *task, const InputSettings *settings, const char *path) {
    Task *scratch = task_child(task);
    Bytes bytes = file_read(scratch, path);
    Exported tests = export_read(task, bytes.start, bytes.size);
    require_reading(&tests.suite, inputs_given_reading(settings), path);
    tests.name = tests.name ? tests.name : file_title(path);
    task_delete(scratch);
    return tests;
}

Exported tests_load(Task *task, const InputSettings *settings, Strings operands,
                    TestRequest request) {
    InputSettings own = *settings;
    const char *purpose = operands.count > 1 ? operands.items[1] : NULL;
    if (purpose && request.cover != NO_COVER)
        failure_raise(FAILURE_INPUT, "give either a PURPOSE or --cover, not both");
    Task *work = inputs_limit(task, settings);
    if (purpose || request.cover != NO_COVER)
        return synthesize(work, &own, operands.items[0], purpose, request);
    Exported tests = read_exported(work, settings, operands.items[0]);
    if (request.reach && request.reach->map)
        reach_check(work, request.reach,
                    &compile_or_raise(work, tests.specification, NULL).model->alphabet);
    return tests;
}
