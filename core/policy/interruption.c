#include "core/policy/interruption.h"

#include <string.h>

#include "core/base/limits.h"

static bool have_same_aim(const Move *one, const Move *other) {
    if (one->kind != other->kind || one->expect.count != other->expect.count)
        return false;
    for (uint32_t at = 0; at < one->expect.count; at++)
        if (strcmp(one->expect.items[at], other->expect.items[at]) != 0)
            return false;
    return one->kind == MOVE_WAIT || strcmp(one->action, other->action) == 0;
}

/* A move ends at a round delay just past some bound, so its end wavers by less than a time unit. */
bool interruptions_excuse(Interruptions *interruptions, const Move *planned, Step step,
                          const Move *next) {
    interruptions->at_once = step.delay == 0 ? interruptions->at_once + 1 : 0;
    bool goes_on = next && next->delay != TICKS_NEVER && planned->delay != TICKS_NEVER &&
                   planned->delay > 0 && step.delay <= planned->delay &&
                   have_same_aim(planned, next);
    Ticks drift = goes_on ? interruptions->drift + (step.delay - planned->delay) + next->delay : 0;
    bool is_excused =
        goes_on && drift < TICKS_PER_UNIT && interruptions->at_once <= LIMIT_INTERRUPTIONS_AT_ONCE;
    interruptions->drift = is_excused ? drift : 0;
    return is_excused;
}
