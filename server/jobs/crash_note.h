/* The crash note: a file that a process leaves behind when a fatal signal ends it, so that the next
 * one can tell a crash from a kill. Signal handlers belong to the process, so there is one note. */
#ifndef TACTUS_JOBS_CRASH_NOTE_H
#define TACTUS_JOBS_CRASH_NOTE_H

#include "core/base/task.h"

bool crash_note_exists(const char *path);

/* Removes the note. Until `task` ends, a fatal signal writes it, and then takes its usual course.
 */
void crash_note_arm(Task *task, const char *path);

#endif
