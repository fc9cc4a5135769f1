#include "core/simulate/simulator.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/simulate/follower.h"

/* Where it may, the simulator keeps silent one time in this many. */
#define SILENCE_ODDS 4
typedef struct {
    Ticks time;         /* TICKS_NEVER if nothing more can happen without an input */
    const char *action; /* NULL to keep silent until `time`, and then plan again */
} Event;

struct Simulator {
    Task *task;
    Scopes specification;
    Random random;
    Ticks now, slack;
    Event plan;
    uint32_t empty_outlooks; /* since the last input or output */
    Follower *planner;       /* the one of these two that the plan is drawn from */
    Follower *whole;         /* NULL once the trace has left what the environment accepts */
    /* Few runs need the system alone, so until one does its steps are only noted. */
    Follower *system;
    VECTOR(Event) backlog;
};

static Ticks earlier(Ticks left, Ticks right) {
    return left < right ? left : right;
}

static Ticks later(Ticks left, Ticks right) {
    return left > right ? left : right;
}

/* Short decimals keep later windows wide enough to hold a tick. */
static Ticks just_inside(Ticks bound, Ticks other_bound) {
    const Ticks near = TICKS_PER_UNIT / 50, room = (other_bound - bound) / 4;
    return other_bound > bound ? ticks_shortest_between(bound, bound + earlier(near, room))
                               : ticks_shortest_between(bound + later(-near, room), bound);
}

/* A moment of the window that is a multiple of `pitch` after `origin`, if it has one. */
static Ticks draw_on_grid(Random *random, Opening opening, Ticks origin, Ticks pitch) {
    Ticks first = (opening.first - origin + pitch - 1) / pitch,
          last = (opening.last - origin) / pitch;
    if (first > last)
        return ticks_shortest_between(opening.first, opening.last);
    return origin + pitch * (first + (Ticks)random_below(random, (uint64_t)(last - first) + 1));
}

/* Besides the bounds, whole numbers get their turn: a purpose's own guards may lie on those. */
static Ticks draw_moment(Simulator *simulator, Opening opening) {
    Random *random = &simulator->random;
    switch (random_below(random, 10)) {
    case 0:
    case 1:
    case 2:
        return opening.first_is_open ? just_inside(opening.first, opening.last) : opening.first;
    case 3:
    case 4:
    case 5:
        return opening.last_is_open ? just_inside(opening.last, opening.first) : opening.last;
    case 6:
        return draw_on_grid(random, opening, 0, TICKS_PER_UNIT);
    case 7:
        return draw_on_grid(random, opening, follower_time(simulator->planner), TICKS_PER_UNIT);
    default:
        return draw_on_grid(random, opening, 0, TICKS_PER_UNIT / 100);
    }
}

static bool plan_output(Simulator *simulator) {
    Opening opening;
    if (!openings_draw(&follower_outlook(simulator->planner)->outputs, simulator->now,
                       &simulator->random, &opening))
        return false;
    simulator->plan = (Event){draw_moment(simulator, opening), opening.action};
    return true;
}

static bool may_let_all_outputs_pass(const Outlook *outlook) {
    for (uint32_t at = 0; at < outlook->outputs.count; at++)
        if (outlook->outputs.items[at].last >= outlook->deadline)
            return false;
    return true;
}

/* NULL if there is no environment. */
static Follower *system_alone(Simulator *simulator) {
    if (!simulator->system && simulator->specification.system) {
        simulator->system = follower_new(simulator->task, simulator->specification.system);
        for (uint32_t at = 0; at < simulator->backlog.count; at++)
            follower_step(simulator->system, simulator->backlog.items[at].time,
                          simulator->backlog.items[at].action);
        VECTOR_FREE(simulator->task, simulator->backlog);
    }
    return simulator->system;
}

static Ticks end_of_silence(Simulator *simulator, const Outlook *outlook) {
    if (outlook->deadline != TICKS_NEVER)
        return outlook->deadline;
    Ticks stride_end = earlier(2 * simulator->now, TICKS_LONGEST);
    if (outlook->outputs.count == 0 && ++simulator->empty_outlooks <= LIMIT_EMPTY_OUTLOOKS)
        return outlook->horizon;
    if (outlook->outputs.count == 0 && stride_end > outlook->horizon &&
        follower_can_wait(simulator->planner, stride_end))
        return stride_end;
    simulator->empty_outlooks = 0;
    return outlook->horizon;
}

static void plan_with(Simulator *simulator, Follower *planner) {
    simulator->plan = (Event){.time = TICKS_NEVER};
    simulator->planner = planner;
    if (!planner || !follower_step(planner, simulator->now, NULL))
        return;
    const Outlook *outlook = follower_outlook(planner);
    bool keeps_silent =
        may_let_all_outputs_pass(outlook) && random_below(&simulator->random, SILENCE_ODDS) == 0;
    if (keeps_silent || !plan_output(simulator))
        simulator->plan.time = end_of_silence(simulator, outlook);
}

