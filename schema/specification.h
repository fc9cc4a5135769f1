/* Specifications and purposes, from JSON to sources and back, in linear time. docs/models.md
 * describes the forms.
 *
 * The readers check shapes alone, and add faults to the document's diagnostics. They return what
 * they could make out even then, with gaps filled, so that model_compile can report the other
 * faults; or NULL if that is nothing. A source lives in `task` and does not refer to the nodes. */
#ifndef TACTUS_SCHEMA_SPECIFICATION_H
#define TACTUS_SCHEMA_SPECIFICATION_H

#include "core/model/source.h"
#include "schema/json/node.h"

/* The JSON form, a UPPAAL file in its envelope, or an Ecdar component. Never opens a path. */
const SpecificationSource *read_specification(Task *task, const Node *node);
const PurposeSource *read_purpose(Task *task, const Node *node);

/* The value of a key "unaccepted_inputs", which may be absent. */
UnacceptedInputs read_unaccepted_inputs(const Node *node);

/* Whether a specification is meant as an envelope. */
bool is_envelope(const Node *node);

/* The JSON form of a source in DIALECT_JSON, such as specification_instantiate gives. */
void write_specification(JsonWriter *writer, const char *key, const SpecificationSource *source);

#endif
