/* Idle clocks: those that only drive hidden steps which change nothing, as a heartbeat's does.
 * Their phase cannot be observed, but an estimate would have to keep it for ever. */
#ifndef TACTUS_TESTER_IDLE_H
#define TACTUS_TESTER_IDLE_H

#include "core/explore/automaton.h"

/* A product with the same locations, traces and acceptance, without those clocks and steps;
 * `product` itself if it has none. */
const Automaton *product_without_idle_clocks(Task *task, const Automaton *product);

#endif
