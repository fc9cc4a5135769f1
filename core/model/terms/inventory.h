/* Inventories: every variable of a network, laid out in cells, and the numbers of its clocks and
 * channels. */
#ifndef TACTUS_MODEL_TERMS_INVENTORY_H
#define TACTUS_MODEL_TERMS_INVENTORY_H

#include "core/model/terms/machine.h"

/* A channel that an `IO` block lists. */
typedef struct {
    uint32_t channel;
    bool is_output;
} Port;

typedef struct {
    Task *task;
    VECTOR(Variable *) variables;
    VECTOR(Cell) cells;
    VECTOR(int32_t) values; /* by cell; for the state, the initial ones */
    Strings clock_names;    /* by clock, from clock 0 */
    Indices channel_cells;  /* by channel */
    VECTOR(Port) ports;
    uint32_t function_count;
} Inventory;

Inventory inventory_new(Task *task);

/* Numbers start at their defaults. Clocks and channels get the next free numbers, unless the
 * variable is local. Raises FAILURE_LIMIT past LIMIT_MODEL_CELLS. */
Variable *inventory_add(Inventory *inventory, const char *name, const Type *type, Storage storage);

/* Evaluates a term on the initial values, before any variable has a slot. */
int32_t inventory_evaluate(Inventory *inventory, Machine *machine, const Term *term);

#endif
