/* From documents to a model in one call, with every fault of shape and of meaning reported
 * together. */
#ifndef TACTUS_SCHEMA_COMPILE_H
#define TACTUS_SCHEMA_COMPILE_H

#include "core/game/strategy.h"
#include "schema/json/node.h"

typedef struct {
    const SpecificationSource *specification;
    const PurposeSource *purpose; /* or NULL */
    const Model *model;
    const Model *system; /* NULL unless there is an environment */
} Compiled;

static inline Specification compiled_specification(const Compiled *compiled) {
    return (Specification){compiled->model, compiled->system};
}

/* `purpose` may be NULL or absent. Returns false if the specification's diagnostics then hold any
 * error, earlier ones included. The result lives in `task` and does not refer to the nodes. */
bool compile_nodes(Task *task, const Node *specification, const Node *purpose, Compiled *compiled);

/* The second half of that, for a caller that frees the nodes first. The sources are what the
 * readers of specification.h returned, NULL included. */
bool compile_sources(Task *task, const SpecificationSource *specification,
                     const PurposeSource *purpose, Diagnostics *diagnostics, Compiled *compiled);

/* The same from JSON texts, with pointers from /specification and /purpose on, as in a job.
 * `purpose` may be NULL. */
bool compile_texts(Task *task, const char *specification, const char *purpose,
                   Diagnostics *diagnostics, Compiled *compiled);

/* The same for a text that is known to be right, such as a stored one. Raises FAILURE_INPUT, with
 * the first fault, if it is not. */
Compiled compile_or_raise(Task *task, const char *specification, const char *purpose);

/* The same without compiling. */
const SpecificationSource *read_or_raise(Task *task, const char *specification);

/* Reads a purpose and reports the faults that show without a specification. NULL if its
 * diagnostics then hold any error. */
const PurposeSource *check_purpose(Task *task, const Node *purpose);

#endif
