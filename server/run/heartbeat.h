/* The heartbeat: what a tester learns of an adapter's punctuality by pinging it.
 *
 * A pong says that the adapter has applied every input that was sent before the ping, and has
 * reported every output that it had by then. So an output happened after the last answered ping was
 * due, and an input arrived before the next ping was answered. One ping is under way at a time.
 *
 * This only keeps the books. All moments are on clock_nanoseconds' scale. */
#ifndef TACTUS_RUN_HEARTBEAT_H
#define TACTUS_RUN_HEARTBEAT_H

#include "core/base/duration.h"

typedef struct {
    Duration slack;         /* the delay that the tolerance covers anyway */
    int64_t due;            /* of the ping that is under way, or else of the next */
    int64_t reported_until; /* every output from before then has come */
    bool awaits_pong;
} Heartbeat;

Heartbeat heartbeat_new(Duration slack, int64_t start);

/* Whether to send a ping now. If so, it counts as sent. */
bool heartbeat_ping(Heartbeat *heartbeat, int64_t now);
void heartbeat_pong(Heartbeat *heartbeat, int64_t now);

#endif
