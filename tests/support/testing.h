/* What every C test includes first. */
#ifndef TACTUS_TESTS_TESTING_H
#define TACTUS_TESTS_TESTING_H

/* cmocka needs these before it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/base/task.h"

int testing_make_task(void **state);
int testing_delete_task(void **state);

/* A test whose `*state` is a fresh Task without limits. */
#define TASK_TEST(test)                                                                            \
    cmocka_unit_test_setup_teardown(test, testing_make_task, testing_delete_task)

/* The contents of a file of the project, by its path from the root, with a terminator. */
char *testing_read_file(Task *task, const char *path);

/* `usual`, times the whole number in TACTUS_TEST_EFFORT if that is set: how many seeds to try. */
uint32_t testing_seeds(uint32_t usual);

#endif
