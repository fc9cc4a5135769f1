/* Which of a model's edges a trace has taken, hidden ones included. */
#include "core/estimate/inside.h"

static void replay(Estimate *estimate, const Trace *trace) {
    estimate_start(estimate);
    uint32_t at = 0;
    while (at < trace->steps.count && estimate_step(estimate, trace->steps.items[at]))
        at++;
}

typedef struct {
    Task *task;
    const Estimate *estimate;
    const Trace *trace;
    Taken *taken;
} Question;

static void answer_at_once(void *context) {
    const Question *question = context;
    parts_taken_at_once(question->task, question->estimate, question->trace, question->taken);
}

/* Returns false if that takes too many zones. */
static bool try_at_once(Task *task, const Estimate *estimate, const Trace *trace, Taken *taken) {
    if (estimate->successors->unfolding || estimate_automaton(estimate)->location_names.count > 0)
        return false;
    Question question = {task_child_limited(task, 0, LIMIT_COVERAGE_BYTES), estimate, trace, taken};
    Failure failure;
    bool is_answered = failure_catch(answer_at_once, &question, &failure);
    if (!is_answered && !task_owns_failure(question.task, &failure))
        failure_pass_on(&failure);
    task_delete(question.task);
    return is_answered;
}

const Taken *estimate_parts_taken(Task *task, const Estimate *estimate, const Trace *trace) {
    Successors *successors = estimate->successors;
    uint32_t count = successors->automaton->parts.count;
    Taken *taken = NEW_ARRAY(task, Taken, count);
    if (try_at_once(task, estimate, trace, taken))
        return taken;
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
