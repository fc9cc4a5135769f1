/* Diagnostics for people: one a line on standard error, each after the name of its file. */
#ifndef TACTUS_CLI_FAULTS_H
#define TACTUS_CLI_FAULTS_H

#include "core/base/diagnostics.h"

typedef enum {
    ORIGIN_JSON,   /* a place is a pointer */
    ORIGIN_XML,    /* a place is a line and a column */
    ORIGIN_LOG,    /* a place is a pointer, or a line, which may have a column */
    ORIGIN_OPTION, /* too short to need a place */
} OriginKind;

/* Where the part of a document under one pointer came from. */
typedef struct {
    const char *pointer;
    const char *title;
    OriginKind kind;
} Origin;

typedef VECTOR(Origin) Origins;

/* Prints the errors and raises FAILURE_INPUT, if there are any. A diagnostic belongs to the last
 * origin above its pointer. Without one, it is about the text of the last file if it has a line,
 * and otherwise about the first as a whole. */
void faults_raise(const Diagnostics *diagnostics, const Origins *origins);
void faults_print_warnings(const Diagnostics *diagnostics, const Origins *origins);

#endif