static void plan_afresh(Simulator *simulator) {
    simulator->empty_outlooks = 0;
    plan_with(simulator, simulator->whole ? simulator->whole : system_alone(simulator));
}

/* The planned silence is over. At a deadline that no input has met, the environment has broken its
 * rules, or else the system is in a timelock. */
static void plan_after_silence(Simulator *simulator) {
    if (follower_outlook(simulator->planner)->deadline == TICKS_NEVER)
        plan_with(simulator, simulator->now < TICKS_LONGEST ? simulator->planner : NULL);
    else
        plan_with(simulator,
                  simulator->planner == simulator->whole ? system_alone(simulator) : NULL);
}

/* Silence was planned in the hope of an input before the deadline. */
static void give_up_silence_unless_ended_by(Simulator *simulator, Ticks time) {
    if (!simulator->plan.action && simulator->plan.time < time &&
        follower_outlook(simulator->planner)->deadline < time)
        plan_output(simulator);
}

/* Brings the other follower up to a step that `taker` has taken. */
static void share_step(Simulator *simulator, const Follower *taker, const char *action) {
    Event event = {follower_time(taker), action};
    if (taker == simulator->system) {
        if (simulator->whole && !follower_step(simulator->whole, event.time, action))
            simulator->whole = NULL;
    } else if (simulator->system) {
        follower_step(simulator->system, event.time, action);
    } else if (simulator->specification.system) {
        event.action = task_string(simulator->task, action);
        VECTOR_PUSH(simulator->task, simulator->backlog, event);
    }
    plan_afresh(simulator);
}

Simulator *simulator_new(Task *task, Scopes specification, uint64_t seed, Ticks slack) {
    Simulator *simulator = NEW(task, Simulator);
    *simulator = (Simulator){.task = task,
                             .random = {seed},
                             .slack = slack,
                             .whole = follower_new(task, specification.whole),
                             .specification = specification};
    plan_afresh(simulator);
    return simulator;
}

Ticks simulator_time(const Simulator *simulator) {
    return simulator->now;
}

const char *simulator_wait_until(Simulator *simulator, Ticks time) {
    for (;;) {
        task_check(simulator->task);
        give_up_silence_unless_ended_by(simulator, time);
        Event event = simulator->plan;
        if (event.action ? event.time > time : event.time >= time)
            break;
        simulator->now = later(simulator->now, event.time);
        if (event.action) {
            follower_step(simulator->planner, event.time, event.action);
            share_step(simulator, simulator->planner, event.action);
            return event.action;
        }
        plan_after_silence(simulator);
    }
    simulator->now = later(simulator->now, time);
    return NULL;
}

Ticks simulator_next_time(Simulator *simulator) {
    give_up_silence_unless_ended_by(simulator, TICKS_NEVER);
    Event plan = simulator->plan;
    return plan.action || plan.time == TICKS_NEVER ? plan.time : plan.time + 1;
}

static bool take_input(const Simulator *simulator, Follower *follower, const char *input) {
    if (follower_step(follower, simulator->now, input))
        return true;
    const Openings *openings = &follower_outlook(follower)->inputs;
    Ticks nearest = 0, least = TICKS_NEVER;
    for (uint32_t at = 0; at < openings->count; at++) {
        Opening opening = openings->items[at];
        Ticks moment = later(opening.first, earlier(simulator->now, opening.last));
        Ticks distance = later(moment - simulator->now, simulator->now - moment);
        if (distance < least && strcmp(opening.action, input) == 0) {
            least = distance;
            nearest = moment;
        }
    }
    return least <= simulator->slack && follower_step(follower, nearest, input);
}

bool simulator_send(Simulator *simulator, const char *input) {
    const Alphabet *alphabet = &simulator->specification.whole->alphabet;
    if (alphabet_kind(alphabet, alphabet_find(alphabet, input)) != ACTION_INPUT)
        return false;
    Follower *taker = simulator->whole;
    if (!taker || !take_input(simulator, taker, input)) {
        taker = system_alone(simulator);
        if (!taker || !take_input(simulator, taker, input))
            return false;
    }
    /* An input that was moved may have moved time with it, by no more than the slack. */
    simulator->now = follower_time(taker);
    share_step(simulator, taker, input);
    return true;
}

static const char *carry_out(void *context, const Move *move, Step *step) {
    Simulator *simulator = context;
    Ticks before = simulator->now;
    step->action = simulator_wait_until(simulator, before + move->delay);
    step->delay = simulator->now - before;
    if (!step->action && move->kind == MOVE_SEND) {
        step->action = move->action;
        simulator_send(simulator, move->action);
    }
    return NULL;
}

Implementation simulator_implementation(Simulator *simulator) {
    return (Implementation){carry_out, simulator};
}
