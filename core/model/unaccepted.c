#include "core/model/unaccepted.h"

#include <string.h>

const char *const UNACCEPTED_NAMES[] = {"assume", "avoid", "ignored", NULL};

const char *unaccepted_name(UnacceptedInputs reading) {
    return UNACCEPTED_NAMES[reading == UNACCEPTED_UNSTATED ? 0 : reading - UNACCEPTED_ASSUME];
}

UnacceptedInputs unaccepted_of_name(const char *name) {
    for (int at = 0; UNACCEPTED_NAMES[at]; at++)
        if (strcmp(name, UNACCEPTED_NAMES[at]) == 0)
            return (UnacceptedInputs)(UNACCEPTED_ASSUME + at);
    return UNACCEPTED_UNSTATED;
}
