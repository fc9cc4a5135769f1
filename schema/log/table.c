/* The header is the first line that names a time and an action under one of the separators, which
 * settles the separator too. All above it is a title. Below it, rows are split as RFC 4180 says,
 * with any line ends and with spaces around the cells. Whatever could shift a cell into another
 * column, or swallow rows, is an error. */
#include "schema/log/table.h"

#include <string.h>

static const char SEPARATORS[] = "\t;,|";

struct Table {
    TextStream *stream;
    Row *row;
    char separator;
    bool stops[256]; /* the bytes at which an unquoted cell may end */
    uint64_t next_line;
    VECTOR(Bytes) cells; /* of the row, without quotes or spaces; they point into the window */
    uint32_t width;      /* of the header */
    bool has_rows;
};

typedef enum { SPLIT_WHOLE, SPLIT_NEEDS_MORE, SPLIT_OPEN_QUOTE, SPLIT_AFTER_QUOTE } SplitStatus;

/* A row being split. */
typedef struct {
    const char *at, *end;
    bool is_last; /* nothing follows `end` */
    uint64_t line_ends;
} Split;

static void use_separator(Table *table, char separator) {
    memset(table->stops, 0, sizeof table->stops);
    table->separator = separator;
    table->stops[(unsigned char)separator] = table->stops['\r'] = table->stops['\n'] = true;
    table->stops['('] = separator == ',';
}

/* Control characters, the no-break space, and the byte-order mark of a file that was appended. */
static size_t blank_length(const char *at, size_t size, bool from_end) {
    static const Bytes WIDE[] = {{"\xC2\xA0", 2}, {"\xEF\xBB\xBF", 3}};
    unsigned char byte = (unsigned char)at[from_end ? size - 1 : 0];
    for (size_t i = 0; byte >= 0x80 && i < COUNT_OF(WIDE); i++)
        if (size >= WIDE[i].size &&
            memcmp(at + (from_end ? size - WIDE[i].size : 0), WIDE[i].start, WIDE[i].size) == 0)
            return WIDE[i].size;
    return byte <= ' ';
}

