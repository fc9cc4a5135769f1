/* Carry-over: state that one test leaves in a server or a device, which a map does not reset.
 *
 * Nothing tells whether a new connection is a fresh start. So the steps of the latest plays are
 * kept, on one time line. A fail is not the program's if the specification allows it as the sequel
 * of those plays. Where the model also forgets them after a silence, as a key expires, the next
 * play waits that long first. Where the specification cannot tell, the next play waits as long as
 * it may, and its fail stands. One play at a time may use a carry-over. */
#ifndef TACTUS_RUN_CARRYOVER_H
#define TACTUS_RUN_CARRYOVER_H

#include "core/monitor/displacement.h"

#define CARRYOVER_CURE                                                                             \
    "give the map \"first\" lines that reset it, or \"shared\": false if it keeps none"

typedef struct Carryover Carryover;

Carryover *carryover_new(Task *task);

/* Waits for what an earlier play left to pass, heeding the budget of `task`. */
void carryover_await_rest(Carryover *carryover, Task *task);

/* Moments are on clock_nanoseconds' scale. */
void carryover_note_start(Carryover *carryover, int64_t moment);
void carryover_note_step(Carryover *carryover, int64_t moment, const char *action);
/* Once for each play, after its steps. */
void carryover_note_displacements(Carryover *carryover, Displacements displacements);

/* For a play that has failed. Returns whether earlier plays may explain that, and then asks for a
 * rest. Raises FAILURE_SYSTEM if they do and no rest will help. */
bool carryover_explains(Carryover *carryover, Task *task, const Monitor *monitor, Duration unit);

/* Whether the last play was excused so; and whether that was only for want of knowing better. Both
 * accept NULL. */
bool carryover_needs_rest(const Carryover *carryover);
bool carryover_is_unsure(const Carryover *carryover);

#endif
