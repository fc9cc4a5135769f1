/* Long polls: exchanges that wait for a job to end, or for their time to run out.
 *
 * Design. One lock guards the list, and an exchange is woken by whoever takes it off. A job may end
 * between a handler's look at it and its wait. So the handler first reads polls_epoch, and the wait
 * ends at once if any job has ended since; the handler then simply looks again. */
#ifndef TACTUS_HTTP_POLLS_H
#define TACTUS_HTTP_POLLS_H

#include "server/http/exchange.h"

typedef struct Polls Polls;

Polls *polls_new(Task *task);

uint64_t polls_epoch(Polls *polls);

/* Parks the exchange until the job that its id names ends, or until `deadline`. Returns false, and
 * does nothing, if that has passed, the client has gone or the server is stopping. */
bool polls_wait(Polls *polls, Exchange *exchange, uint64_t epoch, int64_t deadline);

uint32_t polls_count(Polls *polls);

void polls_announce_end(Polls *polls, const char *job);
/* Wakes those whose time has run out, or whose client has gone. */
void polls_expire(Polls *polls);
/* Wakes all, and lets no more wait. */
void polls_close(Polls *polls);

#endif
