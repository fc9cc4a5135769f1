/* The memory that jobs and cached strategies share, and what happens when it runs out. */
#include <string.h>

#include "core/base/thread.h"
#include "tests/support/exercise.h"
#include "tests/support/models.h"
#include "tests/unit/pool_fixture.h"

static bool is_cached(Pool *pool, Id id, CacheScope scope) {
    Pin *pin = cache_find(pool->cache, id.text, scope);
    pin_release(pin);
    return pin != NULL;
}

static Pin *load(Pool *pool, Id id) {
    Pin *pin = cache_load(pool->task, pool->cache, id.text, CACHE_LISTED);
    assert_non_null(pin);
    return pin;
}

/* Stores strategies of about equal size, and starts again with an empty cache for `room` of them.
 */
static void fill(Pool *pool, Id *ids, int count, double room) {
    pool_fixture_start(pool);
    for (int at = 0; at < count; at++)
        ids[at] = solve(pool, counter_workload(pool->task, 500 + at)).strategy;
    pool_fixture_stop(pool);
    pool_fixture_start(pool);
    pin_release(load(pool, ids[0]));
    pool->cache_size = (size_t)(room * (double)cache_counts(pool->cache).bytes);
    pool_fixture_stop(pool);
    pool_fixture_start(pool);
}

static void the_cache_keeps_the_pinned_and_the_latest_used(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    Id ids[5];
    fill(pool, ids, 5, 3.5);
    Pin *pinned = load(pool, ids[0]);
    const int order[] = {1, 2, 1, 3};
    for (size_t at = 0; at < COUNT_OF(order); at++)
        pin_release(load(pool, ids[order[at]]));
    const bool kept[] = {true, true, false, true, false};
    for (int at = 0; at < 5; at++)
        assert_int_equal(is_cached(pool, ids[at], CACHE_LISTED), kept[at]);
    CacheCounts counts = cache_counts(pool->cache);
    assert_true(counts.loads == 4 && counts.evictions == 1 && counts.bytes <= pool->cache_size);
    pin_release(pinned);
    assert_null(cache_load(*state, pool->cache, "no such id", CACHE_FOR_RUN));
    pool_fixture_stop(pool);
}

static void a_deleted_strategy_serves_only_its_runs(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool_fixture_start(pool);
    Id id = solve(pool, counter_workload(*state, 3)).strategy;
    RunRecord run = add_run(pool->files, id);
    Pin *pin = load(pool, id);
    const char *before = exercise_strategy(*state, pin_strategy(pin), 1);
    store_delete(*state, pool->files->store, COLLECTION_STRATEGIES, id.text);
    assert_true(!is_cached(pool, id, CACHE_LISTED) && is_cached(pool, id, CACHE_FOR_RUN));
    pin_release(pin);
    assert_int_equal(cache_counts(pool->cache).strategies, 0);
    assert_null(cache_load(*state, pool->cache, id.text, CACHE_LISTED));
    pin = cache_load(*state, pool->cache, id.text, CACHE_FOR_RUN);
    assert_string_equal(exercise_strategy(*state, pin_strategy(pin), 1), before);
    assert_false(is_cached(pool, id, CACHE_LISTED));
    pin_release(pin);
    store_delete(*state, pool->files->store, COLLECTION_RUNS, run.id.text);
    assert_null(cache_load(*state, pool->cache, id.text, CACHE_FOR_RUN));
}

static void a_loaded_strategy_has_its_system_again(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool_fixture_start(pool);
    Id id = solve(pool, uppaal_workload()).strategy;
    const char *answers[2];
    for (int start = 0; start < 2; start++) {
        Pin *pin = load(pool, id);
        assert_non_null(pin_strategy(pin)->system);
        answers[start] = exercise_strategy(*state, pin_strategy(pin), 1);
        pin_release(pin);
        assert_int_equal(cache_counts(pool->cache).loads, start);
        pool_fixture_stop(pool);
        pool_fixture_start(pool);
    }
    assert_string_equal(answers[0], answers[1]);
}

enum { USERS = 6, SHARED = 4 };

typedef struct {
    Cache *cache;
    const Id *ids;
    int seed, faults;
} User;

