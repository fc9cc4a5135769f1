/* /v1/jobs. */
#include "core/base/limits.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"
#include "server/limits.h"

static void write_limits(JsonWriter *writer, JobLimits limits) {
    write_object(writer, "limits");
    write_raw(writer, "seconds", task_format(writer->text.task, "%.15g", limits.seconds));
    write_raw(writer, "memory_mb", task_format(writer->text.task, "%.15g", limits.memory_mb));
    write_integer(writer, "tester_clocks",
                  limits.tester_clocks ? limits.tester_clocks : LIMIT_TESTER_CLOCKS_DEFAULT);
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
    write_id(writer, "specification", job->specification);
    write_id(writer, "purpose", job->purpose);
    write_names(writer, job->names);
    write_limits(writer, job->limits);
    write_time(writer, "created", job->created);
    write_time(writer, "started", job->started);
    write_time(writer, "finished", job->finished);
}

static JobLimits read_limits(const Node *node) {
    const double least = 1e-6, most = 1e18;
    JobLimits limits = {0};
    if (node_type(node) == NODE_ABSENT)
        return limits;
    Node seconds, memory, clocks;
    node_fields(node, (Field[]){{"seconds", &seconds, OPTIONAL},
                                {"memory_mb", &memory, OPTIONAL},
                                {"tester_clocks", &clocks, OPTIONAL},
                                {0}});
    int64_t clock_count = 0;
    node_real(&seconds, least, most, &limits.seconds);
    node_real(&memory, least, most, &limits.memory_mb);
    node_integer(&clocks, 1, LIMIT_TESTER_CLOCKS, &clock_count);
    limits.tester_clocks = (uint32_t)clock_count;
    return limits;
}

static JobKind read_kind(const Node *root, const Node *purpose, const Node *check,
                         const Node *cover) {
    static const char *const covers[] = {"edges", "locations", NULL};
    bool checks = false;
    int covered = 0;
    bool is_clear = node_bool(check, &checks) || node_type(check) == NODE_ABSENT;
    node_choice(cover, covers, &covered);
    bool synthesizes = node_type(purpose) != NODE_ABSENT,
         has_cover = node_type(cover) != NODE_ABSENT;
    if (is_clear && node_type(root) == NODE_OBJECT && synthesizes + checks + has_cover != 1)
        node_error(root, "a job takes exactly one of \"purpose\", \"check\": true and \"cover\"");
    if (has_cover)
        return covered == 0 ? JOB_COVER_EDGES : JOB_COVER_LOCATIONS;
    return checks ? JOB_CHECK : JOB_SYNTHESIZE;
}

static Sources read_job(Exchange *exchange, JobRecord *job) {
    const Node *root = read_body(exchange);
    Node specification, purpose, check, cover, limits;
    node_fields(root, (Field[]){{"specification", &specification, REQUIRED},
                                {"purpose", &purpose, OPTIONAL},
                                {"check", &check, OPTIONAL},
                                {"cover", &cover, OPTIONAL},
                                {"limits", &limits, OPTIONAL},
                                {0}});
    job->kind = read_kind(root, &purpose, &check, &cover);
    job->limits = read_limits(&limits);
    GivenDocument given_specification =
        read_given_document(exchange, &specification, COLLECTION_SPECIFICATIONS);
    GivenDocument given_purpose = read_given_document(exchange, &purpose, COLLECTION_PURPOSES);
    Compiled compiled = {0};
    compile_given(exchange, given_specification.node, given_purpose.node, &compiled);
    refuse_faults(exchange, root->document->diagnostics);
    job->names = compiled_names(exchange->task, &compiled);
    job->specification = given_specification.id;
    job->purpose = given_purpose.id;
    return given_sources(exchange->task, given_specification, given_purpose);
}

void job_create(Exchange *exchange) {
    Jobs *jobs = use_jobs(exchange);
    Record record = {.job = {.status = JOB_QUEUED}};
    Sources sources = read_job(exchange, &record.job);
    exchange_settle(exchange);
    Submission submission = jobs_submit(jobs, &record.job, sources);
    if (submission == SUBMISSION_QUEUE_FULL)
        exchange_refuse(exchange, STATUS_UNAVAILABLE,
                        "the queue is at its limit of %ld jobs (--max-queue); try again later",
                        (long)exchange->service->settings.max_queue);
    if (submission == SUBMISSION_NOT_FOUND)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "the specification or the purpose was deleted meanwhile");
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
