/* Searching names for a text, in any letter case and with no character special. */
#ifndef TACTUS_STORE_NAME_SEARCH_H
#define TACTUS_STORE_NAME_SEARCH_H

#include "core/base/task.h"

typedef struct NameSearch NameSearch;

/* `text` is UTF-8. NULL for NULL. One thread at a time uses a search. */
NameSearch *name_search_new(Task *task, const char *text);

/* `name` has `size` bytes and needs no terminator. */
bool name_search_matches(NameSearch *search, const char *name, size_t size);

#endif
