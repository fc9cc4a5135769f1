#include "schema/log/scanner.h"

#include <ctype.h>
#include <string.h>

#include "schema/json/tokens.h"

static const JsonValue NO_VALUE = {NODE_ABSENT, {"", 0}};

static void refuse(JsonScanner *scanner, const char *message) {
    TextStream *stream = scanner->stream;
    if (!scanner->row->is_unreadable)
        scanner->row->line = scanner->line;
    row_refuse_text(scanner->row, stream_offset(stream) - scanner->line_offset + 1, "%s", message);
    *stream = (TextStream){.at = stream->end, .end = stream->end, .ended = true};
}

/* Whether the window holds `size` bytes from `at` on, once it has moved if need be. */
static inline bool have(JsonScanner *scanner, size_t size) {
    TextStream *stream = scanner->stream;
    while ((size_t)(stream->end - stream->at) < size) {
        if (stream->fault)
            refuse(scanner, stream->fault);
        if (stream->ended)
            return false;
        stream_extend(stream);
    }
    return true;
}

static bool comes_next(JsonScanner *scanner, const char *word) {
    return have(scanner, strlen(word)) && memcmp(scanner->stream->at, word, strlen(word)) == 0;
}

static int peek_after_space(JsonScanner *scanner) {
    TextStream *stream = scanner->stream;
    while (have(scanner, 1)) {
        char byte = *stream->at;
        if (byte == '\n' || byte == '\r') {
            stream->at += byte == '\r' && comes_next(scanner, "\r\n");
            scanner->line++;
            scanner->line_offset = stream_offset(stream) + 1;
        } else if (byte == '\xEF' && comes_next(scanner, "\xEF\xBB\xBF")) {
            stream->at += 2; /* the byte-order mark of a file that was appended */
        } else if (byte != ' ' && byte != '\t') {
            return scanner->row->is_unreadable ? SCANNER_END : (unsigned char)byte;
        }
        stream->at += stream->at < stream->end;
    }
    return SCANNER_END;
}

int scanner_peek(JsonScanner *scanner) {
    const TextStream *stream = scanner->stream;
    return stream->at < stream->end && (signed char)*stream->at > ' ' ? *stream->at
                                                                      : peek_after_space(scanner);
}

static void refuse_next(JsonScanner *scanner, const char *expected) {
    Task *task = scanner->row->task;
    int byte = scanner_peek(scanner);
    if (scanner->row->is_unreadable)
        return;
    bool is_typographic = byte == 0xE2 && comes_next(scanner, "\xE2\x80");
    const char *found = byte == SCANNER_END ? "the end of the text"
                        : isgraph(byte)     ? task_format(task, "'%c'", byte)
                                            : task_format(task, "the byte 0x%02X", byte);
    refuse(scanner, task_format(task, "not valid JSON: expected %s, but found %s%s", expected,
                                found, token_hint(is_typographic ? '\'' : (char)byte)));
}

static bool take(JsonScanner *scanner, int byte) {
    bool is_next = scanner_peek(scanner) == byte;
    scanner->stream->at += is_next && byte != SCANNER_END;
    return is_next;
}

void scanner_expect(JsonScanner *scanner, int byte, const char *what) {
    if (!take(scanner, byte))
        refuse_next(scanner, what);
}

static bool next_within(JsonScanner *scanner, bool is_first, const char brackets[2]) {
    task_check(scanner->row->task);
    if (is_first) {
        scanner_expect(scanner, brackets[0], brackets[0] == '[' ? "'['" : "'{'");
        return !take(scanner, brackets[1]) && !scanner->row->is_unreadable;
    }
    if (take(scanner, brackets[1]))
        return false;
    scanner_expect(scanner, ',', brackets[0] == '[' ? "',' or ']'" : "',' or '}'");
    if (scanner_peek(scanner) == brackets[1])
        refuse(scanner, "not valid JSON: no comma may follow the last item");
    return !scanner->row->is_unreadable;
}

bool scanner_next_item(JsonScanner *scanner, bool is_first) {
    return next_within(scanner, is_first, "[]");
}

bool scanner_next_member(JsonScanner *scanner, bool is_first) {
    return next_within(scanner, is_first, "{}");
}

/* Escapes are rare in the strings that count, so the reader of documents does this. A string that
 * it refuses stays as it is written, and so names nothing. */
static Bytes unescape(JsonScanner *scanner, Bytes quoted) {
    Task *scratch = task_child(scanner->row->task);
    Text *text = &scanner->unescaped;
    text->task = scanner->row->task;
    text_clear(text);
    Node node;
    const char *string = NULL;
    if (node_parse(scratch, quoted, "", &(Diagnostics){.task = scratch}, &node) &&
        node_string(&node, &string))
        text_add(text, string);
    else
        text_add_bytes(text, quoted.start + 1, quoted.size - 2);
    task_delete(scratch);
    return (Bytes){text->bytes, text->length};
}

