/* UPPAAL's text format, .xta, and its forerunner .ta, as sources, in linear time.
 *
 * Only the frame is read here: the processes, their locations and their edges. Declarations and
 * labels are cut out as snippets, for model_compile. docs/xta.md describes the format. */
#ifndef TACTUS_SCHEMA_XTA_READER_H
#define TACTUS_SCHEMA_XTA_READER_H

#include "schema/xta/settings.h"

/* Whether the bytes, in any encoding, do not start as JSON does and declare a `process`. */
bool looks_like_xta(Task *task, Bytes bytes);

/* As uppaal_read, and the file's settings fill what `source` lacks. */
bool xta_read(Task *task, Bytes text, const char *pointer, GivenLists given,
              Diagnostics *diagnostics, SpecificationSource *source);

#endif
