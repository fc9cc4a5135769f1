/* Each move is worked out as soon as the step before is known, since the next step is measured
 * against it. That step is a miss if it was the implementation's choice, and brought the purpose no
 * nearer, unless it merely interrupted the move (interruption.h).
 *
 * The count of misses starts again whenever the test gets further than ever. A fair implementation
 * misses too, and a route that needs its help five times may take hundreds of attempts. So while it
 * may be one, a miss of what has come before in that location counts only towards a limit of its
 * own, for misses in a row. */
#include "core/policy/attempts.h"

#include "core/base/duration.h"
#include "core/explore/constants.h"
#include "core/monitor/power.h"
#include "core/policy/avoiding.h"
#include "core/policy/detour.h"
#include "core/policy/interruption.h"
#include "core/policy/ranked.h"
#include "core/policy/variation.h"

enum {
    TURN_LENGTH = 3, /* in attempts */
    FIRST_STRAY = 8, /* the attempt from which every other detour strays */
    AWAITED_SHOWN = 3,
};

typedef struct {
    Policy policy;
    Task *task;
    const Strategy *strategy;
    const Monitor *monitor;
    Policy *ranked;
    Routes *routes;
    Detour *detour; /* NULL until the first miss */
    uint32_t limit;

    /* The next move, and where it starts. */
    Task *move_task;
    Move *move;
    Indices locations;
    bool is_on_detour, is_endless;
    Interruptions interruptions;

    uint32_t misses;  /* of all kinds */
    uint32_t in_vain; /* those that count */
    uint32_t fewest_losses;
    Indices awaited; /* how often, by action; the last is for silence */
    Step last_miss;

    Ticks scale;           /* 0 until it is needed */
    uint32_t patience;     /* how often the wait for an output without a deadline has doubled */
    uint32_t silent_waits; /* such waits in a row, and their length */
    Ticks silence;

    VariationWatch *variation; /* NULL if the limit is fixed */
} Attempts;

static const Alphabet *alphabet_of(const Attempts *attempts) {
    return &attempts->strategy->tester->alphabet;
}

static uint32_t action_of(const Attempts *attempts, const char *name) {
    return name ? alphabet_find(alphabet_of(attempts), name) : NO_ACTION;
}

/* A limit that the caller has fixed makes no allowance for variation. */
static Variation variation_of(const Attempts *attempts) {
    return attempts->variation ? variation_so_far(attempts->variation) : VARIATION_NONE;
}

/* With exact times a program soon repeats itself. With measured ones, nothing ever does. */
static uint32_t limit_of(const Attempts *attempts) {
    if (attempts->limit != ATTEMPTS_DEFAULT)
        return attempts->limit;
    Variation variation = variation_of(attempts);
    bool varies = variation == VARIATION_SEEN ||
                  (variation == VARIATION_UNKNOWN && monitor_tolerance(attempts->monitor) == 0);
    return varies ? LIMIT_ATTEMPTS_VARIED : LIMIT_ATTEMPTS_DEFAULT;
}

/* ---- Moves ---- */

static Ticks scale_of(Attempts *attempts) {
    if (!attempts->scale) {
        Constants constants = automaton_constants(attempts->task, attempts->strategy->product);
        attempts->scale = (constants.largest + (Ticks)1) * TICKS_PER_UNIT;
    }
    return attempts->scale;
}

/* The best route is given ever longer, and so is a silence that nothing has broken. */
static Ticks length_of_endless_wait(Attempts *attempts) {
    Ticks patience = scale_of(attempts);
    for (uint32_t at = 0; !attempts->is_on_detour && at < attempts->patience; at++)
        patience = ticks_min(2 * patience, TICKS_LONGEST);
    return ticks_min(ticks_max(patience, attempts->scale + attempts->silence), TICKS_LONGEST);
}

/* Takes over `task`, which holds the move. */
static void adopt_move(Attempts *attempts, Task *task, const Move *move) {
    task_delete(attempts->move_task);
    attempts->move_task = task;
    const Point *point = monitor_point(attempts->monitor);
    attempts->locations =
        point ? (Indices){0} : estimate_locations(task, monitor_estimate(attempts->monitor));
    if (point)
        VECTOR_PUSH(task, attempts->locations, point->location);
    attempts->is_endless = move->delay == TICKS_NEVER;
    attempts->move = COPY_ARRAY(task, move, 1);
    if (attempts->is_endless)
        attempts->move->delay = length_of_endless_wait(attempts);
    if (attempts->variation)
        variation_note_move(attempts->variation, attempts->move);
}

static const Move *without_refusals(Task *task, const Attempts *attempts, const Move *move) {
    return attempts->strategy->exact
               ? move
               : move_avoiding_refusals(task, monitor_estimate(attempts->monitor), move);
}

