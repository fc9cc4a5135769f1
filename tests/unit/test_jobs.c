/* The job pool: results, limits, cancellation, reuse, and what a stop or a crash leaves. */
#include <stdio.h>
#include <string.h>

#include "tests/support/models.h"
#include "tests/unit/pool_fixture.h"

static Pool *started_pool(Task *task, uint32_t workers) {
    Pool *pool = pool_fixture_new(task, workers);
    pool_fixture_start(pool);
    return pool;
}

static Id submit_endless(Pool *pool) {
    return submit_job(pool, JOB_SYNTHESIZE, endless_workload(), (JobLimits){0});
}

static const char *summary_of(Pool *pool, Id strategy) {
    Record record;
    assert_true(
        store_get(pool->task, pool->files->store, COLLECTION_STRATEGIES, strategy.text, &record));
    return record.strategy.summary;
}

static void a_job_leaves_a_strategy_and_a_log_line(void **state) {
    Pool *pool = started_pool(*state, 1);
    JobRecord job = solve(pool, counter_workload(*state, 3));
    assert_holds(summary_of(pool, job.strategy), "\"initial_rank\":{\"losses\":0,\"steps\":6}");
    assert_holds(summary_of(pool, job.strategy), job.strategy.text);
    assert_true(job.created <= job.started && job.started <= job.finished);
    assert_holds(pool->last_line, job.id.text);
    assert_holds(pool->last_line, "\"status\":\"succeeded\"");
    assert_int_equal(jobs_counts(pool->jobs).ended[JOB_SUCCEEDED], 1);
    pool_fixture_stop(pool);
    assert_int_equal(pool->endings, 1);
}

static void checks_and_suites_are_jobs_too(void **state) {
    Pool *pool = started_pool(*state, 2);
    Sources sources = {models_case(*state, "conveyor").specification, NULL};
    Id check = submit_job(pool, JOB_CHECK, sources, (JobLimits){0});
    Id cover = submit_job(pool, JOB_COVER_LOCATIONS, sources, (JobLimits){0});
    assert_holds(await_job(pool, check).findings, "\"code\":");
    Record suite;
    assert_true(store_get(*state, pool->files->store, COLLECTION_SUITES,
                          await_job(pool, cover).suite.text, &suite));
    assert_holds(suite.suite.text, "\"cover\":\"locations\"");
    Page page =
        store_list(*state, pool->files->store, COLLECTION_STRATEGIES, (PageRequest){.limit = 99});
    assert_true(page.records.count > 0);
    for (uint32_t at = 0; at < page.records.count; at++) {
        const char *id = page.records.items[at].strategy.id.text;
        assert_holds(suite.suite.text, id);
        Pin *pin = cache_load(*state, pool->cache, id, CACHE_LISTED);
        assert_non_null(pin);
        pin_release(pin);
    }
}

static void a_job_past_a_limit_fails_alone_and_names_the_phase(void **state) {
    Pool *pool = pool_fixture_new(*state, 2);
    pool->options.limits.memory_mb = 2;
    pool_fixture_start(pool);
    Id slow = submit_job(pool, JOB_SYNTHESIZE, endless_workload(), (JobLimits){.seconds = 0.05});
    Id large = submit_job(pool, JOB_SYNTHESIZE, counter_workload(*state, 10000000),
                          (JobLimits){.memory_mb = 1000});
    JobRecord job = await_job(pool, slow);
    assert_int_equal(job.status, JOB_FAILED);
    assert_holds(job.error, "the time limit of 0.05 seconds ran out while ");
    job = await_job(pool, large);
    assert_holds(job.error, "the memory limit of 2 MB ran out while exploring");
    assert_holds(job.error, "\"phase\":\"exploring\"");
    assert_true(job.limits.memory_mb == 2 && !job.strategy.text[0]);
    solve(pool, counter_workload(*state, 3));
    pool_fixture_stop(pool);
}

