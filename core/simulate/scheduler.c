/* Each edge that can be taken is a candidate, with the moment that the manner likes best. The best
 * candidate is taken if the run can go on after it; else it tries another moment, and the best is
 * picked again. If none is left, the demands are lowered, until any step will do.
 *
 * Whether the run can go on is found by trying a few steps ahead, each at both ends of its window.
 * That sees most timelocks in time, at the cost of a few steps.
 *
 * An edge that was taken at this very instant is put off by a time unit. Where it cannot be, it
 * comes after all others, and the one that was taken longest ago comes first: such a walk finds the
 * way out of a loop if there is one. If it goes on for too long, the program hangs, in silence. */
#include "core/simulate/scheduler.h"

#include <stdlib.h>

/* The moments that one candidate tries. */
#define CANDIDATE_TRIES 16

typedef struct {
    bool is_heard;       /* the environment accepts the next output */
    bool goes_on;        /* no timelock is in sight */
    bool may_need_input; /* an input counts as a way on */
} Demands;

typedef struct {
    Scheduled step;
    Span window;
    uint64_t repeats; /* if it cannot be put off, the number of the step that took it; else 0 */
    uint64_t lot;     /* settles ties; for a varied manner, all */
    uint32_t tries;
} Candidate;

struct Scheduler {
    Task *task;
    Unfolding *unfolding;
    const Automaton *automaton;
    Audience *audience;
    Ticks patience;
    bool is_heedless, reverses_ties;
    Manner manner;
    Random random;

    /* Steps are numbered from 1, through all plays. A burst is the program's own steps in a row at
     * one instant. */
    uint64_t steps, before_burst;
    Ticks burst_time;
    uint32_t burst_repeats;
    VECTOR(uint64_t) last_taken; /* by edge */

    /* Scratch space for one choice. */
    VECTOR(Candidate) candidates;
    Demands demands;
    uint32_t probes;
    Scheduled path[LIMIT_PROGRAM_LOOKAHEAD];
    Configuration ahead[LIMIT_PROGRAM_LOOKAHEAD];
};

static const Scheduled nothing = {TICKS_NEVER, NO_INDEX};

Scheduler *scheduler_new(Task *task, Unfolding *unfolding, Audience *audience,
                         InterpreterOptions options) {
    Scheduler *scheduler = NEW(task, Scheduler);
    *scheduler = (Scheduler){.task = task,
                             .unfolding = unfolding,
                             .automaton = unfolding_automaton(unfolding),
                             .audience = audience,
                             .patience = ticks_max(options.patience, TICKS_PER_UNIT),
                             .is_heedless = options.is_heedless};
    for (uint32_t depth = 0; depth < LIMIT_PROGRAM_LOOKAHEAD; depth++)
        scheduler->ahead[depth] = configuration_new(task, scheduler->automaton);
    return scheduler;
}

static void begin_burst(Scheduler *scheduler, Ticks time) {
    scheduler->before_burst = scheduler->steps;
    scheduler->burst_time = time;
    scheduler->burst_repeats = 0;
}

void scheduler_restart(Scheduler *scheduler, Manner manner, uint64_t seed) {
    scheduler->manner = manner;
    scheduler->reverses_ties = seed == REVERSED_TIES;
    scheduler->random = (Random){seed};
    begin_burst(scheduler, 0);
}

static Location expanded(Scheduler *scheduler, uint32_t location) {
    unfolding_edges(scheduler->unfolding, location);
    return scheduler->automaton->locations.items[location];
}

static Edge edge_at(const Scheduler *scheduler, uint32_t index) {
    return scheduler->automaton->edges.items[index];
}

static const Action *action_of(const Scheduler *scheduler, uint32_t index) {
    static const Action unnamed = {.kind = ACTION_INTERNAL};
    uint32_t action = automaton_label(scheduler->automaton, edge_at(scheduler, index))->action;
    return action == NO_ACTION ? &unnamed : &scheduler->automaton->alphabet.actions.items[action];
}

static bool opens(Scheduler *scheduler, const Configuration *state, uint32_t index,
                  bool must_be_heard, Span *window) {
    *window = configuration_window(scheduler->automaton, state, edge_at(scheduler, index), *window);
    const Action *action = action_of(scheduler, index);
    return window_has_tick(*window) && (!must_be_heard || action->kind != ACTION_OUTPUT ||
                                        audience_accepts(scheduler->audience, action->name,
                                                         scheduler->manner == MANNER_LATE, window));
}

