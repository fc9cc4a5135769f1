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

/* The specification that strategies were made from. Its environment and the guard of its restart
 * are not stored with them, and are read from it when a strategy has either. Start with `text`, or
 * with `fetch`, which is then called once at most. Strategies that share one share a task. */
typedef struct {
    const char *text; /* its JSON document */
    const char *(*fetch)(void *context);
    void *context;
    /* What has been read so far. */
    const Model *system;
    Specification judge; /* of tests for faults */
    bool knows_restart, restart_has_guard;
} Provenance;

/* The strategy lives in `task` and does not refer to the bytes. Any bytes are safe to decode, and
 * whatever decodes is safe to play and to show. Raises FAILURE_INPUT, with the cause, if they are
 * damaged, of a newer version, or something else altogether. */
Strategy *stored_decode(Task *task, const void *bytes, size_t size, Provenance *provenance);

#endif