static void a_fault_of_the_model_comes_with_its_trace(void **state) {
    Pool *pool = started_pool(*state, 1);
    const char *overflowing = models_json(
        *state,
        "{'inputs':['go'],'outputs':[],'declarations':'int[0,1] n;','automata':[{'name':'M',"
        "'initial':'A','locations':[{'name':'A'}],"
        "'edges':[{'from':'A','to':'A','action':'go','update':'n = n + 1'}]}]}");
    Sources sources = {overflowing, "{\"reach\":\"n == 1\"}"};
    JobRecord job = await_job(pool, submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0}));
    assert_holds(job.error, "\"trace\":[{\"delay\":0,\"action\":\"go\"}");
    sources.purpose = "{\"reach\":\"m == 1\"}";
    job = await_job(pool, submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0}));
    assert_holds(job.error, "\"pointer\":\"/purpose/reach\"");
}

static void the_queue_is_bounded_and_any_job_can_be_cancelled(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool->options.queue_length = 2;
    pool_fixture_start(pool);
    Id running = submit_endless(pool);
    await_running(pool, running);
    Id second = submit_endless(pool), third = submit_endless(pool);
    JobRecord job = {0};
    assert_int_equal(jobs_submit(*state, pool->jobs, &job, endless_workload(), (Precompiled){0}),
                     SUBMISSION_QUEUE_FULL);
    JobCounts counts = jobs_counts(pool->jobs);
    assert_true(counts.queued == 2 && counts.running == 1);

    assert_true(jobs_cancel(*state, pool->jobs, second.text, &job) && job.status == JOB_CANCELLED);
    assert_int_equal(jobs_delete(*state, pool->jobs, third.text), DELETION_DONE);
    assert_false(jobs_get(*state, pool->jobs, third.text, &job));
    assert_true(jobs_cancel(*state, pool->jobs, running.text, &job) && job.status == JOB_CANCELLED);
    assert_false(jobs_is_live(pool->jobs, running.text));
    Id done = solve(pool, counter_workload(*state, 3)).id;
    assert_true(jobs_cancel(*state, pool->jobs, done.text, &job) && job.status == JOB_SUCCEEDED);
    assert_int_equal(get_job(pool, running).status, JOB_CANCELLED);
    pool_fixture_stop(pool);
    assert_int_equal(pool->endings, 4);
}

static void a_cancellation_that_races_the_end_has_one_outcome(void **state) {
    Pool *pool = started_pool(*state, 3);
    enum { JOBS = 60 };
    uint64_t succeeded = 0;
    for (int at = 0; at < JOBS; at++) {
        Id id = submit_job(pool, JOB_SYNTHESIZE, counter_workload(*state, at + 1), (JobLimits){0});
        usleep((useconds_t)(at * 100));
        JobRecord answer;
        assert_true(jobs_cancel(*state, pool->jobs, id.text, &answer));
        assert_int_equal(await_job(pool, id).status, answer.status);
        succeeded += answer.status == JOB_SUCCEEDED;
    }
    AWAIT(cache_counts(pool->cache).strategies == succeeded);
    pool_fixture_stop(pool);
    assert_int_equal(pool->endings, JOBS);
    assert_int_equal(store_counts(*state, pool->files->store).records[COLLECTION_STRATEGIES],
                     succeeded);
}

static void a_repeated_job_reuses_the_strategy_while_that_is_sound(void **state) {
    Pool *pool = started_pool(*state, 1);
    Sources sources = counter_workload(*state, 3);
    JobRecord first = solve(pool, sources);
    pool_fixture_stop(pool);
    pool_fixture_start(pool);
    JobRecord again = solve(pool, sources);
    assert_true(again.reused && !first.reused);
    assert_string_equal(again.strategy.text, first.strategy.text);
    assert_false(solve(pool, (Sources){sources.specification, "{\"reach\":\"n == 1\"}"}).reused);
    Id limited = submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){.tester_clocks = 1});
    assert_false(await_job(pool, limited).reused);

    store_delete(*state, pool->files->store, COLLECTION_STRATEGIES, first.strategy.text);
    assert_false(solve(pool, sources).reused);
    pool_fixture_stop(pool);
    fixture_sql(pool->files, "UPDATE chunks SET bytes = zeroblob(length(bytes)) "
                             "WHERE blob IN (SELECT data FROM strategies)");
    pool_fixture_start(pool);
    assert_false(solve(pool, sources).reused);
    assert_true(solve(pool, sources).reused);
}

