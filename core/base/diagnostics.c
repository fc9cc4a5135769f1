#include "core/base/diagnostics.h"

#include <ctype.h>
#include <string.h>

#include "core/base/limits.h"
#include "core/base/unicode.h"

/* Longer names are compared in this many bytes, from a little before they first differ. */
enum { LONGEST_COMPARED = 48 };

static bool is_listed(const DiagnosticList *list, Place place, const char *message) {
    for (uint32_t i = 0; i < list->count; i++) {
        const Diagnostic *known = &list->items[i];
        if (known->place.line == place.line && known->place.column == place.column &&
            strcmp(known->place.pointer, place.pointer) == 0 &&
            strcmp(known->message, message) == 0)
            return true;
    }
    return false;
}

static PRINTF_LIKE(4, 0) void add(Task *task, DiagnosticList *list, Place place, const char *format,
                                  va_list arguments) {
    if (list->count >= LIMIT_DIAGNOSTICS)
        return;
    Text message = {.task = task};
    text_add_format_list(&message, format, arguments);
    place.pointer = place.pointer ? place.pointer : "";
    if (is_listed(list, place, message.bytes)) {
        task_free(task, message.bytes);
        return;
    }
    place.pointer = task_string(task, place.pointer);
    place.context = place.context ? task_string(task, place.context) : NULL;
    VECTOR_PUSH(task, *list, (Diagnostic){.place = place, .message = message.bytes});
}

void diagnostics_error(Diagnostics *diagnostics, Place place, const char *format, ...) {
    diagnostics->error_count++;
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics->task, &diagnostics->errors, place, format, arguments);
    va_end(arguments);
}

void diagnostics_warn(Diagnostics *diagnostics, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics->task, &diagnostics->warnings, place, format, arguments);
    va_end(arguments);
}

void diagnostics_suggest(Diagnostics *diagnostics, Place place, Suggestion suggestion,
                         const char *message) {
    uint32_t count = diagnostics->warnings.count;
    diagnostics_warn(diagnostics, place, "%s", message);
    if (diagnostics->warnings.count > count)
        diagnostics->warnings.items[count].suggestion = suggestion;
}

const char *diagnostic_sentence(Task *task, const Diagnostic *diagnostic) {
    const Place *place = &diagnostic->place;
    Text text = {.task = task};
    if (place->context)
        text_add(&text, place->context);
    if (place->line)
        text_add_format(&text, "%sline %u", text.length ? ", " : "", place->line);
    if (place->column)
        text_add_format(&text, "%scolumn %u", text.length ? ", " : "", place->column);
    text_add_format(&text, "%s%s", text.length ? ": " : "", diagnostic->message);
    return text.bytes;
}

static size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

/* Insertions, deletions, changes and swaps of neighbours; a change of case is free. */
static size_t edit_distance(const char *from, size_t rows, const char *to, size_t columns) {
    unsigned char cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                bool differ =
                    tolower((unsigned char)from[i - 1]) != tolower((unsigned char)to[j - 1]);
                best =
                    least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            }
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                best = least(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[rows][columns];
}

/* The values in café(1) are no part of the name. */
static size_t name_length(const char *name) {
    return strcspn(name, "(");
}

static bool differ_in_normalization(const char *wanted, const char *candidate) {
    if (is_ascii(candidate) || is_ascii(wanted))
        return false;
    NormalForm forms[2];
    unicode_normalize(wanted, name_length(wanted), &forms[0]);
    unicode_normalize(candidate, name_length(candidate), &forms[1]);
    return normal_forms_equal(&forms[0], &forms[1]) &&
           strncmp(wanted, candidate, name_length(wanted)) != 0;
}

/* A name that shares less than half of its letters with another is no misspelling of it. */
void spelling_offer(Spelling *spelling, const char *candidate) {
    if (differ_in_normalization(spelling->wanted, candidate)) {
        spelling->nearest = candidate;
        spelling->distance = 0;
        return;
    }
    size_t common = 0;
    while (candidate[common] && candidate[common] == spelling->wanted[common])
        common++;
    if (candidate[common] == spelling->wanted[common])
        *spelling = (Spelling){.wanted = spelling->wanted, .nearest = candidate};
    size_t skipped = common > LONGEST_COMPARED / 2 ? common - LONGEST_COMPARED / 2 : 0;
    size_t wanted = strnlen(spelling->wanted + skipped, LONGEST_COMPARED);
    size_t offered = strnlen(candidate + skipped, LONGEST_COMPARED);
    size_t ceiling = spelling->nearest ? spelling->distance : wanted / 3 + 2;
    if (wanted + ceiling <= offered || offered + ceiling <= wanted)
        return;
    size_t distance =
        edit_distance(spelling->wanted + skipped, wanted, candidate + skipped, offered);
    if (distance < ceiling && 2 * distance <= (wanted > offered ? wanted : offered)) {
        spelling->nearest = candidate;
        spelling->distance = distance;
    }
}

/* Characters beyond ASCII may look alike, or not show at all. */
const char *spelling_hint(Task *task, const Spelling *spelling) {
    const char *wanted = spelling->wanted, *nearest = spelling->nearest;
    /* A name that is spelt right has some other fault. */
    if (!nearest || strcmp(nearest, wanted) == 0)
        return "";
    const char *hint = task_format(task, "; did you mean \"%s\"?", nearest);
    if (is_ascii(wanted) && is_ascii(nearest))
        return hint;
    Text difference = {.task = task};
    uint32_t count =
        unicode_add_difference(&difference, task_substring(task, nearest, name_length(nearest)),
                               task_substring(task, wanted, name_length(wanted)));
    if (differ_in_normalization(wanted, nearest))
        return task_format(task, "%s It is in another Unicode normalization, with %s", hint,
                           difference.bytes);
    return count == 1 ? task_format(task, "%s It has %s", hint, difference.bytes) : hint;
}
