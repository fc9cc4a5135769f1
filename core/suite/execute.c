#include "core/suite/execute.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/trace/estimate.h"

static void scan_conjunction(TimeScale *scale, Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        int32_t constant = abs(BOUND_VALUE(conjunction.items[at].bound));
        if (constant > scale->largest)
            scale->largest = constant;
    }
}

Ticks time_scale_of(TimeScale *scale, const Automaton *automaton) {
    for (; scale->labels < automaton->labels.count; scale->labels++)
        scan_conjunction(scale, automaton->labels.items[scale->labels].guard);
    for (; scale->shapes < automaton->shapes.count; scale->shapes++) {
        Condition invariant = automaton->shapes.items[scale->shapes].invariant;
        for (uint32_t at = 0; at < invariant.count; at++)
            scan_conjunction(scale, invariant.items[at]);
    }
    return ((Ticks)scale->largest + 1) * TICKS_PER_UNIT;
}

typedef struct {
    Task *task;
    Session *session;
    Implementation implementation;
    ExecutionOptions options;
    Trace *trace;
    Ticks scale, elapsed;
    /* The endless waits in a row that met only silence, and how long they took. */
    uint32_t silent_waits;
    Ticks silence;
} Execution;

static const char *exhausted_bound(const Execution *execution) {
    if (execution->trace->steps.count >= execution->options.max_steps)
        return task_format(execution->task, "The limit of %u steps ran out before a verdict.",
                           execution->options.max_steps);
    if (execution->elapsed >= execution->options.max_time)
        return task_format(execution->task, "The limit of %s time units ran out before a verdict.",
                           ticks_text(execution->options.max_time).digits);
    if (execution->silent_waits >= LIMIT_ENDLESS_WAITS)
        return task_format(execution->task,
                           "The implementation stayed silent for %s time units, which the "
                           "specification allows, and only an output leads on to the purpose.",
                           ticks_text(execution->silence).digits);
    return NULL;
}

static Move within_bounds(const Execution *execution, Move move) {
    if (move.delay == TICKS_NEVER)
        move.delay = execution->scale + execution->silence;
    Ticks left = execution->options.max_time - execution->elapsed;
    return move.delay > left ? (Move){.kind = MOVE_WAIT, .delay = left} : move;
}

/* Returns NULL, or why the test cannot go on. */
static const char *take_step(Execution *execution, const Move *planned) {
    Move move = within_bounds(execution, *planned);
    Step step = {0};
    const char *obstacle =
        execution->implementation.carry_out(execution->implementation.context, &move, &step);
    if (obstacle)
        return task_string(execution->task, obstacle);
    step.action = step.action ? task_string(execution->task, step.action) : NULL;
    VECTOR_PUSH(execution->task, execution->trace->steps, step);
    session_step(execution->session, step);
    execution->elapsed += step.delay;
    bool in_vain = planned->delay == TICKS_NEVER && !step.action;
    execution->silent_waits = in_vain ? execution->silent_waits + 1 : 0;
    execution->silence = in_vain ? execution->silence + step.delay : 0;
    return NULL;
}

typedef struct {
    const Alphabet *alphabet;
    Ticks last; /* below 0 if no output can come */
} LastOutput;

static void note_output(void *context, uint32_t action, Window window) {
    LastOutput *output = context;
    if (alphabet_kind(output->alphabet, action) == ACTION_OUTPUT &&
        window.last - window.last_excluded > output->last)
        output->last = window.last - window.last_excluded;
}

/* A wait of at most `delay` that a conforming implementation can get through with no input; or 0.
 */
static Ticks safe_wait(const Estimate *estimate, Ticks delay) {
    LastOutput output = {&estimate_automaton(estimate)->alphabet, -1};
    Lookahead ahead = estimate_look_ahead(estimate, delay + 1, note_output, &output);
    if (ahead.silence == TICKS_NEVER)
        return ahead.horizon < delay ? ahead.horizon : delay;
    return output.last >= ahead.silence - ahead.silence_excluded ? delay : 0;
}

static void watch_after_pass(Execution *execution, Estimate *estimate) {
    const Trace *trace = execution->trace;
    Ticks end = execution->elapsed + execution->options.watch;
    uint32_t followed = 0;
    while (session_verdict(execution->session) == VERDICT_PASS && execution->elapsed < end &&
           !exhausted_bound(execution)) {
        for (; followed < trace->steps.count; followed++)
            if (!estimate_step(estimate, trace->steps.items[followed]))
                return;
        Move wait = {.kind = MOVE_WAIT, .delay = safe_wait(estimate, end - execution->elapsed)};
        if (wait.delay == 0 || take_step(execution, &wait))
            return;
    }
}

Judgement execute_test(Task *task, const Strategy *strategy, Implementation implementation,
                       ExecutionOptions options, Trace *trace) {
    Task *session_task = task_child(task);
    Execution execution = {.task = task,
                           .session = session_new(session_task, strategy, options.tolerance),
                           .implementation = implementation,
                           .options = options,
                           .trace = trace,
                           .scale = time_scale_of(&(TimeScale){0}, strategy->product)};
    const char *obstacle = NULL;
    while (!obstacle && session_verdict(execution.session) == VERDICT_RUNNING) {
        task_check(task);
        Task *scratch = task_child(session_task);
        obstacle = exhausted_bound(&execution);
        if (!obstacle)
            obstacle = take_step(&execution, session_status(scratch, execution.session).move);
        task_delete(scratch);
    }
    if (!obstacle && options.watch > 0)
        watch_after_pass(&execution,
                         estimate_new(session_task, strategy->product, options.tolerance));
    Judgement judgement = obstacle ? (Judgement){VERDICT_INCONCLUSIVE, NO_INDEX, obstacle, NULL}
                                   : session_judgement(task, execution.session);
    task_delete(session_task);
    return judgement;
}
