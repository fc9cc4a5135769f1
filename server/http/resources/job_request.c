#include "server/http/resources/job_request.h"

#include "core/base/limits.h"
#include "core/conform/interfaces.h"
#include "core/suite/suite.h"
#include "schema/times.h"
#include "server/http/resources/models.h"

typedef struct {
    Node specification, purpose, check, cover, model, conforms, tolerance, limits;
} JobRequest;

static bool is_given(const Node *member) {
    return node_type(member) != NODE_ABSENT;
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

static JobKind read_kind(const Node *root, const JobRequest *request) {
    static const JobKind covering[] = {[COVER_EDGES] = JOB_COVER_EDGES,
                                       [COVER_LOCATIONS] = JOB_COVER_LOCATIONS,
                                       [COVER_FAULTS] = JOB_COVER_FAULTS};
    bool checks = false;
    int cover = COVER_EDGES;
    bool is_clear = node_bool(&request->check, &checks) || !is_given(&request->check);
    node_choice(&request->cover, COVER_NAMES, &cover);
    int models = is_given(&request->model) + is_given(&request->conforms);
    if (is_clear && node_type(root) == NODE_OBJECT &&
        is_given(&request->purpose) + checks + is_given(&request->cover) + models != 1)
        node_error(
            root,
            "a job takes exactly one of \"purpose\", \"check\": true, \"cover\" and \"model\"");
    if (is_given(&request->cover))
        return covering[cover];
    if (models > 0)
        return JOB_CONFORMANCE;
    return checks ? JOB_CHECK : JOB_SYNTHESIZE;
}

/* Refuses the request unless both compile and can be compared. */
static GivenDocument read_model(Exchange *exchange, const Node *member,
                                const Compiled *specification, JobRecord *job) {
    GivenDocument given = read_given_document(exchange, member, COLLECTION_SPECIFICATIONS);
    Compiled model = {0};
    if (is_given(given.node))
        compile_nodes(exchange->task, given.node, NULL, &model);
    refuse_faults(exchange, member->document->diagnostics);
    exchange->refusal.place.pointer = node_pointer(exchange->task, member);
    conformance_check_interfaces(exchange->task, model.model, specification->model);
    exchange->refusal.place.pointer = NULL;
    job->names.purpose = compiled_names(exchange->task, &model).specification;
    return given;
}

/* The warnings outlive the request with the models, so they are gathered in their task. */
static Precompiled precompile(Exchange *exchange, Diagnostics *diagnostics,
                              const Node *specification, const Node *purpose) {
    Precompiled models = {0};
    if (diagnostics->error_count > 0 || !is_given(specification)) {
        compile_given(exchange, specification, purpose, &models.compiled);
        return models;
    }
    models.task = task_child(exchange->task);
    models.model_task = task_child(models.task);
    *diagnostics = (Diagnostics){.task = models.task};
    compile_nodes(models.model_task, specification, purpose, &models.compiled);
    models.warnings = diagnostics->warnings;
    /* More may follow, and move the list. */
    models.warnings.items = COPY_ARRAY(models.task, models.warnings.items, models.warnings.count);
    return models;
}

Sources read_job_request(Exchange *exchange, JobRecord *job, Precompiled *models) {
    const Node *root = read_body(exchange);
    JobRequest request;
    node_fields(root, (Field[]){{"specification", &request.specification, REQUIRED},
                                {"purpose", &request.purpose, OPTIONAL},
                                {"check", &request.check, OPTIONAL},
                                {"cover", &request.cover, OPTIONAL},
                                {"model", &request.model, OPTIONAL},
                                {"conforms", &request.conforms, OPTIONAL},
                                {"tolerance", &request.tolerance, OPTIONAL},
                                {"limits", &request.limits, OPTIONAL},
                                {0}});
    job->kind = read_kind(root, &request);
    job->limits = read_limits(&request.limits);
    GivenDocument specification =
        read_given_document(exchange, &request.specification, COLLECTION_SPECIFICATIONS);
    GivenDocument second = read_given_document(exchange, &request.purpose, COLLECTION_PURPOSES);
    *models = precompile(exchange, root->document->diagnostics, specification.node, second.node);
    Compiled compiled = models->compiled;
    job->names = compiled_names(exchange->task, &compiled);
    if (job->kind != JOB_COVER_FAULTS && is_given(&request.tolerance))
        node_error(&request.tolerance, "this is only for a job with \"cover\": \"faults\"");
    else if (compiled.specification)
        read_model_time(&request.tolerance, compiled.specification->time_unit, &job->tolerance);
    if (job->kind == JOB_CONFORMANCE)
        second = read_model(exchange, is_given(&request.model) ? &request.model : &request.conforms,
                            &compiled, job);
    refuse_faults(exchange, root->document->diagnostics);
    job->specification = specification.id;
    job->purpose = second.id;
    return given_sources(exchange->task, specification, second);
}
