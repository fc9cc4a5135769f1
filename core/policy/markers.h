/* Actions that no model has. In the automaton that guides a test for a fault, two outputs stand for
 * the steps in which the fault shows, and a hidden one for a timelock. */
#ifndef TACTUS_POLICY_MARKERS_H
#define TACTUS_POLICY_MARKERS_H

#define MARKER_FORBIDDEN "(forbidden output)"
#define MARKER_OVERDUE "(missed deadline)"
#define MARKER_SILENT "(falls silent)"

#endif
