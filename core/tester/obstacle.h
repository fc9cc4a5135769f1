/* Obstacles: the edge of a model to look at first when its tester has grown too large. */
#ifndef TACTUS_TESTER_OBSTACLE_H
#define TACTUS_TESTER_OBSTACLE_H

#include "core/explore/automaton.h"

/* Appends a space and a sentence, unless no hidden step of the product depends on time. */
void product_print_obstacle(Text *text, const Automaton *product);

#endif
