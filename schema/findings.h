/* A model check's report as JSON. findings.schema.json describes it. */
#ifndef TACTUS_SCHEMA_FINDINGS_H
#define TACTUS_SCHEMA_FINDINGS_H

#include "core/check/check.h"
#include "schema/json/writer.h"

/* [{code, message, pointer, context?, line?, column?, trace}] */
void write_findings(JsonWriter *writer, const char *key, const CheckReport *report);
/* An array of sentences. */
void write_check_notes(JsonWriter *writer, const char *key, const CheckReport *report);

#endif
