/* Stored strategies: a product, its tester and their ranks as bytes.
 *
 * The bytes stand alone: they hold every name, location and edge, so they do not depend on how any
 * version compiles or numbers a model, nor on the machine. Both directions take linear time, except
 * that decoding checks each distinct zone in O(dim^3). stored/format.h describes the layout. */
#ifndef TACTUS_SCHEMA_STORED_H
#define TACTUS_SCHEMA_STORED_H

#include "core/game/strategy.h"

/* Appends the strategy to `out`. Of `system`, it records only whether there is one. */
void stored_encode(Text *out, const Strategy *strategy);

typedef struct {
    Strategy *strategy;
    /* If true, the caller must compile the specification again and set the strategy's `system`. */
    bool needs_system;
} Decoded;

/* The strategy lives in `task` and does not refer to the bytes. Any bytes are safe to decode, and
 * whatever decodes is safe to play and to show. Raises FAILURE_INPUT, with the cause, if they are
 * damaged, of a newer version, or something else altogether. */
Decoded stored_decode(Task *task, const void *bytes, size_t size);

#endif
