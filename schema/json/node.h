/* JSON documents, read strictly.
 *
 * Parse a document, then take its nodes apart:
 *
 *     Node root, step, tolerance;
 *     if (!node_parse(task, bytes, "", &diagnostics, &root))
 *         return unreadable(&diagnostics);
 *     node_fields(&root, (Field[]){{"step", &step, REQUIRED}, {"tolerance", &tolerance, OPTIONAL},
 *                                  {0}});
 *     node_integer(&step, 0, 100, &index);
 *     node_ticks(&tolerance, &ticks);
 *     if (diagnostics.error_count)
 *         return wrong(&diagnostics);
 *
 * No fault stops the reading, so that all are reported at once. Each function returns whether it
 * got a value, and otherwise leaves its result alone. A node of the wrong type adds an error with
 * its JSON Pointer; an absent one adds none. A node refers to its parent, which must outlive it. */
#ifndef TACTUS_SCHEMA_JSON_NODE_H
#define TACTUS_SCHEMA_JSON_NODE_H

#include "schema/encoding.h"
#include "schema/json/writer.h"

typedef struct {
    Task *task; /* holds the values */
    Diagnostics *diagnostics;
    Bytes text;       /* in UTF-8 */
    const char *base; /* the pointer of the root */
} Document;

typedef struct Node {
    struct json_t *value; /* NULL if absent. Numbers are encoded: use the functions below. */
    const Document *document;
    const struct Node *parent;
    const char *key; /* NULL for an item of an array */
    uint32_t index;
    bool is_guess; /* a misspelt key put it in this field, so its type is no second fault */
} Node;

/* Decodes and parses, in linear time. Returns false, with one error that has a line and a column,
 * if the bytes are not JSON. Duplicate keys are errors too, but leave the document readable. `base`
 * starts every pointer: "", or such as "/specification". The bytes must outlive the nodes. */
bool node_parse(Task *task, Bytes bytes, const char *base, Diagnostics *diagnostics, Node *root);

typedef enum {
    NODE_ABSENT,
    NODE_NULL,
    NODE_BOOL,
    NODE_NUMBER,
    NODE_STRING,
    NODE_ARRAY,
    NODE_OBJECT,
} NodeType;

NodeType node_type(const Node *node);
/* Such as "a number". Not for NODE_ABSENT. */
const char *node_type_name(NodeType type);
/* Whether the node has this type. */
bool node_expect(const Node *node, NodeType type);

const char *node_pointer(Task *task, const Node *node);
void node_error(const Node *node, const char *format, ...) PRINTF_LIKE(2, 3);
/* Whether further errors are only counted, so that a search for a hint would be wasted. */
bool node_errors_are_full(const Node *node);

typedef enum { OPTIONAL, REQUIRED } Presence;

typedef struct {
    const char *key; /* NULL ends a list */
    Node *node;
    Presence presence;
} Field;

/* Fills the node of every field, even if this is no object; null counts as absent. Missing and
 * unknown keys are errors. A misspelt key then fills the field that it resembles, so that one slip
 * makes one error. */
bool node_fields(const Node *object, const Field *fields);
/* For a field that others make necessary: it is an error if it is absent. */
void node_require(const Node *member);

/* One member, with no check of the others. Absent if it is null, or if this is no object. */
Node node_member(const Node *object, const char *key);
/* For objects with keys of the user's choice: `for (Node member = node_first(&object);
 * member.value; member = node_next(&member))`. */
Node node_first(const Node *object);
Node node_next(const Node *member);

/* The length of an array; 0 for anything else. */
uint32_t node_count(const Node *array);
Node node_item(const Node *array, uint32_t index);

/* The string lives as long as the document, and holds no U+0000. */
bool node_string(const Node *node, const char **string);
/* The index of the string among `words`, which end with NULL. */
bool node_choice(const Node *node, const char *const *words, int *choice);
bool node_bool(const Node *node, bool *value);
/* 3.0 and 3e0 are whole numbers too. */
bool node_integer(const Node *node, int64_t least, int64_t greatest, int64_t *value);
bool node_real(const Node *node, double least, double greatest, double *value);
/* A number or a decimal string, read exactly. */
bool node_ticks(const Node *node, Ticks *ticks);

/* Writes the value again, with its keys in their order and its numbers as they were spelt. */
void write_node(JsonWriter *writer, const char *key, const Node *node);
/* The same without white space, as a string in `task`: the form in which documents are stored. */
const char *node_text(Task *task, const Node *node);

#endif