static void a_repeated_job_waits_for_no_worker_and_no_place_in_the_queue(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool->options.queue_length = 1;
    pool_fixture_start(pool);
    Sources sources = counter_workload(*state, 3);
    JobRecord first = solve(pool, sources);
    await_running(pool, submit_endless(pool));
    submit_endless(pool);
    JobRecord again = get_job(pool, submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0}));
    assert_true(again.status == JOB_SUCCEEDED && again.reused);
    assert_string_equal(again.strategy.text, first.strategy.text);
    assert_true(again.created <= again.started && again.started <= again.finished);
    assert_false(jobs_is_live(pool->jobs, again.id.text));
    assert_holds(pool->last_line, "\"reused\":true");
}

static void a_job_that_repeats_a_waiting_one_ends_with_it(void **state) {
    Pool *pool = started_pool(*state, 1);
    Sources sources = counter_workload(*state, 3);
    Id blocker = submit_endless(pool);
    submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0});
    submit_endless(pool);
    Id again = submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0});
    jobs_delete(*state, pool->jobs, blocker.text);
    assert_true(await_job(pool, again).reused);
}

/* The models differ from the job's text, so that the result shows which the worker took. */
static Id submit_with_other_models(Pool *pool, int text_goal, int models_goal) {
    Precompiled models = {.task = task_child(pool->task)};
    models.model_task = task_child(models.task);
    Sources sources = counter_workload(pool->task, models_goal);
    models.compiled = compile_or_raise(models.model_task, sources.specification, sources.purpose);
    JobRecord job = {.kind = JOB_SYNTHESIZE};
    jobs_submit(pool->task, pool->jobs, &job, counter_workload(pool->task, text_goal), models);
    return job.id;
}

static void a_worker_takes_the_models_that_the_submission_compiled(void **state) {
    Pool *pool = started_pool(*state, 1);
    Id at_once = submit_with_other_models(pool, 1, 4), blocker = submit_endless(pool);
    Id queued = submit_with_other_models(pool, 2, 5);
    jobs_delete(*state, pool->jobs, submit_with_other_models(pool, 3, 6).text);
    jobs_delete(*state, pool->jobs, blocker.text);
    assert_holds(summary_of(pool, await_job(pool, at_once).strategy), "\"steps\":8");
    assert_holds(summary_of(pool, await_job(pool, queued).strategy), "\"steps\":10");
    pool_fixture_stop(pool);
}

static void two_models_with_one_fingerprint_do_not_share_a_strategy(void **state) {
    Pool *pool = started_pool(*state, 1);
    solve(pool, counter_workload(*state, 3));
    solve(pool, counter_workload(*state, 4));
    fixture_sql(pool->files, "UPDATE strategies SET fingerprint = "
                             "(SELECT fingerprint FROM strategies WHERE key = 1)");
    assert_holds(summary_of(pool, solve(pool, counter_workload(*state, 3)).strategy),
                 "\"steps\":6");
}

static void clean_stops_count_against_no_job(void **state) {
    Pool *pool = started_pool(*state, 1);
    Id running = submit_endless(pool);
    Id waiting = submit_job(pool, JOB_SYNTHESIZE, counter_workload(*state, 3), (JobLimits){0});
    for (int stop = 0; stop < 3; stop++) {
        await_running(pool, running);
        assert_int_equal(get_job(pool, waiting).status, JOB_QUEUED);
        pool_fixture_stop(pool);
        pool_fixture_start(pool);
    }
    assert_int_equal(get_job(pool, running).interruptions, 0);
    jobs_delete(*state, pool->jobs, running.text);
    assert_int_equal(await_job(pool, waiting).status, JOB_SUCCEEDED);
}

typedef enum { KILLED_IDLE, KILLED_BUSY, CRASHED_BUSY } Death;

/* Leaves the store as a process would that died while `job` ran, and starts the next. */
static void die(Pool *pool, Id job, Death death) {
    pool_fixture_stop(pool);
    fixture_sql(
        pool->files,
        task_format(pool->task, "UPDATE jobs SET status = 'running', started = %s WHERE id = '%s'",
                    death == KILLED_IDLE ? "(SELECT max(created) FROM jobs)" : "1", job.text));
    if (death == CRASHED_BUSY)
        fclose(fopen(pool->options.crash_note, "w"));
    pool_fixture_start(pool);
}

