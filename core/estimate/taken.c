/* Which of a model's edges a trace has taken, hidden ones included. */
#include "core/estimate/inside.h"

static void replay(Estimate *estimate, const Trace *trace) {
    estimate_start(estimate);
    uint32_t at = 0;
    while (at < trace->steps.count && estimate_step(estimate, trace->steps.items[at]))
        at++;
}

const Taken *estimate_parts_taken(Task *task, const Estimate *estimate, const Trace *trace) {
    Successors *successors = estimate->successors;
    uint32_t count = successors->automaton->parts.count;
    Taken *taken = NEW_ARRAY(task, Taken, count);
    Task *scratch = task_child(task);
    Estimate *runs = estimate_like(scratch, estimate);
    bool *enabled = successors->parts_enabled = NEW_ARRAY(scratch, bool, count);
    replay(runs, trace);
    successors->parts_enabled = NULL;
    for (uint32_t part = 0; part < count; part++) {
        if (!enabled[part])
            continue;
        successors->watched_part = part;
        replay(runs, trace);
        if (estimate_has_marked(runs, true))
            taken[part] = estimate_has_marked(runs, false) ? TAKEN_POSSIBLY : TAKEN_CERTAINLY;
    }
    successors->watched_part = NO_INDEX;
    task_delete(scratch);
    return taken;
}
