/* The tester's side of the line protocol: an adapter, as the implementation of one test.
 *
 * adapter_open, then play_test on adapter_implementation, then adapter_stop. An adapter that
 * dies, hangs or breaks the protocol raises FAILURE_SYSTEM from any of them. Deleting the task ends
 * the command or the connection. */
#ifndef TACTUS_RUN_ADAPTER_H
#define TACTUS_RUN_ADAPTER_H

#include "core/play/play.h"
#include "schema/lines/map.h"
#include "server/run/carryover.h"
#include "server/run/line_log.h"
#include "server/run/punctuality.h"

typedef struct {
    /* One of these three is not NULL. A serial port needs a map. */
    char *const *command;
    const char *address, *serial;
    /* With a map, what is reached is the program itself (lines.h), and the log must be given. */
    const LineMap *map;
    LineLog *line_log;
    Carryover *carryover; /* NULL unless the program may keep its state between tests */
    Timing timing;
    double reply_seconds; /* for each answer that is due at once */
    double test_seconds;  /* for the whole test; 0 for no limit */
} AdapterOptions;

typedef struct Adapter Adapter;

/* Starts or connects. Time does not begin before the first move, so nothing is lost while the
 * tester prepares. The outputs of `alphabet` are those that the adapter may report. */
Adapter *adapter_open(Task *task, const AdapterOptions *options, const Alphabet *alphabet);

Implementation adapter_implementation(Adapter *adapter);

/* False for good once either side was held up in a way that might explain a later fail. */
bool adapter_is_punctual(const Adapter *adapter);

/* Makes sure that the adapter was alive to the end, and had caught up: on the wall clock, nothing
 * else tells a hung adapter from a silent implementation. */
void adapter_stop(Adapter *adapter);

/* See carryover_explains. */
bool adapter_may_have_kept_state(const Adapter *adapter, Task *task, const Monitor *monitor);

/* These live as long as the adapter. Stragglers are the outputs that came while it was stopped:
 * they may have happened before the last step. Displacements number them as further steps. */
const Punctuality *adapter_punctuality(const Adapter *adapter);
const Trace *adapter_stragglers(const Adapter *adapter);

#endif
