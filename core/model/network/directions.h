/* Directions: for each channel of a network, which ways it crosses the test interface. They let an
 * interface be weighed, and put into words, before any action is named.
 *
 * All need network_find_users, and their arrays live in the checker's scratch task. */
#ifndef TACTUS_MODEL_NETWORK_DIRECTIONS_H
#define TACTUS_MODEL_NETWORK_DIRECTIONS_H

#include "core/model/network/network.h"

enum { DIRECTION_IN = 1, DIRECTION_OUT = 2, DIRECTION_BOTH = DIRECTION_IN | DIRECTION_OUT };

/* 0 for a hidden channel. */
typedef uint8_t Direction;

Direction direction_of_action(const Network *network, uint32_t action);

/* As the actions that are named so far have it. */
Direction *directions_in_force(const Network *network);
/* What the system only receives is an input, and what it only sends an output. */
Direction *directions_one_ended(const Network *network);
/* Those, and the channels between the system and the environment whose ends the system both uses.
 */
Direction *directions_crossing(const Network *network);

/* All the directions that some channel has. */
Direction directions_used(const Network *network, const Direction *directions);

/* The channels that have any of `wanted`, an array by its own name if all in it do. */
Strings directions_names(Task *task, const Network *network, const Direction *directions,
                         Direction wanted);

/* The keys "inputs" and "outputs", after "environment" unless that is empty. `environment` must
 * live in `task`. */
Suggestion directions_suggestion(Task *task, const Network *network, const Direction *directions,
                                 Strings environment);

/* "a, b, c" for a message: cut short if there are many, and "none" if there is none. */
const char *names_in_words(Task *task, Strings names);

#endif
