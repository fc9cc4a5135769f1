/* How much of the machine this process may use. A container or a systemd unit limits that through
 * control groups, of version 1 or 2. Every group from the process's own up to the root counts. */
#ifndef TACTUS_BASE_MACHINE_H
#define TACTUS_BASE_MACHINE_H

#include <stdint.h>

typedef struct {
    int64_t memory_bytes, cores; /* INT64_MAX for no limit; a part of a core counts as one */
} GroupLimits;

/* `root` is the folder that holds proc/ and sys/, which is "" except in tests. */
GroupLimits group_limits_read(const char *root);

/* The machine's, or less if a group says so. */
int64_t memory_available(void);

#endif
