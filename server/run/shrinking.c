#include "server/run/shrinking.h"

#include "core/play/shrink.h"
#include "schema/compile.h"

typedef struct {
    Task *task;
    const TestResult *result;
    const char *document;
    RunOptions options;
    ShrinkBounds bounds;
    Specification specification;
    int64_t deadline;
    Shrunk shrunk;
} Search;

static Specification compile(Task *task, const SpecificationSource *source) {
    Compiled compiled;
    if (!compile_sources(task, source, NULL, &(Diagnostics){.task = task}, &compiled))
        failure_raise(FAILURE_INTERNAL, "the specification no longer compiles");
    return compiled_specification(&compiled);
}

static bool fails(Task *task, Specification specification, Ticks tolerance, const Trace *trace) {
    Task *scratch = task_child(task);
    Monitor *monitor =
        monitor_new(scratch, (Oracle){.specification = specification}, tolerance, NULL);
    for (uint32_t at = 0; at < trace->steps.count; at++)
        monitor_step(monitor, trace->steps.items[at]);
    bool is_fail = monitor_verdict(monitor) == VERDICT_FAIL;
    task_delete(scratch);
    return is_fail;
}

/* Under "assume", a shorter trace could fail for no better reason than an input that came too soon.
 * So a fail that rests on no such assumption is shrunk without any. */
static Specification strictest_specification(const Search *search) {
    Task *task = search->task;
    const SpecificationSource *source = read_or_raise(task, search->document);
    if (source->unaccepted_inputs <= UNACCEPTED_ASSUME) {
        Specification avoiding =
            compile(task, specification_reading_as(task, source, UNACCEPTED_AVOID));
        if (fails(task, avoiding, search->options.adapter.timing.tolerance, &search->result->trace))
            return avoiding;
    }
    return compile(task, source);
}

static Judgement replay(void *context, Task *task, const Trace *candidate, Trace *played) {
    const Search *search = context;
    double left = (double)(search->deadline - clock_nanoseconds()) / DURATION_SECOND;
    if (left <= 0 || task_budget(task)->cancelled)
        return (Judgement){.verdict = VERDICT_RUNNING};
    RunOptions options = search->options;
    options.adapter.test_seconds = left;
    TestResult result =
        run_replay(task, search->result->name, search->specification, candidate, &options);
    *played = result.trace;
    return result.outcome == OUTCOME_FAIL ? result.judgement
                                          : (Judgement){.verdict = VERDICT_INCONCLUSIVE};
}

static void search_for_smaller(void *context) {
    Search *search = context;
    search->specification = strictest_specification(search);
    ShrinkOptions options = {replay, search, search->specification.whole,
                             search->options.adapter.timing.tolerance, search->bounds.replays};
    search->shrunk = shrink_trace(search->task, &search->result->trace, options);
}

void shrink_result(Task *task, TestResult *result, const char *specification,
                   const RunOptions *options, ShrinkBounds bounds) {
    Search search = {task,
                     result,
                     specification,
                     *options,
                     bounds,
                     .deadline = clock_nanoseconds() + (int64_t)(bounds.seconds * DURATION_SECOND)};
    search.options.retries = 0;
    search.options.play.watch = search.options.play.patience = 0;
    search.options.play.max_steps = result->trace.steps.count;
    Failure failure;
    if (!failure_catch(search_for_smaller, &search, &failure))
        search.shrunk.is_cut_short = true;
    result->shrunk = COPY_ARRAY(task, &search.shrunk, 1);
}
