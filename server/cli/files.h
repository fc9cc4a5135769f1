/* Files, for the subcommands. The path "-" is standard input or standard output. */
#ifndef TACTUS_CLI_FILES_H
#define TACTUS_CLI_FILES_H

#include <stdio.h>

#include "schema/encoding.h"

/* It stays open as long as `task`. Raises FAILURE_INPUT if the file cannot be opened. */
FILE *file_open(Task *task, const char *path);

/* The contents, followed by a terminator. Raises FAILURE_INPUT if the file cannot be read. */
Bytes file_read(Task *task, const char *path);

/* The same, and file_read gives these contents again while `task` lives: a pipe would not. */
Bytes file_peek(Task *task, const char *path);

/* Replaces a regular file in one step, so that a failure leaves the old one whole. Raises
 * FAILURE_SYSTEM. */
void file_write(Task *task, const char *path, const void *bytes, size_t size);

/* Whether what is written to the path will stay there, as it will not in a pipe or a device. */
bool file_can_be_read_back(const char *path);

/* The path with a dash and the tag before its extension. */
const char *file_path_with(Task *task, const char *path, const char *tag);

/* The path as messages name it. */
const char *file_title(const char *path);

#endif
