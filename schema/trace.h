/* Steps and tester states in JSON; log/log.h reads whole traces. The readers take linear time, add
 * faults to the document's diagnostics, and return false if they found any. Results live in `task`,
 * and may refer to the alphabet's names. */
#ifndef TACTUS_SCHEMA_TRACE_H
#define TACTUS_SCHEMA_TRACE_H

#include "core/play/session.h"
#include "schema/json/node.h"

/* Why `name`, which is neither an input nor an output, cannot stand in a trace. */
const char *action_fault(Task *task, const Alphabet *alphabet, const char *name);
/* What may follow "... is not an output": what the name is instead, how its values are written, or
 * the nearest action of that kind; or "". ACTION_INTERNAL stands for inputs and outputs alike. */
const char *action_hint(Task *task, const Alphabet *alphabet, const char *name, ActionKind kind);
/* The input or output with values that `name` is meant for, as level is by "level(03)"; or NULL. */
const Action *action_family(const Alphabet *alphabet, const char *name);
Spelling nearest_action(const Alphabet *alphabet, const char *name);

/* The members of a step, which the caller takes from an object that may have others. */
typedef struct {
    Node delay, at, action;
} StepNodes;

/* `elapsed` is the time from the start to the step before. The action must be an input or an
 * output of `alphabet`. */
bool read_step(Task *task, const StepNodes *nodes, const Alphabet *alphabet, Ticks elapsed,
               Step *step);

/* {location, clocks}. Checks the location's id and the clocks' names; a session does the rest.
 */
bool read_state(Task *task, const Node *node, const Automaton *tester, TesterState *state);

/* The bound of attempts_policy_new; 0 if the node is absent. */
uint32_t read_attempts(const Node *node);

/* A location's id is its number in decimal, as a string. NO_INDEX if `id` names none. */
uint32_t location_of_id(const Automaton *automaton, const char *id);
void write_location_id(JsonWriter *writer, const char *key, uint32_t location);

void write_step(JsonWriter *writer, const char *key, Step step);
/* NULL gives null. */
void write_trace(JsonWriter *writer, const char *key, const Trace *trace);

#endif
