/* Whole files, for the subcommands. The path "-" is standard input or standard output. */
#ifndef TACTUS_CLI_FILES_H
#define TACTUS_CLI_FILES_H

#include "schema/encoding.h"

/* The contents, followed by a terminator. Raises FAILURE_INPUT if the file cannot be read. */
Bytes file_read(Task *task, const char *path);

/* Replaces a regular file in one step, so that a failure leaves the old one whole. Raises
 * FAILURE_SYSTEM. */
void file_write(Task *task, const char *path, const void *bytes, size_t size);

/* The path as messages name it. */
const char *file_title(const char *path);

#endif
