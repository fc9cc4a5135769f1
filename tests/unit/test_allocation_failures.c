/* Each allocation of a small job fails in turn. Nothing may crash or leak, the job must either say
 * that memory ran out or succeed, and the next job must work. */
#include <limits.h>

#include "tests/support/models.h"
#include "tests/unit/pool_fixture.h"

/* Sooner than AWAIT would notice: there are thousands of these jobs. */
static void post_ending(void *context, const char *id) {
    (void)id;
    sem_post(context);
}

/* Each allocation up to the `thorough`th fails, and then ever fewer. */
static void fail_allocations(Task *task, JobKind kind, Sources sources, long thorough) {
    sem_t ended;
    sem_init(&ended, 0, 0);
    Pool *pool = pool_fixture_new(task, 1);
    pool->options.ended = post_ending;
    pool->options.log = NULL;
    pool->options.context = &ended;
    pool_fixture_start(pool);
    long failures = 0, allocation = 1;
    for (bool reached = true; reached; allocation += 1 + allocation / thorough) {
        pool->task = task_child(task);
        pool->budget.allocations_left = allocation;
        Id id = submit_job(pool, kind, sources, (JobLimits){0});
        assert_int_equal(sem_wait(&ended), 0);
        /* Threads that allocate at the same moment may count it down past zero. */
        reached = atomic_exchange(&pool->budget.allocations_left, 0) <= 0;
        JobRecord job = get_job(pool, id);
        if (job.status == JOB_FAILED) {
            assert_true(reached);
            assert_holds(job.error, "out_of_memory");
            failures++;
        } else {
            assert_int_equal(job.status, JOB_SUCCEEDED);
            store_delete(pool->task, pool->files->store, COLLECTION_STRATEGIES, job.strategy.text);
        }
        task_delete(pool->task);
    }
    print_message("about %ld allocations; %ld failed the job\n", allocation, failures);
    assert_true(failures > 50);
    assert_int_equal(cache_counts(pool->cache).strategies, 0);
    pool_fixture_stop(pool);
    assert_database_sound(task, pool->files->options.path);
}

static void fail_each_allocation(Task *task, JobKind kind, Sources sources) {
    fail_allocations(task, kind, sources, LONG_MAX);
}

static Sources case_sources(Task *task, const char *name) {
    Case found = models_case(task, name);
    return (Sources){found.specification, found.purpose};
}

static void of_a_deterministic_job(void **state) {
    fail_each_allocation(*state, JOB_SYNTHESIZE, case_sources(*state, "forced-output"));
}

static void of_a_nondeterministic_job(void **state) {
    fail_each_allocation(*state, JOB_SYNTHESIZE, case_sources(*state, "two-resets"));
}

static void of_a_uppaal_job(void **state) {
    fail_each_allocation(*state, JOB_SYNTHESIZE, uppaal_workload());
}

static void of_a_check(void **state) {
    fail_each_allocation(*state, JOB_CHECK,
                         (Sources){counter_workload(*state, 1).specification, NULL});
}

static void of_a_suite(void **state) {
    fail_each_allocation(*state, JOB_COVER_EDGES,
                         (Sources){counter_workload(*state, 1).specification, NULL});
}

static const char ticker[] =
    "{\"inputs\": [], \"outputs\": [\"tick\"], \"automata\": [{\"name\": \"M\", \"initial\": \"A\","
    "\"locations\": [{\"name\": \"A\"}, {\"name\": \"B\"}],"
    "\"edges\": [{\"from\": \"A\", \"to\": \"B\", \"action\": \"tick\"}]}]}";

static void of_a_suite_for_faults(void **state) {
    fail_allocations(*state, JOB_COVER_FAULTS, (Sources){ticker, NULL}, 30);
}

static void of_a_question_of_conformance(void **state) {
    fail_each_allocation(*state, JOB_CONFORMANCE, (Sources){ticker, ticker});
}

typedef struct {
    Task *task;
    Cache *cache;
    Id id;
} Loading;

static void load_and_release(void *context) {
    const Loading *loading = context;
    pin_release(cache_load(loading->task, loading->cache, loading->id.text, CACHE_LISTED));
}

static void of_loading_a_strategy(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool_fixture_start(pool);
    Id id = solve(pool, uppaal_workload()).strategy;
    pool_fixture_stop(pool);
    pool_fixture_start(pool);
    long allocation = 0;
    for (bool loaded = false; !loaded;) {
        assert_int_equal(pool->budget.memory_used, 0);
        pool->budget.allocations_left = ++allocation;
        Loading loading = {task_new(&pool->budget), pool->cache, id};
        Failure failure;
        loaded = failure_catch(load_and_release, &loading, &failure);
        task_delete(loading.task);
        assert_true(loaded || failure.kind == FAILURE_MEMORY);
    }
    assert_true(allocation > 50 && cache_counts(pool->cache).strategies == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(of_a_deterministic_job),
        TASK_TEST(of_a_nondeterministic_job),
        TASK_TEST(of_a_uppaal_job),
        TASK_TEST(of_a_check),
        TASK_TEST(of_a_suite),
        TASK_TEST(of_a_suite_for_faults),
        TASK_TEST(of_a_question_of_conformance),
        TASK_TEST(of_loading_a_strategy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