/* ---- Looking ahead ---- */

static bool goes_on_after(Scheduler *scheduler, const Configuration *state, Scheduled step,
                          uint32_t depth, bool must_be_heard);

/* A restart is always there, and so is an input that changes nothing. */
static bool input_leads_on(const Scheduler *scheduler, const Configuration *state, uint32_t index) {
    Edge edge = edge_at(scheduler, index);
    return scheduler->demands.may_need_input && !action_of(scheduler, index)->is_restart &&
           (edge.target != state->location ||
            automaton_label(scheduler->automaton, edge)->update.count > 0);
}

static bool goes_on_by(Scheduler *scheduler, uint32_t index, Span window, uint32_t depth,
                       bool must_be_heard) {
    const Configuration *state = &scheduler->ahead[depth];
    bool is_input = action_of(scheduler, index)->kind == ACTION_INPUT;
    if ((is_input && !input_leads_on(scheduler, state, index)) ||
        !opens(scheduler, state, index, must_be_heard, &window))
        return false;
    if (is_input)
        return true;
    Scheduled early = {moment_earliest(window), index}, late = {moment_latest(window), index};
    return goes_on_after(scheduler, state, early, depth + 1, must_be_heard) ||
           (late.time != early.time &&
            goes_on_after(scheduler, state, late, depth + 1, must_be_heard));
}

/* True where it cannot tell. */
static bool goes_on_after(Scheduler *scheduler, const Configuration *state, Scheduled step,
                          uint32_t depth, bool must_be_heard) {
    for (uint32_t at = 0; at < depth; at++)
        if (scheduler->path[at].edge == step.edge && scheduler->path[at].time == step.time)
            return false;
    Edge edge = edge_at(scheduler, step.edge);
    if (depth == LIMIT_PROGRAM_LOOKAHEAD || edge.target == NO_INDEX ||
        ++scheduler->probes > LIMIT_PROGRAM_PROBES)
        return true;
    Configuration *next = &scheduler->ahead[depth];
    scheduler->path[depth] = step;
    configuration_assign(scheduler->automaton, next, state);
    configuration_take(scheduler->automaton, next, edge, step.time);
    Span stay = configuration_stay(scheduler->automaton, next);
    if (stay.last == INSTANT_NEVER)
        return true;
    must_be_heard &= action_of(scheduler, step.edge)->kind == ACTION_INTERNAL;
    Location location = expanded(scheduler, next->location);
    for (uint32_t at = 0; at < location.edge_count; at++)
        if (goes_on_by(scheduler, location.first_edge + at, stay, depth, must_be_heard))
            return true;
    return false;
}

/* ---- Candidates ---- */

/* Steps that each came as late as they could before one open end would creep up on it, until no
 * tick was left. */
static bool is_squeezed(Span window) {
    return instant_is_between_ticks(window.last) &&
           window_last(window) - window_first(window) < JUST_INSIDE;
}

static Ticks liked_moment(Scheduler *scheduler, Manner manner, Span window, Ticks now) {
    if (manner == MANNER_EARLY || is_squeezed(window))
        return moment_earliest(window);
    return manner == MANNER_LATE ? moment_latest(window)
                                 : moment_draw(window, now, &scheduler->random);
}

static void add_candidate(Scheduler *scheduler, Manner manner, Candidate candidate) {
    candidate.lot = manner == MANNER_VARIED ? random_next(&scheduler->random)
                    : (manner == MANNER_LATE) != scheduler->reverses_ties
                        ? NO_INDEX - candidate.step.edge
                        : candidate.step.edge;
    VECTOR_PUSH(scheduler->task, scheduler->candidates, candidate);
}

static bool is_better(Manner manner, const Candidate *one, const Candidate *other) {
    if (one->repeats != other->repeats)
        return one->repeats < other->repeats;
    if (manner != MANNER_VARIED && one->step.time != other->step.time)
        return (one->step.time < other->step.time) == (manner == MANNER_EARLY);
    return one->lot < other->lot;
}

