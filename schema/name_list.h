/* Lists of names between commas, as options and query strings give them. */
#ifndef TACTUS_SCHEMA_NAME_LIST_H
#define TACTUS_SCHEMA_NAME_LIST_H

#include "core/base/vector.h"

/* Commas within brackets, as in `P(1,2)`, do not separate. Afterwards the list's `items` is not
 * NULL even if it is empty, which tells an empty list from one that was left out. */
void name_list_add(Task *task, Strings *list, const char *text);

#endif
