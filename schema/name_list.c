#include "schema/name_list.h"

#include <ctype.h>

static void add_trimmed(Task *task, Strings *list, const char *start, const char *end) {
    while (start < end && isspace((unsigned char)*start))
        start++;
    while (start < end && isspace((unsigned char)end[-1]))
        end--;
    if (start < end)
        VECTOR_PUSH(task, *list, task_substring(task, start, (size_t)(end - start)));
}

void name_list_add(Task *task, Strings *list, const char *text) {
    VECTOR_RESERVE(task, *list, 1);
    int depth = 0;
    for (const char *at = text;; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (*at == '\0' || (*at == ',' && depth <= 0)) {
            add_trimmed(task, list, text, at);
            text = at + 1;
        }
        if (*at == '\0')
            return;
    }
}
