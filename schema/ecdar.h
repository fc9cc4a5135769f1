/* Ecdar's components, as its editor saves them in JSON. A component is one automaton whose edges
 * say which channels are inputs and which outputs, and it ignores an input that it has no edge for.
 * docs/uppaal.md says how each part is read. */
#ifndef TACTUS_SCHEMA_ECDAR_H
#define TACTUS_SCHEMA_ECDAR_H

#include "core/model/source.h"
#include "schema/json/node.h"

/* The key under which a component holds the global declarations of its project. */
#define ECDAR_GLOBALS "global_declarations"

bool is_ecdar_component(const Node *node);

/* Adds the automaton and the declarations, and gives `source` the component's inputs, outputs and
 * reading unless the node states its own. Returns whether the source can be compiled. */
bool ecdar_read(Task *task, const Node *component, SpecificationSource *source);

#endif
