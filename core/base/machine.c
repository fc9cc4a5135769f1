#include "core/base/machine.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < (int)sizeof path ? fopen(path, "re") : NULL;
}

/* The first or the second word of a file. It is 0 or less for "max", -1, and a file that is absent.
 */
static int64_t number_in(const char *folder, const char *name, bool is_second) {
    char line[64] = "";
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;
    const char *word = fgets(line, sizeof line, file) ? line : "";
    fclose(file);
    return strtoll(word + (is_second ? strcspn(word, " ") : 0), NULL, 10);
}

static void lower(int64_t *limit, int64_t value) {
    if (value > 0 && value < *limit)
        *limit = value;
}

static void lower_cores(GroupLimits *limits, int64_t quota, int64_t period) {
    if (quota > 0 && period > 0)
        lower(&limits->cores, (quota - 1) / period + 1);
}

static void read_group(GroupLimits *limits, const char *folder) {
    lower(&limits->memory_bytes, number_in(folder, "memory.max", false));
    lower(&limits->memory_bytes, number_in(folder, "memory.high", false));
    lower(&limits->memory_bytes, number_in(folder, "memory.limit_in_bytes", false));
    lower_cores(limits, number_in(folder, "cpu.max", false), number_in(folder, "cpu.max", true));
    lower_cores(limits, number_in(folder, "cpu.cfs_quota_us", false),
                number_in(folder, "cpu.cfs_period_us", false));
}

/* A container may see its own group mounted as the root, and none of the folders on the way. */
static void read_upwards(GroupLimits *limits, const char *root, const char *hierarchy,
                         const char *group) {
    char folder[PATH_MAX];
    int length = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, hierarchy, group);
    if (length >= (int)sizeof folder)
        return;
    char *own = folder + length - strlen(group);
    read_group(limits, folder);
    for (char *slash; (slash = strrchr(own, '/'));) {
        *slash = '\0';
        read_group(limits, folder);
    }
}

/* A line is NUMBER:CONTROLLER,...:GROUP, and has no controllers in version 2. */
static void read_membership(GroupLimits *limits, const char *root, char *line) {
    line[strcspn(line, "\n")] = '\0';
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    for (const char *name; line && (name = strsep(&controllers, ","));) {
        const char *hierarchy = !*name                        ? ""
                                : strcmp(name, "memory") == 0 ? "/memory"
                                : strcmp(name, "cpu") == 0    ? "/cpu"
                                                              : NULL;
        if (hierarchy)
            read_upwards(limits, root, hierarchy, line);
    }
}

GroupLimits group_limits_read(const char *root) {
    GroupLimits limits = {INT64_MAX, INT64_MAX};
    read_upwards(&limits, root, "", "");
    FILE *groups = open_in(root, "proc/self/cgroup");
    for (char line[PATH_MAX]; groups && fgets(line, sizeof line, groups);)
        read_membership(&limits, root, line);
    if (groups)
        fclose(groups);
    return limits;
}

int64_t memory_available(void) {
    int64_t bytes = group_limits_read("").memory_bytes;
    lower(&bytes, (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return bytes;
}
