#include "core/estimate/crossings.h"

#include "core/estimate/inside.h"

typedef struct {
    Estimate *estimate;
    Step step;
    Crossings *crossings;
    bool has_acted, is_followed;
} Listing;

static void note_edge(void *context, uint32_t source, Edge edge) {
    Listing *listing = context;
    Crossings *crossings = listing->crossings;
    Crossing crossing = {source, edge};
    bool acts = automaton_edge_kind(estimate_automaton(listing->estimate), edge) != ACTION_INTERNAL;
    listing->has_acted |= acts;
    if (acts == listing->has_acted && interner_add(crossings->task, &crossings->keys, &crossing,
                                                   sizeof crossing) == crossings->list.count)
        VECTOR_PUSH(crossings->task, crossings->list, crossing);
}

static void step_and_list(void *context) {
    Listing *listing = context;
    /* A step that takes no time would not go over the hidden edges again. */
    if (listing->step.delay == 0 && estimate_tolerance(listing->estimate) == 0)
        estimate_close(listing->estimate);
    listing->is_followed = estimate_step(listing->estimate, listing->step);
}

bool estimate_step_crossing(Estimate *estimate, Step step, Crossings *crossings) {
    Successors *successors = estimate->successors;
    Listing listing = {.estimate = estimate, .step = step, .crossings = crossings};
    crossings->list.count = 0;
    interner_free(crossings->task, &crossings->keys);
    successors->on_edge = note_edge;
    successors->on_edge_context = &listing;
    Failure failure;
    bool is_done = failure_catch(step_and_list, &listing, &failure);
    successors->on_edge = NULL;
    if (!is_done)
        failure_pass_on(&failure);
    return listing.is_followed;
}
