#include "schema/json/node.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "schema/json/tokens.h"

static const char *const TYPE_NAMES[] = {
    [NODE_NULL] = "null",       [NODE_BOOL] = "true or false", [NODE_NUMBER] = "a number",
    [NODE_STRING] = "a string", [NODE_ARRAY] = "an array",     [NODE_OBJECT] = "an object",
};

const char *node_type_name(NodeType type) {
    return TYPE_NAMES[type];
}

NodeType node_type(const Node *node) {
    static const NodeType TYPES[] = {
        [JSON_OBJECT] = NODE_OBJECT,  [JSON_ARRAY] = NODE_ARRAY, [JSON_STRING] = NODE_STRING,
        [JSON_INTEGER] = NODE_NUMBER, [JSON_REAL] = NODE_NUMBER, [JSON_TRUE] = NODE_BOOL,
        [JSON_FALSE] = NODE_BOOL,     [JSON_NULL] = NODE_NULL,
    };
    return node->value ? TYPES[json_typeof(node->value)] : NODE_ABSENT;
}

bool node_expect(const Node *node, NodeType type) {
    NodeType found = node_type(node);
    if (found != type && found != NODE_ABSENT && !node->is_guess)
        node_error(node, "expected %s, but found %s", TYPE_NAMES[type], TYPE_NAMES[found]);
    return found == type;
}

static void put_before(char *buffer, size_t *at, char byte) {
    --*at;
    if (buffer)
        buffer[*at] = byte;
}

/* Spells the steps from the root backwards, to end at `at`, and returns where they start. Without a
 * buffer it only measures. */
static size_t spell_path(const Node *node, char *buffer, size_t at) {
    for (; node->parent; node = node->parent) {
        for (size_t i = node->key ? strlen(node->key) : 0; i > 0; i--) {
            char byte = node->key[i - 1];
            if (byte == '~' || byte == '/')
                put_before(buffer, &at, byte == '~' ? '0' : '1');
            put_before(buffer, &at, byte == '/' ? '~' : byte);
        }
        for (uint32_t rest = node->index, done = node->key != NULL; !done; done = (rest /= 10) == 0)
            put_before(buffer, &at, (char)('0' + rest % 10));
        put_before(buffer, &at, '/');
    }
    return at;
}

const char *node_pointer(Task *task, const Node *node) {
    Bytes base = bytes_of_string(node->document->base);
    size_t length = base.size + (SIZE_MAX - spell_path(node, NULL, SIZE_MAX));
    char *pointer = task_alloc(task, length + 1, 1);
    spell_path(node, pointer, length);
    return memcpy(pointer, base.start, base.size);
}

bool node_errors_are_full(const Node *node) {
    return node->document->diagnostics->errors.count >= LIMIT_DIAGNOSTICS;
}

void node_error(const Node *node, const char *format, ...) {
    if (node_errors_are_full(node)) {
        node->document->diagnostics->error_count++;
        return;
    }
    Text message = {.task = task_child(node->document->task)};
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&message, format, arguments);
    va_end(arguments);
    Place place = {.pointer = node_pointer(message.task, node)};
    diagnostics_error(node->document->diagnostics, place, "%s", message.bytes);
    task_delete(message.task);
}

static Node member_node(const Node *object, const char *key, json_t *value) {
    return (Node){.value = value, .document = object->document, .parent = object, .key = key};
}

static json_t *unless_null(json_t *value) {
    return json_is_null(value) ? NULL : value;
}

Node node_member(const Node *object, const char *key) {
    return member_node(object, key, unless_null(json_object_get(object->value, key)));
}

static Node member_at(const Node *object, void *iterator) {
    return member_node(object, json_object_iter_key(iterator), json_object_iter_value(iterator));
}

Node node_first(const Node *object) {
    return member_at(object, json_object_iter(object->value));
}

Node node_next(const Node *member) {
    void *iterator = json_object_key_to_iter(member->key);
    return member_at(member->parent, json_object_iter_next(member->parent->value, iterator));
}

static const Field *find_field(const Field *fields, const char *key) {
    for (; fields->key; fields++)
        if (fields->key[0] == key[0] && strcmp(fields->key, key) == 0)
            return fields;
    return NULL;
}

static void add_listed(Text *list, const char *word) {
    text_add_format(list, "%s\"%s\"", list->length ? ", " : "", word);
}

static void refuse_key(const Node *member, const Field *fields) {
    Spelling spelling = {.wanted = member->key};
    Text known = {.task = task_child(member->document->task)};
    for (const Field *field = fields; field->key && !node_errors_are_full(member); field++) {
        spelling_offer(&spelling, field->key);
        add_listed(&known, field->key);
    }
    if (spelling.nearest) {
        node_error(member, "unknown key \"%.100s\"%s", member->key,
                   spelling_hint(known.task, &spelling));
        Node *meant = find_field(fields, spelling.nearest)->node;
        if (!meant->value && !json_is_null(member->value)) {
            *meant = *member;
            meant->is_guess = true;
        }
    } else {
        node_error(member, "unknown key \"%.100s\"; the keys here are: %s", member->key,
                   known.length ? known.bytes : "none");
    }
    task_delete(known.task);
}

void node_require(const Node *member) {
    if (!member->value)
        node_error(member, "the key \"%s\" is missing", member->key);
}

