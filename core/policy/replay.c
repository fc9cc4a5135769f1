/* A cursor runs through the saved steps, and `due` is the time left until the step at the cursor
 * came in the saved trace. That step gives the move: an input is sent, a silence kept, an output
 * awaited. A step that cannot happen now is passed over, and hands its time on to the next. After
 * the last step the policy listens for as long as the saved trace did, and then until an output
 * that is due has come. */
#include "core/policy/replay.h"

#include <stdlib.h>
#include <string.h>

#include "core/estimate/forecast.h"
#include "core/estimate/inputs.h"

/* Outputs at one instant that the saved trace does not have. More are taken for a loop. */
enum { LONGEST_BURST = 32 };

typedef struct {
    Policy policy;
    Task *task;
    const Trace *saved;
    const Estimate *estimate;
    Constants constants;

    uint32_t cursor;
    Ticks due;          /* negative once the step is overdue */
    bool awaits_answer; /* no output has come since the last input, and none was waited for */
    uint32_t burst;     /* outputs since time passed or the cursor moved */
    Move move;
    Spans windows; /* of the action at the cursor */

    uint32_t sent, moved, left_out, first_left_out;
} Replay;

static ActionKind kind_of(const Replay *replay, const char *action) {
    return alphabet_kind_of(&estimate_automaton(replay->estimate)->alphabet, action);
}

/* An output with other values still answers the same question. */
static bool is_same_family(const char *one, const char *other) {
    size_t length = strcspn(one, "(");
    return length == strcspn(other, "(") && strncmp(one, other, length) == 0;
}

static Ticks add_times(Ticks one, Ticks other) {
    return ticks_min(one + other, TICKS_LONGEST);
}

static void advance(Replay *replay, bool has_happened) {
    const Trace *saved = replay->saved;
    replay->burst = 0;
    replay->due = has_happened ? 0 : ticks_max(replay->due, 0);
    if (++replay->cursor < saved->steps.count)
        replay->due = add_times(replay->due, saved->steps.items[replay->cursor].delay);
}

/* How far past a bound to wait, so that a verdict is clear. */
static Ticks margin(const Replay *replay) {
    Ticks tolerance = estimate_tolerance(replay->estimate);
    return tolerance ? 2 * tolerance : TICKS_PER_UNIT;
}

static bool is_on_time(const Replay *replay) {
    return llabs(replay->move.delay - ticks_max(replay->due, 0)) <=
           4 * estimate_tolerance(replay->estimate);
}

/* What is ahead, for one action or for none. */
typedef struct {
    Replay *replay;
    const char *action;
    Instant last_output; /* below 0 if none can come */
    Lookahead ahead;
} Prospect;

static void note_window(void *context, uint32_t number, Span window) {
    Prospect *prospect = context;
    Replay *replay = prospect->replay;
    const Action *action = &estimate_automaton(replay->estimate)->alphabet.actions.items[number];
    bool is_output = action->kind == ACTION_OUTPUT;
    if (is_output)
        prospect->last_output = instant_max(prospect->last_output, window.last);
    if (prospect->action && (is_output ? is_same_family(action->name, prospect->action)
                                       : strcmp(action->name, prospect->action) == 0))
        spans_add(replay->task, &replay->windows, window);
}

/* Patience ends when the step is overdue by the model's largest constant. */
static Prospect look_ahead(Replay *replay, const char *action) {
    const Automaton *automaton = estimate_automaton(replay->estimate);
    Prospect prospect = {0};
    /* Looking ahead unfolds the model, and may bring larger constants to light. */
    for (Ticks scale = 0; scale < time_scale_of(replay->task, &replay->constants, automaton);) {
        scale = time_scale_of(replay->task, &replay->constants, automaton);
        prospect = (Prospect){replay, action, .last_output = -1};
        replay->windows.count = 0;
        Ticks patience = ticks_max(add_times(replay->due, scale + margin(replay)), 0);
        prospect.ahead = estimate_look_ahead(replay->estimate, patience, note_window, &prospect);
    }
    return prospect;
}

static bool output_is_due(const Prospect *prospect) {
    Instant silence = prospect->ahead.silence;
    return silence != INSTANT_NEVER && prospect->last_output >= 0 &&
           instant_floor(prospect->last_output) >= instant_floor(silence);
}

