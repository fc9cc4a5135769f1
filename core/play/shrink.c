/* Replays are costly, so the boldest guesses come first.
 *
 * 1. Most faults need only their last few steps and some way to get there. The trace itself is a
 *    map of the specification's states, so the shortest way through it replaces the beginning.
 * 2. Delta debugging (Zeller and Hildebrandt) then cuts out ever smaller runs of moves. A move is
 *    an input or a silence, with the outputs that follow it. Each cut is tried with its time gone,
 *    and with its time kept, which a fault in a timer needs.
 * 3. Once few moves are left, every run and every pair of them is tried.
 * 4. Each delay is replaced by the roundest that still fails. */
#include "core/play/shrink.h"

#include <stdlib.h>
#include <string.h>

/* With no more moves than this, all runs and pairs are tried. */
enum { FEW_MOVES = 10 };

typedef struct {
    Task *task;
    ShrinkOptions options;
    Shrunk best;
    Task *best_task;
    Trace plan;    /* what gave the best trace; its names live as long as `task` */
    Indices moves; /* where each starts in the plan, and then the plan's length */
    Trace candidate;
    Interner tried; /* hashes of the candidates */
} Shrinker;

static bool is_move(const Shrinker *shrinker, Step step) {
    const Alphabet *alphabet = &shrinker->options.model->alphabet;
    return !step.action || alphabet_kind_of(alphabet, step.action) == ACTION_INPUT;
}

static void adopt_plan(Shrinker *shrinker, const Trace *trace) {
    Task *task = shrinker->task;
    shrinker->plan.steps.count = shrinker->moves.count = 0;
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        /* The last step says how long to listen, so it is no move that could be cut. */
        if (at + 1 < trace->steps.count && is_move(shrinker, step))
            VECTOR_PUSH(task, shrinker->moves, at);
        step.action = step.action ? task_string(task, step.action) : NULL;
        VECTOR_PUSH(task, shrinker->plan.steps, step);
    }
    VECTOR_PUSH(task, shrinker->moves, trace->steps.count - 1);
}

static uint32_t move_count(const Shrinker *shrinker) {
    return shrinker->moves.count - 1;
}

/* Every loop asks this, since making a candidate takes as long as the plan is. */
static bool goes_on(const Shrinker *shrinker) {
    return !shrinker->best.is_cut_short;
}

static bool is_new(Shrinker *shrinker) {
    uint64_t state[3] = {0};
    for (uint32_t at = 0; at < shrinker->candidate.steps.count; at++) {
        Step step = shrinker->candidate.steps.items[at];
        state[1] = (uint64_t)step.delay;
        state[2] = step.action ? hash_bytes(step.action, strlen(step.action)) : 0;
        state[0] = hash_bytes(state, sizeof state);
    }
    uint32_t count = interner_count(&shrinker->tried);
    return interner_add(shrinker->task, &shrinker->tried, state, sizeof *state) == count;
}

/* Keeps the candidate's trace if that fails within `most` steps. */
static bool try_candidate(Shrinker *shrinker, uint32_t most) {
    Shrunk *best = &shrinker->best;
    if (best->is_cut_short || !is_new(shrinker))
        return false;
    best->is_cut_short = best->replays == shrinker->options.max_replays;
    if (best->is_cut_short)
        return false;
    best->replays++;
    Task *task = task_child(shrinker->task);
    Trace *played = NEW(task, Trace);
    Judgement judgement =
        shrinker->options.replay(shrinker->options.context, task, &shrinker->candidate, played);
    best->is_cut_short = judgement.verdict == VERDICT_RUNNING;
    if (judgement.verdict != VERDICT_FAIL || played->steps.count > most) {
        task_delete(task);
        return false;
    }
    /* On the wall clock, the delays that were measured are less round than those wished for. */
    uint32_t count = played->steps.count;
    bool went_as_wished = count == shrinker->plan.steps.count && shrinker->options.tolerance > 0;
    adopt_plan(shrinker, went_as_wished ? &shrinker->candidate : played);
    task_delete(shrinker->best_task);
    shrinker->best_task = task;
    best->trace = played;
    best->judgement = judgement;
    return true;
}

static bool try_shorter(Shrinker *shrinker) {
    return try_candidate(shrinker, shrinker->plan.steps.count - 1);
}

static void add_steps(Shrinker *shrinker, uint32_t from, uint32_t until) {
    for (uint32_t at = from; at < until; at++)
        VECTOR_PUSH(shrinker->task, shrinker->candidate.steps, shrinker->plan.steps.items[at]);
}

