/* The parts of a UPPAAL element: its children sorted by kind, and their texts as snippets. */
#ifndef TACTUS_SCHEMA_UPPAAL_PARTS_H
#define TACTUS_SCHEMA_UPPAAL_PARTS_H

#include "core/base/interner.h"
#include "schema/uppaal/xml.h"

typedef struct {
    Task *task;    /* of the source */
    Task *scratch; /* of the tree */
    Diagnostics *diagnostics;
    const char *pointer;
    const char *context; /* what is being read, in words; or NULL */
} Reader;

Place element_place(const Reader *reader, const Element *element);

/* A kind of child that an element may have: "name" for <name>, "label guard" for a <label> whose
 * kind is guard. */
typedef struct {
    const char *kind;      /* NULL ends a list */
    const Element **found; /* NULL if it may repeat; the caller then takes it or skips it */
} ExpectedChild;

/* Sets each `found` to its child or to NULL. Any other child is skipped with a warning, or is an
 * error if it may hold a part of the model. So is a second one of a kind, unless all but one are
 * empty. Labels without text are passed over. */
void element_children(const Reader *reader, const Element *element, const ExpectedChild *children);

/* The text of an element, which may be NULL. Blank text counts as none. */
Snippet element_snippet(const Reader *reader, const Element *element);
/* A name that stands for the element as a whole. It is not copied. */
Snippet element_name(const Reader *reader, const Element *element, const char *name);

/* Adds each name that stands in the code, which may be NULL, without a terminator. */
void collect_names(Task *task, Interner *names, const char *code);

/* For what both of UPPAAL's formats may hold. */
void warn_of_exponential_rate(const Reader *reader, Place place);
void warn_of_control(const Reader *reader, Place place);

#endif