static void plan(Attempts *attempts) {
    attempts->move = NULL;
    if (attempts->policy.verdict != VERDICT_RUNNING || !rank_exists(attempts->policy.rank))
        return;
    Task *task = task_child(attempts->task);
    bool is_sure = attempts->strategy->exact && attempts->policy.rank.losses == 0;
    const Move *move =
        attempts->is_on_detour && !is_sure ? detour_move(task, attempts->detour) : NULL;
    move = without_refusals(task, attempts, move);
    attempts->is_on_detour = move != NULL;
    adopt_move(attempts, task,
               move ? move : attempts->ranked->methods->move(task, attempts->ranked));
}

/* An implementation that varies is likely to take the best route in the end, and others are not. */
static void begin_attempt(Attempts *attempts) {
    bool varies = variation_of(attempts) == VARIATION_SEEN;
    attempts->is_on_detour = (attempts->misses % TURN_LENGTH == 0) == varies;
    if (!attempts->is_on_detour)
        return;
    if (!attempts->detour)
        attempts->detour =
            detour_new(attempts->task, attempts->strategy, attempts->monitor, attempts->routes);
    detour_begin(attempts->detour, attempts->misses >= FIRST_STRAY && attempts->misses % 2 == 0);
}

/* ---- Misses ---- */

static void note_step(Attempts *attempts, uint32_t action, bool has_helped) {
    for (uint32_t at = 0; at < attempts->locations.count; at++) {
        Experience *known =
            routes_experience(attempts->routes, attempts->locations.items[at], action);
        known->uses++;
        known->has_come |= has_helped;
        known->misses = has_helped ? 0 : known->misses;
    }
}

/* Returns whether the miss counts as an attempt in vain. */
static bool note_awaited(Attempts *attempts, uint32_t action) {
    bool counts = variation_of(attempts) == VARIATION_NONE;
    for (uint32_t at = 0; at < attempts->locations.count; at++) {
        Experience *known =
            routes_experience(attempts->routes, attempts->locations.items[at], action);
        known->misses++;
        counts |= !known->has_come;
        attempts->policy.has_given_up |= known->misses >= limit_of(attempts);
    }
    uint32_t silence = alphabet_of(attempts)->actions.count;
    while (attempts->awaited.count <= silence)
        VECTOR_PUSH(attempts->task, attempts->awaited, 0);
    bool is_output = alphabet_kind(alphabet_of(attempts), action) == ACTION_OUTPUT;
    attempts->awaited.items[is_output ? action : silence]++;
    return counts;
}

static void note_miss(Attempts *attempts, Step step) {
    const Move *move = attempts->move;
    bool counts = false;
    for (uint32_t at = 0; at < move->expect.count; at++)
        counts |= note_awaited(attempts, action_of(attempts, move->expect.items[at]));
    if (move->expect.count == 0)
        counts = note_awaited(attempts, action_of(attempts, move->action));
    attempts->misses++;
    attempts->in_vain += counts;
    attempts->policy.has_missed = true;
    uint32_t action = action_of(attempts, step.action);
    attempts->last_miss = (Step){
        step.delay, action == NO_ACTION ? NULL : alphabet_of(attempts)->actions.items[action].name};
    attempts->policy.has_given_up |=
        attempts->in_vain >= limit_of(attempts) || attempts->silent_waits >= LIMIT_ENDLESS_WAITS;
}

static void note_silence(Attempts *attempts, Step step) {
    bool is_in_vain = attempts->is_endless && !step.action;
    attempts->silent_waits = is_in_vain ? attempts->silent_waits + 1 : 0;
    attempts->silence = is_in_vain ? attempts->silence + step.delay : 0;
    if (is_in_vain && !attempts->is_on_detour && attempts->patience + 1 < LIMIT_ENDLESS_WAITS)
        attempts->patience++;
}

static bool was_its_choice(const Attempts *attempts, Step step) {
    if (step.action)
        return alphabet_kind(alphabet_of(attempts), action_of(attempts, step.action)) ==
               ACTION_OUTPUT;
    return attempts->move->expect.count > 0;
}

static bool brings_no_nearer(const Attempts *attempts, Step step, Rank before) {
    Rank rank = attempts->policy.rank;
    bool is_sure = attempts->strategy->exact && rank.losses == 0 && before.losses > 0;
    return was_its_choice(attempts, step) && !is_sure &&
           !(attempts->is_on_detour ? detour_has_advanced(attempts->detour)
                                    : rank_below(rank, before));
}

static void weigh_step(Attempts *attempts, Step step, Rank before) {
    Rank rank = attempts->policy.rank;
    note_silence(attempts, step);
    bool is_miss = brings_no_nearer(attempts, step, before);
    if (attempts->variation)
        variation_note_step(attempts->variation, step, is_miss);
    note_step(attempts, action_of(attempts, step.action), !is_miss);
    if (rank.losses < attempts->fewest_losses) {
        attempts->fewest_losses = rank.losses;
        attempts->in_vain = 0;
    }
    if (!is_miss)
        return;
    note_miss(attempts, step);
    if (!attempts->policy.has_given_up)
        begin_attempt(attempts);
}

/* ---- The policy ---- */

