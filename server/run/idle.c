#include "server/run/idle.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Whether `holds` for any entry of the folder whose name is a number. */
static bool any_id(const char *folder, bool (*holds)(pid_t id, pid_t owner), pid_t owner) {
    DIR *listing = opendir(folder);
    bool is_found = false;
    for (const struct dirent *entry; listing && !is_found && (entry = readdir(listing));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        is_found = id > 0 && holds(id, owner);
    }
    if (listing)
        closedir(listing);
    return is_found;
}

/* The state follows the name, which is in parentheses and may hold any. */
static bool thread_is_busy(pid_t thread, pid_t process) {
    char path[64], status[128] = "";
    snprintf(path, sizeof path, "/proc/%d/task/%d/stat", process, thread);
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    const char *name_end = fread(status, 1, sizeof status - 1, file) ? strrchr(status, ')') : NULL;
    fclose(file);
    return name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

static bool member_is_busy(pid_t process, pid_t group) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    return getpgid(process) == group && any_id(path, thread_is_busy, process);
}

/* While one look goes round, the work may pass from one process to another. */
bool process_group_is_idle(pid_t group) {
    for (int look = 0; look < 2; look++)
        if (any_id("/proc", member_is_busy, group))
            return false;
    return true;
}
