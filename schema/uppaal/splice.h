/* Splices: one snippet made of others, in which every character keeps its line and column. Start
 * with `Splice splice = {.text = {.task = task}};`. */
#ifndef TACTUS_SCHEMA_UPPAAL_SPLICE_H
#define TACTUS_SCHEMA_UPPAAL_SPLICE_H

#include "core/base/text.h"
#include "core/model/source.h"

typedef struct {
    Text text; /* what is added to it directly stands at the end of the piece before */
    Place place;
    VECTOR(SourceMark) marks;
} Splice;

/* The piece must have a text. Each name in it that is `old`, unless that is NULL or follows a dot,
 * becomes `renamed`. */
void splice_add_renaming(Splice *splice, const Snippet *piece, const char *old,
                         const char *renamed);
void splice_add(Splice *splice, const Snippet *piece);

/* It has no text if nothing was added. */
Snippet splice_snippet(const Splice *splice);

#endif
