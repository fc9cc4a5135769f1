/* What the readers of specifications and purposes share. All results live in `task`. */
#ifndef TACTUS_SCHEMA_SNIPPETS_H
#define TACTUS_SCHEMA_SNIPPETS_H

#include "core/model/source.h"
#include "schema/json/node.h"

/* `context` is that of the place, and is not copied. */
Snippet read_snippet(Task *task, const Node *node, const char *context);
Snippets read_snippets(Task *task, const Node *array);
/* NULL if it is absent. */
const char *read_free_text(Task *task, const Node *node);
/* The length of an array that may not be empty. `item` names one in the message. */
uint32_t read_filled_count(const Node *array, const char *item);

/* A name for what lacks one, once that fault is reported. */
Snippet stand_in_name(Task *task, Place place, uint32_t number);

/* The words for a place: "OWNER, location NAME" and "OWNER, edge FROM -> TO". */
const char *location_context(Task *task, const char *owner, const char *name);
const char *edge_context(Task *task, const char *owner, const char *from, const char *to);

typedef struct {
    Node initial, locations, edges;
} GraphNodes;

typedef enum { GRAPH_OF_AUTOMATON, GRAPH_OF_PURPOSE } GraphKind;

/* Fills the initial location, the locations and the edges. The automaton's place must be set. */
void read_graph(Task *task, const GraphNodes *nodes, GraphKind kind, AutomatonSource *automaton);

#endif
