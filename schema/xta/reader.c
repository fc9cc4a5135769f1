#include "schema/xta/reader.h"

#include <string.h>

#include "schema/uppaal/splice.h"
#include "schema/xta/process.h"

/* A model may also have a type or a variable that is called `process`. */
static bool starts_process(const char *text, Token token) {
    if (!token_spells(text, token, "process"))
        return false;
    Token name = lexer_token(text, token.end), next = lexer_token(text, name.end);
    return name.kind == TOKEN_NAME &&
           (token_spells(text, next, "(") || token_spells(text, next, "{"));
}

static bool declares_process(Task *task, const char *text) {
    Token token = lexer_token(text, 0);
    if (token_spells(text, token, "{") || token_spells(text, token, "["))
        return false;
    for (; token.kind != TOKEN_END && !starts_process(text, token);
         token = lexer_token(text, token.end))
        task_check(task);
    return token.kind != TOKEN_END;
}

bool looks_like_xta(Task *task, Bytes bytes) {
    if (bytes.size == 0 || bytes.start[0] == '{' || looks_like_xml(bytes))
        return false;
    Task *scratch = task_child(task);
    bool is_xta = decode_xml(scratch, &bytes, &(Diagnostics){.task = scratch}) &&
                  declares_process(scratch, task_substring(scratch, bytes.start, bytes.size));
    task_delete(scratch);
    return is_xta;
}

/* Within a snippet only \n starts a line, so a lone \r becomes one. */
static const char *with_line_feeds(Task *task, Bytes text) {
    while (text.size >= 3 && memcmp(text.start, "\xEF\xBB\xBF", 3) == 0)
        text = (Bytes){text.start + 3, text.size - 3};
    char *copy = task_substring(task, text.start, text.size);
    for (char *at = copy; (at = strchr(at, '\r')); at++)
        if (at[1] != '\n')
            *at = '\n';
    return copy;
}

/* All that stands before the next process. */
static Snippet take_declarations(XtaCursor *cursor, const char *context) {
    XtaCursor start = *cursor;
    start.reader.context = context;
    while (cursor->token.kind != TOKEN_END && !starts_process(cursor->text, cursor->token))
        xta_advance(cursor);
    return xta_snippet_since(cursor, &start);
}

static void read_network(XtaCursor *cursor, SpecificationSource *source) {
    Task *task = cursor->reader.task;
    source->declarations = take_declarations(cursor, "global declarations");
    Splice system = {.text = {.task = task}};
    while (cursor->token.kind != TOKEN_END) {
        AutomatonSource automaton = xta_read_process(cursor);
        VECTOR_PUSH(task, source->automata, automaton);
        Snippet between = take_declarations(cursor, "system declarations");
        if (between.text && system.text.length > 0)
            text_add_char(&system.text, '\n');
        if (between.text)
            splice_add(&system, &between);
    }
    source->system = splice_snippet(&system);
    if (source->automata.count == 0)
        xta_fail(cursor, (Place){.pointer = cursor->reader.pointer, .line = 1, .column = 1},
                 "this is not a UPPAAL model: it is not XML, and it declares no process as an .xta "
                 "file does, such as process P() { state A; init A; }");
    else if (!source->system.text)
        xta_fail(cursor, xta_place(cursor),
                 task_format(cursor->reader.scratch,
                             "the file declares no system; end it with a line such as system "
                             "%.100s;",
                             source->automata.items[0].name.text));
}

bool xta_read(Task *task, Bytes text, const char *pointer, GivenLists given,
              Diagnostics *diagnostics, SpecificationSource *source) {
    Reader reader = {task, task_child(task), diagnostics, pointer, NULL};
    XtaCursor cursor = xta_cursor(reader, with_line_feeds(reader.scratch, text));
    xta_read_settings(&reader, cursor.text, given, source);
    read_network(&cursor, source);
    task_delete(reader.scratch);
    return !cursor.has_failed;
}
