/* Ranges: for each cell, an interval that holds every value that it takes in any run.
 *
 * The analysis ignores the order of statements, and takes a bounded number of passes over them. So
 * that no access costs much, all cells of a very large variable count as its first, here and in the
 * analyses that build on this one. Such a cell stands for a *unit*; any other cell is its own. */
#ifndef TACTUS_MODEL_ANALYSIS_RANGES_H
#define TACTUS_MODEL_ANALYSIS_RANGES_H

#include "core/model/analysis/interval.h"
#include "core/model/network/network.h"

/* Lives in the checker's scratch task, and knows only the cells that there are now. */
Ranges *ranges_new(const Network *network);

bool ranges_lumps(const Variable *variable);
uint32_t ranges_unit(const Ranges *ranges, uint32_t cell);
bool ranges_is_written(const Ranges *ranges, uint32_t cell);
Interval ranges_of_cell(const Ranges *ranges, uint32_t cell);
Interval ranges_of_term(Ranges *ranges, const Term *term);

/* These replace the contents of their list, which lives in the scratch task: with the units that a
 * place may cover, and with the clocks or channels that a term may give. */
void ranges_units(Ranges *ranges, const Term *place, Indices *units);
void ranges_handles(Ranges *ranges, const Term *term, Indices *handles);

#endif