static JsonValue read_string(JsonScanner *scanner, bool is_wanted) {
    TextStream *stream = scanner->stream;
    bool has_escape = false;
    size_t continuations = 0;
    for (size_t size = 1; have(scanner, size + 1); size++) {
        char byte = stream->at[size];
        if (byte > '"' && byte != '\\')
            continue;
        if (byte == '"') {
            Bytes quoted = {stream->at, size + 1};
            stream->at += quoted.size;
            scanner->line_offset += continuations;
            return (JsonValue){NODE_STRING, has_escape && is_wanted
                                                ? unescape(scanner, quoted)
                                                : (Bytes){quoted.start + 1, size - 1}};
        }
        if (byte == '\n' || byte == '\r')
            break;
        continuations += (byte & 0xC0) == 0x80;
        has_escape |= byte == '\\';
        size += byte == '\\';
    }
    refuse(scanner, "not valid JSON: this string is not closed on its line");
    return NO_VALUE;
}

static JsonValue read_word(JsonScanner *scanner) {
    static const JsonValue WORDS[] = {
        {NODE_NULL, {"null", 4}}, {NODE_BOOL, {"true", 4}}, {NODE_BOOL, {"false", 5}}};
    TextStream *stream = scanner->stream;
    size_t size = 0;
    while (have(scanner, size + 1) && token_is_in_number(stream->at[size]))
        size++;
    if (scanner->row->is_unreadable)
        return NO_VALUE;
    if (token_is_number((Bytes){stream->at, size})) {
        stream->at += size;
        return (JsonValue){NODE_NUMBER, {stream->at - size, size}};
    }
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (comes_next(scanner, WORDS[i].text.start)) {
            stream->at += WORDS[i].text.size;
            return WORDS[i];
        }
    refuse_next(scanner, size ? "a number such as 0.5" : "a value");
    return NO_VALUE;
}

Bytes scanner_key(JsonScanner *scanner) {
    if (scanner_peek(scanner) == '"')
        return read_string(scanner, true).text;
    refuse_next(scanner, "a key");
    return NO_VALUE.text;
}

void scanner_colon(JsonScanner *scanner) {
    scanner_expect(scanner, ':', "':'");
}

/* `writer` may be NULL. */
static void pass_value(JsonScanner *scanner, JsonWriter *writer, const char *key, int depth);

static void pass_array(JsonScanner *scanner, JsonWriter *writer, const char *key, int depth) {
    if (writer)
        write_array(writer, key);
    for (bool is_first = true; scanner_next_item(scanner, is_first); is_first = false)
        pass_value(scanner, writer, NULL, depth + 1);
    if (writer)
        write_array_end(writer);
}

static const char *kept(JsonWriter *writer, Bytes text) {
    return writer ? task_substring(writer->text.task, text.start, text.size) : NULL;
}

static void pass_object(JsonScanner *scanner, JsonWriter *writer, const char *key, int depth) {
    if (writer)
        write_object(writer, key);
    for (bool is_first = true; scanner_next_member(scanner, is_first); is_first = false) {
        const char *member = kept(writer, scanner_key(scanner));
        scanner_colon(scanner);
        pass_value(scanner, writer, member, depth + 1);
    }
    if (writer)
        write_object_end(writer);
}

static void pass_value(JsonScanner *scanner, JsonWriter *writer, const char *key, int depth) {
    int byte = scanner_peek(scanner);
    if ((byte == '[' || byte == '{') && depth >= LIMIT_JSON_DEPTH) {
        refuse(scanner, task_format(scanner->row->task,
                                    "arrays and objects nest deeper than the limit of %d",
                                    LIMIT_JSON_DEPTH));
    } else if (byte == '[' || byte == '{') {
        (byte == '[' ? pass_array : pass_object)(scanner, writer, key, depth);
    } else {
        JsonValue value = byte == '"' ? read_string(scanner, writer) : read_word(scanner);
        if (writer)
            (byte == '"' ? write_string : write_raw)(writer, key, kept(writer, value.text));
    }
}

JsonValue scanner_value(JsonScanner *scanner) {
    int byte = scanner_peek(scanner);
    if (byte != '[' && byte != '{')
        return byte == '"' ? read_string(scanner, true) : read_word(scanner);
    pass_value(scanner, NULL, NULL, 1);
    return byte == '[' ? (JsonValue){NODE_ARRAY, {"[...]", 5}}
                       : (JsonValue){NODE_OBJECT, {"{...}", 5}};
}

void scanner_copy(JsonScanner *scanner, JsonWriter *writer, const char *key) {
    pass_value(scanner, writer, key, 1);
}
