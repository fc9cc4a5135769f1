/* Minimization: the same tester with fewer locations, edges and clocks. */
#ifndef TACTUS_TESTER_MINIMIZE_H
#define TACTUS_TESTER_MINIMIZE_H

#include "core/explore/automaton.h"

/* Merges locations that behave alike, joins the guards of edges that then lead alike, and removes
 * the clocks that nothing reads, until none of these helps the others. Clocks from `first_made` on
 * are the tester's own making; the most that one location keeps is stored in `made_count`. Every
 * location gets a distinct name. */
const Automaton *tester_minimize(Task *task, const Automaton *tester, uint32_t first_made,
                                 uint32_t *made_count);

#endif
