/* A suite is chosen in two passes. The first solves one game for each goal that no solved goal
 * implies, which also settles exactly what is unreachable. The second joins those tests into
 * chains, but only where that costs the tester no control: a goal must never wait behind an output
 * that the implementation is free to withhold. */
#include "core/suite/suite.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/game/avoided.h"
#include "core/suite/chain.h"
#include "core/suite/names.h"

typedef struct {
    Task *task; /* holds the strategy and nothing else */
    const Strategy *strategy;
    Rank rank;
} Game;

typedef struct {
    uint32_t goal;
    Game game;
} Aim;

typedef struct {
    Task *task, *scratch;
    const Model *system;
    uint32_t tester_clocks;
    ThreadPool *pool;
    double exploring;
    uint32_t inexact_in_a_row;
    Goals goals;
    Hulls hulls;
    Implications implications;
    VECTOR(Aim) aims;
    Suite *suite;
} Synthesis;

static double seconds_since(int64_t start) {
    return (double)(clock_nanoseconds() - start) / 1e9;
}

const char *const COVER_NAMES[] = {"edges", "locations", "faults", NULL};
const char *const FATE_NAMES[] = {"aimed_at", "conforming", "within_tolerance",
                                  "invalid",  "undecided",  NULL};

static bool has_given_up_determinizing(const Synthesis *synthesis) {
    return synthesis->inexact_in_a_row >= LIMIT_VAIN_DETERMINIZATIONS;
}

static Strategy *solve_product(Task *task, Synthesis *synthesis, const Product *product) {
    if (!has_given_up_determinizing(synthesis) || product_is_deterministic(task, product)) {
        Strategy *strategy = strategy_for_product(task, product, synthesis->system,
                                                  synthesis->tester_clocks, synthesis->pool);
        synthesis->inexact_in_a_row = strategy->exact ? 0 : synthesis->inexact_in_a_row + 1;
        return strategy;
    }
    int64_t start = clock_nanoseconds();
    Strategy *strategy = NEW(task, Strategy);
    *strategy = (Strategy){
        .product = product->automaton,
        .tester = product->automaton,
        .ranks = ranks_solve(task, product->automaton, product->hulls, synthesis->pool),
        .system = synthesis->system,
        .inexact_reason =
            "No deterministic tester was sought, as none was found for other tests of this suite."};
    strategy->timings.solving = seconds_since(start);
    return strategy;
}

static Game solve_chain(Synthesis *synthesis, const uint32_t *chain, uint32_t length) {
    Task *task = task_child(synthesis->task), *hull_task = task_child(task);
    Product product =
        chain_product(task, hull_task, &synthesis->goals, synthesis->hulls, chain, length);
    Strategy *strategy = solve_product(task, synthesis, &product);
    task_delete(hull_task);
    strategy->timings.exploring = synthesis->exploring;
    return (Game){task, strategy, ranks_initial(strategy->ranks, strategy->tester)};
}

static void choose_aims(Synthesis *synthesis) {
    uint32_t goal_count = synthesis->goals.names.count;
    Indices order =
        goals_deepest_first(synthesis->scratch, &synthesis->goals, synthesis->implications);
    bool *covered = NEW_ARRAY(synthesis->scratch, bool, goal_count);
    for (uint32_t at = 0; at < order.count; at++) {
        budget_report(task_budget(synthesis->task), PROGRESS_GOALS, at);
        Aim aim = {.goal = order.items[at]};
        if (covered[aim.goal])
            continue;
        aim.game = solve_chain(synthesis, &aim.goal, 1);
        if (rank_exists(aim.game.rank)) {
            goal_mark_implied(synthesis->implications, aim.goal, covered);
            VECTOR_PUSH(synthesis->scratch, synthesis->aims, aim);
        } else {
            if (strategy_is_avoided(aim.game.task, aim.game.strategy))
                VECTOR_PUSH(synthesis->task, synthesis->suite->avoided,
                            synthesis->goals.names.items[aim.goal]);
            task_delete(aim.game.task);
        }
    }
    budget_report(task_budget(synthesis->task), PROGRESS_GOALS, goal_count);
}

