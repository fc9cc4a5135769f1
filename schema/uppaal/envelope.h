/* Envelopes: a UPPAAL file and its test interface as one JSON document, which is what is stored and
 * what read_specification takes. */
#ifndef TACTUS_SCHEMA_UPPAAL_ENVELOPE_H
#define TACTUS_SCHEMA_UPPAAL_ENVELOPE_H

#include "schema/encoding.h"

/* As a command line or a query string gives it. A list whose `items` is NULL was left out. */
typedef struct {
    const char *name; /* or NULL */
    Strings inputs, outputs, environment;
    Strings values;      /* each "CHANNEL=VARIABLE"; a channel is repeated for more variables */
    const char *restart; /* the action's name, or NULL */
} Interface;

/* The envelope's text, for a file in any encoding. Returns NULL, with an error, if the bytes cannot
 * be decoded or are not well-formed XML, or if an item of `values` is malformed. */
const char *uppaal_envelope(Task *task, Bytes file, const Interface *interface,
                            Diagnostics *diagnostics);

#endif