/* A caller may report a delay in pieces. Returns whether the move is still to be finished. */
static bool shorten_move(Attempts *attempts, Step step) {
    Move *move = attempts->move;
    if (step.action || step.delay > move->delay ||
        (step.delay == move->delay && move->kind == MOVE_WAIT))
        return false;
    move->delay -= step.delay;
    move->latest -= move->latest == TICKS_NEVER ? 0 : step.delay;
    attempts->silence += attempts->is_endless ? step.delay : 0;
    return true;
}

static bool may_be_interruption(const Attempts *attempts, Step step, Rank before) {
    return step.action && !attempts->is_endless && !rank_below(before, attempts->policy.rank) &&
           brings_no_nearer(attempts, step, before);
}

/* Returns whether the step merely interrupted the move, which then goes on. */
static bool resume_move(Attempts *attempts, Step step, Rank before) {
    if (!may_be_interruption(attempts, step, before))
        return interruptions_excuse(&attempts->interruptions, attempts->move, step, NULL);
    Task *task = task_child(attempts->task);
    Ticks left = attempts->move->delay - step.delay;
    const Move *rest =
        attempts->is_on_detour
            ? without_refusals(task, attempts, detour_resume(task, attempts->detour, left))
            : attempts->ranked->methods->move(task, attempts->ranked);
    if (!interruptions_excuse(&attempts->interruptions, attempts->move, step, rest)) {
        task_delete(task);
        return false;
    }
    note_silence(attempts, step);
    adopt_move(attempts, task, rest);
    return true;
}

static void observe(Policy *policy, Step step) {
    Attempts *attempts = (Attempts *)policy;
    if (policy->has_given_up)
        return;
    Rank before = policy->rank;
    attempts->ranked->methods->observe(attempts->ranked, step);
    policy->rank = attempts->ranked->rank;
    bool can_go_on = attempts->move && rank_exists(policy->rank);
    if (can_go_on && (shorten_move(attempts, step) || resume_move(attempts, step, before)))
        return;
    if (can_go_on)
        weigh_step(attempts, step, before);
    policy->verdict = policy->has_given_up ? VERDICT_INCONCLUSIVE : attempts->ranked->verdict;
    plan(attempts);
}

static const Move *move(Task *task, Policy *policy) {
    Move *move = COPY_ARRAY(task, ((Attempts *)policy)->move, 1);
    Strings expect = move->expect;
    move->expect = (Strings){0};
    for (uint32_t at = 0; at < expect.count; at++)
        VECTOR_PUSH(task, move->expect, expect.items[at]);
    return move;
}

/* The most often awaited first. */
static void print_awaited(Text *text, const Attempts *attempts) {
    uint32_t count = attempts->awaited.count;
    uint32_t *times = COPY_ARRAY(text->task, attempts->awaited.items, count);
    for (uint32_t shown = 0; shown <= AWAITED_SHOWN; shown++) {
        uint32_t most = 0;
        for (uint32_t at = 1; at < count; at++)
            most = times[at] > times[most] ? at : most;
        if (times[most] == 0 || shown == AWAITED_SHOWN) {
            text_add(text, times[most] ? ", among others" : "");
            return;
        }
        text_add(text, shown ? ", and " : "");
        if (most + 1 == count)
            text_add(text, "silence");
        else
            text_add_format(text, "the output %s", alphabet_of(attempts)->actions.items[most].name);
        text_add_format(text, " %u time%s", times[most], times[most] == 1 ? "" : "s");
        times[most] = 0;
    }
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    const Attempts *attempts = (const Attempts *)policy;
    if (!policy->has_given_up && (!policy->has_missed || policy->verdict != VERDICT_RUNNING))
        return attempts->ranked->methods->explain(task, attempts->ranked, step);
    Duration unit = monitor_time_unit(attempts->monitor);
    Text text = {.task = task};
    text_add(&text, policy->has_given_up ? "The test gave up, having awaited in vain "
                                         : "The test has awaited in vain ");
    print_awaited(&text, attempts);
    Step last = attempts->last_miss;
    if (last.action)
        text_add_format(&text, "; the last time, %s came after a delay of %s", last.action,
                        time_text(last.delay, unit).digits);
    else
        text_add_format(&text, "; the last time, the implementation stayed silent for %s%s",
                        time_text(ticks_max(last.delay, attempts->silence), unit).digits,
                        unit ? "" : " time units");
    text_add(&text, ". The specification allows this.");
    return text_string(&text);
}

Policy *attempts_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor,
                            uint32_t limit) {
    static const PolicyMethods methods = {observe, move, explain};
    Policy *ranked = ranked_policy_new(task, strategy, monitor);
    if (limit == 0)
        return ranked;
    Attempts *attempts = NEW(task, Attempts);
    *attempts = (Attempts){
        .policy = {.methods = &methods, .verdict = ranked->verdict, .rank = ranked->rank},
        .task = task,
        .strategy = strategy,
        .monitor = monitor,
        .ranked = ranked,
        .routes = routes_new(task, strategy),
        .limit = limit,
        .fewest_losses = ranked->rank.losses};
    if (limit == ATTEMPTS_DEFAULT)
        attempts->variation = variation_watch_new(task, monitor, scale_of(attempts));
    plan(attempts);
    return &attempts->policy;
}