/* Returns false if there is no time to wait. */
static bool wait_for(Replay *replay, const Prospect *prospect, Ticks delay) {
    Instant silence = prospect->ahead.silence;
    if (silence == INSTANT_NEVER)
        delay = ticks_min(delay, prospect->ahead.horizon);
    else if (!output_is_due(prospect))
        delay = ticks_min(delay, instant_floor(silence) - 4 * estimate_tolerance(replay->estimate));
    replay->move = (Move){.kind = MOVE_WAIT, .delay = delay};
    return delay > 0;
}

/* Until just after `last`, the end of some output's window. */
static bool wait_past(Replay *replay, const Prospect *prospect, Instant last) {
    Ticks end = instant_floor(last), room = margin(replay);
    return last >= 0 &&
           wait_for(replay, prospect, ticks_shortest_between(end + room / 2, end + room));
}

static bool await_output(Replay *replay, const char *output) {
    Prospect prospect = look_ahead(replay, output);
    const Spans *windows = &replay->windows;
    return windows->count > 0 &&
           wait_past(replay, &prospect, windows->items[windows->count - 1].last);
}

static bool keep_silence(Replay *replay) {
    Prospect prospect = look_ahead(replay, NULL);
    return wait_for(replay, &prospect, replay->due);
}

/* `wanted`, if the window holds it. Or else a round time near it, as clear of the window's ends as
 * the tolerance asks and there is room for. TICKS_NEVER if the window holds no tick. */
static Ticks time_within(const Replay *replay, Span window, Ticks wanted) {
    Ticks first = instant_ceiling(window.first), last = instant_floor(window.last);
    if (first > last)
        return TICKS_NEVER;
    if (first <= wanted && wanted <= last)
        return wanted;
    Ticks clearance = ticks_min(estimate_tolerance(replay->estimate), (last - first) / 2);
    Ticks room = ticks_min(margin(replay), last - first - 2 * clearance);
    Ticks from = wanted < first ? first + clearance : last - clearance - room;
    return ticks_shortest_between(from, from + room);
}

/* At the first time from `wanted` on that the windows hold, or else at the last before. A window
 * that has only just closed, as one may on the wall clock, is not given up for a later one. */
static Move nearest_sending(const Replay *replay, const Spans *windows, const char *input,
                            Ticks wanted) {
    Move move = {.kind = MOVE_SEND, .delay = TICKS_NEVER, .action = input};
    for (uint32_t at = 0; at < windows->count; at++) {
        Ticks time = time_within(replay, windows->items[at], wanted);
        if (time == TICKS_NEVER)
            continue;
        move.delay = time;
        move.latest = instant_floor(windows->items[at].last);
        if (move.latest + 2 * estimate_tolerance(replay->estimate) >= wanted)
            break;
    }
    return move;
}

static bool send_input(Replay *replay, const char *input) {
    Ticks wanted = ticks_max(replay->due, 0);
    Prospect prospect = look_ahead(replay, input);
    Spans allowed =
        estimate_allowed_delays(replay->task, replay->estimate, input, prospect.ahead.horizon);
    /* A window may be too narrow for every timing to meet it. The monitor then knows what it may
     * blame. */
    replay->move =
        nearest_sending(replay, allowed.count ? &allowed : &replay->windows, input, wanted);
    VECTOR_FREE(replay->task, allowed);
    bool is_sendable = replay->move.delay != TICKS_NEVER;
    if (is_sendable && (replay->move.delay >= wanted || is_on_time(replay)))
        return true;
    /* Where hidden steps repeat, no look ahead may reach as far as the input. */
    if (prospect.ahead.silence == INSTANT_NEVER && prospect.ahead.horizon < wanted)
        return wait_for(replay, &prospect, wanted);
    bool output_comes_first =
        output_is_due(&prospect) && instant_floor(prospect.ahead.silence) <= wanted;
    return (is_sendable && !output_comes_first) ||
           wait_past(replay, &prospect, prospect.last_output);
}

