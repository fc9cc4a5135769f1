/* A witness follows the steps, and the planner searches from it. The plan is carried out for as
 * long as the implementation goes along. When it does not, what the plan was after counts as seen
 * all the same: so a goal that this implementation never allows loses its pull, as one that was met
 * does. */
#include "core/policy/online.h"

#include "core/estimate/forecast.h"
#include "core/estimate/forgetting.h"
#include "core/estimate/symbolic.h"
#include "core/monitor/power.h"
#include "core/policy/online/features.h"
#include "core/policy/online/planner.h"
#include "core/policy/online/witness.h"

enum {
    HORIZON_SCALES = 4,
    /* Once few things are new, most searches do with less. */
    THOROUGH_STEPS = 4096,
    HASTY_SHARE = 8,
    LEAST_WORK = 100,
    COMPASS_STEPS = 64,
};

/* On the wall clock: a wait that costs as much as a step, and the time that a unit of work may take
 * of the tolerance. That is some thirty times what it needs. */
#define STEP_NANOSECONDS 2000000000
#define WORK_NANOSECONDS 8000

typedef enum { END_EXHAUSTED, END_POWERLESS, END_OUT_OF_TIME, END_FRESH_START } Ending;

typedef struct {
    Policy policy;
    OnlineOptions options;
    Monitor *monitor;
    Explorer explorer;
    Constants constants;
    WitnessRun witness;
    Leeway leeway;
    Compass compass;
    OnlinePlanner *planner;
    Situation ahead; /* scratch space */

    PlanLegs plan;
    uint32_t first, end; /* the legs that the move is for */
    Move move;
    uint64_t steps, rounds, steps_at_start, mood_end;
    bool heeds_data;
    bool has_weighed_fresh_start; /* in the search for this plan */
    /* The steps that were planned by compass since the coverage last grew, to this many edges. */
    uint64_t vain_steps;
    uint32_t covered;
    bool follows_compass;
    uint32_t silences, instant_silences; /* steps in a row without an action; and without time */
    bool has_restarted_in_doubt;
    Ending ending;
} OnlinePolicy;

static void end_with(OnlinePolicy *online, Ending ending) {
    bool is_done = ending == END_EXHAUSTED && !online->options.has_purpose;
    online->policy.verdict = is_done ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
    online->ending = ending;
}

/* ---- Moves ---- */

static void send(OnlinePolicy *online, uint32_t input, Ticks delay) {
    Span window = leeway_nearest(&online->leeway, input, SPAN_ALWAYS, delay);
    bool is_endless = window.last >= instant_at(online->leeway.ahead.horizon);
    online->move = (Move){.kind = MOVE_SEND,
                          .action = online->explorer.automaton->alphabet.actions.items[input].name,
                          .delay = delay,
                          .latest = is_endless ? TICKS_NEVER : instant_ceiling(window.last),
                          .latest_excluded = !is_endless && instant_is_between_ticks(window.last)};
}

/* Draws an allowed input: any, or one of those that can wait longest, and then as late as it can.
 */
static bool send_any(OnlinePolicy *online, bool at_the_last) {
    const Leeway *leeway = &online->leeway;
    uint32_t input = NO_ACTION, ties = 0;
    Span window = SPAN_EMPTY;
    for (uint32_t at = 0; at < leeway->input_count; at++) {
        uint32_t action = leeway->inputs.items[at].action;
        Span last = leeway_nearest(leeway, action, SPAN_ALWAYS, leeway->ahead.horizon);
        if (span_is_empty(last) || (at_the_last && last.last < window.last))
            continue;
        ties = at_the_last && last.last > window.last ? 1 : ties + 1;
        if (random_below(&online->explorer.random, ties) == 0) {
            input = action;
            window = last;
        }
    }
    if (input != NO_ACTION)
        send(online, input,
             placement_delay(&online->explorer, at_the_last ? PLACEMENT_LAST : PLACEMENT_MIDDLE,
                             window));
    return input != NO_ACTION;
}

static bool wait_for(OnlinePolicy *online, Ticks delay) {
    online->move = (Move){.kind = MOVE_WAIT, .delay = delay, .latest = TICKS_NEVER};
    /* An output may be due at this very instant, and may let one wait end before it. */
    return delay > 0 || (online->leeway.last_output >= 0 && online->instant_silences < 2);
}

typedef struct {
    const Estimate *system;
    Ticks delay;
    bool is_forbidden;
} Silence;

static void try_silence(void *context) {
    Silence *silence = context;
    silence->is_forbidden = !estimate_allows(silence->system, (Step){.delay = silence->delay});
}

/* For a silence that passes a deadline. The system alone may run into faults and limits. */
static bool is_blamed_on_system(Monitor *monitor, Ticks delay) {
    if (!monitor_oracle(monitor)->specification.system)
        return true;
    Silence silence = {monitor_safeguards(monitor).states, delay, false};
    return silence.system && monitor_look_ahead(monitor, try_silence, &silence) &&
           silence.is_forbidden;
}

