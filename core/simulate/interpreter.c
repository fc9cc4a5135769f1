/* The next step of the program's own is always scheduled already, so how a wait is cut into pieces,
 * or an input that is ignored, changes nothing.
 *
 * A long wait over a loop of hidden steps is not played out. Once the run comes back to a state
 * that it was in, all further rounds of that loop are skipped at once. The state to compare with is
 * saved anew after 1, 2, 4... steps, which finds a loop of any length (Brent's method). */
#include "core/simulate/interpreter.h"

#include <string.h>

#include "core/simulate/scheduler.h"
#include "core/simulate/simulator_kind.h"

/* The hidden steps of one wait that are played before loops are looked for. */
#define UNWATCHED_STEPS 64

struct Interpreter {
    Simulator simulator; /* first, so that each points to the other */
    Task *task;
    Unfolding *unfolding;
    const Automaton *automaton;
    Audience *audience; /* NULL without an environment */
    Scheduler *scheduler;
    Ticks slack;
    bool has_differences;

    Configuration state, saved;
    Scheduled next;
    bool has_yielded; /* `next` has let one wait end before it */
    bool *parts_taken;
};

static void schedule(Interpreter *interpreter) {
    interpreter->next =
        scheduler_own_step(interpreter->scheduler, &interpreter->state, interpreter->simulator.now);
    interpreter->has_yielded = false;
}

/* Returns the name of an input or output. */
static const char *take(Interpreter *interpreter, Scheduled step) {
    const Automaton *automaton = interpreter->automaton;
    Edge edge = automaton->edges.items[step.edge];
    const Label *label = automaton_label(automaton, edge);
    if (label->fault)
        failure_raise(FAILURE_MODEL, "%s", label->fault);
    for (uint32_t at = 0; at < label->part_count; at++)
        interpreter->parts_taken[label->parts[at]] = true;
    const char *action = automaton_edge_kind(automaton, edge) == ACTION_INTERNAL
                             ? NULL
                             : automaton->alphabet.actions.items[label->action].name;
    configuration_take(automaton, &interpreter->state, edge, step.time);
    interpreter->simulator.now = step.time;
    scheduler_note(interpreter->scheduler, step);
    if (action && interpreter->audience)
        audience_observe(interpreter->audience, step.time, action);
    schedule(interpreter);
    return action;
}

/* Whether the steps since the state was saved can be repeated for ever: each clock is back at its
 * value, or was not set and is too large to matter. */
static bool has_come_round(const Interpreter *interpreter) {
    const Configuration *state = &interpreter->state, *saved = &interpreter->saved;
    Ticks period = state->entered - saved->entered;
    if (state->location != saved->location || period == 0)
        return false;
    ClockSet clocks = automaton_shape(interpreter->automaton, state->location)->clocks;
    ClockBounds bounds = unfolding_bounds(interpreter->unfolding, state->location);
    /* A difference must be too large even where the other clock is at its highest. */
    Ticks margin = 0;
    for (uint32_t row = 1; interpreter->has_differences && row < clocks.count; row++)
        if (state->zeros[clocks.items[row]] != saved->zeros[clocks.items[row]])
            margin = ticks_max(margin, state->entered - saved->zeros[clocks.items[row]]);
    for (uint32_t row = 1; row < clocks.count; row++) {
        Ticks zero = saved->zeros[clocks.items[row]],
              shift = state->zeros[clocks.items[row]] - zero;
        Ticks largest = ticks_max(bounds.lower[row], bounds.upper[row]) * TICKS_PER_UNIT;
        if (shift != period && (shift != 0 || saved->entered - zero <= largest + margin))
            return false;
    }
    return true;
}

/* Leaves the last round before `time` to be played. */
static void skip_rounds(Interpreter *interpreter, Ticks time) {
    Configuration *state = &interpreter->state;
    Ticks period = state->entered - interpreter->saved.entered;
    Ticks skipped = ((time - state->entered) / period - 1) * period;
    if (skipped <= 0)
        return;
    for (uint32_t clock = 1; clock < interpreter->automaton->clock_names.count; clock++)
        if (state->zeros[clock] != interpreter->saved.zeros[clock])
            state->zeros[clock] += skipped;
    interpreter->simulator.now = state->entered += skipped;
    scheduler_shift(interpreter->scheduler, skipped);
    schedule(interpreter);
}

/* After the wait's hidden step number `count`. */
static void watch_for_loop(Interpreter *interpreter, uint64_t count, Ticks time) {
    bool is_round = count > UNWATCHED_STEPS && has_come_round(interpreter);
    if (is_round)
        skip_rounds(interpreter, time);
    if (is_round || (count >= UNWATCHED_STEPS && (count & (count - 1)) == 0))
        configuration_assign(interpreter->automaton, &interpreter->saved, &interpreter->state);
}

