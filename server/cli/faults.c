#include "server/cli/faults.h"

#include <stdio.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/base/text.h"
#include "schema/printable.h"

/* What follows the origin's pointer in `pointer`, or NULL if that is not below it. */
static const char *pointer_below(const char *pointer, const Origin *origin) {
    size_t length = strlen(origin->pointer);
    bool is_below = strncmp(pointer, origin->pointer, length) == 0 &&
                    (pointer[length] == '\0' || pointer[length] == '/');
    return is_below ? pointer + length : NULL;
}

static void add_origin(Text *line, Place *place, const Origins *origins) {
    const Origin *origin = &origins->items[place->line ? origins->count - 1 : 0];
    const char *rest = NULL;
    for (uint32_t i = origins->count; i > 0 && !rest; i--)
        if ((rest = pointer_below(place->pointer, &origins->items[i - 1])))
            origin = &origins->items[i - 1];
    text_add(line, origin->title);
    if (rest && *rest && (origin->kind == ORIGIN_JSON || origin->kind == ORIGIN_LOG)) {
        text_add_format(line, ": %s", rest);
        return;
    }
    if (origin->kind == ORIGIN_LOG && !place->column)
        return;
    /* The form that editors jump to. */
    if (place->line && origin->kind != ORIGIN_OPTION)
        text_add_format(line, ":%u:%u", place->line, place->column);
    place->line = place->column = 0;
}

static void print_list(Task *task, const DiagnosticList *list, const char *severity,
                       const Origins *origins) {
    Text line = {.task = task};
    for (uint32_t i = 0; i < list->count; i++) {
        Diagnostic diagnostic = list->items[i];
        text_clear(&line);
        add_origin(&line, &diagnostic.place, origins);
        text_add_format(&line, ": %s%s", severity, diagnostic_sentence(task, &diagnostic));
        print_line(stderr, "%s", line.bytes);
    }
}

void faults_raise(const Diagnostics *diagnostics, const Origins *origins) {
    uint32_t count = diagnostics->errors.count;
    print_list(diagnostics->task, &diagnostics->errors, "", origins);
    if (count > 0)
        failure_raise(FAILURE_INPUT, "found %u%s fault%s", count,
                      count == LIMIT_DIAGNOSTICS ? " or more" : "", count > 1 ? "s" : "");
}

void faults_print_warnings(const Diagnostics *diagnostics, const Origins *origins) {
    print_list(diagnostics->task, &diagnostics->warnings, "warning: ", origins);
}
