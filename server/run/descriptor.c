#include "server/run/descriptor.h"

#include <unistd.h>

static void close_held(void *holder) {
    if (*(int *)holder >= 0)
        close(*(int *)holder);
}

int *descriptor_holder(Task *task) {
    int *holder = NEW(task, int);
    *holder = -1;
    task_defer(task, close_held, holder);
    return holder;
}
