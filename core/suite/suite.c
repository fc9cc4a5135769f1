/* A suite is chosen in two passes. The first solves one game for each goal that no reachable goal
 * implies, which also settles exactly what is unreachable. The second joins those tests into
 * chains, but only where that costs the tester no control: a goal must never wait behind an output
 * that the implementation is free to withhold. Both hand their games to games.h in batches. */
#include "core/suite/suite.h"

#include <stdlib.h>

#include "core/suite/games.h"
#include "core/suite/names.h"

/* The games that are solved side by side. */
enum { BATCH = 64 };

typedef VECTOR(Game) GameList;

typedef struct {
    Task *task, *scratch;
    Goals goals;
    Implications implications;
    Games *games;
    GameList aims; /* each for one goal, which is reachable */
    Suite *suite;
} Synthesis;

/* Aims in a row that may become one test. */
typedef struct {
    uint32_t first, count;
} Run;

typedef VECTOR(Run) Runs;

const char *const COVER_NAMES[] = {"edges", "locations", "faults", NULL};
const char *const FATE_NAMES[] = {"aimed_at", "conforming", "within_tolerance",
                                  "invalid",  "undecided",  NULL};

/* The untried goals that neither an aim nor a deeper one of them implies. */
static Indices next_goals(const Synthesis *synthesis, Indices order, bool *is_tried) {
    bool *implied = NEW_ARRAY(synthesis->scratch, bool, synthesis->goals.names.count);
    for (uint32_t at = 0; at < synthesis->aims.count; at++)
        goal_mark_implied(synthesis->implications, synthesis->aims.items[at].chain.goals[0],
                          implied);
    Indices next = {0};
    for (uint32_t at = 0; at < order.count; at++) {
        uint32_t goal = order.items[at];
        if (is_tried[goal] || implied[goal])
            continue;
        is_tried[goal] = true;
        goal_mark_implied(synthesis->implications, goal, implied);
        VECTOR_PUSH(synthesis->scratch, next, goal);
    }
    return next;
}

static void keep_if_reachable(Synthesis *synthesis, Game game) {
    if (rank_exists(game.rank)) {
        VECTOR_PUSH(synthesis->scratch, synthesis->aims, game);
        return;
    }
    if (game.is_avoided)
        VECTOR_PUSH(synthesis->task, synthesis->suite->avoided,
                    synthesis->goals.names.items[game.chain.goals[0]]);
    task_delete(game.task);
}

/* In batches, so that progress shows and unreachable goals soon free their memory. */
static void try_goals(Synthesis *synthesis, Indices goals, uint32_t *tried_count) {
    games_admit(synthesis->games, goals);
    for (uint32_t first = 0, count = 0; first < goals.count; first += count) {
        Game batch[BATCH];
        for (count = 0; count < BATCH && first + count < goals.count; count++)
            batch[count].chain = (Chain){{goals.items[first + count]}, 1};
        games_solve(synthesis->games, batch, count);
        for (uint32_t at = 0; at < count; at++)
            keep_if_reachable(synthesis, batch[at]);
        budget_report(task_budget(synthesis->task), PROGRESS_GOALS, *tried_count += count);
    }
}

/* A goal that proves unreachable leaves those that it implied for the next round. */
static void choose_aims(Synthesis *synthesis) {
    uint32_t goal_count = synthesis->goals.names.count, tried_count = 0;
    Indices order =
        goals_deepest_first(synthesis->scratch, &synthesis->goals, synthesis->implications);
    bool *is_tried = NEW_ARRAY(synthesis->scratch, bool, goal_count);
    for (Indices goals; (goals = next_goals(synthesis, order, is_tried)).count > 0;)
        try_goals(synthesis, goals, &tried_count);
    budget_report(task_budget(synthesis->task), PROGRESS_GOALS, goal_count);
}

static void add_test(Synthesis *synthesis, const Game *game) {
    const Strings *names = &synthesis->goals.names;
    Task *scratch = task_child(synthesis->scratch);
    bool *implied = NEW_ARRAY(scratch, bool, names->count);
    Text name = {.task = synthesis->task};
    for (uint32_t at = 0; at < game->chain.length; at++) {
        goal_mark_implied(synthesis->implications, game->chain.goals[at], implied);
        text_add_format(&name, "%s%s", at ? TITLE_SEPARATOR : "",
                        names->items[game->chain.goals[at]]);
    }
    SuiteTest test = {.name = text_string(&name), .strategy = game->strategy};
    for (uint32_t goal = 0; goal < names->count; goal++)
        if (implied[goal])
            VECTOR_PUSH(synthesis->task, test.goals, goal);
    VECTOR_PUSH(synthesis->task, synthesis->suite->tests, test);
    task_delete(scratch);
}

static bool worth_chaining(const Synthesis *synthesis, Run run) {
    if (!games_may_be_exact(synthesis->games) ||
        (size_t)run.count * synthesis->goals.automaton->locations.count > LIMIT_CHAIN_LOCATIONS)
        return false;
    for (uint32_t at = 0; at < run.count; at++)
        if (!synthesis->aims.items[run.first + at].strategy->exact)
            return false;
    return true;
}

