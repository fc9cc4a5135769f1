/* Footprints: the terms within other terms that touch data or clocks.
 *
 * Start with `{.task = task, .reach = ...}`, add any number of terms, read the lists, and clear the
 * footprint to use it again. A function's body is walked once between two clearings. */
#ifndef TACTUS_MODEL_ANALYSIS_FOOTPRINT_H
#define TACTUS_MODEL_ANALYSIS_FOOTPRINT_H

#include "core/model/network/network.h"

typedef enum {
    FOOTPRINT_WRITTEN,  /* all, as the user wrote it */
    FOOTPRINT_POSSIBLE, /* without the statements that were dropped */
    FOOTPRINT_CERTAIN,  /* only what every evaluation without a fault runs */
    FOOTPRINT_SHALLOW,  /* without the bodies of functions */
} FootprintReach;

typedef struct {
    Task *task;
    FootprintReach reach;
    Terms reads;  /* places */
    Terms writes; /* terms whose first operand is the place that they write */
    Terms locations, constraints, settings, calls;
    Terms unknowns;             /* rates too */
    bool has_partial_operation; /* one that is undefined for some operands, overflow apart */
    Indices visits;             /* by function */
    uint32_t round;
} Footprint;

/* Accepts NULL. */
void footprint_add(Footprint *footprint, Term *term);
void footprint_add_edge(Footprint *footprint, const NetworkEdge *edge);
void footprint_add_process(Footprint *footprint, const Process *process);
/* The processes, the restart and the purpose. */
void footprint_add_network(Footprint *footprint, const Network *network);
void footprint_clear(Footprint *footprint);

#endif
