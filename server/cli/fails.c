#include "server/cli/fails.h"

#include <string.h>

#include "schema/trace.h"
#include "server/cli/files.h"
#include "server/cli/repeat.h"
#include "server/run/shrinking.h"

/* A trace of no more steps fits on a command line that someone may have to read. */
enum { INLINE_STEPS = 24 };

const Option shrink_options[] = {
    {"shrink", OPTION_FLAG(ShrinkSettings, shrink),
     .help = "Replays shorter and rounder versions of a failing trace, each against a fresh "
             "adapter, and reports the smallest that still fails."},
    {"shrink-replays", OPTION_INTEGER(ShrinkSettings, replays), .initial = "500", .least = 1,
     .greatest = 1e6, .help = "The most replays for one fail."},
    {"shrink-timeout", OPTION_DURATION(ShrinkSettings, seconds), .initial = "2m", .least = 0.001,
     .greatest = 1e8, .help = "The most real time for one fail."},
    {0},
};

const char *result_path(Task *task, const Report *report, const char *trace_path, uint32_t index) {
    bool is_numbered = report->suite && !report->online && strcmp(trace_path, "-") != 0;
    if (!is_numbered)
        return trace_path;
    uint32_t number = report_test_index(report, &report->results.items[index]) + 1;
    return file_path_with(task, trace_path, task_format(task, "%u", number));
}

static const char *inline_trace(Task *task, const Report *report, const TestResult *result,
                                const Trace *trace) {
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    write_replay_members(&writer, report, result);
    write_trace(&writer, "trace", trace);
    write_object_end(&writer);
    return writer.text.bytes;
}

/* The same command is the surest way to the same fail, but may take long to get there. `path` is
 * where the result will be saved, or NULL. */
static const char *command_for(Task *task, const Arguments *arguments, const Report *report,
                               const TestResult *result, const char *path) {
    const Trace *shrunk = result->shrunk ? result->shrunk->trace : NULL;
    const Trace *trace = shrunk ? shrunk : &result->trace;
    if (path && file_can_be_read_back(path))
        return repeat_by_replay(task, arguments,
                                shrunk ? file_path_with(task, path, "shrunk") : path);
    if ((shrunk || report->results.count > 1) && trace->steps.count <= INLINE_STEPS)
        return repeat_by_replay(task, arguments, inline_trace(task, report, result, trace));
    return repeat_by_rerun(task, arguments, report->suite && result->test ? result->name : NULL);
}

void fail_follow_up(Task *task, Task *work, const FailContext *context, Report *report,
                    uint32_t index) {
    const ShrinkSettings *settings = context->settings;
    TestResult *result = &report->results.items[index];
    if (settings->shrink)
        shrink_result(work, result, context->specification, context->run,
                      (ShrinkBounds){(uint32_t)settings->replays, settings->seconds});
    const char *path =
        context->trace_path ? result_path(task, report, context->trace_path, index) : NULL;
    result->command = command_for(task, context->arguments, report, result, path);
}

void fails_write_shrunk(Task *task, const Report *report, const char *trace_path) {
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        const char *path = result_path(task, report, trace_path, at);
        if (!result->shrunk || !result->shrunk->trace || !file_can_be_read_back(path))
            continue;
        JsonWriter writer = {.text = {.task = task}, .indented = true};
        write_shrunk(&writer, NULL, report, result);
        text_add_char(&writer.text, '\n');
        file_write(task, file_path_with(task, path, "shrunk"), writer.text.bytes,
                   writer.text.length);
    }
}
