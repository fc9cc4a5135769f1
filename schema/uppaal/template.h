/* One <template> of a UPPAAL file. */
#ifndef TACTUS_SCHEMA_UPPAAL_TEMPLATE_H
#define TACTUS_SCHEMA_UPPAAL_TEMPLATE_H

#include "schema/uppaal/parts.h"

/* Leaves out what has a fault. The result can be compiled if it has a name and an initial location;
 * without one of these there is an error. */
AutomatonSource read_template(Reader reader, const Element *element);

#endif
