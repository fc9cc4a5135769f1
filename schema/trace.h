/* Traces, steps and tester states in JSON. The readers take linear time, add faults to the
 * document's diagnostics, and return false if they found any. Results live in `task`, and may refer
 * to the alphabet's names. */
#ifndef TACTUS_SCHEMA_TRACE_H
#define TACTUS_SCHEMA_TRACE_H

#include "core/play/session.h"
#include "schema/json/node.h"

/* An absent node gives the empty trace. Each action must be an input or an output of `alphabet`,
 * unless that is NULL. */
bool read_trace(Task *task, const Node *node, const Alphabet *alphabet, Trace *trace);

/* The members of a step, which the caller takes from an object that may have others. */
typedef struct {
    Node delay, at, action;
} StepNodes;

/* `elapsed` is the time from the start to the step before. */
bool read_step(Task *task, const StepNodes *nodes, const Alphabet *alphabet, Ticks elapsed,
               Step *step);

/* {location, clocks}. Checks the location's id and the clocks' names; session_new_at does the rest.
 */
bool read_state(Task *task, const Node *node, const Automaton *tester, TesterState *state);

/* A location's id is its number in decimal, as a string. NO_INDEX if `id` names none. */
uint32_t location_of_id(const Automaton *automaton, const char *id);
void write_location_id(JsonWriter *writer, const char *key, uint32_t location);

void write_step(JsonWriter *writer, const char *key, Step step);
/* NULL gives null. */
void write_trace(JsonWriter *writer, const char *key, const Trace *trace);

#endif