static Bytes trimmed(const char *start, const char *end) {
    for (size_t blank; start < end && (blank = blank_length(start, end - start, false));)
        start += blank;
    for (size_t blank; start < end && (blank = blank_length(start, end - start, true));)
        end -= blank;
    return (Bytes){start, (size_t)(end - start)};
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

/* The commas of move(1,2) separate nothing, though few loggers would quote them. */
static const char *after_values(const char *open, const char *end) {
    const char *at = open + 1;
    while (at < end && (*at == ',' || *at == '-' || (*at >= '0' && *at <= '9')))
        at++;
    return at < end && *at == ')' ? at : open + 1;
}

static Bytes split_plain(const Table *table, Split *split) {
    const char *start = split->at, *at = start;
    for (;; at = after_values(at, split->end)) {
        while (at < split->end && !table->stops[(unsigned char)*at])
            at++;
        if (at == split->end || *at != '(')
            break;
    }
    split->at = at;
    return trimmed(start, at);
}

/* A doubled quote stays doubled: no time and no action holds one. */
static SplitStatus split_quoted(const Table *table, Split *split, Bytes *cell) {
    const char *start = split->at + 1, *at = start;
    for (; at < split->end && (*at != '"' || (at + 1 < split->end && at[1] == '"')); at++) {
        split->line_ends += *at == '\r' || (*at == '\n' && at[-1] != '\r');
        at += *at == '"';
    }
    if (at == split->end)
        return split->is_last ? SPLIT_OPEN_QUOTE : SPLIT_NEEDS_MORE;
    *cell = trimmed(start, at);
    split->at = at + 1;
    return split_plain(table, split).size == 0 ? SPLIT_WHOLE : SPLIT_AFTER_QUOTE;
}

static SplitStatus pass_line_end(Split *split) {
    if (split->end - split->at < 2 && !split->is_last)
        return SPLIT_NEEDS_MORE;
    if (split->at < split->end)
        split->at += split->at + 1 < split->end && memcmp(split->at, "\r\n", 2) == 0 ? 2 : 1;
    split->line_ends++;
    return SPLIT_WHOLE;
}

static SplitStatus split_row(Table *table, Split *split) {
    for (table->cells.count = 0;; split->at++) {
        while (split->at < split->end && *split->at == ' ')
            split->at++;
        Bytes cell;
        SplitStatus status = SPLIT_WHOLE;
        if (split->at < split->end && *split->at == '"')
            status = split_quoted(table, split, &cell);
        else
            cell = split_plain(table, split);
        if (status != SPLIT_WHOLE)
            return split->at == split->end && !split->is_last ? SPLIT_NEEDS_MORE : status;
        VECTOR_PUSH(table->row->task, table->cells, cell);
        if (split->at == split->end || is_line_end(*split->at))
            return pass_line_end(split);
    }
}

static Split rest_of(const TextStream *stream) {
    return (Split){stream->at, stream->end, stream->ended && !stream->fault, 0};
}

/* Returns false, with an error, if the text breaks off. */
static bool read_more(Table *table) {
    if (table->stream->fault) {
        row_refuse_text(table->row, 0, "%s", table->stream->fault);
        return false;
    }
    stream_extend(table->stream);
    return true;
}

static bool is_at_end(const TextStream *stream) {
    return stream->at == stream->end && stream->ended && !stream->fault;
}

static void pass(Table *table, const Split *split) {
    table->stream->at = split->at;
    table->next_line += split->line_ends;
}

/* Finds the next line, whatever its quotes. `split` is what passing it would do. */
static bool find_line(Table *table, Bytes *line, Split *split) {
    table->row->line = table->next_line;
    do {
        if (is_at_end(table->stream))
            return false;
        *split = rest_of(table->stream);
        while (split->at < split->end && !is_line_end(*split->at))
            split->at++;
        *line = (Bytes){table->stream->at, (size_t)(split->at - table->stream->at)};
        if (pass_line_end(split) == SPLIT_WHOLE)
            return true;
    } while (read_more(table));
    return false;
}

static bool split_line(Table *table, Bytes line, char separator) {
    use_separator(table, separator);
    return split_row(table, &(Split){line.start, line.start + line.size, true, 0}) == SPLIT_WHOLE;
}

static Columns columns_of_cells(Task *task, const Table *table) {
    Columns columns = {0};
    for (uint32_t at = 0; at < table->cells.count; at++) {
        Bytes cell = table->cells.items[at];
        Column column =
            column_named(table->row->options, task_substring(task, cell.start, cell.size), at);
        columns_offer(&columns, &column);
    }
    columns_settle(&columns);
    return columns;
}

static bool has_timing(const Columns *columns) {
    return columns_have(columns, COLUMN_TIME) || columns_have(columns, COLUMN_DELAY);
}

/* A title may well say "Name, Date". */
static bool is_header(const Columns *columns, const LogOptions *options) {
    bool has_date = columns_have(columns, COLUMN_DATE) && !columns->chosen[COLUMN_ACTION].is_weak &&
                    !options->time_column && !options->delay_column;
    return columns_have(columns, COLUMN_ACTION) && (has_timing(columns) || has_date);
}

/* The line that came nearest to a header, for the error. */
typedef struct {
    uint64_t line;
    bool has_timing;
} HalfHeader;

static bool try_header(Table *table, Bytes line, HalfHeader *half) {
    Row *row = table->row;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        if (!split_line(table, line, *separator) || table->cells.count < 2)
            continue;
        Task *names = task_child(row->task);
        row->columns = columns_of_cells(names, table);
        if (is_header(&row->columns, row->options))
            return true;
        if (!half->line &&
            (has_timing(&row->columns) || columns_have(&row->columns, COLUMN_ACTION)))
            *half = (HalfHeader){row->line, has_timing(&row->columns)};
        task_delete(names);
    }
    return false;
}

static void refuse_header(Row *row, HalfHeader half, bool is_yaml) {
    const LogOptions *options = row->options;
    const char *timing = options->time_column ? options->time_column : options->delay_column;
    const char *named = half.has_timing ? options->action_column : timing;
    row->line = half.line ? half.line : 1;
    if (is_yaml && !half.line)
        row_refuse_text(row, 0, YAML_CURE);
    else if (!half.line)
        row_refuse_text(row, 0,
                        "this is neither JSON nor a table with a header such as \"time,action\"; "
                        "give the columns' names or numbers with %s and %s",
                        row_option(row, "time-column"), row_option(row, "action-column"));
    else if (named)
        row_error(row, NULL, "the header has no column \"%.100s\"", named);
    else
        row_error(row, NULL, "the header has no column for the %s; name it with %s",
                  half.has_timing ? "action, such as \"action\" or \"event\""
                                  : "time, such as \"time\", \"timestamp\" or \"delay\"",
                  row_option(row, half.has_timing ? "action-column" : "time-column"));
}

static bool has_digit(Bytes cell) {
    for (size_t i = 0; i < cell.size; i++)
        if (cell.start[i] >= '0' && cell.start[i] <= '9')
            return true;
    return false;
}

static ColumnRole timing_role(const Columns *columns) {
    return columns_have(columns, COLUMN_TIME)    ? COLUMN_TIME
           : columns_have(columns, COLUMN_DELAY) ? COLUMN_DELAY
                                                 : COLUMN_DATE;
}

