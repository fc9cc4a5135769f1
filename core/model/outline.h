/* Outlines: what a user needs to see of a network to choose its test interface. */
#ifndef TACTUS_MODEL_OUTLINE_H
#define TACTUS_MODEL_OUTLINE_H

#include "core/model/network/network.h"

typedef struct {
    const char *name;          /* "Train(0)" */
    const char *template_name; /* that of its automaton */
} OutlineProcess;

/* A channel, or a whole array of them. */
typedef struct {
    const char *name;
    Strings elements; /* none unless it is an array */
    bool is_broadcast, is_urgent;
    Indices senders, receivers; /* processes, ascending */
} OutlineChannel;

typedef struct {
    VECTOR(OutlineProcess) processes;
    VECTOR(OutlineChannel) channels;
    Suggestion proposal; /* a likely environment and its channels; empty if there is none */
} Outline;

/* Of a network without errors, and without a proposal. */
Outline network_outline(Task *task, const Network *network);

/* Ignores the interface and the restart. Returns false if it adds errors to `diagnostics`. */
bool specification_outline(Task *task, const SpecificationSource *specification,
                           Diagnostics *diagnostics, Outline *outline);

#endif
