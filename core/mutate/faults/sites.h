/* Sites: the terms of labels, and of the functions that they call, at which a fault may stand.
 *
 * Start with `{.task = task}`, add labels, read the list, and clear it to use it
 * again. Terms with one origin give one site. Left out are the statements that nothing depends on,
 * all within a clock constraint, and what counts the rounds of a loop, which might then never end.
 */
#ifndef TACTUS_MUTATE_FAULTS_SITES_H
#define TACTUS_MUTATE_FAULTS_SITES_H

#include "core/mutate/faults/mutation.h"

typedef struct {
    Term *term;                    /* the first with this origin */
    const Term *parent, *previous; /* or NULL */
    const Function *function;      /* that it stands in, or NULL */
    Excerpt label;                 /* the guard or statement around it, or a part if that is long */
    Interval values;               /* of all its constants, or of its constant bounds */
} Site;

typedef struct {
    Task *task;
    VECTOR(Site) list;
    Interner known, functions;
} Sites;

/* Accepts NULL. */
void sites_gather(Sites *sites, Term *label);
void sites_clear(Sites *sites);

#endif
