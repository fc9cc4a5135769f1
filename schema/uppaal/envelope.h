/* Envelopes: a UPPAAL file and its test interface as one JSON document, which is what is stored and
 * what read_specification takes. */
#ifndef TACTUS_SCHEMA_UPPAAL_ENVELOPE_H
#define TACTUS_SCHEMA_UPPAAL_ENVELOPE_H

#include "schema/json/node.h"

/* As a command line or a query string gives it. A list whose `items` is NULL was left out. */
typedef struct {
    const char *name, *time_unit, *unaccepted_inputs; /* or NULL */
    Strings inputs, outputs, environment;
    Strings values;      /* each "CHANNEL=VARIABLE"; a channel is repeated for more variables */
    const char *restart; /* the action's name, or NULL */
    const char *global_declarations; /* for an Ecdar component, or NULL */
} Interface;

/* Whether anything was given that only a UPPAAL file takes. */
bool interface_is_given(const Interface *interface);

/* Where the channel ends in CHANNEL=VARIABLE; or 0, with an error, if that is not its form. */
size_t binding_channel_length(const char *binding, Place place, Diagnostics *diagnostics);

/* The envelope's text, for an .xml or .xta file in any encoding. Returns NULL, with an error, if
 * the bytes cannot be decoded or are XML that is not well-formed, or if an item of `values` is
 * malformed. */
const char *uppaal_envelope(Task *task, Bytes file, const Interface *interface,
                            Diagnostics *diagnostics);

/* The same over an `older` envelope, whose members stay unless the interface gives them. `file`, if
 * not NULL, takes the place of its "source" or "source_file". */
const char *uppaal_envelope_amend(Task *task, const Node *older, const Bytes *file,
                                  const Interface *interface, Diagnostics *diagnostics);

#endif
