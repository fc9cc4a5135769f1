/* The fair simulator. It always has a plan: one output and its time, or a stretch of silence. Each
 * step that it gives or takes is followed by a new plan, drawn from what the estimate allows. */
#include <string.h>

#include "core/base/limits.h"
#include "core/simulate/follower.h"
#include "core/simulate/moments.h"
#include "core/simulate/simulator_kind.h"

enum { LONGEST_BACKLOG = 4096 };

typedef struct {
    Ticks time;         /* TICKS_NEVER if nothing more can happen without an input */
    const char *action; /* NULL to keep silent until `time`, and then plan again */
} Event;

typedef struct {
    Simulator simulator; /* first, so that each points to the other */
    Task *task;
    Specification specification;
    Random random;
    Ticks slack;
    Event plan;
    bool has_yielded;         /* the planned output has let one wait end before it */
    uint32_t empty_forecasts; /* since the last input or output */
    Follower *planner;        /* the one of these two that the plan is drawn from */
    Follower *whole;          /* NULL once the trace has left what the environment accepts */
    /* Few runs need the system alone, so its steps are noted, and followed in batches. */
    Follower *system;
    VECTOR(Event) backlog;
    Task *backlog_names;
} Fair;

static bool plan_output(Fair *fair) {
    Opening opening;
    if (!openings_draw(&follower_forecast(fair->planner)->outputs, fair->simulator.now,
                       &fair->random, &opening))
        return false;
    Ticks moment = moment_draw(opening.window, follower_time(fair->planner), &fair->random);
    fair->plan = (Event){moment, opening.action};
    fair->has_yielded = false;
    return true;
}

static bool may_let_all_outputs_pass(const Forecast *forecast) {
    for (uint32_t at = 0; at < forecast->outputs.count; at++)
        if (window_last(forecast->outputs.items[at].window) >= forecast->deadline)
            return false;
    return true;
}

/* Brings it up to date. NULL if there is no environment. */
static Follower *system_alone(Fair *fair) {
    if (!fair->system && fair->specification.system)
        fair->system = follower_new(fair->task, fair->specification.system);
    for (uint32_t at = 0; at < fair->backlog.count; at++)
        follower_step(fair->system, fair->backlog.items[at].time, fair->backlog.items[at].action);
    fair->backlog.count = 0;
    task_delete(fair->backlog_names);
    fair->backlog_names = NULL;
    return fair->system;
}

static Ticks end_of_silence(Fair *fair, const Forecast *forecast) {
    if (forecast->deadline != TICKS_NEVER)
        return forecast->deadline;
    Ticks stride_end = ticks_min(2 * fair->simulator.now, TICKS_LONGEST);
    if (forecast->outputs.count == 0 && ++fair->empty_forecasts <= LIMIT_EMPTY_FORECASTS)
        return forecast->horizon;
    if (forecast->outputs.count == 0 && stride_end > forecast->horizon &&
        follower_can_wait(fair->planner, stride_end))
        return stride_end;
    fair->empty_forecasts = 0;
    return forecast->horizon;
}

static void plan_with(Fair *fair, Follower *planner) {
    fair->plan = (Event){.time = TICKS_NEVER};
    fair->planner = planner;
    if (!planner || !follower_step(planner, fair->simulator.now, NULL))
        return;
    const Forecast *forecast = follower_forecast(planner);
    bool keeps_silent =
        may_let_all_outputs_pass(forecast) && random_below(&fair->random, SILENCE_ODDS) == 0;
    if (keeps_silent || !plan_output(fair))
        fair->plan.time = end_of_silence(fair, forecast);
}

static void plan_afresh(Fair *fair) {
    fair->empty_forecasts = 0;
    plan_with(fair, fair->whole ? fair->whole : system_alone(fair));
}

/* The planned silence is over. At a deadline that no input has met, the environment has broken its
 * rules, or else the system is in a timelock. */
static void plan_after_silence(Fair *fair) {
    if (follower_forecast(fair->planner)->deadline == TICKS_NEVER)
        plan_with(fair, fair->simulator.now < TICKS_LONGEST ? fair->planner : NULL);
    else
        plan_with(fair, fair->planner == fair->whole ? system_alone(fair) : NULL);
}

/* Silence was planned in the hope of an input before the deadline. */
static void give_up_silence_unless_ended_by(Fair *fair, Ticks time) {
    if (!fair->plan.action && fair->plan.time < time &&
        follower_forecast(fair->planner)->deadline < time)
        plan_output(fair);
}

static void catch_up(void *fair) {
    system_alone(fair);
}

/* The system alone may meet faults and limits that the whole does not. Then it is done without. */
static void add_to_backlog(Fair *fair, Event event) {
    fair->backlog_names = fair->backlog_names ? fair->backlog_names : task_child(fair->task);
    event.action = task_string(fair->backlog_names, event.action);
    VECTOR_PUSH(fair->task, fair->backlog, event);
    Failure failure;
    if (fair->backlog.count < LONGEST_BACKLOG || failure_catch(catch_up, fair, &failure))
        return;
    if (failure.kind != FAILURE_MODEL && failure.kind != FAILURE_LIMIT)
        failure_pass_on(&failure);
    fair->backlog.count = 0;
    fair->system = NULL;
    fair->specification.system = NULL;
}

