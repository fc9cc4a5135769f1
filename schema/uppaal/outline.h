/* Outlines: what a user chooses a UPPAAL file's test interface from. */
#ifndef TACTUS_SCHEMA_UPPAAL_OUTLINE_H
#define TACTUS_SCHEMA_UPPAAL_OUTLINE_H

#include "core/model/source.h"
#include "schema/json/writer.h"

/* Writes what outline.schema.json describes: the channels, with who sends and receives on each, and
 * the processes with their templates. The source's interface is ignored. Returns false, with
 * nothing written, if it adds errors to `diagnostics`. */
bool write_outline(JsonWriter *writer, const char *key, const SpecificationSource *source,
                   Diagnostics *diagnostics);

#endif