/* ---- Shortcuts ---- */

/* For each step, a number for the set of locations that were possible before it. */
static uint32_t *number_states(Task *task, const Shrinker *shrinker) {
    const Trace *plan = &shrinker->plan;
    uint32_t *states = NEW_ARRAY(task, uint32_t, plan->steps.count);
    Estimate *estimate =
        estimate_of_model(task, shrinker->options.model, shrinker->options.tolerance);
    Interner sets = {0};
    for (uint32_t at = 0; at < plan->steps.count; at++) {
        Indices locations = estimate_locations(task, estimate);
        uint64_t set = 0;
        for (uint32_t i = 0; i < locations.count; i++)
            set += hash_bytes(&locations.items[i], sizeof *locations.items);
        VECTOR_FREE(task, locations);
        states[at] = interner_add(task, &sets, &set, sizeof set);
        if (at + 1 < plan->steps.count)
            estimate_step(estimate, plan->steps.items[at]);
    }
    return states;
}

/* For each state but the first, the step that ends a shortest way to it: a breadth-first search. */
static uint32_t *find_ways(Task *task, const uint32_t *states, uint32_t count) {
    uint32_t *first_step = NEW_ARRAY(task, uint32_t, count),
             *next_step = NEW_ARRAY(task, uint32_t, count);
    uint32_t *way = NEW_ARRAY(task, uint32_t, count);
    for (uint32_t state = 0; state < count; state++)
        first_step[state] = way[state] = NO_INDEX;
    for (uint32_t step = count - 1; step-- > 0;) {
        next_step[step] = first_step[states[step]];
        first_step[states[step]] = step;
    }
    Indices queue = {0};
    VECTOR_PUSH(task, queue, 0);
    for (uint32_t at = 0; at < queue.count; at++)
        for (uint32_t step = first_step[queue.items[at]]; step != NO_INDEX; step = next_step[step])
            if (states[step + 1] != 0 && way[states[step + 1]] == NO_INDEX) {
                way[states[step + 1]] = step;
                VECTOR_PUSH(task, queue, states[step + 1]);
            }
    return way;
}

static void add_way(Shrinker *shrinker, const uint32_t *states, const uint32_t *way,
                    uint32_t goal) {
    for (uint32_t state = goal; state != 0; state = states[way[state]])
        add_steps(shrinker, way[state], way[state] + 1);
    Step *steps = shrinker->candidate.steps.items;
    for (uint32_t low = 0, high = shrinker->candidate.steps.count; low + 1 < high; low++) {
        Step step = steps[low];
        steps[low] = steps[--high];
        steps[high] = step;
    }
}

/* The last moves, ever more of them: after the shortest way there, or at once. */
static void take_shortcut(Shrinker *shrinker) {
    Task *scratch = task_child(shrinker->task);
    uint32_t count = shrinker->plan.steps.count;
    const uint32_t *states = number_states(scratch, shrinker);
    const uint32_t *way = find_ways(scratch, states, count);
    bool is_found = false;
    for (uint32_t kept = 1; !is_found && goes_on(shrinker) && 2 * kept <= move_count(shrinker);
         kept *= 2) {
        uint32_t start = shrinker->moves.items[move_count(shrinker) - kept];
        for (int has_way = 1; has_way >= 0 && !is_found && goes_on(shrinker); has_way--) {
            shrinker->candidate.steps.count = 0;
            add_way(shrinker, states, way, has_way ? states[start] : 0);
            add_steps(shrinker, start, count);
            is_found = shrinker->candidate.steps.count < count && try_shorter(shrinker);
        }
    }
    task_delete(scratch);
}

/* ---- Cuts ---- */

/* The moves from `first` to `last`: all of them, or only those two. */
typedef struct {
    uint32_t first, last;
    bool is_pair;
} Cut;

static void make_cut(Shrinker *shrinker, Cut cut, bool keeps_time) {
    const uint32_t *starts = shrinker->moves.items;
    shrinker->candidate.steps.count = 0;
    add_steps(shrinker, 0, starts[cut.first]);
    Ticks carried = 0;
    for (uint32_t at = starts[cut.first]; at < shrinker->plan.steps.count; at++) {
        Step step = shrinker->plan.steps.items[at];
        bool is_between = cut.is_pair && at >= starts[cut.first + 1] && at < starts[cut.last];
        step.delay = ticks_min(step.delay + carried, TICKS_LONGEST);
        bool is_cut = at < starts[cut.last + 1] && !is_between;
        carried = is_cut && keeps_time ? step.delay : 0;
        if (!is_cut)
            VECTOR_PUSH(shrinker->task, shrinker->candidate.steps, step);
    }
}

