#include "tests/property/region_match.h"

#include <string.h>

Match match_new(Trial *trial, int scale) {
    Match match = {trial, region_game_solve(trial->task, trial->model),
                   trial_strategy(trial, scale), scale};
    REQUIRE(match.strategy->exact && match.strategy->tester == match.strategy->product,
            "a deterministic product is not its own tester");
    return match;
}

static bool location_matches(const Automaton *product, uint32_t location, const Concrete *state) {
    int32_t values[RANDOM_PROCESSES + 2];
    automaton_state(product, location, values);
    for (uint32_t slot = 0; slot < product->slots.count; slot++) {
        SlotKind kind = product->slots.items[slot].kind;
        int wanted = kind == SLOT_PROCESS   ? state->locations[slot]
                     : kind == SLOT_PURPOSE ? state->purpose
                                            : state->variable;
        if (values[slot] != wanted)
            return false;
    }
    return true;
}

Session *match_session_at(Task *task, const Match *match, const Concrete *state) {
    match->trial->start = task_copy(match->trial->task, state, 1, sizeof *state);
    match->trial->trace.steps.count = 0;
    const Automaton *product = match->strategy->product;
    TesterState start = {0};
    while (!location_matches(product, start.location, state)) {
        start.location++;
        REQUIRE(start.location < product->locations.count, "the product lacks a reachable state");
    }
    ClockSet clocks = automaton_shape(product, start.location)->clocks;
    for (uint32_t row = 1; row < clocks.count; row++) {
        const char *name = product->clock_names.items[clocks.items[row]];
        Ticks value = state->clocks[name[strlen(name) - 1] - '0'] * match->scale;
        VECTOR_PUSH(task, start.clocks, (ClockValue){name, value});
    }
    return session_new_at(task, match->strategy, 0, &start);
}

static Ticks scaled(const Match *match, Ticks time) {
    return time == TICKS_NEVER ? time : time * match->scale;
}

/* How long it is from `delay` until one of the tester's clocks is next whole. */
static Ticks room_after(const TesterState *state, Ticks delay) {
    Ticks room = TICKS_PER_UNIT;
    for (uint32_t i = 0; i < state->clocks.count; i++) {
        Ticks rest = TICKS_PER_UNIT - (state->clocks.items[i].value + delay) % TICKS_PER_UNIT;
        room = rest < room ? rest : room;
    }
    return room;
}

static void check_send(const Match *match, const Move *move, const RightMoves *right) {
    RandomAction input = random_action_named(move->action);
    REQUIRE(right->inputs >> input & 1, "sends %s, which is no earliest way down", move->action);
    Moment latest = right->latest[input];
    REQUIRE(move->latest == scaled(match, latest.delay) && move->latest_excluded == latest.open,
            "latest is %s (excluded: %d), not %s (%d)", ticks_text(move->latest).digits,
            move->latest_excluded, ticks_text(scaled(match, latest.delay)).digits, latest.open);
}

static void check_wait(const Move *move, const RightMoves *right) {
    REQUIRE(right->may_wait, "waits, though it should send");
    ActionSet expect = 0;
    for (uint32_t i = 0; i < move->expect.count; i++)
        expect |= 1U << random_action_named(move->expect.items[i]);
    REQUIRE(expect == right->expect, "expects the outputs %#x, not %#x", expect, right->expect);
}

/* No delay of nine places lies just after the bound: the move must go past it, and do no harm. */
static void check_cramped_move(const Match *match, const Concrete *state, const Move *move,
                               Ticks bound) {
    REQUIRE(move->delay > bound, "does not get past a window that holds no delay");
    if (move->kind == MOVE_WAIT)
        return;
    REQUIRE(concrete_can_wait(match->trial->model, state, move->delay), "sends past a deadline");
    Concrete later = concrete_after(state, move->delay);
    ConcreteSteps steps;
    concrete_steps(match->trial->model, &later, &steps);
    for (int i = 0; i < steps.count; i++)
        if (steps.items[i].action == random_action_named(move->action) &&
            rank_below(region_game_rank(match->game, &steps.items[i].target),
                       region_game_rank(match->game, state)))
            return;
    REQUIRE(false, "sends %s where that does not lower the rank", move->action);
}

static void check_move(const Match *match, const Concrete *state, const TestStatus *status) {
    const Move *move = status->move;
    REQUIRE(move && status->state, "a running test lacks its move or its state");
    RightMoves right = region_game_moves(match->game, state);
    Ticks bound = scaled(match, right.when.delay);
    Ticks room = right.when.open ? room_after(status->state, bound) : 0;
    if (room == 1) {
        check_cramped_move(match, state, move, bound);
        return;
    }
    REQUIRE(right.when.open ? move->delay > bound && move->delay < bound + room
                            : move->delay == bound,
            "the delay is %s, not %s%s", ticks_text(move->delay).digits,
            right.when.open ? "just after " : "", ticks_text(bound).digits);
    if (move->kind == MOVE_SEND)
        check_send(match, move, &right);
    else
        check_wait(move, &right);
}

void match_check(const Match *match, const Concrete *state, Rank rank, const TestStatus *status) {
    Verdict verdict = !rank_exists(rank)          ? VERDICT_INCONCLUSIVE
                      : rank.losses || rank.steps ? VERDICT_RUNNING
                                                  : VERDICT_PASS;
    REQUIRE(status->judgement.verdict == verdict, "the verdict is %s, not %s",
            verdict_name(status->judgement.verdict), verdict_name(verdict));
    if (verdict != VERDICT_RUNNING)
        return;
    REQUIRE(status->rank.losses == rank.losses && status->rank.steps == rank.steps,
            "the rank is (%u, %u), not (%u, %u)", status->rank.losses, status->rank.steps,
            rank.losses, rank.steps);
    check_move(match, state, status);
}
