#include "core/play/play.h"

#include "core/base/limits.h"
#include "core/estimate/forecast.h"
#include "core/monitor/power.h"
#include "core/play/pacing.h"
#include "core/play/patience.h"

typedef struct {
    Task *task;
    Session *session;
    Implementation implementation;
    PlayOptions options;
    Trace *trace;
    Constants constants;
    Ticks elapsed;
    Patience patience;
    /* The endless waits in a row that met only silence, and how long they took. */
    uint32_t silent_waits;
    Ticks silence;
} Play;

static const char *length_of(const Play *play, Ticks time) {
    Duration unit = monitor_time_unit(session_monitor(play->session));
    return task_format(play->task, "%s%s", time_text(time, unit).digits,
                       unit == NO_TIME_UNIT ? " time units" : "");
}

static const char *exhausted_bound(const Play *play) {
    if (play->trace->steps.count >= play->options.max_steps)
        return task_format(play->task, "The limit of %u steps ran out before a verdict.",
                           play->options.max_steps);
    if (play->elapsed >= play->options.max_time)
        return task_format(play->task, "The limit of %s ran out before a verdict.",
                           length_of(play, play->options.max_time));
    if (play->silent_waits >= LIMIT_ENDLESS_WAITS)
        return task_format(play->task,
                           "The implementation stayed silent for %s, which the "
                           "specification allows, and only an output leads on to the purpose.",
                           length_of(play, play->silence));
    if (patience_is_over(&play->patience))
        return task_format(play->task, "The test came no nearer to its goal for %s, and timed out.",
                           length_of(play, play->patience.used));
    return NULL;
}

static Ticks time_scale(Play *play) {
    const Monitor *monitor = session_monitor(play->session);
    const Automaton *product = monitor_oracle(monitor)->product;
    return time_scale_of(play->task, &play->constants,
                         product ? product : estimate_automaton(monitor_estimate(monitor)));
}

static Move within_bounds(Play *play, Move move) {
    if (move.delay == TICKS_NEVER)
        move.delay = patience_limit_wait(&play->patience, time_scale(play) + play->silence,
                                         time_scale(play));
    Ticks left = play->options.max_time - play->elapsed;
    return move.delay > left ? (Move){.kind = MOVE_WAIT, .delay = left} : move;
}

/* Returns NULL, or why the test cannot go on. */
static const char *take_step(Play *play, const Move *planned) {
    Move move = within_bounds(
        play, play->options.paces ? pace_move(play->task, session_monitor(play->session), *planned)
                                  : *planned);
    Step step = {0};
    const char *obstacle =
        play->implementation.carry_out(play->implementation.context, &move, &step);
    if (obstacle)
        return task_string(play->task, obstacle);
    step.action = step.action ? task_string(play->task, step.action) : NULL;
    VECTOR_PUSH(play->task, play->trace->steps, step);
    session_step(play->session, step);
    play->elapsed += step.delay;
    patience_note(&play->patience, planned, step.delay, session_policy(play->session)->rank);
    bool in_vain = planned->delay == TICKS_NEVER && !step.action;
    play->silent_waits = in_vain ? play->silent_waits + 1 : 0;
    play->silence = in_vain ? play->silence + step.delay : 0;
    return NULL;
}

static Estimate *start_estimate(Task *task, const Monitor *monitor) {
    const Oracle *oracle = monitor_oracle(monitor);
    Ticks tolerance = monitor_tolerance(monitor);
    return oracle->product ? estimate_new(task, oracle->product, tolerance)
                           : estimate_of_model(task, oracle->specification.whole, tolerance);
}

static void watch_after_pass(Play *play, Estimate *estimate) {
    const Trace *trace = play->trace;
    Ticks end = play->elapsed + play->options.watch;
    uint32_t followed = 0;
    while (session_verdict(play->session) == VERDICT_PASS && play->elapsed < end &&
           !exhausted_bound(play)) {
        for (; followed < trace->steps.count; followed++)
            if (!estimate_step(estimate, trace->steps.items[followed]))
                return;
        Move wait = {.kind = MOVE_WAIT, .delay = estimate_safe_wait(estimate, end - play->elapsed)};
        if (wait.delay == 0 || take_step(play, &wait))
            return;
    }
}

Judgement play_test(Task *task, Session *session, Implementation implementation,
                    PlayOptions options, Trace *trace) {
    Play play = {.task = task,
                 .session = session,
                 .implementation = implementation,
                 .options = options,
                 .patience = patience_new(options.patience, session_policy(session)->rank),
                 .trace = trace};
    const char *obstacle = NULL;
    while (!obstacle && session_verdict(session) == VERDICT_RUNNING) {
        task_check(task);
        Task *scratch = task_child(task);
        obstacle = exhausted_bound(&play);
        if (!obstacle)
            obstacle = take_step(&play, session_move(scratch, session));
        task_delete(scratch);
    }
    if (obstacle && session_policy(session)->has_missed)
        obstacle = task_format(task, "%s %s", obstacle, session_judgement(task, session).reason);
    if (obstacle)
        return (Judgement){VERDICT_INCONCLUSIVE, NO_INDEX, obstacle, NULL};
    if (options.watch > 0) {
        Task *scratch = task_child(task);
        watch_after_pass(&play, start_estimate(scratch, session_monitor(session)));
        task_delete(scratch);
    }
    return session_judgement(task, session);
}
