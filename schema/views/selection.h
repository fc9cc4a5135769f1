/* Selections: the locations that a query asks for, in order, and where its page starts. */
#ifndef TACTUS_SCHEMA_VIEWS_SELECTION_H
#define TACTUS_SCHEMA_VIEWS_SELECTION_H

#include "schema/views/views.h"

/* An item of the location at some position of a selection. */
typedef struct {
    uint32_t position, item;
} Cursor;

typedef struct {
    const uint32_t *locations; /* NULL for all, by number */
    uint32_t count;
    Cursor start;
    uint32_t limit; /* UINT32_MAX for none */
} Selection;

/* Raises FAILURE_INPUT if the query is wrong. */
Selection selection_new(Task *task, const Automaton *automaton, const ViewQuery *query);

static inline uint32_t selection_location(const Selection *selection, uint32_t position) {
    return selection->locations ? selection->locations[position] : position;
}

/* The position after the last one of a page of whole locations. */
uint32_t selection_page_end(const Selection *selection);

/* Writes "next", which is null once the cursor is past the selection. */
void write_next_cursor(JsonWriter *writer, const Selection *selection, Cursor next);

#endif
