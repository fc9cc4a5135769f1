#include "server/run/heartbeat.h"

/* Several pings fit into the slack, so that a punctual adapter stays well within it. A test ends
 * with one, so they are never far apart. */
#define PINGS_IN_SLACK 4
#define LONGEST_PERIOD (20 * DURATION_MILLISECOND)

Heartbeat heartbeat_new(Duration slack, int64_t start) {
    return (Heartbeat){.slack = slack, .due = start, .reported_until = start};
}

bool heartbeat_ping(Heartbeat *heartbeat, int64_t now) {
    if (heartbeat->awaits_pong || now < heartbeat->due)
        return false;
    heartbeat->awaits_pong = true;
    return true;
}

/* An adapter that wakes from a stall finds the ping and the implementation's outputs waiting side
 * by side, and may take them in any order. So it gets time to catch up before the next ping. */
void heartbeat_pong(Heartbeat *heartbeat, int64_t now) {
    bool stalled = now - heartbeat->due > heartbeat->slack / 2;
    Duration period = ticks_min(heartbeat->slack / PINGS_IN_SLACK, LONGEST_PERIOD);
    heartbeat->awaits_pong = false;
    heartbeat->reported_until = heartbeat->due;
    heartbeat->due = stalled ? now + heartbeat->slack : ticks_max(now, heartbeat->due + period);
}
