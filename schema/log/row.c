#include "schema/log/row.h"

#include <inttypes.h>
#include <string.h>

void row_set_cell(Row *row, ColumnRole role, Bytes text) {
    Text *cell = &row->cells[role];
    cell->length = 0;
    text_add_bytes(cell, text.start, text.size);
    /* What follows a zero byte must not go unseen. */
    for (char *zero = cell->bytes; (zero = memchr(zero, 0, cell->bytes + text.size - zero));)
        *zero = '?';
}

static Place place_of_line(const Row *row) {
    if (row->line <= UINT32_MAX)
        return (Place){.line = (uint32_t)row->line};
    return (Place){.context = task_format(row->task, "line %" PRIu64, row->line)};
}

static Place place_of_key(const Row *row, const char *key) {
    if (!row->list)
        return place_of_line(row);
    Document document = {.base = task_format(row->task, "%s/%" PRIu64, row->list, row->index)};
    Node step = {.document = &document}, member = {NULL, &document, &step, key, 0, false};
    return (Place){.pointer = node_pointer(row->task, key ? &member : &step),
                   .context =
                       row->line > 1 ? task_format(row->task, "line %" PRIu64, row->line) : NULL};
}

#define FORMAT_MESSAGE(message, format)                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    text_add_format_list(message, format, arguments);                                              \
    va_end(arguments)

void row_error(const Row *row, const char *key, const char *format, ...) {
    Text message = {.task = row->task};
    FORMAT_MESSAGE(&message, format);
    diagnostics_error(row->diagnostics, place_of_key(row, key), "%s", message.bytes);
}

void row_warn(const Row *row, const char *format, ...) {
    Text message = {.task = row->task};
    FORMAT_MESSAGE(&message, format);
    diagnostics_warn(row->diagnostics, place_of_key(row, NULL), "%s", message.bytes);
}

void row_refuse_text(Row *row, uint64_t column, const char *format, ...) {
    if (row->is_unreadable)
        return;
    Text message = {.task = row->task};
    FORMAT_MESSAGE(&message, format);
    Place place = place_of_line(row);
    place.column = place.line && column <= UINT32_MAX ? (uint32_t)column : 0;
    /* The faults before it may be no more than its signs. */
    row->diagnostics->errors.count = 0;
    diagnostics_error(row->diagnostics, place, "%s", message.bytes);
    row->is_unreadable = true;
}

const char *row_option(const Row *row, const char *name) {
    if (!row->options->is_request)
        return task_format(row->task, "--%s", name);
    char *parameter = task_format(row->task, "the parameter %s", name);
    for (char *dash = parameter; (dash = strchr(dash, '-'));)
        *dash = '_';
    return parameter;
}

static bool refuse_rivals(const Row *row, const char *one, const char *other, const char *what,
                          const char *option) {
    if (row->list && strcmp(one, other) == 0)
        row_error(row, other, "duplicate key \"%.100s\"; keep one of its values", other);
    else
        row_error(row, other, "both \"%.100s\" and \"%.100s\" could be the %s; choose one with %s",
                  one, other, what, row_option(row, option));
    return false;
}

bool row_check_columns(const Row *row) {
    static const char *const NAMES[][2] = {[COLUMN_TIME] = {"time", "time-column"},
                                           [COLUMN_DELAY] = {"delay", "delay-column"},
                                           [COLUMN_ACTION] = {"action", "action-column"},
                                           [COLUMN_DATE] = {"date", "time-column"}};
    const Columns *columns = &row->columns;
    for (ColumnRole role = 0; role < COLUMN_SKIPPED; role++)
        if (columns->rivals[role])
            return refuse_rivals(row, columns->chosen[role].name, columns->rivals[role],
                                 NAMES[role][0], NAMES[role][1]);
    if (!columns_have(columns, COLUMN_TIME) || !columns_have(columns, COLUMN_DELAY))
        return true;
    const char *time = columns->chosen[COLUMN_TIME].name;
    row_error(row, time, "a step has \"%.100s\" or \"%.100s\", not both; choose one with %s or %s",
              columns->chosen[COLUMN_DELAY].name, time, row_option(row, "delay-column"),
              row_option(row, "time-column"));
    return false;
}
