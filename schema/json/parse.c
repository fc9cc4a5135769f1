/* Parsing, on jansson.
 *
 * jansson keeps numbers as doubles, which cannot hold every time. So a first pass, which also
 * bounds the nesting, puts each number's offset in its place, and nodes read the user's own digits.
 *
 * While jansson parses, its memory comes from the document's task: it is bounded by the budget,
 * costs a pointer's increment, and needs no freeing. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/interner.h"
#include "schema/json/node.h"
#include "schema/json/tokens.h"

static _Thread_local Task *parsing_task;

/* This may raise through jansson, whose parser holds nothing but this memory. That is safer than
 * returning NULL, after which its lexer reads on in a token that it has cut short. */
static void *allocate(size_t size) {
    if (!parsing_task)
        return malloc(size);
    task_check(parsing_task);
    return task_alloc(parsing_task, size, 1);
}

static void release(void *block) {
    if (!parsing_task)
        free(block);
}

/* Both settings are global, and must be made before any thread starts. */
__attribute__((constructor)) static void prepare_jansson(void) {
    json_object_seed(0);
    json_set_alloc_funcs(allocate, release);
}

typedef struct {
    Bytes text;
    size_t flags;
    json_error_t *error;
    json_t *value;
} Loading;

static void run_jansson(void *context) {
    Loading *loading = context;
    loading->value = json_loadb(loading->text.start, loading->text.size,
                                loading->flags | JSON_DECODE_ANY, loading->error);
}

static json_t *load(Task *task, Bytes text, size_t flags, json_error_t *error) {
    Loading loading = {.text = text, .flags = flags, .error = error};
    Failure failure;
    parsing_task = task;
    bool finished = failure_catch(run_jansson, &loading, &failure);
    parsing_task = NULL;
    if (!finished)
        failure_pass_on(&failure);
    return loading.value;
}

static Place place_of_offset(const Document *document, size_t offset) {
    Place top = {.pointer = document->base, .line = 1, .column = 1};
    return place_after(top, (Bytes){document->text.start, offset});
}

/* The first pass. A malformed number stays, for jansson to refuse. */
static bool replace_numbers(const Document *document, Bytes *result) {
    Bytes text = document->text;
    JsonWriter copy = {.text = {.task = document->task}};
    size_t copied = 0;
    int64_t depth = 0;
    for (size_t at = 0, end = 0; at < text.size; at = end) {
        char byte = text.start[at];
        end = at + 1;
        if (byte == '"') {
            end = token_string_end(text, at);
        } else if (byte == ']' || byte == '}') {
            depth--;
        } else if ((byte == '[' || byte == '{') && ++depth > LIMIT_JSON_DEPTH) {
            diagnostics_error(document->diagnostics, place_of_offset(document, at),
                              "arrays and objects nest deeper than the limit of %d",
                              LIMIT_JSON_DEPTH);
            return false;
        } else if (byte == '-' || token_is_digit(byte)) {
            end = token_number_end(text, at);
            if (!token_is_number((Bytes){text.start + at, end - at}))
                continue;
            text_add_bytes(&copy.text, text.start + copied, at - copied);
            copy.after_value = false;
            write_integer(&copy, NULL, (int64_t)at);
            copied = end;
        }
    }
    if (copied > 0)
        text_add_bytes(&copy.text, text.start + copied, text.size - copied);
    *result = copied > 0 ? (Bytes){copy.text.bytes, copy.text.length} : text;
    return true;
}

static char last_before(Bytes text, size_t offset) {
    while (offset > 0 && strchr(" \t\r\n", text.start[offset - 1]))
        offset--;
    return offset > 0 ? text.start[offset - 1] : '\0';
}

/* What the writer of a text that breaks off at `end` most likely meant. */
static const char *syntax_hint(Bytes text, size_t end) {
    char last = last_before(text, end);
    if (looks_like_xml(text))
        return "; this looks like XML";
    if (looks_like_yaml(text))
        return "; " YAML_CURE;
    if ((last == ']' || last == '}') && last_before(text, end - 1) == ',')
        return "; no comma may follow the last item";
    bool is_typographic = end >= 3 && memcmp(text.start + end - 3, "\xE2\x80", 2) == 0;
    return token_hint(is_typographic ? '\'' : last);
}

/* Parses the user's own text, so that the message speaks of that. */
static void report_syntax(const Document *document) {
    Bytes text = document->text;
    json_error_t error;
    load(document->task, text, JSON_DECODE_INT_AS_REAL, &error);
    size_t end = (size_t)error.position < text.size ? (size_t)error.position : text.size;
    Place place = place_of_offset(document, end);
    place.column -= place.column > 1;
    enum json_error_code code = json_error_code(&error);
    if (last_before(text, text.size) == '\0')
        diagnostics_error(document->diagnostics, place, "the text is empty; expected JSON");
    else if (code == json_error_null_character || code == json_error_null_byte_in_key)
        diagnostics_error(document->diagnostics, place, "a string may not hold \\u0000");
    else
        diagnostics_error(document->diagnostics, place, "not valid JSON: %s%s", error.text,
                          syntax_hint(text, end));
}

/* An open array or object, in a search for duplicate keys. */
typedef struct {
    Node child; /* the item or member being read */
    bool is_object, expects_key;
    size_t offset;
} Level;

/* `seen` holds each key so far, after the offset of its object. */
static void note_key(Task *scratch, Interner *seen, Level *level, Bytes token) {
    level->child.key = json_string_value(load(scratch, token, 0, NULL));
    level->expects_key = false;
    uint32_t count = interner_count(seen);
    const char *entry = task_format(scratch, "%zu %s", level->offset, level->child.key);
    if (interner_add_string(scratch, seen, entry) < count)
        node_error(&level->child, "duplicate key \"%.100s\"; keep one of its values",
                   level->child.key);
}

/* jansson stops at the first duplicate and gives no path. The text is well-formed. */
static void report_duplicates(const Node *root) {
    Bytes text = root->document->text;
    Task *scratch = task_child(root->document->task);
    Interner seen = {0};
    Level *level = NEW_ARRAY(scratch, Level, LIMIT_JSON_DEPTH + 1);
    level->child = *root;
    for (size_t at = 0, end = 0; at < text.size; at = end) {
        char byte = text.start[at];
        end = byte == '"' ? token_string_end(text, at) : at + 1;
        if (byte == '{' || byte == '[') {
            Node child = {.document = root->document, .parent = &level->child};
            *++level = (Level){child, byte == '{', byte == '{', at};
        } else if (byte == '}' || byte == ']') {
            level--;
        } else if (byte == ',') {
            level->child.index++;
            level->expects_key = level->is_object;
        } else if (byte == '"' && level->expects_key) {
            note_key(scratch, &seen, level, (Bytes){text.start + at, end - at});
        }
    }
    task_delete(scratch);
}

bool node_parse(Task *task, Bytes bytes, const char *base, Diagnostics *diagnostics, Node *root) {
    Document *document = NEW(task, Document);
    *document = (Document){task, diagnostics, bytes.size ? bytes : bytes_of_string(""), base};
    *root = (Node){.document = document};
    Bytes text;
    if (!decode_text(task, &document->text, diagnostics) || !replace_numbers(document, &text))
        return false;
    json_error_t error;
    root->value = load(task, text, JSON_REJECT_DUPLICATES, &error);
    if (!root->value && json_error_code(&error) == json_error_duplicate_key) {
        root->value = load(task, text, 0, &error);
        if (root->value)
            report_duplicates(root);
    }
    if (!root->value)
        report_syntax(document);
    return root->value != NULL;
}
