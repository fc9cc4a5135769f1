/* Fitting the machine: control groups, the server's default budgets, and a stack that overflows. */
#include "tests/support/testing.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "core/base/machine.h"
#include "core/base/text.h"
#include "core/base/thread.h"
#include "server/cli/serve_defaults.h"
#include "server/jobs/crash_note.h"
#include "server/limits.h"
#include "tests/api/shell.h"
#include "tests/support/databases.h"

/* The script fills a root, in which `put FILE TEXT` writes a file under sys/fs/cgroup. */
static void expect_limits(Task *task, const char *groups, const char *script, int64_t bytes,
                          int64_t cores) {
    Shell shell = shell_new(task);
    shell_expect(
        &shell, 0, "",
        task_format(task,
                    "mkdir -p proc/self; printf '%s' > proc/self/cgroup\n"
                    "put() { f=sys/fs/cgroup/$1; mkdir -p ${f%%/*}; echo \"$2\" > $f; }\n%s",
                    groups, script));
    GroupLimits limits = group_limits_read(shell.server->directory);
    assert_int_equal(limits.memory_bytes, bytes);
    assert_int_equal(limits.cores, cores);
}

static void every_group_above_the_process_limits_it(void **state) {
    const char *unit = "0::/system.slice/tactus.service\\n";
    expect_limits(*state, unit, "", INT64_MAX, INT64_MAX);
    expect_limits(*state, unit,
                  "put system.slice/tactus.service/memory.max 3000\n"
                  "put system.slice/memory.max max; put other.slice/memory.max 1\n"
                  "put system.slice/tactus.service/cpu.max '150000 100000'",
                  3000, 2);
    expect_limits(*state, unit,
                  "put system.slice/tactus.service/memory.max 3000\n"
                  "put system.slice/memory.high 2000; put system.slice/cpu.max '20000 100000'\n"
                  "put system.slice/tactus.service/cpu.max 'max 100000'",
                  2000, 1);
    expect_limits(*state, "", "put memory.max 500", 500, INT64_MAX);
}

static void so_do_groups_of_version_one(void **state) {
    const char *groups = "5:cpuset:/\\n4:memory:/docker/a:b\\n3:cpu,cpuacct:/unit\\n0::/\\n";
    expect_limits(*state, groups,
                  "put memory/docker/a:b/memory.limit_in_bytes 4096\n"
                  "put cpu/unit/cpu.cfs_quota_us 300000; put cpu/unit/cpu.cfs_period_us 100000\n"
                  "put cpu/cpu.cfs_quota_us -1; put cpu/cpu.cfs_period_us 100000",
                  4096, 3);
    /* A container has its own group mounted as the root. */
    expect_limits(*state, groups, "put memory/memory.limit_in_bytes 8192", 8192, INT64_MAX);
}

static int64_t megabytes_in_all(const ServerSettings *settings) {
    return settings->memory_mb + LIMIT_LONG_THREADS * settings->request_memory_mb +
           settings->run_cache_mb + settings->max_uploads_mb +
           (settings->max_connections * (LIMIT_CONNECTION_BYTES + LIMIT_SMALL_BODY_BYTES) >> 20);
}

static void the_default_budgets_fit_into_the_memory(void **state) {
    (void)state;
    for (int64_t megabytes = 64; megabytes < 1 << 20; megabytes += megabytes / 7) {
        ServerSettings settings = {0};
        serve_defaults_apply(&settings, megabytes, 2);
        assert_in_range(megabytes_in_all(&settings), megabytes / 2, megabytes * 7 / 8);
        assert_true(settings.max_body_mb <= settings.max_uploads_mb);
    }
    ServerSettings roomy = {0}, given = {.max_body_mb = 100};
    serve_defaults_apply(&roomy, 8192, 2);
    assert_int_equal(roomy.max_body_mb, 32);
    assert_int_equal(roomy.max_uploads_mb, 256);
    assert_int_equal(roomy.max_connections, 4096);
    assert_int_equal(roomy.request_memory_mb, 1024);
    assert_int_equal(roomy.run_cache_mb, 128);
    serve_defaults_apply(&given, 1024, 2);
    assert_int_equal(given.max_uploads_mb, 100);
    assert_true(megabytes_in_all(&given) <= 1024 * 7 / 8);
}

static void *overflow(void *deeper) {
    volatile char frame[1024] = {1};
    void *(*volatile again)(void *) = overflow;
    return frame[0] && again(deeper) && frame[1] ? deeper : NULL;
}

static void an_overflowing_stack_leaves_the_crash_note(void **state) {
    for (int is_in_thread = 0; is_in_thread < 2; is_in_thread++) {
        const char *note = database_path(*state);
        pid_t child = fork();
        if (child == 0) {
            setrlimit(RLIMIT_CORE, &(struct rlimit){0});
            setrlimit(RLIMIT_STACK, &(struct rlimit){8 << 20, 8 << 20});
            signal(SIGSEGV, SIG_DFL);
            crash_note_arm(*state, note);
            if (is_in_thread)
                pthread_join(thread_start("overflow", overflow, NULL), NULL);
            else
                overflow(NULL);
            _exit(0);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
        assert_true(crash_note_exists(note));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_group_above_the_process_limits_it),
        TASK_TEST(so_do_groups_of_version_one),
        TASK_TEST(the_default_budgets_fit_into_the_memory),
        TASK_TEST(an_overflowing_stack_leaves_the_crash_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
