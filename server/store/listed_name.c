#include "server/store/listed_name.h"

#include <string.h>

#include "server/limits.h"

const char *listed_name(Task *task, const char *name) {
    if (!name)
        return NULL;
    size_t length = strnlen(name, LIMIT_LISTED_NAME_BYTES);
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80)
        length--;
    return task_substring(task, name, length);
}
