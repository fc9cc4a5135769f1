/* Clocks and sets of their valuations, as JSON. */
#ifndef TACTUS_SCHEMA_VIEWS_ZONES_H
#define TACTUS_SCHEMA_VIEWS_ZONES_H

#include "core/explore/automaton.h"
#include "schema/json/writer.h"

/* Their names. */
void write_clocks(JsonWriter *writer, const char *key, const Automaton *automaton, ClockSet clocks);

/* {text, zones}: the condition for people, and each conjunction as [{left, right, bound, strict}].
 */
void write_condition(JsonWriter *writer, const char *key, const Automaton *automaton,
                     Condition condition);

#endif
