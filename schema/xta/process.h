/* One `process` of an .xta file, which is a template. */
#ifndef TACTUS_SCHEMA_XTA_PROCESS_H
#define TACTUS_SCHEMA_XTA_PROCESS_H

#include "schema/xta/cursor.h"

/* Reads from the word `process` to the closing brace. */
AutomatonSource xta_read_process(XtaCursor *cursor);

#endif
