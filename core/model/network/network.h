/* Networks: a specification and a purpose with every template instantiated and every label checked.
 *
 * network_build comes first. Then, in this order and even after errors, come ranges_new,
 * network_connect and network_add_purpose. All else needs a network without errors. A network lives
 * in its checker's scratch task, except for the terms, names and places that a model keeps. */
#ifndef TACTUS_MODEL_NETWORK_NETWORK_H
#define TACTUS_MODEL_NETWORK_NETWORK_H

#include "core/model/checker/checker.h"
#include "core/model/model.h"

typedef enum { SYNC_NONE, SYNC_SEND, SYNC_RECEIVE } SyncKind;

/* An edge for one value of its `select`. A term that was left out is NULL, and edges with the same
 * labels may share theirs. */
typedef struct {
    uint32_t from, to;
    uint32_t part, action; /* or NO_INDEX */
    SyncKind sync;
    Term *channel, *guard, *update;
    const EdgeSource *source;
    const int32_t *values; /* in a purpose: those that the action must carry, or NULL for any */
    bool is_committed;     /* it may be taken while a process is committed */
    bool is_optional;      /* it stands in for an edge that may not be there, so it urges nothing */
} NetworkEdge;

typedef struct {
    const LocationSource *source; /* NULL if it is implied */
    LocationKind kind;
    Term *invariant;
    bool is_accepting;
} NetworkLocation;

typedef struct {
    Namespace names;
    const AutomatonSource *source;
    Strings templates; /* from the name in the system line to that of the automaton */
    Parameters parameters;
    Interner location_names;
    VECTOR(NetworkLocation) locations;
    uint32_t initial;
    VECTOR(NetworkEdge) edges;
    bool in_environment;
} Process;

/* The processes that use one end of a channel. */
typedef struct {
    const NetworkEdge *edge; /* the first one, or NULL */
    uint32_t process;
    bool are_several;
    bool in_system, in_environment; /* some are there */
} Users;

typedef struct {
    const Type *type;
    Users senders, receivers;
    uint32_t action;
    ActionKind port; /* as `IO` blocks list it; an output of one process is an output of all */
    bool is_open;    /* observable or a port, and without a partner, so its edges fire alone */
    /* It is both an input and an output, so network_connect makes two of it. */
    bool is_two_way;
    uint32_t outward_action; /* of such a channel, whose `action` is the input */
} NetworkChannel;

typedef struct {
    Checker *checker;
    const SpecificationSource *source;
    size_t earlier_errors; /* those in the diagnostics before it was built */
    VECTOR(Process *) processes;
    VECTOR(Part) parts;
    Interner part_names;
    Indices part_name_uses;
    uint32_t edge_count;
    Text declarations; /* those among the instantiations */

    Alphabet alphabet;
    VECTOR(Place) action_places;
    VECTOR(Indices) carried; /* by action: the cells whose values it carries */
    NetworkChannel *channels;
    uint32_t restart; /* or NO_ACTION */
    Term *restart_guard;

    Term *reach;
    Process *purpose;

    bool is_literal; /* see model_compile_literally */
} Network;

typedef struct Ranges Ranges;

Network *network_build(Checker *checker, const SpecificationSource *source);

/* Finds each channel's partners, and with them completes the test interface and the alphabet. It
 * may add channels, whose cells the ranges then do not know. */
void network_connect(Network *network, Ranges *ranges);

void network_add_purpose(Network *network, const PurposeSource *purpose);

/* False if a name was left out, which its reader has reported. */
bool network_is_complete(const Network *network);
/* Complete, and without errors so far. */
bool network_is_sound(const Network *network);

/* Reports what passes from the environment to the system unseen. `relevant` is by cell. */
void network_check_environment(const Network *network, Ranges *ranges, const bool *relevant);
/* Drops the purpose, and makes each process of the environment one that may do at any time whatever
 * it ever could. */
void network_open_environment(Network *network, Ranges *ranges);
/* Whether the restart's guard reads what the environment can change. */
bool network_restart_depends_on_environment(const Network *network, Ranges *ranges);

/* An edit to a network that is connected and has no errors, made before it is analysed. */
typedef struct {
    void (*apply)(Network *network, const void *context);
    const void *context;
} NetworkChange;

/* As model_compile without a purpose, but of the network as changed. */
const Model *model_compile_changed(Task *task, const SpecificationSource *specification,
                                   NetworkChange change, ModelScope scope,
                                   Diagnostics *diagnostics);

/* The action of an edge, or that of its channel; or NO_ACTION. If the state chooses the channel,
 * it is that of the first in the array. */
uint32_t network_edge_action(const Network *network, const NetworkEdge *edge);

const char *network_channel_name(const Network *network, uint32_t channel);

/* The channel itself, or the array or struct that it is in. */
static inline const Variable *network_channel_variable(const Network *network, uint32_t channel) {
    const Inventory *inventory = network->checker->inventory;
    return inventory->cells.items[inventory->channel_cells.items[channel]].variable;
}

static inline uint32_t network_channel_count(const Network *network) {
    return network->checker->inventory->channel_cells.count;
}

#endif
