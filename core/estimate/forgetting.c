#include "core/estimate/forgetting.h"

#include "core/estimate/inside.h"

Unfolding *estimate_unfolding(const Estimate *estimate) {
    return estimate->successors->unfolding;
}

bool estimates_forget(Estimate *const *estimates, uint32_t count, uint32_t *location) {
    Successors *successors = estimates[0]->successors;
    if (!successors->unfolding || !unfolding_is_large(successors->unfolding))
        return false;
    Indices kept = {0};
    VECTOR_PUSH(successors->task, kept, location ? *location : 0);
    for (uint32_t at = 0; at < count; at++)
        for (uint32_t i = 0; i < estimates[at]->states.count; i++)
            VECTOR_PUSH(successors->task, kept,
                        estimates[at]->states.groups.items[i].discrete.location);
    unfolding_forget(successors->unfolding, kept.items, kept.count);
    task_delete(successors->refusal_task);
    successors->refusal_task = NULL;
    successors->refusals = NULL;
    if (location)
        *location = kept.items[0];
    for (uint32_t at = 0, next = 1; at < count; at++) {
        /* The copy finds its groups by their new numbers. */
        states_copy(&successors->current, &estimates[at]->states);
        for (uint32_t i = 0; i < successors->current.count; i++)
            successors->current.groups.items[i].discrete.location = kept.items[next++];
        states_copy(&estimates[at]->states, &successors->current);
    }
    VECTOR_FREE(successors->task, kept);
    return true;
}
