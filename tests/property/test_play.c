/* Random models: rules against moves, tolerant verdicts against every exact reading of a trace,
 * guided moves in play, and estimates on unfoldings against those on finished products. */
#include <string.h>

#include "core/estimate/estimate.h"
#include "core/game/rules.h"
#include "tests/property/concrete_device.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

#define QUARTER (TICKS_PER_UNIT / 4)

typedef struct {
    uint32_t counts[RULE_AWAIT + 1];
} Tally;

static void count(Trial *trial, uint32_t what) {
    ((Tally *)trial->tally)->counts[what]++;
}

static void run(Task *task, RandomModelKind kind, uint32_t seeds, Property *property,
                size_t kinds_counted) {
    Tally tally = {0};
    trial_run(task, kind, testing_seeds(seeds), property, &tally);
    for (size_t at = 0; at < kinds_counted; at++)
        assert_in_range(tally.counts[at], 3, UINT32_MAX);
}

static const Model *compile(const Trial *trial) {
    return models_model(trial->task, random_model_specification(trial->task, trial->model, 1),
                        random_model_purpose(trial->task, trial->model, 1));
}

/* Never determinized, so that every nondeterministic model tries the fallback. */
static const Strategy *strategy_on_product(Trial *trial) {
    Task *task = trial->task;
    Product product = explore_model(task, task, compile(trial));
    Strategy *strategy = NEW(task, Strategy);
    *strategy = (Strategy){.product = product.automaton,
                           .tester = product.automaton,
                           .ranks = ranks_solve(task, product.automaton, product.hulls,
                                                thread_pool_new(task, 1, NULL)),
                           .exact = product_is_deterministic(task, &product)};
    return strategy;
}

static Step any_step(Trial *trial, const Automaton *automaton) {
    const char *action = random_action_name(random_below(&trial->random, RANDOM_HIDDEN));
    bool is_known = action && alphabet_find(&automaton->alphabet, action) != NO_ACTION;
    return (Step){QUARTER * (Ticks)random_below(&trial->random, 10), is_known ? action : NULL};
}

/* A step that the estimate allows, and takes. */
static Step allowed_step(Trial *trial, Estimate *estimate) {
    for (int attempt = 0; attempt < 30; attempt++) {
        Step step = any_step(trial, estimate_automaton(estimate));
        if ((step.action || attempt % 5 == 0) && estimate_step(estimate, step))
            return step;
    }
    return (Step){0};
}

static void take(Trial *trial, Session *session, Step step) {
    trial_step(trial, session, step.delay,
               step.action ? random_action_named(step.action) : RANDOM_UNNAMED);
}

static bool holds_after(Conjunction zone, const TesterState *state, Ticks delay) {
    for (uint32_t at = 0; at < zone.count; at++) {
        Constraint constraint = zone.items[at];
        Ticks left = constraint.left ? state->clocks.items[constraint.left - 1].value + delay : 0;
        Ticks right =
            constraint.right ? state->clocks.items[constraint.right - 1].value + delay : 0;
        if (BOUND_UP_TO(left - right) > bound_widen(constraint.bound))
            return false;
    }
    return true;
}

static bool same_names(Strings left, Strings right) {
    for (uint32_t at = 0; left.count == right.count && at < left.count; at++)
        if (strcmp(left.items[at], right.items[at]) != 0)
            return false;
    return left.count == right.count;
}

static bool gives_move(const Rule *rule, const TestStatus *status) {
    const Move *move = status->move;
    bool arrives = false;
    for (uint32_t at = 0; at < rule->until.count; at++)
        arrives |= holds_after(rule->until.items[at], status->state, move->delay);
    if (rule->kind == RULE_SEND || rule->kind == RULE_DELAY)
        return move->kind == MOVE_SEND && strcmp(move->action, rule->action) == 0 &&
               (rule->kind == RULE_SEND ? move->delay == 0 : move->delay > 0 && arrives);
    return move->kind == MOVE_WAIT &&
           (rule->kind == RULE_WAIT ? arrives : same_names(rule->expect, move->expect));
}

static void check_rules(Trial *trial, const Strategy *strategy, TestStatus status) {
    Rules rules = rules_of_location(trial->task, strategy, status.state->location);
    const Rule *found = NULL;
    for (uint32_t at = 0; at < rules.count; at++) {
        if (!holds_after(rules.items[at].zone, status.state, 0))
            continue;
        REQUIRE(!found, "two rules overlap");
        found = &rules.items[at];
    }
    if (found)
        count(trial, found->kind);
    if (status.judgement.verdict == VERDICT_INCONCLUSIVE)
        REQUIRE(!found, "a state without a rank has a rule");
    if (status.judgement.verdict != VERDICT_RUNNING)
        return;
    REQUIRE(found && memcmp(&found->rank, &status.rank, sizeof(Rank)) == 0,
            "no rule has the state's rank");
    REQUIRE(gives_move(found, &status), "a rule of kind %d disagrees with the move", found->kind);
}

