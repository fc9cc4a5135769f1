/* Types, with every size and range worked out.
 *
 * A value is laid out in cells, one for each integer, boolean, clock or channel in it. The cell of
 * a clock or a channel holds its number and never changes, so `x[i]` is found as `a[i]` is. */
#ifndef TACTUS_MODEL_TERMS_TYPE_H
#define TACTUS_MODEL_TERMS_TYPE_H

#include "core/base/interner.h"
#include "core/base/text.h"

typedef enum {
    TYPE_BROKEN, /* after an error; it fits everywhere, so that no second error follows */
    TYPE_VOID,
    TYPE_INT,
    TYPE_BOOL,
    TYPE_DOUBLE, /* or a hybrid clock; nothing may depend on it, so it has no value */
    TYPE_CLOCK,
    TYPE_CHANNEL,
    TYPE_ARRAY,
    TYPE_STRUCT,
} TypeKind;

typedef struct Type Type;

typedef struct {
    const char *name;
    const Type *type;
    uint32_t offset;
} RecordField;

struct Type {
    TypeKind kind;
    uint32_t size;  /* in cells */
    uint32_t depth; /* of arrays and structs within each other */
    int32_t least, greatest;
    bool is_ranged; /* an integer whose range was written out */
    bool is_urgent, is_broadcast;
    bool has_data, has_handles; /* integers or booleans; clocks or channels */
    bool has_doubles;

    const Type *element;
    int32_t first_index;
    uint32_t length;

    VECTOR(RecordField) fields;
    Interner field_names;
};

extern const Type type_broken, type_void, type_int, type_wide_int, type_bool, type_double,
    type_clock;

const Type *type_range(Task *task, int32_t least, int32_t greatest);
const Type *type_channel(Task *task, bool is_urgent, bool is_broadcast);
/* The caller makes sure that the size fits. */
const Type *type_array(Task *task, const Type *element, int32_t first_index, uint32_t length);
/* False if the struct has a field of that name. */
bool type_add_field(Task *task, Type *record, const char *name, const Type *type);

static inline bool type_is_number(const Type *type) {
    return type->kind == TYPE_INT || type->kind == TYPE_BOOL;
}

static inline bool type_is_compound(const Type *type) {
    return type->kind == TYPE_ARRAY || type->kind == TYPE_STRUCT;
}

/* The elements of an array, which have no names, or the fields of a struct. */
static inline uint32_t type_part_count(const Type *type) {
    return type->kind == TYPE_ARRAY ? type->length : type->fields.count;
}

static inline RecordField type_part(const Type *type, uint32_t index) {
    return type->kind == TYPE_ARRAY
               ? (RecordField){NULL, type->element, index * type->element->size}
               : type->fields.items[index];
}

static inline uint64_t type_value_count(const Type *number) {
    return number->least > number->greatest
               ? 0
               : (uint64_t)((int64_t)number->greatest - number->least + 1);
}

/* What a number starts as without an initialiser. */
static inline int32_t type_default(const Type *type) {
    return type->least > 0 || type->greatest < 0 ? type->least : 0;
}

/* True if both are laid out alike, whatever their ranges. */
bool type_matches(const Type *left, const Type *right);

/* "an array", "a clock" and so on, for messages. */
const char *type_noun(const Type *type);

/* Appends the way from a value of type `whole` to the part at `offset` whose type has this depth:
 * "[2].id". */
void type_print_path(Text *text, const Type *whole, uint32_t offset, uint32_t depth);
/* Appends "int[0,3] name[2]". */
void type_print_declaration(Text *text, const Type *type, const char *name);
/* Appends an initialiser: "{1, {2, 3}}". */
void type_print_value(Text *text, const Type *type, const int32_t *cells);

#endif
