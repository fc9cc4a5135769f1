#include "server/jobs/texts.h"

#include <stdio.h>
#include <string.h>

#include "schema/problem.h"

Progress progress_of(const Budget *budget) {
    Progress progress = {.phase = budget->phase};
    for (ProgressCount count = 0; count < PROGRESS_COUNTS; count++)
        progress.counts[count] = budget->counts[count];
    return progress;
}

const char *progress_text(Task *task, const Progress *progress) {
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    write_string(&writer, "phase", progress->phase);
    for (ProgressCount count = 0; count < PROGRESS_COUNTS; count++)
        write_integer(&writer, progress_count_name(count), (int64_t)progress->counts[count]);
    write_object_end(&writer);
    return text_string(&writer.text);
}

const char *job_problem(Task *task, JobKind kind, const Failure *failure, const char *phase,
                        const DiagnosticList *errors) {
    bool synthesizes = kind != JOB_CHECK;
    Failure worded = *failure;
    size_t length = strlen(worded.message);
    if (phase && (failure->kind == FAILURE_TIME || failure->kind == FAILURE_MEMORY))
        snprintf(worded.message + length, sizeof worded.message - length, " while %s%s", phase,
                 synthesizes ? "; an online run needs no synthesis: give POST /v1/runs the "
                               "specification, or use `tactus run --online`"
                             : "");
    JsonWriter writer = {.text = {.task = task}};
    write_problem(&writer, NULL,
                  &(Problem){.failure = &worded,
                             .errors = errors ? *errors : (DiagnosticList){0},
                             .phase = phase});
    return text_string(&writer.text);
}

static void write_id(JsonWriter *writer, const char *key, const Id *id) {
    if (id->text[0])
        write_string(writer, key, id->text);
}

const char *job_log_line(Task *task, const JobRecord *job, const JobCost *cost) {
    JsonWriter writer = {.text = {.task = task}};
    int64_t start = job->started ? job->started : job->finished;
    write_object(&writer, NULL);
    write_string(&writer, "event", "job");
    write_id(&writer, "id", &job->id);
    write_string(&writer, "kind", job_kind_name(job->kind));
    write_string(&writer, "status", job_status_name(job->status));
    write_integer(&writer, "queued_ms", start - job->created);
    write_integer(&writer, "running_ms", job->finished - start);
    if (cost->memory_peak)
        write_integer(&writer, "memory_bytes", (int64_t)cost->memory_peak);
    write_id(&writer, "strategy", &job->strategy);
    write_id(&writer, "suite", &job->suite);
    if (job->reused)
        write_bool(&writer, "reused", true);
    if (job->interruptions)
        write_integer(&writer, "interruptions", job->interruptions);
    if (cost->phase)
        write_string(&writer, "phase", cost->phase);
    if (cost->failure)
        write_string(&writer, "error", cost->failure->message);
    write_object_end(&writer);
    return text_string(&writer.text);
}