/* Adds the run, or else the largest of its halves that are worth a try. */
static void propose(const Synthesis *synthesis, Runs *runs, Run run) {
    if (run.count < 2)
        return;
    if (worth_chaining(synthesis, run)) {
        VECTOR_PUSH(synthesis->scratch, *runs, run);
        return;
    }
    propose(synthesis, runs, (Run){run.first, run.count / 2});
    propose(synthesis, runs, (Run){run.first + run.count / 2, run.count - run.count / 2});
}

/* The chain takes the place of the first aim, and leaves the others without a task. */
static bool replace_by_chain(const Synthesis *synthesis, Run run, Game chain) {
    Game *aims = synthesis->aims.items + run.first;
    if (!chain.strategy->exact || chain.rank.losses > aims[run.count - 1].rank.losses) {
        task_delete(chain.task);
        return false;
    }
    for (uint32_t at = 0; at < run.count; at++) {
        task_delete(aims[at].task);
        aims[at] = at == 0 ? chain : (Game){0};
    }
    return true;
}

/* Tries the first few runs, and adds the halves of those that make no chain. Returns how many. */
static uint32_t try_runs(const Synthesis *synthesis, Runs *runs, uint32_t first) {
    Game batch[BATCH];
    uint32_t count = 0;
    for (; count < BATCH && first + count < runs->count; count++) {
        Run run = runs->items[first + count];
        batch[count].chain.length = run.count;
        for (uint32_t at = 0; at < run.count; at++)
            batch[count].chain.goals[at] = synthesis->aims.items[run.first + at].chain.goals[0];
    }
    games_solve(synthesis->games, batch, count);
    for (uint32_t at = 0; at < count; at++) {
        Run run = runs->items[first + at];
        if (replace_by_chain(synthesis, run, batch[at]))
            continue;
        propose(synthesis, runs, (Run){run.first, run.count / 2});
        propose(synthesis, runs, (Run){run.first + run.count / 2, run.count - run.count / 2});
    }
    return count;
}

static int nearer_first(const void *left, const void *right) {
    const Game *first = left, *second = right;
    if (rank_below(first->rank, second->rank))
        return -1;
    if (rank_below(second->rank, first->rank))
        return 1;
    return (first->chain.goals[0] > second->chain.goals[0]) -
           (first->chain.goals[0] < second->chain.goals[0]);
}

/* The aims that the tester controls go in runs that may become chains, the last of them together
 * with the first of the others. The rest stay as they are. */
static void join_aims(const Synthesis *synthesis) {
    Game *aims = synthesis->aims.items;
    uint32_t total = synthesis->aims.count;
    if (total > 1)
        qsort(aims, total, sizeof *aims, nearer_first);
    Runs runs = {0};
    for (uint32_t first = 0, count = 0; first < total; first += count) {
        count = 1;
        while (count < LIMIT_CHAIN_GOALS && first + count < total &&
               aims[first + count - 1].rank.losses == 0)
            count++;
        propose(synthesis, &runs, (Run){first, count});
    }
    for (uint32_t first = 0; first < runs.count && games_may_be_exact(synthesis->games);)
        first += try_runs(synthesis, &runs, first);
}

Suite *suite_synthesize(Task *task, Specification specification, Cover cover,
                        SynthesisOptions options) {
    Task *scratch = task_child(task);
    Suite *suite = NEW(task, Suite);
    Synthesis synthesis = {.task = task, .scratch = scratch, .suite = suite};
    ThreadPool *pool = thread_pool_new(scratch, options.threads, options.cores);
    budget_enter(task_budget(task), "exploring");
    int64_t start = clock_nanoseconds();
    Product plain = explore_model_on(task, scratch, specification.whole, pool);
    synthesis.goals = goals_of(task, plain.automaton, cover);
    synthesis.implications = goals_implications(scratch, &synthesis.goals);
    *suite = (Suite){.cover = cover, .goals = synthesis.goals.names};
    SuiteSeconds seconds = {.exploring = seconds_since(start)};
    synthesis.games = games_new(task, scratch,
                                (GameSettings){.goals = &synthesis.goals,
                                               .hulls = plain.hulls,
                                               .system = specification.system,
                                               .tester_clocks = options.tester_clocks,
                                               .own_testers_work = LIMIT_OWN_TESTERS_WORK,
                                               .pool = pool,
                                               .seconds = &seconds});
    choose_aims(&synthesis);
    join_aims(&synthesis);
    for (uint32_t at = 0; at < synthesis.aims.count; at++)
        if (synthesis.aims.items[at].task)
            add_test(&synthesis, &synthesis.aims.items[at]);
    suite_name_tests(task, suite);
    suite->seconds = COPY_ARRAY(task, &seconds, 1);
    task_delete(scratch);
    return suite;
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
