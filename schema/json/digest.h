/* Digests of JSON values, to notice an edit. They are no defence against forgery. */
#ifndef TACTUS_SCHEMA_JSON_DIGEST_H
#define TACTUS_SCHEMA_JSON_DIGEST_H

#include "schema/json/node.h"

/* Sixteen hexadecimal digits, the same in every release and on every machine. What a formatter may
 * change does not count: white space, escapes, the order of keys and the spelling of numbers. */
const char *node_digest(Task *task, const Node *node);

#endif
