#include "server/run/punctuality.h"

/* Several pings fit into the slack, so that a punctual adapter stays well within it. A test ends
 * with one, so they are never far apart. */
#define PINGS_IN_SLACK 4
#define LONGEST_PERIOD (20 * DURATION_MILLISECOND)

Punctuality punctuality_new(Task *task, Timing timing) {
    return (Punctuality){.task = task,
                         .unit = timing.unit,
                         .slack = timing_margin(timing) / 2,
                         .last_step = NO_INDEX,
                         .before_ping.step = NO_INDEX,
                         .after_ping.step = NO_INDEX};
}

void punctuality_start_heartbeat(Punctuality *punctuality, int64_t now) {
    punctuality->has_heartbeat = true;
    punctuality->ping_due = punctuality->reported_until = now;
}

static Ticks beyond_slack(const Punctuality *punctuality, Duration error) {
    return duration_ticks(ticks_max(0, error - punctuality->slack), punctuality->unit);
}

/* The step may have happened this much `earlier` or `later` than it was logged. */
static void displace(Punctuality *punctuality, const char *culprit, uint32_t step, Duration earlier,
                     Duration later) {
    Duration error = ticks_max(earlier, later);
    if (error <= punctuality->slack)
        return;
    VECTOR_PUSH(
        punctuality->task, punctuality->displacements,
        (Displacement){step, beyond_slack(punctuality, earlier), beyond_slack(punctuality, later)});
    if (error <= punctuality->worst_error || punctuality->is_unbounded)
        return;
    punctuality->worst_error = error;
    punctuality->lateness = task_format(
        punctuality->task, "The %s was late near step %u, by up to %s.",
        punctuality->is_direct ? "tester" : culprit, step, duration_rounded_text(error).digits);
}

bool punctuality_ping(Punctuality *punctuality, int64_t now) {
    if (!punctuality->has_heartbeat || punctuality->awaits_pong || now < punctuality->ping_due)
        return false;
    punctuality->awaits_pong = true;
    punctuality->before_ping = punctuality->after_ping;
    punctuality->after_ping.step = NO_INDEX;
    return true;
}

static void note_pause(Punctuality *punctuality, Duration length) {
    if (length <= punctuality->slack || punctuality->last_step == NO_INDEX)
        return;
    VECTOR_PUSH(punctuality->task, punctuality->displacements,
                (Displacement){punctuality->last_step, 0, beyond_slack(punctuality, length)});
    if (length <= punctuality->longest_pause)
        return;
    punctuality->longest_pause = length;
    punctuality->pause =
        task_format(punctuality->task,
                    "The tester was late by %s after step %u, and the program may have been too.",
                    duration_rounded_text(length).digits, punctuality->last_step);
}

/* An adapter that wakes from a stall finds the ping and the implementation's outputs waiting side
 * by side, and may take them in any order. So it gets time to catch up before the next ping. */
void punctuality_note_pong(Punctuality *punctuality, int64_t now) {
    int64_t due = punctuality->ping_due;
    bool stalled = now - due > punctuality->slack / 2;
    Duration period = ticks_min(punctuality->slack / PINGS_IN_SLACK, LONGEST_PERIOD);
    if (punctuality->is_direct)
        note_pause(punctuality, now - due);
    punctuality->awaits_pong = false;
    punctuality->reported_until = due;
    punctuality->ping_due = stalled ? now + punctuality->slack : ticks_max(now, due + period);
    /* Inputs keep their order, so the first one's displacement covers those behind it. */
    SentInput input = punctuality->before_ping;
    if (input.step != NO_INDEX)
        displace(punctuality, "adapter", input.step, 0, now - input.sent);
}

void punctuality_note_input(Punctuality *punctuality, uint32_t step, int64_t moment,
                            Duration error) {
    punctuality->last_step = step;
    displace(punctuality, "tester", step, error, error);
    if (punctuality->after_ping.step == NO_INDEX)
        punctuality->after_ping = (SentInput){step, moment};
}

void punctuality_note_output(Punctuality *punctuality, uint32_t step, int64_t moment,
                             Duration error) {
    punctuality->last_step = step;
    Duration held = punctuality->has_heartbeat ? moment - punctuality->reported_until : 0;
    displace(punctuality, error > punctuality->slack ? "tester" : "adapter", step,
             ticks_max(held, error), error);
}

void punctuality_note_unbounded(Punctuality *punctuality, const char *lateness) {
    if (!punctuality->is_unbounded)
        punctuality->lateness = task_string(punctuality->task, lateness);
    punctuality->is_unbounded = true;
}
