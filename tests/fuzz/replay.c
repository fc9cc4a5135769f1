/* Stands in for libFuzzer's main: runs a target once on each file named. */
#include <stdio.h>

#include "server/cli/files.h"
#include "tests/fuzz/fuzzing.h"

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        puts(argv[i]);
        fflush(stdout);
        Task *task = task_new(NULL);
        Bytes file = file_read(task, argv[i]);
        /* A copy without a terminator, so that reading past the end shows. */
        LLVMFuzzerTestOneInput(task_copy(task, file.start, file.size, 1), file.size);
        task_delete(task);
    }
    return argc > 1 ? 0 : 2;
}
