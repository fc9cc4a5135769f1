/* A program that speaks lines of its own, made to look like an adapter by a map.
 *
 * It takes and gives the messages that a wire would, on the wall clock, and always has the
 * heartbeat. No text of the program's is ever read as the protocol. Trouble with the map or the
 * transport raises FAILURE_SYSTEM, or else leaves a doubt. */
#ifndef TACTUS_RUN_LINES_H
#define TACTUS_RUN_LINES_H

#include "schema/lines/map.h"
#include "server/run/adapter.h"
#include "server/run/wire.h"

typedef struct Lines Lines;

/* The program is started or reached only with MESSAGE_START, since its time runs from then. */
Lines *lines_new(Task *task, const AdapterOptions *options, const Alphabet *alphabet);

/* As for a wire, but ARRIVAL_END comes only once, and not if the map has an output for it. */
void lines_send(Lines *lines, Message message, int64_t deadline);
Arrival lines_receive(Lines *lines, int64_t deadline);

/* After ARRIVAL_END: "exited with status 1", or the like. */
const char *lines_fate(const Lines *lines);

/* A sentence on why the program cannot be blamed any more, or NULL. */
const char *lines_doubt(const Lines *lines);

#endif
