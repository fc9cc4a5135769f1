/* For tests of what is stored: stores in scratch directories, and a look behind their interface. */
#ifndef TACTUS_TESTS_DATABASES_H
#define TACTUS_TESTS_DATABASES_H

#include <unistd.h>

#include "server/store/store.h"
#include "tests/support/testing.h"

/* A path in a directory of its own, which goes with `task`. */
const char *database_path(Task *task);

/* Runs statements on a connection of its own, and gives the first value of the last row, or "". */
const char *database_sql(Task *task, const char *path, const char *sql);

/* Asserts SQLite's own checks, and that every blob is whole and counts its holders rightly. */
void assert_database_sound(Task *task, const char *path);

/* A hash of a file's bytes, to show that it has not changed. */
uint64_t file_hash(Task *task, const char *path);

/* Until this is called with 0, no file of this process can grow past `bytes`: a full disk. */
void limit_file_size(size_t bytes);

/* Asserts that body(context) raises a failure of this kind whose message holds `words`. */
void assert_raises(void (*body)(void *context), void *context, FailureKind kind, const char *words);

/* Waits for what another thread or process is about to bring about. */
#define AWAIT(condition)                                                                           \
    for (int64_t patience = clock_nanoseconds() + INT64_C(120000000000); !(condition);             \
         usleep(2000))                                                                             \
    assert_true(clock_nanoseconds() < patience)

#endif