static Bytes cell_of(const Table *table, ColumnRole role) {
    const Column *column = &table->row->columns.chosen[role];
    return column->name && column->position < table->cells.count
               ? table->cells.items[column->position]
               : (Bytes){"", 0};
}

/* Where options number the columns, the line that has them may be a row already. */
static bool is_first_row(const Table *table) {
    const LogOptions *options = table->row->options;
    return column_position(options->time_column ? options->time_column : options->delay_column) !=
               NO_INDEX &&
           column_position(options->action_column) != NO_INDEX &&
           has_digit(cell_of(table, timing_role(&table->row->columns)));
}

Table *table_open(TextStream *stream, Row *row) {
    bool is_yaml = looks_like_yaml((Bytes){stream->at, (size_t)(stream->end - stream->at)});
    Table *table = NEW(row->task, Table);
    *table = (Table){.stream = stream, .row = row, .next_line = 1};
    HalfHeader half = {0};
    Bytes line;
    for (Split split; table->next_line <= LIMIT_LOG_TITLE_LINES && find_line(table, &line, &split);
         pass(table, &split)) {
        task_check(row->task);
        if (!try_header(table, line, &half))
            continue;
        table->width = table->cells.count;
        if (!is_first_row(table))
            pass(table, &split);
        return row_check_columns(row) ? table : NULL;
    }
    if (!row->is_unreadable)
        refuse_header(row, half, is_yaml);
    return NULL;
}

char table_separator(const Table *table) {
    return table->separator;
}

/* Or the fence of a table that was copied from Markdown. */
static bool is_comment(const TextStream *stream) {
    return stream->end - stream->at >= 2 &&
           (memcmp(stream->at, "# ", 2) == 0 || memcmp(stream->at, "``", 2) == 0);
}

static bool read_cells(Table *table) {
    Row *row = table->row;
    while (!is_at_end(table->stream)) {
        task_check(row->task);
        row->line = table->next_line;
        Split split = rest_of(table->stream);
        Bytes comment;
        if (is_comment(table->stream)) {
            if (!find_line(table, &comment, &split))
                return false;
            pass(table, &split);
            continue;
        }
        SplitStatus status = split_row(table, &split);
        if (status == SPLIT_WHOLE) {
            pass(table, &split);
            return true;
        }
        if (status != SPLIT_NEEDS_MORE)
            row_refuse_text(row, 0, "%s; a quote within a quoted cell is written twice",
                            status == SPLIT_OPEN_QUOTE ? "a quote in this row is never closed"
                                                       : "text follows a cell's closing quote");
        if (status != SPLIT_NEEDS_MORE || !read_more(table))
            return false;
    }
    return false;
}

static bool check_width(const Table *table) {
    uint32_t width = table->cells.count;
    while (width > table->width && table->cells.items[width - 1].size == 0)
        width--;
    if (width > table->width)
        row_error(table->row, NULL,
                  "this row has %u cells, and the header has %u; a cell that holds the separator%s "
                  "needs quotes",
                  width, table->width, table->separator == ',' ? ", as a decimal comma is," : "");
    return width <= table->width;
}

/* Files that were joined, and loggers that start again, repeat it. */
static bool repeats_header(const Row *row, ColumnRole timing) {
    return strcmp(row->cells[timing].bytes, row->columns.chosen[timing].name) == 0 &&
           strcmp(row->cells[COLUMN_ACTION].bytes, row->columns.chosen[COLUMN_ACTION].name) == 0 &&
           !has_digit(bytes_of_string(row->cells[timing].bytes));
}

/* Instruments write a row of units below the header, with a dash where there is none. */
static bool take_units(Table *table, ColumnRole timing) {
    Row *row = table->row;
    const char *word = row->cells[timing].bytes;
    Duration unit = table->has_rows ? 0 : column_unit(word);
    if (unit)
        row->columns.chosen[timing].unit = unit;
    return unit ||
           (!table->has_rows && strcmp(word, "-") == 0 &&
            strspn(row->cells[COLUMN_ACTION].bytes, "-") == row->cells[COLUMN_ACTION].length);
}

bool table_next(Table *table) {
    Row *row = table->row;
    ColumnRole timing = timing_role(&row->columns);
    while (read_cells(table)) {
        for (ColumnRole role = 0; role < COLUMN_SKIPPED; role++)
            if (columns_have(&row->columns, role))
                row_set_cell(row, role, cell_of(table, role));
        if (!check_width(table))
            return true;
        row->is_silence = row->cells[COLUMN_ACTION].length == 0;
        bool is_empty = row->is_silence && row->cells[timing].length == 0;
        if (is_empty || repeats_header(row, timing) || take_units(table, timing))
            continue;
        table->has_rows = true;
        return true;
    }
    return false;
}
