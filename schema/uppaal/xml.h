/* XML as a tree with exact places, on expat.
 *
 * Parsing takes linear time and memory, within the task's budget. Nothing outside the text is ever
 * read, and a text that declares entities is refused, so nothing expands. */
#ifndef TACTUS_SCHEMA_UPPAAL_XML_H
#define TACTUS_SCHEMA_UPPAAL_XML_H

#include "core/base/text.h"
#include "core/model/source.h"
#include "schema/encoding.h"

typedef struct Element {
    const char *name;
    const char **attributes; /* names and values in turn, then NULL */
    uint32_t line, column;
    Text text; /* its own characters, from the first that is not white space */
    VECTOR(SourceMark) marks;
    struct Element *parent, *first_child, *last_child, *next;
} Element;

/* `text` is UTF-8, whatever it declares. Returns the root, or NULL with one error at `pointer`. */
const Element *xml_parse(Task *task, Bytes text, const char *pointer, Diagnostics *diagnostics);

bool xml_is(const Element *element, const char *name);
/* NULL if there is none. */
const char *xml_attribute(const Element *element, const char *name);

#endif
