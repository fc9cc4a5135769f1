/* How slots are packed into words. Stored strategies depend on this layout. */
#ifndef TACTUS_EXPLORE_PACKING_H
#define TACTUS_EXPLORE_PACKING_H

#include "core/model/model.h"

typedef struct {
    uint32_t word, shift, mask;
    int32_t least;
} PackedField;

/* The field of the next slot. `position` counts the bits taken so far, from 0. */
static inline PackedField field_next(const Slot *slot, uint32_t *position) {
    uint32_t span = (uint32_t)slot->greatest - (uint32_t)slot->least;
    if (span == 0)
        return (PackedField){.least = slot->least};
    uint32_t bits = 32 - (uint32_t)__builtin_clz(span);
    if (*position % 32 + bits > 32)
        *position += 32 - *position % 32;
    PackedField field = {*position / 32, *position % 32, UINT32_MAX >> (32 - bits), slot->least};
    *position += bits;
    return field;
}

static inline int32_t field_read(PackedField field, const uint32_t *words) {
    return (int32_t)((uint32_t)field.least + ((words[field.word] >> field.shift) & field.mask));
}

static inline void field_write(PackedField field, uint32_t *words, int32_t value) {
    uint32_t bits = ((uint32_t)value - (uint32_t)field.least) << field.shift;
    words[field.word] = (words[field.word] & ~(field.mask << field.shift)) | bits;
}

#endif
