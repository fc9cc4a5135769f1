/* Wiring: what the labels of each process stand for, once its template's parameters have values.
 * A drawing needs this, since `go?` may be an input in one process and hidden in its twin. */
#ifndef TACTUS_MODEL_WIRING_H
#define TACTUS_MODEL_WIRING_H

#include "core/model/alphabet.h"
#include "core/model/source.h"

/* Of an edge as the user wrote it, over all the values of its `select`. */
typedef struct {
    ActionKind kind; /* internal only if all that it may use is */
    /* Its own action, or else the channels that it may use. If there are several, they are named
     * by their array. */
    const char *channel; /* NULL if it has neither */
    bool has_action;     /* a purpose can watch `channel` */
} EdgeWiring;

typedef struct {
    const char *name;
    Strings declared; /* its own clocks, variables, constants and functions */
    VECTOR(EdgeWiring) edges;
} ProcessWiring;

typedef struct {
    Strings declared; /* the global ones */
    VECTOR(ProcessWiring) processes;
} Wiring;

/* Processes and edges are in the order of specification_instantiate. Returns false if it adds
 * errors to `diagnostics`. */
bool specification_wiring(Task *task, const SpecificationSource *specification,
                          Diagnostics *diagnostics, Wiring *wiring);

#endif