/* Brings the other follower up to a step that `taker` has taken. */
static void share_step(Fair *fair, const Follower *taker, const char *action) {
    Event event = {follower_time(taker), action};
    if (taker == fair->system) {
        if (fair->whole && !follower_step(fair->whole, event.time, action))
            fair->whole = NULL;
    } else if (fair->specification.system) {
        add_to_backlog(fair, event);
    }
    plan_afresh(fair);
}

/* An output that is due just as a wait ends lets an input go first, one time in two. */
static bool is_due(Fair *fair, Ticks time) {
    if (fair->plan.time != time || !fair->plan.action)
        return fair->plan.time < time;
    fair->has_yielded = !fair->has_yielded && random_below(&fair->random, 2) == 0;
    return !fair->has_yielded;
}

static const char *wait_until(Simulator *simulator, Ticks time) {
    Fair *fair = (Fair *)simulator;
    for (;;) {
        task_check(fair->task);
        give_up_silence_unless_ended_by(fair, time);
        Event event = fair->plan;
        if (!is_due(fair, time))
            break;
        fair->simulator.now = ticks_max(fair->simulator.now, event.time);
        if (event.action) {
            follower_step(fair->planner, event.time, event.action);
            share_step(fair, fair->planner, event.action);
            return event.action;
        }
        plan_after_silence(fair);
    }
    fair->simulator.now = ticks_max(fair->simulator.now, time);
    return NULL;
}

static Ticks next_time(Simulator *simulator) {
    Fair *fair = (Fair *)simulator;
    give_up_silence_unless_ended_by(fair, TICKS_NEVER);
    Event plan = fair->plan;
    return plan.action || plan.time == TICKS_NEVER ? plan.time : plan.time + 1;
}

static bool take_input(const Fair *fair, Follower *follower, const char *input) {
    if (follower_step(follower, fair->simulator.now, input))
        return true;
    const Openings *openings = &follower_forecast(follower)->inputs;
    Ticks nearest = 0, least = TICKS_NEVER;
    for (uint32_t at = 0; at < openings->count; at++) {
        Opening opening = openings->items[at];
        Ticks moment = ticks_max(window_first(opening.window),
                                 ticks_min(fair->simulator.now, window_last(opening.window)));
        Ticks distance = ticks_max(moment - fair->simulator.now, fair->simulator.now - moment);
        if (distance < least && strcmp(opening.action, input) == 0) {
            least = distance;
            nearest = moment;
        }
    }
    return least <= fair->slack && follower_step(follower, nearest, input);
}

static bool send(Simulator *simulator, const char *input) {
    Fair *fair = (Fair *)simulator;
    const Alphabet *alphabet = &fair->specification.whole->alphabet;
    if (alphabet_kind_of(alphabet, input) != ACTION_INPUT)
        return false;
    Follower *taker = fair->whole;
    if (!taker || !take_input(fair, taker, input)) {
        taker = system_alone(fair);
        if (!taker || !take_input(fair, taker, input))
            return false;
    }
    /* An input that was moved may have moved time with it, by no more than the slack. */
    fair->simulator.now = follower_time(taker);
    share_step(fair, taker, input);
    return true;
}

static Fair *fair_new(Task *task, Specification specification, uint64_t seed, Ticks slack) {
    static const SimulatorKind kind = {wait_until, next_time, send};
    Fair *fair = NEW(task, Fair);
    *fair = (Fair){.simulator.kind = &kind,
                   .task = task,
                   .random = {seed},
                   .slack = slack,
                   .whole = follower_new(task, specification.whole),
                   .specification = specification};
    return fair;
}

Simulator *simulator_new(Task *task, Specification specification, uint64_t seed, Ticks slack) {
    Fair *fair = fair_new(task, specification, seed, slack);
    plan_afresh(fair);
    return &fair->simulator;
}

static bool follow_trace(Follower *follower, const Trace *trace) {
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        if (!follower_step(follower, follower_time(follower) + step.delay, step.action))
            return false;
    }
    return true;
}

Simulator *simulator_after(Task *task, Specification specification, const Trace *trace,
                           uint64_t seed) {
    Fair *fair = fair_new(task, specification, seed, 0);
    if (follow_trace(fair->whole, trace)) {
        Ticks time = 0;
        for (uint32_t at = 0; at < trace->steps.count && fair->specification.system; at++) {
            time += trace->steps.items[at].delay;
            if (trace->steps.items[at].action)
                add_to_backlog(fair, (Event){time, trace->steps.items[at].action});
        }
    } else {
        fair->whole = NULL;
        if (!system_alone(fair) || !follow_trace(fair->system, trace))
            return NULL;
    }
    fair->simulator.now = follower_time(fair->whole ? fair->whole : fair->system);
    plan_afresh(fair);
    return &fair->simulator;
}