/* Moves on through the window, from the liked end to the other. Returns false after that. */
static bool try_another_moment(Scheduler *scheduler, Manner manner, Candidate *candidate) {
    const Ticks half = TICKS_PER_UNIT / 2;
    Ticks first = moment_earliest(candidate->window), last = moment_latest(candidate->window);
    Ticks pitch = ((last - first) / CANDIDATE_TRIES / half + 1) * half;
    Ticks *time = &candidate->step.time, before = *time;
    if (manner == MANNER_VARIED) {
        *time = moment_draw(candidate->window, first, &scheduler->random);
        return first < last && ++candidate->tries < CANDIDATE_TRIES;
    }
    *time =
        manner == MANNER_EARLY ? ticks_min(before + pitch, last) : ticks_max(before - pitch, first);
    return *time != before;
}

/* The best that meets the demands. */
static Scheduled pick(Scheduler *scheduler, Manner manner, const Configuration *state,
                      bool must_be_heard) {
    Candidate *candidates = scheduler->candidates.items;
    scheduler->probes = 0;
    for (uint32_t count = scheduler->candidates.count; count > 0;) {
        Candidate *best = candidates;
        for (uint32_t at = 1; at < count; at++)
            if (is_better(manner, &candidates[at], best))
                best = &candidates[at];
        if (!scheduler->demands.goes_on || scheduler->is_heedless ||
            goes_on_after(scheduler, state, best->step, 0, must_be_heard))
            return best->step;
        if (try_another_moment(scheduler, manner, best))
            continue;
        Candidate spent = *best;
        *best = candidates[--count];
        candidates[count] = spent;
    }
    return nothing;
}

/* ---- The program's own steps ---- */

static uint64_t last_taken(const Scheduler *scheduler, uint32_t edge) {
    return edge < scheduler->last_taken.count ? scheduler->last_taken.items[edge] : 0;
}

/* Where a step with no deadline is put off to. */
static Ticks end_of_patience(const Scheduler *scheduler, const Configuration *state, Ticks from) {
    return ticks_max(configuration_settled(scheduler->unfolding, state),
                     from + scheduler->patience);
}

static void put_off_if_repeated(const Scheduler *scheduler, Candidate *candidate) {
    Span *window = &candidate->window;
    uint64_t taken = last_taken(scheduler, candidate->step.edge);
    bool is_repeated = taken > scheduler->before_burst;
    if (window->first > instant_at(scheduler->burst_time) ||
        (!is_repeated && scheduler->steps - scheduler->before_burst < LIMIT_PROGRAM_BURST))
        return;
    if (window_last(*window) == window_first(*window) || is_squeezed(*window))
        candidate->repeats = is_repeated ? taken : 0;
    else
        window->first =
            instant_at(ticks_min(window_first(*window) + TICKS_PER_UNIT, moment_latest(*window)));
}

static bool is_erratic(const Scheduler *scheduler) {
    return scheduler->is_heedless && scheduler->manner == MANNER_VARIED;
}

/* Whether the candidates of the last choice all end before the deadline. */
static bool can_let_all_pass(const Scheduler *scheduler, Span stay) {
    for (uint32_t at = 0; at < scheduler->candidates.count; at++)
        if (scheduler->candidates.items[at].window.last >= stay.last)
            return false;
    return stay.last != INSTANT_NEVER;
}

static Scheduled pick_own_step(Scheduler *scheduler, const Configuration *state, Span stay,
                               Demands demands) {
    /* A step that the environment does not accept comes last thing: an input may yet change that.
     */
    Manner manner = scheduler->audience && !demands.is_heard ? MANNER_LATE : scheduler->manner;
    bool must_be_heard = scheduler->audience && demands.is_heard;
    bool has_hung = scheduler->burst_repeats >= LIMIT_PROGRAM_BURST ||
                    scheduler->steps - scheduler->before_burst >= LIMIT_PROGRAM_INSTANT_STEPS;
    Location location = expanded(scheduler, state->location);
    scheduler->demands = demands;
    scheduler->candidates.count = 0;
    for (uint32_t at = 0; at < location.edge_count; at++) {
        Candidate candidate = {.step.edge = location.first_edge + at, .window = stay};
        Span *window = &candidate.window;
        if (action_of(scheduler, candidate.step.edge)->kind == ACTION_INPUT ||
            !opens(scheduler, state, candidate.step.edge, must_be_heard, window))
            continue;
        if (window->last == INSTANT_NEVER)
            window->last =
                instant_at(end_of_patience(scheduler, state, instant_floor(window->first)));
        put_off_if_repeated(scheduler, &candidate);
        candidate.step.time = liked_moment(scheduler, manner, *window, window_first(stay));
        bool is_futile =
            has_hung || (candidate.repeats && stay.last == INSTANT_NEVER && !is_erratic(scheduler));
        if (!is_futile || candidate.step.time > scheduler->burst_time)
            add_candidate(scheduler, manner, candidate);
    }
    return pick(scheduler, manner, state, must_be_heard);
}

