#include "core/model/unaccepted.h"

#include <stddef.h>

const char *const UNACCEPTED_NAMES[] = {"assume", "avoid", "ignored", NULL};

const char *unaccepted_name(UnacceptedInputs reading) {
    return UNACCEPTED_NAMES[reading == UNACCEPTED_UNSTATED ? 0 : reading - UNACCEPTED_ASSUME];
}
