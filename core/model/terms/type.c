#include "core/model/terms/type.h"

#include <string.h>

const Type type_broken = {.kind = TYPE_BROKEN, .size = 1};
const Type type_void = {.kind = TYPE_VOID};
const Type type_int = {
    .kind = TYPE_INT, .size = 1, .least = INT16_MIN, .greatest = INT16_MAX, .has_data = true};
const Type type_wide_int = {
    .kind = TYPE_INT, .size = 1, .least = INT32_MIN, .greatest = INT32_MAX, .has_data = true};
const Type type_bool = {.kind = TYPE_BOOL, .size = 1, .greatest = 1, .has_data = true};
const Type type_double = {.kind = TYPE_DOUBLE, .size = 1, .has_doubles = true};
const Type type_clock = {.kind = TYPE_CLOCK, .size = 1, .greatest = INT32_MAX, .has_handles = true};

const Type *type_range(Task *task, int32_t least, int32_t greatest) {
    Type *type = COPY_ARRAY(task, &type_int, 1);
    type->least = least;
    type->greatest = greatest;
    type->is_ranged = true;
    return type;
}

const Type *type_channel(Task *task, bool is_urgent, bool is_broadcast) {
    Type *type = COPY_ARRAY(task, &type_clock, 1);
    type->kind = TYPE_CHANNEL;
    type->is_urgent = is_urgent;
    type->is_broadcast = is_broadcast;
    return type;
}

/* A compound's range spans those of its parts. */
static void include(Type *whole, const Type *part, uint32_t count) {
    if (whole->size == 0 || part->least < whole->least)
        whole->least = part->least;
    if (whole->size == 0 || part->greatest > whole->greatest)
        whole->greatest = part->greatest;
    if (part->depth >= whole->depth)
        whole->depth = part->depth + 1;
    whole->size += part->size * count;
    whole->has_data |= part->has_data;
    whole->has_handles |= part->has_handles;
    whole->has_doubles |= part->has_doubles;
}

const Type *type_array(Task *task, const Type *element, int32_t first_index, uint32_t length) {
    Type *type = NEW(task, Type);
    *type = (Type){
        .kind = TYPE_ARRAY, .element = element, .first_index = first_index, .length = length};
    include(type, element, length);
    return type;
}

bool type_add_field(Task *task, Type *record, const char *name, const Type *type) {
    if (interner_add_string(task, &record->field_names, name) < record->fields.count)
        return false;
    VECTOR_PUSH(task, record->fields, (RecordField){task_string(task, name), type, record->size});
    include(record, type, 1);
    return true;
}

bool type_matches(const Type *left, const Type *right) {
    if (left == right || left->kind == TYPE_BROKEN || right->kind == TYPE_BROKEN)
        return true;
    if (left->kind != right->kind)
        return type_is_number(left) && type_is_number(right);
    if (left->kind == TYPE_ARRAY)
        return left->length == right->length && type_matches(left->element, right->element);
    if (left->fields.count != right->fields.count)
        return false;
    for (uint32_t i = 0; i < left->fields.count; i++) {
        const RecordField *one = &left->fields.items[i];
        const RecordField *other = &right->fields.items[i];
        if (strcmp(one->name, other->name) != 0 || !type_matches(one->type, other->type))
            return false;
    }
    return true;
}

const char *type_noun(const Type *type) {
    static const char *const nouns[] = {
        [TYPE_BROKEN] = "something unknown", [TYPE_VOID] = "a call that returns nothing",
        [TYPE_INT] = "an integer",           [TYPE_BOOL] = "a boolean",
        [TYPE_DOUBLE] = "a double",          [TYPE_CLOCK] = "a clock",
        [TYPE_CHANNEL] = "a channel",        [TYPE_ARRAY] = "an array",
        [TYPE_STRUCT] = "a struct",
    };
    return nouns[type->kind];
}

static const RecordField *field_at(const Type *record, uint32_t offset) {
    uint32_t low = 0;
    for (uint32_t high = record->fields.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        if (record->fields.items[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return &record->fields.items[low];
}

void type_print_path(Text *text, const Type *whole, uint32_t offset, uint32_t depth) {
    while (whole->depth > depth) {
        if (whole->kind == TYPE_ARRAY) {
            uint32_t position = offset / whole->element->size;
            text_add_format(text, "[%d]", whole->first_index + (int32_t)position);
            offset %= whole->element->size;
            whole = whole->element;
        } else {
            const RecordField *field = field_at(whole, offset);
            text_add_format(text, ".%s", field->name);
            offset -= field->offset;
            whole = field->type;
        }
    }
}

static void print_base(Text *text, const Type *type) {
    if (type->kind == TYPE_STRUCT) {
        text_add(text, "struct { ");
        for (uint32_t i = 0; i < type->fields.count; i++) {
            type_print_declaration(text, type->fields.items[i].type, type->fields.items[i].name);
            text_add(text, "; ");
        }
        text_add(text, "}");
    } else if (type->kind == TYPE_CHANNEL) {
        text_add_format(text, "%s%schan", type->is_urgent ? "urgent " : "",
                        type->is_broadcast ? "broadcast " : "");
    } else if (type->kind == TYPE_DOUBLE) {
        text_add(text, "double");
    } else if (type->is_ranged) {
        text_add_format(text, "int[%d,%d]", type->least, type->greatest);
    } else {
        text_add(text, type->kind == TYPE_CLOCK  ? "clock"
                       : type->kind == TYPE_BOOL ? "bool"
                                                 : "int");
    }
}

void type_print_declaration(Text *text, const Type *type, const char *name) {
    const Type *base = type;
    while (base->kind == TYPE_ARRAY)
        base = base->element;
    print_base(text, base);
    text_add_format(text, " %s", name);
    for (; type != base; type = type->element) {
        if (type->first_index == 0)
            text_add_format(text, "[%u]", type->length);
        else
            text_add_format(text, "[int[%d,%d]]", type->first_index,
                            type->first_index + (int32_t)(type->length - 1));
    }
}

void type_print_value(Text *text, const Type *type, const int32_t *cells) {
    if (!type_is_compound(type)) {
        text_add_format(text, "%d", *cells);
        return;
    }
    for (uint32_t i = 0; i < type_part_count(type); i++) {
        RecordField part = type_part(type, i);
        text_add(text, i ? ", " : "{");
        type_print_value(text, part.type, cells + part.offset);
    }
    text_add_char(text, '}');
}
