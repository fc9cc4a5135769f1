/* Mutators: what the generators of faults share.
 *
 * A generator offers mutations, each with a priority. The likeliest fault at a place has 0, and its
 * alternatives, such as the other targets of an edge, have 1, 2 and so on. If there are too many,
 * those with the highest numbers go, so a large model keeps a few faults at every place. */
#ifndef TACTUS_MUTATE_FAULTS_MUTATOR_H
#define TACTUS_MUTATE_FAULTS_MUTATOR_H

#include "core/model/analysis/footprint.h"
#include "core/model/analysis/ranges.h"
#include "core/mutate/faults/sites.h"

/* An edge of the system as the user wrote it. */
typedef struct {
    uint32_t part, process;
    const char *name;
    const NetworkEdge *choices; /* one for each value of its `select` */
    uint32_t choice_count;
    uint32_t action; /* of the first choice, or NO_ACTION */
    ActionKind kind;
    bool is_sampled; /* false if the model is so large that this one gets no faults of its own */
} SystemEdge;

typedef struct {
    MutationKind kind;
    uint32_t priority;
    Mutation *mutation;
} RankedMutation;

typedef struct {
    Task *task;
    const Network *network;
    Ranges *ranges;
    const bool *relevant;     /* by cell */
    VECTOR(SystemEdge) edges; /* those of a process stand together */
    uint32_t width;           /* the alternatives that are worth offering for one place */
    VECTOR(RankedMutation) candidates;
    Sites sites;
    Footprint footprint;
} Mutator;

/* The network lives in `task`. This drops its irrelevant statements, which get no faults. */
Mutator mutator_new(Task *task, Network *network);

/* The caller fills in the rest of the mutation. The description is `place`, a colon and `words`. */
Mutation *mutator_offer(Mutator *mutator, MutationKind kind, uint32_t priority, Mutation mutation,
                        const char *place, const char *words);
/* The same, for a mutation of one edge. */
Mutation *mutator_offer_edge(Mutator *mutator, const SystemEdge *edge, MutationKind kind,
                             uint32_t priority, Mutation mutation, const char *words);

/* These two are valid until the next call. The footprint is that of the updates. */
const Sites *mutator_sites(Mutator *mutator, const SystemEdge *edge);
const Footprint *mutator_footprint(Mutator *mutator, const SystemEdge *edge);

const Process *mutator_process(const Mutator *mutator, uint32_t slot);
const char *mutator_location_name(const Mutator *mutator, uint32_t slot, uint32_t location);
/* The constants that an excerpt of the process's labels names. */
typedef VECTOR(const Variable *) NamedConstants;
NamedConstants mutator_constants(const Mutator *mutator, uint32_t slot, Excerpt excerpt);

/* The numbers below `count` in an order that starts at `first`, and of which every beginning is
 * spread over the whole range; but no more than `width` + 1 of them. */
Indices mutator_spread(const Mutator *mutator, uint32_t count, uint32_t first);
/* Whether item `index` of `count` is among at most `most` that are evenly spaced. */
bool is_in_sample(uint32_t index, uint32_t count, uint32_t most);

/* Adds the part unless it is the last already. */
void parts_add(Task *task, Indices *parts, uint32_t part);

/* The generators, a file each. */
void offer_timing_faults(Mutator *mutator);
void offer_reset_faults(Mutator *mutator);
void offer_edge_faults(Mutator *mutator);
void offer_data_faults(Mutator *mutator);
void offer_value_faults(Mutator *mutator);
void offer_inputs_not_ignored(Mutator *mutator);

#endif
