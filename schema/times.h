/* Real time in documents. */
#ifndef TACTUS_SCHEMA_TIMES_H
#define TACTUS_SCHEMA_TIMES_H

#include "core/base/duration.h"
#include "schema/json/node.h"

/* A "time_unit" such as "10ms"; NO_TIME_UNIT if it is absent or wrong. */
Duration read_time_unit(const Node *node);
/* The same from a text, with any error at `place`. */
Duration parse_time_unit(const char *text, Place place, Diagnostics *diagnostics);

/* As node_ticks, but a duration such as "30ms" will do too if there is a unit. */
bool read_model_time(const Node *node, Duration unit, Ticks *ticks);

#endif