Scheduled scheduler_own_step(Scheduler *scheduler, const Configuration *state, Ticks now) {
    static const Demands demands[] = {
        {.is_heard = true, .goes_on = true},
        {.is_heard = true, .goes_on = true, .may_need_input = true},
        /* The rest only before a deadline: else silence is better. */
        {.goes_on = true},
        {.is_heard = true},
        {0},
    };
    Span stay = configuration_stay(scheduler->automaton, state);
    stay.first = instant_at(now);
    Scheduled step = nothing;
    size_t levels = stay.last == INSTANT_NEVER ? 2 : COUNT_OF(demands);
    for (size_t at = 0; at < levels && step.edge == NO_INDEX; at++)
        if (scheduler->audience || demands[at].is_heard)
            step = pick_own_step(scheduler, state, stay, demands[at]);
    if (step.edge != NO_INDEX && stay.last == INSTANT_NEVER && scheduler->manner == MANNER_VARIED &&
        random_below(&scheduler->random, SILENCE_ODDS) == 0)
        step = (Scheduled){end_of_patience(scheduler, state, now), NO_INDEX};
    if (is_erratic(scheduler) && can_let_all_pass(scheduler, stay) &&
        random_below(&scheduler->random, SILENCE_ODDS) == 0)
        return nothing;
    return step.time > TICKS_LONGEST ? nothing : step;
}

/* ---- Inputs ---- */

Scheduled scheduler_input(Scheduler *scheduler, const Configuration *state, const char *input,
                          Ticks now, Span within) {
    Location location = expanded(scheduler, state->location);
    uint32_t action = alphabet_find(&scheduler->automaton->alphabet, input);
    if (alphabet_kind(&scheduler->automaton->alphabet, action) != ACTION_INPUT)
        return nothing;
    Ticks least = TICKS_NEVER;
    scheduler->candidates.count = 0;
    for (uint32_t at = 0; at < location.edge_count; at++) {
        uint32_t index = location.first_edge + at;
        Span window = within;
        const Label *label = automaton_label(scheduler->automaton, edge_at(scheduler, index));
        /* A model may spell out that an input is ignored, by an edge of no process. */
        bool ignores = label->part_count == 0 && !action_of(scheduler, index)->is_restart;
        if (label->action != action || ignores || !opens(scheduler, state, index, false, &window))
            continue;
        Ticks time = ticks_max(window_first(window), ticks_min(now, window_last(window)));
        Ticks distance = llabs(time - now);
        if (distance < least)
            scheduler->candidates.count = 0;
        least = ticks_min(least, distance);
        Candidate candidate = {.step = {time, index},
                               .window = {instant_at(time), instant_at(time)}};
        if (distance == least)
            add_candidate(scheduler, scheduler->manner, candidate);
    }
    Scheduled step = nothing;
    if (scheduler->candidates.count > 1) {
        scheduler->demands = (Demands){.goes_on = true};
        step = pick(scheduler, scheduler->manner, state, false);
    }
    scheduler->demands = (Demands){0};
    return step.edge != NO_INDEX ? step : pick(scheduler, scheduler->manner, state, false);
}

bool scheduler_yields(Scheduler *scheduler) {
    return scheduler->manner == MANNER_VARIED ? random_below(&scheduler->random, 2) == 0
                                              : scheduler->manner == MANNER_LATE;
}

void scheduler_note(Scheduler *scheduler, Scheduled step) {
    if (step.time != scheduler->burst_time || action_of(scheduler, step.edge)->kind == ACTION_INPUT)
        begin_burst(scheduler, step.time);
    scheduler->burst_repeats += last_taken(scheduler, step.edge) > scheduler->before_burst;
    while (scheduler->last_taken.count <= step.edge)
        VECTOR_PUSH(scheduler->task, scheduler->last_taken, 0);
    scheduler->last_taken.items[step.edge] = ++scheduler->steps;
}

void scheduler_shift(Scheduler *scheduler, Ticks delay) {
    scheduler->burst_time += delay;
}
