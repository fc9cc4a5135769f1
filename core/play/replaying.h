/* Sessions that send the inputs of a saved trace again, as core/policy/replay.h says, and judge on
 * the fly. */
#ifndef TACTUS_PLAY_REPLAYING_H
#define TACTUS_PLAY_REPLAYING_H

#include "core/play/session.h"

/* `saved` must outlive the session. */
Session *session_replaying(Task *task, Specification specification, Ticks tolerance,
                           const Trace *saved);

#endif
