#include "core/play/replaying.h"

#include "core/policy/replay.h"

Session *session_replaying(Task *task, Specification specification, Ticks tolerance,
                           const Trace *saved) {
    Monitor *monitor = monitor_new(task, (Oracle){.specification = specification}, tolerance, NULL);
    return session_of(task, monitor, replay_policy_new(task, saved, monitor));
}