static void a_suspect_runs_alone_and_is_judged_by_the_evidence(void **state) {
    const struct {
        Death death;
        uint32_t fatal_count;
    } rules[] = {{KILLED_IDLE, 2}, {CRASHED_BUSY, 2}, {KILLED_BUSY, 10}};
    for (size_t rule = 0; rule < COUNT_OF(rules); rule++) {
        Task *task = task_child(*state);
        Pool *pool = pool_fixture_new(task, 2);
        pool->options.crash_note = task_format(task, "%s-crash", pool->files->options.path);
        pool_fixture_start(pool);
        Id suspect = submit_endless(pool), bystander = {0};
        for (uint32_t deaths = 1; deaths < rules[rule].fatal_count; deaths++) {
            die(pool, suspect, rules[rule].death);
            if (deaths == 1)
                bystander =
                    submit_job(pool, JOB_SYNTHESIZE, counter_workload(task, 3), (JobLimits){0});
            await_running(pool, suspect);
            assert_int_equal(get_job(pool, bystander).status, JOB_QUEUED);
        }
        die(pool, suspect, rules[rule].death);
        assert_int_equal(get_job(pool, suspect).status, JOB_FAILED);
        assert_holds(get_job(pool, suspect).error, "not started again");
        assert_int_equal(await_job(pool, bystander).status, JOB_SUCCEEDED);
        task_delete(task);
    }
}

static void a_job_that_cannot_be_recorded_shows_why_and_is_recorded_later(void **state) {
    Pool *pool = started_pool(*state, 1);
    Id first = submit_job(pool, JOB_SYNTHESIZE, endless_workload(), (JobLimits){.seconds = 0.5});
    Id second = submit_job(pool, JOB_SYNTHESIZE, endless_workload(), (JobLimits){.seconds = 0.5});
    limit_file_size(1);
    await_job(pool, first);
    JobRecord job = await_job(pool, second);
    limit_file_size(0);
    assert_int_equal(job.status, JOB_FAILED);
    AWAIT(strcmp(fixture_sql(pool->files, "SELECT count(*) FROM jobs WHERE status = 'failed'"),
                 "2") == 0);
    assert_string_equal(get_job(pool, second).error, job.error);
    solve(pool, counter_workload(*state, 3));
    pool_fixture_stop(pool);
    assert_int_equal(pool->endings, 3);
}

static void a_full_disk_does_not_hide_that_a_job_was_given_up(void **state) {
    Pool *pool = started_pool(*state, 1);
    Id id = submit_endless(pool);
    pool_fixture_stop(pool);
    fixture_sql(pool->files, "UPDATE jobs SET status = 'running', interruptions = 9");
    limit_file_size(1);
    pool_fixture_start(pool);
    JobRecord job = await_job(pool, id);
    limit_file_size(0);
    assert_holds(job.error, "not started again");
    AWAIT(strcmp(fixture_sql(pool->files, "SELECT status FROM jobs"), "failed") == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_job_leaves_a_strategy_and_a_log_line),
        TASK_TEST(checks_and_suites_are_jobs_too),
        TASK_TEST(a_job_past_a_limit_fails_alone_and_names_the_phase),
        TASK_TEST(a_fault_of_the_model_comes_with_its_trace),
        TASK_TEST(the_queue_is_bounded_and_any_job_can_be_cancelled),
        TASK_TEST(a_cancellation_that_races_the_end_has_one_outcome),
        TASK_TEST(a_repeated_job_reuses_the_strategy_while_that_is_sound),
        TASK_TEST(a_repeated_job_waits_for_no_worker_and_no_place_in_the_queue),
        TASK_TEST(a_job_that_repeats_a_waiting_one_ends_with_it),
        TASK_TEST(a_worker_takes_the_models_that_the_submission_compiled),
        TASK_TEST(two_models_with_one_fingerprint_do_not_share_a_strategy),
        TASK_TEST(clean_stops_count_against_no_job),
        TASK_TEST(a_suspect_runs_alone_and_is_judged_by_the_evidence),
        TASK_TEST(a_job_that_cannot_be_recorded_shows_why_and_is_recorded_later),
        TASK_TEST(a_full_disk_does_not_hide_that_a_job_was_given_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