static void rules_give_the_moves(Trial *trial) {
    const Strategy *strategy = trial_strategy(trial, 1);
    for (int walk = 0; strategy->exact && walk < 3; walk++) {
        Session *session = session_new(trial->task, strategy, 0);
        Estimate *estimate = estimate_new(trial->task, strategy->product, 0);
        trial->trace.steps.count = 0;
        for (int step = 0; step < 6; step++) {
            check_rules(trial, strategy, session_status(trial->task, session));
            if (session_verdict(session) != VERDICT_RUNNING)
                break;
            take(trial, session, allowed_step(trial, estimate));
        }
    }
}

static void rules_agree_with_moves(void **state) {
    run(*state, RANDOM_DETERMINISTIC, 200, rules_give_the_moves, RULE_AWAIT + 1);
}

/* With whole time stamps and a tolerance of 1, quarters stand for all timings of three steps. */
enum { LOGGED = 3 };

typedef struct {
    Ticks stamps[LOGGED];
    RandomAction actions[LOGGED];
} Log;

/* Whether the real steps can go on with this one: only inputs may be overtaken, and not by inputs.
 */
static bool may_come_next(const Log *log, unsigned done, int step) {
    for (int earlier = 0; earlier < step; earlier++)
        if (!(done >> earlier & 1) && (!random_action_is_input(log->actions[earlier]) ||
                                       random_action_is_input(log->actions[step])))
            return false;
    return !(done >> step & 1);
}

/* Whether some order and timing of the steps not yet `done` does not fail. */
static bool has_innocent_reading(Task *task, const Log *log, const Estimate *estimate,
                                 unsigned done, Ticks now) {
    bool found = done == (1U << LOGGED) - 1;
    Task *scratch = task_child(task);
    Estimate *next = estimate_copy(scratch, estimate);
    for (int step = 0; step < LOGGED; step++) {
        Ticks first = log->stamps[step] - TICKS_PER_UNIT, last = first + 2 * TICKS_PER_UNIT;
        for (Ticks time = first > now ? first : now;
             !found && may_come_next(log, done, step) && time <= last; time += QUARTER) {
            estimate_assign(next, estimate);
            if (estimate_step(next, (Step){time - now, random_action_name(log->actions[step])}))
                found = has_innocent_reading(scratch, log, next, done | 1U << step, time);
            else if (random_action_is_input(log->actions[step]))
                found = estimate_allows(next, (Step){time - now, NULL});
        }
    }
    task_delete(scratch);
    return found;
}

/* A conforming run with its stamps moved, and perhaps two steps swapped or the last one changed. */
static Log draw_log(Trial *trial, Estimate *estimate) {
    Log log = {0};
    Ticks now = 0;
    for (int at = 0; at < LOGGED; at++) {
        Step step = allowed_step(trial, estimate);
        if (at == LOGGED - 1 && random_below(&trial->random, 2))
            step = any_step(trial, estimate_automaton(estimate));
        now += step.delay;
        Ticks stamp =
            (now / TICKS_PER_UNIT + (Ticks)random_below(&trial->random, 3)) * TICKS_PER_UNIT;
        log.stamps[at] = at && stamp < log.stamps[at - 1] ? log.stamps[at - 1] : stamp;
        log.actions[at] = step.action ? random_action_named(step.action) : RANDOM_UNNAMED;
    }
    uint64_t swapped = random_below(&trial->random, LOGGED);
    if (swapped > 0) {
        RandomAction action = log.actions[swapped];
        log.actions[swapped] = log.actions[swapped - 1];
        log.actions[swapped - 1] = action;
    }
    return log;
}

static bool may_cross(const Log *log) {
    for (int later = 1; later < LOGGED; later++)
        for (int input = 0; input < later; input++)
            if (random_action_is_input(log->actions[input]) &&
                random_action_is_output(log->actions[later]) &&
                log->stamps[later] - log->stamps[input] <= 2 * TICKS_PER_UNIT)
                return true;
    return false;
}

static void fails_only_without_an_innocent_reading(Trial *trial) {
    const Strategy *strategy = strategy_on_product(trial);
    const Estimate *start = estimate_new(trial->task, strategy->product, 0);
    for (int trace = 0; trace < 6; trace++) {
        Log log = draw_log(trial, estimate_copy(trial->task, start));
        Session *session = session_new(trial->task, strategy, TICKS_PER_UNIT);
        trial->trace.steps.count = 0;
        for (int at = 0; at < LOGGED; at++) {
            trial_step(trial, session, log.stamps[at] - (at ? log.stamps[at - 1] : 0),
                       log.actions[at]);
            session_status(trial->task, session);
        }
        bool fails = session_verdict(session) == VERDICT_FAIL;
        /* After a crossing, any hidden state that refuses the input is reason enough for doubt. */
        bool may_excuse = !strategy->exact && may_cross(&log);
        REQUIRE(has_innocent_reading(trial->task, &log, start, 0, 0) ? !fails : fails || may_excuse,
                "with a tolerance of 1, the verdict is wrongly %s",
                verdict_name(session_verdict(session)));
        count(trial, fails);
    }
}