static bool try_cut(Shrinker *shrinker, Cut cut) {
    for (int keeps_time = 0; keeps_time <= 1 && goes_on(shrinker); keeps_time++) {
        make_cut(shrinker, cut, keeps_time);
        if (try_shorter(shrinker))
            return true;
    }
    return false;
}

static bool cut_runs_of(Shrinker *shrinker, uint32_t length, uint32_t stride) {
    bool has_cut = false;
    for (uint32_t first = 0; first + length <= move_count(shrinker) && goes_on(shrinker);) {
        bool is_cut = try_cut(shrinker, (Cut){first, first + length - 1, false});
        first += is_cut ? 0 : stride;
        has_cut |= is_cut;
    }
    return has_cut;
}

static bool cut_by_halves(Shrinker *shrinker) {
    bool has_cut = false;
    for (uint32_t length = move_count(shrinker); length > 0 && goes_on(shrinker); length /= 2)
        has_cut |= cut_runs_of(shrinker, length, length);
    return has_cut;
}

static bool cut_any(Shrinker *shrinker) {
    uint32_t count = move_count(shrinker);
    for (uint32_t length = count; count <= FEW_MOVES && length > 1; length--)
        if (cut_runs_of(shrinker, length, 1))
            return true;
    for (uint32_t last = 2; count <= FEW_MOVES && last < count; last++)
        for (uint32_t first = 0; first + 1 < last; first++)
            if (try_cut(shrinker, (Cut){first, last, true}))
                return true;
    return false;
}

/* ---- Rounding ---- */

static bool try_delay(Shrinker *shrinker, uint32_t step, Ticks delay) {
    if (!goes_on(shrinker))
        return false;
    shrinker->candidate.steps.count = 0;
    add_steps(shrinker, 0, shrinker->plan.steps.count);
    shrinker->candidate.steps.items[step].delay = delay;
    return delay <= TICKS_LONGEST && try_candidate(shrinker, shrinker->plan.steps.count);
}

/* Tries 0, and then the delay's neighbours with one digit, with two, and so on. Digits that the
 * tolerance blurs are not worth a replay each. */
static void round_delay(Shrinker *shrinker, uint32_t step) {
    Ticks delay = shrinker->plan.steps.items[step].delay, grain = 1;
    if (delay <= shrinker->options.tolerance / 10 || try_delay(shrinker, step, 0))
        return;
    /* A longer silence at the end would only show the same fault later. */
    bool may_grow = step + 1 < shrinker->plan.steps.count;
    while (grain <= delay / 10)
        grain *= 10;
    for (; delay % grain != 0 && grain >= shrinker->options.tolerance / 10; grain /= 10)
        if (try_delay(shrinker, step, delay / grain * grain) ||
            (may_grow && try_delay(shrinker, step, delay / grain * grain + grain)))
            return;
}

static void round_delays(Shrinker *shrinker) {
    for (uint32_t step = 0; step < shrinker->plan.steps.count && goes_on(shrinker); step++)
        if (is_move(shrinker, shrinker->plan.steps.items[step]))
            round_delay(shrinker, step);
}

static bool is_same_trace(const Trace *one, const Trace *other, Ticks tolerance) {
    for (uint32_t at = 0; at < one->steps.count && one->steps.count == other->steps.count; at++)
        if (llabs(one->steps.items[at].delay - other->steps.items[at].delay) > 2 * tolerance)
            return false;
    return one->steps.count == other->steps.count;
}

Shrunk shrink_trace(Task *task, const Trace *failing, ShrinkOptions options) {
    if (failing->steps.count == 0)
        return (Shrunk){0};
    Shrinker shrinker = {.task = task_child(task), .options = options};
    adopt_plan(&shrinker, failing);
    take_shortcut(&shrinker);
    for (uint32_t before = NO_INDEX; shrinker.plan.steps.count < before && goes_on(&shrinker);) {
        while (cut_by_halves(&shrinker) || cut_any(&shrinker))
            task_check(task);
        before = shrinker.plan.steps.count;
        round_delays(&shrinker);
    }
    if (shrinker.best.trace && is_same_trace(shrinker.best.trace, failing, options.tolerance))
        shrinker.best.trace = NULL;
    return shrinker.best;
}
