/* What is inferred of a test interface that the user left out, or left incomplete. These are steps
 * of network_connect, and need network_find_users. */
#ifndef TACTUS_MODEL_NETWORK_INFERENCE_H
#define TACTUS_MODEL_NETWORK_INFERENCE_H

#include "core/model/network/directions.h"

/* inference.c: names the inputs and outputs, and may choose an environment. */
void network_infer_interface(Network *network, Ranges *ranges);

/* proposal.c */

typedef struct {
    Strings templates; /* of the environment; none if there is nothing to propose */
    const Direction *directions;
    /* The names of the templates say so, and whatever the purpose, it brings no refusal. */
    bool is_evident;
} Proposal;

/* A likely environment, for a network without errors. The names live in `task`. */
Proposal network_propose_environment(Task *task, Network *network, Ranges *ranges);
/* Puts just the processes of these templates into the environment. */
void network_choose_environment(Network *network, Ranges *ranges, Strings templates);

/* environment.c. Both need a network without errors. */

typedef enum {
    SEPARATION_NONE,    /* something passes to the system that no action could carry */
    SEPARATION_FRAGILE, /* both sides count in one variable, which a purpose must not read */
    SEPARATION_CLEAN,
} Separation;

/* How well the environment would be kept from the system, with its values bound for it. */
Separation network_separation(Network *network, Ranges *ranges, const Direction *directions);
/* Gives the network a source whose `values` bind what the environment writes and the system reads,
 * as far as that can be done. */
void network_infer_values(Network *network, Ranges *ranges);

#endif
