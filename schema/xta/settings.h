/* The settings of an .xta file: comment lines such as `//@ inputs: press`, which state what an
 * envelope otherwise would. They are comments so that UPPAAL still opens the file. */
#ifndef TACTUS_SCHEMA_XTA_SETTINGS_H
#define TACTUS_SCHEMA_XTA_SETTINGS_H

#include "schema/uppaal/parts.h"

/* Which of the parts that may be empty the envelope gives. */
typedef struct {
    bool inputs, outputs, environment, values;
} GivenLists;

/* Fills what `source` does not have yet. */
void xta_read_settings(const Reader *reader, const char *text, GivenLists given,
                       SpecificationSource *source);

#endif
