/* Layouts: where UPPAAL's editor drew a location or an edge, as the text of a JSON object. */
#ifndef TACTUS_SCHEMA_UPPAAL_LAYOUT_H
#define TACTUS_SCHEMA_UPPAAL_LAYOUT_H

#include "schema/uppaal/parts.h"

typedef struct {
    const char *key;        /* NULL ends a list */
    const Element *element; /* or NULL */
} LayoutLabel;

/* {x, y, color, nails: [{x, y}], labels: {KEY: {x, y}}}, with whichever of these the file gives; or
 * NULL if it gives none. A branch has its `branchpoint`, which is otherwise NULL, as its first
 * nail. */
const char *element_layout(const Reader *reader, const Element *element, const Element *branchpoint,
                           const LayoutLabel *labels);

#endif
