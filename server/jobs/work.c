#include "server/jobs/work.h"

#include "core/mutate/fault_suite.h"
#include "schema/compile.h"
#include "schema/conformance.h"
#include "schema/findings.h"
#include "schema/suite.h"
#include "server/jobs/reuse.h"
#include "server/jobs/texts.h"
#include "server/store/results.h"

static SynthesisOptions synthesis_options(const Work *work) {
    return (SynthesisOptions){work->job->limits.tester_clocks, cores_available(), work->cores};
}

/* The result lives in `task`. The models compiled when the job was submitted, but if those are not
 * at hand, that may have been under another version. */
static Compiled compile(Work *work, Task *task, Sources sources) {
    const Precompiled *models = &work->models;
    if (models->task && task_move(models->model_task, task, task_budget(task))) {
        for (uint32_t at = 0; at < models->warnings.count; at++)
            VECTOR_PUSH(work->task, work->diagnostics.warnings, models->warnings.items[at]);
        return models->compiled;
    }
    Compiled compiled;
    if (!compile_texts(task, sources.specification, sources.purpose, &work->diagnostics, &compiled))
        failure_raise(FAILURE_INPUT, "%s",
                      diagnostic_sentence(work->task, &work->diagnostics.errors.items[0]));
    return compiled;
}

static void begin_storing(const Work *work) {
    budget_check(task_budget(work->task));
    budget_enter(task_budget(work->task), "storing");
}

static void succeed(Work *work, JobResults results) {
    Progress progress = progress_of(task_budget(work->task));
    progress.phase = "done";
    work->job->progress = progress_text(work->task, &progress);
    work->job->status = JOB_SUCCEEDED;
    work->stored = store_end_job(work->task, work->store, work->job, results);
}

typedef struct {
    const Work *work;
    Id id;
} Offer;

static void withdraw_unless_stored(void *resource) {
    const Offer *offer = resource;
    if (!offer->work->stored)
        cache_withdraw(offer->work->cache, offer->id.text);
}

/* The strategy is in the cache before anyone learns its id, so its first move loads nothing. */
static void offer_strategy(Work *work, const Id *id, Task *holder, const Strategy *strategy) {
    Offer *offer = NEW(work->task, Offer);
    *offer = (Offer){work, *id};
    task_defer(work->task, withdraw_unless_stored, offer);
    cache_offer(work->cache, id->text, holder, strategy);
}

static void synthesize(Work *work, Sources sources) {
    const char *fingerprint = job_fingerprint(work->task, sources, work->job->limits);
    work->job->strategy = find_reusable(work->task, work->store, work->cache, fingerprint, sources);
    work->job->reused = work->job->strategy.text[0] != '\0';
    if (work->job->reused) {
        succeed(work, (JobResults){0});
        return;
    }
    Task *holder = task_child(work->task), *model_task = task_child(holder);
    Compiled compiled = compile(work, model_task, sources);
    Strategy *strategy =
        strategy_synthesize(holder, compiled_specification(&compiled), synthesis_options(work));
    if (!strategy->system)
        task_delete(model_task);
    begin_storing(work);
    NewStrategy prepared = prepare_strategy(work->task, strategy, &work->diagnostics.warnings);
    prepared.fingerprint = fingerprint;
    work->job->strategy = prepared.id;
    offer_strategy(work, &prepared.id, holder, strategy);
    succeed(work, (JobResults){&prepared, 1, NULL});
}

static void check(Work *work, Sources sources) {
    Compiled compiled = compile(work, work->task, sources);
    CheckReport report = check_model(work->task, compiled.model);
    begin_storing(work);
    JsonWriter findings = {.text = {.task = work->task}}, notes = findings;
    write_findings(&findings, NULL, &report);
    write_check_notes(&notes, NULL, &report);
    work->job->findings = text_string(&findings.text);
    work->job->notes = text_string(&notes.text);
    succeed(work, (JobResults){0});
}

static void store_suite(Work *work, const Suite *suite) {
    begin_storing(work);
    succeed(work, prepare_suite(work->task, suite, &work->diagnostics.warnings, &work->job->suite));
}

static void cover(Work *work, Sources sources, Cover goals) {
    Compiled compiled = compile(work, work->task, sources);
    store_suite(work, suite_synthesize(work->task, compiled_specification(&compiled), goals,
                                       synthesis_options(work)));
}

/* Faults and conformance are both judged with `avoid`, unless the specification says otherwise. */
static const SpecificationSource *read_avoiding(Work *work, const char *specification) {
    Compiled compiled = compile(work, work->task, (Sources){specification, NULL});
    return specification_defaulting_to(work->task, compiled.specification, UNACCEPTED_AVOID);
}

static void cover_faults(Work *work, Sources sources) {
    Record stored;
    if (!store_get(work->task, work->store, COLLECTION_JOBS, work->job->id.text, &stored))
        return;
    const Suite *suite =
        fault_suite_synthesize(work->task, read_avoiding(work, sources.specification),
                               stored.job.tolerance, synthesis_options(work));
    JsonWriter result = {.text = {.task = work->task}};
    write_object(&result, NULL);
    write_object(&result, "faults");
    write_fault_counts(&result, suite);
    write_object_end(&result);
    if (suite->faults->warning)
        write_string(&result, "warning", suite->faults->warning);
    write_object_end(&result);
    work->job->result = text_string(&result.text);
    store_suite(work, suite);
}

static void decide_conformance(Work *work, Sources sources) {
    Task *task = work->task;
    const SpecificationSource *source = read_avoiding(work, sources.specification);
    Conformance found = conformance_decide(
        task, specification_as_program(task, read_or_raise(task, sources.purpose)),
        specification_compile(task, source), work->job->limits.tester_clocks);
    /* No check of the budget here: that it ran out is an answer too. */
    budget_enter(task_budget(task), "storing");
    JsonWriter result = {.text = {.task = task}};
    write_conformance(&result, NULL, &found, source->unaccepted_inputs);
    work->job->result = text_string(&result.text);
    succeed(work, (JobResults){0});
}

void work_do(Work *work) {
    budget_enter(task_budget(work->task), "reading");
    Sources sources;
    if (!store_get_sources(work->task, work->store, COLLECTION_JOBS, work->job->id.text, &sources))
        return;
    JobKind kind = work->job->kind;
    if (kind == JOB_SYNTHESIZE)
        synthesize(work, sources);
    else if (kind == JOB_CHECK)
        check(work, sources);
    else if (kind == JOB_CONFORMANCE)
        decide_conformance(work, sources);
    else if (kind == JOB_COVER_FAULTS)
        cover_faults(work, sources);
    else
        cover(work, sources, kind == JOB_COVER_EDGES ? COVER_EDGES : COVER_LOCATIONS);
}
