/* Packed strategies: several stored strategies in one run of bytes, in which what they share stands
 * once. The tests of a suite repeat their names, their product and much of their tester.
 *
 *     packed   the number of strategies, the size of each, pieces until all their bytes are there
 *     piece    a list of new bytes; a length, and unless that is 0 a distance
 *
 * Numbers and lists are those of format.h. The strategies' bytes stand in a row. After its new
 * bytes, a piece repeats `length` bytes from `distance` before, which may overlap their copy. */
#ifndef TACTUS_SCHEMA_STORED_PACKED_H
#define TACTUS_SCHEMA_STORED_PACKED_H

#include "core/base/text.h"
#include "core/base/vector.h"

/* Stored strategies in a row. */
typedef struct {
    Text bytes;
    VECTOR(size_t) sizes; /* in the task of `bytes` */
} StrategyRow;

void strategy_row_add(StrategyRow *row, const void *bytes, size_t size);

/* Appends to `out`, in linear time and the same on every machine. Raises FAILURE_LIMIT past
 * LIMIT_PACKED_BYTES. */
void strategies_pack(Text *out, const StrategyRow *row);

/* Any bytes are safe to unpack. Raises FAILURE_INPUT if they are damaged. */
StrategyRow strategies_unpack(Task *task, const void *bytes, size_t size);

#endif
