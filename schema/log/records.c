/* A record is either a step as Tactus writes it, with no keys but "delay", "at" and "action", or a
 * logger's, whose keys are found as a table's columns are. A step may leave its time out, so a slip
 * in a key would pass for no delay at all: among steps an unknown key is an error, and a logger's
 * record must have a time. A list is of the kind of its first record. */
#include "schema/log/records.h"

#include <string.h>

#include "schema/log/heading.h"

enum { REMEMBERED_KEYS = 1000 };

static const char *const STEP_KEYS[] = {"delay", "action", "at"};

typedef struct {
    Column column;
    bool is_of_steps;
} Key;

/* Records repeat their keys, so each is looked into only once. */
typedef struct {
    Task *task;
    Interner names;
    VECTOR(Key) list;
} Keys;

struct Records {
    JsonScanner scanner;
    Keys keys;
    bool is_first, is_by_logger;
};

/* What a record has besides the row's cells. */
typedef struct {
    const char *skipped;   /* the first key that is not a step's, or NULL */
    const char *null_time; /* the key of one, or NULL */
    uint32_t member_count;
    bool is_by_logger[COLUMN_ROLES];
} Remainder;

static const char *after_space(const char *at, const char *end) {
    while (at < end && (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n'))
        at++;
    return at;
}

/* A table's title may stand in square brackets, or after the sign of a comment. */
bool records_recognized(const TextStream *stream) {
    const char *at = after_space(stream->at, stream->end), *end = stream->end;
    if (at < end && (*at == '/' || *at == '#' || *at == '`')) {
        while (at < end && *at != '\n' && *at != '\r')
            at++;
        at = after_space(at, end);
    }
    if (at == end || *at != '[')
        return at == end || *at == '{';
    at = after_space(at + 1, end);
    return at == end || strchr("{[]\"'", *at);
}

static bool is_key(Bytes text, const char *key) {
    return text.size == strlen(key) && memcmp(text.start, key, text.size) == 0;
}

static void find_steps(JsonScanner *scanner) {
    for (bool is_first = true; scanner_next_member(scanner, is_first); is_first = false) {
        bool is_trace = is_key(scanner_key(scanner), "trace");
        scanner_colon(scanner);
        if (is_trace && scanner_peek(scanner) == '[')
            return;
        scanner_copy(scanner, NULL, NULL);
    }
}

/* Returns whether records follow. */
static bool open_object(JsonScanner *scanner, LogHeading *heading) {
    Row *row = scanner->row;
    FirstObject object = heading_read(scanner, heading);
    row->list = object == OBJECT_IS_RECORD ? NULL : "/trace";
    if (object == OBJECT_WITHOUT_STEPS || row->is_unreadable)
        return false;
    stream_rewind(scanner->stream);
    *scanner = (JsonScanner){scanner->stream, row, .line = 1};
    if (object == OBJECT_WITH_STEPS)
        find_steps(scanner);
    return true;
}

Records *records_open(TextStream *stream, Row *row, LogHeading *heading) {
    Records *records = NEW(row->task, Records);
    *records = (Records){{stream, row, .line = 1}, .is_first = true};
    JsonScanner *scanner = &records->scanner;
    const char *first = after_space(stream->at, stream->end);
    if (first == stream->end || *first != '[')
        stream_hold(stream);
    int byte = scanner_peek(scanner);
    if (byte == '{')
        return open_object(scanner, heading) ? records : NULL;
    if (byte == '[')
        row->list = "";
    else if (byte == SCANNER_END)
        row_refuse_text(row, 0, "the text is empty; expected JSON or a table");
    else
        scanner_expect(scanner, '[', "'[' or '{'");
    return row->list ? records : NULL;
}

static const Key *read_key(Records *records) {
    Keys *keys = &records->keys;
    Bytes text = scanner_key(&records->scanner);
    uint32_t id = interner_add(keys->task, &keys->names, text.start, text.size);
    if (id == keys->list.count) {
        const char *name = task_substring(keys->task, text.start, text.size);
        Key key = {column_named(records->scanner.row->options, name, NO_INDEX), false};
        for (size_t i = 0; i < COUNT_OF(STEP_KEYS); i++)
            key.is_of_steps |= strcmp(STEP_KEYS[i], name) == 0;
        VECTOR_PUSH(keys->task, keys->list, key);
    }
    scanner_colon(&records->scanner);
    return &keys->list.items[id];
}

static void read_member(Records *records, Remainder *remainder) {
    Row *row = records->scanner.row;
    const Key *key = read_key(records);
    const Column *column = &key->column;
    if (!key->is_of_steps && !remainder->skipped)
        remainder->skipped = column->name;
    if (column->role == COLUMN_SKIPPED) {
        scanner_copy(&records->scanner, NULL, NULL);
        return;
    }
    JsonValue value = scanner_value(&records->scanner);
    if (value.type == NODE_NULL && column->role <= COLUMN_DELAY)
        remainder->null_time = column->name;
    /* A null action is a silence, which a lesser column must not replace. */
    if ((value.type != NODE_NULL || column->role == COLUMN_ACTION) &&
        columns_offer(&row->columns, column)) {
        row_set_cell(row, column->role, value.text);
        if (column->role == COLUMN_ACTION)
            row->is_silence = value.type == NODE_NULL;
        remainder->is_by_logger[column->role] = !key->is_of_steps;
    }
}

static const char *hint_for(Task *task, const char *key) {
    Spelling spelling = {.wanted = key ? key : ""};
    for (size_t i = 0; key && i < COUNT_OF(STEP_KEYS); i++)
        spelling_offer(&spelling, STEP_KEYS[i]);
    return spelling_hint(task, &spelling);
}

static void refuse_key(const Row *row, const char *key) {
    const char *hint = hint_for(row->task, key);
    row_error(row, key, "unknown key \"%.100s\"%s", key,
              *hint ? hint : "; the keys here are: \"delay\", \"action\", \"at\"");
}

static void check_record(Records *records, const Remainder *remainder) {
    Row *row = records->scanner.row;
    const Columns *columns = &row->columns;
    const LogOptions *options = row->options;
    if (records->is_first || !row->list)
        records->is_by_logger |= options->time_column || options->delay_column ||
                                 options->action_column || remainder->is_by_logger[COLUMN_TIME] ||
                                 remainder->is_by_logger[COLUMN_DELAY] ||
                                 remainder->is_by_logger[COLUMN_ACTION];
    bool has_time = columns_have(columns, COLUMN_TIME) || columns_have(columns, COLUMN_DELAY);
    row->is_foreign = !columns_have(columns, COLUMN_ACTION) && remainder->skipped &&
                      remainder->member_count > (uint32_t)has_time;
    if (row->list && !records->is_by_logger && remainder->skipped)
        refuse_key(row, remainder->skipped);
    else if (!has_time && remainder->null_time)
        row_error(row, remainder->null_time,
                  "expected the time that really passed, but found null");
    else if (!has_time && !columns_have(columns, COLUMN_DATE) &&
             (records->is_by_logger || remainder->skipped) &&
             !(row->is_foreign && options->ignore_unknown))
        row_error(row, NULL, "this record has no time; name its key with %s%s",
                  row_option(row, "time-column"), hint_for(row->task, remainder->skipped));
    else
        row_check_columns(row);
}

static void read_record(Records *records) {
    JsonScanner *scanner = &records->scanner;
    Row *row = scanner->row;
    if (!records->keys.task || records->keys.list.count > REMEMBERED_KEYS) {
        task_delete(records->keys.task);
        records->keys = (Keys){.task = task_child(row->task)};
    }
    row->columns = (Columns){0};
    Remainder remainder = {0};
    for (; scanner_next_member(scanner, remainder.member_count == 0); remainder.member_count++)
        read_member(records, &remainder);
    columns_settle(&row->columns);
    if (!row->is_unreadable)
        check_record(records, &remainder);
}

static bool next_in_list(Records *records) {
    JsonScanner *scanner = &records->scanner;
    Row *row = scanner->row;
    row->index += !records->is_first;
    if (scanner_next_item(scanner, records->is_first))
        return true;
    /* What follows the list in an object was read with the heading. */
    if (!*row->list)
        scanner_expect(scanner, SCANNER_END, "nothing after the list");
    return false;
}

bool records_next(Records *records) {
    JsonScanner *scanner = &records->scanner;
    Row *row = scanner->row;
    if (row->list ? !next_in_list(records) : scanner_peek(scanner) == SCANNER_END)
        return false;
    bool is_object = scanner_peek(scanner) == '{';
    row->line = scanner->line;
    if (is_object || !row->list) {
        read_record(records);
    } else {
        NodeType type = scanner_value(scanner).type;
        if (!row->is_unreadable)
            row_error(row, NULL, "expected an object, but found %s", node_type_name(type));
    }
    records->is_first = false;
    return !row->is_unreadable;
}