static bool plan_step(Replay *replay, Step step) {
    ActionKind kind = kind_of(replay, step.action);
    if (kind != ACTION_INPUT)
        return kind == ACTION_OUTPUT ? await_output(replay, step.action) : keep_silence(replay);
    if (send_input(replay, step.action))
        return true;
    if (replay->left_out++ == 0)
        replay->first_left_out = replay->cursor;
    return false;
}

static bool plan_ending(Replay *replay) {
    if (replay->due > 0 && keep_silence(replay))
        return true;
    replay->due = 0;
    if (!replay->awaits_answer)
        return false;
    replay->awaits_answer = false;
    Prospect prospect = look_ahead(replay, NULL);
    return output_is_due(&prospect) && wait_past(replay, &prospect, prospect.ahead.silence);
}

static void plan(Replay *replay) {
    const Trace *saved = replay->saved;
    while (replay->cursor < saved->steps.count) {
        task_check(replay->task);
        Step step = saved->steps.items[replay->cursor];
        if (plan_step(replay, step))
            return;
        advance(replay, false);
        /* An output that the specification forbids may well come again, and a little later. */
        if (replay->cursor == saved->steps.count && kind_of(replay, step.action) == ACTION_OUTPUT)
            replay->due = add_times(replay->due, replay->due / 4 + 2 * margin(replay));
    }
    if (!plan_ending(replay))
        replay->policy.verdict = replay->left_out ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

/* An output may stand for any of those that the saved trace has before its next input. */
static void match_output(Replay *replay, const char *output) {
    const Trace *saved = replay->saved;
    for (uint32_t at = replay->cursor;
         at < saved->steps.count && kind_of(replay, saved->steps.items[at].action) == ACTION_OUTPUT;
         at++)
        if (is_same_family(saved->steps.items[at].action, output)) {
            replay->cursor = at;
            advance(replay, true);
            return;
        }
}

static void observe(Policy *policy, Step step) {
    Replay *replay = (Replay *)policy;
    if (policy->verdict != VERDICT_RUNNING)
        return;
    ActionKind kind = kind_of(replay, step.action);
    bool was_on_time = is_on_time(replay);
    replay->due = ticks_max(replay->due - step.delay, -TICKS_LONGEST);
    if (kind != ACTION_INTERNAL)
        replay->awaits_answer = kind == ACTION_INPUT;
    replay->burst = kind == ACTION_OUTPUT && step.delay == 0 ? replay->burst + 1 : 0;
    if (kind == ACTION_OUTPUT) {
        match_output(replay, step.action);
    } else if (kind == ACTION_INPUT) {
        replay->sent++;
        replay->moved += !was_on_time;
        advance(replay, true);
    }
    if (replay->burst > LONGEST_BURST)
        policy->verdict = VERDICT_INCONCLUSIVE;
    else
        plan(replay);
}

static const Move *move(Task *task, Policy *policy) {
    return COPY_ARRAY(task, &((Replay *)policy)->move, 1);
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    (void)step;
    const Replay *replay = (const Replay *)policy;
    if (policy->verdict == VERDICT_RUNNING)
        return "The saved trace has steps left to replay.";
    if (replay->burst > LONGEST_BURST)
        return "The replay went another way: outputs kept coming while no time passed.";
    if (replay->left_out)
        return task_format(task,
                           "The replay went another way: the specification never allowed the input "
                           "%s of the saved step %u, so %u of %u inputs were not sent.",
                           replay->saved->steps.items[replay->first_left_out].action,
                           replay->first_left_out, replay->left_out,
                           replay->left_out + replay->sent);
    const char *moved =
        task_format(task, ", %u of them at another time, when it was allowed", replay->moved);
    return task_format(task, "All the planned inputs were sent%s, and no fault showed.",
                       replay->moved ? moved : "");
}

Policy *replay_policy_new(Task *task, const Trace *saved, const Monitor *monitor) {
    static const PolicyMethods methods = {.observe = observe, .move = move, .explain = explain};
    Replay *replay = NEW(task, Replay);
    *replay = (Replay){.policy = {.methods = &methods, .rank = RANK_NONE},
                       .task = task,
                       .saved = saved,
                       .estimate = monitor_estimate(monitor),
                       .due = saved->steps.count ? saved->steps.items[0].delay : 0,
                       .awaits_answer = true};
    plan(replay);
    return &replay->policy;
}
