/* What an editor or a drawing needs to know of a specification besides its text. */
#ifndef TACTUS_SCHEMA_WIRING_H
#define TACTUS_SCHEMA_WIRING_H

#include "core/model/source.h"
#include "schema/json/writer.h"

/* Writes the `Wiring` of openapi.yaml; or null, if `source` is NULL or has faults. */
void write_wiring(JsonWriter *writer, const char *key, const SpecificationSource *source);

#endif