static void add_test(Synthesis *synthesis, const Aim *aims, uint32_t count, Game game) {
    const Strings *names = &synthesis->goals.names;
    Task *scratch = task_child(synthesis->scratch);
    bool *implied = NEW_ARRAY(scratch, bool, names->count);
    Text name = {.task = synthesis->task};
    for (uint32_t at = 0; at < count; at++) {
        goal_mark_implied(synthesis->implications, aims[at].goal, implied);
        text_add_format(&name, "%s%s", at ? TITLE_SEPARATOR : "", names->items[aims[at].goal]);
    }
    SuiteTest test = {.name = text_string(&name), .strategy = game.strategy};
    for (uint32_t goal = 0; goal < names->count; goal++)
        if (implied[goal])
            VECTOR_PUSH(synthesis->task, test.goals, goal);
    VECTOR_PUSH(synthesis->task, synthesis->suite->tests, test);
    task_delete(scratch);
}

static bool worth_chaining(const Synthesis *synthesis, const Aim *aims, uint32_t count) {
    if (has_given_up_determinizing(synthesis) ||
        (size_t)count * synthesis->goals.automaton->locations.count > LIMIT_CHAIN_LOCATIONS)
        return false;
    for (uint32_t at = 0; at < count; at++)
        if (!aims[at].game.strategy->exact || (at + 1 < count && aims[at].game.rank.losses > 0))
            return false;
    return true;
}

static bool add_as_chain(Synthesis *synthesis, const Aim *aims, uint32_t count) {
    uint32_t chain[LIMIT_CHAIN_GOALS];
    for (uint32_t at = 0; at < count; at++)
        chain[at] = aims[at].goal;
    Game game = solve_chain(synthesis, chain, count);
    if (!game.strategy->exact || game.rank.losses > aims[count - 1].game.rank.losses) {
        task_delete(game.task);
        return false;
    }
    for (uint32_t at = 0; at < count; at++)
        task_delete(aims[at].game.task);
    add_test(synthesis, aims, count, game);
    return true;
}

static void add_tests(Synthesis *synthesis, const Aim *aims, uint32_t count) {
    if (count == 1) {
        add_test(synthesis, aims, 1, aims->game);
    } else if (!worth_chaining(synthesis, aims, count) || !add_as_chain(synthesis, aims, count)) {
        add_tests(synthesis, aims, count / 2);
        add_tests(synthesis, aims + count / 2, count - count / 2);
    }
}

static int nearer_first(const void *left, const void *right) {
    const Aim *first = left, *second = right;
    if (rank_below(first->game.rank, second->game.rank))
        return -1;
    if (rank_below(second->game.rank, first->game.rank))
        return 1;
    return (first->goal > second->goal) - (first->goal < second->goal);
}

/* The aims that the tester controls go in runs that may become chains, the last of them together
 * with the first of the others. The rest stay as they are. */
static void join_aims(Synthesis *synthesis) {
    Aim *aims = synthesis->aims.items;
    uint32_t total = synthesis->aims.count;
    if (total > 1)
        qsort(aims, total, sizeof *aims, nearer_first);
    for (uint32_t first = 0, count = 0; first < total; first += count) {
        count = 1;
        while (count < LIMIT_CHAIN_GOALS && first + count < total &&
               aims[first + count - 1].game.rank.losses == 0)
            count++;
        add_tests(synthesis, aims + first, count);
    }
}

Suite *suite_synthesize(Task *task, Specification specification, Cover cover,
                        SynthesisOptions options) {
    Task *scratch = task_child(task);
    Synthesis synthesis = {.task = task,
                           .scratch = scratch,
                           .system = specification.system,
                           .tester_clocks = options.tester_clocks,
                           .pool = thread_pool_new(scratch, options.threads, options.cores),
                           .suite = NEW(task, Suite)};
    budget_enter(task_budget(task), "exploring");
    int64_t start = clock_nanoseconds();
    Product plain = explore_model(task, scratch, specification.whole);
    synthesis.exploring = seconds_since(start);
    synthesis.hulls = plain.hulls;
    synthesis.goals = goals_of(task, plain.automaton, cover);
    synthesis.implications = goals_implications(scratch, &synthesis.goals);
    *synthesis.suite = (Suite){.cover = cover, .goals = synthesis.goals.names};
    choose_aims(&synthesis);
    join_aims(&synthesis);
    suite_name_tests(task, synthesis.suite);
    task_delete(scratch);
    return synthesis.suite;
}

bool *suite_covered(Task *task, const Suite *suite) {
    bool *covered = NEW_ARRAY(task, bool, suite->goals.count);
    for (uint32_t test = 0; test < suite->tests.count; test++) {
        const Indices *goals = &suite->tests.items[test].goals;
        for (uint32_t at = 0; at < goals->count; at++)
            covered[goals->items[at]] = true;
    }
    return covered;
}

uint32_t suite_count_fate(const Suite *suite, Fate fate) {
    uint32_t count = 0;
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        count += suite->faults->fates[goal].fate == fate;
    return count;
}