static bool is_due(Interpreter *interpreter, Ticks time) {
    if (interpreter->next.time != time || interpreter->has_yielded)
        return interpreter->next.time <= time;
    interpreter->has_yielded = scheduler_yields(interpreter->scheduler);
    return !interpreter->has_yielded;
}

/* Only between two instants, where the scheduler needs nothing that it knew of edges. */
static void forget_the_past(Interpreter *interpreter) {
    Scheduled *next = &interpreter->next;
    uint32_t *location = &interpreter->state.location;
    if (next->time == interpreter->state.entered || !unfolding_is_large(interpreter->unfolding))
        return;
    uint32_t first_edge = interpreter->automaton->locations.items[*location].first_edge;
    unfolding_forget(interpreter->unfolding, location, 1);
    if (next->edge != NO_INDEX)
        next->edge =
            next->edge - first_edge + interpreter->automaton->locations.items[*location].first_edge;
}

static const char *wait_until(Simulator *simulator, Ticks time) {
    Interpreter *interpreter = (Interpreter *)simulator;
    forget_the_past(interpreter);
    for (uint64_t count = 0; is_due(interpreter, time);) {
        task_check(interpreter->task);
        if (interpreter->next.edge == NO_INDEX) {
            simulator->now = interpreter->next.time;
            schedule(interpreter);
            continue;
        }
        const char *output = take(interpreter, interpreter->next);
        if (output)
            return output;
        watch_for_loop(interpreter, ++count, time);
    }
    simulator->now = ticks_max(simulator->now, time);
    return NULL;
}

static Ticks next_time(Simulator *simulator) {
    return ((const Interpreter *)simulator)->next.time;
}

/* Whether it cannot wait, has no output, and so is about to take a hidden step. */
static bool is_passing_through(const Interpreter *interpreter, Span stay) {
    Ticks now = interpreter->simulator.now;
    if (stay.last != instant_at(now) || interpreter->next.time != now)
        return false;
    stay.first = stay.last;
    Edges edges = automaton_edges(interpreter->automaton, interpreter->state.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(interpreter->automaton, edges.items[at]) != ACTION_OUTPUT)
            continue;
        Span window = configuration_window(interpreter->automaton, &interpreter->state,
                                           edges.items[at], stay);
        if (window_has_tick(window))
            return false;
    }
    return true;
}

static bool take_input(Interpreter *interpreter, const char *input) {
    Ticks now = interpreter->simulator.now, slack = interpreter->slack;
    Span within = configuration_stay(interpreter->automaton, &interpreter->state);
    within = span_intersect(within, (Span){instant_at(now - slack), instant_at(now + slack)});
    Scheduled step =
        scheduler_input(interpreter->scheduler, &interpreter->state, input, now, within);
    return step.edge != NO_INDEX && take(interpreter, step);
}

static bool send(Simulator *simulator, const char *input) {
    Interpreter *interpreter = (Interpreter *)simulator;
    while (!take_input(interpreter, input)) {
        task_check(interpreter->task);
        Span stay = configuration_stay(interpreter->automaton, &interpreter->state);
        if (!is_passing_through(interpreter, stay)) {
            if (interpreter->audience)
                audience_observe(interpreter->audience, simulator->now, input);
            return false;
        }
        take(interpreter, interpreter->next);
    }
    return true;
}

Interpreter *interpreter_new(Task *task, Specification specification, InterpreterOptions options) {
    static const SimulatorKind kind = {wait_until, next_time, send};
    const Model *model = specification.system ? specification.system : specification.whole;
    Unfolding *unfolding = unfolding_new(task, model);
    Audience *audience = specification.system ? audience_new(task, specification.whole) : NULL;
    const Automaton *automaton = unfolding_automaton(unfolding);
    Interpreter *interpreter = NEW(task, Interpreter);
    *interpreter = (Interpreter){.simulator.kind = &kind,
                                 .task = task,
                                 .unfolding = unfolding,
                                 .automaton = automaton,
                                 .audience = audience,
                                 .scheduler = scheduler_new(task, unfolding, audience, options),
                                 .slack = options.slack,
                                 .has_differences = model->has_differences,
                                 .state = configuration_new(task, automaton),
                                 .saved = configuration_new(task, automaton),
                                 .parts_taken = NEW_ARRAY(task, bool, automaton->parts.count)};
    return interpreter;
}

Simulator *interpreter_start(Interpreter *interpreter, Manner manner, uint64_t seed) {
    const Automaton *automaton = interpreter->automaton;
    Configuration *state = &interpreter->state;
    interpreter->simulator.now = state->entered = state->location = 0;
    memset(state->zeros, 0, automaton->clock_names.count * sizeof *state->zeros);
    memset(interpreter->parts_taken, 0, automaton->parts.count * sizeof(bool));
    if (interpreter->audience)
        audience_restart(interpreter->audience);
    scheduler_restart(interpreter->scheduler, manner, seed);
    schedule(interpreter);
    return &interpreter->simulator;
}

const bool *interpreter_parts_taken(const Interpreter *interpreter) {
    return interpreter->parts_taken;
}
