#include "tests/support/testing.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/base/text.h"

int testing_make_task(void **state) {
    *state = task_new(NULL);
    return *state ? 0 : -1;
}

int testing_delete_task(void **state) {
    task_delete(*state);
    return 0;
}

char *testing_read_file(Task *task, const char *path) {
    FILE *file = fopen(task_format(task, "%s/%s", TACTUS_SOURCE_DIR, path), "rb");
    if (!file)
        fail_msg("cannot open %s", path);
    Text text = {.task = task};
    text_reserve(&text, 0);
    char piece[4096];
    for (size_t length; (length = fread(piece, 1, sizeof piece, file)) > 0;)
        text_add_bytes(&text, piece, length);
    fclose(file);
    return text.bytes;
}

uint32_t testing_seeds(uint32_t usual) {
    const char *effort = getenv("TACTUS_TEST_EFFORT");
    return effort ? usual * (uint32_t)strtoul(effort, NULL, 10) : usual;
}
