/* UPPAAL's XML files as sources, in linear time. The language within them is model_compile's.
 *
 * Whatever a file holds is read, or known not to matter, or refused by name. docs/uppaal.md lists
 * which is which. */
#ifndef TACTUS_SCHEMA_UPPAAL_READER_H
#define TACTUS_SCHEMA_UPPAAL_READER_H

#include "core/model/source.h"
#include "schema/encoding.h"

/* Whether a UPPAAL file is for this reader, and not an .xta file. */
bool is_meant_as_xml(Bytes text);

/* Fills the declarations, the templates and the system from UTF-8 text. Every place gets `pointer`,
 * which is not copied. Returns whether the source can be compiled, perhaps only to find more faults
 * than those that this adds. */
bool uppaal_read(Task *task, Bytes text, const char *pointer, Diagnostics *diagnostics,
                 SpecificationSource *source);

#endif
