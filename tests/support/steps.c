#include "tests/support/steps.h"

#include <string.h>

#include "tests/support/testing.h"

Ticks ticks(const char *decimal) {
    Ticks value = 0;
    assert_int_equal(ticks_parse(decimal, &value), TICKS_OK);
    return value;
}

Trace trace_of(Task *task, const char *text) {
    Trace trace = {0};
    while (*(text += strspn(text, " "))) {
        size_t colon = strcspn(text, ":"), end = strcspn(text, " ");
        Step step = {ticks(task_substring(task, text, colon)),
                     end > colon + 1 ? task_substring(task, text + colon + 1, end - colon - 1)
                                     : NULL};
        VECTOR_PUSH(task, trace.steps, step);
        text += end;
    }
    return trace;
}