static void tolerant_verdicts_agree_with_brute_force(void **state) {
    run(*state, RANDOM_DETERMINISTIC, 100, fails_only_without_an_innocent_reading, 2);
    run(*state, RANDOM_WITH_INTERNALS, 60, fails_only_without_an_innocent_reading, 2);
}

/* Whatever the tolerance, a move is one that some timing allows, and a wait takes time. */
static void moves_are_allowed(Trial *trial) {
    const Strategy *strategy = strategy_on_product(trial);
    for (Ticks tolerance = 0; tolerance <= QUARTER / 2; tolerance += QUARTER / 4) {
        Session *session = session_new(trial->task, strategy, tolerance);
        Estimate *estimate = estimate_new(trial->task, strategy->product, tolerance);
        trial->trace.steps.count = 0;
        for (int at = 0; at < 12 && session_verdict(session) == VERDICT_RUNNING; at++) {
            const Move *move = session_status(trial->task, session).move;
            Step step = {move->delay, move->action};
            REQUIRE(move->action ? estimate_allows(estimate, step) && move->delay <= move->latest
                                 : move->delay > 0,
                    "with a tolerance of %s, the move is not allowed",
                    ticks_text(tolerance).digits);
            REQUIRE(strategy->exact || move->delay != TICKS_NEVER, "the fallback waits for ever");
            count(trial, move->kind);
            if (move->delay == TICKS_NEVER || random_below(&trial->random, 3) == 0 ||
                !estimate_step(estimate, step))
                step = allowed_step(trial, estimate);
            take(trial, session, step);
            REQUIRE(session_verdict(session) != VERDICT_FAIL, "an allowed step fails");
        }
    }
}

static void guided_moves_are_allowed(void **state) {
    run(*state, RANDOM_DETERMINISTIC, 100, moves_are_allowed, 2);
    run(*state, RANDOM_WITH_INTERNALS, 100, moves_are_allowed, 2);
}

static void fair_runs_are_counted(Trial *trial) {
    if (!trial->model->has_restart || trial->model->restart_guard)
        return;
    const Strategy *strategy = strategy_on_product(trial);
    for (int attempt = 0; !strategy->exact && attempt < 4; attempt++) {
        ConcreteDevice device = {.trial = trial};
        Task *task = task_child(trial->task);
        Session *session = session_new(task, strategy, 0);
        trial->trace.steps.count = 0;
        while (session_verdict(session) == VERDICT_RUNNING && trial->trace.steps.count < 200) {
            Step step = concrete_device_answer(&device, session_status(task, session).move);
            if (device.strayed)
                break;
            take(trial, session, step);
        }
        REQUIRE(session_verdict(session) != VERDICT_FAIL, "a conforming run fails");
        if (!device.strayed && trial->trace.steps.count > 0)
            count(trial, session_verdict(session));
        task_delete(task);
    }
}

static void the_fallback_passes_most_fair_runs(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(400), fair_runs_are_counted, &tally);
    print_message("%u runs passed, and %u ran out of steps\n", tally.counts[VERDICT_PASS],
                  tally.counts[VERDICT_RUNNING]);
    assert_true(tally.counts[VERDICT_PASS] > 20 + 20 * tally.counts[VERDICT_RUNNING]);
}

/* The two widen differently, and one takes a long delay whole and the other in parts. */
static void unfolding_follows_like_the_product(Trial *trial) {
    Task *task = trial->task;
    const Model *model = compile(trial);
    Estimate *unfolded = estimate_of_model(task, model, 0);
    Estimate *finished = estimate_new(task, explore_model(task, task, model).automaton, 0);
    for (int attempt = 0; attempt < 60; attempt++) {
        Step step = any_step(trial, estimate_automaton(finished));
        int rounds = attempt % 20 == 10 ? 40 : 0;
        const Step round = {3 * TICKS_PER_UNIT, NULL};
        Estimate *in_parts = estimate_copy(task, finished);
        bool allowed = true;
        for (int at = 0; allowed && at < rounds; at++)
            allowed = estimate_step(in_parts, round);
        allowed = allowed && estimate_step(in_parts, step);
        step.delay += rounds * round.delay;
        VECTOR_PUSH(task, trial->trace.steps, step);
        REQUIRE(estimate_step(unfolded, step) == allowed,
                "the estimates disagree on the last step");
        trial->trace.steps.count -= !allowed;
        finished = allowed ? in_parts : finished;
        REQUIRE(estimate_has_accepted(unfolded) == estimate_has_accepted(finished),
                "the estimates disagree on acceptance");
        count(trial, allowed + (allowed && rounds));
    }
}

static void estimates_agree_with_each_other(void **state) {
    run(*state, RANDOM_WITH_INTERNALS, 100, unfolding_follows_like_the_product, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(rules_agree_with_moves),
        TASK_TEST(tolerant_verdicts_agree_with_brute_force),
        TASK_TEST(guided_moves_are_allowed),
        TASK_TEST(the_fallback_passes_most_fair_runs),
        TASK_TEST(estimates_agree_with_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
