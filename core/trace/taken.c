/* Which of a model's edges a trace has taken, hidden ones included. */
#include "core/trace/estimate_inside.h"

static void replay(Estimate *estimate, const Trace *trace) {
    estimate_start(estimate);
    uint32_t at = 0;
    while (at < trace->steps.count && estimate_step(estimate, trace->steps.items[at]))
        at++;
}

const Taken *estimate_parts_taken(Task *task, const Estimate *estimate, const Trace *trace) {
    Walker *walker = estimate->walker;
    uint32_t count = walker->automaton->parts.count;
    Taken *taken = NEW_ARRAY(task, Taken, count);
    Task *scratch = task_child(task);
    Estimate *runs = estimate_on(scratch, walker);
    bool *enabled = walker->parts_enabled = NEW_ARRAY(scratch, bool, count);
    replay(runs, trace);
    walker->parts_enabled = NULL;
    for (uint32_t part = 0; part < count; part++) {
        if (!enabled[part])
            continue;
        walker->watched_part = part;
        replay(runs, trace);
        if (estimate_has_marked(runs, true))
            taken[part] = estimate_has_marked(runs, false) ? TAKEN_POSSIBLY : TAKEN_CERTAINLY;
    }
    walker->watched_part = NO_INDEX;
    task_delete(scratch);
    return taken;
}
