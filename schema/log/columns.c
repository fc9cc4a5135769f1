#include "schema/log/columns.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

/* In lower case, without spaces or punctuation. */
static const struct {
    const char *word;
    ColumnRole role;
    bool is_weak;
} WORDS[] = {
    {"time", COLUMN_TIME, false},       {"timestamp", COLUMN_TIME, false},
    {"at", COLUMN_TIME, false},         {"datetime", COLUMN_TIME, false},
    {"t", COLUMN_TIME, true},           {"ts", COLUMN_TIME, true},
    {"elapsed", COLUMN_TIME, true},     {"elapsedtime", COLUMN_TIME, true},
    {"eventtime", COLUMN_TIME, true},   {"epoch", COLUMN_TIME, true},
    {"unixtime", COLUMN_TIME, true},    {"date", COLUMN_DATE, false},
    {"delay", COLUMN_DELAY, false},     {"action", COLUMN_ACTION, false},
    {"event", COLUMN_ACTION, false},    {"eventname", COLUMN_ACTION, true},
    {"eventtype", COLUMN_ACTION, true}, {"actionname", COLUMN_ACTION, true},
    {"signal", COLUMN_ACTION, true},    {"name", COLUMN_ACTION, true},
    {"message", COLUMN_ACTION, true},   {"msg", COLUMN_ACTION, true},
};

static const struct {
    const char *word;
    Duration unit;
} UNITS[] = {
    {"ns", 1},
    {"nanoseconds", 1},
    {"us", 1000},
    {"usec", 1000},
    {"\xC2\xB5s", 1000},
    {"\xCE\xBCs", 1000},
    {"\xB5s", 1000},
    {"microseconds", 1000},
    {"ms", DURATION_MILLISECOND},
    {"msec", DURATION_MILLISECOND},
    {"millis", DURATION_MILLISECOND},
    {"milliseconds", DURATION_MILLISECOND},
    {"s", DURATION_SECOND},
    {"sec", DURATION_SECOND},
    {"secs", DURATION_SECOND},
    {"seconds", DURATION_SECOND},
    {"min", 60 * DURATION_SECOND},
    {"minutes", 60 * DURATION_SECOND},
    {"h", 3600 * DURATION_SECOND},
    {"hours", 3600 * DURATION_SECOND},
};

typedef struct {
    char letters[LONGEST_NAME + 1]; /* empty if the name is longer */
    size_t last_word;               /* where that starts */
} FoldedName;

static FoldedName fold(const char *name) {
    FoldedName folded = {0};
    size_t length = 0;
    unsigned char before = ' ';
    for (const unsigned char *at = (const unsigned char *)name; *at; before = *at++) {
        if (*at < 0x80 && !isalnum(*at))
            continue;
        if (length == LONGEST_NAME)
            return (FoldedName){0};
        if ((before < 0x80 && !isalnum(before)) || (islower(before) && isupper(*at)))
            folded.last_word = length;
        folded.letters[length++] = (char)tolower(*at);
    }
    return folded;
}

static Duration unit_of_folded(const char *word) {
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (strcmp(UNITS[i].word, word) == 0)
            return UNITS[i].unit;
    return 0;
}

Duration column_unit(const char *word) {
    return unit_of_folded(fold(word).letters);
}

uint32_t column_position(const char *option) {
    size_t digits = option ? strspn(option, "0123456789") : 0;
    return digits > 0 && digits < 9 && !option[digits] ? (uint32_t)strtoul(option, NULL, 10) - 1
                                                       : NO_INDEX;
}

static bool option_names(const char *option, const Column *column) {
    if (column->position != NO_INDEX && column_position(option) != NO_INDEX)
        return column_position(option) == column->position;
    return option && strcasecmp(option, column->name) == 0;
}

static void recognize(Column *column, const char *word) {
    for (size_t i = 0; i < COUNT_OF(WORDS) && column->role == COLUMN_SKIPPED; i++)
        if (WORDS[i].word[0] == word[0] && strcmp(WORDS[i].word, word) == 0) {
            column->role = WORDS[i].role;
            column->is_weak = WORDS[i].is_weak;
        }
}

static Column column_by_name(const char *name, uint32_t position) {
    Column column = {name, position, COLUMN_SKIPPED, false, 0};
    FoldedName folded = fold(name);
    recognize(&column, folded.letters);
    char *last = folded.letters + folded.last_word;
    if (column.role != COLUMN_SKIPPED)
        return column;
    column.unit = unit_of_folded(last);
    if (column.unit || strcmp(last, "utc") == 0) {
        *last = '\0';
        recognize(&column, folded.letters);
    }
    return column;
}

Column column_named(const LogOptions *options, const char *name, uint32_t position) {
    Column column = column_by_name(name, position);
    const char *named[] = {[COLUMN_TIME] = options->time_column,
                           [COLUMN_DELAY] = options->delay_column,
                           [COLUMN_ACTION] = options->action_column};
    for (ColumnRole role = 0; role < COUNT_OF(named); role++)
        if (option_names(named[role], &column))
            return (Column){name, position, role, false, column.unit};
    bool is_timing = column.role == COLUMN_TIME || column.role == COLUMN_DELAY;
    if (is_timing ? named[COLUMN_TIME] || named[COLUMN_DELAY]
                  : column.role == COLUMN_ACTION && named[COLUMN_ACTION])
        column.role = COLUMN_SKIPPED;
    return column;
}

bool columns_offer(Columns *columns, const Column *column) {
    if (column->role == COLUMN_SKIPPED)
        return false;
    Column *chosen = &columns->chosen[column->role];
    if (!chosen->name || (chosen->is_weak && !column->is_weak)) {
        *chosen = *column;
        columns->rivals[column->role] = NULL;
        return true;
    }
    if (chosen->is_weak == column->is_weak)
        columns->rivals[column->role] = column->name;
    return false;
}

void columns_settle(Columns *columns) {
    Column *time = &columns->chosen[COLUMN_TIME];
    if (columns_have(columns, COLUMN_DELAY) && time->is_weak) {
        *time = (Column){0};
        columns->rivals[COLUMN_TIME] = NULL;
    }
}
