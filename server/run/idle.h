/* Whether a command has come to rest, as /proc tells. */
#ifndef TACTUS_RUN_IDLE_H
#define TACTUS_RUN_IDLE_H

#include <stdbool.h>
#include <sys/types.h>

/* True if no thread of the group runs, waits for a core or waits for the disk; and without /proc.
 */
bool process_group_is_idle(pid_t group);

#endif
