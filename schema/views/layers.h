/* Layers: the states of one tester location, split by their exact rank. */
#ifndef TACTUS_SCHEMA_VIEWS_LAYERS_H
#define TACTUS_SCHEMA_VIEWS_LAYERS_H

#include "core/game/strategy.h"

typedef struct {
    Rank rank;
    Federation states; /* not empty, and its zones are disjoint */
} Layer;

typedef VECTOR(Layer) Layers;

/* In ascending rank. At worst quadratic in the location's zones. */
Layers layers_of_location(Task *task, const Strategy *strategy, uint32_t location);

/* Whether the edge lowers `losses` from some state: the strategy then counts on a step that the
 * implementation could prevent. `layers` are those of its source. */
bool edge_loses_control(Task *task, const Strategy *strategy, uint32_t source, Layers layers,
                        Edge edge);

#endif