/* Waits past a deadline only if it is the implementation's to meet. Any other is the tester's. */
static bool listen_for(OnlinePolicy *online, Ticks delay) {
    const Leeway *leeway = &online->leeway;
    Instant deadline = leeway->ahead.silence;
    if (deadline == INSTANT_NEVER) {
        bool is_safe = delay <= leeway->ahead.horizon ||
                       (!leeway->farthest && delay <= TICKS_LONGEST &&
                        estimate_allows(leeway->estimate, (Step){.delay = delay}));
        return wait_for(online, is_safe ? delay : leeway->ahead.horizon);
    }
    Ticks missed = ticks_shortest_between(instant_floor(deadline) + TICKS_PER_UNIT / 2,
                                          instant_floor(deadline) + TICKS_PER_UNIT);
    Ticks margin = 4 * online->explorer.tolerance + online->explorer.inset;
    if (instant_at(delay + margin) < deadline)
        return wait_for(online, delay);
    if (leeway->last_output >= deadline && is_blamed_on_system(online->monitor, missed))
        return wait_for(online, missed);
    return send_any(online, true) || wait_for(online, instant_floor(deadline));
}

/* An output without a last moment is given ever more time. */
static Ticks patience(const OnlinePolicy *online) {
    const Explorer *explorer = &online->explorer;
    Ticks wait = (online->options.unit ? 1 : 3) * explorer->scale;
    for (uint32_t at = 0; at < online->silences && wait < TICKS_LONGEST / 16; at++)
        wait *= 2;
    return wait;
}

/* ---- Plans ---- */

/* The steps before it may have come at other times than the plan foresaw. */
static bool retime(OnlinePolicy *online, PlanLeg *leg, Ticks elapsed, Span *window) {
    *window = leg->kind == LEG_SILENCE ? point_ray(&online->ahead.point)
                                       : situation_window_of(&online->ahead, leg->edge);
    if (!span_holds_tick(*window))
        return false;
    Instant moment = instant_at(leg->delay);
    if (leg->placement != PLACEMENT_MIDDLE || moment < window->first || moment > window->last)
        leg->delay = placement_delay(&online->explorer, leg->placement, *window);
    return !leg_is_sent(leg->kind) ||
           planner_keep_to_leeway(online->planner, leg, *window, elapsed);
}

static bool move_for_leg(OnlinePolicy *online, PlanLeg leg, Span window, Ticks elapsed) {
    if (leg_is_sent(leg.kind)) {
        send(online, automaton_label(online->explorer.automaton, leg.edge)->action,
             elapsed + leg.delay);
        return true;
    }
    if (online->leeway.input_count == 0)
        leg.delay = patience(online);
    else if (leg.kind == LEG_OUTPUT)
        leg.delay = window.last == INSTANT_NEVER
                        ? instant_ceiling(window.first) + patience(online)
                        : instant_floor(window.last) + online->explorer.inset;
    return listen_for(online, elapsed + leg.delay);
}

/* Returns false if the plan is over, or no longer fits. */
static bool move_by_plan(OnlinePolicy *online) {
    situation_assign(&online->explorer, &online->ahead, &online->witness.situation);
    Ticks elapsed = 0;
    for (online->end = online->first;
         online->end < online->plan.count && elapsed < TICKS_LONGEST;) {
        PlanLeg *leg = &online->plan.items[online->end++];
        Span window;
        if (leg->kind == LEG_FRESH_START) {
            end_with(online, END_FRESH_START);
            return true;
        }
        if (!retime(online, leg, elapsed, &window))
            return false;
        if (!leg_is_hidden(leg->kind))
            return move_for_leg(online, *leg, window, elapsed);
        situation_take(&online->explorer, &online->ahead, *leg);
        elapsed += leg->delay;
    }
    return false;
}

static void drop_plan(OnlinePolicy *online) {
    online->plan.count = online->first = online->end = 0;
}

/* `from` is where the legs that are left would have started. */
static void give_up_plan(OnlinePolicy *online, Situation *from) {
    for (uint32_t at = online->first; at < online->plan.count; at++) {
        features_count(&online->explorer, from, online->plan.items[at]);
        situation_take(&online->explorer, from, online->plan.items[at]);
    }
    drop_plan(online);
}

/* Not before the last inputs have had their chance to show. A real system may take long to start,
 * so each further round must last a little longer, unless there is nothing left but to listen. */
static bool may_start_afresh(const OnlinePolicy *online) {
    return online->options.may_start_afresh && online->witness.situation.unshown == 0 &&
           (online->steps - online->steps_at_start > online->rounds / 2 ||
            online->silences > online->rounds / 32);
}

