/* A model whose long wait is interrupted by outputs. */
#ifndef TACTUS_TESTS_CHATTY_H
#define TACTUS_TESTS_CHATTY_H

#include "core/base/task.h"
#include "core/base/text.h"

/* It may tick until it is done. The clock x counts from the last tick, and y from the start. */
static inline const char *chatty(Task *task, const char *invariant, const char *tick,
                                 const char *done) {
    return task_format(
        task,
        "{'inputs': [], 'outputs': ['tick', 'done'], 'clocks': ['x', 'y'], 'automata': [{'name': "
        "'M', "
        "'initial': 'A', 'locations': [{'name': 'A', 'invariant': '%s'}, {'name': 'Done'}], "
        "'edges': ["
        "{'from': 'A', 'to': 'Done', 'action': 'done', 'guard': '%s'},"
        "{'from': 'A', 'to': 'A', 'action': 'tick', 'guard': '%s', 'update': 'x = 0'}]}]}",
        invariant, done, tick);
}

#endif
