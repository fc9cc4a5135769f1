/* Two outputs that no model has. In the automaton that guides a fault test, they stand for the
 * steps in which the fault shows. */
#ifndef TACTUS_POLICY_MARKERS_H
#define TACTUS_POLICY_MARKERS_H

#define MARKER_FORBIDDEN "(forbidden output)"
#define MARKER_OVERDUE "(missed deadline)"

#endif
