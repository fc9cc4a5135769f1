/* The steps of network_build, and what purposes share with them. */
#ifndef TACTUS_MODEL_NETWORK_BUILDING_H
#define TACTUS_MODEL_NETWORK_BUILDING_H

#include "core/model/network/network.h"

/* system.c: makes the processes, and declares all that they and the global scope hold. */
void network_declare(Network *network);
void network_declare_clocks(Checker *checker, Snippets clocks);

/* process.c */
Process *network_process_new(Checker *checker, const char *name, const AutomatonSource *source);
void network_add_location(Checker *checker, Process *process, const char *name);
/* An edge with only its ends and its source. The ends are NO_INDEX if they are unknown. */
NetworkEdge network_edge_between(Checker *checker, const Process *process,
                                 const EdgeSource *source);
void network_check_process(Network *network, uint32_t index);

/* labels.c */
/* A truth without side effects; NULL if `syntax` is blank. `noun` names it in errors. */
Term *network_predicate(Checker *checker, const Syntax *syntax, const char *noun);
Term *network_invariant(Checker *checker, const Snippet *snippet);
/* Adds the edge with its source's labels, once for each value of its `select`. */
void network_add_edges(Network *network, Process *process, NetworkEdge edge);
void network_keep_edge(Network *network, Process *process, NetworkEdge edge);

/* interface.c: the environment, and the actions that the user lists. */
void network_declare_interface(Network *network);
/* NO_ACTION, with an error, if the name is taken. */
uint32_t network_add_action(Network *network, Action action, Place place);
/* Gives a channel its action or, if it is two-way, that of one direction. False after an error. */
bool network_name_channel(Network *network, uint32_t channel, ActionKind kind, Place place);
/* Adds the channels that a key of `values` stands for. */
void network_find_bound_channels(Network *network, const Snippet *name, Indices *channels);
void network_bind_values(Network *network);

/* channels.c */
void users_add(Users *users, const Network *network, uint32_t process, const NetworkEdge *edge);
bool users_include_other(const Users *users, uint32_t process);
/* Fills in each channel's senders and receivers, anew. */
void network_find_users(Network *network, Ranges *ranges);
/* Whether one process sends on it and another receives. */
bool channel_has_partners(const NetworkChannel *channel);
/* NULL if it is not used. */
const NetworkEdge *channel_first_edge(const NetworkChannel *channel);

/* two_way.c: if this gives true, the ranges and the users of channels are out of date. */
bool network_split_two_way_channels(Network *network, Ranges *ranges);

#endif
