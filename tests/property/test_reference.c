/* The reference is only worth comparing with if it is right. Here it meets models of tests/cases,
 * written out as plain values, and must give their known answers. */
#include "tests/property/region_estimate.h"
#include "tests/property/region_game.h"
#include "tests/support/testing.h"

#define UNITS(value) ((Ticks)((value)*TICKS_PER_UNIT))
#define CLOCK(number, compared, constant)                                                          \
    (&(RandomFormula){.clock = (number), .relation = RANDOM_##compared, .value = (constant)})
#define X(compared, constant) CLOCK(1, compared, constant)
#define AT(location) (&(RandomFormula){.kind = RANDOM_LOCATION_TEST, .value = (location)})
#define JOIN(how, first, second)                                                                   \
    (&(RandomFormula){.kind = RANDOM_##how, .left = (first), .right = (second)})

#define GO RANDOM_INPUT_A
#define OK RANDOM_OUTPUT_P
#define QUIT RANDOM_OUTPUT_Q

enum { KEEP, RESET };

static void add_edge(Task *task, RandomProcess *process, int from, int to, RandomAction action,
                     const RandomFormula *guard, bool resets) {
    RandomEdge edge = {.from = from, .to = to, .action = action, .guard = guard};
    edge.update.sets[1] = resets;
    VECTOR_PUSH(task, process->edges, edge);
}

static RandomModel one_process(int location_count, const RandomFormula *reach) {
    return (RandomModel){.clock_count = 1,
                         .process_count = 1,
                         .processes = {{.location_count = location_count}},
                         .purpose.reach = reach};
}

static Concrete state_at(int location, double x) {
    return (Concrete){.locations = {location}, .clocks = {0, UNITS(x)}};
}

static RightMoves expect_rank(const RegionGame *game, Concrete state, Rank rank, RankCause cause) {
    assert_int_equal(region_game_rank(game, &state).losses, rank.losses);
    assert_int_equal(region_game_rank(game, &state).steps, rank.steps);
    assert_int_equal(game->causes[region_graph_find(game->graph, &state)], cause);
    return region_game_moves(game, &state);
}

/* With no inputs, the move is a wait. */
static void expect_move(RightMoves moves, ActionSet inputs, Moment when) {
    assert_int_equal(moves.inputs, inputs);
    assert_int_equal(moves.may_wait, inputs == 0);
    assert_int_equal(moves.when.delay, when.delay);
    assert_int_equal(moves.when.open, when.open);
}

static void the_implementation_wins_ties(void **state) {
    enum { TIE, SAFE, DONE, GONE };
    RandomModel model = one_process(4, AT(DONE));
    add_edge(*state, model.processes, TIE, SAFE, GO, X(AT_LEAST, 1), RESET);
    add_edge(*state, model.processes, TIE, GONE, QUIT, X(EQUAL, 1), KEEP);
    add_edge(*state, model.processes, SAFE, DONE, GO, X(AT_LEAST, 1), KEEP);
    add_edge(*state, model.processes, SAFE, GONE, QUIT, X(GREATER, 1), KEEP);
    const RegionGame *game = region_game_solve(*state, &model);

    RightMoves moves = expect_rank(game, state_at(TIE, 0), (Rank){1, 0}, CAUSE_TIE);
    expect_move(moves, 1U << GO, (Moment){UNITS(1), false});
    assert_int_equal(moves.latest[GO].delay, TICKS_NEVER);
    expect_rank(game, state_at(TIE, 1.5), (Rank){0, 2}, CAUSE_REACHED);
    moves = expect_rank(game, state_at(SAFE, 0.25), (Rank){0, 1}, CAUSE_REACHED);
    expect_move(moves, 1U << GO, (Moment){UNITS(0.75), false});
    assert_int_equal(moves.latest[GO].delay, UNITS(0.75));
    assert_false(moves.latest[GO].open);
    expect_rank(game, state_at(SAFE, 1.5), (Rank){1, 0}, CAUSE_TIE);
    Concrete gone = state_at(GONE, 1);
    assert_false(rank_exists(region_game_rank(game, &gone)));
}

static void outputs_are_forced_cornered_or_hoped_for(void **state) {
    enum { IDLE, BUSY, DONE };
    RandomModel model = one_process(3, AT(DONE));
    add_edge(*state, model.processes, IDLE, BUSY, GO, NULL, RESET);
    add_edge(*state, model.processes, BUSY, DONE, OK, X(AT_LEAST, 1), KEEP);
    const RegionGame *game = region_game_solve(*state, &model);
    RightMoves moves = expect_rank(game, state_at(BUSY, 0), (Rank){0, 1}, CAUSE_CORNERED);
    expect_move(moves, 0, (Moment){TICKS_NEVER, false});
    assert_int_equal(moves.expect, 1U << OK);

    model.has_restart = true;
    game = region_game_solve(*state, &model);
    expect_rank(game, state_at(BUSY, 0), (Rank){1, 0}, CAUSE_LOSS);

    model.processes[0].locations[BUSY].invariant = X(AT_MOST, 4);
    game = region_game_solve(*state, &model);
    moves = expect_rank(game, state_at(BUSY, 0), (Rank){0, 1}, CAUSE_FORCED);
    expect_move(moves, 0, (Moment){UNITS(4), true});

    model.processes[0].locations[BUSY].invariant = NULL;
    model.processes[0].edges.items[1].guard = JOIN(AND, X(AT_LEAST, 1), X(LESS, 3));
    game = region_game_solve(*state, &model);
    moves = expect_rank(game, state_at(BUSY, 2.5), (Rank){1, 0}, CAUSE_LOSS);
    expect_move(moves, 0, (Moment){UNITS(0.5), false});
    moves = expect_rank(game, state_at(BUSY, 3), (Rank){1, 2}, CAUSE_REACHED);
    expect_move(moves, 1U << RANDOM_RESTART, (Moment){0, false});
}

static void time_alone_meets_the_purpose(void **state) {
    enum { IDLE, HELD };
    RandomModel model = one_process(2, JOIN(AND, AT(HELD), X(EQUAL, 2)));
    add_edge(*state, model.processes, IDLE, HELD, GO, NULL, RESET);
    add_edge(*state, model.processes, HELD, IDLE, QUIT, X(GREATER, 3), KEEP);
    const RegionGame *game = region_game_solve(*state, &model);
    RightMoves moves = expect_rank(game, state_at(HELD, 0), (Rank){0, 1}, CAUSE_REACHED);
    expect_move(moves, 0, (Moment){UNITS(2), false});

    RegionEstimate start = region_estimate_start(region_judge_new(*state, &model, UNITS(0.5)));
    RegionEstimate held = region_estimate_step(&start, 0, GO);
    assert_int_equal(region_estimate_step(&held, UNITS(1.5), 0).verdict, VERDICT_RUNNING);
    assert_int_equal(region_estimate_step(&held, UNITS(2.5), 0).verdict, VERDICT_PASS);
    assert_int_equal(region_estimate_step(&held, UNITS(2.5), GO).verdict, VERDICT_PASS);
    assert_int_equal(region_estimate_step(&held, UNITS(2.5), QUIT).verdict, VERDICT_FAIL);
}

static void the_conveyor_has_the_ranks_of_the_paper(void **state) {
    enum { START, WASTE, FIRST, SECOND };
    const RandomAction ship1 = RANDOM_INPUT_A, ship2 = RANDOM_INPUT_B;
    const RandomAction waste = RANDOM_OUTPUT_P, past = RANDOM_OUTPUT_Q, end = RANDOM_OUTPUT_R;
    RandomModel model = one_process(4, NULL);
    model.clock_count = 2;
    model.has_restart = true;
    model.restart_guard = JOIN(NOT, AT(START), NULL);
    model.processes[0].locations[START].invariant = X(AT_MOST, 6);
    add_edge(*state, model.processes, START, WASTE, waste, X(AT_MOST, 3), RESET);
    add_edge(*state, model.processes, START, FIRST, ship1, NULL, RESET);
    add_edge(*state, model.processes, START, SECOND, ship2, NULL, RESET);
    add_edge(*state, model.processes, START, START, past, X(AT_LEAST, 3), RESET);
    add_edge(*state, model.processes, FIRST, FIRST, end, X(EQUAL, 1), RESET);
    add_edge(*state, model.processes, SECOND, SECOND, end, X(EQUAL, 1), RESET);
    model.purpose = (RandomPurpose){.form = RANDOM_OBSERVER, .observer.location_count = 3};
    add_edge(*state, &model.purpose.observer, 0, 2, ship2, CLOCK(2, AT_MOST, 5), KEEP);
    add_edge(*state, &model.purpose.observer, 0, 1, waste, NULL, KEEP);
    const RegionGame *game = region_game_solve(*state, &model);

    RightMoves moves = expect_rank(game, (Concrete){0}, (Rank){1, 0}, CAUSE_TIE);
    expect_move(moves, 1U << ship2, (Moment){0, false});
    assert_int_equal(moves.latest[ship2].delay, UNITS(5));
    Concrete late = {.clocks = {0, UNITS(5.5), UNITS(5.5)}};
    moves = expect_rank(game, late, (Rank){1, 3}, CAUSE_REACHED);
    expect_move(moves, 1U << ship1 | 1U << ship2, (Moment){0, false});
    late.clocks[1] = UNITS(2.5);
    expect_rank(game, late, (Rank){1, 2}, CAUSE_REACHED);
}

static void hidden_stages_add_up(void **state) {
    enum { IDLE, ONE, TWO, DONE };
    RandomModel model = one_process(4, AT(DONE));
    model.processes[0].locations[ONE].invariant = X(AT_MOST, 2);
    model.processes[0].locations[TWO].invariant = X(AT_MOST, 2);
    add_edge(*state, model.processes, IDLE, ONE, GO, NULL, RESET);
    add_edge(*state, model.processes, ONE, TWO, RANDOM_UNNAMED, X(GREATER, 1), RESET);
    add_edge(*state, model.processes, TWO, DONE, OK, X(AT_LEAST, 1), KEEP);
    RegionEstimate start = region_estimate_start(region_judge_new(*state, &model, UNITS(0.5)));
    RegionEstimate begun = region_estimate_step(&start, UNITS(0.5), GO);

    RegionForecast forecast = region_estimate_forecast(&begun);
    assert_int_equal(forecast.length, 17);
    for (int slot = 0; slot < forecast.length; slot++)
        assert_int_equal(forecast.actions[slot] >> OK & 1, slot > 8);
    assert_int_equal(region_estimate_step(&begun, UNITS(4), OK).verdict, VERDICT_PASS);
    RegionEstimate early = region_estimate_step(&begun, UNITS(2), OK);
    assert_int_equal(early.verdict, VERDICT_FAIL);
    assert_int_equal(early.deciding_step, 1);
    RegionEstimate refused = region_estimate_step(&begun, 0, GO);
    assert_int_equal(region_estimate_step(&refused, 0, OK).verdict, VERDICT_INCONCLUSIVE);
}

static void a_hidden_metronome_keeps_time(void **state) {
    enum { RUN, DONE };
    RandomModel model = one_process(2, AT(DONE));
    model.processes[0].locations[RUN].invariant = X(AT_MOST, 1);
    add_edge(*state, model.processes, RUN, RUN, RANDOM_UNNAMED, X(EQUAL, 1), RESET);
    add_edge(*state, model.processes, RUN, DONE, OK, X(EQUAL, 1), KEEP);
    RegionEstimate start = region_estimate_start(region_judge_new(*state, &model, UNITS(0.25)));
    assert_int_equal(region_estimate_step(&start, 0, OK).verdict, VERDICT_FAIL);
    assert_int_equal(region_estimate_step(&start, UNITS(250), OK).verdict, VERDICT_PASS);
    assert_int_equal(region_estimate_step(&start, UNITS(250.25), OK).verdict, VERDICT_FAIL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_implementation_wins_ties),
        TASK_TEST(outputs_are_forced_cornered_or_hoped_for),
        TASK_TEST(time_alone_meets_the_purpose),
        TASK_TEST(the_conveyor_has_the_ranks_of_the_paper),
        TASK_TEST(hidden_stages_add_up),
        TASK_TEST(a_hidden_metronome_keeps_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