bool node_fields(const Node *object, const Field *fields) {
    for (const Field *field = fields; field->key; field++)
        *field->node = member_node(object, field->key, NULL);
    if (!node_expect(object, NODE_OBJECT))
        return false;
    for (Node member = node_first(object); member.value; member = node_next(&member)) {
        task_check(object->document->task);
        const Field *field = find_field(fields, member.key);
        if (field)
            *field->node = member_node(object, field->key, unless_null(member.value));
        else
            refuse_key(&member, fields);
    }
    for (const Field *field = fields; field->key; field++)
        if (field->presence == REQUIRED)
            node_require(field->node);
    return true;
}

uint32_t node_count(const Node *array) {
    return (uint32_t)json_array_size(array->value);
}

Node node_item(const Node *array, uint32_t index) {
    task_check(array->document->task);
    return (Node){.value = json_array_get(array->value, index),
                  .document = array->document,
                  .parent = array,
                  .index = index};
}

bool node_string(const Node *node, const char **string) {
    if (!node_expect(node, NODE_STRING))
        return false;
    *string = json_string_value(node->value);
    return true;
}

bool node_choice(const Node *node, const char *const *words, int *choice) {
    Spelling spelling = {0};
    if (!node_string(node, &spelling.wanted))
        return false;
    for (int i = 0; words[i]; i++) {
        if (strcmp(words[i], spelling.wanted) == 0) {
            *choice = i;
            return true;
        }
        spelling_offer(&spelling, words[i]);
    }
    Text known = {.task = node->document->task};
    for (int i = 0; words[i]; i++)
        add_listed(&known, words[i]);
    node_error(node, "expected %s%s, but found \"%.100s\"%s", words[1] ? "one of " : "",
               known.bytes, spelling.wanted, spelling_hint(known.task, &spelling));
    return false;
}

bool node_bool(const Node *node, bool *value) {
    if (!node_expect(node, NODE_BOOL))
        return false;
    *value = json_is_true(node->value);
    return true;
}

/* A number as the user spelt it. */
static const char *digits_of(const Node *node) {
    Bytes text = node->document->text;
    size_t start = (size_t)json_integer_value(node->value);
    return task_substring(node->document->task, text.start + start,
                          token_number_end(text, start) - start);
}

static bool parse_whole(const char *digits, int64_t *value) {
    char *end = NULL;
    errno = 0;
    *value = strtoll(digits, &end, 10);
    if (*end == '\0')
        return errno == 0;
    double real = strtod(digits, NULL);
    if (real != floor(real) || fabs(real) > 0x1p53)
        return false;
    *value = (int64_t)real;
    return true;
}

bool node_integer(const Node *node, int64_t least, int64_t greatest, int64_t *value) {
    if (!node_expect(node, NODE_NUMBER))
        return false;
    int64_t found = 0;
    if (!parse_whole(digits_of(node), &found) || found < least || found > greatest) {
        node_error(node, "expected a whole number from %" PRId64 " to %" PRId64 ", but found %.40s",
                   least, greatest, digits_of(node));
        return false;
    }
    *value = found;
    return true;
}

bool node_real(const Node *node, double least, double greatest, double *value) {
    if (!node_expect(node, NODE_NUMBER))
        return false;
    double found = strtod(digits_of(node), NULL);
    if (!isfinite(found) || found < least || found > greatest) {
        node_error(node, "expected a number from %g to %g, but found %.40s", least, greatest,
                   digits_of(node));
        return false;
    }
    *value = found;
    return true;
}

bool node_ticks(const Node *node, Ticks *ticks) {
    bool is_string = node_type(node) == NODE_STRING;
    if (!is_string && !node_expect(node, NODE_NUMBER))
        return false;
    const char *digits = is_string ? json_string_value(node->value) : digits_of(node);
    TicksStatus status = ticks_parse(digits, ticks);
    if (status == TICKS_MALFORMED)
        node_error(node, "\"%.40s\" is not a time; write a decimal such as 1.5, with %s", digits,
                   strchr(digits, ',') ? "a point and no comma" : "no unit or spaces");
    else if (status == TICKS_NEGATIVE)
        node_error(node, "a time cannot be negative, but this is %.40s", digits);
    else if (status == TICKS_TOO_LONG)
        node_error(node, "%.40s is past the limit of %d time units", digits, LIMIT_TRACE_TIME);
    return status == TICKS_OK;
}

static void write_members(JsonWriter *writer, const char *key, const Node *object) {
    write_object(writer, key);
    for (Node member = node_first(object); member.value; member = node_next(&member))
        write_node(writer, member.key, &member);
    write_object_end(writer);
}

static void write_items(JsonWriter *writer, const char *key, const Node *array) {
    write_array(writer, key);
    for (uint32_t i = 0; i < node_count(array); i++) {
        Node item = node_item(array, i);
        write_node(writer, NULL, &item);
    }
    write_array_end(writer);
}

void write_node(JsonWriter *writer, const char *key, const Node *node) {
    NodeType type = node_type(node);
    if (type == NODE_OBJECT)
        write_members(writer, key, node);
    else if (type == NODE_ARRAY)
        write_items(writer, key, node);
    else if (type == NODE_NUMBER)
        write_raw(writer, key, digits_of(node));
    else if (type == NODE_BOOL)
        write_bool(writer, key, json_is_true(node->value));
    else
        write_string(writer, key, json_string_value(node->value));
}

const char *node_text(Task *task, const Node *node) {
    JsonWriter writer = {.text = {.task = task}};
    write_node(&writer, NULL, node);
    return writer.text.bytes;
}
