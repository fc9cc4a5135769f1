/* The side lanes that exchange.h describes: their threads, their memory, and the watch on them.
 *
 * Design. An exchange is watched from lanes_submit until its attempt ends or settles. One thread
 * calls lanes_tend, and interrupts those that have used up their lane's processor time, and the
 * costly ones whose client has left. It cancels the budget of one that is at work, and takes one
 * that waits out of its queue. One lock guards the list and each exchange's `watch`, so no
 * interruption comes after lanes_release. No function but lanes_new raises. */
#ifndef TACTUS_HTTP_LANES_H
#define TACTUS_HTTP_LANES_H

#include "server/http/exchange.h"
#include "server/http/settings.h"

typedef struct Lanes Lanes;

/* Their memory is part of `requests`. They stop when `task` ends. */
Lanes *lanes_new(Task *task, const ServerSettings *settings, Budget *requests);

/* Sets the exchange's `lane`, and has a thread of that lane call run(exchange). Returns false if
 * too many are waiting. */
bool lanes_submit(Lanes *lanes, Exchange *exchange, void (*run)(void *exchange));

/* The next four are for the thread that has the exchange. This one sets up its `budget`. */
void lanes_begin_attempt(Lanes *lanes, Exchange *exchange);
/* Grants the lane's processor time from now on. An interruption also cancels `budget`. */
void lanes_start_clock(Lanes *lanes, Exchange *exchange, Budget *budget);
void lanes_stop_clock(Lanes *lanes, Exchange *exchange);
/* Ends the watch and the lane's bounds on memory, and takes back the cancelling of an
 * interruption, which it returns. It may be called again. */
Interruption lanes_release(Lanes *lanes, Exchange *exchange);

/* Returns those that it took out of a queue, linked through `next_waiting`. They are now the
 * caller's. */
Exchange *lanes_tend(Lanes *lanes);

/* Whether this is a budget that the requests of a lane share. */
bool lanes_share(const Lanes *lanes, const Budget *budget);

SidePoolLoad lanes_load(Lanes *lanes, Lane lane);
const char *lane_name(Lane lane);

#endif
