#include "server/cli/online.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "schema/trace.h"
#include "server/cli/progress.h"
#include "server/cli/tests.h"

enum { REDRAW_NANOSECONDS = 200000000, PIECE_BYTES = 1 << 16 };

Inputs online_load(Task *task, const InputSettings *settings, Strings operands) {
    if (tests_are_exported(task, operands.items[0]))
        failure_raise(FAILURE_INPUT, "--online needs a specification, and %s holds exported tests",
                      operands.items[0]);
    InputSettings avoiding = *settings;
    avoiding.default_unaccepted_inputs = UNACCEPTED_AVOID;
    return inputs_load(inputs_limit(task, settings), &avoiding, operands.items[0],
                       operands.count > 1 ? operands.items[1] : NULL);
}

static void show_progress(void *context, const Report *report) {
    int64_t *next = context, now = clock_nanoseconds();
    if (now < *next)
        return;
    *next = now + REDRAW_NANOSECONDS;
    char line[128];
    snprintf(line, sizeof line,
             "online: step %" PRIu64 ", round %" PRIu64 ", %u of %u edges covered",
             report->online->steps, report->online->rounds,
             report_goals_achieved(report, TAKEN_POSSIBLY), report->suite->goals.count);
    progress_show(line);
}

void online_run(Task *task, Task *work, const Inputs *inputs, OnlineRunOptions options,
                const RunOptions *run, Report *report) {
    const PurposeSource *purpose = inputs->compiled.purpose;
    int64_t next_redraw = 0;
    options.name = purpose && purpose->name ? purpose->name : "online";
    options.specification = compiled_specification(&inputs->compiled);
    options.has_purpose = purpose != NULL;
    options.on_step = isatty(STDERR_FILENO) ? show_progress : NULL;
    options.context = &next_redraw;
    run_online(task, work, &options, run, report);
    if (next_redraw > 0)
        progress_show("");
}

typedef struct {
    JsonWriter writer;
    const char *path;
    FILE *stream;
} TraceFile;

static void require_written(const TraceFile *file, bool is_written) {
    if (!is_written)
        failure_raise(FAILURE_SYSTEM, "cannot write %s: %s", file->path, strerror(errno));
}

static void drain(TraceFile *file) {
    Text *text = &file->writer.text;
    require_written(file, fwrite(text->bytes, 1, text->length, file->stream) == text->length &&
                              fflush(file->stream) == 0);
    text_clear(text);
}

static void add_step(void *context, Step step) {
    TraceFile *file = context;
    write_step(&file->writer, NULL, step);
    if (file->writer.text.length >= PIECE_BYTES)
        drain(file);
}

static void close_stream(void *stream) {
    fclose(stream);
}

void online_write_trace(Task *task, const Report *report, const char *path) {
    TraceFile file = {.writer = {.text.task = task, .indented = true},
                      .path = path,
                      .stream = strcmp(path, "-") == 0 ? stdout : fopen(path, "we")};
    require_written(&file, file.stream != NULL);
    if (file.stream != stdout)
        task_defer(task, close_stream, file.stream);
    write_object(&file.writer, NULL);
    write_result_members(&file.writer, report, &report->results.items[0]);
    write_array(&file.writer, "trace");
    spool_visit(report->online->spool, report->online->kept_steps, add_step, &file);
    write_array_end(&file.writer);
    write_object_end(&file.writer);
    text_add_char(&file.writer.text, '\n');
    drain(&file);
}