/* Data may be new for ever, so there are spells in which it counts for nothing. They grow with the
 * run, which lets a counter go far. */
static PlanOptions draw_plan_options(OnlinePolicy *online) {
    Explorer *explorer = &online->explorer;
    if (online->steps >= online->mood_end) {
        online->heeds_data = !online->heeds_data;
        online->mood_end =
            online->steps + 16 +
            random_below(&explorer->random, online->steps / 2 + 1) / (online->heeds_data ? 1 : 2);
    }
    bool is_thorough = online->steps < THOROUGH_STEPS || online->options.has_purpose ||
                       random_below(&explorer->random, HASTY_SHARE) == 0;
    PlanOptions options = {.work = LIMIT_ONLINE_WORK / (is_thorough ? 1 : HASTY_SHARE),
                           .heeds_data = online->heeds_data,
                           .may_start_afresh = may_start_afresh(online)};
    Duration unit = online->options.unit;
    if (unit) {
        int64_t work = LEAST_WORK + ticks_duration(explorer->tolerance, unit) / WORK_NANOSECONDS;
        options.work = work < options.work ? (uint32_t)work : options.work;
        options.step_time = ticks_max(duration_ticks(STEP_NANOSECONDS, unit), 1);
    }
    return options;
}

/* Its goal may be out of this implementation's reach. So the compass is followed for as long as the
 * coverage grows, and else only for a share of the steps. */
static const Compass *consult_compass(OnlinePolicy *online, uint32_t work) {
    uint32_t covered = 0, parts = online->explorer.automaton->parts.count;
    for (uint32_t part = 0; part < parts; part++)
        covered += online->witness.parts[part] != TAKEN_NEVER;
    online->vain_steps = covered > online->covered ? 0 : online->vain_steps;
    online->covered = covered;
    uint64_t share = online->steps / (online->options.has_purpose ? 2 : 8);
    /* A spell once begun goes on, since a distant goal takes many plans. */
    online->follows_compass =
        (online->options.has_purpose || covered < parts) &&
        online->vain_steps < (online->follows_compass ? COMPASS_STEPS + share : share / 2 + 1);
    if (!online->follows_compass)
        return NULL;
    compass_update(&online->compass, work);
    return &online->compass;
}

static bool move_by_new_plan(OnlinePolicy *online) {
    static const Ticks insets[] = {TICKS_PER_UNIT / 10, TICKS_PER_UNIT / 4, TICKS_PER_UNIT / 2};
    Explorer *explorer = &online->explorer;
    situation_assign(explorer, &online->ahead, &online->witness.situation);
    give_up_plan(online, &online->ahead);
    explorer->inset =
        2 * explorer->tolerance + insets[random_below(&explorer->random, COUNT_OF(insets))];
    PlanOptions options = draw_plan_options(online);
    options.compass = consult_compass(online, options.work);
    online->has_weighed_fresh_start = options.may_start_afresh;
    planner_search(online->planner, &online->witness.situation, options, &online->plan);
    return move_by_plan(online);
}

/* ---- Each step ---- */

static void look_around(OnlinePolicy *online) {
    Explorer *explorer = &online->explorer;
    /* Looking ahead unfolds the model, and may bring larger constants to light. */
    for (Ticks known = 0; known < explorer->scale;) {
        known = explorer->scale;
        leeway_update(&online->leeway, HORIZON_SCALES * known + 2 * explorer->tolerance);
        explorer->scale = ticks_max(
            known, time_scale_of(explorer->task, &online->constants, explorer->automaton));
    }
}

/* A restart that always works gives the monitor its power to fail back. */
static void restart_in_doubt(OnlinePolicy *online) {
    const Alphabet *alphabet = &online->explorer.automaton->alphabet;
    drop_plan(online);
    for (uint32_t at = 0; !online->has_restarted_in_doubt && at < online->leeway.input_count;
         at++) {
        uint32_t input = online->leeway.inputs.items[at].action;
        Span window = leeway_nearest(&online->leeway, input, SPAN_ALWAYS, 0);
        if (alphabet->actions.items[input].always_works && !span_is_empty(window)) {
            send(online, input, placement_delay(&online->explorer, PLACEMENT_FIRST, window));
            return;
        }
    }
    end_with(online, END_POWERLESS);
}

static bool is_exhausted(const OnlinePolicy *online) {
    const Leeway *leeway = &online->leeway;
    bool may_speak = leeway->last_output >= 0 || online->witness.crossings.list.count > 0;
    return leeway->input_count == 0 && !leeway->farthest &&
           online->silences >= (may_speak ? LIMIT_ENDLESS_WAITS : 1);
}