static void *use_strategies(void *context) {
    User *user = context;
    for (int round = 0; round < 40; round++) {
        int which = (round / 2 + user->seed / 3) % SHARED;
        Task *task = task_new(NULL);
        Pin *pin = cache_load(task, user->cache, user->ids[which].text, CACHE_LISTED);
        const Strategy *strategy = pin_strategy(pin);
        user->faults +=
            ranks_initial(strategy->ranks, strategy->tester).steps != 2U * (500 + which);
        pin_release(pin);
        task_delete(task);
    }
    return NULL;
}

static void threads_share_a_cache_that_is_too_small(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    Id ids[SHARED];
    fill(pool, ids, SHARED, 1.5);
    User users[USERS];
    pthread_t threads[USERS];
    for (int at = 0; at < USERS; at++) {
        users[at] = (User){pool->cache, ids, at, 0};
        threads[at] = thread_start("user", use_strategies, &users[at]);
    }
    for (int at = 0; at < USERS; at++)
        pthread_join(threads[at], NULL);
    for (int at = 0; at < USERS; at++)
        assert_int_equal(users[at].faults, 0);
    assert_int_equal(cache_counts(pool->cache).strategies, 1);
    pool_fixture_stop(pool);
}

static void the_cache_gives_way_before_a_job_fails(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    pool_fixture_start(pool);
    solve(pool, counter_workload(*state, 2000));
    pool->memory = pool->budget.memory_peak * 3 / 2;
    pool_fixture_stop(pool);
    pool_fixture_start(pool);
    for (int goal = 2001; cache_counts(pool->cache).evictions == 0; goal++) {
        assert_true(goal < 2040);
        solve(pool, counter_workload(*state, goal));
    }
    assert_true(pool->budget.memory_peak <= pool->memory);
    pool_fixture_stop(pool);
}

static void a_job_that_others_crowded_out_gets_a_turn_alone(void **state) {
    Pool *pool = pool_fixture_new(*state, 2);
    pool->memory = 64 << 20;
    pool_fixture_start(pool);
    Id neighbour = submit_job(pool, JOB_SYNTHESIZE, endless_workload(), (JobLimits){0});
    await_running(pool, neighbour);
    /* This stands for memory that the neighbour holds. */
    assert_null(budget_charge(&pool->budget, 56 << 20));
    Id crowded = submit_job(pool, JOB_SYNTHESIZE, counter_workload(*state, 40000), (JobLimits){0});
    AWAIT(cache_counts(pool->cache).shortages > 0 && jobs_counts(pool->jobs).running <= 1);
    budget_refund(&pool->budget, 56 << 20);
    jobs_delete(*state, pool->jobs, neighbour.text);
    assert_int_equal(await_job(pool, crowded).status, JOB_SUCCEEDED);
    Id hopeless =
        submit_job(pool, JOB_SYNTHESIZE, counter_workload(*state, 9999999), (JobLimits){0});
    assert_holds(await_job(pool, hopeless).error, "the memory limit of 64 MB ran out");
    pool_fixture_stop(pool);
}

typedef struct {
    Pool *pool;
    Id id;
} Wanted;

static void load_and_release(void *context) {
    const Wanted *wanted = context;
    pin_release(cache_load(wanted->pool->task, wanted->pool->cache, wanted->id.text, CACHE_LISTED));
}

static void a_damaged_strategy_is_named_and_spoils_no_other(void **state) {
    Pool *pool = pool_fixture_new(*state, 1);
    Id ids[2];
    fill(pool, ids, 2, 9);
    fixture_sql(pool->files, "UPDATE chunks SET bytes = CAST(substr(bytes, 1, 99) || x'ff' || "
                             "substr(bytes, 101) AS BLOB) "
                             "WHERE blob = (SELECT min(data) FROM strategies)");
    assert_raises(load_and_release, &(Wanted){pool, ids[0]}, FAILURE_SYSTEM, ids[0].text);
    assert_raises(load_and_release, &(Wanted){pool, ids[0]}, FAILURE_SYSTEM, "checksum");
    pin_release(load(pool, ids[1]));
    pool_fixture_stop(pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_cache_keeps_the_pinned_and_the_latest_used),
        TASK_TEST(a_deleted_strategy_serves_only_its_runs),
        TASK_TEST(a_loaded_strategy_has_its_system_again),
        TASK_TEST(threads_share_a_cache_that_is_too_small),
        TASK_TEST(the_cache_gives_way_before_a_job_fails),
        TASK_TEST(a_job_that_others_crowded_out_gets_a_turn_alone),
        TASK_TEST(a_damaged_strategy_is_named_and_spoils_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
