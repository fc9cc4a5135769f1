#include "core/monitor/cause.h"

#include "core/estimate/symbolic.h"
#include "core/monitor/missed.h"
#include "core/monitor/possible.h"

typedef struct {
    Task *task, *scratch;
    const FailedStep *failed;
    Instant silence;
    Cause cause;
} Inquiry;

static void inquire(void *context) {
    Inquiry *inquiry = context;
    const FailedStep *failed = inquiry->failed;
    bool is_approximate = false;
    Estimate *estimate = failed->history
                             ? history_replay(inquiry->scratch, failed->history,
                                              estimate_tolerance(failed->before), &is_approximate)
                             : estimate_copy(inquiry->scratch, failed->before);
    inquiry->cause.states = possible_states_of(inquiry->task, estimate, failed->unit);
    inquiry->cause.states.is_approximate = is_approximate;

    bool is_late = instant_at(failed->step.delay) > inquiry->silence;
    Ticks delay = is_late ? instant_floor(inquiry->silence) : failed->step.delay;
    estimate_keep_values(estimate, true);
    if (!estimate_step(estimate, (Step){.delay = delay}))
        return;
    Text text = {.task = inquiry->scratch};
    if (is_late)
        inquiry->cause.missed =
            missed_deadline_print(inquiry->task, &text, estimate, failed->model, failed->unit);
    else if (failed->step.action)
        inquiry->cause.missed =
            missed_guard_print(inquiry->task, &text, estimate, failed->step.action, failed->unit);
    *(is_late ? &inquiry->cause.deadline : &inquiry->cause.guard) =
        task_string(inquiry->task, text_string(&text));
}

/* Passing a limit shortens the explanation, and leaves the verdict alone. */
Cause cause_of_fail(Task *task, const FailedStep *failed, Instant silence) {
    Inquiry inquiry = {.task = task,
                       .scratch = task_child_limited(task, 0, LIMIT_EXPLANATION_BYTES),
                       .failed = failed,
                       .silence = silence,
                       .cause = {.deadline = "", .guard = ""}};
    Failure failure;
    bool is_done = failure_catch(inquire, &inquiry, &failure);
    estimate_keep_values(failed->before, false);
    if (!is_done && !task_owns_failure(inquiry.scratch, &failure))
        failure_pass_on(&failure);
    task_delete(inquiry.scratch);
    return inquiry.cause;
}