/* The witness may be in a state that has no way on, where others have. */
static bool find_move(OnlinePolicy *online) {
    if (!online->has_weighed_fresh_start && may_start_afresh(online))
        drop_plan(online);
    if (move_by_plan(online) || move_by_new_plan(online))
        return true;
    drop_plan(online);
    witness_run_jump(&online->witness);
    return (random_below(&online->explorer.random, 2) == 0 && send_any(online, false)) ||
           listen_for(online, patience(online));
}

static void decide(OnlinePolicy *online) {
    WitnessRun *witness = &online->witness;
    online->policy.verdict = VERDICT_RUNNING;
    if (estimates_forget(&witness->estimate, 1, &witness->situation.point.location)) {
        online->explorer.labels.count = online->compass.distances.count = 0;
        drop_plan(online);
    }
    look_around(online);
    if (!monitor_can_fail(online->monitor))
        restart_in_doubt(online);
    else if (is_exhausted(online) || !find_move(online))
        end_with(online, END_EXHAUSTED);
    if (online->policy.verdict == VERDICT_RUNNING &&
        online->move.delay > TICKS_LONGEST - estimate_time(online->witness.estimate))
        end_with(online, END_OUT_OF_TIME);
}

static void observe(Policy *policy, Step step) {
    OnlinePolicy *online = (OnlinePolicy *)policy;
    const Alphabet *alphabet = &online->explorer.automaton->alphabet;
    uint32_t action = step.action ? alphabet_find(alphabet, step.action) : NO_ACTION;
    online->has_restarted_in_doubt =
        action != NO_ACTION && alphabet->actions.items[action].is_restart;
    online->silences = step.action ? 0 : online->silences + 1;
    online->instant_silences = step.action || step.delay > 0 ? 0 : online->instant_silences + 1;
    online->steps++;
    online->vain_steps += online->follows_compass;
    situation_assign(&online->explorer, &online->ahead, &online->witness.situation);
    uint32_t count = online->end - online->first;
    if (witness_run_follow(&online->witness, step,
                           count ? online->plan.items + online->first : NULL, count))
        online->first = online->end;
    else
        give_up_plan(online, &online->ahead);
    decide(online);
}

static const Move *move(Task *task, Policy *policy) {
    Move *next = COPY_ARRAY(task, &((OnlinePolicy *)policy)->move, 1);
    next->action = next->action ? task_string(task, next->action) : NULL;
    return next;
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    static const char *const endings[] = {
        [END_EXHAUSTED] = "nothing more can be sent, and nothing more has come",
        [END_POWERLESS] =
            "an input may have been unspecified, so no fault could be blamed any more",
        [END_OUT_OF_TIME] = "the trace is as long in time as one may be",
        [END_FRESH_START] = "a fresh implementation has more to show"};
    const OnlinePolicy *online = (const OnlinePolicy *)policy;
    if (policy->verdict == VERDICT_RUNNING)
        return online->options.has_purpose ? "The purpose is not met yet, and no fault has shown."
                                           : "No fault has shown yet.";
    return step == NO_INDEX
               ? task_format(task, "From the start, %s.", endings[online->ending])
               : task_format(task, "After step %u, %s.", step, endings[online->ending]);
}

void online_policy_start_afresh(Policy *policy, Monitor *monitor) {
    OnlinePolicy *online = (OnlinePolicy *)policy;
    bool was_planned = policy->verdict != VERDICT_RUNNING && online->ending == END_FRESH_START;
    online->first = online->end = was_planned ? online->end : online->plan.count;
    online->monitor = monitor;
    online->steps_at_start = online->steps;
    online->rounds++;
    online->silences = online->instant_silences = 0;
    estimate_start(online->witness.estimate);
    situation_start(&online->explorer, &online->witness.situation);
    decide(online);
}

Policy *online_policy_new(Task *task, const Model *whole, Monitor *monitor, OnlineOptions options) {
    static const PolicyMethods methods = {observe, move, explain};
    Ticks tolerance = monitor_tolerance(monitor);
    Estimate *estimate = estimate_of_model(task, whole, tolerance);
    OnlinePolicy *online = NEW(task, OnlinePolicy);
    *online = (OnlinePolicy){
        .policy = {.methods = &methods, .rank = RANK_NONE},
        .options = options,
        .explorer = explorer_new(task, estimate_unfolding(estimate), tolerance, options.seed),
        .leeway = {.task = task, .estimate = estimate}};
    online->witness = witness_run_new(&online->explorer, estimate);
    online->compass = (Compass){.explorer = &online->explorer,
                                .coverage = options.has_purpose ? NULL : online->witness.parts};
    online->planner = planner_for(&online->explorer, &online->leeway);
    online->ahead = situation_new(&online->explorer);
    online_policy_start_afresh(&online->policy, monitor);
    return &online->policy;
}

const Taken *online_policy_coverage(const Policy *policy) {
    return ((const OnlinePolicy *)policy)->witness.parts;
}
