/* Sketches: small specifications for tests of the language, a line for each part.
 *
 *     global int n; clock x; chan go;       any number of such lines
 *     inputs a b                            likewise outputs, internals and environment
 *     values go n                           a channel, then its variables
 *     restart reset P.Done                  the action, then any guard
 *     automaton P const int id              the name, then any parameters
 *     local int m;
 *     at Busy @invariant x <= 3             or @urgent, @committed
 *     edge Idle Busy @select i : int[0,1] @guard n < 2 @sync go! @action a @update n++
 *     system system P;                      makes it a UPPAAL model; so does `infer`
 *
 * A location exists from its first mention, and the first is the initial one. The pointer of each
 * piece is its keyword. */
#ifndef TACTUS_TESTS_SKETCH_H
#define TACTUS_TESTS_SKETCH_H

#include "core/model/model.h"

SpecificationSource *sketch_read(Task *task, const char *sketch);

/* `purpose` is JSON text, as tests/support/models.h takes it, or NULL. Fails the test on errors. */
const Model *sketch_model(Task *task, const char *sketch, const char *purpose);
const Model *sketch_system_alone(Task *task, const char *sketch);

/* A line for each error, then for each warning, or else the message of the limit that was met. */
const char *sketch_remarks(Task *task, const char *sketch, const char *purpose);

#endif
