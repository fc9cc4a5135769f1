/* Whether one model conforms to another, as `tactus conforms` and jobs say it. */
#ifndef TACTUS_SCHEMA_CONFORMANCE_H
#define TACTUS_SCHEMA_CONFORMANCE_H

#include "core/conform/conform.h"
#include "schema/json/writer.h"

/* {conforms, reason, trace?, ...}, where `conforms` is null if it is undecided. The answer on false
 * is also a trace's file, with the reading of unaccepted inputs that it was judged by. */
void write_conformance(JsonWriter *writer, const char *key, const Conformance *conformance,
                       UnacceptedInputs reading);

#endif
