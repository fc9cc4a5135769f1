/* /v1/jobs. */
#include "core/base/limits.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/job_request.h"
#include "server/limits.h"

static void write_limits(JsonWriter *writer, JobLimits limits) {
    write_object(writer, "limits");
    write_raw(writer, "seconds", task_format(writer->text.task, "%.15g", limits.seconds));
    write_raw(writer, "memory_mb", task_format(writer->text.task, "%.15g", limits.memory_mb));
    write_integer(writer, "tester_clocks",
                  limits.tester_clocks ? limits.tester_clocks : LIMIT_TESTER_CLOCKS_DEFAULT);
    write_object_end(writer);
}

static void write_compared(JsonWriter *writer, const JobRecord *job) {
    write_null(writer, "purpose");
    write_id(writer, "model", job->purpose);
    write_object(writer, "names");
    write_string(writer, "specification", job->names.specification);
    write_null(writer, "purpose");
    write_string(writer, "model", job->names.purpose);
    write_object_end(writer);
}

static void write_job(JsonWriter *writer, const Record *record) {
    const JobRecord *job = &record->job;
    write_id(writer, "id", job->id);
    write_string(writer, "kind", job_kind_name(job->kind));
    write_string(writer, "status", job_status_name(job->status));
    write_raw(writer, "progress", job->progress);
    write_id(writer, "strategy", job->strategy);
    write_id(writer, "suite", job->suite);
    write_bool(writer, "reused", job->reused);
    write_raw(writer, "error", job->error ? job->error : "null");
    if (job->findings)
        write_raw(writer, "findings", job->findings);
    if (job->notes)
        write_raw(writer, "notes", job->notes);
    if (job->result)
        write_members(writer, job->result);
    write_id(writer, "specification", job->specification);
    if (job->kind == JOB_CONFORMANCE) {
        write_compared(writer, job);
    } else {
        write_id(writer, "purpose", job->purpose);
        write_names(writer, job->names);
    }
    if (job->kind == JOB_COVER_FAULTS)
        write_ticks(writer, "tolerance", job->tolerance);
    write_limits(writer, job->limits);
    write_time(writer, "created", job->created);
    write_time(writer, "started", job->started);
    write_time(writer, "finished", job->finished);
}

void job_create(Exchange *exchange) {
    Jobs *jobs = use_jobs(exchange);
    Record record = {.job = {.status = JOB_QUEUED}};
    Precompiled models;
    Sources sources = read_job_request(exchange, &record.job, &models);
    exchange_settle(exchange);
    Submission submission = jobs_submit(exchange->task, jobs, &record.job, sources, models);
    if (submission == SUBMISSION_QUEUE_FULL)
        exchange_refuse(exchange, STATUS_UNAVAILABLE,
                        "the queue is at its limit of %ld jobs (--max-queue); try again later",
                        (long)exchange->service->settings.max_queue);
    if (submission == SUBMISSION_NOT_FOUND)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "the specification or the %s was deleted meanwhile",
                        record.job.kind == JOB_CONFORMANCE ? "model" : "purpose");
    JsonWriter writer = record_json(exchange, write_job, &record);
    reply_created(exchange, STATUS_ACCEPTED, record.job.id, &writer);
}

void job_list(Exchange *exchange) {
    const char *statuses[JOB_STATUS_COUNT + 1] = {0};
    for (JobStatus status = 0; status < JOB_STATUS_COUNT; status++)
        statuses[status] = job_status_name(status);
    PageRequest request = page_request(exchange);
    if (exchange_query(exchange, "status"))
        request.filter = statuses[exchange_query_choice(exchange, "status", statuses)];
    reply_page(exchange, write_job, jobs_list(exchange->task, use_jobs(exchange), request));
}

/* Returns true if the exchange is parked. */
static bool wait_for_end(Exchange *exchange) {
    Service *service = exchange->service;
    double seconds = query_number(exchange, "wait", 0, 0, LIMIT_WAIT_SECONDS);
    uint64_t epoch = polls_epoch(service->polls);
    return seconds > 0 && jobs_is_live(service->jobs, exchange->id) &&
           polls_wait(service->polls, exchange, epoch,
                      exchange->started + (int64_t)(seconds * 1e9));
}

void job_read(Exchange *exchange) {
    if (wait_for_end(exchange))
        return;
    Record record;
    if (!jobs_get(exchange->task, use_jobs(exchange), exchange->id, &record.job))
        refuse_missing(exchange);
    reply_record(exchange, write_job, &record);
}

void job_cancel(Exchange *exchange) {
    Jobs *jobs = use_jobs(exchange);
    exchange_settle(exchange);
    Record record;
    if (!jobs_cancel(exchange->task, jobs, exchange->id, &record.job))
        refuse_missing(exchange);
    reply_record(exchange, write_job, &record);
}

void job_delete(Exchange *exchange) {
    Jobs *jobs = use_jobs(exchange);
    exchange_settle(exchange);
    reply_deletion(exchange, jobs_delete(exchange->task, jobs, exchange->id));
}
