/* The ways in which a request gives a specification or a purpose. */
#ifndef TACTUS_HTTP_RESOURCES_MODELS_H
#define TACTUS_HTTP_RESOURCES_MODELS_H

#include "schema/compile.h"
#include "server/http/resources/common.h"

/* A body that is a specification: JSON, or a UPPAAL file with its interface in the query string. */
const Node *read_specification_body(Exchange *exchange);

/* Parses a text that the server itself wrote. */
const Node *parse_own_text(Exchange *exchange, const char *text, const char *base,
                           Diagnostics *diagnostics);

/* A member of a request that is a document, or the id of a stored one. */
typedef struct {
    const Node *node; /* absent if the member is, or if its id names nothing */
    Id id;            /* "" if it stands inline */
} GivenDocument;

GivenDocument read_given_document(Exchange *exchange, const Node *member, Collection collection);

/* As compile_nodes, but the specification may be absent too. */
bool compile_given(Exchange *exchange, const Node *specification, const Node *purpose,
                   Compiled *compiled);

/* The texts of those that stand inline, and the names to list them by, allocated in `task`. */
Sources given_sources(Task *task, GivenDocument specification, GivenDocument purpose);
DocumentNames compiled_names(Task *task, const Compiled *compiled);

/* The JSON form with templates instantiated; null if the specification has faults. */
void write_instantiated(JsonWriter *writer, const char *key, const SpecificationSource *source);

/* The parameter "form". */
bool wants_instantiated(Exchange *exchange);

#endif
